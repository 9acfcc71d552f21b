//! Reporting syntax errors, each mistake once.

use std::fmt::Display;

use sympool_diagnostics::{Diagnostic, Severity, Span, TextRange, TextSize};

use crate::{Parser, Pattern, Syntax};

/// A longer token is not quoted in a message.
const MAX_QUOTED: usize = 40;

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
        let mut diagnostics = std::mem::take(&mut self.diagnostics);
        diagnostics.push_with(Severity::Error, || describe(self));
        self.diagnostics = diagnostics;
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
            let open = parser.source.span(open);
            let place = if parser.at([")", "]"]) { parser.span() } else { parser.gap() };
            Diagnostic::error("unclosed-delimiter", format!("a `{}` is not closed", open.text()))
                .with_primary(place, format!("expected `{close}`"))
                .with_secondary(open, "opened here")
        });
    }

    /// Marks the node and the statement under way as broken, and tells whether the cause is yet to be reported.
    pub(super) fn fail(&mut self) -> bool {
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

    fn describe_unexpected(&self, what: &dyn Display, spelling: Option<&str>) -> Diagnostic {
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
        spelling
            .into_iter()
            .fold(error, |error, text| error.with_suggestion(self.gap(), text, "add"))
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
