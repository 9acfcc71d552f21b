//! Hands out ids, and remembers enough about the freed ones never to hand one out twice.

mod history;
mod slot;
mod sweep;
mod vacancies;

use alloc::vec::{self, Vec};
use core::iter::Enumerate;
use core::slice;

pub(crate) use self::history::Stretch;
use self::slot::END_OF_LIST;
pub(crate) use self::slot::{MAX_LENGTH, Slot};
use self::vacancies::Vacancies;
use crate::growth::reserve_gently;
use crate::id::{Id, LAST_GENERATION, MAX_SLOTS};
use crate::marks::{Marks, SetBits};
use crate::scattered::Scattered;
use crate::simd::prefetch;
use crate::table::Hash32;

/// The indices from `first` on have a slot in `near`, as far as the live ones are dense enough to repay an array.
/// Past that, an index below `end` is live and in `far`, or reusable and in `vacancies`, or retired and nowhere.
///
/// The lowest reusable index is always taken first, so ids depend on nothing but the order of calls. An index is
/// retired once its generations are spent. A slot's *position* is its place in `near` followed by `far`.
#[derive(Clone, Debug)]
pub(crate) struct Slots {
    /// The indices below this belong to the frozen pool underneath.
    first: usize,
    near: Vec<Slot>,
    /// The head of the list of reusable slots in `near`, which ascends.
    free: usize,
    far: Scattered<Slot>,
    vacancies: Vacancies,
    /// One past the highest index that was ever used.
    end: usize,
    live: usize,
    retired: usize,
    /// The ids that were handed out and freed again.
    stale: u64,
}

/// How long `near` may be. A young pool never meets this bound, and an old one stays within a few slots a name.
fn reach(live: usize) -> usize {
    4 * live + 256
}

impl Slots {
    pub(crate) const fn starting_at(first: usize) -> Slots {
        Slots {
            first,
            near: Vec::new(),
            free: END_OF_LIST,
            far: Scattered::new(),
            vacancies: Vacancies::new(),
            end: first,
            live: 0,
            retired: 0,
            stale: 0,
        }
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
        self.end
    }

    /// How many indices can never take an entry: the retired ones, and those of a frozen pool underneath.
    #[inline]
    pub(crate) fn lost(&self) -> usize {
        self.first + self.retired
    }

    /// How many ids were never handed out.
    pub(crate) fn ids_left(&self) -> u64 {
        (MAX_SLOTS - self.first) as u64 * u64::from(LAST_GENERATION) - self.stale - self.live as u64
    }

    /// The slot that `id` names, if `id` is still its occupant.
    #[inline]
    pub(crate) fn get(&self, id: Id) -> Option<Slot> {
        self.at(id.index()).filter(|slot| slot.holds(id))
    }

    #[inline]
    pub(crate) fn at(&self, index: usize) -> Option<Slot> {
        match self.near.get(index.wrapping_sub(self.first)) {
            Some(&slot) => Some(slot),
            None => self.far.get(index).map(|&(_, slot)| slot),
        }
    }

    /// Like [`Slots::get`], for the ids that take one read.
    #[inline]
    pub(crate) fn get_near(&self, id: Id) -> Option<Slot> {
        self.near.get(id.index().wrapping_sub(self.first)).copied().filter(|slot| slot.holds(id))
    }

    /// Like [`Slots::get`], for the others.
    #[inline]
    pub(crate) fn get_far(&self, id: Id) -> Option<Slot> {
        let (occupant, slot) = self.far.entries()[self.far.position(id.index())?];
        (occupant == id).then_some(slot)
    }

    #[inline]
    pub(crate) fn has_far(&self) -> bool {
        !self.far.entries().is_empty()
    }

    /// The position of the slot that `id` occupies.
    #[inline]
    pub(crate) fn position(&self, id: Id) -> Option<usize> {
        let position = id.index().wrapping_sub(self.first);
        match self.near.get(position) {
            Some(slot) => slot.holds(id).then_some(position),
            None => self.far_position(id),
        }
    }

    /// One past the last position.
    pub(crate) fn positions(&self) -> usize {
        self.near.len() + self.far.entries().len()
    }

    /// Like [`Slots::get`], to change the start or the length.
    #[inline]
    pub(crate) fn get_mut(&mut self, id: Id) -> Option<&mut Slot> {
        let near = self.near.get_mut(id.index().wrapping_sub(self.first));
        near.or_else(|| Some(self.far.get_mut(id.index())?.1)).filter(|slot| slot.holds(id))
    }

    /// Takes the lowest reusable index, which must exist. Also says whether its slot has the last position, with
    /// the others in the order that they had.
    #[inline]
    pub(crate) fn occupy(&mut self, start: usize, length: usize, hash: Hash32) -> (Id, bool) {
        let slot = |generation: u32| Slot::live(length, generation).placed(start, hash);
        self.live += 1;
        if let Some(vacant) = self.near.get_mut(self.free) {
            let position = core::mem::replace(&mut self.free, vacant.start());
            *vacant = slot(vacant.generation() + 1);
            (vacant.id(self.first + position), false)
        } else if self.first + self.near.len() == self.end {
            reserve_gently(&mut self.near, 1);
            self.near.push(slot(1));
            self.end += 1;
            (Id::new(self.end - 1, 1), true)
        } else {
            self.occupy_past_near(start, length, hash)
        }
    }

    /// The ids that [`Slots::occupy`] will return before it turns to indices never used, in that order.
    #[cfg(feature = "std")]
    pub(crate) fn vacancies(&self) -> impl Iterator<Item = Id> {
        let link = |position: usize| Some((position, *self.near.get(position)?));
        let near = core::iter::successors(link(self.free), move |(_, slot)| link(slot.start()))
            .map(|(position, slot)| Id::new(self.first + position, slot.generation() + 1));
        near.chain(self.vacancies.runs().flat_map(|run| {
            (run.start..run.end()).map(move |index| Id::new(index as usize, run.generation + 1))
        }))
    }

    /// How many indices that were used can be used again.
    pub(crate) fn vacancy_count(&self) -> usize {
        self.end - self.first - self.live - self.retired
    }

    /// The live slots of `near`, up to 64 at a time. Which those are is unpredictable after a purge, so they are found
    /// by masks.
    #[inline(always)]
    pub(crate) fn near_runs(
        &self,
    ) -> impl Iterator<Item = impl Iterator<Item = (Id, Slot)> + Clone> {
        self.near.chunks(64).zip((self.first..).step_by(64)).map(|(run, first)| {
            SetBits(live_bits(run)).map(move |bit| (run[bit].id(first + bit), run[bit]))
        })
    }

    /// The other live slots. Chaining them to those would keep the compiler from making one tight loop of each.
    #[inline(always)]
    pub(crate) fn far_runs(
        &self,
    ) -> impl Iterator<Item = impl Iterator<Item = (Id, Slot)> + Clone> {
        self.far.entries().chunks(64).map(|run| run.iter().copied())
    }

    /// The live ids by index.
    pub(crate) fn live_ids(&self) -> LiveIds<'_> {
        let mut far: Vec<Id> = self.far.entries().iter().map(|&(id, _)| id).collect();
        far.sort();
        LiveIds { first: self.first, near: self.near.iter().enumerate(), far: far.into_iter() }
    }

    /// Goes through the live slots by position, and gives each the start that `move_occupant` returns. `marks` are
    /// those of the sweep just before.
    #[inline]
    pub(crate) fn relocate_all(
        &mut self,
        marks: &Marks,
        mut move_occupant: impl FnMut(Slot) -> usize,
    ) {
        for (run, marked) in self.near.chunks_mut(64).zip(marks.by_64()) {
            let length = run.len();
            for bit in marked.take_while(|&bit| bit < length) {
                run[bit] = run[bit].moved(move_occupant(run[bit]));
            }
        }
        for (_, slot) in self.far.iter_mut() {
            *slot = slot.moved(move_occupant(*slot));
        }
    }

    #[inline(always)]
    pub(crate) fn prefetch(&self, index: usize) {
        prefetch(&self.near, index.wrapping_sub(self.first));
    }

    /// Room for more slots in `near` is of no use once the indices have moved out of its reach.
    pub(crate) fn reserve(&mut self, additional: usize) {
        let next_unused = self.end - self.first;
        let wanted = next_unused + additional.saturating_sub(self.vacancy_count());
        if wanted > next_unused && wanted <= reach(self.live + additional) {
            let more = wanted - self.near.len();
            reserve_gently(&mut self.near, more);
        }
    }

    pub(crate) fn shrink_to_fit(&mut self) {
        self.near.shrink_to_fit();
        self.far.shrink_to_fit();
    }

    pub(crate) fn reserved_bytes(&self) -> usize {
        self.near.capacity() * size_of::<Slot>()
            + self.far.reserved_bytes()
            + self.vacancies.reserved_bytes()
    }

    #[cold]
    #[inline(never)]
    fn far_position(&self, id: Id) -> Option<usize> {
        let position = self.far.position(id.index())?;
        (self.far.entries()[position].0 == id).then_some(self.near.len() + position)
    }

    #[inline(never)]
    fn occupy_past_near(&mut self, start: usize, length: usize, hash: Hash32) -> (Id, bool) {
        let id = self.vacancies.pop().unwrap_or_else(|| {
            self.end += 1;
            Id::new(self.end - 1, 1)
        });
        let slot = Slot::live(length, id.generation()).placed(start, hash);
        if id.index() - self.first >= reach(self.live) {
            if !self.has_far() {
                // A pool that is cleared often should not go through the smallest sizes each time.
                self.far.reserve(64);
            }
            self.far.push(id, slot);
            return (id, true);
        }
        let is_last = !self.has_far();
        // No lower index is reusable, so those in between are live or retired.
        let between = self.first + self.near.len()..id.index();
        reserve_gently(&mut self.near, between.len() + 1);
        self.near.extend(between.map(|index| {
            self.far.remove(index).map_or(Slot::vacant(LAST_GENERATION), |(_, slot)| slot)
        }));
        self.near.push(slot);
        (id, is_last)
    }
}

/// From [`Slots::live_ids`].
#[derive(Clone, Debug, Default)]
pub(crate) struct LiveIds<'a> {
    first: usize,
    near: Enumerate<slice::Iter<'a, Slot>>,
    far: vec::IntoIter<Id>,
}

impl Iterator for LiveIds<'_> {
    type Item = Id;

    #[inline]
    fn next(&mut self) -> Option<Id> {
        match self.near.find(|(_, slot)| slot.is_live()) {
            Some((position, slot)) => Some(slot.id(self.first + position)),
            None => self.far.next(),
        }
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
