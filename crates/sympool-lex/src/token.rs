//! One token.

use sympool_intern::{Symbol, Trace, Tracer};
use text_size::TextRange;

/// A token's kind, its place in the source, and its symbol if it is a name or a keyword.
///
/// Its text is `&source[token.range]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Token<K, S = Symbol> {
    /// The user's kind.
    pub kind: K,
    /// Byte offsets into the source.
    pub range: TextRange,
    /// The interned spelling of a name or a keyword.
    pub symbol: Option<S>,
}

impl<K, S> Token<K, S> {
    /// Makes a token, such as one for the end of the input.
    #[inline]
    pub const fn new(kind: K, range: TextRange, symbol: Option<S>) -> Self {
        Token { kind, range, symbol }
    }
}

impl<K, S: Trace> Trace for Token<K, S> {
    #[inline]
    fn trace(&self, tracer: &mut Tracer<'_>) {
        self.symbol.trace(tracer);
    }
}
