//! Interning many names at once, in passes whose cache misses overlap.

use alloc::vec::Vec;

use super::{Store, is_short};
use crate::hasher::Key;
use crate::head::{HEAD_BYTES, Head};
use crate::id::Id;
use crate::simd::prefetch;
use crate::{InternError, Symbol};

/// More would overlap more misses, but a name that is not hot misses each time that it occurs in a batch.
const BATCH: usize = 64;
/// A table with less room than this stays in the processor's caches, where one name at a time is quicker. Tests
/// and fuzzers, whose pools are small, are built with debug assertions.
const LARGE_TABLE: usize = if cfg!(debug_assertions) { 16 } else { 50_000 };

/// What the passes hand on to each other.
struct Batch<'a> {
    /// For each name.
    ids: [Option<Id>; BATCH],
    heads: [Head; BATCH],
    /// For each name that was not hot: its place in the batch, its key, and the slot that it most likely has.
    positions: [u8; BATCH],
    keys: [Key<'a>; BATCH],
    guesses: [u32; BATCH],
}

impl Store<str> {
    /// Gives the same symbols as interning one by one, and stops at the first refusal.
    pub(crate) fn intern_all(
        &mut self,
        names: &[&str],
        symbols: &mut Vec<Symbol>,
    ) -> Result<(), InternError> {
        symbols.reserve(names.len());
        let mut batch = None;
        for (index, chunk) in names.chunks(BATCH).enumerate() {
            if self.table.capacity() < LARGE_TABLE
                || chunk.len() < BATCH / 4
                || !self.settings.are_plain()
            {
                for name in chunk {
                    symbols.push(Symbol(self.intern(name)?));
                }
                continue;
            }
            let batch = batch.get_or_insert_with(|| Batch {
                ids: [None; BATCH],
                heads: [Head(0); BATCH],
                positions: [0; BATCH],
                keys: [Key::default(); BATCH],
                guesses: [0; BATCH],
            });
            let ahead = &names[((index + 1) * BATCH).min(names.len() - chunk.len())..];
            let missed = self.look_in_hot_names(chunk, ahead, batch);
            self.prefetch_misses(chunk, missed, batch);
            let refused = self.intern_misses(chunk, missed, batch);
            // Every id before a refusal is there. A default, unlike `expect`, lets this copy be vectorized.
            let ids = &batch.ids[..refused.unwrap_or(chunk.len())];
            symbols.extend(ids.iter().map(|id| Symbol(id.unwrap_or(const { Id::new(0, 1) }))));
            if let Some(position) = refused {
                return Err(self.refusal(chunk[position].len(), self.settings.limits));
            }
        }
        Ok(())
    }

    /// Fills in the ids that the cache has, lists the other names, and returns how many those are. It also starts
    /// to fetch the text of the names `ahead`.
    #[inline(never)]
    fn look_in_hot_names(&self, names: &[&str], ahead: &[&str], batch: &mut Batch<'_>) -> usize {
        for ((name, later), head) in names.iter().zip(ahead).zip(&mut batch.heads) {
            prefetch(later.as_bytes(), 0);
            *head = Head::of_short(name.as_bytes());
        }
        let mut missed = 0;
        for (position, ((name, id), &head)) in
            names.iter().zip(&mut batch.ids).zip(&batch.heads).enumerate()
        {
            // No line is ever set for the length past the longest, so a long name finds nothing.
            let hot =
                self.hot.get_without_branch(self.hot_key(head, name.len().min(HEAD_BYTES + 1)));
            *id = hot;
            batch.positions[missed % BATCH] = position as u8;
            missed += usize::from(hot.is_none());
        }
        missed
    }

    /// Makes the keys, and brings in the group, the slot and the text that each will most likely be compared with.
    #[inline(never)]
    fn prefetch_misses<'a>(&self, names: &[&'a str], missed: usize, batch: &mut Batch<'a>) {
        let keys = &mut batch.keys[..missed];
        for (key, &position) in keys.iter_mut().zip(&batch.positions) {
            let position = usize::from(position) % BATCH;
            *key = self
                .settings
                .hasher
                .standard_key(names[position].as_bytes(), batch.heads[position]);
            self.table.prefetch(key.hash);
        }
        let first = self.entries.slots().first_index();
        for (index, key) in batch.guesses.iter_mut().zip(&*keys) {
            *index = self.table.guess(key.hash).map_or(0, Id::index).max(first) as u32;
            self.entries.slots().prefetch(*index as usize);
        }
        batch.guesses[..missed]
            .iter()
            .for_each(|&index| self.entries.prefetch_text(index as usize));
    }

    /// Returns the position of the first name that is refused.
    #[inline(never)]
    fn intern_misses(
        &mut self,
        names: &[&str],
        missed: usize,
        batch: &mut Batch<'_>,
    ) -> Option<usize> {
        for (key, &position) in batch.keys[..missed].iter().zip(&batch.positions) {
            let position = usize::from(position) % BATCH;
            let Some(id) = self.intern_key(names[position], key) else { return Some(position) };
            let length = key.bytes.len();
            self.hot.set_if(is_short(length), self.hot_key(key.head, length), id);
            batch.ids[position] = Some(id);
        }
        None
    }
}
