//! Searching for similar names only for the diagnostics that someone sees.
//!
//! A search may pass every name in the workspace, so one for each of many files would take the square of its size. A
//! large update therefore checks each file without any. It is checked again, with them, when its diagnostics are asked
//! for. Both checks report the same problems, so the first serves to count those that are not shown.

use sympool_intern::{SharedPool, Symbol};
use sympool_scope::Suggester;

use crate::check::checked_file;
use crate::{Check, FrontEnd, SourceFile, Workspace, parallel};

/// For no more files than this, an update searches at once, which spares checking them twice.
const MAX_SEARCHED_AT_ONCE: usize = 16;

/// Comparing two lists of names takes the product of their bytes. Past this, a search with its budget is the cheaper.
const MAX_COMPARED: usize = 1 << 22;

/// When a check searches for similar names.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Search {
    Now,
    Later,
}

impl Search {
    pub(crate) fn for_update_of(files: usize) -> Search {
        if files <= MAX_SEARCHED_AT_ONCE { Search::Now } else { Search::Later }
    }
}

/// Whether a search for one of `misspelt` might find one of `names`.
pub(crate) fn may_suggest(pool: &SharedPool, misspelt: &[Symbol], names: &[Symbol]) -> bool {
    let bytes = |names: &[Symbol]| names.iter().map(|&name| 1 + pool[name].len()).sum::<usize>();
    if bytes(misspelt).saturating_mul(bytes(names)) > MAX_COMPARED {
        return true;
    }
    // Each pair has a budget of its own, so that none is missed.
    let is_near = |typo, name| Suggester::new().among_in(pool, typo, [name]).is_some();
    misspelt.iter().any(|&typo| names.iter().any(|&name| is_near(typo, name)))
}

impl<F: FrontEnd> Workspace<F> {
    /// Adds the suggestions to the first `limit` errors of some files, and to as many of their other diagnostics.
    pub(crate) fn suggest_for<'w>(
        &'w self,
        files: impl Iterator<Item = SourceFile<'w, F>>,
        limit: usize,
    ) {
        let mut errors = 0;
        let mut others = 0;
        let mut shown = Vec::new();
        for file in files {
            let diagnostics = file.known_diagnostics();
            let mut is_shown = diagnostics.is_empty();
            for diagnostic in diagnostics {
                let count = if diagnostic.is_error() { &mut errors } else { &mut others };
                is_shown |= *count < limit;
                *count += 1;
            }
            if is_shown && file.awaits_suggestions() {
                shown.push(file);
            }
        }
        let jobs = self.jobs_for(shown.len());
        parallel::map_on_threads(shown, jobs, SourceFile::suggest);
    }
}

impl<F: FrontEnd> SourceFile<'_, F> {
    /// Checks the file again with suggestions, if it awaits them.
    pub(crate) fn suggest(self) {
        if self.awaits_suggestions() {
            self.entry.suggested.get_or_init(|| Box::new(Check::run(self, Search::Now)));
        }
    }

    /// A deferred file must keep its old diagnostics. A check that asks for diagnostics must not wait for itself.
    fn awaits_suggestions(self) -> bool {
        self.entry.last_check().lacks_suggestions
            && !self.workspace.deferred.contains(&self.id())
            && checked_file().is_none()
    }
}
