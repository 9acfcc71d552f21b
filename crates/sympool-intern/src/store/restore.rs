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
        slots: impl ExactSizeIterator<Item = Slot>,
        text: &str,
        predefined: usize,
    ) -> Result<Self, RestoreError> {
        let entries =
            Entries::restore(slots, text, &settings.hasher).ok_or(RestoreError::Lengths)?;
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
        let slots: Vec<Slot> = self.history().map(|(slot, _)| slot).collect();
        Store::restore(self.settings, slots.into_iter(), &text, self.predefined)
    }

    /// Fetches the groups for a run of names before it inserts any, so that the cache misses overlap.
    fn index_entries(&mut self) -> Result<(), RestoreError> {
        self.table.reset(self.len() + self.len() / 4);
        self.reset_hot_names();
        let (entries, table) = (&self.entries, &mut self.table);
        for run in entries.slots().live_runs() {
            run.clone().for_each(|(_, slot)| table.prefetch(slot.hash()));
            for (id, slot) in run {
                if !table.insert_if_plainly_new(slot.hash(), id) {
                    insert_unless_repeated(table, entries, id)?;
                }
            }
        }
        Ok(())
    }
}

#[inline(never)]
fn insert_unless_repeated(
    table: &mut Table,
    entries: &Entries<str>,
    id: Id,
) -> Result<(), RestoreError> {
    let hash_of = |id: Id| entries.slots().get(id).map(Slot::hash);
    let hash = hash_of(id).expect("the id is live");
    if table
        .find(hash, |other| {
            hash_of(other) == Some(hash) && entries.bytes(other) == entries.bytes(id)
        })
        .is_some()
    {
        return Err(RestoreError::Duplicate { index: id.index() });
    }
    table.insert(hash, id);
    Ok(())
}
