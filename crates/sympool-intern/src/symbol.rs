//! The handle of an interned name.

use core::fmt;

use crate::id::Id;

/// An interned name: 4 bytes, `Copy`, and compared as an integer.
///
/// Two symbols from one pool are equal exactly when they stand for the same text. Once a name is purged its symbol
/// is stale for ever: it resolves to nothing and equals no live symbol, even if the same text is interned again.
///
/// Four bytes cannot say which pool a symbol is from. Giving it to another pool is memory-safe, but may yield an
/// unrelated name.
///
/// Symbols sort by [`index`](Symbol::index), not by text: see [`Pool::compare`](crate::Pool::compare).
///
/// ```
/// # use sympool_intern::{Pool, Symbol};
/// let mut pool = Pool::new();
/// assert_eq!(pool.intern("alpha"), pool.intern("alpha"));
/// assert_eq!(size_of::<Option<Symbol>>(), 4);
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[doc(alias = "atom")]
pub struct Symbol(pub(crate) Id);

impl Symbol {
    /// A small number for indexing side tables. The first name of a pool has 0, the next 1, and so on.
    ///
    /// A purged name's index goes to a later name. [`SymbolMap`](crate::SymbolMap) tells the two apart, and
    /// stays small although indices rise as a pool grows old.
    #[inline]
    pub const fn index(self) -> usize {
        self.0.index()
    }

    /// The symbol as an integer, for storing it or passing it to another language. Never zero.
    #[inline]
    pub const fn to_bits(self) -> u32 {
        self.0.bits()
    }

    /// The inverse of [`to_bits`](Symbol::to_bits), or `None` for a number that no symbol has.
    ///
    /// ```
    /// # use sympool_intern::{Pool, Symbol};
    /// let symbol = Pool::new().intern("alpha");
    /// assert_eq!(Symbol::from_bits(symbol.to_bits()), Some(symbol));
    /// assert_eq!(Symbol::from_bits(0), None);
    /// ```
    #[inline]
    pub const fn from_bits(bits: u32) -> Option<Symbol> {
        match Id::from_bits(bits) {
            Some(id) => Some(Symbol(id)),
            None => None,
        }
    }
}

/// The index and the generation, as in `Symbol(3v1)`, or the name inside `Pool::named`.
impl fmt::Debug for Symbol {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        #[cfg(feature = "std")]
        if let Some(written) = crate::named::with_name(*self, |name| name.fmt(formatter)) {
            return written;
        }
        formatter.debug_tuple("Symbol").field(&self.0).finish()
    }
}
