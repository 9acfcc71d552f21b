//! The 32 bits behind every handle: a slot's index and the generation of its occupant.

use core::fmt;
use core::num::NonZeroU32;

pub(crate) const GENERATION_BITS: u32 = 6;
/// Generations run from 1 to this. Zero marks a vacant slot and gives `Option` its niche.
pub(crate) const LAST_GENERATION: u32 = (1 << GENERATION_BITS) - 1;
pub(crate) const INDEX_BITS: u32 = 32 - GENERATION_BITS;
pub(crate) const MAX_SLOTS: usize = 1 << INDEX_BITS;

/// The index is in the high bits, so ids sort by slot.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Id(NonZeroU32);

impl Id {
    #[inline]
    pub(crate) const fn new(index: usize, generation: u32) -> Id {
        assert!(index < MAX_SLOTS && generation <= LAST_GENERATION);
        Id::from_bits((index as u32) << GENERATION_BITS | generation)
            .expect("generations start at 1")
    }

    #[inline]
    pub(crate) const fn from_bits(bits: u32) -> Option<Id> {
        match NonZeroU32::new(bits) {
            Some(nonzero) if bits & LAST_GENERATION != 0 => Some(Id(nonzero)),
            _ => None,
        }
    }

    #[inline]
    pub(crate) const fn bits(self) -> u32 {
        self.0.get()
    }

    #[inline]
    pub(crate) const fn index(self) -> usize {
        (self.bits() >> GENERATION_BITS) as usize
    }

    #[inline]
    pub(crate) const fn generation(self) -> u32 {
        self.bits() & LAST_GENERATION
    }
}

impl fmt::Debug for Id {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}v{}", self.index(), self.generation())
    }
}

/// The panic of every `resolve`.
#[cold]
#[track_caller]
pub(crate) fn not_in_pool(handle: impl fmt::Debug) -> ! {
    panic!(
        "{handle:?} is not in this pool: it was purged because no root traced it, or it is from another pool"
    )
}
