//! The set of slots that a purge has found to be in use.

use alloc::vec;
use alloc::vec::Vec;

#[derive(Debug)]
pub(crate) struct Marks {
    first: usize,
    words: Vec<u64>,
}

impl Marks {
    pub(crate) fn covering(first: usize, count: usize) -> Marks {
        Marks { first, words: vec![0; count.div_ceil(64)] }
    }

    /// Marks from index zero on, 64 to a word.
    pub(crate) fn from_words(words: Vec<u64>) -> Marks {
        Marks { first: 0, words }
    }

    /// Returns whether the mark is new.
    #[inline]
    pub(crate) fn insert(&mut self, index: usize) -> bool {
        let position = index - self.first;
        let (word, bit) = (&mut self.words[position / 64], 1 << (position % 64));
        let is_new = *word & bit == 0;
        *word |= bit;
        is_new
    }

    #[inline]
    pub(crate) fn contains(&self, index: usize) -> bool {
        let position = index.wrapping_sub(self.first);
        self.words.get(position / 64).is_some_and(|word| word >> (position % 64) & 1 != 0)
    }

    pub(crate) fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The marked indices, ascending.
    #[inline]
    pub(crate) fn iter(&self) -> impl Iterator<Item = usize> {
        let starts = (self.first..).step_by(64);
        self.words
            .iter()
            .zip(starts)
            .flat_map(|(&word, start)| SetBits(word).map(move |bit| start + bit))
    }

    /// The unmarked positions, counted from the first index, and descending from the next multiple of 64.
    #[inline]
    pub(crate) fn unmarked_descending(&self) -> impl Iterator<Item = usize> {
        let words = self.words.iter().enumerate().rev();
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
