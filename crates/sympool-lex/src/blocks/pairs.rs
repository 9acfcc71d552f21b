//! Sets of two adjacent bytes, and their packing into tables that a vector shuffle can search.

use super::byte_set::{ByteSet, NibbleTable};

/// For each ASCII byte, those that may follow it.
#[derive(Clone, Copy)]
pub(super) struct PairSet([ByteSet; 128]);

impl PairSet {
    pub(super) const EMPTY: PairSet = PairSet([ByteSet::EMPTY; _]);

    /// Ignores a pair that is not ASCII.
    pub(super) const fn insert(&mut self, first: u8, second: u8) {
        self.insert_all(ByteSet::of(first), ByteSet::of(second));
    }

    pub(super) const fn insert_all(&mut self, mut firsts: ByteSet, seconds: ByteSet) {
        while let Some(first) = firsts.pop() {
            self.0[first as usize] = self.0[first as usize].union(seconds);
        }
    }

    pub(super) const fn contains(&self, first: u8, second: u8) -> bool {
        first.is_ascii() && self.0[first as usize].contains(second)
    }

    const fn contains_all(&self, mut firsts: ByteSet, seconds: ByteSet) -> bool {
        while let Some(first) = firsts.pop() {
            if !seconds.without(self.0[first as usize]).is_empty() {
                return false;
            }
        }
        true
    }
}

/// One for each bit of a table's entry.
const BUCKETS: usize = 8;

/// A pair is in the set if the entries for its four half bytes have a bit in common.
pub(super) struct PairTables {
    pub(super) first_low: NibbleTable,
    pub(super) first_high: NibbleTable,
    pub(super) second_low: NibbleTable,
    pub(super) second_high: NibbleTable,
}

/// A bucket holds every pair of one of its first bytes and one of its second. Both sets are closed under nibbles, so
/// the tables say exactly what the buckets hold.
pub(super) struct Buckets([(ByteSet, ByteSet); BUCKETS]);

impl Buckets {
    pub(super) const EMPTY: Buckets = Buckets([(ByteSet::EMPTY, ByteSet::EMPTY); _]);

    /// Holds all of `pairs`, and others too if that takes more buckets than there are.
    pub(super) const fn covering(pairs: &PairSet) -> Buckets {
        let (mut buckets, mut firsts) = (Buckets::EMPTY, ByteSet::ASCII);
        while let Some(first) = firsts.pop() {
            let mut seconds = pairs.0[first as usize];
            while let Some(second) = seconds.pop() {
                if !buckets.insert_within(pairs, first, second) {
                    buckets.0[BUCKETS - 1] = buckets.widened(BUCKETS - 1, first, second);
                }
            }
        }
        buckets
    }

    /// Adds a pair, unless that would bring in one which is not `allowed`. Returns whether it is now held.
    pub(super) const fn insert_within(&mut self, allowed: &PairSet, first: u8, second: u8) -> bool {
        let mut index = 0;
        while index < BUCKETS {
            if self.0[index].0.contains(first) && self.0[index].1.contains(second) {
                return true;
            }
            index += 1;
        }
        index = 0;
        while index < BUCKETS {
            let (firsts, seconds) = self.widened(index, first, second);
            if allowed.contains_all(firsts, seconds) {
                self.0[index] = (firsts, seconds);
                return true;
            }
            index += 1;
        }
        false
    }

    pub(super) const fn tables(&self) -> PairTables {
        let empty = [0; 16];
        let mut tables = PairTables {
            first_low: empty,
            first_high: empty,
            second_low: empty,
            second_high: empty,
        };
        let mut bucket = 0;
        while bucket < BUCKETS {
            let (mut firsts, mut seconds) = self.0[bucket];
            while let Some(byte) = firsts.pop() {
                tables.first_low[byte as usize % 16] |= 1 << bucket;
                tables.first_high[byte as usize / 16] |= 1 << bucket;
            }
            while let Some(byte) = seconds.pop() {
                tables.second_low[byte as usize % 16] |= 1 << bucket;
                tables.second_high[byte as usize / 16] |= 1 << bucket;
            }
            bucket += 1;
        }
        tables
    }

    const fn widened(&self, index: usize, first: u8, second: u8) -> (ByteSet, ByteSet) {
        let (firsts, seconds) = self.0[index];
        (
            firsts.union(ByteSet::of(first)).closed_under_nibbles(),
            seconds.union(ByteSet::of(second)).closed_under_nibbles(),
        )
    }
}
