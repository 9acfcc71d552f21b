//! The records of one unit, with what is needed to make mentions of them.

use std::fmt;

use sympool_diagnostics::Source;
use sympool_intern::Symbol;
use sympool_workspace::Record;

use crate::recording::Recording;
use crate::{NameKind, Unit};

/// The names of one [`Unit`], ready for an [`Index`](crate::Index). They no longer need the unit, and can be made on its
/// thread.
pub struct Mentions {
    /// In the order in which the text is read.
    pub(super) records: Vec<Record>,
    pub(super) sources: Vec<(Symbol, Source)>,
    pub(super) nouns: [Symbol; NameKind::ALL.len()],
}

impl Mentions {
    pub(crate) fn of(unit: &Unit, only: Option<Symbol>) -> Mentions {
        let mut records = Vec::new();
        let recording =
            Recording::new(unit.input.text(), &unit.log, &unit.files, unit.diagnostics());
        recording.visit_examined(only, &mut |record, at| records.push((at, record)));
        records.sort_by_cached_key(|&(at, _)| at);
        let records = records.into_iter().map(|(_, record)| record).collect();
        Mentions { records, sources: unit.files.sources().collect(), nouns: unit.files.nouns() }
    }
}

impl fmt::Debug for Mentions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Mentions").field("len", &self.records.len()).finish_non_exhaustive()
    }
}
