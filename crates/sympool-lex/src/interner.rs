//! Where the lexer puts names.

use std::ops::Range;

use sympool_intern::{
    BytePool, ByteSymbol, InternError, LentPool, Pool, Predefined, SharedPool, Symbol,
};

/// What a [`Lexer`](crate::Lexer) interns into: a [`Pool`], a `&SharedPool`, a [`LentPool`], a [`BytePool`], or,
/// with the `string-interner` feature, a `StringInterner`.
pub trait Interner {
    /// The handle of an interned name.
    type Symbol: Copy;

    /// Interns `&source[range]`.
    ///
    /// # Errors
    ///
    /// If a limit refuses the name.
    fn intern_name(
        &mut self,
        source: &str,
        range: Range<usize>,
    ) -> Result<Self::Symbol, InternError>;

    /// Interns a name from a source of bytes.
    ///
    /// # Errors
    ///
    /// If a limit refuses the name, or, unless this is replaced, if it is not UTF-8.
    fn intern_bytes(&mut self, name: &[u8]) -> Result<Self::Symbol, InternError> {
        let name = str::from_utf8(name)
            .map_err(|error| InternError::NotUtf8 { offset: error.valid_up_to() })?;
        self.intern_name(name, 0..name.len())
    }

    /// Is told of up to 64 names just before they are interned, and may start to fetch what it will need for them.
    #[inline(always)]
    #[doc(hidden)]
    fn prefetch<'a>(&self, _names: impl Iterator<Item = &'a [u8]>)
    where
        Self: Sized,
    {
    }

    /// Whether the first names here are `names`, for good, each with its position as its
    /// [index](Interner::index_of).
    fn starts_with(&self, names: Predefined) -> bool;

    /// The number of a symbol.
    fn index_of(symbol: Self::Symbol) -> usize;
}

impl Interner for Pool {
    type Symbol = Symbol;

    #[inline(always)]
    fn intern_name(&mut self, source: &str, range: Range<usize>) -> Result<Symbol, InternError> {
        self.try_intern_range(source, range)
    }

    fn starts_with(&self, names: Predefined) -> bool {
        self.has_predefined(names)
    }

    #[inline]
    fn index_of(symbol: Symbol) -> usize {
        symbol.index()
    }
}

/// Each thread gives its lexer a `&mut` to its own `&SharedPool`.
impl Interner for &SharedPool {
    type Symbol = Symbol;

    #[inline]
    fn intern_name(&mut self, source: &str, range: Range<usize>) -> Result<Symbol, InternError> {
        self.try_intern(&source[range])
    }

    #[inline]
    fn prefetch<'a>(&self, names: impl Iterator<Item = &'a [u8]>) {
        SharedPool::prefetch(self, names);
    }

    fn starts_with(&self, names: Predefined) -> bool {
        self.has_predefined(names)
    }

    #[inline]
    fn index_of(symbol: Symbol) -> usize {
        symbol.index()
    }
}

impl Interner for LentPool<'_> {
    type Symbol = Symbol;

    #[inline(always)]
    fn intern_name(&mut self, source: &str, range: Range<usize>) -> Result<Symbol, InternError> {
        match self {
            LentPool::Alone(pool) => pool.intern_name(source, range),
            LentPool::Shared(pool) => pool.intern_name(source, range),
        }
    }

    #[inline]
    fn prefetch<'a>(&self, names: impl Iterator<Item = &'a [u8]>) {
        if let LentPool::Shared(pool) = self {
            SharedPool::prefetch(pool, names);
        }
    }

    fn starts_with(&self, names: Predefined) -> bool {
        match self {
            LentPool::Alone(pool) => pool.has_predefined(names),
            LentPool::Shared(pool) => pool.has_predefined(names),
        }
    }

    #[inline]
    fn index_of(symbol: Symbol) -> usize {
        symbol.index()
    }
}

impl Interner for BytePool {
    type Symbol = ByteSymbol;

    #[inline]
    fn intern_name(
        &mut self,
        source: &str,
        range: Range<usize>,
    ) -> Result<ByteSymbol, InternError> {
        self.try_intern(source[range].as_bytes())
    }

    fn intern_bytes(&mut self, name: &[u8]) -> Result<ByteSymbol, InternError> {
        self.try_intern(name)
    }

    /// A purge could free any name that is there.
    fn starts_with(&self, names: Predefined) -> bool {
        names.names().is_empty()
    }

    #[inline]
    fn index_of(symbol: ByteSymbol) -> usize {
        symbol.index()
    }
}

#[cfg(feature = "string-interner")]
mod neighbour {
    use std::hash::BuildHasher;

    use string_interner::backend::Backend;
    use string_interner::{StringInterner, Symbol};

    use super::{InternError, Interner, Predefined, Range};

    /// A `StringInterner` has no way to refuse a name: it panics when its symbols run out.
    impl<B: Backend, H: BuildHasher> Interner for StringInterner<B, H> {
        type Symbol = B::Symbol;

        #[inline(always)]
        fn intern_name(
            &mut self,
            source: &str,
            range: Range<usize>,
        ) -> Result<B::Symbol, InternError> {
            Ok(self.get_or_intern(&source[range]))
        }

        fn starts_with(&self, names: Predefined) -> bool {
            let mut positions = names.names().iter().enumerate();
            positions.all(|(position, name)| self.get(name).map(Self::index_of) == Some(position))
        }

        #[inline]
        fn index_of(symbol: B::Symbol) -> usize {
            symbol.to_usize()
        }
    }
}
