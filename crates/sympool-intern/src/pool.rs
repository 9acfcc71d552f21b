//! The identifier hash.

mod audit;
mod builder;
mod frozen;
mod iter;
mod maybe;
mod pin;

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::fmt;
use core::ops::{Index, Range};

pub use self::builder::PoolBuilder;
pub use self::frozen::FrozenPool;
pub use self::iter::Names;
pub use self::maybe::MaybeInterned;
pub use self::pin::PinnedSymbol;
use self::pin::Pins;
use crate::purge::{Collect, Found, Member};
use crate::store::Store;
use crate::trace::Target;
use crate::{
    InternError, Predefined, Purge, PurgeReport, Stats, Symbol, SymbolMap, Trace, Tracer, Wear,
    purge_together,
};

/// Stores each distinct name once, behind a 4-byte [`Symbol`], and frees the names that are no longer used.
///
/// Symbols depend only on the order of calls, so they are the same on every run although the hash seed is random.
///
/// ```
/// # use sympool_intern::Pool;
/// let mut pool = Pool::new();
/// let alpha = pool.intern("alpha");
/// let beta = pool.intern("beta");
/// assert_eq!(pool.intern("alpha"), alpha);
///
/// pool.purge(&[alpha]);
/// assert_eq!(pool.resolve(alpha), "alpha");
/// assert_eq!(pool.try_resolve(beta), None);
/// ```
#[derive(Clone)]
#[doc(alias("interner", "string table"))]
pub struct Pool {
    pub(crate) store: Store<str>,
    pins: Pins,
}

impl Pool {
    /// An empty pool. It allocates nothing until the first name.
    pub fn new() -> Pool {
        Pool::builder().build()
    }

    /// An empty pool with room for `names` names of a usual length.
    pub fn with_capacity(names: usize) -> Pool {
        Pool::builder().capacity(names).build()
    }

    /// A pool that starts with these names and never purges them. See [`predefined!`](crate::predefined).
    ///
    /// # Panics
    ///
    /// If a name is listed twice.
    #[track_caller]
    pub fn with_predefined(names: Predefined) -> Pool {
        Pool::builder().predefined(names).build()
    }

    /// Starts a pool with limits, a hasher or other settings.
    pub fn builder() -> PoolBuilder {
        PoolBuilder::default()
    }

    /// The symbol for `name`, which is added if it is new.
    ///
    /// # Panics
    ///
    /// If a limit refuses the name. [`try_intern`](Pool::try_intern) returns that as an error.
    #[inline(always)]
    #[track_caller]
    #[doc(alias = "get_or_intern")]
    pub fn intern(&mut self, name: &str) -> Symbol {
        match self.try_intern(name) {
            Ok(symbol) => symbol,
            Err(error) => error.raise(),
        }
    }

    /// The symbol for `name`, which is added if it is new.
    ///
    /// # Errors
    ///
    /// If the name is new and a limit refuses it: one [that was set](PoolBuilder::max_names), or the built-in ones
    /// of 2<sup>26</sup> names, 64 MiB a name and 4 GiB of text.
    #[inline(always)]
    pub fn try_intern(&mut self, name: &str) -> Result<Symbol, InternError> {
        self.store.intern(name).map(Symbol)
    }

    /// Interns `&source[range]`. This is the quickest way for a lexer: the text after the name lets it be read in
    /// one piece.
    ///
    /// ```
    /// # use sympool_intern::Pool;
    /// let mut pool = Pool::new();
    /// assert_eq!(pool.try_intern_range("let width = 3;", 4..9), Ok(pool.intern("width")));
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`try_intern`](Pool::try_intern).
    ///
    /// # Panics
    ///
    /// If `&source[range]` would.
    #[inline(always)]
    #[track_caller]
    pub fn try_intern_range(
        &mut self,
        source: &str,
        range: Range<usize>,
    ) -> Result<Symbol, InternError> {
        self.store.intern_range(source, range).map(Symbol)
    }

    /// Interns bytes that should be UTF-8. For other bytes there is [`BytePool`](crate::BytePool).
    ///
    /// ```
    /// # use sympool_intern::{InternError, Pool};
    /// let mut pool = Pool::new();
    /// assert_eq!(pool.try_intern_utf8(b"ok"), Ok(pool.intern("ok")));
    /// assert_eq!(pool.try_intern_utf8(b"ok\xFF"), Err(InternError::NotUtf8 { offset: 2 }));
    /// ```
    ///
    /// # Errors
    ///
    /// If they are not, and as for [`try_intern`](Pool::try_intern).
    pub fn try_intern_utf8(&mut self, name: &[u8]) -> Result<Symbol, InternError> {
        self.try_intern(
            core::str::from_utf8(name)
                .map_err(|error| InternError::NotUtf8 { offset: error.valid_up_to() })?,
        )
    }

    /// Interns each name and appends its symbol to `symbols`. The result is that of interning them one by one, but
    /// comes sooner where most lookups miss the processor's caches.
    ///
    /// ```
    /// # use sympool_intern::Pool;
    /// let (mut pool, mut symbols) = (Pool::new(), Vec::new());
    /// pool.intern_all(&["x", "y", "x"], &mut symbols);
    /// assert_eq!(symbols, [pool.intern("x"), pool.intern("y"), pool.intern("x")]);
    /// ```
    ///
    /// # Panics
    ///
    /// If a limit refuses a name.
    #[track_caller]
    pub fn intern_all(&mut self, names: &[&str], symbols: &mut Vec<Symbol>) {
        if let Err(error) = self.try_intern_all(names, symbols) {
            error.raise();
        }
    }

    /// Like [`intern_all`](Pool::intern_all), with a refusal as an error.
    ///
    /// # Errors
    ///
    /// At the first name that a limit refuses. The names before it are interned, and their symbols appended.
    pub fn try_intern_all(
        &mut self,
        names: &[&str],
        symbols: &mut Vec<Symbol>,
    ) -> Result<(), InternError> {
        self.store.intern_all(names, symbols)
    }

    /// Interns `name`, and says whether it is new.
    ///
    /// ```
    /// # use sympool_intern::Pool;
    /// let mut pool = Pool::new();
    /// let (symbol, is_new) = pool.insert("alpha")?;
    /// assert!(is_new);
    /// assert_eq!(pool.insert("alpha")?, (symbol, false));
    /// # Ok::<(), sympool_intern::InternError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`try_intern`](Pool::try_intern).
    pub fn insert(&mut self, name: &str) -> Result<(Symbol, bool), InternError> {
        self.store.insert(name).map(|(id, is_new)| (Symbol(id), is_new))
    }

    /// Interns a trusted name whatever limits were set. It counts towards them, and is purged like any other.
    ///
    /// ```
    /// # use sympool_intern::Pool;
    /// let mut pool = Pool::builder().max_names(0).build();
    /// let id = pool.preload("id")?;
    /// assert_eq!(pool.try_intern("id"), Ok(id));
    /// assert!(pool.try_intern("other").is_err());
    /// # Ok::<(), sympool_intern::InternError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a built-in limit refuses it.
    pub fn preload(&mut self, name: &str) -> Result<Symbol, InternError> {
        self.store.preload(name).map(Symbol)
    }

    /// Interns every name of `other`, in the order of its symbols, and maps each of those to the symbol here.
    ///
    /// Absorbing the pools of parallel jobs in a fixed order gives the same symbols on every run.
    ///
    /// ```
    /// # use sympool_intern::Pool;
    /// let (mut whole, mut part) = (Pool::new(), Pool::new());
    /// whole.intern("main");
    /// let helper = part.intern("helper");
    /// let mapping = whole.absorb(&part)?;
    /// assert_eq!(whole.resolve(mapping[helper]), "helper");
    /// # Ok::<(), sympool_intern::InternError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// At the first name that a limit refuses. The names before it stay until the next purge.
    #[doc(alias = "merge")]
    pub fn absorb(&mut self, other: &Pool) -> Result<SymbolMap<Symbol>, InternError> {
        let (theirs, names): (Vec<Symbol>, Vec<&str>) = other.iter().unzip();
        let mut ours = Vec::new();
        self.try_intern_all(&names, &mut ours)?;
        Ok(theirs.into_iter().zip(ours).collect())
    }

    /// The symbol for `name` if it is in the pool. Never adds it.
    #[inline]
    pub fn get(&self, name: &str) -> Option<Symbol> {
        self.store.get(name.as_bytes()).map(Symbol)
    }

    /// The text of `symbol`. Indexing the pool does the same.
    ///
    /// # Panics
    ///
    /// If the symbol was purged. [`try_resolve`](Pool::try_resolve) returns `None` for it.
    #[inline]
    #[track_caller]
    pub fn resolve(&self, symbol: Symbol) -> &str {
        match self.try_resolve(symbol) {
            Some(name) => name,
            None => self.store.not_found(symbol.0, symbol),
        }
    }

    /// The text of `symbol`, or `None` if it was purged.
    #[inline]
    pub fn try_resolve(&self, symbol: Symbol) -> Option<&str> {
        self.store.text(symbol.0)
    }

    /// Whether `symbol` is live.
    #[inline]
    pub fn contains(&self, symbol: Symbol) -> bool {
        self.try_resolve(symbol).is_some()
    }

    /// Orders two symbols as their text is ordered.
    ///
    /// ```
    /// # use sympool_intern::Pool;
    /// let mut pool = Pool::new();
    /// let mut symbols = ["pear", "apple"].map(|name| pool.intern(name));
    /// symbols.sort_by(|&left, &right| pool.compare(left, right));
    /// assert_eq!(&pool[symbols[0]], "apple");
    /// ```
    ///
    /// # Panics
    ///
    /// If either was purged.
    #[track_caller]
    pub fn compare(&self, left: Symbol, right: Symbol) -> Ordering {
        self.resolve(left).cmp(self.resolve(right))
    }

    /// Whether this pool's predefined names start with `names`, so that their constants hold here.
    pub fn has_predefined(&self, names: Predefined) -> bool {
        let expected = names.names();
        expected.len() <= self.store.predefined()
            && expected
                .iter()
                .enumerate()
                .all(|(position, &name)| self.resolve(names.symbol(position)) == name)
    }

    /// Frees every name that is not in `roots`, predefined or [pinned](Pool::pin), compacts the text and shrinks
    /// the table. Survivors keep their symbols; the symbols of the others go stale.
    ///
    /// `roots` is anything that is [`Trace`], such as a `Vec<Symbol>` or `(&table, &tokens)`. The time is linear in
    /// the roots and the names that the pool holds, however many have passed through it.
    #[doc(alias("gc", "collect", "sweep"))]
    pub fn purge<R: Trace + ?Sized>(&mut self, roots: &R) -> PurgeReport {
        purge_together([self], roots)[0]
    }

    /// Whether a purge is due. Purging whenever this is true bounds both the memory and the cost of purging per new
    /// name. It takes constant time, and is true when, since the last purge:
    ///
    /// - the pool has doubled, and grown by at least 256 KiB; or
    /// - it has used half of the room that was left under a limit, so that a purge comes before a refusal; or
    /// - a name was refused for want of room. While purges free nothing, it takes more and more refusals.
    ///
    /// ```
    /// # use sympool_intern::Pool;
    /// let mut pool = Pool::new();
    /// for keystroke in 0..100_000 {
    ///     let current = pool.intern(&format!("name{keystroke}"));
    ///     if pool.should_purge() {
    ///         pool.purge(&current);
    ///     }
    /// }
    /// assert!(pool.len() < 10_000);
    /// ```
    pub fn should_purge(&self) -> bool {
        self.store.should_purge()
    }

    /// A warning, if the pool is near the end of the 4.2 billion symbols that it can give out. It takes constant
    /// time, so ask before each purge.
    ///
    /// It comes when seven eighths of the slots are retired, or sooner if millions of names are live, and always
    /// before [`InternError::WornOut`]. To go on, [`absorb`](Pool::absorb) the pool into a new one and replace each
    /// symbol by what the returned map gives for it, or build your data again with a new pool.
    ///
    /// ```
    /// # use sympool_intern::Pool;
    /// let mut pool = Pool::new();
    /// let mut name = pool.intern("main");
    /// if let Some(wear) = pool.wear() {
    ///     eprintln!("{wear}");
    ///     let old = std::mem::take(&mut pool);
    ///     name = pool.absorb(&old)?[name];
    /// }
    /// assert_eq!((pool.resolve(name), pool.wear()), ("main", None));
    /// # Ok::<(), sympool_intern::InternError>(())
    /// ```
    pub fn wear(&self) -> Option<Wear> {
        Wear::of(self.store.slots(), 0)
    }

    /// A purge with no roots: only predefined and pinned names stay, and the other symbols go stale.
    pub fn clear(&mut self) {
        self.purge(&());
    }

    /// Gives back the spare capacity.
    pub fn shrink_to_fit(&mut self) {
        self.pins.forget_dropped();
        self.store.shrink_to_fit();
    }

    /// The number of live names, predefined ones included.
    pub fn len(&self) -> usize {
        self.store.len()
    }

    /// Whether there are no names.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The pool's statistics. This reads the whole table.
    pub fn stats(&self) -> Stats {
        self.store.stats()
    }

    pub(crate) fn from_store(store: Store<str>) -> Pool {
        Pool { store, pins: Pins::default() }
    }
}

impl Purge for Pool {
    fn as_member(&mut self) -> Member<'_> {
        Member(self)
    }
}

impl Collect for Pool {
    fn target(&self) -> Target<'_> {
        Target::new::<Symbol>(self.store.slots())
    }

    fn trace_own_roots(&self, tracer: &mut Tracer<'_>) {
        self.pins.trace(tracer);
    }

    fn sweep(&mut self, found: Found) -> PurgeReport {
        self.pins.forget_dropped();
        self.store.sweep(found)
    }
}

impl Default for Pool {
    fn default() -> Pool {
        Pool::new()
    }
}

impl fmt::Debug for Pool {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_map().entries(self).finish()
    }
}

impl Index<Symbol> for Pool {
    type Output = str;

    #[inline]
    #[track_caller]
    fn index(&self, symbol: Symbol) -> &str {
        self.resolve(symbol)
    }
}
