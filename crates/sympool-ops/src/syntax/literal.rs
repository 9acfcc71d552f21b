//! Reads and writes quoted text: strings, characters and operation strings.

use std::fmt::{self, Write};

use sympool_diagnostics::{Span, TextRange, TextSize, needs_escape};

/// Displays text between quotes, with only the escapes that JSON has and the quote's own.
#[derive(Clone, Copy)]
pub(crate) struct Quoted<'a> {
    text: &'a str,
    quote: char,
}

impl Quoted<'_> {
    pub(crate) fn string(text: &str) -> Quoted<'_> {
        Quoted { text, quote: '"' }
    }
}

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char(self.quote)?;
        let mut written = 0;
        let is_special = |c: char| c == self.quote || c == '\\' || needs_escape(c);
        for (at, character) in self.text.char_indices().filter(|&(_, c)| is_special(c)) {
            f.write_str(&self.text[written..at])?;
            match character {
                '\n' | '\r' | '\t' => write!(f, "{}", character.escape_default())?,
                // All of these are in the Basic Multilingual Plane, so four digits hold them.
                _ if needs_escape(character) => write!(f, "\\u{:04x}", u32::from(character))?,
                _ => write!(f, "\\{character}")?,
            }
            written = at + character.len_utf8();
        }
        write!(f, "{}{}", &self.text[written..], self.quote)
    }
}

/// A character as the language writes it.
pub(crate) fn quoted_character(character: char) -> String {
    Quoted { text: character.encode_utf8(&mut [0; 4]), quote: '\'' }.to_string()
}

/// A character as an operation string has it.
pub(crate) fn sequence_character(character: &str) -> String {
    let quoted = Quoted { text: character, quote: '`' }.to_string();
    quoted[1..quoted.len() - 1].to_owned()
}

/// Why an escape stands for no character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum EscapeError {
    Unknown,
    MalformedCode,
    LoneSurrogate,
    OutOfRange,
}

/// The characters between the quotes of a token, each with the range of its spelling.
pub(crate) struct Characters<'a> {
    rest: &'a str,
    quote: char,
    offset: TextSize,
}

impl<'a> Characters<'a> {
    /// `token` starts at `offset` with its quote, and may lack the closing one.
    pub(crate) fn new(token: &'a str, offset: TextSize) -> Characters<'a> {
        let mut characters = token.chars();
        let quote = characters.next().unwrap_or('"');
        Characters { rest: characters.as_str(), quote, offset: offset + TextSize::of(quote) }
    }

    /// Reads what follows a backslash.
    fn escape(&mut self) -> Result<char, EscapeError> {
        match self.bump().ok_or(EscapeError::Unknown)? {
            'b' => Ok('\u{8}'),
            'f' => Ok('\u{c}'),
            'n' => Ok('\n'),
            'r' => Ok('\r'),
            't' => Ok('\t'),
            'u' => self.unicode_escape(),
            plain @ ('"' | '\\' | '/') => Ok(plain),
            quote if quote == self.quote => Ok(quote),
            _ => Err(EscapeError::Unknown),
        }
    }

    fn unicode_escape(&mut self) -> Result<char, EscapeError> {
        let code = if self.eat("{") {
            let (code, digits) = self.hex(8);
            (self.eat("}") && digits > 0).then_some(code).ok_or(EscapeError::MalformedCode)?
        } else {
            let unit = self.utf16_unit()?;
            if (0xD800..0xDC00).contains(&unit) && self.eat("\\u") {
                let pair = char::decode_utf16([unit, self.utf16_unit()?]).next();
                return pair.and_then(Result::ok).ok_or(EscapeError::LoneSurrogate);
            }
            u32::from(unit)
        };
        let is_surrogate = code <= 0xFFFF;
        char::from_u32(code).ok_or(if is_surrogate {
            EscapeError::LoneSurrogate
        } else {
            EscapeError::OutOfRange
        })
    }

    fn utf16_unit(&mut self) -> Result<u16, EscapeError> {
        let (code, digits) = self.hex(4);
        if digits == 4 { Ok(code as u16) } else { Err(EscapeError::MalformedCode) }
    }

    /// Reads up to `max_digits` hexadecimal digits, and returns their value and their number.
    fn hex(&mut self, max_digits: usize) -> (u32, usize) {
        let count = self.rest.bytes().take(max_digits).take_while(u8::is_ascii_hexdigit).count();
        let (digits, rest) = self.rest.split_at(count);
        self.rest = rest;
        (u32::from_str_radix(digits, 16).unwrap_or(0), count)
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let Some(rest) = self.rest.strip_prefix(prefix) else { return false };
        self.rest = rest;
        true
    }

    fn bump(&mut self) -> Option<char> {
        let mut characters = self.rest.chars();
        let next = characters.next();
        self.rest = characters.as_str();
        next
    }
}

impl Iterator for Characters<'_> {
    type Item = (Result<char, EscapeError>, TextRange);

    fn next(&mut self) -> Option<Self::Item> {
        let len_before = self.rest.len();
        let character = match self.bump().filter(|&character| character != self.quote)? {
            '\\' => self.escape(),
            plain => Ok(plain),
        };
        let range = TextRange::at(self.offset, ((len_before - self.rest.len()) as u32).into());
        self.offset = range.end();
        Some((character, range))
    }
}

/// Whether a token that starts with a quote also ends with it, unescaped.
pub(crate) fn is_closed(token: &str) -> bool {
    match token.as_bytes() {
        [open, inside @ .., close] if open == close => {
            inside.iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 0
        }
        _ => false,
    }
}

/// The text that a quoted token stands for, unless it is malformed.
pub(crate) fn unquote(token: &str) -> Option<String> {
    let characters = Characters::new(token, 0.into()).map(|(character, _)| character.ok());
    is_closed(token).then(|| characters.collect())?
}

/// For each byte of a string's text, and for its end, the offset in the source that spells it.
pub(crate) fn byte_offsets(string: &Span) -> Vec<TextSize> {
    let characters = Characters::new(string.text(), string.range().start());
    let bytes = characters.flat_map(|(character, range)| {
        std::iter::repeat_n(range.start(), character.map_or(0, char::len_utf8))
    });
    bytes.chain([string.range().end() - TextSize::of('"')]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_are_those_of_json_and_two_more() {
        let text = unquote(r#"`\"\\\/\b\f\n\r\t\u00e9\ud83d\ude00\u{1F600}\``"#);
        assert_eq!(text.unwrap(), "\"\\/\u{8}\u{c}\n\r\té😀😀`");
    }

    #[test]
    fn bad_escapes_name_their_fault() {
        for (token, error) in [
            (r#""\'""#, EscapeError::Unknown),
            (r#""\u12""#, EscapeError::MalformedCode),
            (r#""\u{}""#, EscapeError::MalformedCode),
            (r#""\ud83d""#, EscapeError::LoneSurrogate),
            (r#""\ud83d\u0041""#, EscapeError::LoneSurrogate),
            (r#""\u{dc00}""#, EscapeError::LoneSurrogate),
            (r#""\u{110000}""#, EscapeError::OutOfRange),
        ] {
            assert_eq!(Characters::new(token, 0.into()).next().unwrap().0, Err(error), "{token}");
        }
    }

    #[test]
    fn every_character_survives_quoting() {
        for character in ('\0'..='\u{2100}').chain(['\u{feff}', '😀']) {
            assert_eq!(unquote(&quoted_character(character)), Some(character.to_string()));
        }
    }
}
