//! The pool for strings that need not be text.

use core::fmt;
use core::ops::Index;

use crate::id::Id;
use crate::purge::{Collect, Found, Member};
use crate::store::Store;
use crate::trace::Target;
use crate::{InternError, Pool, Purge, PurgeReport, Stats, Trace, Tracer, Wear, purge_together};

/// An interned byte string: the [`Symbol`](crate::Symbol) of a [`BytePool`], with the same promises.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ByteSymbol(pub(crate) Id);

impl ByteSymbol {
    /// A small number for indexing side tables. A purged entry's index goes to a later one.
    #[inline]
    pub const fn index(self) -> usize {
        self.0.index()
    }
}

impl Trace for ByteSymbol {
    #[inline]
    fn trace(&self, tracer: &mut Tracer<'_>) {
        tracer.mark::<ByteSymbol>(self.0);
    }
}

/// A [`Pool`] for any bytes, NULs and invalid UTF-8 included.
///
/// For limits or another hasher, see [`PoolBuilder::build_for_bytes`](crate::PoolBuilder::build_for_bytes).
///
/// ```
/// # use sympool_intern::BytePool;
/// let mut pool = BytePool::new();
/// let (record, is_new) = pool.insert(b"\x7FELF\0\xFF")?;
/// assert!(is_new);
/// assert_eq!(pool.intern(b"\x7FELF\0\xFF"), record);
/// assert_eq!(pool.purge(&()).freed, 1);
/// # Ok::<(), sympool_intern::InternError>(())
/// ```
#[derive(Clone)]
pub struct BytePool {
    pub(crate) store: Store<[u8]>,
}

impl BytePool {
    /// An empty pool.
    pub fn new() -> BytePool {
        Pool::builder().build_for_bytes()
    }

    /// The symbol for `bytes`, which are added if they are new.
    ///
    /// # Panics
    ///
    /// If a limit refuses them.
    #[inline]
    #[track_caller]
    pub fn intern(&mut self, bytes: &[u8]) -> ByteSymbol {
        match self.try_intern(bytes) {
            Ok(symbol) => symbol,
            Err(error) => error.raise(),
        }
    }

    /// The symbol for `bytes`, which are added if they are new.
    ///
    /// # Errors
    ///
    /// If they are new and a limit refuses them.
    #[inline]
    pub fn try_intern(&mut self, bytes: &[u8]) -> Result<ByteSymbol, InternError> {
        self.store.intern(bytes).map(ByteSymbol)
    }

    /// Interns `bytes`, and says whether they are new.
    ///
    /// # Errors
    ///
    /// If they are new and a limit refuses them.
    pub fn insert(&mut self, bytes: &[u8]) -> Result<(ByteSymbol, bool), InternError> {
        self.store.insert(bytes).map(|(id, is_new)| (ByteSymbol(id), is_new))
    }

    /// Interns trusted bytes whatever limits were set.
    ///
    /// # Errors
    ///
    /// If a built-in limit refuses them.
    pub fn preload(&mut self, bytes: &[u8]) -> Result<ByteSymbol, InternError> {
        self.store.preload(bytes).map(ByteSymbol)
    }

    /// The symbol for `bytes` if they are in the pool. Never adds them.
    pub fn get(&self, bytes: &[u8]) -> Option<ByteSymbol> {
        self.store.get(bytes).map(ByteSymbol)
    }

    /// The bytes of `symbol`. Indexing the pool does the same.
    ///
    /// # Panics
    ///
    /// If the symbol was purged.
    #[inline]
    #[track_caller]
    pub fn resolve(&self, symbol: ByteSymbol) -> &[u8] {
        match self.try_resolve(symbol) {
            Some(bytes) => bytes,
            None => self.store.not_found(symbol.0, symbol),
        }
    }

    /// The bytes of `symbol`, or `None` if it was purged.
    #[inline]
    pub fn try_resolve(&self, symbol: ByteSymbol) -> Option<&[u8]> {
        self.store.bytes(symbol.0)
    }

    /// Whether `symbol` is live.
    pub fn contains(&self, symbol: ByteSymbol) -> bool {
        self.try_resolve(symbol).is_some()
    }

    /// The live symbols with their bytes, by index.
    pub fn iter(&self) -> impl Iterator<Item = (ByteSymbol, &[u8])> {
        self.store.live_ids().map(ByteSymbol).map(|symbol| (symbol, self.resolve(symbol)))
    }

    /// Frees every entry whose [`ByteSymbol`] is not in `roots`. See [`Pool::purge`].
    pub fn purge<R: Trace + ?Sized>(&mut self, roots: &R) -> PurgeReport {
        purge_together([self], roots)[0]
    }

    /// Whether a purge is due. See [`Pool::should_purge`].
    pub fn should_purge(&self) -> bool {
        self.store.should_purge()
    }

    /// A warning, if the pool is near the end of its life. See [`Pool::wear`].
    pub fn wear(&self) -> Option<Wear> {
        Wear::of(self.store.slots(), 0)
    }

    /// A purge with no roots.
    pub fn clear(&mut self) {
        self.purge(&());
    }

    /// Gives back the spare capacity.
    pub fn shrink_to_fit(&mut self) {
        self.store.shrink_to_fit();
    }

    /// The number of live entries.
    pub fn len(&self) -> usize {
        self.store.len()
    }

    /// Whether there are no entries.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The pool's statistics. This reads the whole table.
    pub fn stats(&self) -> Stats {
        self.store.stats()
    }

    pub(crate) fn from_store(store: Store<[u8]>) -> BytePool {
        BytePool { store }
    }
}

impl Purge for BytePool {
    fn as_member(&mut self) -> Member<'_> {
        Member(self)
    }
}

impl Collect for BytePool {
    fn target(&self) -> Target<'_> {
        Target::new::<ByteSymbol>(self.store.slots())
    }

    fn sweep(&mut self, found: Found) -> PurgeReport {
        self.store.sweep(found)
    }
}

impl Default for BytePool {
    fn default() -> BytePool {
        BytePool::new()
    }
}

impl fmt::Debug for BytePool {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_map().entries(self.iter()).finish()
    }
}

impl Index<ByteSymbol> for BytePool {
    type Output = [u8];

    #[track_caller]
    fn index(&self, symbol: ByteSymbol) -> &[u8] {
        self.resolve(symbol)
    }
}
