//! Checks the inside of literals and comments, which the lexer only delimits.

use logos::Logos;
use sympool_diagnostics::{Diagnostic, Span, TextRange, TextSize};

use super::SyntaxKind as Kind;
use super::landmarks::Landmarks;
use super::lexer::straight_quote;
use super::literal::{Characters, EscapeError};
use super::parser::Parser;
use crate::codes;
use crate::value::{Number, NumberError};

impl Parser<'_, '_> {
    #[inline]
    pub(super) fn bump_number(&mut self) {
        if let Err(error) = Number::validate(self.text())
            && !self.is_recovering()
        {
            self.report(|parser| describe_number(parser.span(), error));
        }
        self.bump();
    }

    pub(super) fn bump_quoted(&mut self) {
        let (text, start) = (self.text(), self.range().start());
        if self.at_unterminated() {
            self.has_lost_text = true;
            self.error(|parser| describe_unterminated(parser.span()));
        } else if self.at(Kind::Character) && Characters::new(text, start).count() != 1 {
            self.error(|parser| describe_character(parser.span()));
        } else if text.contains('\\') {
            for (character, range) in Characters::new(text, start) {
                if let Err(error) = character {
                    self.report(|parser| describe_escape(parser.source().span(range), error));
                }
            }
        }
        self.bump();
    }

    pub(super) fn validate_last_comment(&mut self) {
        let start = self.previous().range.end();
        let mut lexer = Kind::lexer(&self.source().text()[start.into()..]);
        let last = std::iter::from_fn(|| lexer.next().map(|_| lexer.slice())).last();
        let is_open = |text: &&str| text.strip_prefix("/*").is_some_and(|it| !it.ends_with("*/"));
        if let Some(comment) = last.filter(is_open) {
            self.set_recovering(true);
            self.report(|parser| {
                let opener =
                    TextRange::at(parser.range().end() - TextSize::of(comment), TextSize::of("/*"));
                codes::UNTERMINATED.at(
                    parser.source().span(opener),
                    "this comment never ends",
                    "no `*/` follows",
                )
            });
        }
    }
}

fn describe_number(span: Span, error: NumberError) -> Diagnostic {
    let text = span.text().to_owned();
    match error {
        NumberError::Malformed => {
            let error = codes::INVALID_NUMBER
                .at(span.clone(), format!("`{text}` is not a number"), "")
                .with_note("numbers are JSON's, such as `7`, `-0.5` and `1e6`");
            match read_loosely(&text) {
                Some(meant) => error.with_suggestion(span, meant.to_string(), "write it as"),
                None => error,
            }
        }
        NumberError::TooLarge => codes::NUMBER_OUT_OF_RANGE
            .at(span, format!("`{text}` is too large to hold"), "")
            .with_note("a number is a 64-bit float, which ends near 1.8e308"),
        NumberError::Inexact { nearest } => codes::NUMBER_OUT_OF_RANGE
            .at(span.clone(), format!("`{text}` cannot be held without changing it"), "")
            .with_note("a number is a 64-bit float; a string can hold any digits")
            .with_suggestion(span, nearest.to_string(), "the nearest number is"),
    }
}

/// What `.5`, `+1`, `1_000` or `0xff` means in other languages.
fn read_loosely(text: &str) -> Option<Number> {
    let text = text.replace('_', "");
    Number::new(match text.strip_prefix("0x") {
        Some(digits) => u32::from_str_radix(digits, 16).ok()?.into(),
        None => text.parse().ok()?,
    })
}

pub(super) fn describe_unterminated(span: Span) -> Diagnostic {
    let quote = span.text().chars().next().unwrap_or_default();
    let curly = span.text().char_indices().rfind(|&(_, c)| straight_quote(c) == Some(quote));
    let Some((at, curly)) = curly else {
        let message = format!("the closing {quote} is missing");
        return codes::UNTERMINATED.at(span, message, "this runs to the end of the line");
    };
    let start = span.range().start() + TextSize::from(at as u32);
    let place = span.source().span(TextRange::at(start, TextSize::of(curly)));
    let error = codes::CURLY_QUOTE.at(place.clone(), "a curly quote cannot end quoted text", "");
    error.with_suggestion(place, quote, "use a straight quote")
}

fn describe_character(span: Span) -> Diagnostic {
    let count = Characters::new(span.text(), span.range().start()).count();
    let message = format!("single quotes must hold one character, but these hold {count}");
    let is_ascii = span.text().is_ascii();
    match codes::INVALID_CHARACTER.at(span, message, "") {
        error if is_ascii => error,
        error => error.with_note("an accented letter or an emoji can be several Unicode scalars"),
    }
}

fn describe_escape(span: Span, error: EscapeError) -> Diagnostic {
    let text = span.text().to_owned();
    let cause = match error {
        EscapeError::Unknown => "is not an escape",
        EscapeError::MalformedCode => "needs four hexadecimal digits, or some in braces",
        EscapeError::LoneSurrogate => "is half of a surrogate pair, not a character",
        EscapeError::OutOfRange => "is beyond U+10FFFF",
    };
    let diagnostic = codes::INVALID_ESCAPE.at(span.clone(), format!("`{text}` {cause}"), "");
    match error {
        EscapeError::Unknown => {
            diagnostic.with_suggestion(span, format!("\\{text}"), "for a backslash, double it")
        }
        _ => diagnostic,
    }
}
