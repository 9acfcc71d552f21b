//! One item of the flat tree.

use sympool_diagnostics::TextRange;
use sympool_intern::Symbol;

use crate::{Label, Syntax};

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
    Token(K, Label, Option<Symbol>),
    /// With the number of entries inside it.
    Node(K, Label, u32),
}

impl<K: Syntax> Entry<K> {
    #[inline]
    pub(crate) fn node(kind: K, label: Label, range: TextRange, inner_len: usize) -> Entry<K> {
        Entry { range, detail: Detail::Node(kind, label, inner_len as u32) }
    }

    #[inline]
    pub(crate) fn with_inner_len(self, inner_len: usize) -> Entry<K> {
        if self.is_token() {
            self
        } else {
            Entry::node(self.kind(), self.label(), self.range, inner_len)
        }
    }

    #[inline]
    pub(crate) fn kind(self) -> K {
        let (Detail::Token(kind, ..) | Detail::Node(kind, ..)) = self.detail;
        kind
    }

    #[inline]
    pub(crate) fn label(self) -> Label {
        let (Detail::Token(_, label, _) | Detail::Node(_, label, _)) = self.detail;
        label
    }

    #[inline]
    pub(crate) fn set_label(&mut self, new: Label) {
        let (Detail::Token(_, label, _) | Detail::Node(_, label, _)) = &mut self.detail;
        *label = new;
    }

    #[inline]
    pub(crate) fn symbol(self) -> Option<Symbol> {
        match self.detail {
            Detail::Token(kind, _, symbol) if kind.is_name() => symbol,
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn is_token(self) -> bool {
        matches!(self.detail, Detail::Token(..))
    }

    #[inline]
    pub(crate) fn inner_len(self) -> usize {
        if let Detail::Node(_, _, len) = self.detail { len as usize } else { 0 }
    }
}

#[test]
fn an_entry_is_small() {
    assert_eq!(size_of::<Entry<u16>>(), 16);
}
