//! The real arithmetic types, and the digits of their constants.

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

    pub(super) fn of_floating(tail: &[u8]) -> Option<Scalar> {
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
}

/// The value of the digits that a number starts with, their radix, and what follows them.
pub(crate) fn integer_parts(text: &str) -> (u64, u32, &[u8]) {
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
    (value, radix, &rest[length..])
}
