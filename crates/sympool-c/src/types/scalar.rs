//! The real arithmetic types, and the types and values of their constants.

/// In order of rank. Each unsigned integer type follows its signed one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Scalar {
    Bool,
    Char,
    SignedChar,
    UnsignedChar,
    Short,
    UnsignedShort,
    Int,
    UnsignedInt,
    Long,
    UnsignedLong,
    LongLong,
    UnsignedLongLong,
    Int128,
    UnsignedInt128,
    Float,
    Double,
    LongDouble,
}

use Scalar::*;

impl Scalar {
    pub(crate) const ALL: [Scalar; 17] = [
        Bool,
        Char,
        SignedChar,
        UnsignedChar,
        Short,
        UnsignedShort,
        Int,
        UnsignedInt,
        Long,
        UnsignedLong,
        LongLong,
        UnsignedLongLong,
        Int128,
        UnsignedInt128,
        Float,
        Double,
        LongDouble,
    ];

    pub(crate) fn size(self) -> u64 {
        match self {
            Bool | Char | SignedChar | UnsignedChar => 1,
            Short | UnsignedShort => 2,
            Int | UnsignedInt | Float => 4,
            Long | UnsignedLong | LongLong | UnsignedLongLong | Double => 8,
            Int128 | UnsignedInt128 | LongDouble => 16,
        }
    }

    pub(crate) fn is_unsigned(self) -> bool {
        self == self.to_unsigned() && self < Float
    }

    pub(crate) fn to_unsigned(self) -> Scalar {
        match self {
            Char | SignedChar => UnsignedChar,
            Short => UnsignedShort,
            Int => UnsignedInt,
            Long => UnsignedLong,
            LongLong => UnsignedLongLong,
            Int128 => UnsignedInt128,
            other => other,
        }
    }

    pub(crate) fn promoted(self) -> Scalar {
        self.max(Int)
    }

    /// The usual arithmetic conversions.
    pub(crate) fn common(self, other: Scalar) -> Scalar {
        let (low, high) = (self.min(other).promoted(), self.max(other).promoted());
        if low.is_unsigned() && low.size() == high.size() { high.to_unsigned() } else { high }
    }

    /// An integer converted to this type. Only types of up to 64 bits have their values followed.
    pub(crate) fn wrap(self, value: i64) -> Option<i64> {
        let spare_bits = 64_u64.checked_sub(8 * self.size()).filter(|_| self < Float)?;
        Some(match self {
            Bool => (value != 0).into(),
            _ if self.is_unsigned() => ((value as u64) << spare_bits >> spare_bits) as i64,
            _ => value << spare_bits >> spare_bits,
        })
    }

    /// The type of a number, and its value if it is an integer. Other suffixes than those of the
    /// standard types give `None`.
    pub(crate) fn of_number(text: &str) -> Option<(Scalar, Option<i64>)> {
        let (radix, rest) = match text.as_bytes() {
            [b'0', b'x' | b'X', rest @ ..] => (16, rest),
            [b'0', b'b' | b'B', rest @ ..] => (2, rest),
            all @ [b'0', ..] => (8, all),
            all => (10, all),
        };
        let (mut value, mut length) = (0_u64, 0);
        for &byte in rest {
            match char::from(byte).to_digit(radix.max(10)) {
                Some(digit) => value = value.wrapping_mul(radix.into()).wrapping_add(digit.into()),
                None if byte == b'\'' => {}
                None => break,
            }
            length += 1;
        }
        let suffix = &rest[length..];
        if let [b'.' | b'e' | b'E' | b'p' | b'P', ..] = suffix {
            return Scalar::of_floating(suffix).map(|scalar| (scalar, None));
        }
        let count =
            |letter: u8| suffix.iter().filter(|byte| byte.eq_ignore_ascii_case(&letter)).count();
        let (unsigned, longs) = (count(b'u'), count(b'l'));
        if unsigned + longs != suffix.len() {
            return None;
        }
        let fits = |scalar: &Scalar| match scalar.is_unsigned() {
            true => (unsigned > 0 || radix != 10) && value <= u64::MAX >> (64 - 8 * scalar.size()),
            false => unsigned == 0 && value <= u64::MAX >> (65 - 8 * scalar.size()),
        };
        let candidates = [Int, UnsignedInt, Long, UnsignedLong, LongLong, UnsignedLongLong];
        let scalar = candidates.into_iter().skip(2 * longs).find(fits).unwrap_or(UnsignedLongLong);
        Some((scalar, Some(value as i64)))
    }

    fn of_floating(tail: &[u8]) -> Option<Scalar> {
        let exponent =
            tail.iter().rposition(|byte| matches!(byte, b'p' | b'P')).map_or(0, |at| at + 1);
        let in_number = |byte: &&u8| byte.is_ascii_digit() || b".eE+-'".contains(byte);
        match &tail[exponent + tail[exponent..].iter().take_while(in_number).count()..] {
            [] => Some(Double),
            [b'f' | b'F'] => Some(Float),
            [b'l' | b'L'] => Some(LongDouble),
            _ => None,
        }
    }

    /// The type of the characters in a literal with this text.
    pub(crate) fn of_characters(text: &str) -> Scalar {
        match text.as_bytes() {
            [b'u', b'8', b'\'', ..] => UnsignedChar,
            [b'u', b'8', ..] => Char,
            [b'u', ..] => UnsignedShort,
            [b'U', ..] => UnsignedInt,
            [b'L' | b'\'', ..] => Int,
            _ => Char,
        }
    }
}

/// The value of a constant that is one ASCII character.
pub(crate) fn character_value(text: &str) -> Option<i64> {
    let body = text.split_once('\'')?.1.strip_suffix('\'')?;
    let code = match body.as_bytes() {
        [b'\\', b'x', ..] => u8::from_str_radix(&body[2..], 16).ok()?,
        [b'\\', b'0'..=b'7', ..] => u8::from_str_radix(&body[1..], 8).ok()?,
        // These escapes stand for the consecutive codes from 7 on.
        &[b'\\', letter] => {
            b"abtnvfr".iter().position(|&l| l == letter).map_or(letter, |n| 7 + n as u8)
        }
        &[plain] => plain,
        _ => return None,
    };
    code.is_ascii().then_some(code.into())
}
