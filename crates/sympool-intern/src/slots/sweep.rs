//! Vacating the slots that a purge did not mark, and giving up the part of the array that has become too empty.

use alloc::vec::Vec;

use super::vacancies::Run;
use super::{END_OF_LIST, Slot, Slots, reach};
use crate::hints::select_unpredictable;
use crate::id::LAST_GENERATION;
use crate::marks::Marks;
use crate::scattered::Scattered;

impl Slots {
    /// Vacates every slot whose position is not marked. Only live slots may be marked, and they keep their order.
    /// Returns the total length of what it freed.
    pub(crate) fn sweep(&mut self, marks: &Marks) -> usize {
        let live = marks.len();
        let near_end = marks.end_below(reach(live).min(self.near.len()));
        self.stale += (self.live - live) as u64;
        self.live = live;
        self.sweep_near(marks, near_end) + self.sweep_past(marks, near_end)
    }

    /// Threads the list through the reusable slots among the first `near_end`.
    fn sweep_near(&mut self, marks: &Marks, near_end: usize) -> usize {
        let mut free = END_OF_LIST;
        let mut retired = 0;
        let mut freed_length = 0;
        let near = &mut self.near[..near_end];
        marks.unmarked_descending(near_end).for_each(|position| {
            let Some(slot) = near.get_mut(position) else { return };
            let (generation, was_live) = (slot.generation(), slot.is_live());
            freed_length += select_unpredictable(was_live, slot.length(), 0);
            *slot = Slot::vacant(generation);
            if generation == LAST_GENERATION {
                retired += usize::from(was_live);
            } else {
                *slot = slot.moved(core::mem::replace(&mut free, position));
            }
        });
        self.free = free;
        self.retired += retired;
        freed_length
    }

    /// Makes the marked slots from position `near_end` on the far ones, and the other reusable ones vacancies.
    fn sweep_past(&mut self, marks: &Marks, near_end: usize) -> usize {
        let far = self.far.take_entries();
        let mut kept = Vec::new();
        let mut vacated = Vec::new();
        let mut freed_length = 0;
        let near = (self.first + near_end..).zip(self.near.drain(near_end..));
        let slots = near.chain(far.into_iter().map(|(id, slot)| (id.index(), slot)));
        slots.enumerate().for_each(|(offset, (index, slot))| {
            if marks.contains(near_end + offset) {
                return kept.push((slot.id(index), slot));
            }
            freed_length += select_unpredictable(slot.is_live(), slot.length(), 0);
            match slot.generation() {
                LAST_GENERATION => self.retired += usize::from(slot.is_live()),
                generation => {
                    Run { start: index as u32, count: 1, generation }.append_to(&mut vacated);
                }
            }
        });
        self.far = Scattered::from_entries(kept);
        self.vacancies.add(vacated);
        if self.near.capacity() / 2 > near_end {
            self.near.shrink_to_fit();
        }
        freed_length
    }
}
