//! The ids that a settled store would give to its next names, by the number of each name and back.

use alloc::boxed::Box;

use super::sync::OnceLock;
use crate::id::{Id, MAX_SLOTS};
use crate::slots::Slots;

/// Each segment is twice as long as the one before.
const FIRST_SEGMENT: usize = if cfg!(sympool_loom) { 1 } else { 64 };
const SEGMENTS: usize = segment_of(MAX_SLOTS - 1) + 1;

/// The first names take the store's vacancies, and the others take indices that it never used.
pub(super) struct NextIds {
    /// The vacancies, ascending. They are listed as names arrive, since a past peak may have left millions.
    reused: [OnceLock<Box<[Id]>>; SEGMENTS],
    vacancy_count: usize,
    end_index: usize,
}

impl NextIds {
    pub(super) fn new(slots: &Slots) -> NextIds {
        NextIds {
            reused: core::array::from_fn(|_| OnceLock::new()),
            vacancy_count: slots.vacancy_count(),
            end_index: slots.end_index(),
        }
    }

    /// `slots` are the ones that this was made from.
    #[inline(always)]
    pub(super) fn id(&self, number: usize, slots: &Slots) -> Id {
        match number.checked_sub(self.vacancy_count) {
            Some(beyond) => Id::new(self.end_index + beyond, 1),
            None => self.reused_id(number, slots),
        }
    }

    /// The inverse of [`NextIds::id`], for any id that it has returned.
    #[inline]
    pub(super) fn number(&self, id: Id) -> Option<usize> {
        match id.index().checked_sub(self.end_index) {
            Some(beyond) => (id.generation() == 1).then_some(self.vacancy_count + beyond),
            None => self.reused_number(id),
        }
    }

    #[cold]
    fn reused_number(&self, id: Id) -> Option<usize> {
        let mut listed = (0..).zip(&self.reused).filter_map(|(at, ids)| Some((at, ids.get()?)));
        let (segment, ids) = listed.find(|(_, ids)| ids.last() >= Some(&id))?;
        Some(start_of(segment) + ids.binary_search(&id).ok()?)
    }

    fn reused_id(&self, number: usize, slots: &Slots) -> Id {
        let segment = segment_of(number);
        let list =
            || slots.vacancies().take(start_of(segment + 1)).skip(start_of(segment)).collect();
        self.reused[segment].get_or_init(list)[number - start_of(segment)]
    }
}

const fn segment_of(number: usize) -> usize {
    (number / FIRST_SEGMENT + 1).ilog2() as usize
}

const fn start_of(segment: usize) -> usize {
    ((1 << segment) - 1) * FIRST_SEGMENT
}
