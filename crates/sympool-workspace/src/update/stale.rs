//! Which other files a change to one makes stale.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use rustc_hash::FxHashMap;
use sympool_diagnostics::Source;
use sympool_scope::{Face, FileId};

use super::Round;
use crate::{FrontEnd, Workspace, catch_panic};

/// When more files than this change at once, all are checked. Asking whom each affects could take the square of that.
const MAX_TRACED_CHANGES: usize = 200;

impl<F: FrontEnd> Workspace<F> {
    pub(super) fn consulted_by(&self) -> FxHashMap<FileId, Vec<FileId>> {
        let mut consulted_by: FxHashMap<FileId, Vec<FileId>> = FxHashMap::default();
        for &id in &self.consulters {
            for &other in self.entries[&id].findings().iter().flat_map(|found| &found.consulted) {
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

    /// A file's face, if it could spare any file a check.
    pub(super) fn face_before(&self, id: FileId, round: &Round<'_>) -> Option<Face> {
        let is_wanted = !self.is_all_stale(round) && self.table.file(id).may_have_dependents();
        is_wanted.then(|| self.face(id)).flatten()
    }

    /// The other files whose names may resolve differently, now that one was built again.
    pub(super) fn affected(
        &self,
        id: FileId,
        before: Option<Face>,
        round: &Round<'_>,
    ) -> Vec<FileId> {
        if self.is_all_stale(round) {
            return Vec::new();
        }
        match before.and_then(|before| Some((before, self.face(id)?))) {
            Some((before, after)) => {
                self.table.affected(&before, &after).map(|file| file.id()).collect()
            }
            None => self.table.file(id).dependents().map(|file| file.id()).collect(),
        }
    }

    /// Gives `None` if a signature panics.
    fn face(&self, id: FileId) -> Option<Face> {
        let (tree, hasher) = (self.entries[&id].tree(), BuildHasherDefault::<DefaultHasher>::new());
        let part =
            |binding| tree.map(|tree| hasher.hash_one(self.front_end.signature(binding, tree)));
        catch_panic(|| self.table.file(id).face_with(part)).ok()
    }

    pub(super) fn is_all_stale(&self, round: &Round<'_>) -> bool {
        round.stale.len() == self.entries.len()
    }
}
