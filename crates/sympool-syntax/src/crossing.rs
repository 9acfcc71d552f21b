//! From a node of the flat tree to the same node in rowan's, and back.
//!
//! A node is known by its range and its *rank*: how many nodes with that range come before it.

use rowan::NodeOrToken;
use sympool_diagnostics::TextRange;

use crate::{Element, Syntax, SyntaxNode, Tree, View};

impl<K: Syntax> Element<'_, K> {
    /// The same node in the lossless [`rowan`] tree, which has its parent, its siblings and its comments. For a token
    /// that is the node which holds it. The first call for a tree builds rowan's.
    pub fn syntax(self) -> SyntaxNode<K> {
        let (root, range) = (self.tree.syntax(), self.range());
        if self.is_token() {
            return innermost(&root, range);
        }
        let earlier = self.tree.entries[..self.next - 1].iter().rev();
        let alike = earlier.take_while(|entry| entry.range.start() == range.start());
        let rank = alike.filter(|entry| entry.range == range && !entry.is_token()).count();
        nodes_with(root, range).swap_remove(rank)
    }
}

impl<K: Syntax> Tree<K> {
    /// The typed view of a node of this tree's [`syntax`](Tree::syntax), if it is of the right kind. An [`Element`] is
    /// a view of any node but an invalid one.
    pub fn view<'t, V: View<'t, Kind = K>>(&'t self, node: &SyntaxNode<K>) -> Option<V> {
        let range = node.text_range();
        if !self.root().range().contains_range(range) {
            return None;
        }
        let rank = nodes_with(self.syntax(), range).iter().position(|other| other == node)?;
        let first = self.entries.partition_point(|entry| entry.range.start() < range.start());
        let later = (first..self.entries.len()).map(|index| Element::at(self, index));
        V::cast(later.filter(|element| element.range() == range && !element.is_token()).nth(rank)?)
    }
}

/// The nodes that have a range, in the order of the flat tree.
fn nodes_with<K: Syntax>(root: SyntaxNode<K>, range: TextRange) -> Vec<SyntaxNode<K>> {
    let mut nodes = Vec::new();
    if !range.is_empty() {
        let around = innermost(&root, range).ancestors();
        nodes.extend(around.take_while(|node| node.text_range() == range));
        nodes.reverse();
        return nodes;
    }
    // An empty node may lie in any of those that touch its place, and rowan's search finds only one.
    let mut unvisited = vec![root];
    while let Some(node) = unvisited.pop() {
        let touching = node.children().filter(|child| child.text_range().contains_range(range));
        let touching: Vec<SyntaxNode<K>> = touching.collect();
        unvisited.extend(touching.into_iter().rev());
        if node.text_range() == range {
            nodes.push(node);
        }
    }
    nodes
}

/// The innermost node that holds a range, which is not empty.
fn innermost<K: Syntax>(root: &SyntaxNode<K>, range: TextRange) -> SyntaxNode<K> {
    match root.covering_element(range) {
        NodeOrToken::Node(node) => node,
        NodeOrToken::Token(token) => token.parent().expect("a token lies in a node"),
    }
}
