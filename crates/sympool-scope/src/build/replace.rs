//! Giving a file new contents or removing it, and forgetting what that can affect.
//!
//! The file's own memory always goes. If its [outline](super::outline) is as it was, no lookup from another file can tell
//! the difference, and their memories stay. Otherwise those of its dependents go too.

use std::mem;

use super::Builder;
use super::outline::Outline;
use crate::describe::{FileId, Language};
use crate::remember::Pins;
use crate::store::sync::lock;
use crate::store::{Contents, Fingerprint};
use crate::table::{File, SymbolTable, Through, Ties};

/// Finding a file's dependents may take so many steps for each file that remembers anything, and a few more. Beyond that
/// it is cheaper to forget it all.
const STEPS_PER_MEMORY: usize = 8;
const FREE_STEPS: usize = 64;

/// What was known of a file before it was emptied.
pub(super) struct Replacement {
    file: FileId,
    /// `None` if nothing was remembered that comparing it could save.
    outline: Option<Outline>,
    pins: Option<Box<Pins>>,
    /// The scopes that it shared with all others.
    open_scopes: Vec<Fingerprint>,
}

impl<L: Language> SymbolTable<L> {
    /// Empties a file and starts to fill it. The ids of all that it held go stale.
    ///
    /// # Panics
    ///
    /// If the file was removed.
    #[track_caller]
    pub fn build(&mut self, file: FileId) -> Builder<'_, L> {
        let root = self.file(file).root().kind();
        let stamp = self.next_stamp();
        self.slot_mut(file.slot).latest = stamp;
        let replacement = self.start_replacing(file);
        self.set_contents(file, Contents::new(stamp, root));
        Builder::new(self, Some(Box::new(replacement)))
    }

    /// Removes a file, and tells whether it was there. Imports of it offer nothing from now on.
    pub fn remove_file(&mut self, file: FileId) -> bool {
        if self.try_file(file).is_none() {
            return false;
        }
        let before = self.start_replacing(file);
        self.forget_dependents(file, &before.open_scopes);
        self.vacate(file);
        true
    }

    /// Comes before a file's contents go.
    pub(super) fn start_replacing(&mut self, id: FileId) -> Replacement {
        if self.memory.is_building {
            // A builder was leaked, and never told what it changed.
            self.stop_building();
            self.memory.file_graph.forget();
            self.forget_all_files();
        }
        self.memory.file_graph.settle();
        self.memory.scope_graph.settle();
        self.memory.until_change.take();
        if mem::take(self.memory.is_asked.get_mut()) {
            self.memory.visited = 0;
        }
        self.forget_file(id.slot);

        let file = self.file(id);
        let is_worth_comparing = self.remembers_anything() && file.may_have_dependents();
        let outline = is_worth_comparing.then(|| Outline::of(file));
        let open_scopes = file.open_scopes().collect();
        self.detach(id);
        self.slot_mut(id.slot).lineage = None;
        Replacement { file: id, outline, pins: self.slot_mut(id.slot).pins.take(), open_scopes }
    }

    /// Comes when the new contents are whole.
    pub(super) fn finish_replacing(&mut self, before: Replacement, ties: Ties) {
        let id = before.file;
        self.attach(id, ties);
        // A graph that was made meanwhile knows nothing of this file.
        if self.memory.file_graph.settle() {
            self.memory.file_graph.forget_file(id.slot);
        }
        let pins = before.pins.unwrap_or_default();
        let Some(pins) =
            before.outline.and_then(|old| old.pins_for(&Outline::of(self.file(id)), &pins))
        else {
            return self.forget_dependents(id, &before.open_scopes);
        };
        self.slot_mut(id.slot).pins = Some(Box::new(pins));
        // An id of the old contents is stale, whatever the outline.
        let direct_users: Vec<FileId> = self.direct_users(id.slot).map(File::id).collect();
        if !direct_users.is_empty() {
            self.forget_from(&direct_users, &[]);
        }
    }

    /// Comes when a builder is done, and drops what was remembered while it worked.
    pub(super) fn stop_building(&mut self) {
        self.touch();
        self.memory.unfinished.take();
        self.memory.is_building = false;
    }

    fn forget_dependents(&mut self, id: FileId, open_scopes: &[Fingerprint]) {
        self.memory.file_graph.forget_file(id.slot);
        self.forget_from(&[id], open_scopes);
    }

    /// Drops the memories of some files, of those that share some scopes, and of all that can lead into any of them.
    fn forget_from(&mut self, files: &[FileId], open_scopes: &[Fingerprint]) {
        let memories = lock(&self.memory.with_lasting).len();
        if memories == 0 && self.memory.scope_graph.get().is_none() {
            return;
        }
        let steps = (FREE_STEPS + STEPS_PER_MEMORY * memories).saturating_sub(self.memory.visited);
        let sources = files.iter().map(|&id| self.file(id)).chain(self.sharers(open_scopes));
        let Some(affected) = self.with_users_within(sources, Through::Passing, steps) else {
            return self.forget_all_files();
        };
        let slots: Vec<u32> = affected.into_iter().map(|file| file.id.slot).collect();
        self.memory.visited += slots.len();
        for slot in slots {
            self.forget_file(slot);
            self.memory.scope_graph.forget_file(slot);
        }
    }

    fn forget_file(&mut self, slot: u32) {
        if self.slot_mut(slot).memory.lasting.take().is_some() {
            lock(&self.memory.with_lasting).remove(&slot);
        }
    }

    fn forget_all_files(&mut self) {
        let slots = mem::take(&mut *lock(&self.memory.with_lasting));
        for slot in slots {
            self.slot_mut(slot).memory.lasting.take();
        }
        self.memory.scope_graph.forget();
    }

    fn remembers_anything(&self) -> bool {
        !lock(&self.memory.with_lasting).is_empty()
            || self.memory.file_graph.get().is_some()
            || self.memory.scope_graph.get().is_some()
    }
}
