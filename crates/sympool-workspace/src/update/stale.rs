//! Which other files a change to one makes stale.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::mem;

use rustc_hash::{FxHashMap, FxHashSet};
use sympool_diagnostics::Source;
use sympool_scope::{Face, FileId, Interface};

use super::Round;
use crate::{FrontEnd, Workspace, catch_panic, graph};

/// When more files than this change at once, all are checked. Asking whom each affects could take the square of that.
const MAX_TRACED_CHANGES: usize = 200;

/// What other files can depend on in one. A language that answers can read more than a lookup finds.
pub(super) enum Summary {
    Face(Face),
    Interface(Interface),
}

impl<F: FrontEnd> Workspace<F> {
    pub(super) fn consulted_by(&self) -> FxHashMap<FileId, Vec<FileId>> {
        let mut consulted_by: FxHashMap<FileId, Vec<FileId>> = FxHashMap::default();
        for &id in &self.consulters {
            for &other in self.entries[&id].findings().flat_map(|found| &found.consulted) {
                consulted_by.entry(other).or_default().push(id);
            }
        }
        consulted_by
    }

    /// Marks a file whose text is about to be replaced, and the files that depend on more of it than its names.
    pub(super) fn note_change(
        &self,
        id: FileId,
        text: &Result<Source, String>,
        has_errors: bool,
        round: &mut Round<'_>,
    ) {
        if self.is_all_stale(round) {
            return;
        }
        self.note_loss(id, round);
        let entry = &self.entries[&id];
        if entry.text.as_ref().err() != text.as_ref().err() {
            round.stale.extend(&entry.importers);
        } else if has_errors || entry.parsed.has_errors {
            let may_be_excused =
                |importer: &&FileId| self.entries[*importer].checked.has_undeclared;
            round.stale.extend(entry.importers.iter().filter(may_be_excused));
        }
    }

    /// Marks a file whose contents are about to go, and those that have consulted it or that it is nested in.
    pub(super) fn note_loss(&self, id: FileId, round: &mut Round<'_>) {
        round.stale.insert(id);
        round.stale.extend(round.consulted_by.get(&id).into_iter().flatten());
        round.stale.extend(self.parent(id));
        round.changed += 1;
        if round.changed == MAX_TRACED_CHANGES {
            round.stale.extend(self.entries.keys());
        }
    }

    /// The file that one is nested in. Whether that file's private names are used depends on this one.
    pub(super) fn parent(&self, id: FileId) -> Option<FileId> {
        Some(self.table.file(id).parent()?.id()).filter(|parent| self.entries.contains_key(parent))
    }

    /// A file's summary, if it could spare any file a check.
    pub(super) fn summary_before(&self, id: FileId, round: &Round<'_>) -> Option<Summary> {
        if self.is_all_stale(round) {
            return None;
        }
        let has_readers = F::ANSWER.is_some() && !self.entries[&id].importers.is_empty();
        if has_readers || self.table.file(id).may_have_dependents() {
            self.summary(id)
        } else {
            None
        }
    }

    /// The other files whose names may resolve differently, now that one was built again.
    pub(super) fn affected(
        &mut self,
        id: FileId,
        before: Option<Summary>,
        round: &Round<'_>,
    ) -> Vec<FileId> {
        if self.is_all_stale(round) {
            return Vec::new();
        }
        let was_read = mem::take(self.entry_mut(id).is_read_by_others.get_mut());
        let after = if before.is_some() { self.summary(id) } else { None };
        let mut affected = Vec::new();
        match (before, after) {
            (Some(Summary::Face(before)), Some(Summary::Face(after))) => {
                return self.table.affected(&before, &after).map(|file| file.id()).collect();
            }
            (Some(Summary::Interface(before)), Some(Summary::Interface(after))) => {
                affected = self.table.carry_over(&before, &after);
                if before == after && !was_read {
                    return affected;
                }
            }
            _ => {}
        }
        affected.extend(self.table.file(id).dependents().map(|file| file.id()));
        if F::ANSWER.is_some() {
            self.add_importers(id, &mut affected);
        }
        affected
    }

    /// A language may read a file that it imports, though nothing in the table leads there.
    fn add_importers(&self, id: FileId, files: &mut Vec<FileId>) {
        let mut met = FxHashSet::default();
        for &start in files.iter().chain([&id]) {
            let importers = |id: FileId| self.entries[&id].importers.iter().copied();
            graph::walk(
                start,
                importers,
                |id| self.entries.contains_key(&id) && met.insert(id),
                |_, _| {},
            );
        }
        files.extend(met);
    }

    /// Gives `None` if a signature panics.
    fn summary(&self, id: FileId) -> Option<Summary> {
        let (file, tree) = (self.table.file(id), self.entries[&id].tree());
        let signature = |binding| tree.map(|tree| self.front_end.signature(binding, tree));
        let hasher = BuildHasherDefault::<DefaultHasher>::new();
        let summarize = || match F::ANSWER {
            Some(_) => Summary::Interface(file.interface_with(signature)),
            None => Summary::Face(file.face_with(|binding| hasher.hash_one(signature(binding)))),
        };
        catch_panic(|| self.table.without_answers(summarize)).ok()
    }

    pub(super) fn is_all_stale(&self, round: &Round<'_>) -> bool {
        round.stale.len() == self.entries.len()
    }
}
