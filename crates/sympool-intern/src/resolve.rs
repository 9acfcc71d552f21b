//! Reading names from any kind of pool.

use crate::{FrozenPool, Pool, Symbol};

/// A pool that gives the text of a [`Symbol`], for code that only reads names and should work with any of them.
///
/// ```
/// use sympool_intern::{Pool, Resolve, SharedPool, Symbol};
///
/// fn is_constant(pool: &dyn Resolve, name: Symbol) -> bool {
///     pool.try_resolve(name).is_some_and(|text| text == text.to_uppercase())
/// }
///
/// let (mut pool, shared) = (Pool::new(), SharedPool::new());
/// let pi = pool.intern("PI");
/// assert!(is_constant(&pool, pi));
/// assert!(!is_constant(&shared, shared.intern("radius")));
/// ```
pub trait Resolve {
    /// The text of a symbol, unless it was purged.
    fn try_resolve(&self, symbol: Symbol) -> Option<&str>;
}

impl Resolve for Pool {
    #[inline]
    fn try_resolve(&self, symbol: Symbol) -> Option<&str> {
        Pool::try_resolve(self, symbol)
    }
}

impl Resolve for FrozenPool {
    #[inline]
    fn try_resolve(&self, symbol: Symbol) -> Option<&str> {
        Pool::try_resolve(self, symbol)
    }
}

#[cfg(feature = "std")]
impl Resolve for crate::SharedPool {
    #[inline]
    fn try_resolve(&self, symbol: Symbol) -> Option<&str> {
        crate::SharedPool::try_resolve(self, symbol)
    }
}
