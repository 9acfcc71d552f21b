//! The names that threads have added since the shared pool was last borrowed mutably.

use alloc::boxed::Box;

use super::hot::Stamp;
use super::ids::NextIds;
use super::log::NameLog;
use super::name::Name;
use super::shard::{CacheLine, Shard};
use super::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use crate::InternError;
use crate::hasher::Key;
use crate::id::Id;
use crate::limits::{Limits, Usage};
use crate::store::Store;
use crate::table::Hash32;

/// Fixed, so that memory does not depend on the number of cores.
const SHARDS: usize = if cfg!(sympool_loom) { 2 } else { 32 };

/// Names are numbered as they arrive. The name with number `n` has the id that the settled store would give to its
/// `n`th new name, so moving them there in order keeps every symbol.
pub(super) struct Recent {
    shards: [Shard; SHARDS],
    names: NameLog,
    ids: NextIds,
    settled: Usage,
    /// The number of names above their total length, in one word so that the limits are exact.
    added: CacheLine<AtomicU64>,
    refusals: AtomicU64,
    refusals_for_room: AtomicUsize,
    stamp: Stamp,
}

/// How many names there are, and their total length.
pub(super) struct Added {
    pub(super) names: usize,
    text_bytes: usize,
}

impl Recent {
    pub(super) fn after(store: &Store<str>) -> Recent {
        Recent {
            shards: core::array::from_fn(|_| Shard::new()),
            names: NameLog::new(),
            ids: NextIds::new(store.slots()),
            settled: store.usage(),
            added: CacheLine(AtomicU64::new(0)),
            refusals: AtomicU64::new(0),
            refusals_for_room: AtomicUsize::new(0),
            stamp: Stamp::new(),
        }
    }

    #[inline(always)]
    pub(super) fn find(&self, key: &Key<'_>, settled: &Store<str>) -> Option<Id> {
        self.shard(key.hash)
            .find(key.hash, |number| self.matches(number, key))
            .map(|number| self.ids.id(number, settled.slots()))
    }

    /// Brings in the words, and then the names, that searches with these hashes will most likely read.
    #[inline]
    pub(super) fn prefetch(&self, hashes: &[Hash32]) {
        for &hash in hashes {
            self.shard(hash).prefetch(hash);
        }
        for &hash in hashes {
            if let Some(number) = self.shard(hash).find(hash, |_| true) {
                self.names.prefetch(number);
            }
        }
    }

    pub(super) fn find_or_add(
        &self,
        key: &Key<'_>,
        settled: &Store<str>,
        name: impl FnOnce() -> Name,
    ) -> Result<Id, InternError> {
        let add = || {
            let number = self.take_number(key.bytes.len(), settled.limits())?;
            self.names.set(number, name());
            Ok(number)
        };
        self.shard(key.hash)
            .find_or_add(key.hash, |number| self.matches(number, key), add)
            .map(|number| self.ids.id(number, settled.slots()))
    }

    #[inline]
    pub(super) fn text(&self, id: Id) -> Option<&str> {
        self.names.get(self.ids.number(id)?).map(Name::as_str)
    }

    /// Adds the names to the store that this was made after, or to a clone. They are all hashed first, in case the
    /// hasher panics.
    pub(super) fn copy_into(&self, store: &mut Store<str>) {
        let Added { names: count, text_bytes } = self.added();
        let names = (0..count).map(|number| self.names.wait_for(number).as_str());
        let hashes: Box<[_]> = names.clone().map(|name| store.key(name.as_bytes()).hash).collect();
        store.reserve(count, text_bytes);
        for (name, hash) in names.zip(hashes) {
            store.add_admitted(name, hash);
        }
        store.counters.refusals += self.refusals.load(Ordering::Relaxed);
        store.pace.count_refusals(self.refusals_for_room());
    }

    pub(super) fn added(&self) -> Added {
        unpack(self.added.0.load(Ordering::Relaxed))
    }

    /// No name is purged for as long as this layer lasts.
    #[inline(always)]
    pub(super) fn stamp(&self) -> Stamp {
        self.stamp
    }

    /// How full the settled store would be with these names.
    pub(super) fn usage(&self) -> Usage {
        self.usage_with(self.added.0.load(Ordering::Relaxed))
    }

    /// The refusals that a purge could have prevented.
    pub(super) fn refusals_for_room(&self) -> usize {
        self.refusals_for_room.load(Ordering::Relaxed)
    }

    /// The high bits of the hash choose the place within the shard.
    #[inline(always)]
    fn shard(&self, hash: Hash32) -> &Shard {
        &self.shards[hash.0 as usize % SHARDS]
    }

    #[inline(always)]
    fn matches(&self, number: usize, key: &Key<'_>) -> bool {
        self.names.get(number).is_some_and(|name| name.matches(key))
    }

    fn usage_with(&self, added: u64) -> Usage {
        let Added { names, text_bytes } = unpack(added);
        Usage {
            names: self.settled.names + names,
            text_bytes: self.settled.text_bytes + text_bytes,
            ..self.settled
        }
    }

    fn take_number(&self, length: usize, limits: Limits) -> Result<usize, InternError> {
        let mut added = self.added.0.load(Ordering::Relaxed);
        loop {
            limits.admit(length, self.usage_with(added)).inspect_err(|error| {
                self.refusals.fetch_add(1, Ordering::Relaxed);
                self.refusals_for_room
                    .fetch_add(error.is_for_want_of_room().into(), Ordering::Relaxed);
            })?;
            let with_name = added + (1 << 32) + length as u64;
            match self.added.0.compare_exchange(
                added,
                with_name,
                Ordering::Relaxed,
                Ordering::Relaxed,
            ) {
                Ok(_) => return Ok(unpack(added).names),
                Err(now) => added = now,
            }
        }
    }
}

fn unpack(added: u64) -> Added {
    Added { names: (added >> 32) as usize, text_bytes: added as u32 as usize }
}
