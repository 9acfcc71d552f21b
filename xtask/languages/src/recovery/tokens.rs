//! The tokens of a text in any of the languages that look like C, found apart from the lexers under test.

use std::ops::Range;

const OPERATOR_SIGNS: &str = "+-*/%&|^<>=!:";

pub(super) fn of(text: &str) -> Vec<Range<usize>> {
    let (mut tokens, mut start) = (Vec::new(), 0);
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        let run =
            |goes_on: &dyn Fn(char) -> bool| rest.find(|each| !goes_on(each)).unwrap_or(rest.len());
        let is_word = |each: char| each.is_alphanumeric() || "_$".contains(each);
        let (length, is_token) = match first {
            '/' if rest.starts_with("//") => (run(&|each| each != '\n'), false),
            '/' if rest.starts_with("/*") => {
                (rest.find("*/").map_or(rest.len(), |end| end + 2), false)
            }
            '"' | '\'' => (string_length(rest, first), true),
            _ if first.is_ascii_digit() => (run(&|each| is_word(each) || each == '.'), true),
            _ if is_word(first) => (run(&is_word), true),
            _ if OPERATOR_SIGNS.contains(first) => {
                (run(&|each| OPERATOR_SIGNS.contains(each)), true)
            }
            _ => (first.len_utf8(), !first.is_whitespace()),
        };
        if is_token {
            tokens.push(start..start + length);
        }
        start += length;
    }
    tokens
}

fn string_length(text: &str, quote: char) -> usize {
    let mut is_escaped = false;
    for (at, character) in text.char_indices().skip(1) {
        if character == quote && !is_escaped {
            return at + 1;
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    text.len()
}
