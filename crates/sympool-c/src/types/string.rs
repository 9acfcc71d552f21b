//! The lengths of string literals, and the values in character constants.

/// The length of some adjacent literals in each encoding, since the last may be the one that picks it.
#[derive(Clone, Copy, Default)]
pub(crate) struct StringLength {
    utf8: u32,
    utf16: u32,
    utf32: u32,
}

/// What an escape stands for.
enum Escaped {
    /// One unit of whatever the encoding is.
    Unit(u32),
    Character(char),
}

impl StringLength {
    /// Adds one literal. A raw string, a splice and a named character are not worked out.
    pub(crate) fn and(mut self, literal: &str) -> Option<StringLength> {
        let (prefix, body) = literal.strip_suffix('"')?.split_once('"')?;
        let mut rest = Some(body).filter(|_| !prefix.ends_with('R'))?;
        while let Some((plain, escaped)) = rest.split_once('\\') {
            self.add_text(plain);
            let (value, length) = escape(escaped)?;
            let character =
                if let Escaped::Character(character) = value { character } else { '\0' };
            self.add_text(character.encode_utf8(&mut [0; 4]));
            rest = escaped.get(length..)?;
        }
        self.add_text(rest);
        Some(self)
    }

    /// In units of this many bytes, with the zero at its end.
    pub(crate) fn in_units_of(self, size: u64) -> u32 {
        1 + match size {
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

/// The units of a character constant: bytes, or with a prefix whole characters. Those after a splice or a named
/// character are left out.
pub(crate) fn character_units(literal: &str) -> Vec<u32> {
    let (prefix, body) = literal.split_once('\'').unwrap_or_default();
    let (mut rest, mut units) = (body.strip_suffix('\'').unwrap_or(body), Vec::new());
    while let Some(first) = rest.chars().next() {
        let next = match first {
            '\\' => escape(&rest[1..]).map(|(value, length)| (value, 1 + length)),
            _ => Some((Escaped::Character(first), first.len_utf8())),
        };
        let Some((value, length)) = next else { break };
        match value {
            Escaped::Character(whole) if prefix.is_empty() => {
                units.extend(whole.encode_utf8(&mut [0; 4]).bytes().map(u32::from));
            }
            Escaped::Character(whole) => units.push(whole.into()),
            Escaped::Unit(unit) => units.push(unit),
        }
        rest = rest.get(length..).unwrap_or_default();
    }
    units
}

/// Given what follows a backslash: the escape's value, and its length.
fn escape(text: &str) -> Option<(Escaped, usize)> {
    let number = |from: usize, radix: u32, most: usize| {
        let digits =
            text[from..].bytes().take(most).map_while(|byte| char::from(byte).to_digit(radix));
        digits.fold((0_u32, from), |(value, end), digit| {
            (value.wrapping_mul(radix).wrapping_add(digit), end + 1)
        })
    };
    let unit = |(value, length): (u32, usize)| Some((Escaped::Unit(value), length));
    let universal =
        |(code, length): (u32, usize)| Some((Escaped::Character(char::from_u32(code)?), length));
    match *text.as_bytes() {
        [] | [b'N' | b'o' | b'u' | b'x', b'{', ..] | [b'\n' | b'\r' | b' ' | b'\t', ..] => None,
        [b'u', ..] => universal(number(1, 16, 4)),
        [b'U', ..] => universal(number(1, 16, 8)),
        [b'x', ..] => unit(number(1, 16, usize::MAX)),
        [b'0'..=b'7', ..] => unit(number(0, 8, 3)),
        [b'e' | b'E', ..] => unit((0x1B, 1)),
        // These escapes stand for the consecutive codes from 7 on.
        [letter, ..] => unit((
            b"abtnvfr".iter().position(|&l| l == letter).map_or(letter.into(), |n| 7 + n as u32),
            1,
        )),
    }
}
