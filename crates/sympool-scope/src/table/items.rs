//! Numbers for the items of a file that do not depend on what else the file holds.

use rustc_hash::FxHashMap;

use crate::describe::{BindingIdx, ReferenceIdx, ScopeIdx};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Item {
    Scope(ScopeIdx),
    Binding(BindingIdx),
    Reference(ReferenceIdx),
}

/// The items that a walk has met, numbered in that order.
#[derive(Default)]
pub(crate) struct Items {
    pub(crate) list: Vec<Item>,
    numbers: FxHashMap<Item, usize>,
    /// How many of them the walk has taken.
    taken: usize,
}

impl Items {
    pub(crate) fn number(&mut self, item: Item) -> usize {
        *self.numbers.entry(item).or_insert_with(|| {
            self.list.push(item);
            self.list.len() - 1
        })
    }

    /// The number of an item that was met.
    pub(crate) fn find(&self, item: Item) -> Option<usize> {
        self.numbers.get(&item).copied()
    }

    pub(crate) fn next_new(&mut self) -> Option<Item> {
        let item = *self.list.get(self.taken)?;
        self.taken += 1;
        Some(item)
    }
}
