//! `#[grammar]`. Use it through the `sympool` crate.

use std::path::PathBuf;
use std::{env, fs};

use proc_macro2::{Span, TokenStream};
use quote::quote;
use sympool_diagnostics::{Diagnostic, Format, Source};
use sympool_grammar::Grammar;
use syn::{Error, ImplItem, Item, ItemImpl, ItemMod, LitStr, Type};

/// How many of a grammar's diagnostics a build shows.
const MAX_SHOWN: usize = 20;

/// Compiles a grammar file, whose path starts at the folder of `Cargo.toml`. The manual's page "A grammar" has the
/// notation, and `sympool grammar print FILE` shows the code.
///
/// On an `impl FrontEnd`, it adds the items that are not written there, and puts a module `syntax` beside it:
///
/// ```ignore
/// struct Tiny;
///
/// #[sympool::grammar("src/tiny.grammar")]
/// impl sympool::workspace::FrontEnd for Tiny {}
/// ```
///
/// On an empty module, it fills that with the lexer, the parser and the typed tree alone:
///
/// ```ignore
/// #[sympool::grammar("src/tiny.grammar")]
/// mod syntax {}
/// ```
///
/// The functions that the grammar names after `rust` must be in scope beside either.
#[proc_macro_attribute]
pub fn grammar(
    path: proc_macro::TokenStream,
    item: proc_macro::TokenStream,
) -> proc_macro::TokenStream {
    expand(path.into(), item.into()).unwrap_or_else(Error::into_compile_error).into()
}

fn expand(path: TokenStream, item: TokenStream) -> Result<TokenStream, Error> {
    let usage = "name the grammar's file, as in `#[sympool::grammar(\"src/tiny.grammar\")]`";
    let path: LitStr = syn::parse2(path).map_err(|error| Error::new(error.span(), usage))?;
    let whole_path =
        PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join(path.value());
    let unreadable = |cause: String| {
        Error::new(path.span(), format!("cannot read {}: {cause}", whole_path.display()))
    };
    let bytes = fs::read(&whole_path).map_err(|error| unreadable(error.to_string()))?;
    let source =
        Source::decode(path.value(), bytes).map_err(|error| unreadable(error.to_string()))?;

    // With this, cargo builds the crate again when the grammar changes.
    let whole_path = whole_path.to_string_lossy();
    let mut output = quote! { const _: &[u8] = ::core::include_bytes!(#whole_path); };
    let (grammar, diagnostics) = Grammar::read(&source);
    output.extend(show_all(diagnostics, path.span()));
    let Some(grammar) = grammar else { return Ok(output) };
    output.extend(match syn::parse2(item)? {
        Item::Impl(item) => fill_impl(&grammar, item)?,
        Item::Mod(item) => fill_module(&grammar, item)?,
        other => {
            return Err(Error::new_spanned(
                other,
                "a grammar fills an `impl FrontEnd` or a module",
            ));
        }
    });
    Ok(output)
}

/// Errors come first, so that no number of warnings can hide why there is no code.
fn show_all(mut diagnostics: Vec<Diagnostic>, place: Span) -> TokenStream {
    diagnostics.sort_by_key(|diagnostic| !diagnostic.is_error());
    diagnostics.iter().take(MAX_SHOWN).map(|diagnostic| show(diagnostic, place)).collect()
}

/// The compiler can only point into Rust, so its message holds ours whole.
fn show(diagnostic: &Diagnostic, place: Span) -> TokenStream {
    let message = format!("in the grammar:\n\n{}", diagnostic.render(Format::Rich).trim_end());
    if diagnostic.is_error() {
        return Error::new(place, message).into_compile_error();
    }
    // A macro has no other way to warn.
    quote::quote_spanned! { place =>
        const _: () = {
            #[must_use = #message]
            struct GrammarWarning {}
            GrammarWarning {};
        };
    }
}

fn fill_impl(grammar: &Grammar, mut item: ItemImpl) -> Result<TokenStream, Error> {
    let name = match &*item.self_ty {
        Type::Path(path) if item.trait_.is_some() => path.path.get_ident(),
        _ => None,
    };
    let Some(name) = name else {
        return Err(Error::new_spanned(
            &item.self_ty,
            "a grammar fills `impl FrontEnd for` a plain name",
        ));
    };
    let written: Vec<String> = item.items.iter().filter_map(name_of).collect();
    let written: Vec<&str> = written.iter().map(String::as_str).collect();
    let code = grammar.front_end(&name.to_string(), &written);

    // The module is the bulk of it, and needs no parsing here.
    let (module, generated) = code.rsplit_once("\nimpl ").expect("the `impl` is the last item");
    let module: TokenStream = module.parse()?;
    item.items.extend(syn::parse_str::<ItemImpl>(&format!("impl {generated}"))?.items);
    Ok(quote! { #module #item })
}

fn fill_module(grammar: &Grammar, item: ItemMod) -> Result<TokenStream, Error> {
    if !item.content.as_ref().is_some_and(|(_, items)| items.is_empty()) {
        return Err(Error::new_spanned(
            &item.ident,
            "a grammar fills an empty module, such as `mod syntax {}`",
        ));
    }
    let ItemMod { attrs, vis, ident, .. } = item;
    let code: TokenStream = grammar.syntax_module().parse()?;
    Ok(quote! { #(#attrs)* #vis mod #ident { #code } })
}

fn name_of(item: &ImplItem) -> Option<String> {
    match item {
        ImplItem::Const(item) => Some(item.ident.to_string()),
        ImplItem::Fn(item) => Some(item.sig.ident.to_string()),
        ImplItem::Type(item) => Some(item.ident.to_string()),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_error_is_shown_after_any_number_of_warnings() {
        let mut diagnostics = vec![Diagnostic::warning("unused-name", "unused"); MAX_SHOWN];
        diagnostics.push(Diagnostic::error("bad-rule", "bad"));
        let shown = show_all(diagnostics, Span::call_site()).to_string();
        assert!(shown.contains("compile_error") && shown.contains("bad-rule"), "{shown}");
    }
}
