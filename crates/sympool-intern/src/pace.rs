//! When a purge is due.

use crate::limits::{Limits, Usage};

/// Less growth than this does not repay tracing the roots.
const MIN_GROWTH: usize = 256 * 1024;
/// About what a slot and its table entry take.
const BYTES_PER_ENTRY: usize = 24;
/// With less room for text than this, the very next name may not fit.
const LONG_NAME: usize = 256;

/// A purge is due when the pool has doubled, or has used half of the room that the last one left under a limit.
/// Either way its cost is spread over the entries that came since.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct PurgePace {
    /// The weight from which the pool has to double.
    weight: usize,
    /// What the last purge left.
    kept: Usage,
    /// The entries that were refused for want of room since then.
    refusals: usize,
    /// How many of those are let pass. It grows while purges free nothing, up to the number of entries.
    patience: usize,
}

impl PurgePace {
    /// For a pool that was loaded, and may be full of what nobody needs.
    pub(crate) fn loaded(usage: Usage) -> PurgePace {
        PurgePace { weight: weight(usage), ..PurgePace::default() }
    }

    pub(crate) fn restart(&mut self, kept: Usage, freed: usize) {
        let was_in_vain = freed == 0 && self.refusals > 0;
        let patience = if was_in_vain { (2 * self.patience + 1).min(kept.names) } else { 0 };
        *self = PurgePace { weight: weight(kept), kept, refusals: 0, patience };
    }

    pub(crate) fn count_refusals(&mut self, refusals: usize) {
        self.refusals = self.refusals.saturating_add(refusals);
    }

    pub(crate) fn is_due(&self, now: Usage, limits: Limits) -> bool {
        let has_doubled = weight(now).saturating_sub(self.weight) >= MIN_GROWTH.max(self.weight);
        let is_filling = |kept: usize, now: usize, limit: usize, next: usize| {
            let room = limit.saturating_sub(now);
            now > kept && (room <= now - kept || room < next)
        };
        let longest = limits.max_length.min(LONG_NAME);
        has_doubled
            || is_filling(self.kept.names, now.names, limits.most_names(now), 1)
            || is_filling(self.kept.text_bytes, now.text_bytes, limits.text_bytes, longest)
            || self.refusals > self.patience
    }
}

fn weight(usage: Usage) -> usize {
    usage.text_bytes.saturating_add(usage.names * BYTES_PER_ENTRY)
}
