//! Interning many names at once, in passes that have no unpredictable branch and whose cache misses overlap.

use alloc::vec::Vec;
use core::hint::select_unpredictable;

use super::Store;
use crate::hasher::Key;
use crate::head::{HEAD_BYTES, Head};
use crate::id::Id;
use crate::{InternError, Symbol};

const BATCH: usize = 128;
/// Fewer names than this do not repay setting up the passes.
const FEW: usize = 16;

impl Store<str> {
    /// Gives the same symbols as interning one by one, and stops at the first refusal.
    pub(crate) fn intern_all(
        &mut self,
        names: &[&str],
        symbols: &mut Vec<Symbol>,
    ) -> Result<(), InternError> {
        symbols.reserve(names.len());
        if names.len() < FEW || !self.is_inline_length(1) {
            return names
                .iter()
                .try_for_each(|name| self.intern(name).map(|id| symbols.push(Symbol(id))));
        }
        let mut ids = [None; BATCH];
        let mut misses = [0; BATCH];
        let mut keys = [Key::default(); BATCH];
        for batch in names.chunks(BATCH) {
            let missed = self.look_in_hot_names(batch, &mut ids, &mut misses);
            let (misses, keys) = (&misses[..missed], &mut keys[..missed]);
            for (key, &position) in keys.iter_mut().zip(misses) {
                *key = self.key(batch[usize::from(position)].as_bytes());
                self.table.prefetch(key.hash);
            }
            self.prefetch_entries(keys);

            let outcome = keys.iter().zip(misses).try_for_each(|(key, &position)| {
                let id = self
                    .intern_key(batch[usize::from(position)], key)
                    .ok_or((usize::from(position), key))?;
                if self.is_inline_length(key.bytes.len()) {
                    self.hot.set(self.hot_key(key.head, key.bytes.len()), id);
                }
                ids[usize::from(position)] = Some(id);
                Ok(())
            });
            let done = outcome.map_or_else(|(position, _)| position, |()| batch.len());
            symbols.extend(
                ids[..done].iter().map(|id| Symbol(id.expect("it was hot, or has been interned"))),
            );
            outcome.map_err(|(_, key)| self.refusal(key.bytes.len(), self.settings.limits))?;
        }
        Ok(())
    }

    /// Fills in the ids that the cache has, lists the positions of the others, and returns how many those are.
    #[inline(never)]
    fn look_in_hot_names(
        &self,
        batch: &[&str],
        ids: &mut [Option<Id>; BATCH],
        misses: &mut [u8; BATCH],
    ) -> usize {
        // One loop for both steps is slower: its chain of dependent instructions is too long to overlap the next.
        let mut heads = [Head(0); BATCH];
        for (head, name) in heads.iter_mut().zip(batch) {
            *head = if name.is_empty() {
                Head(0)
            } else {
                Head::of_short(&name.as_bytes()[..name.len().min(HEAD_BYTES)])
            };
        }
        for ((id, name), head) in ids.iter_mut().zip(batch).zip(&heads) {
            let hot = self.hot.get_without_branch(self.hot_key(*head, name.len()));
            *id = select_unpredictable(name.len() <= HEAD_BYTES, hot, None);
        }
        let mut missed = 0;
        for (position, id) in ids[..batch.len()].iter().enumerate() {
            misses[missed % BATCH] = position as u8;
            missed += usize::from(id.is_none());
        }
        missed
    }

    /// Brings in the slot and then the text that each key will most likely be compared with.
    #[inline(always)]
    fn prefetch_entries(&self, keys: &[Key<'_>]) {
        let first = self.entries.slots().first_index();
        let mut indices = [0_u32; BATCH];
        for (index, key) in indices.iter_mut().zip(keys) {
            *index = self.table.guess(key.hash).map_or(0, Id::index).max(first) as u32;
            self.entries.slots().prefetch(*index as usize);
        }
        indices[..keys.len()].iter().for_each(|&index| self.entries.prefetch_text(index as usize));
    }
}
