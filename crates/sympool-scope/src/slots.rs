//! An arena that can forget its newest items.

use std::mem;
use std::num::NonZeroU32;
use std::ops::{Index, IndexMut};

use la_arena::{Arena, Idx, RawIdx};

/// A position in [`Slots`]. It is stored plus one, so that `Option<Key>` is 4 bytes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub(crate) struct Key(pub(crate) NonZeroU32);

impl Key {
    pub(crate) const FIRST: Key = Key(NonZeroU32::MIN);

    #[inline]
    pub(crate) fn new(index: u32) -> Key {
        Key(NonZeroU32::new(index.wrapping_add(1))
            .expect("a file holds under 2^32 items of a kind"))
    }

    #[inline]
    pub(crate) fn index(self) -> u32 {
        self.0.get() - 1
    }

    #[inline]
    fn idx<T>(self) -> Idx<T> {
        Idx::from_raw(RawIdx::from_u32(self.index()))
    }
}

/// Items in the order in which they were pushed, with holes where some were removed.
///
/// The arena cannot shrink, so the slots from `len` on are vacant and wait to be used again.
pub(crate) struct Slots<T> {
    arena: Arena<Option<T>>,
    len: u32,
}

impl<T> Slots<T> {
    pub(crate) fn new() -> Self {
        Slots { arena: Arena::new(), len: 0 }
    }

    /// The index that the next item will get.
    #[inline]
    pub(crate) fn len(&self) -> u32 {
        self.len
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, item: T) -> Key {
        self.push_with(|| item)
    }

    /// Finds the slot first, so that the item is made in it and not copied there.
    #[inline(always)]
    pub(crate) fn push_with(&mut self, make: impl FnOnce() -> T) -> Key {
        let key = Key::new(self.len);
        match self.arena.as_mut().get_mut(self.len as usize) {
            // A vacant slot has nothing to drop.
            Some(slot) => mem::forget(slot.replace(make())),
            None => _ = self.arena.alloc(Some(make())),
        }
        self.len += 1;
        key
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
    pub(crate) fn push_hole(&mut self) -> Key {
        self.arena.alloc(None);
        self.len += 1;
        Key::new(self.len - 1)
    }

    /// Removes the items from index `start` on.
    #[inline]
    pub(crate) fn truncate(&mut self, start: u32) {
        if start < self.len {
            self.arena.as_mut()[start as usize..self.len as usize].fill_with(|| None);
            self.len = start;
        }
    }

    #[inline]
    pub(crate) fn get(&self, key: Key) -> Option<&T> {
        if (key.index() as usize) < self.arena.len() {
            self.arena[key.idx()].as_ref()
        } else {
            None
        }
    }

    #[inline]
    pub(crate) fn get_mut(&mut self, key: Key) -> Option<&mut T> {
        self.arena.as_mut().get_mut(key.index() as usize)?.as_mut()
    }

    #[inline]
    pub(crate) fn remove(&mut self, key: Key) {
        self.arena[key.idx()] = None;
    }

    /// Removes the items from index `start` on that `keep` turns down.
    #[inline]
    pub(crate) fn retain_from(&mut self, start: u32, mut keep: impl FnMut(&mut T) -> bool) {
        for slot in &mut self.arena.as_mut()[start as usize..self.len as usize] {
            if slot.as_mut().is_some_and(|item| !keep(item)) {
                *slot = None;
            }
        }
        self.reclaim_down_to(start);
    }

    /// Makes the holes at the end available again, but none below index `start`.
    #[inline]
    pub(crate) fn reclaim_down_to(&mut self, start: u32) {
        while self.len > start && self.get(Key::new(self.len - 1)).is_none() {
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

    pub(crate) fn iter(&self) -> impl Iterator<Item = (Key, &T)> {
        (0..).zip(self.slots()).filter_map(|(index, slot)| Some((Key::new(index), slot?)))
    }
}

impl<T> Index<Key> for Slots<T> {
    type Output = T;

    #[inline]
    fn index(&self, key: Key) -> &T {
        self.get(key).unwrap_or_else(|| broken_link())
    }
}

impl<T> IndexMut<Key> for Slots<T> {
    #[inline]
    fn index_mut(&mut self, key: Key) -> &mut T {
        self.get_mut(key).unwrap_or_else(|| broken_link())
    }
}

#[cold]
#[inline(never)]
fn broken_link() -> ! {
    unreachable!("links within a file lead to live items")
}
