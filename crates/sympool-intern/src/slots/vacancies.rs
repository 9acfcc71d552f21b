//! The reusable indices that have no slot in memory, as runs that share a generation.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::iter::from_fn;

use crate::id::{GENERATION_BITS, Id, LAST_GENERATION};

/// The indices in which a page's runs start. Adding a run rewrites its page, so this bounds the time.
const PAGE: u32 = 4096;

/// Neighbouring indices whose last occupants had the same generation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Run {
    pub(super) start: u32,
    pub(super) count: u32,
    pub(super) generation: u32,
}

impl Run {
    /// Adds this to `runs`, as part of the last one if it continues that.
    #[inline]
    pub(super) fn append_to(self, runs: &mut Vec<Run>) {
        match runs.last_mut() {
            Some(last) if last.end() == self.start && last.generation == self.generation => {
                last.count += self.count;
            }
            _ => runs.push(self),
        }
    }

    pub(super) fn end(self) -> u32 {
        self.start + self.count
    }
}

/// No runs overlap, and those in `lowest` lie before those in `pages`.
#[derive(Clone, Debug)]
pub(super) struct Vacancies {
    /// What is left of the page that is being handed out, descending.
    lowest: Vec<Run>,
    /// By the first index of the page. Even where no two neighbours agree, an index takes only a byte.
    pages: BTreeMap<u32, Box<[u8]>>,
}

impl Vacancies {
    pub(super) const fn new() -> Vacancies {
        Vacancies { lowest: Vec::new(), pages: BTreeMap::new() }
    }

    /// Takes out the lowest index, and returns the id of its next occupant.
    pub(super) fn pop(&mut self) -> Option<Id> {
        if self.lowest.is_empty() {
            let (page, bytes) = self.pages.pop_first()?;
            self.lowest.extend(decode(page, &bytes));
            self.lowest.reverse();
        }
        let run = self.lowest.last_mut()?;
        let id = Id::new(run.start as usize, run.generation + 1);
        (run.start, run.count) = (run.start + 1, run.count - 1);
        if run.count == 0 {
            self.lowest.pop();
        }
        Some(id)
    }

    /// Adds runs in any order.
    pub(super) fn add(&mut self, mut runs: Vec<Run>) {
        if runs.is_empty() {
            return;
        }
        runs.extend(core::mem::take(&mut self.lowest).into_iter().rev());
        for added in joined(runs).chunk_by(|left, right| left.start / PAGE == right.start / PAGE) {
            let page = added[0].start / PAGE * PAGE;
            let bytes = self.pages.entry(page).or_default();
            let all = decode(page, bytes).chain(added.iter().copied()).collect();
            *bytes = encode(page, &joined(all));
        }
    }

    /// Ascending.
    pub(super) fn runs(&self) -> impl Iterator<Item = Run> {
        let paged = self.pages.iter().flat_map(|(&page, bytes)| decode(page, bytes));
        self.lowest.iter().rev().copied().chain(paged)
    }

    /// An estimate, since a B-tree does not say how full its nodes are.
    pub(super) fn reserved_bytes(&self) -> usize {
        let paged = self.pages.values().map(|bytes| bytes.len() + 2 * size_of::<(u32, &[u8])>());
        self.lowest.capacity() * size_of::<Run>() + paged.sum::<usize>()
    }
}

/// Ascending, and as few as possible. The runs come in a few ascending stretches, which a stable sort merges.
fn joined(mut runs: Vec<Run>) -> Vec<Run> {
    runs.sort_by_key(|run| run.start);
    let mut joined = Vec::with_capacity(runs.len());
    for run in runs {
        run.append_to(&mut joined);
    }
    joined
}

/// A run is `(count - 1) << 6 | generation` in LEB128. A gap before it is a run of generation zero.
fn encode(page: u32, runs: &[Run]) -> Box<[u8]> {
    let (mut bytes, mut end) = (Vec::new(), page);
    for run in runs {
        for (count, generation) in [(run.start - end, 0), (run.count, run.generation)] {
            let Some(more) = count.checked_sub(1) else { continue };
            let mut word = more << GENERATION_BITS | generation;
            while word >= 0x80 {
                bytes.push(word as u8 | 0x80);
                word >>= 7;
            }
            bytes.push(word as u8);
        }
        end = run.end();
    }
    bytes.into()
}

fn decode(page: u32, mut bytes: &[u8]) -> impl Iterator<Item = Run> {
    let mut start = page;
    let runs_and_gaps = from_fn(move || {
        let digits;
        (digits, bytes) = bytes.split_at(bytes.iter().position(|&byte| byte < 0x80)? + 1);
        let word = digits.iter().rfold(0, |word, &digit| word << 7 | u32::from(digit & 0x7F));
        let run =
            Run { start, count: (word >> GENERATION_BITS) + 1, generation: word & LAST_GENERATION };
        start = run.end();
        Some(run)
    });
    runs_and_gaps.filter(|run| run.generation != 0)
}
