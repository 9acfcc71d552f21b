//! Keeping a name alive by a reference count, where tracing cannot reach it.

use alloc::collections::BTreeMap;
use alloc::sync::{Arc, Weak};

use crate::{Pool, Symbol, Trace, Tracer};

/// A guard that keeps a name alive across purges without being among the roots. From [`Pool::pin`].
///
/// It does not borrow the pool, and can be cloned and dropped on any thread. Guards compare as their symbols do.
///
/// ```
/// # use sympool_intern::Pool;
/// let mut pool = Pool::new();
/// let symbol = pool.intern("plugin");
/// let guard = pool.pin(symbol);
/// pool.purge(&());
/// assert_eq!((pool.resolve(guard.symbol()), guard.count()), ("plugin", 1));
///
/// drop(guard);
/// pool.purge(&());
/// assert!(!pool.contains(symbol));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[must_use = "the name is only pinned while the guard lives"]
pub struct PinnedSymbol(Arc<Symbol>);

impl PinnedSymbol {
    /// The symbol that is kept alive.
    #[inline]
    pub fn symbol(&self) -> Symbol {
        *self.0
    }

    /// How many guards there are for this name, this one included.
    pub fn count(&self) -> usize {
        Arc::strong_count(&self.0)
    }
}

impl Trace for PinnedSymbol {
    fn trace(&self, tracer: &mut Tracer<'_>) {
        self.symbol().trace(tracer);
    }
}

impl Pool {
    /// Keeps `symbol` alive until the guard, its clones and every other guard for it are dropped.
    ///
    /// # Panics
    ///
    /// If the symbol was purged.
    #[track_caller]
    pub fn pin(&mut self, symbol: Symbol) -> PinnedSymbol {
        if !self.contains(symbol) {
            self.store.not_found(symbol.0, symbol);
        }
        let count = self.pins.0.entry(symbol).or_default();
        PinnedSymbol(count.upgrade().unwrap_or_else(|| {
            let first = Arc::new(symbol);
            *count = Arc::downgrade(&first);
            first
        }))
    }

    /// How many guards there are for `symbol`.
    pub fn pin_count(&self, symbol: Symbol) -> usize {
        self.pins.0.get(&symbol).map_or(0, Weak::strong_count)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Pins(BTreeMap<Symbol, Weak<Symbol>>);

impl Pins {
    pub(super) fn forget_dropped(&mut self) {
        self.0.retain(|_, count| count.strong_count() > 0);
    }
}

impl Trace for Pins {
    fn trace(&self, tracer: &mut Tracer<'_>) {
        for (symbol, count) in &self.0 {
            if count.strong_count() > 0 {
                symbol.trace(tracer);
            }
        }
    }
}
