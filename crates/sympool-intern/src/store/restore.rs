//! A store as a flat list of slots and text, and back: the common ground of images, serde and freezing.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::batch::BATCH;
use super::{Settings, Store};
use crate::entries::Entries;
use crate::id::Id;
use crate::slots::Slot;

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

    fn index_entries(&mut self) -> Result<(), RestoreError> {
        let Store { table, entries, settings, .. } = self;
        table.reserve(entries.slots().len());
        let mut live = entries.slots().history().enumerate().filter(|(_, slot)| slot.is_live());
        let mut batch = Vec::with_capacity(BATCH);
        loop {
            for (index, slot) in live.by_ref().take(BATCH) {
                let key = settings.hasher.key(entries.bytes_in(slot));
                table.prefetch(key.hash);
                batch.push((Id::new(index, slot.generation()), key));
            }
            if batch.is_empty() {
                return Ok(());
            }
            for (id, key) in batch.drain(..) {
                if table.find(key.hash, |earlier| entries.matches(earlier, &key)).is_some() {
                    return Err(RestoreError::Duplicate { index: id.index() });
                }
                table.insert(key.hash, id);
            }
        }
    }
}
