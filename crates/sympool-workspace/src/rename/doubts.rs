//! The text that might use a name unseen. No trial can show that a rename leaves it whole.

use rustc_hash::FxHashSet;
use sympool_diagnostics::TextRange;
use sympool_intern::Symbol;
use sympool_scope::{Binding, FileId, Language, Reference, Unresolved};

use super::RenameError;
use crate::{FrontEnd, Occurrence, SourceFile, Workspace, graph};

impl<'w, F: FrontEnd> SourceFile<'w, F> {
    /// For a binding that only this file can name.
    pub(super) fn check_doubts(
        self,
        binding: Binding<'w, F::Language>,
        new_name: &str,
    ) -> Result<(), RenameError> {
        let names = [&self.workspace.pool[binding.name()], new_name];
        if names.iter().any(|name| self.may_hide(name)) {
            return Err(RenameError::Unchecked(self.name().to_owned()));
        }
        let scope = binding.scope();
        self.check_unread(names, |word| {
            scope.parent().is_none() || scope.ranges().any(|range| range.contains_range(word))
        })
    }

    fn check_unread(
        self,
        names: [&str; 2],
        is_in_reach: impl Fn(TextRange) -> bool,
    ) -> Result<(), RenameError> {
        for (range, word) in self.unread_words() {
            if names.contains(&word) && is_in_reach(range) {
                return Err(RenameError::NotUnderstood(self.source().span(range)));
            }
        }
        Ok(())
    }
}

impl<F: FrontEnd> Workspace<F> {
    /// For a binding that any file might name.
    pub(super) fn check_doubts(
        &self,
        old_name: Symbol,
        new_name: &str,
        unanswered: &[Reference<'_, F::Language>],
    ) -> Result<(), RenameError> {
        let names = [&self.pool[old_name], new_name];
        self.check_broken_files(|file| names.iter().any(|name| file.may_hide(name)))?;

        let behind_failures = self.behind_failed_imports();
        let mut unresolved: Vec<(FileId, TextRange)> = Vec::new();
        unresolved.extend(unanswered.iter().map(|usage| (usage.file().id(), usage.range())));
        for file in self.files().filter(|file| !file.is_library()) {
            file.check_unread(names, |_| true)?;
            if !behind_failures.contains(&file.id()) {
                continue;
            }
            for usage in file.symbols().references().filter(|usage| usage.name() == old_name) {
                if matches!(usage.binding(), Err(Unresolved::Unknowable | Unresolved::Undeclared))
                    && file.occurrence_at(usage.range().start()).is_some_and(is_unbound)
                {
                    unresolved.push((file.id(), usage.range()));
                }
            }
        }
        match self.spans(unresolved.into_iter()).into_iter().next() {
            Some(first) => Err(RenameError::Unresolved(first)),
            None => Ok(()),
        }
    }

    /// Refuses while a file cannot be read, or has syntax errors and `hides` a use.
    pub(super) fn check_broken_files(
        &self,
        hides: impl Fn(SourceFile<'_, F>) -> bool,
    ) -> Result<(), RenameError> {
        let broken = self.entries.values().filter(|it| it.parsed.has_errors || it.tree().is_none());
        // An import of a file that is not there holds nothing.
        let is_unchecked = |name: &&str| self.file(name).map_or(self.added.contains(*name), &hides);
        match broken.map(|entry| entry.name.as_str()).filter(is_unchecked).min() {
            Some(first) => Err(RenameError::Unchecked(first.to_owned())),
            None => Ok(()),
        }
    }

    /// The files with an import that has failed, and all that lead to those.
    fn behind_failed_imports(&self) -> FxHashSet<FileId> {
        let mut met = FxHashSet::default();
        let importers = |id: FileId| self.entries[&id].importers.iter().copied();
        for file in self.files() {
            if met.contains(&file.id())
                || !file.entry.written_imports().any(|it| self.import_failure(it).is_some())
            {
                continue;
            }
            let dependents = file.symbols().dependents().map(|other| other.id());
            for start in dependents.chain([file.id()]) {
                graph::walk(start, importers, |id| met.insert(id), |_, _| {});
            }
        }
        met
    }
}

/// A text that is read in several namespaces, or is declared there, may have a binding all the same.
fn is_unbound<L: Language>(found: Occurrence<'_, L>) -> bool {
    found.binding.is_none_or(|binding| binding.alias_of().is_some())
}
