//! A symbol as a few letters and digits. A stored format: see docs/formats.md.

use core::fmt;
use core::ops::Deref;

use crate::Symbol;
use crate::id::{INDEX_BITS, Id, LAST_GENERATION, MAX_SLOTS};

const DIGITS: &[u8; 62] = b"0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
const MAX_DIGITS: usize = 6;

/// The text from [`Symbol::to_short_code`]. It dereferences to `str`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ShortCode {
    digits: [u8; MAX_DIGITS],
    start: u8,
}

impl Symbol {
    /// The symbol in base 62, without leading zeros, for keys and URLs.
    ///
    /// A pool's first 62 names get one character, the first 3,844 at most two, and so on. A name that reuses the
    /// index of a purged one gets five or six, because a stale code must stay stale.
    ///
    /// ```
    /// # use sympool_intern::{Pool, Symbol};
    /// let mut pool = Pool::new();
    /// let symbol = pool.intern("a_rather_long_key");
    /// assert_eq!(symbol.to_short_code().as_str(), "0");
    /// assert_eq!(Symbol::from_short_code("0"), Some(symbol));
    /// ```
    pub fn to_short_code(self) -> ShortCode {
        let mut number = (self.0.generation() - 1) << INDEX_BITS | self.index() as u32;
        let mut code = ShortCode { digits: [0; MAX_DIGITS], start: MAX_DIGITS as u8 };
        loop {
            code.start -= 1;
            code.digits[usize::from(code.start)] = DIGITS[(number % 62) as usize];
            number /= 62;
            if number == 0 {
                return code;
            }
        }
    }

    /// The inverse of [`to_short_code`](Symbol::to_short_code), or `None` for text that is no symbol's code.
    ///
    /// Only a pool can tell whether the symbol is live: see [`Pool::try_resolve`](crate::Pool::try_resolve).
    pub fn from_short_code(code: &str) -> Option<Symbol> {
        if let [] | [b'0', _, ..] = code.as_bytes() {
            return None;
        }
        let number = code.bytes().try_fold(0_u32, |number, byte| {
            number
                .checked_mul(62)?
                .checked_add(DIGITS.iter().position(|&digit| digit == byte)? as u32)
        })?;
        let generation = (number >> INDEX_BITS) + 1;
        (generation <= LAST_GENERATION)
            .then(|| Symbol(Id::new(number as usize % MAX_SLOTS, generation)))
    }
}

impl ShortCode {
    /// The code: one to six ASCII letters and digits.
    pub fn as_str(&self) -> &str {
        core::str::from_utf8(&self.digits[usize::from(self.start)..]).expect("the digits are ASCII")
    }
}

impl Deref for ShortCode {
    type Target = str;

    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl fmt::Display for ShortCode {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self)
    }
}

impl fmt::Debug for ShortCode {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "ShortCode({:?})", self.as_str())
    }
}
