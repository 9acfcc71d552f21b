//! Questions about one checked file, and the program that starts from it.

use std::collections::hash_map::Entry;
use std::fmt;

use rustc_hash::FxHashMap;
use sympool_diagnostics::{Diagnostic, Source, Span, TextRange};
use sympool_scope::FileId;

use super::module::Module;
use super::{Analysis, Ops, expansion, report};
use crate::syntax::SyntaxTree;
use crate::table::Meaning;
use crate::{Outcome, Program};

/// A view of one file of an [`Analysis`].
#[derive(Clone, Copy)]
pub struct CheckedFile<'a> {
    pub(super) analysis: &'a Analysis,
    id: FileId,
    tree: &'a SyntaxTree,
    module: &'a Module,
}

impl<'a> CheckedFile<'a> {
    /// The text.
    pub fn source(self) -> &'a Source {
        self.tree.source()
    }

    /// The syntax tree.
    pub fn tree(self) -> &'a SyntaxTree {
        self.tree
    }

    /// The file's part of the symbol table: its scopes, bindings and references.
    pub fn symbols(self) -> sympool_scope::File<'a, Ops> {
        self.analysis.symbols.file(self.id)
    }

    /// The files that this one imports and that could be read, each with the range of its path.
    pub fn imports(self) -> impl Iterator<Item = (TextRange, CheckedFile<'a>)> {
        self.analysis.files[&self.id].imports.iter().filter_map(|import| {
            Some((import.path, self.analysis.checked(*import.target.as_ref().ok()?)?))
        })
    }

    /// The files of the program that starts here: each after those that it imports, this one last.
    pub fn program_files(self) -> impl Iterator<Item = CheckedFile<'a>> {
        self.analysis.closure(self.id).into_iter().filter_map(|id| self.analysis.checked(id))
    }

    /// The diagnostics of the program that starts here, file by file and in the order of the text.
    pub fn diagnostics(self) -> Vec<Diagnostic> {
        let mut all = Vec::new();
        let mut meanings: FxHashMap<char, (Span, &Meaning)> = FxHashMap::default();
        for file in self.program_files() {
            let first = all.len();
            all.extend(file.tree.diagnostics().iter().chain(&file.module.diagnostics).cloned());
            all.extend(file.character_conflicts(&mut meanings));
            if file.id == self.id {
                let limit = self.analysis.options.max_expansion;
                all.extend(expansion::check_limit(self.module, self.source(), limit));
            }
            // The count of those left out has no place, and stays last.
            let start = |at: &Span| u32::from(at.range().start());
            all[first..].sort_by_key(|diagnostic| diagnostic.span().map_or(u32::MAX, start));
        }
        all
    }

    /// The program that starts here, unless it has errors. It no longer needs the pool.
    pub fn compile(self) -> Outcome<Program> {
        Outcome::new(self.diagnostics(), || {
            let Analysis { host, host_module, options, .. } = self.analysis;
            let host = host_module.iter().map(|module| (*host, module));
            let files = self.program_files().map(|file| (file.id, file.module));
            Program::link(&host.chain(files).collect::<Vec<(FileId, &Module)>>(), &options.table)
        })
    }

    pub(super) fn new(
        analysis: &'a Analysis,
        id: FileId,
        tree: &'a SyntaxTree,
        module: &'a Module,
    ) -> CheckedFile<'a> {
        CheckedFile { analysis, id, tree, module }
    }

    /// Compares this file's characters with the `meanings` from earlier files, and adds them there.
    fn character_conflicts(
        self,
        meanings: &mut FxHashMap<char, (Span, &'a Meaning)>,
    ) -> Vec<Diagnostic> {
        let mut conflicts = Vec::new();
        for declared in &self.module.characters {
            let here = (self.source().span(declared.range), &declared.meaning);
            match meanings.entry(declared.character) {
                Entry::Vacant(entry) => drop(entry.insert(here)),
                // Twice in one file is a duplicate declaration, which is reported already.
                Entry::Occupied(first) if first.get().0.source().name() == self.source().name() => {
                }
                Entry::Occupied(first) if first.get().1 == here.1 => {}
                Entry::Occupied(first) => conflicts.push(report::character_conflict(
                    declared.character,
                    [first.get().clone(), here],
                )),
            }
        }
        conflicts
    }
}

impl fmt::Debug for CheckedFile<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("CheckedFile").field(self.source()).finish()
    }
}
