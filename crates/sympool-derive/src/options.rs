//! The `#[trace(…)]` attributes.

use syn::meta::ParseNestedMeta;
use syn::punctuated::Punctuated;
use syn::{Attribute, ExprPath, LitStr, Path, Token, WherePredicate, parse_quote};

pub(crate) struct TypeOptions {
    /// The crate that has `Trace`.
    pub(crate) root: Path,
    pub(crate) bound: Option<Vec<WherePredicate>>,
    pub(crate) once: bool,
}

pub(crate) enum FieldOption {
    Skip,
    With(ExprPath),
}

impl TypeOptions {
    pub(crate) fn parse(attributes: &[Attribute]) -> syn::Result<TypeOptions> {
        let mut options = TypeOptions { root: parse_quote!(::sympool), bound: None, once: false };
        for_each_option(attributes, |option| {
            if option.path.is_ident("crate") {
                options.root = option.value()?.parse()?;
            } else if option.path.is_ident("bound") {
                let list = Punctuated::<WherePredicate, Token![,]>::parse_terminated;
                let predicates = option.value()?.parse::<LitStr>()?.parse_with(list)?;
                options.bound.get_or_insert_default().extend(predicates);
            } else if option.path.is_ident("once") {
                options.once = true;
            } else {
                return Err(option.error(r#"expected `once`, `bound = "…"` or `crate = path`"#));
            }
            Ok(())
        })?;
        Ok(options)
    }
}

impl FieldOption {
    pub(crate) fn parse(attributes: &[Attribute]) -> syn::Result<Option<FieldOption>> {
        let mut chosen = None;
        for_each_option(attributes, |option| {
            let new = if option.path.is_ident("skip") {
                FieldOption::Skip
            } else if option.path.is_ident("with") {
                // serde's users write the path in quotes.
                let value = option.value()?;
                FieldOption::With(match value.parse::<Option<LitStr>>()? {
                    Some(quoted) => quoted.parse()?,
                    None => value.parse()?,
                })
            } else {
                return Err(option.error("expected `skip` or `with = path`"));
            };
            match (&chosen, &new) {
                (None, _) | (Some(FieldOption::Skip), FieldOption::Skip) => chosen = Some(new),
                _ => return Err(option.error("a field takes only one of `skip` and `with`")),
            }
            Ok(())
        })?;
        Ok(chosen)
    }
}

pub(crate) fn trace_attributes(attributes: &[Attribute]) -> impl Iterator<Item = &Attribute> {
    attributes.iter().filter(|attribute| attribute.path().is_ident("trace"))
}

fn for_each_option(
    attributes: &[Attribute],
    mut take: impl FnMut(ParseNestedMeta<'_>) -> syn::Result<()>,
) -> syn::Result<()> {
    trace_attributes(attributes).try_for_each(|attribute| attribute.parse_nested_meta(&mut take))
}
