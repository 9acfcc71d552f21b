//! Some files with all that they import, each once.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use sympool_diagnostics::Diagnostic;
use sympool_scope::{Binding, FileId};

use crate::file::place_in_text;
use crate::{Dependency, FrontEnd, SourceFile, Workspace, catch_panic, graph, panics};

/// Goes through files with all that they import, and remembers what it has given. So a file that many import is
/// listed once.
#[derive(Debug, Default)]
pub struct Listing {
    seen: FxHashSet<FileId>,
}

impl Listing {
    /// A listing that has given nothing.
    pub fn new() -> Listing {
        Listing::default()
    }

    /// A file and all that it imports, each after its own imports.
    pub fn files<'w, F: FrontEnd>(&mut self, root: SourceFile<'w, F>) -> Vec<SourceFile<'w, F>> {
        let (workspace, mut files) = (root.workspace(), Vec::new());
        let imports =
            |id: FileId| workspace.entries[&id].written_imports().filter_map(Dependency::file);
        let leave = |id: FileId, _: &[FileId]| files.extend(workspace.file_by_id(id));
        graph::walk(root.id(), imports, |id| self.seen.insert(id), leave);
        files
    }
}

impl<F: FrontEnd> Workspace<F> {
    /// An error for each name that a package has in two of some files and all that they import, where neither sees the
    /// other. It is for [`FrontEnd::check_programs`]. [`Check::duplicates`](crate::Check::duplicates) reports the rest.
    pub fn duplicates(&self, roots: &[SourceFile<'_, F>]) -> Vec<Diagnostic> {
        let mut listing = Listing::new();
        let files = roots.iter().flat_map(|&root| listing.files(root));
        let clashes = self.table.unseen_clashes(files.map(|file| self.table.file(file.id())));
        let word = |[first, again]: [Binding<'_, F::Language>; 2]| {
            Some(self.word_duplicate(first, self.span(again.file().id(), again.range())?))
        };
        clashes.into_iter().filter_map(word).collect()
    }

    /// For each of some files, the diagnostics of its [program](FrontEnd::check_programs): of that file and all that it
    /// imports, file by file and in the order of the text. Those of a shared import are in the first list only.
    pub fn diagnostics(&self, roots: &[SourceFile<'_, F>]) -> Vec<Vec<Diagnostic>> {
        self.diagnostics_to_show(roots, usize::MAX)
    }

    /// The same [`diagnostics`](Workspace::diagnostics), for a caller that shows only the first `limit` errors and as
    /// many warnings, as a [`Reporter`](sympool_diagnostics::Reporter::with_limit) does. The rest are good for counting:
    /// they may lack their [similar names](crate::Check::similar), which are slow to find.
    pub fn diagnostics_to_show(
        &self,
        roots: &[SourceFile<'_, F>],
        limit: usize,
    ) -> Vec<Vec<Diagnostic>> {
        let mut listing = Listing::new();
        let programs: Vec<_> = roots.iter().map(|&root| listing.files(root)).collect();
        self.suggest_for(programs.iter().flatten().copied(), limit);

        let bound: Vec<_> = roots.iter().copied().filter(|root| root.tree().is_some()).collect();
        let mut shared: BTreeMap<String, Vec<Diagnostic>> = BTreeMap::new();
        if let Some(first) = bound.first() {
            let found = catch_panic(|| self.front_end.check_programs(&bound));
            let mut seen = FxHashSet::default();
            for diagnostic in found.unwrap_or_else(|it| vec![panics::describe(first.source(), &it)])
            {
                let name = diagnostic.span().map_or(first.name(), |span| span.source().name());
                let list = shared.entry(name.to_owned()).or_default();
                if seen.insert(diagnostic.to_string()) {
                    list.push(diagnostic);
                }
            }
        }
        let mut of_file = |file: SourceFile<'_, F>| {
            let mut all: Vec<Diagnostic> = file.known_diagnostics().into_iter().cloned().collect();
            let of_programs = shared.remove(file.name()).into_iter().flatten();
            all.extend(of_programs.filter(|diagnostic| file.shows(diagnostic)));
            all.sort_by_key(place_in_text);
            all
        };
        let of_program = |files: Vec<_>| files.into_iter().flat_map(&mut of_file).collect();
        let mut lists: Vec<Vec<Diagnostic>> = programs.into_iter().map(of_program).collect();
        // What lies in no file of the programs must not be lost.
        if let Some(last) = lists.last_mut() {
            last.extend(shared.into_values().flatten());
        }
        lists
    }
}
