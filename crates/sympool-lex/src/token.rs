//! One token.

use std::ops::Range;

use sympool_intern::{Symbol, Trace, Tracer};
use text_size::TextRange;

use crate::LexError;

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

/// The kind is not traced. If kinds hold symbols, give `(token, token.kind)` as the root.
impl<K, S: Trace> Trace for Token<K, S> {
    #[inline]
    fn trace(&self, tracer: &mut Tracer<'_>) {
        self.symbol.trace(tracer);
    }
}

/// Refuses a source whose offsets would not fit a range.
pub(crate) fn check_length(length: usize) -> Result<(), LexError> {
    u32::try_from(length).map(drop).map_err(|_| LexError::SourceTooLong { length })
}

/// For a span in a source whose length was checked.
#[inline(always)]
pub(crate) fn range_of(span: Range<usize>) -> TextRange {
    TextRange::new((span.start as u32).into(), (span.end as u32).into())
}
