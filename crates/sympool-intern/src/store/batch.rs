//! Interning many names at once, in passes that have no unpredictable branch and whose cache misses overlap.

use alloc::vec::Vec;

use super::{Store, is_short};
use crate::hasher::Key;
use crate::head::{HEAD_BYTES, Head};
use crate::id::Id;
use crate::marks::SetBits;
use crate::{InternError, Symbol};

const BATCH: usize = 256;
/// Fewer names than this do not repay setting up the passes.
const FEW: usize = 64;

/// What the passes hand on to each other.
struct Batch<'a> {
    /// For each name.
    ids: [Option<Id>; BATCH],
    /// For each name that was not hot: its place in the batch, and its key.
    positions: [u8; BATCH],
    heads: [Head; BATCH],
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
        if names.len() < FEW || !self.settings.are_plain() {
            return names
                .iter()
                .try_for_each(|name| self.intern(name).map(|id| symbols.push(Symbol(id))));
        }
        let batch = &mut Batch {
            ids: [None; BATCH],
            positions: [0; BATCH],
            heads: [Head(0); BATCH],
            keys: [Key::default(); BATCH],
            guesses: [0; BATCH],
        };
        for names in names.chunks(BATCH) {
            let missed = self.look_in_hot_names(names, batch);
            self.prefetch_misses(names, missed, batch);
            let refused = self.intern_misses(names, missed, batch);
            let ids = &batch.ids[..refused.unwrap_or(names.len())];
            symbols.extend(ids.iter().map(|id| Symbol(id.unwrap_or(const { Id::new(0, 1) }))));
            if let Some(position) = refused {
                return Err(self.refusal(names[position].len(), self.settings.limits));
            }
        }
        Ok(())
    }

    /// Fills in the ids that the cache has, lists the other names, and returns how many those are.
    #[inline(never)]
    fn look_in_hot_names(&self, names: &[&str], batch: &mut Batch<'_>) -> usize {
        for ((name, id), head) in names.iter().zip(&mut batch.ids).zip(&mut batch.heads) {
            *head = Head::of_short(name.as_bytes());
            // No line is ever set for the length past the longest, so a long name finds nothing.
            *id = self.hot.get_without_branch(self.hot_key(*head, name.len().min(HEAD_BYTES + 1)));
        }
        let mut missed = 0;
        for (run, first) in batch.ids[..names.len()].chunks(64).zip((0..).step_by(64)) {
            for bit in
                SetBits(run.iter().rev().fold(0, |bits, id| bits << 1 | u64::from(id.is_none())))
            {
                batch.positions[missed % BATCH] = (first + bit) as u8;
                missed += 1;
            }
        }
        missed
    }

    /// Makes the keys, and brings in the group, the slot and the text that each will most likely be compared with.
    #[inline(never)]
    fn prefetch_misses<'a>(&self, names: &[&'a str], missed: usize, batch: &mut Batch<'a>) {
        let keys = &mut batch.keys[..missed];
        for (key, &position) in keys.iter_mut().zip(&batch.positions) {
            *key = self.settings.hasher.standard_key(
                names[usize::from(position)].as_bytes(),
                batch.heads[usize::from(position)],
            );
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
            let position = usize::from(position);
            let Some(id) = self.intern_key(names[position], key) else { return Some(position) };
            let length = key.bytes.len();
            self.hot.set_if(is_short(length), self.hot_key(key.head, length), id);
            batch.ids[position] = Some(id);
        }
        None
    }
}
