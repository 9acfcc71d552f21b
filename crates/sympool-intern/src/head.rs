//! A name's first 16 bytes as two words, read without a branch on its length and without leaving its slice.
//!
//! The lengths of identifiers follow no pattern that a processor can predict, and one wrong guess costs more than
//! all of this arithmetic.

use core::hint::select_unpredictable;

pub(crate) const HEAD_BYTES: usize = 16;

/// Little-endian, and zero past the end of the name.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Head(pub(crate) u128);

/// `MASKS[n]` keeps the first `n` bytes.
static MASKS: [u128; HEAD_BYTES + 1] = {
    let mut masks = [u128::MAX; HEAD_BYTES + 1];
    let mut length = 0;
    while length < HEAD_BYTES {
        masks[length] = (1 << (8 * length)) - 1;
        length += 1;
    }
    masks
};

impl Head {
    #[inline(always)]
    pub(crate) fn of(name: &[u8]) -> Head {
        match name.first_chunk() {
            Some(chunk) => Head(u128::from_le_bytes(*chunk)),
            None if name.is_empty() => Head(0),
            None => Head::of_short(name),
        }
    }

    /// For a name of 1 to 16 bytes. Each width of read is aimed at zeros when the name is too short for it.
    #[inline(always)]
    pub(crate) fn of_short(name: &[u8]) -> Head {
        static ZEROS: [u8; 8] = [0; 8];
        let length = name.len();
        let eights = select_unpredictable(length >= 8, name, &ZEROS);
        let fours = select_unpredictable(length >= 4, name, &ZEROS);
        let eight = |chunk: Option<&[u8; 8]>| chunk.map_or(0, |chunk| u64::from_le_bytes(*chunk));
        let four = |chunk: Option<&[u8; 4]>| {
            chunk.map_or(0, |chunk| u64::from(u32::from_le_bytes(*chunk)))
        };
        let bits = 8 * length as u32;

        let up_to_three = u64::from(name[0])
            | u64::from(name[length / 2]) << 8
            | u64::from(name[length - 1]) << 16;
        let up_to_seven = four(fours.first_chunk())
            | four(fours.last_chunk()).wrapping_shl(bits.wrapping_sub(32));
        let low = select_unpredictable(length >= 4, up_to_seven, up_to_three);
        let low = select_unpredictable(length >= 8, eight(eights.first_chunk()), low);
        let high = eight(eights.last_chunk()).wrapping_shr(bits.wrapping_neg());
        Head((u128::from(high) << 64 | u128::from(low)) & MASKS[length])
    }

    /// For a name of at most 16 bytes at the start of a longer buffer.
    #[inline(always)]
    pub(crate) fn of_window(window: &[u8; HEAD_BYTES], length: usize) -> Head {
        Head(u128::from_le_bytes(*window) & MASKS[length])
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
            assert_eq!(Head::of(&buffer[..length]), expected, "length {length}");
            assert_eq!(
                Head::of_window(buffer.first_chunk().unwrap(), kept),
                expected,
                "length {length}"
            );
            if kept > 0 {
                assert_eq!(Head::of_short(&buffer[..kept]), expected, "length {length}");
            }
        }
    }
}
