//! Mark and sweep. Marking only reads the store, so a `Trace` that panics leaves it as it was.

use super::Store;
use crate::growth::PurgePace;
use crate::stats::PurgeReport;
use crate::trace::{Trace, Tracer};

impl<T: ?Sized + AsRef<[u8]>> Store<T> {
    /// Keeps the entries for which `roots` holds a `Handle`.
    pub(crate) fn purge<Handle: 'static>(&mut self, roots: &dyn Trace) -> PurgeReport {
        let slots = self.entries.slots();
        let mut tracer = Tracer::new::<Handle>(slots);
        roots.trace(&mut tracer);
        let mut marks = tracer.into_marks();
        for index in slots.first_index()..self.predefined {
            marks.insert(index);
        }

        let before = self.usage();
        if marks.len() < before.names {
            self.entries.sweep(&marks);
            self.table.rebuild_after_sweep(self.entries.slots());
            self.reset_hot_names();
        }
        let after = self.usage();
        self.counters.purges += 1;
        self.pace.restart(self.weight());
        PurgeReport {
            kept: self.len(),
            freed: before.names - after.names,
            freed_bytes: before.text_bytes - after.text_bytes,
        }
    }

    pub(crate) fn should_purge(&self, pending_weight: usize) -> bool {
        self.pace
            .is_due(self.weight().saturating_add(pending_weight), self.entries.slots().retired())
    }

    pub(super) fn weight(&self) -> usize {
        PurgePace::weight(self.entries.slots().len(), self.entries.text_bytes())
    }
}
