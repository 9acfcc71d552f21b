//! The set of slots that a purge has found to be in use.

use alloc::vec::Vec;

/// A bit for each position of a slot.
#[derive(Debug, Default)]
pub(crate) struct Marks {
    words: Vec<u64>,
}

impl Marks {
    pub(crate) fn from_words(words: Vec<u64>) -> Marks {
        Marks { words }
    }

    /// Makes room for this many positions.
    pub(crate) fn cover(&mut self, positions: usize) {
        self.words.resize(positions.div_ceil(64), 0);
    }

    /// Returns whether the mark is new.
    #[inline]
    pub(crate) fn insert(&mut self, position: usize) -> bool {
        let (word, bit) = (&mut self.words[position / 64], 1 << (position % 64));
        let is_new = *word & bit == 0;
        *word |= bit;
        is_new
    }

    #[inline]
    pub(crate) fn contains(&self, position: usize) -> bool {
        self.words[position / 64] >> (position % 64) & 1 != 0
    }

    pub(crate) fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The marks among each 64 positions, counted from the first of those.
    #[inline]
    pub(crate) fn by_64(&self) -> impl Iterator<Item = SetBits> {
        self.words.iter().copied().map(SetBits)
    }

    /// One past the last mark below `limit`, or zero.
    pub(crate) fn end_below(&self, limit: usize) -> usize {
        (0..limit).rfind(|&position| self.contains(position)).map_or(0, |last| last + 1)
    }

    /// The unmarked positions, descending from `limit` rounded up to a multiple of 64.
    #[inline]
    pub(crate) fn unmarked_descending(&self, limit: usize) -> impl Iterator<Item = usize> {
        let words = self.words[..limit.div_ceil(64)].iter().enumerate().rev();
        words.flat_map(|(number, &word)| {
            SetBits(!word.reverse_bits()).map(move |bit| 64 * number + 63 - bit)
        })
    }
}

/// The positions of a word's one bits, ascending.
#[derive(Clone)]
pub(crate) struct SetBits(pub(crate) u64);

impl Iterator for SetBits {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        let lowest = (self.0 != 0).then(|| self.0.trailing_zeros() as usize)?;
        self.0 &= self.0 - 1;
        Some(lowest)
    }
}
