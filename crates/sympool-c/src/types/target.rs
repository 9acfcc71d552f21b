//! What the machine decides about the arithmetic types. The default is a 64-bit Unix.

use super::Layout;
use super::Scalar::{self, *};
use super::scalar::integer_parts;

#[derive(Clone, Copy)]
pub(crate) struct Target {
    /// Sizes, in bytes.
    pub(crate) int: u8,
    pub(crate) long: u8,
    pub(crate) pointer: u8,
    pub(crate) double: u8,
    pub(crate) long_double: u8,
    pub(crate) most_alignment: u8,
    /// The types behind `size_t`, `ptrdiff_t` and `wchar_t`.
    pub(crate) size: Scalar,
    pub(crate) difference: Scalar,
    pub(crate) wide: Scalar,
    pub(crate) is_char_signed: bool,
    pub(crate) has_short_enums: bool,
    /// Bit-fields are laid out as in System V. No other way is worked out.
    pub(crate) has_usual_bit_fields: bool,
}

impl Default for Target {
    fn default() -> Target {
        Target {
            int: 4,
            long: 8,
            pointer: 8,
            double: 8,
            long_double: 16,
            most_alignment: 16,
            size: UnsignedLong,
            difference: Long,
            wide: Int,
            is_char_signed: true,
            has_short_enums: false,
            has_usual_bit_fields: true,
        }
    }
}

impl Target {
    #[inline]
    pub(crate) fn size_of(&self, scalar: Scalar) -> u64 {
        u64::from(match scalar {
            Bool | Char | SignedChar | UnsignedChar => 1,
            Short | UnsignedShort => 2,
            Int | UnsignedInt => self.int,
            Long | UnsignedLong => self.long,
            LongLong | UnsignedLongLong => 8,
            Int128 | UnsignedInt128 => 16,
            Float => 4,
            Double => self.double,
            LongDouble => self.long_double,
        })
    }

    /// The layout of a scalar or a pointer of this size.
    pub(crate) fn layout(&self, size: u64) -> Layout {
        Layout { size, align: (1 << size.trailing_zeros()).min(self.most_alignment.into()) }
    }

    #[inline]
    pub(crate) fn promoted(&self, scalar: Scalar) -> Scalar {
        if scalar == UnsignedShort && self.int == 2 { UnsignedInt } else { scalar.max(Int) }
    }

    /// The usual arithmetic conversions.
    pub(crate) fn common(&self, one: Scalar, other: Scalar) -> Scalar {
        let (one, other) = (self.promoted(one), self.promoted(other));
        let (low, high) = (one.min(other), one.max(other));
        if low.is_unsigned() && self.size_of(low) == self.size_of(high) {
            high.to_unsigned()
        } else {
            high
        }
    }

    /// An integer converted to a type. Only types of up to 64 bits have their values followed.
    pub(crate) fn wrap(&self, scalar: Scalar, value: i64) -> Option<i64> {
        let spare_bits = 64_u64.checked_sub(8 * self.size_of(scalar)).filter(|_| scalar < Float)?;
        Some(match scalar {
            Bool => (value != 0).into(),
            _ if scalar.is_unsigned() || scalar == Char && !self.is_char_signed => {
                ((value as u64) << spare_bits >> spare_bits) as i64
            }
            _ => value << spare_bits >> spare_bits,
        })
    }

    /// The type of a number, and its value if it is an integer. Other suffixes than those of the
    /// standard types give `None`.
    pub(crate) fn of_number(&self, text: &str) -> Option<(Scalar, Option<i64>)> {
        let (value, radix, suffix) = integer_parts(text);
        if let [b'.' | b'e' | b'E' | b'p' | b'P', ..] = suffix {
            return Scalar::of_floating(suffix).map(|scalar| (scalar, None));
        }
        let count =
            |letter: u8| suffix.iter().filter(|byte| byte.eq_ignore_ascii_case(&letter)).count();
        let (unsigned, longs) = (count(b'u'), count(b'l'));
        if unsigned + longs != suffix.len() {
            return None;
        }
        let fits = |&scalar: &Scalar| {
            let bits = 8 * self.size_of(scalar) - u64::from(!scalar.is_unsigned());
            let may_be =
                if scalar.is_unsigned() { unsigned > 0 || radix != 10 } else { unsigned == 0 };
            may_be && u64::from(u64::BITS - value.leading_zeros()) <= bits
        };
        let candidates = [Int, UnsignedInt, Long, UnsignedLong, LongLong, UnsignedLongLong];
        let scalar = candidates.into_iter().skip(2 * longs).find(fits).unwrap_or(UnsignedLongLong);
        Some((scalar, Some(value as i64)))
    }

    /// The type of the characters in a literal with this text.
    pub(crate) fn of_characters(&self, text: &str) -> Scalar {
        match text.as_bytes() {
            [b'u', b'8', b'\'', ..] => UnsignedChar,
            [b'u', b'8', ..] => Char,
            [b'u', ..] => UnsignedShort,
            [b'U', ..] if self.int < 4 => UnsignedLong,
            [b'U', ..] => UnsignedInt,
            [b'L', ..] => self.wide,
            [b'\'', ..] => Int,
            _ => Char,
        }
    }
}
