//! What a generic type must ask of its parameters.
//!
//! Bounding a field's own type, or an associated type, would send the compiler in circles where that type holds the one
//! being derived. So the bounds go on the parameters.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::visit::{self, Visit};
use syn::{
    DeriveInput, GenericArgument, Macro, Path, PathArguments, Type, TypePath, WherePredicate,
    parse_quote,
};

pub(crate) fn infer(input: &DeriveInput, traced: &[&Type], root: &Path) -> Vec<WherePredicate> {
    let parameters = input.generics.type_params().map(|parameter| &parameter.ident).collect();
    let mut search = Search { derived: &input.ident, parameters, bounded: Vec::new() };
    for field in traced {
        search.visit_type(field);
    }
    search.bounded.iter().map(|bounded| parse_quote!(#bounded: #root::Trace)).collect()
}

struct Search<'a> {
    derived: &'a Ident,
    parameters: Vec<&'a Ident>,
    /// The types that must be `Trace`.
    bounded: Vec<TokenStream>,
}

impl Search<'_> {
    fn is_parameter(&self, candidate: &Type) -> bool {
        let Type::Path(TypePath { qself: None, path, .. }) = candidate else { return false };
        path.get_ident().is_some_and(|name| self.parameters.contains(&name))
    }

    /// A table is `Trace` when the types of its language are, whether or not the language itself is.
    fn is_symbol_table(&self, path: &Path) -> bool {
        let Some(last) = path.segments.last() else { return false };
        let PathArguments::AngleBracketed(list) = &last.arguments else { return false };
        let is_language = |argument: &GenericArgument| match argument {
            GenericArgument::Type(language) => self.is_parameter(language),
            _ => false,
        };
        last.ident == "SymbolTable"
            && last.ident != *self.derived
            && list.args.iter().all(is_language)
    }

    fn visit_tokens(&mut self, tokens: TokenStream) {
        for token in tokens {
            match token {
                TokenTree::Ident(name) if self.parameters.contains(&&name) => {
                    self.bounded.push(name.into_token_stream());
                }
                TokenTree::Group(group) => self.visit_tokens(group.stream()),
                _ => {}
            }
        }
    }
}

impl Visit<'_> for Search<'_> {
    fn visit_type(&mut self, found: &Type) {
        match found {
            _ if self.is_parameter(found) => self.bounded.push(found.to_token_stream()),
            Type::Path(TypePath { qself: None, path, .. }) if self.is_symbol_table(path) => {
                self.bounded.push(found.to_token_stream());
            }
            // In `<P as Phase>::Name`, as in `P::Name`, no `P` is traced.
            Type::Path(TypePath { qself: Some(owner), path, .. })
                if self.is_parameter(&owner.ty) =>
            {
                self.visit_path(path);
            }
            _ => visit::visit_type(self, found),
        }
    }

    /// What a macro makes of a parameter cannot be known here.
    fn visit_macro(&mut self, call: &Macro) {
        self.visit_tokens(call.tokens.clone());
    }
}
