//! A store as a flat list of slots and text, and back: the common ground of images, serde and freezing.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::{Settings, Store};
use crate::entries::Entries;
use crate::id::Id;
use crate::slots::Slot;
use crate::table::Table;

/// Why a list of slots is no pool.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RestoreError {
    Lengths,
    Predefined { index: usize },
    Duplicate { index: usize },
}

impl fmt::Display for RestoreError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Lengths => formatter
                .write_str("the lengths of the names do not fit the text or the built-in limits"),
            Self::Predefined { index } => {
                write!(formatter, "slot {index} does not hold its predefined name")
            }
            Self::Duplicate { index } => write!(formatter, "slot {index} repeats an earlier name"),
        }
    }
}

impl Store<str> {
    /// Every slot that was ever used, the base's included, with the text of the live ones.
    pub(crate) fn history(&self) -> impl Iterator<Item = (Slot, Option<&str>)> {
        let slots = self.layers().flat_map(|entries| entries.slots().history());
        slots.enumerate().map(|(index, slot)| {
            (slot, slot.is_live().then(|| self.text(Id::new(index, slot.generation()))).flatten())
        })
    }

    /// The inverse of [`Store::history`], with the text end to end.
    pub(crate) fn restore(
        settings: Settings,
        slots: Vec<Slot>,
        text: &str,
        predefined: usize,
    ) -> Result<Self, RestoreError> {
        let entries = Entries::restore(slots, text).ok_or(RestoreError::Lengths)?;
        let is_missing = |&index: &usize| {
            entries.slots().at(index).is_none_or(|s| !s.is_live() || s.generation() != 1)
        };
        if let Some(index) = (0..predefined).find(is_missing) {
            return Err(RestoreError::Predefined { index });
        }
        let mut store = Store { entries, predefined, ..Store::new(settings) };
        store.index_entries()?;
        store.pace.restart(store.weight());
        Ok(store)
    }

    /// The same names and ids in a store without a base.
    pub(crate) fn flatten(self) -> Result<Self, RestoreError> {
        if self.base.is_none() {
            return Ok(self);
        }
        let text: String = self.history().filter_map(|(_, text)| text).collect();
        let slots = self.history().map(|(slot, _)| slot).collect();
        Store::restore(self.settings, slots, &text, self.predefined)
    }

    /// Hashes a batch of names and fetches their groups before it inserts any, so that the cache misses overlap.
    fn index_entries(&mut self) -> Result<(), RestoreError> {
        const BATCH: usize = 32;
        self.table = Table::with_capacity(self.entries.slots().len());
        self.reset_hot_names();
        let end = self.entries.slots().end_index();
        for start in (0..end).step_by(BATCH) {
            let (mut keys, mut hashes) = ([None; BATCH], [None; BATCH]);
            for (key, index) in keys.iter_mut().zip(start..end) {
                if let Some(slot) = self.entries.slots().at(index).filter(|slot| slot.is_live()) {
                    let (_, key) =
                        key.insert((slot.generation(), self.key(self.entries.bytes_in(slot))));
                    self.table.prefetch(key.hash);
                }
            }
            for ((key, hash), index) in keys.iter().zip(&mut hashes).zip(start..end) {
                let Some((generation, key)) = key else { continue };
                if self.find_own(key).is_some() {
                    return Err(RestoreError::Duplicate { index });
                }
                self.table.insert(key.hash, Id::new(index, *generation));
                *hash = Some(key.hash);
            }
            for (hash, index) in hashes.into_iter().zip(start..end) {
                hash.into_iter().for_each(|hash| self.entries.set_hash(index, hash));
            }
        }
        Ok(())
    }
}
