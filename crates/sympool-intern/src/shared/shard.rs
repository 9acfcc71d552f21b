//! One part of the shared pool's hash table: any number of readers with no lock, and one writer at a time.

use alloc::boxed::Box;
use std::sync::PoisonError;

use super::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use super::sync::{Mutex, OnceLock};
use crate::id::INDEX_BITS;
use crate::simd::prefetch;
use crate::table::Hash32;

const FIRST_TABLE_WORDS: usize = if cfg!(sympool_loom) { 2 } else { 64 };
/// Enough doublings for one shard to take every name.
const TABLES: usize = (INDEX_BITS + 2 - FIRST_TABLE_WORDS.ilog2()) as usize;

/// A table is probed linearly. Its words go from zero to a hash above a name's number plus one, and then stay.
///
/// A writer that outgrows a table fills the next and then switches `current`. The old one stays, since a reader may
/// be in it. That reader may miss a name, but only one that was added after its search began.
pub(super) struct Shard {
    current: AtomicUsize,
    tables: [OnceLock<Box<[AtomicU64]>>; TABLES],
    /// The number of entries. Holding its lock makes a thread the writer.
    writer: CacheLine<Mutex<usize>>,
}

/// Keeps a value that writers change from slowing the readers of its neighbours.
#[repr(align(128))]
pub(super) struct CacheLine<T>(pub(super) T);

impl Shard {
    pub(super) fn new() -> Shard {
        let tables = core::array::from_fn(|_| OnceLock::new());
        Shard { current: AtomicUsize::new(0), tables, writer: CacheLine(Mutex::new(0)) }
    }

    #[inline(always)]
    pub(super) fn find(&self, hash: Hash32, is_match: impl Fn(usize) -> bool) -> Option<usize> {
        let table = self.table()?;
        let mut position = hash.place_among(table.len());
        loop {
            // Pairs with the store in `place`, so that the name is there to compare.
            let word = table[position].load(Ordering::Acquire);
            let number = (word as u32).checked_sub(1)? as usize;
            if (word >> 32) as u32 == hash.0 && is_match(number) {
                return Some(number);
            }
            position = (position + 1) & (table.len() - 1);
        }
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, hash: Hash32) {
        if let Some(table) = self.table() {
            prefetch(table, hash.place_among(table.len()));
        }
    }

    /// Searches again under the lock, since another thread may have won the race, and only then calls `add`.
    pub(super) fn find_or_add<E>(
        &self,
        hash: Hash32,
        is_match: impl Fn(usize) -> bool,
        add: impl FnOnce() -> Result<usize, E>,
    ) -> Result<usize, E> {
        let mut entries = self.writer.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(number) = self.find(hash, is_match) {
            return Ok(number);
        }
        let number = add()?;
        *entries += 1;
        place(self.table_for(*entries), u64::from(hash.0) << 32 | (number as u64 + 1));
        Ok(number)
    }

    #[inline(always)]
    fn table(&self) -> Option<&[AtomicU64]> {
        Some(self.tables.get(self.current.load(Ordering::Acquire))?.get()?)
    }

    /// The current table, after growing it if `entries` would fill more than five eighths. Needs the lock.
    fn table_for(&self, entries: usize) -> &[AtomicU64] {
        let blank =
            |words: usize| -> Box<[AtomicU64]> { (0..words).map(|_| AtomicU64::new(0)).collect() };
        let current = self.current.load(Ordering::Relaxed);
        let table = self.tables[current].get_or_init(|| blank(FIRST_TABLE_WORDS));
        if entries * 8 <= table.len() * 5 {
            return table;
        }
        let grown = blank(2 * table.len());
        for word in table {
            let word = word.load(Ordering::Relaxed);
            if word != 0 {
                place(&grown, word);
            }
        }
        let grown = self.tables[current + 1].get_or_init(|| grown);
        self.current.store(current + 1, Ordering::Release);
        grown
    }
}

fn place(table: &[AtomicU64], word: u64) {
    let mut position = Hash32((word >> 32) as u32).place_among(table.len());
    while table[position].load(Ordering::Relaxed) != 0 {
        position = (position + 1) & (table.len() - 1);
    }
    table[position].store(word, Ordering::Release);
}
