//! The lengths of string literals.

use super::Scalar;

/// The length of some adjacent literals in each encoding, since the last may be the one that picks it.
#[derive(Clone, Copy, Default)]
pub(crate) struct StringLength {
    utf8: u32,
    utf16: u32,
    utf32: u32,
}

impl StringLength {
    /// Adds one literal. A raw string, a splice and a named character are not worked out.
    pub(crate) fn and(mut self, literal: &str) -> Option<StringLength> {
        let (prefix, body) = literal.strip_suffix('"')?.split_once('"')?;
        let mut rest = Some(body).filter(|_| !prefix.ends_with('R'))?;
        while let Some((plain, escaped)) = rest.split_once('\\') {
            self.add_text(plain);
            let (character, length) = escape(escaped)?;
            self.add_text(character.encode_utf8(&mut [0; 4]));
            rest = escaped.get(length..)?;
        }
        self.add_text(rest);
        Some(self)
    }

    /// With the zero at its end.
    pub(crate) fn in_units_of(self, element: Scalar) -> u32 {
        1 + match element.size() {
            1 => self.utf8,
            2 => self.utf16,
            _ => self.utf32,
        }
    }

    fn add_text(&mut self, text: &str) {
        self.utf8 += text.len() as u32;
        self.utf16 += text.encode_utf16().count() as u32;
        self.utf32 += text.chars().count() as u32;
    }
}

/// Given what follows a backslash: a character as wide as the escape's value, and the escape's length.
fn escape(text: &str) -> Option<(char, usize)> {
    let digits = |from: usize, radix: u32| {
        text[from..].bytes().take_while(move |&byte| char::from(byte).is_digit(radix))
    };
    let universal = |length: usize| {
        Some((char::from_u32(u32::from_str_radix(text.get(1..length)?, 16).ok()?)?, length))
    };
    match text.as_bytes() {
        [b'N' | b'o' | b'x', b'{', ..] | [b'\n' | b'\r' | b' ' | b'\t', ..] => None,
        [b'u', ..] => universal(5),
        [b'U', ..] => universal(9),
        [b'x', ..] => Some(('\0', 1 + digits(1, 16).count())),
        _ => Some(('\0', digits(0, 8).take(3).count().max(1))),
    }
}
