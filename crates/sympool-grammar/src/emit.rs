//! Writes the Rust for a grammar. It is made of calls that a user could have written, and is laid out to be read.

mod binder;
mod code;
mod colors;
mod front_end;
mod kinds;
mod marks;
mod parser;
mod tree;

use self::code::Code;
use crate::analysis::Analysis;
use crate::lexer::Automaton;
use crate::model::{Duty, Form, Grammar, LabelId, RuleId, START, TokenId};
use crate::spelling::{self, Identifiers};

/// What no lint should find in code that the user has not written.
const ALLOWED: &str = "#![allow(warnings, missing_docs, unreachable_pub)]\n\
    #![allow(clippy::all, clippy::pedantic, clippy::restriction)]";

pub(crate) struct Emitter<'g> {
    text: &'g str,
    grammar: &'g Grammar,
    automaton: &'g Automaton,
    analysis: &'g Analysis,
    /// By token, its variant of `Kind`.
    variants: Vec<String>,
    /// The variant for comments.
    comment: String,
}

impl<'g> Emitter<'g> {
    pub(crate) fn new(whole: &'g crate::Grammar) -> Emitter<'g> {
        let (grammar, mut identifiers) = (&whole.model, Identifiers::default());
        let named =
            grammar.tokens.iter().filter(|token| !token.is_fixed()).map(|token| &token.name);
        for name in named.chain(grammar.rules.iter().map(|rule| &rule.name)) {
            identifiers.claim(name);
        }
        let mut variants = Vec::new();
        for token in &grammar.tokens {
            variants.push(match token.form {
                Form::Sign => identifiers.claim(&spelling::sign_name(&token.name)),
                Form::Keyword { .. } => identifiers.claim(&spelling::keyword_name(&token.name)),
                _ => token.name.clone(),
            });
        }
        Emitter {
            text: whole.source.text(),
            grammar,
            automaton: &whole.automaton,
            analysis: &whole.analysis,
            variants,
            comment: identifiers.claim("Comment"),
        }
    }

    pub(crate) fn syntax_module(&self) -> Code {
        self.module(false)
    }

    /// `has_binder` says whether the module around has the rest of the binder's needs.
    fn module(&self, has_binder: bool) -> Code {
        let mut code = Code::of(ALLOWED);
        code.paragraph(include_str!("emit/entry_points.rs.in"));
        code.paragraph(self.words());
        code.paragraph(self.kinds());
        code.paragraph(self.token_kind());
        code.paragraph(self.labels());
        code.paragraph(self.tree());
        code.paragraph(self.hooks(has_binder));
        code.paragraph(
            Code::of("/// One function for each rule.")
                .then(Code::block("mod parser", self.parser())),
        );
        code
    }

    /// The user's functions, each with the type that it must have.
    fn hooks(&self, has_binder: bool) -> Code {
        let mut code = Code::of("use super::*;");
        code.line("");
        for hook in &self.grammar.hooks {
            let signature = match hook.duty {
                Duty::Scan => {
                    "fn(&mut ::sympool::syntax::logos::Lexer<'_, Kind>) -> bool".to_owned()
                }
                Duty::Pick => "fn(&str) -> bool".to_owned(),
                Duty::Parse => "fn(&mut Parser<'_>)".to_owned(),
                Duty::Decide => "fn(&mut Parser<'_>) -> bool".to_owned(),
                Duty::Bind(rule) if has_binder => {
                    let view = &self.grammar.rules[rule].name;
                    format!(
                        "fn(&mut Binder<'_>, tree::{view}<'_>) -> Option<::sympool::scope::Place>"
                    )
                }
                Duty::Bind(_) => continue,
            };
            code.line(format!("pub const {0}: {signature} = super::super::{0};", hook.name));
        }
        if self.grammar.hooks.is_empty() {
            return Code::default();
        }
        Code::of("/// The functions that the grammar hands work to.")
            .then(Code::block("mod rust", code))
    }

    fn token(&self, id: TokenId) -> String {
        format!("Kind::{}", self.variants[id])
    }

    fn node(&self, id: RuleId) -> String {
        if id == START {
            "Kind::Root".to_owned()
        } else {
            format!("Kind::{}", self.grammar.rules[id].name)
        }
    }

    fn label(&self, id: LabelId) -> String {
        format!("label::{}", self.grammar.labels[id].to_uppercase())
    }
}
