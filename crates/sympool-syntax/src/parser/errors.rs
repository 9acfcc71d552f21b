//! Reporting syntax errors, each mistake once.

use std::fmt::Display;

use sympool_diagnostics::{Diagnostic, DiagnosticList, Span, TextRange, TextSize};

use super::attempts::Mode;
use crate::{Parser, Pattern, Syntax};

/// A longer token is not quoted in a message.
const MAX_QUOTED: usize = 40;
/// After so many errors at one token, the rules may be calling each other in circles.
pub(super) const MAX_FAILURES: usize = 2000;

impl<K: Syntax> Parser<'_, K> {
    /// Takes the current token if it fits a pattern, and otherwise reports what was [expected](Parser::expected).
    #[inline]
    pub fn expect(&mut self, pattern: impl Pattern<K>) -> bool {
        let found = self.eat(pattern);
        if !found {
            self.missing(pattern);
        }
        found
    }

    /// Reports an [error](Parser::error) such as "expected a type, found `=`", and takes nothing.
    #[cold]
    pub fn expected(&mut self, what: impl Display) {
        self.error(|parser| parser.describe_unexpected(&what, None));
    }

    /// Marks the node under way as [broken](crate::Element::is_broken), and reports why unless an earlier error may be
    /// the cause.
    pub fn error(&mut self, describe: impl FnOnce(&Self) -> Diagnostic) {
        if self.fail() {
            self.report(describe);
        }
    }

    /// Reports a fault that leaves the structure in no doubt, such as a modifier that is not allowed.
    pub fn report(&mut self, describe: impl FnOnce(&Self) -> Diagnostic) {
        if self.halted_at.is_some() {
            return;
        }
        if self.reported < DiagnosticList::MAX_LEN {
            self.diagnostics.push(describe(self));
        }
        self.reported += 1;
    }

    /// Whether errors are being kept back, since an earlier one may be their cause.
    #[inline]
    pub fn is_recovering(&self) -> bool {
        self.is_recovering
    }

    /// Sets that, for a grammar that finds its way again without [`statements`](Parser::statements).
    #[inline]
    pub fn set_recovering(&mut self, is_recovering: bool) {
        self.is_recovering = is_recovering;
    }

    /// Reports an [error](Parser::error) for the delimiter at `open`, which `close` should have ended by now.
    #[cold]
    pub fn unclosed(&mut self, open: TextRange, close: &str) {
        self.error(|parser| {
            let place = if parser.at([")", "]"]) { parser.span() } else { parser.gap() };
            parser.describe_unclosed(open, close, place)
        });
    }

    /// Marks the node and the statement under way as broken, and tells whether the cause is yet to be reported.
    pub(super) fn fail(&mut self) -> bool {
        if self.mode != Mode::Recover {
            self.halt();
            return false;
        }
        let ((latest, count), position) = (self.failures, self.window.position());
        self.failures = (position, if latest == position { count + 1 } else { 1 });
        // A grammar that is not mended may be one whose own loops count on every rule to run.
        if count >= MAX_FAILURES && self.mending.is_on() {
            self.max_depth = 0;
        }
        self.recorder.missing();
        self.statement.has_failed = true;
        !std::mem::replace(&mut self.is_recovering, true)
    }

    #[cold]
    pub(super) fn missing(&mut self, pattern: impl Pattern<K>) {
        self.error(|parser| {
            let mut choices = pattern.choices();
            let last = choices.pop().unwrap_or_default();
            let or = if choices.is_empty() { "" } else { " or " };
            parser
                .describe_unexpected(&[&choices.join(", "), or, &last].concat(), pattern.spelling())
        });
    }

    pub(super) fn describe_unclosed(
        &self,
        open: TextRange,
        close: &str,
        place: Span,
    ) -> Diagnostic {
        // The opening bracket may itself be a repair.
        let message = match &self.text[open] {
            "" => format!("a `{close}` is missing"),
            text => format!("a `{text}` is not closed"),
        };
        Diagnostic::error("unclosed-delimiter", message)
            .with_primary(place, format!("expected `{close}`"))
            .with_secondary(self.source.span(open), "opened here")
    }

    pub(super) fn describe_unexpected(
        &self,
        what: &dyn Display,
        spelling: Option<&str>,
    ) -> Diagnostic {
        if let Some(error) = self.at(K::ERROR).then(|| self.describe_unknown()).flatten() {
            return error;
        }
        let found = match self.text() {
            _ if self.at(K::END) => "the end of the file".to_owned(),
            text if text.len() > MAX_QUOTED || text.contains(['\n', '\r']) => {
                self.kind().description()
            }
            text => format!("`{text}`"),
        };
        let error =
            Diagnostic::error("unexpected-token", format!("expected {what}, found {found}"));
        // When the next line starts here, the fault is at the end of the one before.
        let is_gap = self.at_line_start() && self.range().start() != self.statement.start;
        if !is_gap && !self.at(K::END) {
            return error.with_primary(self.span(), "");
        }
        let error = error.with_primary(self.gap(), "");
        match spelling {
            Some(text) => error.with_suggestion(self.gap(), text, "add"),
            None => error,
        }
    }

    /// Words text that no pattern matches, if its first characters tell what is wrong.
    fn describe_unknown(&self) -> Option<Diagnostic> {
        let (text, start) = (self.text(), self.range().start());
        let first = text.chars().next()?;
        let (code, len, message) = match first {
            '"' | '\'' | '`' if text.len() > 1 && !text.ends_with(first) => {
                ("unterminated", text, format!("the closing {first} is missing"))
            }
            '/' if text.starts_with("/*") => {
                ("unterminated", "/*", "this comment never ends".into())
            }
            _ if text.len() == first.len_utf8() => {
                let message =
                    format!("unexpected character `{first}` (U+{:04X})", u32::from(first));
                ("stray-character", text, message)
            }
            _ => return None,
        };
        let place = self.source.span(TextRange::at(start, TextSize::of(len)));
        Some(Diagnostic::error(code, message).with_primary(place, ""))
    }
}

pub(super) fn too_deep<K: Syntax>(place: Span) -> Diagnostic {
    let note = format!("the limit is {} levels, and each operator of a chain is one", K::MAX_DEPTH);
    Diagnostic::error("nesting-too-deep", "this is nested too deeply")
        .with_primary(place, "")
        .with_note(note)
}

pub(super) fn too_many_attempts(place: Span) -> Diagnostic {
    Diagnostic::error("limit-exceeded", "this takes too many tries to parse")
        .with_primary(place, "")
        .with_note("the parser reads a text again only a few times over, to tell what it is")
}

pub(super) fn refused(place: Span, cause: &dyn Display) -> Diagnostic {
    Diagnostic::error("limit-exceeded", format!("the pool refuses this name: {cause}"))
        .with_primary(place, "")
}
