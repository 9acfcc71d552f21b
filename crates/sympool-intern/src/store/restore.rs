//! A store as the history of its slots and its text, and back.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::{Settings, Store};
use crate::entries::{Entries, Text};
use crate::id::Id;
use crate::pace::PurgePace;
use crate::slots::{Slot, Stretch};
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
            Self::Lengths => formatter.write_str(
                "the slots and the lengths of the names do not fit the text or the built-in limits",
            ),
            Self::Predefined { index } => {
                write!(formatter, "slot {index} does not hold its predefined name")
            }
            Self::Duplicate { index } => write!(formatter, "slot {index} repeats an earlier name"),
        }
    }
}

impl Store<str> {
    /// The same names and ids in a store without a base.
    pub(crate) fn flatten(self) -> Result<Self, RestoreError> {
        if self.base.is_none() {
            return Ok(self);
        }
        let text: String = self.live_ids().filter_map(|id| self.text(id)).collect();
        let mut history = Vec::new();
        self.history(|stretch| history.push(stretch));
        Store::restore(self.settings, history.iter().copied(), text.as_str(), self.predefined)
    }
}

impl<T: ?Sized + Text> Store<T> {
    /// Visits every slot that was ever used, the base's included.
    pub(crate) fn history(&self, mut visit: impl FnMut(Stretch)) {
        self.layers().for_each(|entries| entries.slots().history(&mut visit));
    }

    /// Whether version 1 of a stored format, which lists each slot, would be mostly vacant ones.
    pub(crate) fn is_mostly_vacant(&self) -> bool {
        self.slots().end_index() > 2 * self.len() + 1024
    }

    /// The inverse of [`Store::history`], with the live names end to end.
    pub(crate) fn restore(
        settings: Settings,
        history: impl Iterator<Item = Stretch> + Clone,
        text: &T,
        predefined: usize,
    ) -> Result<Self, RestoreError> {
        let entries =
            Entries::restore(history, text, &settings.hasher).ok_or(RestoreError::Lengths)?;
        let is_missing = |&index: &usize| {
            entries.slots().at(index).is_none_or(|s| !s.is_live() || s.generation() != 1)
        };
        if let Some(index) = (0..predefined).find(is_missing) {
            return Err(RestoreError::Predefined { index });
        }
        let mut store = Store { entries, predefined, ..Store::new(settings) };
        store.index_entries()?;
        store.pace = PurgePace::loaded(store.usage());
        Ok(store)
    }

    fn index_entries(&mut self) -> Result<(), RestoreError> {
        self.table.reset(self.len() + self.len() / 4);
        self.reset_hot_names();
        index_runs(&mut self.table, &self.entries, self.entries.slots().near_runs())?;
        index_runs(&mut self.table, &self.entries, self.entries.slots().far_runs())
    }
}

/// Fetches the groups for a run of names before it inserts any, so that the cache misses overlap.
fn index_runs<T: ?Sized + Text>(
    table: &mut Table,
    entries: &Entries<T>,
    runs: impl Iterator<Item: Iterator<Item = (Id, Slot)> + Clone>,
) -> Result<(), RestoreError> {
    for run in runs {
        run.clone().for_each(|(_, slot)| table.prefetch(slot.hash()));
        for (id, slot) in run {
            let is_same = |other: Id| {
                entries.slots().get(other).map(Slot::hash) == Some(slot.hash())
                    && entries.bytes(other) == entries.bytes(id)
            };
            if table.find(slot.hash(), is_same).is_some() {
                return Err(RestoreError::Duplicate { index: id.index() });
            }
            table.insert(slot.hash(), id);
        }
    }
    Ok(())
}
