//! What the grammar leaves to Rust: the end of a comment, and the meaning of a string.

use sympool::syntax::logos::Lexer;

use crate::syntax::{Kind, Parser, tree};

/// protoc refuses a `/*` within a comment. So the comment stops there, and is reported as one that never ends.
pub(crate) fn rest_of_comment(lexer: &mut Lexer<'_, Kind>) -> bool {
    let rest = lexer.remainder();
    for (star, _) in rest.match_indices('*') {
        if rest[..star].ends_with('/') {
            lexer.bump(star - 1);
            return false;
        }
        if rest[star..].starts_with("*/") {
            lexer.bump(star + 2);
            return true;
        }
    }
    lexer.bump(rest.len());
    false
}

/// protoc joins the tokens of an aggregate into one line, so a `#` makes a comment of all the rest.
pub(crate) fn rest_of_aggregate(p: &mut Parser<'_>) {
    let mut depth = 0;
    loop {
        match p.kind() {
            Kind::End => return,
            Kind::CloseBrace if depth == 0 => return,
            Kind::CloseBrace => depth -= 1,
            Kind::OpenBrace => depth += 1,
            _ => {}
        }
        p.bump();
    }
}

/// The pieces of a text, joined. One with a bad escape stands as it is written.
pub(crate) fn value(text: tree::Text<'_>) -> String {
    let mut bytes = Vec::new();
    for piece in text.pieces() {
        bytes.extend(unescaped(piece.text()).unwrap_or_else(|_| piece.text().into()));
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

/// What a string in quotes stands for, or else the offset of the `\` that starts no escape.
pub(crate) fn unescaped(string: &str) -> Result<Vec<u8>, usize> {
    let mut rest = &string[1..string.len() - 1];
    let mut bytes = Vec::new();
    while let Some((before, escape)) = rest.split_once('\\') {
        bytes.extend(before.bytes());
        let offset = string.len() - escape.len() - 2;
        rest = unescape(escape, &mut bytes).ok_or(offset)?;
    }
    bytes.extend(rest.bytes());
    Ok(bytes)
}

/// Reads what follows a `\`, and gives the text after it.
fn unescape<'t>(text: &'t str, bytes: &mut Vec<u8>) -> Option<&'t str> {
    let first = text.bytes().next()?;
    if let Some(index) = b"abfnrtv\\?'\"".iter().position(|&letter| letter == first) {
        bytes.push(b"\x07\x08\x0c\n\r\t\x0b\\?'\""[index]);
        return Some(&text[1..]);
    }
    let (digits, radix, least, most) = match first {
        b'0'..=b'7' => (text, 8, 1, 3),
        b'x' | b'X' => (&text[1..], 16, 1, 2),
        b'u' => (&text[1..], 16, 4, 4),
        b'U' => (&text[1..], 16, 8, 8),
        _ => return None,
    };
    let count = digits.chars().take(most).take_while(|digit| digit.is_digit(radix)).count();
    let number = u32::from_str_radix(&digits[..count], radix).ok()?;
    if count < least || number > u32::from(char::MAX) {
        return None;
    }
    if matches!(first, b'u' | b'U') {
        let character = char::from_u32(number).unwrap_or(char::REPLACEMENT_CHARACTER);
        bytes.extend(character.to_string().bytes());
    } else {
        bytes.push(number as u8);
    }
    Some(&digits[count..])
}
