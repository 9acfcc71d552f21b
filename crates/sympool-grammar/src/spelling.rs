//! What things are called in generated code and in messages.

use std::collections::HashSet;

use heck::{ToSnakeCase, ToUpperCamelCase};

#[rustfmt::skip]
const RUST_KEYWORDS: [&str; 51] = [
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "crate", "do", "dyn", "else",
    "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let", "loop", "macro", "match", "mod",
    "move", "mut", "override", "priv", "pub", "ref", "return", "self", "static", "struct", "super", "trait", "true",
    "try", "type", "typeof", "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
];

/// The keywords that not even `r#` makes into a name.
pub(crate) const PATH_KEYWORDS: [&str; 4] = ["crate", "self", "super", "Self"];

/// The generated code has these beside the names of rules and tokens.
pub(crate) const TAKEN: [&str; 8] =
    ["Kind", "Untyped", "Self", "Unknown", "Skipped", "End", "Invalid", "Root"];

#[rustfmt::skip]
const SIGNS: [(char, &str); 35] = [
    ('!', "Bang"), ('"', "Quote"), ('#', "Hash"), ('$', "Dollar"), ('%', "Percent"), ('&', "And"), ('\'', "Tick"),
    ('(', "OpenParen"), (')', "CloseParen"), ('*', "Star"), ('+', "Plus"), (',', "Comma"), ('-', "Minus"), ('.', "Dot"),
    ('/', "Slash"), (':', "Colon"), (';', "Semicolon"), ('<', "Less"), ('=', "Equal"), ('>', "Greater"),
    ('?', "Question"), ('@', "At"), ('[', "OpenBracket"), ('\\', "Backslash"), (']', "CloseBracket"), ('^', "Caret"),
    ('_', "Underscore"), ('`', "Backtick"), ('{', "OpenBrace"), ('|', "Bar"), ('}', "CloseBrace"), ('~', "Tilde"),
    ('\n', "LineFeed"), ('\r', "Return"), ('\t', "Tab"),
];

/// Gives out names in Rust, no two alike.
#[derive(Default)]
pub(crate) struct Identifiers {
    taken: HashSet<String>,
}

impl Identifiers {
    /// `wanted`, or if that is not free, the same with a number.
    pub(crate) fn claim(&mut self, wanted: &str) -> String {
        let mut name =
            if is_rust_keyword(wanted) { format!("{wanted}_") } else { wanted.to_owned() };
        let mut number = 1;
        while !self.taken.insert(name.clone()) {
            number += 1;
            name = format!("{wanted}{number}");
        }
        name
    }
}

pub(crate) fn is_rust_keyword(word: &str) -> bool {
    RUST_KEYWORDS.contains(&word) || word == "Self"
}

/// `+=` is `PlusEqual`.
pub(crate) fn sign_name(text: &str) -> String {
    let mut name = String::new();
    for character in text.chars() {
        match SIGNS.iter().find(|&&(sign, _)| sign == character) {
            Some((_, word)) => name.push_str(word),
            None if character.is_ascii_alphabetic() => name.push(character.to_ascii_uppercase()),
            None => name.push_str(&format!("U{:04X}", u32::from(character))),
        }
    }
    name
}

/// `if` is `IfKeyword`.
pub(crate) fn keyword_name(text: &str) -> String {
    let is_plain = text.is_ascii() && text.starts_with(|first: char| first.is_ascii_alphabetic());
    let name = if is_plain { text.to_upper_camel_case() } else { sign_name(text) };
    name + "Keyword"
}

/// `ImportItem` is "import item".
pub(crate) fn words(name: &str) -> String {
    name.to_snake_case().replace('_', " ")
}

/// `ImportItem` is "an import item".
pub(crate) fn with_article(name: &str) -> String {
    let words = words(name);
    let article = if words.starts_with(['a', 'e', 'i', 'o']) { "an" } else { "a" };
    format!("{article} {words}")
}
