//! An arena that can forget its newest items.

use std::marker::PhantomData;
use std::mem;
use std::ops::{Index, IndexMut};

use la_arena::{Arena, Idx};

use crate::describe::Numbered;

/// An `Option<Idx<K>>` in 4 bytes, for the fields of records.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Link<K> {
    /// The number of the index plus one, or 0 for none.
    pub(super) bits: u32,
    kind: PhantomData<fn() -> K>,
}

impl<K> Link<K> {
    pub(crate) const NONE: Link<K> = Link::from_bits(0);

    #[inline(always)]
    pub(crate) fn new(idx: Option<Idx<K>>) -> Link<K> {
        idx.map_or(Link::NONE, Link::to)
    }

    #[inline(always)]
    pub(crate) fn to(idx: Idx<K>) -> Link<K> {
        Link::from_bits(idx.number() + 1)
    }

    #[inline(always)]
    pub(crate) fn get(self) -> Option<Idx<K>> {
        self.bits.checked_sub(1).map(Idx::with_number)
    }

    #[inline(always)]
    pub(super) const fn from_bits(bits: u32) -> Link<K> {
        Link { bits, kind: PhantomData }
    }
}

/// Items of type `T`, indexed by `Idx<K>` in the order in which they were pushed, with holes where some were removed.
///
/// The arena cannot shrink, so the slots from `len` on are vacant and wait to be used again.
pub(crate) struct Slots<K, T> {
    arena: Arena<Option<T>>,
    len: u32,
    kind: PhantomData<fn() -> K>,
}

impl<K, T> Slots<K, T> {
    pub(crate) fn new() -> Self {
        Slots { arena: Arena::new(), len: 0, kind: PhantomData }
    }

    /// The number that the next item will get.
    #[inline]
    pub(crate) fn len(&self) -> u32 {
        self.len
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, item: T) -> Idx<K> {
        self.push_with(|| item)
    }

    /// Finds the slot first, so that the item is made in it and not copied there.
    #[inline(always)]
    pub(crate) fn push_with(&mut self, make: impl FnOnce() -> T) -> Idx<K> {
        let number = self.len;
        match self.arena.as_mut().get_mut(number as usize) {
            // A vacant slot has nothing to drop.
            Some(slot) => mem::forget(slot.replace(make())),
            None => {
                assert!(number < u32::MAX, "a file holds under 2^32 items of a kind");
                self.arena.alloc(Some(make()));
            }
        }
        self.len = number + 1;
        Idx::with_number(number)
    }

    /// Makes room for so many items in all, if there are only a few so far.
    pub(crate) fn reserve(&mut self, capacity: usize) {
        if self.arena.len() < capacity / 2 {
            let before = mem::replace(&mut self.arena, Arena::with_capacity(capacity));
            self.arena.extend(before.into_iter().map(|(_, slot)| slot));
        }
    }

    pub(crate) fn shrink_to_fit(&mut self) {
        self.arena.shrink_to_fit();
    }

    /// For loading, when no slot is vacant.
    #[cfg(feature = "serde")]
    pub(crate) fn push_hole(&mut self) {
        self.arena.alloc(None);
        self.len += 1;
    }

    /// Removes the items from number `start` on.
    #[inline]
    pub(crate) fn truncate(&mut self, start: u32) {
        if start < self.len {
            self.arena.as_mut()[start as usize..self.len as usize].fill_with(|| None);
            self.len = start;
        }
    }

    #[inline]
    pub(crate) fn get(&self, idx: Idx<K>) -> Option<&T> {
        if (idx.number() as usize) < self.arena.len() {
            self.arena[Idx::from_raw(idx.into_raw())].as_ref()
        } else {
            None
        }
    }

    #[inline]
    pub(crate) fn get_mut(&mut self, idx: Idx<K>) -> Option<&mut T> {
        self.arena.as_mut().get_mut(idx.number() as usize)?.as_mut()
    }

    #[inline]
    pub(crate) fn remove(&mut self, idx: Idx<K>) -> Option<T> {
        self.arena[Idx::from_raw(idx.into_raw())].take()
    }

    /// Removes the items from number `start` on that `keep` turns down.
    #[inline]
    pub(crate) fn retain_from(&mut self, start: u32, mut keep: impl FnMut(&mut T) -> bool) {
        for slot in &mut self.arena.as_mut()[start as usize..self.len as usize] {
            if slot.as_mut().is_some_and(|item| !keep(item)) {
                *slot = None;
            }
        }
        self.reclaim_down_to(start);
    }

    /// Makes the holes at the end available again, but none below number `start`.
    #[inline]
    pub(crate) fn reclaim_down_to(&mut self, start: u32) {
        while self.len > start && self.get(Idx::with_number(self.len - 1)).is_none() {
            self.len -= 1;
        }
    }

    /// Every slot in use, holes included.
    pub(crate) fn slots(&self) -> impl Iterator<Item = Option<&T>> {
        self.arena.values().take(self.len as usize).map(Option::as_ref)
    }

    pub(crate) fn values_from(&mut self, start: u32) -> impl Iterator<Item = &mut T> {
        self.arena.as_mut()[start as usize..self.len as usize].iter_mut().flatten()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (Idx<K>, &T)> {
        (0..).zip(self.slots()).filter_map(|(number, slot)| Some((Idx::with_number(number), slot?)))
    }
}

impl<K, T> Index<Idx<K>> for Slots<K, T> {
    type Output = T;

    #[inline]
    fn index(&self, idx: Idx<K>) -> &T {
        self.get(idx).unwrap_or_else(|| broken_link())
    }
}

impl<K, T> IndexMut<Idx<K>> for Slots<K, T> {
    #[inline]
    fn index_mut(&mut self, idx: Idx<K>) -> &mut T {
        self.get_mut(idx).unwrap_or_else(|| broken_link())
    }
}

#[cold]
#[inline(never)]
fn broken_link() -> ! {
    unreachable!("links within a file lead to live items")
}
