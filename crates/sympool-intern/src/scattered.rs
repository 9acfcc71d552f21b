//! Entries whose indices lie too far apart for an array.

use alloc::vec::Vec;

use hashbrown::HashTable;

use crate::id::Id;

/// `positions` holds the position of each entry once, under the index of its id. No two entries share an index.
///
/// The entries are in a vector of their own, which keeps their order, and lets them borrow what is dropped first.
#[derive(Clone, Debug)]
pub(crate) struct Scattered<T> {
    entries: Vec<(Id, T)>,
    positions: HashTable<u32>,
}

impl<T> Scattered<T> {
    pub(crate) const fn new() -> Self {
        Scattered { entries: Vec::new(), positions: HashTable::new() }
    }

    /// No two of the entries may share an index.
    pub(crate) fn from_entries(mut entries: Vec<(Id, T)>) -> Self {
        entries.shrink_to(2 * entries.len());
        let mut positions = HashTable::with_capacity(entries.capacity());
        for (position, (id, _)) in (0..).zip(&entries) {
            positions.insert_unique(hash(id.index()), position, hasher(&entries));
        }
        Scattered { entries, positions }
    }

    /// Leaves this empty.
    pub(crate) fn take_entries(&mut self) -> Vec<(Id, T)> {
        core::mem::replace(self, Scattered::new()).entries
    }

    /// In the order in which they were added, unless one was removed.
    #[inline]
    pub(crate) fn entries(&self) -> &[(Id, T)] {
        &self.entries
    }

    #[inline]
    pub(crate) fn iter_mut(&mut self) -> impl Iterator<Item = (Id, &mut T)> {
        self.entries.iter_mut().map(|(id, value)| (*id, value))
    }

    /// The position in [`Scattered::entries`] of the one with this index.
    #[inline]
    pub(crate) fn position(&self, index: usize) -> Option<usize> {
        let is_match = |&position: &u32| self.entries[position as usize].0.index() == index;
        self.positions.find(hash(index), is_match).map(|&position| position as usize)
    }

    /// Most owners have no entries here. The compiler can take the test for that out of a caller's loop, which then has
    /// no call in it to keep registers for.
    #[inline]
    pub(crate) fn get(&self, index: usize) -> Option<&(Id, T)> {
        if self.entries.is_empty() { None } else { self.search(index) }
    }

    #[inline]
    pub(crate) fn get_mut(&mut self, index: usize) -> Option<(Id, &mut T)> {
        let position = self.position(index)?;
        self.entries.get_mut(position).map(|(id, value)| (*id, value))
    }

    /// Adds an entry whose index is not there yet.
    #[inline]
    pub(crate) fn push(&mut self, id: Id, value: T) -> &mut T {
        let position = self.entries.len();
        self.entries.push((id, value));
        self.positions.insert_unique(hash(id.index()), position as u32, hasher(&self.entries));
        &mut self.entries[position].1
    }

    /// The last entry takes the position of the one that is removed.
    pub(crate) fn remove(&mut self, index: usize) -> Option<(Id, T)> {
        let is_match = |&position: &u32| self.entries[position as usize].0.index() == index;
        let (position, _) = self.positions.find_entry(hash(index), is_match).ok()?.remove();
        let removed = self.entries.swap_remove(position as usize);
        if let Some((moved, _)) = self.entries.get(position as usize) {
            let was_last = |&position: &u32| position as usize == self.entries.len();
            let link = self.positions.find_mut(hash(moved.index()), was_last);
            *link.expect("each entry has a position") = position;
        }
        if self.entries.len() < self.entries.capacity() / 8 {
            *self = Scattered::from_entries(self.take_entries());
        }
        Some(removed)
    }

    pub(crate) fn reserve(&mut self, additional: usize) {
        self.entries.reserve(additional);
        self.positions.reserve(additional, hasher(&self.entries));
    }

    pub(crate) fn shrink_to_fit(&mut self) {
        self.entries.shrink_to_fit();
        self.positions.shrink_to_fit(hasher(&self.entries));
    }

    pub(crate) fn reserved_bytes(&self) -> usize {
        self.entries.capacity() * size_of::<(Id, T)>() + self.positions.allocation_size()
    }

    #[cold]
    #[inline(never)]
    fn search(&self, index: usize) -> Option<&(Id, T)> {
        self.entries.get(self.position(index)?)
    }
}

/// The table reads the lowest bits and the highest. The rotation brings well-mixed ones to both ends.
#[inline(always)]
fn hash(index: usize) -> u64 {
    (index as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(26)
}

fn hasher<T>(entries: &[(Id, T)]) -> impl Fn(&u32) -> u64 {
    |&position| hash(entries[position as usize].0.index())
}
