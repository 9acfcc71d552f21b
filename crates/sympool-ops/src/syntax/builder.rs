//! Assembles the green tree.
//!
//! Unlike rowan's own builder, this one learns a node's kind when the node is finished, leaves
//! trailing trivia outside it, and shares tokens through a cache that never grows.

use std::hash::BuildHasher;

use rowan::{GreenNode, GreenToken, Language, NodeOrToken};
use rustc_hash::FxBuildHasher;
use sympool_lex::TokenKind;

use super::{OpsLanguage, SyntaxKind};

/// A power of two.
const CACHE_LEN: usize = 1024;

pub(super) struct TreeBuilder {
    /// The children of all unfinished nodes, outermost first.
    children: Vec<NodeOrToken<GreenNode, GreenToken>>,
    /// Only trivia follow this many children.
    significant_len: usize,
    /// The latest token in each slot. A token of one byte has the slot of that byte.
    cache: Vec<Option<GreenToken>>,
}

/// Where a node starts.
#[derive(Clone, Copy)]
pub(super) struct Start(usize);

impl TreeBuilder {
    pub(super) fn new() -> TreeBuilder {
        TreeBuilder { children: Vec::new(), significant_len: 0, cache: vec![None; CACHE_LEN] }
    }

    #[inline]
    pub(super) fn token(&mut self, kind: SyntaxKind, text: &str) {
        let raw = OpsLanguage::kind_to_raw(kind);
        let slot = match text.as_bytes() {
            &[byte] => usize::from(byte),
            bytes => FxBuildHasher.hash_one(bytes) as usize % CACHE_LEN,
        };
        let token = match &mut self.cache[slot] {
            Some(cached) if cached.kind() == raw && is_same(cached.text(), text) => cached,
            other => other.insert(GreenToken::new(raw, text)),
        };
        self.children.push(token.clone().into());
        if !kind.is_trivia() {
            self.significant_len = self.children.len();
        }
    }

    pub(super) fn start(&self) -> Start {
        Start(self.children.len())
    }

    /// Wraps all since `start` in a node. With nothing there, the node goes before any trivia.
    pub(super) fn finish_node(&mut self, Start(start): Start, kind: SyntaxKind) {
        let start = start.min(self.significant_len);
        let children = self.children.drain(start..self.significant_len);
        let node = GreenNode::new(OpsLanguage::kind_to_raw(kind), children);
        self.children.insert(start, node.into());
        self.significant_len = start + 1;
    }

    pub(super) fn finish(self) -> GreenNode {
        GreenNode::new(OpsLanguage::kind_to_raw(SyntaxKind::File), self.children)
    }
}

/// Tokens are too short to repay a call of `memcmp`.
#[inline]
fn is_same(left: &str, right: &str) -> bool {
    left.len() == right.len() && left.bytes().zip(right.bytes()).all(|(a, b)| a == b)
}
