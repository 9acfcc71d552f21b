//! Symbols as their text, in `Debug` output and through serde.
//!
//! Neither trait lets a caller hand a pool down to the symbols inside a value, so it is lent to the thread for the
//! length of one call.

use core::fmt;

use scoped_tls::scoped_thread_local;

use crate::{Pool, SharedPool, Symbol};

scoped_thread_local!(static POOL: Pool);
scoped_thread_local!(static SHARED_POOL: SharedPool);
scoped_thread_local!(
    /// Which of the two was lent last.
    static IS_SHARED: bool
);

/// A value whose symbols are written as their names, by `Debug` and by `Serialize`. From [`Pool::named`].
#[derive(Clone, Copy)]
pub struct Named<'a, T> {
    pool: Lender<'a>,
    value: T,
}

#[derive(Clone, Copy)]
enum Lender<'a> {
    Pool(&'a Pool),
    Shared(&'a SharedPool),
}

impl Pool {
    /// Wraps any value so that its `Debug` output shows names in place of symbols, as a snapshot needs.
    ///
    /// With the `serde` feature the wrapper also serializes symbols as text, which `deserialize_named` reads back.
    /// A stale symbol is printed as it is without the wrapper, and is an error to serialize. Only [`Symbol`]s change,
    /// and all of them must be from this pool.
    ///
    /// ```
    /// # use sympool_intern::{Pool, Symbol};
    /// #[derive(Debug)]
    /// struct Function { name: Symbol }
    ///
    /// let mut pool = Pool::new();
    /// let function = Function { name: pool.intern("area") };
    /// assert_eq!(format!("{function:?}"), "Function { name: Symbol(0v1) }");
    /// assert_eq!(format!("{:?}", pool.named(&function)), r#"Function { name: "area" }"#);
    /// ```
    pub fn named<T>(&self, value: T) -> Named<'_, T> {
        Named { pool: Lender::Pool(self), value }
    }
}

impl SharedPool {
    /// Wraps any value so that its symbols are written as their names. See [`Pool::named`].
    pub fn named<T>(&self, value: T) -> Named<'_, T> {
        Named { pool: Lender::Shared(self), value }
    }
}

impl Lender<'_> {
    fn lend<R>(self, action: impl FnOnce() -> R) -> R {
        match self {
            Lender::Pool(pool) => IS_SHARED.set(&false, || POOL.set(pool, action)),
            Lender::Shared(pool) => IS_SHARED.set(&true, || SHARED_POOL.set(pool, action)),
        }
    }
}

/// Whether this thread is inside the `Debug` or `Serialize` of a [`Named`].
pub(crate) fn is_writing_names() -> bool {
    IS_SHARED.is_set()
}

/// Calls `write` with the name of `symbol` in the pool that is lent, if there is one and it has the name.
pub(crate) fn with_name<R>(symbol: Symbol, write: impl FnOnce(&str) -> R) -> Option<R> {
    if !is_writing_names() {
        None
    } else if IS_SHARED.with(|&is_shared| is_shared) {
        SHARED_POOL.with(|pool| pool.try_resolve(symbol).map(write))
    } else {
        POOL.with(|pool| pool.try_resolve(symbol).map(write))
    }
}

impl<T: fmt::Debug> fmt::Debug for Named<'_, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.pool.lend(|| self.value.fmt(formatter))
    }
}

#[cfg(feature = "serde")]
impl<T: serde::Serialize> serde::Serialize for Named<'_, T> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.pool.lend(|| self.value.serialize(serializer))
    }
}
