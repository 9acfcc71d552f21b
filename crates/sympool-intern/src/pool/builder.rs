//! Configuring a pool.

use core::fmt;
use core::hash::BuildHasher;

use crate::hasher::NameHasher;
use crate::limits::Limits;
use crate::store::{Settings, Store};
use crate::{BytePool, Pool, Predefined};

/// The settings of a new [`Pool`] or [`BytePool`].
///
/// Limits apply to new names only: one that is already there is always found. Predefined and
/// [preloaded](Pool::preload) names are not checked against them, but count towards the totals.
///
/// ```
/// # use sympool_intern::{InternError, Pool};
/// let mut pool = Pool::builder().max_names(1).max_length(64).build();
/// let first = pool.intern("first");
/// assert_eq!(pool.try_intern("second"), Err(InternError::TooManyEntries { limit: 1 }));
/// assert_eq!(pool.try_intern("first"), Ok(first));
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct PoolBuilder {
    pub(crate) settings: Settings,
    pub(crate) predefined: Predefined,
    capacity: usize,
}

impl PoolBuilder {
    /// Names that the pool starts with and never purges. See [`predefined!`](crate::predefined).
    pub fn predefined(mut self, names: Predefined) -> PoolBuilder {
        self.predefined = names;
        self
    }

    /// Reserves room for this many names of a usual length.
    pub fn capacity(mut self, names: usize) -> PoolBuilder {
        self.capacity = names;
        self
    }

    /// Replaces the hasher, which changes no symbol.
    ///
    /// The default is foldhash under a random seed. It is fast, and no list of names collides on every run, but it
    /// does not resist an attacker who can time the pool. `std::hash::RandomState` does.
    pub fn hasher(mut self, hasher: impl BuildHasher + Send + Sync + 'static) -> PoolBuilder {
        self.settings.hasher = NameHasher::custom(hasher);
        self
    }

    /// Whether to count [hits](crate::Stats::hits) and the bytes that they save. Off by default, and free when off.
    pub fn count_hits(mut self, counts_hits: bool) -> PoolBuilder {
        self.settings.counts_hits = counts_hits;
        self
    }

    /// Limits the number of names.
    pub fn max_names(mut self, names: usize) -> PoolBuilder {
        self.settings.limits.names = names.min(Limits::BUILT_IN.names);
        self
    }

    /// Limits the total length of the names.
    pub fn max_text_bytes(mut self, bytes: usize) -> PoolBuilder {
        self.settings.limits.text_bytes = bytes.min(Limits::BUILT_IN.text_bytes);
        self
    }

    /// Refuses names of fewer bytes than this.
    pub fn min_length(mut self, bytes: usize) -> PoolBuilder {
        self.settings.limits.min_length = bytes;
        self
    }

    /// Refuses names of more bytes than this.
    pub fn max_length(mut self, bytes: usize) -> PoolBuilder {
        self.settings.limits.max_length = bytes.min(Limits::BUILT_IN.max_length);
        self
    }

    /// Makes a pool of text.
    ///
    /// # Panics
    ///
    /// If a predefined name is listed twice.
    #[track_caller]
    pub fn build(self) -> Pool {
        Pool::from_store(self.build_store())
    }

    /// Makes a pool of byte strings.
    ///
    /// # Panics
    ///
    /// If a predefined name is listed twice.
    #[track_caller]
    pub fn build_for_bytes(self) -> BytePool {
        BytePool::from_store(self.build_store())
    }

    #[track_caller]
    fn build_store<T: ?Sized + AsRef<[u8]>>(self) -> Store<T>
    where
        str: AsRef<T>,
    {
        const USUAL_LENGTH: usize = 12;
        let mut store = Store::new(self.settings);
        let capacity = self.capacity.max(self.predefined.names().len());
        if capacity > 0 {
            store.reserve(capacity, capacity.min(Limits::BUILT_IN.names) * USUAL_LENGTH);
        }
        for (position, &name) in self.predefined.names().iter().enumerate() {
            let id = store.preload(name.as_ref()).unwrap_or_else(|error| error.raise());
            assert!(id.index() == position, "the predefined name {name:?} is listed twice");
        }
        store.seal_predefined();
        store
    }
}

impl fmt::Debug for PoolBuilder {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("PoolBuilder");
        fields
            .field("predefined", &self.predefined)
            .field("limits", &self.settings.limits)
            .finish_non_exhaustive()
    }
}
