//! Patterns in the dialect of Oniguruma, which TextMate grammars use.
//!
//! The same text can mean another thing there, as `a{1,2}+`, `(?m)` and `[a--b]` do. So a pattern is parsed, and
//! written again with only classes, groups, `|` and counts.

use regex_syntax::hir::{Class, Hir, HirKind};

use crate::Failure;

pub(super) struct Pattern {
    /// Anything may follow it without brackets.
    pub(super) written: String,
    /// The one text that it matches, if that is all.
    pub(super) only_text: Option<String>,
    /// The length of the shortest match, in bytes.
    pub(super) least_len: usize,
}

impl Pattern {
    /// From a pattern of the regex crate.
    pub(super) fn parse(pattern: &str) -> Result<Pattern, Failure> {
        let refuse = |cause: &dyn std::fmt::Display| {
            Failure::new(format_args!("the pattern `{pattern}` of a token is not valid: {cause}"))
        };
        let hir = match regex_syntax::parse(pattern) {
            Ok(hir) => hir,
            Err(regex_syntax::Error::Parse(error)) => return Err(refuse(error.kind())),
            Err(regex_syntax::Error::Translate(error)) => return Err(refuse(error.kind())),
            Err(error) => return Err(refuse(&error)),
        };
        if !hir.properties().look_set().is_empty() {
            return Err(refuse(&r"it cannot look around with `^`, `$` or `\b`"));
        }
        let only_text = match hir.kind() {
            HirKind::Literal(literal) => Some(String::from_utf8_lossy(&literal.0).into_owned()),
            _ => None,
        };
        let least_len = hir.properties().minimum_len().unwrap_or_default();
        Ok(Pattern { written: write(&hir), only_text, least_len })
    }

    pub(super) fn of_text(text: &str) -> Pattern {
        Pattern { written: escape(text), only_text: Some(text.to_owned()), least_len: text.len() }
    }
}

/// What matches a text, or in a class, its characters.
pub(super) fn escape(text: &str) -> String {
    text.chars().map(escape_character).collect()
}

fn escape_character(character: char) -> String {
    match character {
        'a'..='z' | 'A'..='Z' | '0'..='9' | '_' => character.to_string(),
        '!'..='~' => format!("\\{character}"),
        _ => format!("\\x{{{:X}}}", u32::from(character)),
    }
}

/// The parser has limited the depth.
fn write(hir: &Hir) -> String {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => String::new(),
        HirKind::Literal(literal) => escape(&String::from_utf8_lossy(&literal.0)),
        HirKind::Class(Class::Unicode(class)) => {
            write_class(class.iter().map(|range| (range.start(), range.end())))
        }
        HirKind::Class(Class::Bytes(class)) => {
            write_class(class.iter().map(|range| (range.start().into(), range.end().into())))
        }
        HirKind::Capture(capture) => write(&capture.sub),
        HirKind::Concat(parts) => parts.iter().map(write).collect(),
        HirKind::Alternation(alternatives) => {
            // The lexer takes the longest match, and Oniguruma the first.
            let mut sorted: Vec<&Hir> = alternatives.iter().collect();
            sorted.sort_by_key(|it| std::cmp::Reverse(it.properties().minimum_len()));
            format!("(?:{})", sorted.into_iter().map(write).collect::<Vec<String>>().join("|"))
        }
        HirKind::Repetition(repetition) => {
            let count = match (repetition.min, repetition.max) {
                (0, Some(1)) => "?".to_owned(),
                (0, None) => "*".to_owned(),
                (1, None) => "+".to_owned(),
                (least, None) => format!("{{{least},}}"),
                (least, Some(most)) => format!("{{{least},{most}}}"),
            };
            let lazy = if repetition.greedy { "" } else { "?" };
            match repetition.sub.kind() {
                HirKind::Class(_) => format!("{}{count}{lazy}", write(&repetition.sub)),
                _ => format!("(?:{}){count}{lazy}", write(&repetition.sub)),
            }
        }
    }
}

fn write_class(ranges: impl Iterator<Item = (char, char)>) -> String {
    let mut inside = String::new();
    for (first, last) in ranges {
        inside += &escape_character(first);
        if last != first {
            inside += &format!("-{}", escape_character(last));
        }
    }
    if inside.is_empty() { r"[^\s\S]".to_owned() } else { format!("[{inside}]") }
}

#[cfg(test)]
mod tests {
    use super::Pattern;

    #[test]
    fn a_pattern_keeps_its_meaning() {
        for (pattern, written) in [
            ("a{1,2}+", "(?:(?:a){1,2})+"),
            ("[a-d--b]{2,}", "[ac-d]{2,}"),
            ("(?i)a(?<n>é)", r"[Aa][\x{C9}\x{E9}]"),
            ("[0-9]+|0x[0-9]+", "(?:0x[0-9]+|[0-9]+)"),
            (r"(?x) \$ \  [&&a]", r"\$\x{20}[^\s\S]"),
            (".*?", r"[\x{0}-\x{9}\x{B}-\x{10FFFF}]*?"),
        ] {
            assert_eq!(Pattern::parse(pattern).unwrap().written, written, "{pattern}");
        }
    }

    #[test]
    fn a_bad_pattern_is_named() {
        let failure = Pattern::parse("a(").err().unwrap();
        assert_eq!(failure.to_string(), "the pattern `a(` of a token is not valid: unclosed group");
        assert!(Pattern::parse(r"\bif").is_err());
    }
}
