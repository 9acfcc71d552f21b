//! A name's first 16 bytes as two words, read without a branch on its length and without leaving its slice.
//!
//! The lengths of identifiers follow no pattern that a processor can predict, and one wrong guess costs more than
//! all of this arithmetic.

use crate::ends::ends;

pub(crate) const HEAD_BYTES: usize = 16;

/// Little-endian, and zero past the end of the name.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Head(pub(crate) u128);

/// How to put together the head of a name of one length. Multiplying moves a piece to its place, or drops it.
#[derive(Clone, Copy)]
struct Recipe {
    /// Keeps the bytes of the name.
    mask: u128,
    /// For the last byte, in a name of at most three.
    byte_factor: u32,
    /// For the last four bytes, in a name of four to seven.
    word_factor: u64,
    /// For the last eight bytes, in a name of more than eight.
    high_shift: u32,
}

static RECIPES: [Recipe; HEAD_BYTES + 2] = {
    let mut recipes =
        [Recipe { mask: 0, byte_factor: 0, word_factor: 0, high_shift: 0 }; HEAD_BYTES + 2];
    let mut length = 1;
    while length <= HEAD_BYTES {
        let spare_bits = 8 * (HEAD_BYTES - length) as u32;
        recipes[length] = Recipe {
            mask: u128::MAX >> spare_bits,
            byte_factor: if length < 4 { 1 << (8 * (length - 1)) } else { 0 },
            word_factor: if 4 <= length && length < 8 { 1 << (8 * (length - 4)) } else { 0 },
            high_shift: spare_bits % 64,
        };
        length += 1;
    }
    recipes
};

impl Head {
    /// The head of a name of at most 16 bytes. For a longer name the result means nothing.
    ///
    /// It reads overlapping pieces of one, two, four and eight bytes. A piece that the name is too short for is read
    /// from zeros.
    #[inline(always)]
    pub(crate) fn of_short(name: &[u8]) -> Head {
        let recipe = &RECIPES[name.len().min(HEAD_BYTES + 1)];
        let Some(&last_byte) = name.last() else { return Head(0) };
        let (two, _) = ends(name);
        let (first_four, last_four) = ends(name);
        let (first_eight, last_eight) = ends(name);

        let low = u64::from(u16::from_le_bytes(two))
            | u64::from(u32::from(last_byte) * recipe.byte_factor)
            | u64::from(u32::from_le_bytes(first_four))
            | (u64::from(u32::from_le_bytes(last_four)) * recipe.word_factor)
            | u64::from_le_bytes(first_eight);
        let high = u64::from_le_bytes(last_eight).wrapping_shr(recipe.high_shift)
            & (recipe.mask >> 64) as u64;
        Head(u128::from(high) << 64 | u128::from(low))
    }

    /// For a name of at most 16 bytes at the start of a longer buffer.
    #[inline(always)]
    pub(crate) fn of_window(window: &[u8; HEAD_BYTES], length: usize) -> Head {
        Head(u128::from_le_bytes(*window) & RECIPES[length].mask)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_of_reading_gives_the_padded_name() {
        let buffer: [u8; 40] = core::array::from_fn(|position| 0xFF - position as u8);
        for length in 0..buffer.len() {
            let kept = length.min(HEAD_BYTES);
            let mut padded = [0; HEAD_BYTES];
            padded[..kept].copy_from_slice(&buffer[..kept]);
            let expected = Head(u128::from_le_bytes(padded));
            assert_eq!(Head::of_short(&buffer[..kept]), expected, "length {length}");
            assert_eq!(
                Head::of_window(buffer.first_chunk().unwrap(), kept),
                expected,
                "length {length}"
            );
        }
    }
}
