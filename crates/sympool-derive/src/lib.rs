//! `#[derive(Trace)]`. Use it through the `sympool` crate.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Attribute, Data, DeriveInput, Field, Fields, Path, parse_macro_input, parse_quote};

/// Implements `Trace` for a struct or an enum by tracing each field.
///
/// - `#[trace(skip)]` on a field leaves it out, for types that hold no symbols and are not `Trace`.
/// - `#[trace(crate = path)]` on the type says where `Trace` is, if not in `::sympool`.
///
/// Each type parameter that a traced field mentions must be `Trace`.
///
/// ```
/// use sympool::{Pool, Symbol, Trace};
///
/// #[derive(Trace)]
/// enum Expression {
///     Name(Symbol),
///     Call { callee: Symbol, arguments: Vec<Expression>, #[trace(skip)] took: std::time::Duration },
/// }
///
/// let mut pool = Pool::new();
/// let arguments = vec![Expression::Name(pool.intern("x"))];
/// let call = Expression::Call { callee: pool.intern("f"), arguments, took: Default::default() };
/// assert_eq!(pool.purge(&call).kept, 2);
/// ```
#[proc_macro_derive(Trace, attributes(trace))]
pub fn derive_trace(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand(parse_macro_input!(input as DeriveInput))
        .unwrap_or_else(syn::Error::into_compile_error)
        .into()
}

fn expand(input: DeriveInput) -> syn::Result<TokenStream> {
    let root = crate_path(&input.attrs)?;
    let variants: Vec<(TokenStream, &Fields)> = match &input.data {
        Data::Struct(data) => vec![(quote!(Self), &data.fields)],
        Data::Enum(data) => {
            let mut variants = Vec::new();
            for variant in &data.variants {
                if let Some(attribute) = trace_attributes(&variant.attrs).next() {
                    return Err(syn::Error::new_spanned(
                        attribute,
                        "put `#[trace(skip)]` on the variant's fields",
                    ));
                }
                let name = &variant.ident;
                variants.push((quote!(Self::#name), &variant.fields));
            }
            variants
        }
        Data::Union(data) => {
            return Err(syn::Error::new_spanned(
                data.union_token,
                "`Trace` cannot tell which field of a union is set",
            ));
        }
    };

    let tracer = format_ident!("__tracer");
    let (mut arms, mut traced_types) = (Vec::new(), TokenStream::new());
    for (path, fields) in variants {
        let (mut patterns, mut calls) = (Vec::new(), Vec::new());
        for (position, (field, member)) in fields.iter().zip(fields.members()).enumerate() {
            if !is_skipped(field)? {
                let binding = format_ident!("__field{position}", span = field.ty.span());
                patterns.push(quote!(#member: ref #binding));
                calls.push(
                    quote_spanned!(field.ty.span()=> #root::Trace::trace(#binding, #tracer);),
                );
                field.ty.to_tokens(&mut traced_types);
            }
        }
        arms.push(quote!(#path { #(#patterns,)* .. } => { #(#calls)* }));
    }

    // Bounding the fields' own types would send the compiler in circles on a recursive type.
    let mut generics = input.generics.clone();
    for parameter in generics
        .type_params_mut()
        .filter(|parameter| mentions(traced_types.clone(), &parameter.ident))
    {
        parameter.bounds.push(parse_quote!(#root::Trace));
    }
    let (impl_generics, type_generics, where_clause) = generics.split_for_impl();
    let name = &input.ident;
    Ok(quote! {
        #[automatically_derived]
        impl #impl_generics #root::Trace for #name #type_generics #where_clause {
            fn trace(&self, #tracer: &mut #root::Tracer<'_>) {
                match *self { #(#arms)* }
            }
        }
    })
}

fn trace_attributes(attributes: &[Attribute]) -> impl Iterator<Item = &Attribute> {
    attributes.iter().filter(|attribute| attribute.path().is_ident("trace"))
}

fn crate_path(attributes: &[Attribute]) -> syn::Result<Path> {
    let mut root = parse_quote!(::sympool);
    for attribute in trace_attributes(attributes) {
        attribute.parse_nested_meta(|option| {
            if !option.path.is_ident("crate") {
                return Err(option.error("expected `crate = path`"));
            }
            root = option.value()?.parse()?;
            Ok(())
        })?;
    }
    Ok(root)
}

fn is_skipped(field: &Field) -> syn::Result<bool> {
    let mut is_skipped = false;
    for attribute in trace_attributes(&field.attrs) {
        attribute.parse_nested_meta(|option| {
            is_skipped = option.path.is_ident("skip");
            if is_skipped { Ok(()) } else { Err(option.error("expected `skip`")) }
        })?;
    }
    Ok(is_skipped)
}

fn mentions(tokens: TokenStream, name: &Ident) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(ident) => ident == *name,
        TokenTree::Group(group) => mentions(group.stream(), name),
        TokenTree::Punct(_) | TokenTree::Literal(_) => false,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn misuse_is_explained() {
        let message = |input| expand(input).unwrap_err().to_string();
        assert!(message(parse_quote!(union U { a: u8 })).contains("union"));
        assert_eq!(
            message(parse_quote!(
                struct S(#[trace(skp)] u8);
            )),
            "expected `skip`"
        );
        assert_eq!(
            message(parse_quote!(
                #[trace(skip)]
                struct S;
            )),
            "expected `crate = path`"
        );
        assert!(
            message(parse_quote!(
                enum E {
                    #[trace(skip)]
                    A(u8),
                }
            ))
            .contains("variant's fields")
        );
    }
}
