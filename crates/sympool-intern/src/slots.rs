//! Hands out ids, and remembers enough about the freed ones never to hand one out twice.

use alloc::vec::Vec;
use core::hint::select_unpredictable;

use crate::growth::reserve_gently;
use crate::id::{GENERATION_BITS, Id, LAST_GENERATION, MAX_SLOTS};
use crate::marks::{Marks, SetBits};
use crate::simd::prefetch;
use crate::table::Hash32;

/// The greatest length that fits beside a generation.
pub(crate) const MAX_LENGTH: usize = (1 << (32 - GENERATION_BITS)) - 1;
const END_OF_LIST: u32 = u32::MAX;

/// A live slot holds where its occupant is kept, its length, generation and hash. A vacant slot has generation zero;
/// it keeps its last occupant's generation in place of the length, and the next free slot in place of the start.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slot {
    start: u32,
    state: u32,
    hash: Hash32,
}

impl Slot {
    /// A slot that is yet to be [placed](Slot::placed).
    #[inline]
    pub(crate) fn live(length: usize, generation: u32) -> Slot {
        debug_assert!(length <= MAX_LENGTH);
        Slot { start: 0, state: (length as u32) << GENERATION_BITS | generation, hash: Hash32(0) }
    }

    #[inline]
    pub(crate) fn placed(self, start: usize, hash: Hash32) -> Slot {
        debug_assert!(start <= u32::MAX as usize);
        Slot { start: start as u32, hash, ..self }
    }

    #[inline]
    pub(crate) fn vacant(last_generation: u32) -> Slot {
        Slot { start: END_OF_LIST, state: last_generation << GENERATION_BITS, hash: Hash32(0) }
    }

    #[inline]
    pub(crate) fn start(self) -> usize {
        self.start as usize
    }

    #[inline]
    pub(crate) fn length(self) -> usize {
        (self.state >> GENERATION_BITS) as usize
    }

    #[inline]
    pub(crate) fn hash(self) -> Hash32 {
        self.hash
    }

    #[inline]
    pub(crate) fn is_live(self) -> bool {
        self.state & LAST_GENERATION != 0
    }

    /// The generation of the present occupant, or else of the last one.
    #[inline]
    pub(crate) fn generation(self) -> u32 {
        select_unpredictable(
            self.is_live(),
            self.state & LAST_GENERATION,
            self.state >> GENERATION_BITS,
        )
    }
}

/// Every index from `first` on is in one of three stretches: `slots`, then `dormant`, then never used.
///
/// The lowest reusable index is always taken first, so ids depend on nothing but the order of calls. A vacant slot
/// whose generations are spent is retired: it stays in `slots` and is on no list.
#[derive(Clone, Debug)]
pub(crate) struct Slots {
    /// The indices below this belong to the frozen pool underneath.
    first: usize,
    slots: Vec<Slot>,
    /// The head of the list of reusable slots, which ascends.
    free: u32,
    /// The last generations of the reusable slots that were cut off the end, at a byte each, highest index first.
    dormant: Vec<u8>,
    live: usize,
    retired: usize,
}

impl Slots {
    pub(crate) const fn starting_at(first: usize) -> Slots {
        Slots {
            first,
            slots: Vec::new(),
            free: END_OF_LIST,
            dormant: Vec::new(),
            live: 0,
            retired: 0,
        }
    }

    pub(crate) fn restore(slots: Vec<Slot>) -> Slots {
        let mut restored = Slots { slots, ..Slots::starting_at(0) };
        let words = restored.slots.chunks(64).map(live_bits).collect();
        let marks = Marks::from_words(words);
        restored.sweep(&marks);
        restored
    }

    pub(crate) fn len(&self) -> usize {
        self.live
    }

    pub(crate) fn retired(&self) -> usize {
        self.retired
    }

    pub(crate) fn first_index(&self) -> usize {
        self.first
    }

    /// One past the highest index that was ever used.
    pub(crate) fn end_index(&self) -> usize {
        self.first + self.slots.len() + self.dormant.len()
    }

    pub(crate) fn is_full(&self) -> bool {
        self.first + self.live + self.retired == MAX_SLOTS
    }

    /// Whether the next slot to be occupied lies before others.
    #[inline]
    pub(crate) fn has_gap(&self) -> bool {
        self.free != END_OF_LIST
    }

    /// The slot that `id` names, if `id` is still its occupant.
    #[inline]
    pub(crate) fn get(&self, id: Id) -> Option<Slot> {
        self.at(id.index()).filter(|slot| (slot.state ^ id.bits()) & LAST_GENERATION == 0)
    }

    #[inline]
    pub(crate) fn at(&self, index: usize) -> Option<Slot> {
        self.slots.get(index.wrapping_sub(self.first)).copied()
    }

    /// Takes the lowest reusable slot. There must be one: see [`Slots::is_full`].
    #[inline]
    pub(crate) fn occupy(&mut self, start: usize, length: usize, hash: Hash32) -> Id {
        let (position, last_generation) = match self.slots.get(self.free as usize) {
            Some(vacant) => {
                (core::mem::replace(&mut self.free, vacant.start) as usize, vacant.generation())
            }
            None => {
                reserve_gently(&mut self.slots, 1);
                self.slots.push(Slot::vacant(0));
                (self.slots.len() - 1, self.dormant.pop().map_or(0, u32::from))
            }
        };
        self.slots[position] = Slot::live(length, last_generation + 1).placed(start, hash);
        self.live += 1;
        Id::new(self.first + position, last_generation + 1)
    }

    /// Every slot that was ever used, from the first index on.
    pub(crate) fn history(&self) -> impl Iterator<Item = Slot> {
        let dormant = self.dormant.iter().rev().map(|&generation| Slot::vacant(generation.into()));
        self.slots.iter().copied().chain(dormant)
    }

    /// The ids that [`Slots::occupy`] will return before it turns to indices never used, in that order.
    #[cfg(feature = "std")]
    pub(crate) fn vacancies(&self) -> impl Iterator<Item = Id> {
        let reusable = self
            .history()
            .enumerate()
            .filter(|(_, slot)| !slot.is_live() && slot.generation() < LAST_GENERATION);
        reusable.map(|(position, slot)| Id::new(self.first + position, slot.generation() + 1))
    }

    /// The live slots in order, up to 64 at a time. Which those are is unpredictable after a purge, so they are found
    /// by masks.
    #[inline(always)]
    pub(crate) fn live_runs(
        &self,
    ) -> impl Iterator<Item = impl Iterator<Item = (Id, Slot)> + Clone> {
        self.slots.chunks(64).zip((self.first..).step_by(64)).map(|(run, first)| {
            SetBits(live_bits(run))
                .map(move |bit| (Id::new(first + bit, run[bit].state & LAST_GENERATION), run[bit]))
        })
    }

    #[inline(always)]
    pub(crate) fn prefetch(&self, index: usize) {
        prefetch(&self.slots, index.wrapping_sub(self.first));
    }

    /// The first live slot at or after `index`.
    #[inline]
    pub(crate) fn next_live(&self, index: usize) -> Option<Id> {
        let from = index.saturating_sub(self.first);
        let position = from + self.slots.get(from..)?.iter().position(|slot| slot.is_live())?;
        Some(Id::new(self.first + position, self.slots[position].generation()))
    }

    /// An empty set of marks that covers the live slots.
    pub(crate) fn blank_marks(&self) -> Marks {
        Marks::covering(self.first, self.slots.len())
    }

    /// Vacates every slot that is not marked, cuts the reusable ones off the end, and threads the list through the
    /// others. Only live slots may be marked. Returns the total length of what it freed.
    pub(crate) fn sweep(&mut self, marks: &Marks) -> usize {
        let (mut free, mut retired, mut freed_length) = (END_OF_LIST, 0, 0);
        let mut length = self.slots.len();
        marks.unmarked_descending().for_each(|position| {
            let Some(slot) = self.slots.get_mut(position) else { return };
            let generation = slot.generation();
            freed_length += select_unpredictable(slot.is_live(), slot.length(), 0);
            *slot = Slot::vacant(generation);
            if generation == LAST_GENERATION {
                retired += 1;
            } else if position + 1 == length {
                length = position;
            } else {
                slot.start = core::mem::replace(&mut free, position as u32);
            }
        });
        (self.free, self.retired, self.live) = (free, retired, marks.len());
        self.dormant.extend(self.slots.drain(length..).rev().map(|slot| slot.generation() as u8));
        if self.slots.capacity() / 2 > length {
            self.slots.shrink_to_fit();
        }
        freed_length
    }

    /// Records that the occupant of the live slot at `index` has moved.
    #[inline]
    pub(crate) fn relocate(&mut self, index: usize, start: usize) {
        self.slots[index - self.first].start = start as u32;
    }

    pub(crate) fn reserve(&mut self, additional: usize) {
        let vacant = self.slots.len() - self.live - self.retired;
        reserve_gently(&mut self.slots, additional.saturating_sub(vacant));
    }

    pub(crate) fn shrink_to_fit(&mut self) {
        self.slots.shrink_to_fit();
        self.dormant.shrink_to_fit();
    }

    pub(crate) fn reserved_bytes(&self) -> usize {
        self.slots.capacity() * size_of::<Slot>() + self.dormant.capacity()
    }
}

/// Bit `n` says whether `run[n]` is live.
#[inline(always)]
fn live_bits(run: &[Slot]) -> u64 {
    if run.iter().all(|slot| slot.is_live()) {
        return u64::MAX >> (64 - run.len());
    }
    run.iter().rev().fold(0, |bits, slot| bits << 1 | u64::from(slot.is_live()))
}
