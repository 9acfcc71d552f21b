//! The warning that a pool is running out of symbols.

use core::fmt;

use crate::id::MAX_SLOTS;
use crate::slots::Slots;

/// Says that a pool is near the end of its life. From [`Pool::wear`](crate::Pool::wear).
///
/// No symbol is given out twice, so a pool takes 4.2 billion names in all. This displays as a line for a log.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias = "exhaustion")]
pub struct Wear {
    /// The new names that the pool can still take, with purges in between.
    pub names_left: u64,
    /// The most names that it can now hold at once.
    pub max_names: usize,
}

impl Wear {
    /// There is wear in the last eighth of the slots, and earlier if the live entries need much of what is left.
    /// `pending` entries are live but have no slot yet.
    pub(crate) fn of(slots: &Slots, pending: usize) -> Option<Wear> {
        let max_names = MAX_SLOTS - slots.lost();
        (is_old(slots.lost()) && max_names <= (MAX_SLOTS / 8).max(4 * (slots.len() + pending)))
            .then(|| Wear { names_left: slots.ids_left() - pending as u64, max_names })
    }
}

/// Whether age, and not size, is to blame if a pool that has lost this many slots runs out of them.
pub(crate) fn is_old(lost_slots: usize) -> bool {
    lost_slots >= MAX_SLOTS / 2
}

impl fmt::Display for Wear {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "the pool is wearing out: it can take {} more names, and hold {} at once; \
             move the live ones to a new pool",
            self.names_left, self.max_names
        )
    }
}
