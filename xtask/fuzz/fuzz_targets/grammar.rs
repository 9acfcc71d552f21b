//! The reader of grammar files, and the code that it writes for those that it accepts.

#![no_main]

use sympool_diagnostics::{Diagnostic, Format, Source};
use sympool_grammar::Grammar;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (grammar, diagnostics) = Grammar::read(&Source::new("a.grammar", text));
    assert_eq!(grammar.is_none(), diagnostics.iter().any(Diagnostic::is_error));
    for diagnostic in diagnostics.iter().take(4) {
        assert!(diagnostic.render(Format::Rich).contains(diagnostic.code()));
    }
    if let Some(grammar) = grammar {
        syn::parse_file(&grammar.front_end("Language", &[])).expect("the code is Rust");
    }
});
