//! A node or a token of the flat tree.

use std::fmt;

use sympool_diagnostics::TextRange;
use sympool_intern::Symbol;

use crate::entry::Entry;
use crate::{Label, Syntax, Tree, View};

/// A node or a token of a [`Tree`]. Walking these allocates nothing.
#[derive(Clone, Copy)]
pub struct Element<'t, K> {
    pub(crate) tree: &'t Tree<K>,
    pub(crate) entry: Entry<K>,
    /// The index of the entry after its own. A token that has none stands just before that entry.
    pub(crate) next: usize,
}

impl<'t, K: Syntax> Element<'t, K> {
    /// What it is.
    #[inline]
    pub fn kind(self) -> K {
        self.entry.kind()
    }

    /// Where it is, without the white space and comments around it.
    #[inline]
    pub fn range(self) -> TextRange {
        self.entry.range
    }

    /// Its text as it is written.
    #[inline]
    pub fn text(self) -> &'t str {
        &self.tree.source().text()[self.range()]
    }

    /// The symbol of a name. Nothing else has one.
    #[inline]
    pub fn symbol(self) -> Option<Symbol> {
        self.entry.symbol()
    }

    /// Whether it is a token, and not a node.
    #[inline]
    pub fn is_token(self) -> bool {
        self.entry.is_token()
    }

    /// The part that it plays in its parent.
    #[inline]
    pub fn label(self) -> Label {
        self.entry.label()
    }

    /// Whether something is missing or left over among its own children.
    pub fn is_broken(self) -> bool {
        self.child(K::INVALID).is_some()
    }

    /// The nodes and the [recorded](Syntax::is_recorded) tokens directly in it.
    #[inline]
    pub fn children(self) -> impl Iterator<Item = Element<'t, K>> {
        let Element { tree, entry, mut next } = self;
        let entries = &tree.entries[..next + entry.inner_len()];
        std::iter::from_fn(move || {
            let child = Element { tree, entry: *entries.get(next)?, next: next + 1 };
            next = child.next + child.entry.inner_len();
            Some(child)
        })
    }

    /// Its first child of a kind.
    #[inline]
    pub fn child(self, kind: K) -> Option<Element<'t, K>> {
        self.children().find(|child| child.kind() == kind)
    }

    /// Those of its children that a typed view fits.
    #[inline]
    pub fn views<V: View<'t, Kind = K>>(self) -> impl Iterator<Item = V> {
        self.children().filter_map(V::cast)
    }

    /// Those of its children that have a label, and that a typed view fits.
    #[inline]
    pub fn labelled<V: View<'t, Kind = K>>(self, label: Label) -> impl Iterator<Item = V> {
        self.children().filter(move |child| child.label() == label).filter_map(V::cast)
    }

    /// Itself, and then all that it holds, in the order of the text.
    pub fn descendants(self) -> impl Iterator<Item = Element<'t, K>> {
        let inner = self.next..self.next + self.entry.inner_len();
        [self].into_iter().chain(inner.map(move |index| Element::at(self.tree, index)))
    }

    #[inline]
    pub(crate) fn at(tree: &'t Tree<K>, index: usize) -> Element<'t, K> {
        Element { tree, entry: tree.entries[index], next: index + 1 }
    }
}

/// The view of anything but an [invalid](Syntax::INVALID) node.
impl<'t, K: Syntax> View<'t> for Element<'t, K> {
    type Kind = K;

    #[inline]
    fn cast(element: Element<'t, K>) -> Option<Self> {
        (element.kind() != K::INVALID).then_some(element)
    }
}

impl<K: Syntax> fmt::Debug for Element<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}@{:?}", self.kind(), self.range())
    }
}
