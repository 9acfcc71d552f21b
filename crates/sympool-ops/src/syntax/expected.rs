//! The wording of an error about a token that does not fit, and the fix that it suggests.

use std::fmt;

use sympool_diagnostics::{Diagnostic, TextRange, TextSize, needs_escape};

use super::SyntaxKind as Kind;
use super::landmarks::Landmarks;
use super::lexer::straight_quote;
use super::literal::{self, Quoted, quoted_character};
use super::parser::Cursor;
use super::validate::describe_unterminated;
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
    CommaOr(&'static str),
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

pub(super) fn describe_unexpected(parser: &Cursor<'_>, expected: Expected) -> Diagnostic {
    if parser.at(Kind::Unknown) {
        return describe_unknown(parser, expected);
    }
    if parser.at_code_fence() {
        let message = "this is a code fence from Markdown";
        let fence =
            parser.source().span(TextRange::at(parser.range().start(), TextSize::of("```")));
        return codes::UNEXPECTED_TOKEN.at(fence, message, "").with_help("remove the line");
    }
    if parser.at_unterminated() {
        return describe_unterminated(parser.span());
    }
    // When the next statement starts here, the fault is the gap before it.
    let is_missing = expected != Expected::Statement
        && parser.at_statement_boundary()
        && (parser.at(Kind::End) || parser.at_line_start());
    let place = if is_missing { parser.gap() } else { parser.span() };
    let message = format!("expected {expected}, found {}", found(parser));
    let error = codes::UNEXPECTED_TOKEN.at(place, message, "");
    match (expected, parser.previous().kind, parser.kind()) {
        (Expected::Symbol('('), Kind::Name, Kind::Equals) => {
            error.with_help("a value is declared with `let`, and cannot be changed")
        }
        (Expected::Symbol('('), Kind::Name, Kind::Semicolon | Kind::End) => {
            error.with_help("a call needs parentheses, and an operation string needs backticks")
        }
        (_, Kind::End, Kind::End) => error.with_note("the file is empty"),
        _ if is_missing => error,
        _ => advise(parser, error, expected),
    }
}

fn advise(parser: &Cursor<'_>, error: Diagnostic, expected: Expected) -> Diagnostic {
    let (span, text) = (parser.span(), parser.text());
    let contents = parser.kind().is_quoted().then(|| literal::unquote(text)).flatten();
    match (expected, parser.kind(), contents) {
        (Expected::Character, _, contents) => match contents.as_deref().unwrap_or(text).parse() {
            Ok(only) if !parser.at_statement_boundary() => {
                error.with_suggestion(span, quoted_character(only), "use single quotes")
            }
            _ => error,
        },
        (Expected::Path | Expected::Key | Expected::Value | Expected::JsonValue, _, Some(text)) => {
            error.with_suggestion(span, Quoted::string(&text).to_string(), "use double quotes")
        }
        (Expected::Key, Kind::Name | Kind::Number, _) => {
            error.with_suggestion(span, Quoted::string(text).to_string(), "quote it")
        }
        (Expected::Statement, Kind::String, _)
            if parser.kinds_ahead().next() == Some(Kind::Colon) =>
        {
            error.with_help("to read a packed table, name it `.json` or pass `--language json`")
        }
        (Expected::Statement, Kind::String | Kind::Character, _) => {
            error.with_help("an operation string is written in backticks")
        }
        (Expected::Symbol(';'), Kind::Comma | Kind::Colon, _) if at_line_end(parser) => {
            error.with_suggestion(span, ";", "end the statement")
        }
        (Expected::Symbol(';'), Kind::OpenBrace, _) => {
            error.with_note("only a `def` has a body: there are no conditions and no loops")
        }
        (Expected::Symbol(';') | Expected::CommaOr(")"), Kind::OpenParen, _)
            if parser.previous().kind == Kind::Name =>
        {
            error.with_note("a call is a statement, and gives no value")
        }
        (Expected::CommaOr(")"), Kind::Equals | Kind::Colon, _) => {
            error.with_note("arguments go by position, and have no types and no defaults")
        }
        (Expected::Name, Kind::DotDot, _) => {
            error.with_note("only an `op` can take any number of arguments")
        }
        (Expected::JsonValue, Kind::Name, _) if matches!(text, "NaN" | "Infinity") => {
            error.with_note("JSON has only finite numbers")
        }
        (Expected::JsonValue, Kind::Name, _) => error.with_note("JSON cannot hold names"),
        (Expected::Name, kind, _) if kind.is_keyword() => {
            error.with_note(format!("`{text}` is reserved"))
        }
        (Expected::CommaOr(_), Kind::Semicolon, _) => {
            error.with_suggestion(span, ",", "separate the items")
        }
        (Expected::CommaOr(_), kind, _) if kind == Kind::Name || kind.is_scalar() => {
            error.with_suggestion(parser.gap(), ",", "separate the items")
        }
        _ => error,
    }
}

fn at_line_end(parser: &Cursor<'_>) -> bool {
    let rest = &parser.source().text()[parser.range().end().into()..];
    let next = rest.trim_start_matches([' ', '\t']);
    next.is_empty() || next.starts_with(['\n', '\r']) || next.starts_with("//")
}

fn describe_unknown(parser: &Cursor<'_>, expected: Expected) -> Diagnostic {
    let span = parser.span();
    let mut characters = parser.text().chars();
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
        '.' if parser.previous().kind == Kind::DotDot => {
            error.with_suggestion(span, "", "further arguments take two dots; remove this one")
        }
        _ if needs_escape(first) => error.with_suggestion(span, "", "it is invisible; remove it"),
        '#' if matches!(expected, Expected::Value | Expected::JsonValue) => {
            error.with_help("write a colour as a string, such as `\"#ff7f50\"`")
        }
        '#' => error.with_suggestion(span, "//", "a comment starts with"),
        '-' | '/' if expected == Expected::Statement => {
            error.with_note("a comment starts with `//`")
        }
        '*' if parser.rest().starts_with("*/") => {
            error.with_note("no comment is open here: a comment ends at its first `*/`")
        }
        '+' | '-' | '*' | '/' | '%' => error.with_note("the language has no arithmetic"),
        _ => error,
    }
}

fn found(parser: &Cursor<'_>) -> String {
    match parser.kind() {
        Kind::End => "the end of the file".to_owned(),
        Kind::String => "a string".to_owned(),
        Kind::Character => "text in single quotes".to_owned(),
        Kind::OpString => "an operation string".to_owned(),
        _ => format!("`{}`", parser.text()),
    }
}
