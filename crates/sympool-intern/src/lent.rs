//! A pool to intern into, whether or not other threads have it too.

use crate::{InternError, Pool, Resolve, SharedPool, Symbol};

/// A borrow of a [`Pool`] or of a [`SharedPool`], for code that runs alone at one time and beside other threads at
/// another. Alone, it has the speed of the plain pool.
///
/// ```
/// use sympool_intern::{LentPool, Pool, SharedPool};
///
/// fn echo(mut pool: LentPool<'_>) -> String {
///     let name = pool.intern("width");
///     pool.resolve(name).to_owned()
/// }
///
/// assert_eq!(echo(LentPool::Alone(&mut Pool::new())), echo(LentPool::Shared(&SharedPool::new())));
/// ```
#[derive(Debug)]
pub enum LentPool<'a> {
    /// No other thread has the pool.
    Alone(&'a mut Pool),
    /// Other threads may be interning.
    Shared(&'a SharedPool),
}

impl LentPool<'_> {
    /// The symbol for `name`, which is added if it is new.
    ///
    /// # Panics
    ///
    /// If a limit refuses the name.
    #[inline]
    #[track_caller]
    pub fn intern(&mut self, name: &str) -> Symbol {
        match self {
            LentPool::Alone(pool) => pool.intern(name),
            LentPool::Shared(pool) => pool.intern(name),
        }
    }

    /// The symbol for `name`, which is added if it is new.
    ///
    /// # Errors
    ///
    /// If the name is new and a limit refuses it.
    #[inline]
    pub fn try_intern(&mut self, name: &str) -> Result<Symbol, InternError> {
        match self {
            LentPool::Alone(pool) => pool.try_intern(name),
            LentPool::Shared(pool) => pool.try_intern(name),
        }
    }

    /// The text of `symbol`.
    ///
    /// # Panics
    ///
    /// If the symbol was purged.
    #[inline]
    #[track_caller]
    pub fn resolve(&self, symbol: Symbol) -> &str {
        match self {
            LentPool::Alone(pool) => pool.resolve(symbol),
            LentPool::Shared(pool) => pool.resolve(symbol),
        }
    }
}

impl<'a> From<&'a mut Pool> for LentPool<'a> {
    fn from(pool: &'a mut Pool) -> LentPool<'a> {
        LentPool::Alone(pool)
    }
}

impl<'a> From<&'a SharedPool> for LentPool<'a> {
    fn from(pool: &'a SharedPool) -> LentPool<'a> {
        LentPool::Shared(pool)
    }
}

/// Lends the pool on for a while.
impl<'a> From<&'a mut LentPool<'_>> for LentPool<'a> {
    fn from(pool: &'a mut LentPool<'_>) -> LentPool<'a> {
        match pool {
            LentPool::Alone(pool) => LentPool::Alone(pool),
            LentPool::Shared(pool) => LentPool::Shared(pool),
        }
    }
}

impl Resolve for LentPool<'_> {
    #[inline]
    fn try_resolve(&self, symbol: Symbol) -> Option<&str> {
        match self {
            LentPool::Alone(pool) => pool.try_resolve(symbol),
            LentPool::Shared(pool) => pool.try_resolve(symbol),
        }
    }
}
