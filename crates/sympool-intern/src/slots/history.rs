//! Slots as a list that covers every index ever used, and back: the common ground of images, serde and freezing.

use alloc::vec::Vec;
use core::iter::from_fn;

use super::vacancies::Run;
use super::{Slot, Slots, live_bits, reach};
use crate::id::{LAST_GENERATION, MAX_SLOTS};
use crate::marks::Marks;

/// One live slot, or one or more vacant ones with the same last generation.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stretch {
    pub(crate) slot: Slot,
    pub(crate) count: u32,
}

impl Stretch {
    #[inline]
    pub(crate) fn one(slot: Slot) -> Stretch {
        Stretch { slot, count: 1 }
    }

    #[inline]
    pub(crate) fn vacant(last_generation: u32, count: u32) -> Stretch {
        Stretch { slot: Slot::vacant(last_generation), count }
    }
}

impl Slots {
    /// Visits every index that was ever used, from the first on, in as few stretches as possible.
    #[inline]
    pub(crate) fn history(&self, mut visit: impl FnMut(Stretch)) {
        let mut vacant: Option<Stretch> = None;
        let mut join = |next: Stretch| match &mut vacant {
            None if next.slot.is_live() => visit(next),
            Some(run)
                if !next.slot.is_live() && next.slot.generation() == run.slot.generation() =>
            {
                run.count += next.count;
            }
            _ => {
                if let Some(run) = vacant.take() {
                    visit(run);
                }
                if next.slot.is_live() { visit(next) } else { vacant = Some(next) }
            }
        };
        for &slot in &self.near {
            join(Stretch::one(slot));
        }
        for stretch in self.history_past_near() {
            join(stretch);
        }
        if let Some(run) = vacant {
            visit(run);
        }
    }

    /// The inverse of [`Slots::history`]. `place` gives each live slot its start and hash, in order of index, which
    /// is also that of position. Returns `None` if `place` does, or if there are too many slots.
    pub(crate) fn restore(
        history: impl Iterator<Item = Stretch> + Clone,
        mut place: impl FnMut(Slot) -> Option<Slot>,
    ) -> Option<Slots> {
        let (live, end) = history.clone().try_fold((0, 0_usize), |(live, end), stretch| {
            let end = end.checked_add(stretch.count as usize).filter(|&end| end <= MAX_SLOTS)?;
            Some((live + usize::from(stretch.slot.is_live()), end))
        })?;
        let mut slots = Slots { live, ..Slots::starting_at(0) };
        let (near_end, mut vacant) = (reach(live).min(end), Vec::new());
        slots.near.reserve_exact(near_end);
        for Stretch { slot, count } in history {
            let (start, generation) = (slots.end, slot.generation());
            slots.end += count as usize;
            if slot.is_live() {
                slots.stale += u64::from(generation - 1);
                let slot = place(slot)?;
                if start < near_end {
                    slots.near.push(slot);
                } else {
                    slots.far.push(slot.id(start), slot);
                }
                continue;
            }
            slots.stale += u64::from(generation) * u64::from(count);
            slots.near.resize(slots.end.min(near_end), slot);
            let past_near = start.max(near_end) as u32..slots.end as u32;
            if generation == LAST_GENERATION {
                slots.retired += count as usize;
            } else if !past_near.is_empty() {
                let run = Run { start: past_near.start, count: past_near.len() as u32, generation };
                run.append_to(&mut vacant);
            }
        }
        slots.vacancies.add(vacant);

        let mut marks = Marks::from_words(slots.near.chunks(64).map(live_bits).collect());
        marks.cover(slots.positions());
        for position in slots.near.len()..slots.positions() {
            marks.insert(position);
        }
        slots.sweep(&marks);
        Some(slots)
    }

    fn history_past_near(&self) -> impl Iterator<Item = Stretch> {
        let mut far = self.far.entries().to_vec();
        far.sort_by_key(|&(id, _)| id);
        let (mut far, mut runs) = (far.into_iter().peekable(), self.vacancies.runs().peekable());
        let mut index = self.first + self.near.len();
        from_fn(move || {
            let next_live = far.peek().map_or(self.end, |(id, _)| id.index());
            let next_vacant = runs.peek().map_or(self.end, |run| run.start as usize);
            let stretch = match next_live.min(next_vacant) - index {
                0 if next_live == index => Stretch::one(far.next()?.1),
                0 => runs.next().map(|run| Stretch::vacant(run.generation, run.count))?,
                retired => Stretch::vacant(LAST_GENERATION, retired as u32),
            };
            index += stretch.count as usize;
            Some(stretch)
        })
    }
}
