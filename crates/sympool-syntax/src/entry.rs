//! One item of the flat tree.

use sympool_diagnostics::TextRange;
use sympool_intern::Symbol;

use crate::Syntax;

/// The entries are in the order of the text, and a node's is followed by those of all that it holds.
///
/// An allocation for each node, as in rowan's tree, would halve the speed of a parser. Trivia have no entries. They lie
/// in the gaps, and are lexed again for whoever asks.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry<K> {
    pub(crate) range: TextRange,
    pub(crate) detail: Detail<K>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Detail<K> {
    Token(K, Option<Symbol>),
    /// With the number of entries inside it.
    Node(K, u32),
}

impl<K: Syntax> Entry<K> {
    #[inline]
    pub(crate) fn kind(self) -> K {
        let (Detail::Token(kind, _) | Detail::Node(kind, _)) = self.detail;
        kind
    }

    #[inline]
    pub(crate) fn symbol(self) -> Option<Symbol> {
        match self.detail {
            Detail::Token(kind, symbol) if kind.is_name() => symbol,
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn is_token(self) -> bool {
        matches!(self.detail, Detail::Token(..))
    }

    #[inline]
    pub(crate) fn inner_len(self) -> usize {
        if let Detail::Node(_, len) = self.detail { len as usize } else { 0 }
    }
}

#[test]
fn an_entry_is_small() {
    assert_eq!(size_of::<Entry<u16>>(), 16);
}
