//! The hash table that every single-threaded pool shares: from a 32-bit hash to the ids that may have it.
//!
//! The slots keep their hashes, so growing and purging never read the text and never call a hasher.

use alloc::vec;
use alloc::vec::Vec;

use crate::id::Id;
use crate::marks::SetBits;
use crate::simd::{equal_lanes, prefetch};
use crate::slots::{Slot, Slots};

const LANES: usize = 16;
/// The load limit.
const ENTRIES_PER_GROUP: usize = 13;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Hash32(pub(crate) u32);

impl Hash32 {
    /// The multiplication spreads hashers that are weak in some of their bits.
    #[inline(always)]
    pub(crate) fn new(hash: u64) -> Hash32 {
        Hash32((hash.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as u32)
    }

    /// One of `count` places, by the high bits. Scaling in place of masking allows any count.
    #[inline(always)]
    pub(crate) fn place_among(self, count: usize) -> usize {
        ((u64::from(self.0) * count as u64) >> 32) as usize
    }

    /// Never zero, which marks an empty lane.
    #[inline(always)]
    fn tag(self) -> u8 {
        (self.0 as u8).max(1)
    }
}

/// An entry is in the first group, from its home on, that had room, and a group's lanes fill from the first.
/// Nothing is removed in place, so a search ends at the first group that is not full; the load limit ensures one.
///
/// The tags are apart from the ids so that they stay in the cache: they alone show that a name is new.
#[derive(Clone, Debug, Default)]
pub(crate) struct Table {
    tags: Vec<[u8; LANES]>,
    /// Where a tag is zero, the id means nothing.
    ids: Vec<[Option<Id>; LANES]>,
}

impl Table {
    #[inline(always)]
    pub(crate) fn find(&self, hash: Hash32, mut is_match: impl FnMut(Id) -> bool) -> Option<Id> {
        let mut group = self.home(hash);
        loop {
            let (tags, ids) = (self.tags.get(group)?, self.ids.get(group)?);
            prefetch(&self.ids, group);
            for lane in SetBits(equal_lanes(tags, hash.tag()).into()) {
                match ids[lane % LANES] {
                    Some(id) if is_match(id) => return Some(id),
                    _ => {}
                }
            }
            if tags[LANES - 1] == 0 {
                return None;
            }
            group = self.after(group);
        }
    }

    /// The first id with this hash's tag in its home group, found without a branch. It is only good for prefetching.
    #[inline(always)]
    pub(crate) fn guess(&self, hash: Hash32) -> Option<Id> {
        let group = self.home(hash);
        let lane = equal_lanes(self.tags.get(group)?, hash.tag()).trailing_zeros() as usize;
        crate::hints::select_unpredictable(lane < LANES, self.ids.get(group)?[lane % LANES], None)
    }

    #[inline(always)]
    pub(crate) fn prefetch(&self, hash: Hash32) {
        prefetch(&self.tags, self.home(hash));
        prefetch(&self.ids, self.home(hash));
    }

    /// Adds an entry that is not there yet. There must be room: see [`Table::reserve`].
    #[inline(always)]
    pub(crate) fn insert(&mut self, hash: Hash32, id: Id) {
        let mut group = self.home(hash);
        while self.tags[group][LANES - 1] != 0 {
            group = self.after(group);
        }
        let lane = equal_lanes(&self.tags[group], 0).trailing_zeros() as usize % LANES;
        self.tags[group][lane] = hash.tag();
        self.ids[group][lane] = Some(id);
    }

    /// Makes room for more entries than `slots` has now. Returns whether the table grew.
    #[inline(always)]
    pub(crate) fn reserve(&mut self, slots: &Slots, additional: usize) -> bool {
        let is_too_small = slots.len() + additional > self.capacity();
        if is_too_small {
            self.rebuild(slots, (slots.len() + additional).max(2 * self.capacity()));
        }
        is_too_small
    }

    /// Forgets the slots that were freed, and shrinks to leave room for half as many entries again.
    pub(crate) fn rebuild_after_sweep(&mut self, slots: &Slots) {
        self.rebuild(slots, (slots.len() + slots.len() / 2).min(self.capacity()));
    }

    /// Starts again from the live slots, with room for `capacity` entries.
    #[cold]
    pub(crate) fn rebuild(&mut self, slots: &Slots, capacity: usize) {
        self.reset(capacity);
        // Counting the filled lanes apart means that the table is only written, and no read waits for it.
        let mut filled = vec![0_u8; self.tags.len()];
        self.fill(slots.near_runs(), &mut filled);
        self.fill(slots.far_runs(), &mut filled);
    }

    /// Empties the table, and gives it room for `capacity` entries. It keeps the memory that it can, since fresh pages
    /// cost as much as filling them.
    pub(crate) fn reset(&mut self, capacity: usize) {
        let groups = capacity.div_ceil(ENTRIES_PER_GROUP);
        self.tags.clear();
        resize_exactly(&mut self.tags, groups, [0; LANES]);
        resize_exactly(&mut self.ids, groups, [None; LANES]);
    }

    pub(crate) fn capacity(&self) -> usize {
        self.tags.len() * ENTRIES_PER_GROUP
    }

    pub(crate) fn lanes(&self) -> usize {
        self.tags.len() * LANES
    }

    pub(crate) fn reserved_bytes(&self) -> usize {
        size_of_val(self.tags.as_slice()) + size_of_val(self.ids.as_slice())
    }

    /// How many groups a search for each entry reads.
    pub(crate) fn probe_lengths(&self, slots: &Slots) -> impl Iterator<Item = usize> {
        self.ids.iter().zip(&self.tags).enumerate().flat_map(move |(group, (ids, tags))| {
            // The slots lie anywhere, so they are fetched two groups ahead.
            let ahead = self.ids.get(group + 2).into_iter().flatten().flatten();
            ahead.for_each(|id| slots.prefetch(id.index()));
            let filled = ids.iter().zip(tags).filter(|&(_, &tag)| tag != 0);
            let homes =
                filled.filter_map(|(&id, _)| slots.get(id?)).map(|slot| self.home(slot.hash()));
            homes.map(move |home| (group + self.tags.len() - home) % self.tags.len() + 1)
        })
    }

    #[inline(always)]
    fn fill(
        &mut self,
        runs: impl Iterator<Item: Iterator<Item = (Id, Slot)> + Clone>,
        filled: &mut [u8],
    ) {
        for run in runs {
            run.clone().for_each(|(_, slot)| self.prefetch(slot.hash()));
            for (id, slot) in run {
                let mut group = self.home(slot.hash());
                while usize::from(filled[group]) >= LANES {
                    group = self.after(group);
                }
                let lane = usize::from(filled[group]);
                filled[group] += 1;
                self.tags[group][lane] = slot.hash().tag();
                self.ids[group][lane] = Some(id);
            }
        }
    }

    #[inline(always)]
    fn home(&self, hash: Hash32) -> usize {
        hash.place_among(self.tags.len())
    }

    #[inline(always)]
    fn after(&self, group: usize) -> usize {
        if group + 1 == self.tags.len() { 0 } else { group + 1 }
    }
}

fn resize_exactly<T: Clone>(items: &mut Vec<T>, length: usize, filler: T) {
    items.reserve_exact(length.saturating_sub(items.len()));
    items.resize(length, filler);
    items.shrink_to_fit();
}
