//! Comments, quotes, and any token that is written with splices, escapes or Unicode.

use logos::Logos;
use memchr::{memchr, memchr_iter, memchr3, memmem};

use super::Kind;
use super::cursor::{Cursor, Universal, splice_length};

const LONGEST_PUNCTUATOR: usize = "%:%:".len();
const LONGEST_RAW_DELIMITER: usize = 16;

/// The kind and length of the token that `text`, which is not empty, starts with.
pub(super) fn token(text: &str) -> (Kind, usize) {
    let mut cursor = Cursor::new(text);
    let kind = match cursor.next() {
        Some('/') if cursor.eat('*') => block_comment(&mut cursor),
        Some('/') if cursor.eat('/') => line_comment(&mut cursor),
        Some(quote @ ('"' | '\'')) => quoted(&mut cursor, quote),
        Some('0'..='9') => number(&mut cursor),
        Some('.') if cursor.next_if(|next| next.is_ascii_digit()).is_some() => number(&mut cursor),
        Some(first @ ('A'..='Z' | 'a'..='z' | '_' | '$')) => {
            prefixed_literal(&mut cursor, first).unwrap_or_else(|| name(&mut cursor))
        }
        Some('\\') => match cursor.universal() {
            Some(Universal::Character(first)) => beyond_ascii(&mut cursor, first),
            Some(Universal::Named) => name(&mut cursor),
            Some(Universal::Forbidden) | None => Kind::Error,
        },
        Some(' ' | '\t'..='\r' | '\0') => Kind::Whitespace,
        Some(first) if first.is_ascii() => return punctuator(text),
        Some(first) => beyond_ascii(&mut cursor, first),
        None => return (Kind::Whitespace, text.len()),
    };
    (kind, cursor.offset)
}

/// Runs the ordinary patterns on the next few characters with their splices taken out.
fn punctuator(text: &str) -> (Kind, usize) {
    let mut cursor = Cursor::new(text);
    let mut plain = [0; LONGEST_PUNCTUATOR];
    let mut ends = [0; LONGEST_PUNCTUATOR];
    for (byte, end) in plain.iter_mut().zip(&mut ends) {
        let character = cursor.next_if(|next| next.is_ascii() && next != '\\');
        (*byte, *end) = (character.map_or(b' ', |character| character as u8), cursor.offset);
    }
    let mut lexer = Kind::lexer(str::from_utf8(&plain).unwrap_or(" "));
    let kind = lexer.next().and_then(Result::ok).unwrap_or(Kind::Error);
    (kind, ends[lexer.span().end - 1])
}

pub(super) fn block_comment(cursor: &mut Cursor<'_>) -> Kind {
    // Slashes are far rarer in comments than stars are.
    let body = cursor.rest();
    let end = memchr_iter(b'/', body).find(|&slash| ends_in_star(&body[..slash]));
    cursor.offset += end.map_or(body.len(), |slash| slash + 1);
    if end.is_some() { Kind::Comment } else { Kind::Error }
}

/// Whether the last character, splices apart, is a star.
fn ends_in_star(mut bytes: &[u8]) -> bool {
    while let [.., b'\n' | b'\r'] = bytes {
        let last = bytes.iter().rposition(|byte| !matches!(byte, b' ' | b'\t'..=b'\r'));
        match last.filter(|&last| splice_length(&bytes[last..]) == Some(bytes.len() - last)) {
            Some(backslash) => bytes = &bytes[..backslash],
            None => return false,
        }
    }
    bytes.ends_with(b"*")
}

pub(super) fn line_comment(cursor: &mut Cursor<'_>) -> Kind {
    loop {
        let rest = cursor.rest();
        let stop = memchr3(b'\n', b'\r', b'\\', rest).unwrap_or(rest.len());
        cursor.offset += stop;
        if rest.get(stop) != Some(&b'\\') {
            return Kind::Comment;
        }
        cursor.offset += splice_length(&rest[stop..]).unwrap_or(1);
    }
}

/// The rest of a string or a character constant, after its opening quote.
pub(super) fn quoted(cursor: &mut Cursor<'_>, quote: char) -> Kind {
    if quote == '\'' && cursor.eat('\'') {
        return Kind::Error;
    }
    let in_line = |character: char| !matches!(character, '\n' | '\r');
    loop {
        let rest = cursor.rest();
        let stop = memchr3(quote as u8, b'\\', b'\n', rest).unwrap_or(rest.len());
        cursor.offset += memchr(b'\r', &rest[..stop]).unwrap_or(stop);
        match cursor.next_if(in_line) {
            Some('\\') => _ = cursor.next_if(in_line),
            Some('"') if quote == '"' => return Kind::String,
            Some('\'') if quote == '\'' => return Kind::Character,
            Some(_) => {}
            None => break,
        }
    }
    while let Some(length) = splice_length(cursor.rest()) {
        cursor.offset += length;
    }
    Kind::Error
}

/// The rest of a literal such as `u8"…"` or `LR"(…)"`, if `first` starts one.
fn prefixed_literal(cursor: &mut Cursor<'_>, first: char) -> Option<Kind> {
    cursor.attempt(|ahead| {
        let raw = match first {
            'R' => true,
            'L' | 'U' | 'u' => {
                ahead.next_if(|next| first == 'u' && next == '8');
                ahead.eat('R')
            }
            _ => return None,
        };
        match ahead.next()? {
            '"' if raw => Some(raw_string(ahead)),
            quote @ ('"' | '\'') if !raw => Some(quoted(ahead, quote)),
            _ => None,
        }
    })
}

/// The rest of a raw string, after its opening quote. Splices do not count in it.
fn raw_string(cursor: &mut Cursor<'_>) -> Kind {
    let rest = cursor.rest();
    let in_delimiter = |byte: &&u8| byte.is_ascii_graphic() && !b"()\\".contains(byte);
    let length = rest.iter().take(LONGEST_RAW_DELIMITER).take_while(in_delimiter).count();
    let (kind, start, terminator) = match rest.get(length) {
        Some(b'(') => (Kind::String, length + 1, [b")", &rest[..length], b"\""].concat()),
        _ => (Kind::Error, 0, b"\"".to_vec()),
    };
    let end = memmem::find(&rest[start..], &terminator).map(|at| start + at + terminator.len());
    cursor.offset += end.unwrap_or(rest.len());
    if end.is_some() { kind } else { Kind::Error }
}

fn number(cursor: &mut Cursor<'_>) -> Kind {
    let is_word = |character: char| character.is_ascii_alphanumeric() || character == '_';
    loop {
        match cursor.next_if(|next| is_word(next) || next == '.') {
            Some('e' | 'E' | 'p' | 'P') => _ = cursor.next_if(|next| matches!(next, '+' | '-')),
            Some(_) => {}
            None => {
                let separated =
                    cursor.attempt(|ahead| ahead.eat('\'').then(|| ahead.next_if(is_word))?);
                if separated.is_none() && !eat_extended(cursor) {
                    return Kind::Number;
                }
            }
        }
    }
}

fn name(cursor: &mut Cursor<'_>) -> Kind {
    let is_plain =
        |character: char| character.is_ascii_alphanumeric() || matches!(character, '_' | '$');
    while cursor.next_if(is_plain).is_some() || eat_extended(cursor) {}
    if cursor.text[..cursor.offset].contains('\\') {
        Kind::EscapedIdentifier
    } else {
        Kind::Identifier
    }
}

/// Passes a character beyond ASCII, written as itself or as an escape. Once a name or a number has
/// started, any but white space goes on with it.
fn eat_extended(cursor: &mut Cursor<'_>) -> bool {
    let goes_on = |character: char| !character.is_ascii() && !is_space(character);
    let eaten = cursor.attempt(|ahead| match ahead.next()? {
        '\\' => match ahead.universal()? {
            Universal::Character(character) => goes_on(character).then_some(()),
            Universal::Named => Some(()),
            Universal::Forbidden => None,
        },
        character => goes_on(character).then_some(()),
    });
    eaten.is_some()
}

fn beyond_ascii(cursor: &mut Cursor<'_>, first: char) -> Kind {
    if unicode_ident::is_xid_start(first) || matches!(first, '∂' | '∇' | '∞') {
        name(cursor)
    } else if is_space(first) {
        Kind::Whitespace
    } else {
        Kind::Error
    }
}

/// Clang still counts the Mongolian vowel separator, which Unicode no longer does.
fn is_space(character: char) -> bool {
    character.is_whitespace() || character == '\u{180E}'
}
