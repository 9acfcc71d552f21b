//! The wording of an error about a token that does not fit, and the fix that it suggests.

use std::fmt;

use sympool_diagnostics::Diagnostic;

use super::SyntaxKind as Kind;
use super::lexer::straight_quote;
use super::literal::{self, Quoted, quoted_character};
use super::parser::Parser;
use crate::codes;

/// What the grammar wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Expected {
    Statement,
    Name,
    Path,
    Character,
    Value,
    JsonValue,
    Key,
    Symbol(char),
    CommaOr(char),
    End,
}

impl fmt::Display for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Expected::Statement => f.write_str("a statement"),
            Expected::Name => f.write_str("a name"),
            Expected::Path => f.write_str("a path in double quotes"),
            Expected::Character => f.write_str("a character in single quotes"),
            Expected::Value => f.write_str("a value"),
            Expected::JsonValue => f.write_str("a JSON value"),
            Expected::Key => f.write_str("a key in double quotes"),
            Expected::Symbol(symbol) => write!(f, "`{symbol}`"),
            Expected::CommaOr(closer) => write!(f, "`,` or `{closer}`"),
            Expected::End => f.write_str("the end of the file"),
        }
    }
}

impl Parser<'_> {
    pub(super) fn describe_unexpected(&self, expected: Expected) -> Diagnostic {
        if self.at(Kind::Unknown) {
            return self.describe_unknown();
        }
        // When the next statement starts here, the fault is the gap before it.
        let is_missing = expected != Expected::Statement
            && self.at_statement_boundary()
            && (self.at(Kind::End) || self.at_line_start());
        let place = if is_missing { self.gap() } else { self.span() };
        let message = format!("expected {expected}, found {}", self.found());
        let error = codes::UNEXPECTED_TOKEN.at(place, message, "");
        if is_missing { error } else { self.advise(error, expected) }
    }

    fn advise(&self, error: Diagnostic, expected: Expected) -> Diagnostic {
        let (span, text) = (self.span(), self.text());
        let contents = self.kind().is_quoted().then(|| literal::unquote(text)).flatten();
        match (expected, self.kind(), contents) {
            (Expected::Character, _, contents) => match contents.as_deref().unwrap_or(text).parse()
            {
                Ok(only) if !self.at_statement_boundary() => {
                    error.with_suggestion(span, quoted_character(only), "use single quotes")
                }
                _ => error,
            },
            (
                Expected::Path | Expected::Key | Expected::Value | Expected::JsonValue,
                _,
                Some(text),
            ) => {
                error.with_suggestion(span, Quoted::string(&text).to_string(), "use double quotes")
            }
            (Expected::Key, Kind::Name | Kind::Number, _) => {
                error.with_suggestion(span, Quoted::string(text).to_string(), "quote it")
            }
            (Expected::JsonValue, Kind::Name, _) => error.with_note("JSON cannot hold names"),
            (Expected::Name, kind, _) if kind.is_keyword() => {
                error.with_note(format!("`{text}` is reserved"))
            }
            (Expected::CommaOr(_), Kind::Semicolon, _) => {
                error.with_suggestion(span, ",", "separate the items")
            }
            (Expected::CommaOr(_), kind, _) if kind == Kind::Name || kind.is_scalar() => {
                error.with_suggestion(self.gap(), ",", "separate the items")
            }
            _ => error,
        }
    }

    fn describe_unknown(&self) -> Diagnostic {
        let span = self.span();
        let mut characters = self.text().chars();
        let first = characters.next().unwrap_or_default();
        if let Some(quote) = straight_quote(first) {
            let closing = characters.next_back().map(|_| quote);
            let straight: String = [quote].into_iter().chain(characters).chain(closing).collect();
            let error = codes::CURLY_QUOTE.at(span.clone(), "curly quotes cannot quote text", "");
            return error.with_suggestion(span, straight, "use straight quotes");
        }
        let message = format!("unexpected character `{first}` (U+{:04X})", u32::from(first));
        let error = codes::STRAY_CHARACTER.at(span.clone(), message, "");
        match first {
            '−' | '–' | '—' => error.with_suggestion(span, "-", "use a hyphen"),
            '\u{ff01}'..='\u{ff5e}' => {
                let ascii = char::from((u32::from(first) - 0xFEE0) as u8);
                error.with_suggestion(span, ascii, "this is a full-width form of")
            }
            '#' => error.with_suggestion(span, "//", "a comment starts with"),
            '+' | '-' | '*' | '/' | '%' => error.with_note("the language has no arithmetic"),
            _ => error,
        }
    }

    fn found(&self) -> String {
        match self.kind() {
            Kind::End => "the end of the file".to_owned(),
            Kind::String => "a string".to_owned(),
            Kind::Character => "text in single quotes".to_owned(),
            Kind::OpString => "an operation string".to_owned(),
            _ => format!("`{}`", self.text()),
        }
    }
}
