//! Interning that cannot fail, for caches.

use crate::{Pool, Resolve, Symbol, Trace, Tracer};

/// A symbol, or else the text that a limit refused. From [`Pool::intern_or_keep`].
///
/// The same name may be in either form at different times, so compare the [text](MaybeInterned::resolve).
#[derive(Clone, Copy, Debug)]
pub enum MaybeInterned<S> {
    /// The name is in the pool.
    Symbol(Symbol),
    /// The name as it was given.
    Text(S),
}

impl Pool {
    /// The symbol for `name`, or `name` itself if a limit refuses it.
    ///
    /// ```
    /// # use sympool_intern::{MaybeInterned, Pool};
    /// let mut pool = Pool::builder().max_length(8).build();
    /// let key = pool.intern_or_keep(String::from("far too long to share"));
    /// assert!(matches!(key, MaybeInterned::Text(_)));
    /// assert_eq!(key.resolve(&pool), "far too long to share");
    /// ```
    pub fn intern_or_keep<S: AsRef<str>>(&mut self, name: S) -> MaybeInterned<S> {
        self.try_intern(name.as_ref()).map_or(MaybeInterned::Text(name), MaybeInterned::Symbol)
    }
}

impl<S: AsRef<str>> MaybeInterned<S> {
    /// The text, in either form.
    ///
    /// # Panics
    ///
    /// If it is a symbol that was purged.
    #[track_caller]
    pub fn resolve<'a>(&'a self, pool: &'a Pool) -> &'a str {
        match self {
            MaybeInterned::Symbol(symbol) => pool.resolve(*symbol),
            MaybeInterned::Text(text) => text.as_ref(),
        }
    }

    /// The text, from any kind of pool, unless it is a symbol that was purged.
    pub fn try_resolve<'a>(&'a self, pool: &'a dyn Resolve) -> Option<&'a str> {
        match self {
            MaybeInterned::Symbol(symbol) => pool.try_resolve(*symbol),
            MaybeInterned::Text(text) => Some(text.as_ref()),
        }
    }
}

impl<S> Trace for MaybeInterned<S> {
    fn trace(&self, tracer: &mut Tracer<'_>) {
        if let MaybeInterned::Symbol(symbol) = self {
            symbol.trace(tracer);
        }
    }
}
