//! The uses that a language has led to bindings which no lookup from their file could find. They keep those bindings
//! from being reported as unused.

use rustc_hash::FxHashMap;
use sympool_intern::Symbol;
use sympool_scope::{Binding, FileId, Language, Reference};

/// It goes by name, so that it holds while the visited file is edited and the visitor is deferred.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Visit {
    file: FileId,
    name: Symbol,
}

#[derive(Default)]
pub(crate) struct Visits {
    /// Each list is sorted, and not empty.
    by_visitor: FxHashMap<FileId, Vec<Visit>>,
    /// How many files make each visit.
    counts: FxHashMap<Visit, usize>,
}

impl Visit {
    pub(crate) fn of<L: Language>(
        usage: Reference<'_, L>,
        binding: Binding<'_, L>,
    ) -> Option<Visit> {
        let is_visit = binding.file() != usage.file() && binding.is_confined();
        is_visit.then(|| Visit { file: binding.file().id(), name: binding.name() })
    }
}

impl Visits {
    pub(crate) fn has<L: Language>(&self, binding: Binding<'_, L>) -> bool {
        self.counts.contains_key(&Visit { file: binding.file().id(), name: binding.name() })
    }

    /// Replaces the visits of one file, and gives the files that must be checked again for that.
    pub(crate) fn replace(&mut self, visitor: FileId, mut visits: Vec<Visit>) -> Vec<FileId> {
        visits.sort_unstable();
        visits.dedup();
        let mut changed = Vec::new();
        for &visit in &visits {
            let count = self.counts.entry(visit).or_default();
            *count += 1;
            if *count == 1 {
                changed.push(visit.file);
            }
        }
        for visit in self.by_visitor.remove(&visitor).unwrap_or_default() {
            let count = self.counts.get_mut(&visit).expect("each visit is counted");
            *count -= 1;
            if *count == 0 {
                self.counts.remove(&visit);
                changed.push(visit.file);
            }
        }
        if !visits.is_empty() {
            self.by_visitor.insert(visitor, visits);
        }
        changed
    }
}
