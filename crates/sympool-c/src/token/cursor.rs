//! Reading characters through line splices and universal character names.

/// The longest name that Unicode gives a character.
const LONGEST_CHARACTER_NAME: usize = 88;

/// A position in a text. It passes a splice only together with the character after it, so a token
/// never ends in one.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'s> {
    pub(super) text: &'s str,
    pub(super) offset: usize,
}

/// What a universal character name stands for.
#[derive(Clone, Copy)]
pub(super) enum Universal {
    Character(char),
    /// `\N{…}`. Its name is not looked up, and it counts as a letter.
    Named,
    /// A surrogate, a character of the basic set, or a number that is none.
    Forbidden,
}

impl<'s> Cursor<'s> {
    pub(super) fn new(text: &'s str) -> Cursor<'s> {
        Cursor { text, offset: 0 }
    }

    pub(super) fn rest(self) -> &'s [u8] {
        &self.text.as_bytes()[self.offset..]
    }

    pub(super) fn next(&mut self) -> Option<char> {
        let mut offset = self.offset;
        while let Some(length) = splice_length(&self.text.as_bytes()[offset..]) {
            offset += length;
        }
        let character = self.text[offset..].chars().next()?;
        self.offset = offset + character.len_utf8();
        Some(character)
    }

    pub(super) fn next_if(&mut self, accept: impl FnOnce(char) -> bool) -> Option<char> {
        self.attempt(|ahead| ahead.next().filter(|&character| accept(character)))
    }

    pub(super) fn eat(&mut self, expected: char) -> bool {
        self.next_if(|character| character == expected).is_some()
    }

    /// Runs `read`, and goes back if it finds nothing.
    pub(super) fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        let found = read(&mut ahead)?;
        *self = ahead;
        Some(found)
    }

    /// Reads the rest of a universal character name, after its backslash.
    pub(super) fn universal(&mut self) -> Option<Universal> {
        self.attempt(|ahead| {
            let code = match ahead.next()? {
                'N' => return ahead.character_name(),
                'u' if ahead.eat('{') => {
                    let code = ahead.hexadecimal(1, usize::MAX)?;
                    ahead.eat('}').then_some(code)?
                }
                'u' => ahead.hexadecimal(4, 4)?,
                'U' => ahead.hexadecimal(8, 8)?,
                _ => return None,
            };
            let character = char::from_u32(code).filter(|&character| character >= '\u{A0}');
            Some(character.map_or(Universal::Forbidden, Universal::Character))
        })
    }

    fn hexadecimal(&mut self, fewest: usize, most: usize) -> Option<u32> {
        let (mut code, mut count) = (0_u32, 0);
        while count < most
            && let Some(digit) = self.attempt(|ahead| ahead.next()?.to_digit(16))
        {
            code = code.checked_mul(16)? + digit;
            count += 1;
        }
        (count >= fewest).then_some(code)
    }

    fn character_name(&mut self) -> Option<Universal> {
        self.next_if(|character| character == '{')?;
        self.next_if(|character| character.is_ascii_uppercase())?;
        for _ in 0..LONGEST_CHARACTER_NAME {
            match self.next()? {
                'A'..='Z' | '0'..='9' | ' ' | '-' => {}
                '}' => return Some(Universal::Named),
                _ => break,
            }
        }
        None
    }
}

/// The length of the splice that `bytes` starts with: a backslash, any blanks and a line end.
#[inline]
pub(super) fn splice_length(bytes: &[u8]) -> Option<usize> {
    let rest = bytes.strip_prefix(b"\\")?;
    let blanks = rest.iter().take_while(|byte| matches!(byte, b' ' | b'\t' | 0x0B | 0x0C)).count();
    match rest[blanks..] {
        [b'\r', b'\n', ..] | [b'\n', b'\r', ..] => Some(blanks + 3),
        [b'\n' | b'\r', ..] => Some(blanks + 2),
        _ => None,
    }
}

/// Writes a name to `buffer` without its splices and with its escapes decoded.
pub(super) fn unescape<'b>(name: &str, buffer: &'b mut String) -> &'b str {
    let mut cursor = Cursor::new(name);
    while let Some(character) = cursor.next() {
        let decoded =
            cursor.attempt(|ahead| match (character == '\\').then(|| ahead.universal())?? {
                Universal::Character(decoded) => Some(decoded),
                Universal::Named | Universal::Forbidden => None,
            });
        buffer.push(decoded.unwrap_or(character));
    }
    buffer
}

/// How many bytes of line splices a token starts with.
pub(crate) fn leading_splices(token: &str) -> usize {
    let mut start = 0;
    while let Some(length) = splice_length(&token.as_bytes()[start..]) {
        start += length;
    }
    start
}

/// Whether a line splice runs through a token. In a raw string there is no such thing.
pub(crate) fn has_splice(token: &str) -> bool {
    let is_raw = token.split_once('"').is_some_and(|(prefix, _)| {
        prefix.ends_with('R') && prefix.bytes().all(|byte| byte.is_ascii_alphanumeric())
    });
    !is_raw && token.contains(['\n', '\r'])
}

pub(crate) fn without_splices(token: &str) -> String {
    let mut cursor = Cursor::new(token);
    std::iter::from_fn(|| cursor.next()).collect()
}
