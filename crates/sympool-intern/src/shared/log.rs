//! An array of names that grows without moving them, so that reading takes no lock.

use alloc::boxed::Box;

use super::name::Name;
use super::sync::OnceLock;
use crate::id::MAX_SLOTS;
use crate::simd::prefetch;

/// Segments come in fours of one size, and then double, so at most a fifth of the array is unused.
const FIRST_SEGMENT_LOG2: u32 = if cfg!(sympool_loom) { 0 } else { 5 };
const SEGMENTS: usize = locate(MAX_SLOTS - 1).segment + 1;

pub(super) struct NameLog {
    segments: [OnceLock<Box<[OnceLock<Name>]>>; SEGMENTS],
}

impl NameLog {
    pub(super) fn new() -> NameLog {
        NameLog { segments: core::array::from_fn(|_| OnceLock::new()) }
    }

    #[inline(always)]
    pub(super) fn get(&self, number: usize) -> Option<&Name> {
        let place = locate(number);
        self.segments.get(place.segment)?.get()?.get(place.offset)?.get()
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, number: usize) {
        let place = locate(number);
        if let Some(segment) = self.segments.get(place.segment).and_then(OnceLock::get) {
            prefetch(segment, place.offset);
        }
    }

    /// For a number that was taken. The thread that took it is about to set it, if it has not yet.
    pub(super) fn wait_for(&self, number: usize) -> &Name {
        loop {
            match self.get(number) {
                Some(name) => return name,
                None => std::thread::yield_now(),
            }
        }
    }

    /// Each number is set once.
    pub(super) fn set(&self, number: usize, name: Name) {
        let place = locate(number);
        let segment = self.segments[place.segment]
            .get_or_init(|| (0..place.size).map(|_| OnceLock::new()).collect());
        segment[place.offset].get_or_init(|| name);
    }
}

struct Place {
    segment: usize,
    offset: usize,
    size: usize,
}

#[inline(always)]
const fn locate(number: usize) -> Place {
    let position = number + (4 << FIRST_SEGMENT_LOG2);
    let size_log2 = position.ilog2() - 2;
    let segment = 4 * (size_log2 - FIRST_SEGMENT_LOG2) as usize + (position >> size_log2) - 4;
    Place { segment, offset: position & ((1 << size_log2) - 1), size: 1 << size_log2 }
}
