//! `#[derive(Trace)]`. Use it through the `sympool` crate.

mod bounds;
mod options;

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Data, DeriveInput, Fields, parse_macro_input};

use crate::options::{FieldOption, TypeOptions, trace_attributes};

/// Implements `Trace` for a struct or an enum by tracing each field.
///
/// | on | attribute | does |
/// | --- | --- | --- |
/// | a field | `#[trace(skip)]` | leaves it out, for a type that holds no symbols and is not `Trace` |
/// | a field | `#[trace(with = path)]` | calls `path(&field, tracer)` in place of `Trace` |
/// | the type | `#[trace(bound = "T: Trace, …")]` | replaces the bounds that are inferred |
/// | the type | `#[trace(once)]` | traces a value once, however many `&` references lead to it |
/// | the type | `#[trace(crate = path)]` | says where `Trace` is, if not in `::sympool` |
///
/// Each type parameter that a traced field mentions must be `Trace`, except in a `SymbolTable<L>` or in an associated
/// type such as `P::Name`. Bound the latter where it is declared, in a `where` clause, or by `bound`.
///
/// `once` is for the nodes of a graph that live in an arena, and must stay where they are during a purge: see
/// `Tracer::first_visit`. Without it, a cycle of references overflows the stack.
///
/// ```
/// use std::cell::Cell;
/// use sympool::{Pool, Symbol, Trace, Tracer};
///
/// struct Foreign(Symbol);
///
/// fn trace_foreign(foreign: &Foreign, tracer: &mut Tracer<'_>) {
///     foreign.0.trace(tracer);
/// }
///
/// #[derive(Trace)]
/// #[trace(once)]
/// struct Module<'a> {
///     name: Symbol,
///     imported: Cell<Option<&'a Module<'a>>>,
///     #[trace(with = trace_foreign)]
///     alias: Foreign,
///     #[trace(skip)]
///     file: Option<std::fs::File>,
/// }
///
/// let mut pool = Pool::new();
/// let (name, alias) = (pool.intern("main"), Foreign(pool.intern("app")));
/// let module = Module { name, imported: Cell::new(None), alias, file: None };
/// module.imported.set(Some(&module));
/// assert_eq!(pool.purge(&module).kept, 2);
/// ```
#[proc_macro_derive(Trace, attributes(trace))]
pub fn derive_trace(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand(parse_macro_input!(input as DeriveInput))
        .unwrap_or_else(syn::Error::into_compile_error)
        .into()
}

fn expand(input: DeriveInput) -> syn::Result<TokenStream> {
    let TypeOptions { root, bound, once } = TypeOptions::parse(&input.attrs)?;
    let variants: Vec<(TokenStream, &Fields)> = match &input.data {
        Data::Struct(data) => vec![(quote!(Self), &data.fields)],
        Data::Enum(data) => {
            let mut variants = Vec::new();
            for variant in &data.variants {
                if let Some(attribute) = trace_attributes(&variant.attrs).next() {
                    return Err(syn::Error::new_spanned(
                        attribute,
                        "put `#[trace(…)]` on the variant's fields",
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
    let (mut arms, mut traced_types) = (Vec::new(), Vec::new());
    for (path, fields) in variants {
        let (mut patterns, mut calls) = (Vec::new(), Vec::new());
        for (position, (field, member)) in fields.iter().zip(fields.members()).enumerate() {
            let binding = format_ident!("__field{position}", span = field.ty.span());
            calls.push(match FieldOption::parse(&field.attrs)? {
                Some(FieldOption::Skip) => continue,
                Some(FieldOption::With(path)) => {
                    quote_spanned!(path.span()=> #path(#binding, #tracer);)
                }
                None => {
                    traced_types.push(&field.ty);
                    quote_spanned!(field.ty.span()=> #root::Trace::trace(#binding, #tracer);)
                }
            });
            patterns.push(quote!(#member: ref #binding));
        }
        arms.push(quote!(#path { #(#patterns,)* .. } => { #(#calls)* }));
    }

    let mut generics = input.generics.clone();
    let predicates = bound.unwrap_or_else(|| bounds::infer(&input, &traced_types, &root));
    generics.make_where_clause().predicates.extend(predicates);
    let (impl_generics, type_generics, where_clause) = generics.split_for_impl();
    let name = &input.ident;
    let through_references = once.then(|| {
        quote! {
            fn __trace_referent(&self, #tracer: &mut #root::Tracer<'_>) {
                if #tracer.first_visit(self) {
                    #root::Trace::trace(self, #tracer);
                }
            }
        }
    });
    Ok(quote! {
        #[automatically_derived]
        impl #impl_generics #root::Trace for #name #type_generics #where_clause {
            fn trace(&self, #tracer: &mut #root::Tracer<'_>) {
                match *self { #(#arms)* }
            }

            #through_references
        }
    })
}

#[cfg(test)]
mod tests {
    use syn::parse_quote;

    use super::*;

    #[test]
    fn misuse_is_explained() {
        let message = |input| expand(input).unwrap_err().to_string();
        assert!(message(parse_quote!(union U { a: u8 })).contains("union"));
        assert!(
            message(parse_quote!(
                struct S(#[trace(skip, with = f)] u8);
            ))
            .contains("only one")
        );
        assert_eq!(
            message(parse_quote!(
                struct S(#[trace(skp)] u8);
            )),
            "expected `skip` or `with = path`"
        );
        assert_eq!(
            message(parse_quote!(
                #[trace(skip)]
                struct S;
            )),
            r#"expected `once`, `bound = "…"` or `crate = path`"#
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
