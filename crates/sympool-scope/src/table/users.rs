//! Which files lead into which.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::{File, SymbolTable};
use crate::describe::{Edge, FileId, Language, Place, Reach};
use crate::store::{Holding, Topic};

/// How a file bears on others. A draft works this out on its own thread.
#[derive(Default)]
pub(crate) struct Ties {
    named: Vec<FileId>,
    holdings: Vec<Holding>,
    passes_on: bool,
    size: usize,
}

/// How far to follow the users of users.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Through {
    Any,
    /// Only through the files that pass lookups on.
    Passing,
}

impl<'t, L: Language> File<'t, L> {
    /// Whether another file names this one, or this one shares a scope everywhere. If not, it has no
    /// [`dependents`](Self::dependents). This takes no search.
    pub fn may_have_dependents(self) -> bool {
        let mut users = self.table.slot(self.id.slot).into_iter().flat_map(|slot| &slot.users);
        users.any(|&user| user != self.id.slot) || self.open_scopes().next().is_some()
    }

    pub(crate) fn ties(self) -> Ties {
        let contents = self.contents;
        let size = contents.scopes.len() as usize + contents.bindings.len() as usize;
        let mut ties = Ties { size, ..Ties::default() };
        let Some(extras) = &contents.extras else { return ties };
        ties.holdings = self.holdings();
        ties.passes_on = extras.parent.is_some() || self.open_scopes().next().is_some();
        ties.named.extend(extras.parent);
        for scope in self.scopes() {
            ties.size += scope.edges().len();
            ties.passes_on |= scope.passes_on();
            for place in scope.edges().iter().flat_map(Edge::places) {
                ties.name(place);
            }
        }
        for (&binding, details) in &extras.details {
            for place in details.places().filter(|place| !matches!(place, Place::Scope(_))) {
                ties.name(place);
                ties.passes_on |= self.binding(binding).reach() != Reach::Inside;
            }
        }
        for place in extras.routes.values().filter_map(|route| route.start.place()) {
            ties.name(place);
        }
        ties
    }

    /// The slots of the files that this one refers directly into.
    fn directly_used(self) -> Vec<u32> {
        let mut slots = Vec::new();
        for id in &self.contents.foreign {
            // A file that is newer than the id has only taken over the slot of one that was removed.
            let is_there = self.table.slot(id.file).is_some_and(|slot| slot.stamp <= id.stamp);
            if is_there && slots.last() != Some(&id.file) {
                slots.push(id.file);
            }
        }
        slots
    }
}

impl Ties {
    fn name(&mut self, place: Place) {
        if let Place::File(file) = place
            && self.named.last() != Some(&file)
        {
            self.named.push(file);
        }
    }
}

impl<L: Language> SymbolTable<L> {
    /// Some files, and then their users, nearest first. Those that share a scope everywhere use one another.
    pub(crate) fn with_users<'t>(
        &'t self,
        files: impl IntoIterator<Item = File<'t, L>>,
        through: Through,
    ) -> Vec<File<'t, L>> {
        self.with_users_within(files, through, usize::MAX).expect("there is no limit")
    }

    /// The same, unless finding them takes more than so many steps.
    pub(crate) fn with_users_within<'t>(
        &'t self,
        files: impl IntoIterator<Item = File<'t, L>>,
        through: Through,
        mut steps: usize,
    ) -> Option<Vec<File<'t, L>>> {
        let (mut met, mut met_scopes) = (FxHashSet::default(), FxHashSet::default());
        let mut found = Vec::new();
        for file in files {
            steps = steps.checked_sub(1)?;
            if met.insert(file.id.slot) {
                found.push(file);
            }
        }
        let (sources, mut next) = (found.len(), 0);
        while let Some(&file) = found.get(next) {
            let is_source = next < sources;
            next += 1;
            let Some(slot) = self.slot(file.id.slot) else { continue };
            if !is_source && through == Through::Passing && !slot.passes_on {
                continue;
            }
            steps = steps.checked_sub(slot.users.len())?;
            let mut peers = BTreeSet::new();
            for scope in file.open_scopes().filter(|&scope| met_scopes.insert(scope)) {
                steps = steps.checked_sub(self.registry.count(Topic::part(scope)))?;
                peers.extend(self.registry.holders(Topic::part(scope)).map(|peer| peer.slot));
            }
            for &user in slot.users.union(&peers) {
                if met.insert(user) {
                    found.extend(self.file_in_slot(user));
                }
            }
        }
        Some(found)
    }

    /// The files that refer directly into one.
    pub(crate) fn direct_users(&self, slot: u32) -> impl Iterator<Item = File<'_, L>> {
        let users = self.slot(slot).into_iter().flat_map(|slot| &slot.direct_users);
        users.filter_map(|&user| self.file_in_slot(user))
    }

    /// Notes that one file names another, if that is still in the table.
    pub(crate) fn add_user(&mut self, used: FileId, user: FileId) {
        if self.has_slot_for(used) {
            self.slot_mut(used.slot).users.insert(user.slot);
        }
    }

    pub(crate) fn remove_user(&mut self, used: FileId, user: FileId) {
        if self.has_slot_for(used) {
            self.slot_mut(used.slot).users.remove(&user.slot);
        }
    }

    pub(crate) fn add_direct_user(&mut self, used: u32, user: FileId) {
        if self.slot(used).is_some() {
            self.slot_mut(used).users.insert(user.slot);
            self.slot_mut(used).direct_users.insert(user.slot);
        }
    }

    /// Ties a file's finished contents to the other files.
    pub(crate) fn attach(&mut self, id: FileId, ties: Ties) {
        let file = self.file(id);
        let (order, parent) = (file.order(), file.parent().map(File::id));
        for used in file.directly_used() {
            self.add_direct_user(used, id);
        }
        for used in ties.named {
            self.add_user(used, id);
        }
        if let Some(parent) = parent {
            self.slot_mut(parent.slot).nested.insert(id.slot);
        }
        for holding in ties.holdings {
            self.registry.add(order, holding);
        }
        self.size += ties.size;
        let slot = self.slot_mut(id.slot);
        (slot.passes_on, slot.size) = (ties.passes_on, ties.size);
    }

    /// Cuts the ties between a file's present contents and the other files.
    pub(crate) fn detach(&mut self, id: FileId) {
        let file = self.file(id);
        let ties = file.ties();
        let order = file.order();
        let mut used = file.directly_used();
        used.extend(ties.named.iter().filter(|&&it| self.has_slot_for(it)).map(|it| it.slot));
        for slot in used {
            if let Some(Some(used)) = self.files.get_mut(slot as usize) {
                used.users.remove(&id.slot);
                used.direct_users.remove(&id.slot);
                used.nested.remove(&id.slot);
            }
        }
        for holding in ties.holdings {
            self.registry.remove(order, holding);
        }
        let slot = self.slot_mut(id.slot);
        // Until the new contents are finished, they might.
        slot.passes_on = true;
        self.size -= std::mem::take(&mut slot.size);
    }

    fn has_slot_for(&self, file: FileId) -> bool {
        self.slot(file.slot).is_some_and(|slot| slot.stamp == file.stamp)
    }
}
