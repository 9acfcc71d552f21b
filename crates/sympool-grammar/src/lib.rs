//! Compiles a grammar file to Rust: tokens for `logos`, a parser on the kit, a typed tree and a binder.
//!
//! A language needs only the attribute `sympool::grammar`, which calls this crate as it is built. Use the crate itself
//! to print the code, to generate it in a build script, or to check grammars. The manual's page "A grammar" has the
//! notation.
//!
//! ```
//! use sympool_diagnostics::Source;
//! use sympool_grammar::Grammar;
//!
//! let text = r#"language "list"; name Name = /[a-z]+/; File = Name+ by ",";"#;
//! let (grammar, diagnostics) = Grammar::read(&Source::new("list.grammar", text));
//! assert!(diagnostics.is_empty());
//! assert!(grammar.unwrap().syntax_module().contains("pub fn parse"));
//!
//! let (grammar, diagnostics) = Grammar::read(&Source::new("list.grammar", text.replace("Name+", "Nmae+")));
//! assert!(grammar.is_none());
//! assert_eq!(diagnostics[0].message(), "there is no rule or token `Nmae`");
//! ```
//!
//! With the feature `front-end`, `GrammarFiles` gives grammar files themselves `check` and a language server.

#![cfg_attr(docsrs, feature(doc_cfg))]

mod analysis;
mod emit;
mod faults;
#[cfg(feature = "front-end")]
mod front_end;
mod lexer;
#[cfg_attr(not(feature = "front-end"), expect(dead_code, unreachable_pub, reason = "for editors"))]
mod lower;
mod marks;
mod model;
mod notation;
mod spelling;

use std::fmt;

use sympool_diagnostics::{Diagnostic, Source, TextRange};
use sympool_intern::Pool;
use sympool_syntax::Tree;

use crate::analysis::Analysis;
use crate::emit::Emitter;
use crate::faults::Faults;
#[cfg(feature = "front-end")]
pub use crate::front_end::GrammarFiles;
use crate::lexer::Automaton;
use crate::lower::Mentions;
use crate::notation::{Kind, Node};

/// The longest grammar file, in bytes.
const MAX_LEN: usize = 512 << 10;
/// How many parts and marks all its rules may have.
const MAX_PARTS: usize = 20_000;

/// A grammar that has no errors.
pub struct Grammar {
    source: Source,
    model: model::Grammar,
    automaton: Automaton,
    analysis: Analysis,
}

impl Grammar {
    /// Reads and checks a grammar file. There is a grammar unless one of the diagnostics is an error.
    pub fn read(source: &Source) -> (Option<Grammar>, Vec<Diagnostic>) {
        let (grammar, diagnostics, _) = Grammar::read_with_mentions(source);
        (grammar, diagnostics)
    }

    /// The contents of a module with the tokens, the parser and the typed tree. It needs `sympool` with the feature
    /// `grammar`, and finds the Rust functions that the grammar names in the module around it.
    pub fn syntax_module(&self) -> String {
        Emitter::new(self).syntax_module().to_string()
    }

    /// The module `syntax`, with the binder too, and then an `impl` of `FrontEnd` for a type.
    ///
    /// `written` has the names of the items that the user has written, which are left out. If `Language` is among
    /// them, so is the binder. The `impl` is the last item.
    #[doc(hidden)]
    pub fn front_end(&self, type_name: &str, written: &[&str]) -> String {
        Emitter::new(self).front_end(type_name, written).to_string()
    }

    /// The language's name, as the grammar has it.
    pub fn name(&self) -> &str {
        &self.model.name
    }

    fn read_with_mentions(source: &Source) -> (Option<Grammar>, Vec<Diagnostic>, Mentions) {
        let mut faults = Faults::new(source);
        if source.text().len() > MAX_LEN {
            let message = format!("a grammar has at most {} KiB", MAX_LEN >> 10);
            faults.error("limit-exceeded", TextRange::default(), message);
            return (None, faults.finish(), Mentions::default());
        }
        let tree = Tree::parse_mending(source, &mut Pool::new(), notation::file);
        let is_part = |node: &Node<'_>| matches!(node.kind(), Kind::Item | Kind::Mark);
        if let Some(part) = tree.root().descendants().filter(is_part).nth(MAX_PARTS) {
            let message =
                format!("the rules of a grammar have at most {MAX_PARTS} parts and marks");
            faults.error("limit-exceeded", part.range(), message);
            return (None, faults.finish(), Mentions::default());
        }
        let (model, automaton, mentions) = lower::lower(tree.root(), &mut faults);
        // What else seems wrong may only follow from a syntax error.
        if tree.diagnostics().iter().any(Diagnostic::is_error) {
            return (None, tree.diagnostics().to_vec(), mentions);
        }
        for warning in tree.diagnostics() {
            faults.push(warning.clone());
        }
        let mut grammar = None;
        if let Some(automaton) = automaton
            && !faults.has_errors
        {
            automaton.check(&model, &mut faults);
            if let Some(analysis) = analysis::analyze(&model, &automaton, &mut faults)
                && !faults.has_errors
            {
                grammar = Some(Grammar { source: source.clone(), model, automaton, analysis });
            }
        }
        (grammar, faults.finish(), mentions)
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Grammar").field("name", &self.name()).finish_non_exhaustive()
    }
}
