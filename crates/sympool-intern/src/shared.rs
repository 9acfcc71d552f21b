//! The pool for many threads: an ordinary pool that is only read, and an append-only layer for the new names.

mod hot;
mod ids;
mod log;
mod name;
mod recent;
mod shard;
mod sync;

use alloc::boxed::Box;
use core::fmt;
use core::ops::Index;

use self::name::Name;
use self::recent::Recent;
use crate::table::Hash32;
use crate::{InternError, Pool, Predefined, PurgeReport, Symbol, Trace, Wear};

/// So many new names stay in the processor's caches, where fetching them ahead only costs.
const CACHED_NAMES: usize = 8192;

/// A [`Pool`] that many threads intern into through `&self`.
///
/// Resolving a symbol and finding a name that is there take no lock. Adding a name locks one of 32 shards. Which
/// symbol a new name gets depends on the race; for the same symbols on every run, see [`Pool::absorb`].
///
/// It converts to and from a `Pool` with every symbol keeping its value, and takes that pool's predefined names,
/// limits and hasher. It does not count hits. Each thread that interns keeps a cache of 32 KiB, which serves all pools.
///
/// ```
/// # use sympool_intern::{Pool, SharedPool};
/// let mut pool = SharedPool::new();
/// let (here, there) = std::thread::scope(|scope| {
///     let there = scope.spawn(|| pool.intern("alpha"));
///     (pool.intern("alpha"), there.join().unwrap())
/// });
/// assert_eq!(here, there);
///
/// pool.intern("beta");
/// assert_eq!(pool.purge(&here).freed, 1);
/// assert_eq!(Pool::from(pool).resolve(here), "alpha");
/// ```
#[doc(alias("concurrent", "ThreadedRodeo"))]
pub struct SharedPool {
    settled: Pool,
    recent: Box<Recent>,
}

impl SharedPool {
    /// An empty pool. For other settings, convert a [`Pool`] that has them.
    pub fn new() -> SharedPool {
        SharedPool::from(Pool::new())
    }

    /// The symbol for `name`, which is added if it is new.
    ///
    /// # Panics
    ///
    /// If a limit refuses the name.
    #[inline]
    #[track_caller]
    pub fn intern(&self, name: &str) -> Symbol {
        match self.try_intern(name) {
            Ok(symbol) => symbol,
            Err(error) => error.raise(),
        }
    }

    /// The symbol for `name`, which is added if it is new.
    ///
    /// # Errors
    ///
    /// If the name is new and a limit refuses it.
    #[inline]
    pub fn try_intern(&self, name: &str) -> Result<Symbol, InternError> {
        let from_tables = || self.intern_in_tables(name);
        match self.settled.store.hot_key_of(name.as_bytes()) {
            Some(key) => hot::get_or_remember(self.recent.stamp(), key, from_tables),
            None => from_tables(),
        }
    }

    /// The symbol for `name` if it is in the pool. Never adds it.
    #[inline]
    pub fn get(&self, name: &str) -> Option<Symbol> {
        let store = &self.settled.store;
        let key = store.key(name.as_bytes());
        store.find(&key).or_else(|| self.recent.find(&key, store)).map(Symbol)
    }

    /// Says that some names are about to be interned, so that what that will read can be fetched from memory side by
    /// side. It changes nothing, and looks at the first 64 only. The lexer does this for you.
    #[inline]
    #[doc(hidden)]
    pub fn prefetch<'a>(&self, names: impl IntoIterator<Item = &'a [u8]>) {
        let store = &self.settled.store;
        if self.recent.added().names < CACHED_NAMES || !store.has_standard_hasher() {
            return;
        }
        let (mut hashes, mut count) = ([Hash32::default(); 64], 0);
        for name in names.into_iter().take(hashes.len()) {
            if store.hot_key_of(name).is_none_or(|key| hot::get(self.recent.stamp(), key).is_none())
            {
                hashes[count] = store.key(name).hash;
                count += 1;
            }
        }
        self.recent.prefetch(&hashes[..count]);
    }

    /// The text of `symbol`. Indexing the pool does the same.
    ///
    /// # Panics
    ///
    /// If the symbol was purged.
    #[inline]
    #[track_caller]
    pub fn resolve(&self, symbol: Symbol) -> &str {
        match self.try_resolve(symbol) {
            Some(name) => name,
            None => self.settled.store.not_found(symbol.0, symbol),
        }
    }

    /// The text of `symbol`, or `None` if it was purged.
    #[inline]
    pub fn try_resolve(&self, symbol: Symbol) -> Option<&str> {
        self.settled.try_resolve(symbol).or_else(|| self.recent.text(symbol.0))
    }

    /// Whether `symbol` is live.
    pub fn contains(&self, symbol: Symbol) -> bool {
        self.try_resolve(symbol).is_some()
    }

    /// Whether the constants of `names` hold here. See [`Pool::has_predefined`].
    pub fn has_predefined(&self, names: Predefined) -> bool {
        self.settled.has_predefined(names)
    }

    /// Frees every name that is not in `roots`. See [`Pool::purge`].
    pub fn purge<R: Trace + ?Sized>(&mut self, roots: &R) -> PurgeReport {
        self.with_pool(|pool| pool.purge(roots))
    }

    /// Whether a purge is due. See [`Pool::should_purge`].
    pub fn should_purge(&self) -> bool {
        let mut pace = self.settled.store.pace;
        pace.count_refusals(self.recent.refusals_for_room());
        pace.is_due(self.recent.usage(), self.settled.store.limits())
    }

    /// A warning, if the pool is near the end of its life. See [`Pool::wear`].
    pub fn wear(&self) -> Option<Wear> {
        Wear::of(self.settled.store.slots(), self.recent.added().names)
    }

    /// Lends the names as an ordinary pool, for all that needs no sharing: statistics, iteration, pins, images.
    ///
    /// It moves the names that were added through `&self` into the compact form of a `Pool`, and takes time in line
    /// with those.
    ///
    /// ```
    /// # use sympool_intern::SharedPool;
    /// let mut pool = SharedPool::new();
    /// pool.intern("alpha");
    /// assert_eq!(pool.with_pool(|pool| pool.stats().text_bytes), 5);
    /// ```
    pub fn with_pool<R>(&mut self, action: impl FnOnce(&mut Pool) -> R) -> R {
        /// Starts a new layer even if `action` panics, since the old one predicts the wrong ids from here on.
        struct Lent<'a>(&'a mut SharedPool);
        impl Drop for Lent<'_> {
            fn drop(&mut self) {
                *self.0.recent = Recent::after(&self.0.settled.store);
            }
        }
        self.settle();
        let lent = Lent(self);
        action(&mut lent.0.settled)
    }

    /// A copy with every name that was interned before the call. Each has the same symbol there.
    ///
    /// ```
    /// let pool = sympool_intern::SharedPool::new();
    /// let alpha = pool.intern("alpha");
    /// assert_eq!(pool.to_pool().resolve(alpha), "alpha");
    /// ```
    #[doc(hidden)]
    pub fn to_pool(&self) -> Pool {
        let mut pool = self.settled.clone();
        self.recent.copy_into(&mut pool.store);
        pool
    }

    /// The number of live names, predefined ones included.
    pub fn len(&self) -> usize {
        self.settled.len() + self.recent.added().names
    }

    /// Whether there are no names.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Interns without copying the text.
    pub(crate) fn try_intern_static(&self, name: &'static str) -> Result<Symbol, InternError> {
        self.get(name).map_or_else(|| self.add(name, || Name::borrowed(name)), Ok)
    }

    #[inline(never)]
    fn intern_in_tables(&self, name: &str) -> Result<Symbol, InternError> {
        self.get(name).map_or_else(|| self.add(name, || Name::copy_of(name)), Ok)
    }

    /// Adds a name that is not in the settled pool.
    #[inline(never)]
    fn add(&self, text: &str, name: impl FnOnce() -> Name) -> Result<Symbol, InternError> {
        let store = &self.settled.store;
        self.recent.find_or_add(&store.key(text.as_bytes()), store, name).map(Symbol)
    }

    fn settle(&mut self) {
        self.recent.copy_into(&mut self.settled.store);
    }
}

impl Default for SharedPool {
    fn default() -> SharedPool {
        SharedPool::new()
    }
}

impl From<Pool> for SharedPool {
    fn from(pool: Pool) -> SharedPool {
        SharedPool { recent: Box::new(Recent::after(&pool.store)), settled: pool }
    }
}

impl From<SharedPool> for Pool {
    fn from(mut shared: SharedPool) -> Pool {
        shared.settle();
        shared.settled
    }
}

impl fmt::Debug for SharedPool {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("SharedPool").field("len", &self.len()).finish_non_exhaustive()
    }
}

impl Index<Symbol> for SharedPool {
    type Output = str;

    #[inline]
    #[track_caller]
    fn index(&self, symbol: Symbol) -> &str {
        self.resolve(symbol)
    }
}
