//! The files and diagnostics of some files with all that they import, each once.

use rustc_hash::{FxHashMap, FxHashSet};
use sympool_diagnostics::Diagnostic;
use sympool_scope::FileId;

use crate::file::place_in_text;
use crate::{FrontEnd, SourceFile, catch_panic, graph, panics};

/// Goes through files with all that they import, and remembers what it has given. So a file that many import is
/// listed once. Use each listing for one of its two methods.
#[derive(Debug, Default)]
pub struct Listing {
    seen: FxHashSet<FileId>,
    /// The diagnostics of whole programs, which several may share.
    reported: FxHashSet<String>,
}

impl Listing {
    /// A listing that has given nothing.
    pub fn new() -> Listing {
        Listing::default()
    }

    /// A file and all that it imports, each after its own imports.
    pub fn files<'w, F: FrontEnd>(&mut self, root: SourceFile<'w, F>) -> Vec<SourceFile<'w, F>> {
        let mut files = Vec::new();
        let imports = |file: SourceFile<'w, F>| file.imports().map(|(_, imported)| imported);
        graph::walk(root, imports, |file| self.seen.insert(file.id()), |file, _| files.push(file));
        files
    }

    /// The diagnostics of those files and of [their program](FrontEnd::check_program), file by file and in the order of
    /// the text.
    pub fn diagnostics<F: FrontEnd>(&mut self, root: SourceFile<'_, F>) -> Vec<Diagnostic> {
        let check = || root.tree().map(|_| root.front_end().check_program(root));
        let found = catch_panic(check).map(Option::unwrap_or_default);
        let mut found = found.unwrap_or_else(|panic| vec![panics::describe(root.source(), &panic)]);
        found.retain(|diagnostic| self.reported.insert(diagnostic.to_string()));

        let files = self.files(root);
        let positions: FxHashMap<&str, usize> = match found.is_empty() {
            true => FxHashMap::default(),
            false => files.iter().map(|file| file.name()).zip(0..).collect(),
        };
        let own = files.iter().zip(0..).flat_map(|(file, position)| {
            file.diagnostics().into_iter().map(move |own| (Some(position), own.clone()))
        });
        let shared = found.into_iter().map(|diagnostic| {
            let name = diagnostic.span().map_or(root.name(), |span| span.source().name());
            (positions.get(name).copied(), diagnostic)
        });
        let mut all: Vec<(Option<usize>, Diagnostic)> = own.chain(shared).collect();
        all.sort_by_key(|(position, diagnostic)| (*position, place_in_text(diagnostic)));
        all.into_iter().map(|(_, diagnostic)| diagnostic).collect()
    }
}
