//! When a pool's arrays grow, and when it has grown enough to be worth a purge.

use alloc::vec::Vec;

/// Makes room for `additional` items. Large arrays grow by a quarter: doubling would leave up to half of a pool's
/// memory unused, and allocators move large blocks by remapping them.
#[inline]
pub(crate) fn reserve_gently<T>(items: &mut Vec<T>, additional: usize) {
    if items.capacity() - items.len() < additional {
        let is_small = size_of_val(items.as_slice()) < 32 * 1024;
        let step = if is_small { items.len().max(16) } else { items.len() / 4 };
        items.reserve_exact(additional.max(step));
    }
}

/// Says when a pool has doubled since its last purge, which keeps the cost of purging constant per insertion.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct PurgePace {
    weight_after_purge: usize,
}

impl PurgePace {
    /// Less growth than this does not repay tracing the roots.
    const MIN_GROWTH: usize = 256 * 1024;
    /// About what a slot and its table entry take.
    const BYTES_PER_ENTRY: usize = 24;

    pub(crate) fn weight(entries: usize, content_bytes: usize) -> usize {
        content_bytes.saturating_add(entries * Self::BYTES_PER_ENTRY)
    }

    pub(crate) fn restart(&mut self, weight: usize) {
        self.weight_after_purge = weight;
    }

    /// A sweep also passes over the retired slots, so they count towards its cost.
    pub(crate) fn is_due(self, weight: usize, retired_slots: usize) -> bool {
        let growth = weight.saturating_sub(self.weight_after_purge);
        growth >= Self::MIN_GROWTH.max(self.weight_after_purge.saturating_add(retired_slots))
    }
}
