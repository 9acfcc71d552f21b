//! The innermost visible binding of each name, while a file is being built.

use std::num::NonZeroU32;

use sympool_intern::Symbol;

use crate::slots::Key;

/// For each namespace, an array from a symbol's index to the head of its chain of bindings.
///
/// Leaving a scope restores the heads that it changed, so all are `None` between files and the
/// arrays serve the next file without being cleared.
pub(crate) struct Chains<N> {
    // Not `Option<Key>`: `vec![None; n]` gets untouched zero pages only for the standard type.
    lanes: Vec<(N, Vec<Option<NonZeroU32>>)>,
}

impl<N> Default for Chains<N> {
    fn default() -> Self {
        Chains { lanes: Vec::new() }
    }
}

impl<N: Copy + Eq> Chains<N> {
    #[inline]
    pub(crate) fn head(&self, namespace: N, name: Symbol) -> Option<Key> {
        let (_, heads) = self.lanes.iter().find(|lane| lane.0 == namespace)?;
        heads.get(name.index()).copied()?.map(Key)
    }

    #[inline(always)]
    pub(crate) fn head_mut(&mut self, namespace: N, name: Symbol) -> &mut Option<NonZeroU32> {
        let index = name.index();
        match self.lanes.iter().position(|lane| lane.0 == namespace) {
            Some(lane) if index < self.lanes[lane].1.len() => &mut self.lanes[lane].1[index],
            lane => self.grow(lane, namespace, index),
        }
    }

    #[inline(always)]
    pub(crate) fn set_head(&mut self, namespace: N, name: Symbol, head: Option<Key>) {
        *self.head_mut(namespace, name) = head.map(|key| key.0);
    }

    /// Leaves room for as many names again, which costs nothing until it is written to.
    #[cold]
    #[inline(never)]
    fn grow(&mut self, lane: Option<usize>, namespace: N, index: usize) -> &mut Option<NonZeroU32> {
        let lane = lane.unwrap_or_else(|| {
            self.lanes.push((namespace, Vec::new()));
            self.lanes.len() - 1
        });
        let heads = &mut self.lanes[lane].1;
        let mut grown = vec![None; (2 * index).max(256)];
        grown[..heads.len()].copy_from_slice(heads);
        *heads = grown;
        &mut heads[index]
    }
}
