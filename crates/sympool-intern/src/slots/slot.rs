//! What a pool knows about one index.

use crate::hints::select_unpredictable;
use crate::id::{GENERATION_BITS, Id, LAST_GENERATION};
use crate::table::Hash32;

/// The greatest length that fits beside a generation.
pub(crate) const MAX_LENGTH: usize = (1 << (32 - GENERATION_BITS)) - 1;
pub(super) const END_OF_LIST: usize = u32::MAX as usize;

/// A live slot holds where its occupant is kept, its length, generation and hash. A vacant slot has generation zero;
/// it keeps its last occupant's generation in place of the length, and the next free slot in place of the start.
#[derive(Clone, Copy, Debug)]
#[repr(C, packed(4))]
pub(crate) struct Slot {
    /// `start << 32 | length << 6 | generation`, so that resolving is one read.
    word: u64,
    hash: Hash32,
}

impl Slot {
    /// A slot that is yet to be [placed](Slot::placed).
    #[inline]
    pub(crate) fn live(length: usize, generation: u32) -> Slot {
        debug_assert!(length <= MAX_LENGTH);
        Slot { word: ((length as u32) << GENERATION_BITS | generation).into(), hash: Hash32(0) }
    }

    #[inline]
    pub(crate) fn vacant(last_generation: u32) -> Slot {
        Slot::live(last_generation as usize, 0).moved(END_OF_LIST)
    }

    #[inline]
    pub(crate) fn placed(self, start: usize, hash: Hash32) -> Slot {
        Slot { hash, ..self.moved(start) }
    }

    #[inline]
    pub(crate) fn moved(self, start: usize) -> Slot {
        debug_assert!(start <= u32::MAX as usize);
        Slot { word: (start as u64) << 32 | u64::from(self.state()), ..self }
    }

    /// The same live slot with another length.
    pub(crate) fn resized(self, length: usize) -> Slot {
        Slot::live(length, self.generation()).placed(self.start(), self.hash)
    }

    #[inline]
    pub(crate) fn start(self) -> usize {
        (self.word >> 32) as usize
    }

    #[inline]
    pub(crate) fn length(self) -> usize {
        (self.state() >> GENERATION_BITS) as usize
    }

    #[inline]
    pub(crate) fn hash(self) -> Hash32 {
        self.hash
    }

    #[inline]
    pub(crate) fn is_live(self) -> bool {
        self.state() & LAST_GENERATION != 0
    }

    /// The generation of the present occupant, or else of the last one.
    #[inline]
    pub(crate) fn generation(self) -> u32 {
        select_unpredictable(self.is_live(), self.state() & LAST_GENERATION, self.length() as u32)
    }

    #[inline]
    pub(super) fn holds(self, id: Id) -> bool {
        (self.state() ^ id.bits()) & LAST_GENERATION == 0
    }

    /// The id of the occupant of this live slot.
    #[inline]
    pub(super) fn id(self, index: usize) -> Id {
        Id::new(index, self.state() & LAST_GENERATION)
    }

    #[inline]
    fn state(self) -> u32 {
        self.word as u32
    }
}
