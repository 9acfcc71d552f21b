//! A store's part in a purge.

use super::Store;
use crate::purge::Found;
use crate::stats::PurgeReport;

impl<T: ?Sized + AsRef<[u8]>> Store<T> {
    /// Frees the names that were not found, unless they are predefined.
    pub(crate) fn sweep(&mut self, Found { mut marks, stale_roots }: Found) -> PurgeReport {
        // The predefined names are dense, so their positions are their indices. A child has none of its own.
        for position in self.slots().first_index()..self.predefined {
            marks.insert(position);
        }
        if self.settings.audits_purges {
            self.remember_unmarked(&marks);
        }

        let before = self.usage();
        if marks.len() < before.names {
            self.entries.sweep(&marks);
            self.table.rebuild_after_sweep(self.entries.slots());
            self.reset_hot_names();
        }
        let after = self.usage();
        let freed = before.names - after.names;
        self.counters.purges += 1;
        self.pace.restart(after, freed);
        let freed_bytes = before.text_bytes - after.text_bytes;
        PurgeReport { kept: self.len(), freed, freed_bytes, stale_roots }
    }

    pub(crate) fn should_purge(&self) -> bool {
        self.pace.is_due(self.usage(), self.settings.limits)
    }
}
