//! The names that threads have added since the shared pool was last borrowed mutably.

use alloc::vec::Vec;

use super::hot::Stamp;
use super::log::NameLog;
use super::name::Name;
use super::shard::{CacheLine, Shard};
use super::sync::atomic::{AtomicU64, Ordering};
use crate::InternError;
use crate::hasher::Key;
use crate::id::Id;
use crate::limits::{Limits, Usage};
use crate::store::Store;

/// Fixed, so that memory does not depend on the number of cores.
const SHARDS: usize = if cfg!(sympool_loom) { 2 } else { 32 };

/// Names are numbered as they arrive. The name with number `n` has the id that the settled store would give to its
/// `n`th new name, so moving them there in order keeps every symbol.
pub(super) struct Recent {
    shards: [Shard; SHARDS],
    names: NameLog,
    /// The settled store's reusable ids, ascending, and the first index that it never used.
    vacancies: Vec<Id>,
    end_index: usize,
    settled: Usage,
    /// The number of names above their total length, in one word so that the limits are exact.
    added: CacheLine<AtomicU64>,
    refusals: AtomicU64,
    stamp: Stamp,
}

impl Recent {
    pub(super) fn after(store: &Store<str>) -> Recent {
        Recent {
            shards: core::array::from_fn(|_| Shard::new()),
            names: NameLog::new(),
            vacancies: store.slots().vacancies().collect(),
            end_index: store.slots().end_index(),
            settled: store.usage(),
            added: CacheLine(AtomicU64::new(0)),
            refusals: AtomicU64::new(0),
            stamp: Stamp::new(),
        }
    }

    #[inline(always)]
    pub(super) fn find(&self, key: &Key<'_>) -> Option<Id> {
        self.shard(key)
            .find(key.hash, |number| self.matches(number, key))
            .map(|number| self.id(number))
    }

    pub(super) fn find_or_add(
        &self,
        key: &Key<'_>,
        limits: Limits,
        name: impl FnOnce() -> Name,
    ) -> Result<Id, InternError> {
        let add = || {
            let number = self.take_number(key.bytes.len(), limits)?;
            self.names.set(number, name());
            Ok(number)
        };
        self.shard(key)
            .find_or_add(key.hash, |number| self.matches(number, key), add)
            .map(|number| self.id(number))
    }

    #[inline]
    pub(super) fn text(&self, id: Id) -> Option<&str> {
        let number = match id.index().checked_sub(self.end_index) {
            Some(beyond) => (id.generation() == 1).then_some(self.vacancies.len() + beyond)?,
            None => self.vacancies.binary_search(&id).ok()?,
        };
        self.names.get(number).map(Name::as_str)
    }

    /// The names in order of arrival. Complete only while no thread is adding one.
    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        (0..).map_while(|number| self.names.get(number)).map(Name::as_str)
    }

    /// How many names there are, and their total length.
    pub(super) fn added(&self) -> (usize, usize) {
        unpack(self.added.0.load(Ordering::Relaxed))
    }

    /// No name is purged for as long as this layer lasts.
    #[inline(always)]
    pub(super) fn stamp(&self) -> Stamp {
        self.stamp
    }

    pub(super) fn refusals(&self) -> u64 {
        self.refusals.load(Ordering::Relaxed)
    }

    /// The high bits of the hash choose the place within the shard.
    #[inline(always)]
    fn shard(&self, key: &Key<'_>) -> &Shard {
        &self.shards[key.hash.0 as usize % SHARDS]
    }

    #[inline(always)]
    fn matches(&self, number: usize, key: &Key<'_>) -> bool {
        self.names.get(number).is_some_and(|name| name.matches(key))
    }

    #[inline(always)]
    fn id(&self, number: usize) -> Id {
        match self.vacancies.get(number) {
            Some(&id) => id,
            None => Id::new(self.end_index + (number - self.vacancies.len()), 1),
        }
    }

    fn take_number(&self, length: usize, limits: Limits) -> Result<usize, InternError> {
        let mut added = self.added.0.load(Ordering::Relaxed);
        loop {
            let (number, bytes) = unpack(added);
            let (names, text_bytes) =
                (self.settled.names + number, self.settled.text_bytes + bytes);
            limits.admit(length, Usage { names, text_bytes, ..self.settled }).inspect_err(
                |_| {
                    self.refusals.fetch_add(1, Ordering::Relaxed);
                },
            )?;
            let with_name = added + (1 << 32) + length as u64;
            match self.added.0.compare_exchange(
                added,
                with_name,
                Ordering::Relaxed,
                Ordering::Relaxed,
            ) {
                Ok(_) => return Ok(number),
                Err(now) => added = now,
            }
        }
    }
}

fn unpack(added: u64) -> (usize, usize) {
    ((added >> 32) as usize, added as u32 as usize)
}
