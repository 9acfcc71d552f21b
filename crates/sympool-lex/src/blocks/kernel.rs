//! The vector code: finds where the declared tokens start and end, 64 bytes at a time.
//!
//! Each block begins at the start of a token, so nothing is carried from one to the next. In a mask, bit `n` stands
//! for byte `n` of the block, so `mask << 1` marks the bytes that follow those of `mask`.

use fearless_simd::prelude::*;
use fearless_simd::{u8x16, u8x64};

use super::byte_set::NibbleTable;
use super::codes::LOOKUP_BYTES;
use super::pairs::PairTables;
use super::rules::Rules;

pub(super) const BLOCK: usize = 64;
/// What must be left of the source for a block to be read: enough to look up a token anywhere in it.
pub(crate) const WINDOW: usize = BLOCK + LOOKUP_BYTES;

/// The tokens of one block that are beyond doubt. There are fewer than 64.
pub(super) struct Block {
    /// The first byte of each token.
    pub(super) starts: u64,
    /// The byte after each token.
    pub(super) ends: u64,
    /// Where the next token starts.
    pub(super) length: u32,
    /// Whether that one is for `logos`.
    pub(super) is_before_hard: bool,
}

impl Block {
    #[inline(always)]
    pub(super) fn classify<S: Simd>(
        simd: S,
        rules: &Rules,
        window: &[u8; WINDOW],
        keeps_space: bool,
    ) -> Block {
        let bytes = Halves::load(simd, &window[..BLOCK]);
        let next = Halves::load(simd, &window[1..=BLOCK]);
        let inside = |run: u64| run & run << 1;

        let in_name = inside(bytes.among(&rules.name_rest));
        let space = bytes.among(&rules.space);
        let number_starts = bytes.among(&rules.number_first) & !in_name;
        let number_rest = bytes.among(&rules.number_rest);
        // Adding a start to its run carries to the end of the run, and flips each bit on the way.
        let number =
            (number_rest.wrapping_add(number_starts) ^ number_rest | number_starts) & number_rest;

        let doubled =
            bytes.whole.simd_eq(next.whole).to_vector().to_bytes() & bytes.look_up(&rules.doubled);
        let joined = nonzero(doubled | bytes.look_up_pairs(next, &rules.joined)) & !number;

        let starts = !(in_name | inside(space) | inside(number) | joined << 1);
        let undeclared = starts & !(bytes.among(&rules.openers) | joined);
        let overlapping_pairs = joined & joined >> 1;
        let unfinished_numbers = number & (bytes.among(&rules.hard_after_number) & !number) >> 1;
        let declared_hard = nonzero(bytes.look_up_pairs(next, &rules.hard));
        let hard =
            undeclared | undeclared >> 1 | overlapping_pairs | unfinished_numbers | declared_hard;

        // The block ends before the token with the first hard byte, or else before its last, which may go on.
        let doubtful = hard | 1 << (BLOCK - 1);
        let length = (starts & (doubtful ^ (doubtful - 1)) | 1).ilog2();
        let kept = ((1 << length) - 1) & if keeps_space { u64::MAX } else { !space };
        let is_before_hard = (hard != 0) | (length == 0);
        Block { starts: starts & kept, ends: starts & kept << 1, length, is_before_hard }
    }
}

/// A block's bytes, made ready to be looked up by their halves.
#[derive(Clone, Copy)]
struct Halves<S: Simd> {
    whole: u8x64<S>,
    low: u8x64<S>,
    high: u8x64<S>,
}

impl<S: Simd> Halves<S> {
    #[inline(always)]
    fn load(simd: S, block: &[u8]) -> Halves<S> {
        let whole = u8x64::from_slice(simd, block);
        Halves { whole, low: whole & 0x0F, high: whole >> 4 }
    }

    /// The mask of the bytes that are in a set.
    #[inline(always)]
    fn among(self, set: &NibbleTable) -> u64 {
        nonzero(self.look_up(set))
    }

    /// Zero for each byte that is not in the set.
    #[inline(always)]
    fn look_up(self, set: &NibbleTable) -> u8x64<S> {
        const BIT_OF_HIGH_HALF: NibbleTable = [1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0];
        shuffle(set, self.low) & shuffle(&BIT_OF_HIGH_HALF, self.high)
    }

    /// Zero for each byte that does not start a pair of the set.
    #[inline(always)]
    fn look_up_pairs(self, next: Halves<S>, set: &PairTables) -> u8x64<S> {
        shuffle(&set.first_low, self.low)
            & shuffle(&set.first_high, self.high)
            & shuffle(&set.second_low, next.low)
            & shuffle(&set.second_high, next.high)
    }
}

#[inline(always)]
fn shuffle<S: Simd>(table: &NibbleTable, halves: u8x64<S>) -> u8x64<S> {
    u8x64::block_splat(u8x16::from_slice(halves.simd, table)).swizzle_dyn_within_blocks(halves)
}

#[inline(always)]
fn nonzero<S: Simd>(bytes: u8x64<S>) -> u64 {
    !bytes.simd_eq(0).to_bitmask()
}
