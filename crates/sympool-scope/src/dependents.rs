//! Which files lead into which.

use std::collections::hash_map::Entry;
use std::collections::{BTreeSet, VecDeque};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::extras::Details;
use crate::import::Selection;
use crate::place::Reach;
use crate::shared::{self, Fingerprint, Holding};
use crate::{File, FileId, Import, Language, Place, Sharing, SymbolTable};

/// How a file bears on others. A draft works this out on its own thread.
#[derive(Default)]
pub(crate) struct Ties {
    named: Vec<FileId>,
    entries: Vec<shared::Entry>,
    passes_on: bool,
}

/// How far to follow the users of users.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Through {
    Any,
    /// Only through the files that pass lookups on.
    Passing,
}

impl<'t, L: Language> File<'t, L> {
    /// The other files that import this one, refer into it or share a scope with it everywhere, directly or through
    /// further files, nearest first. No others can be affected when this one changes, unless it starts to share a
    /// scope. [`SymbolTable::affected`] narrows them down.
    pub fn dependents(self) -> impl Iterator<Item = File<'t, L>> {
        self.table.with_users([self], Through::Any).into_iter().skip(1)
    }

    /// Whether another file names this one, or this one shares a scope everywhere. If not, it has no
    /// [`dependents`](Self::dependents). This takes no search.
    pub fn may_have_dependents(self) -> bool {
        let mut users = self.table.slot(self.id.slot).into_iter().flat_map(|slot| &slot.users);
        users.any(|&user| user != self.id.slot) || self.open_scopes().next().is_some()
    }

    /// The shortest chain of imports that leads from this file back to it, if there is one.
    ///
    /// The first import is this file's, each later one is in the [source](Import::source) of the one
    /// before, and the source of the last is this file. Preludes do not count. Names resolve through
    /// a cycle like anywhere else: whether it is an error is for the language to say.
    pub fn import_cycle(self) -> Option<Vec<&'t Import<L>>> {
        let mut reached_by: FxHashMap<FileId, (FileId, &'t Import<L>)> = FxHashMap::default();
        let mut pending = VecDeque::from([self]);
        while !reached_by.contains_key(&self.id) {
            let file = pending.pop_front()?;
            for import in file.imports().filter(|import| import.selection != Selection::Prelude) {
                if let Entry::Vacant(entry) = reached_by.entry(import.source) {
                    entry.insert((file.id, import));
                    pending.extend(self.table.try_file(import.source));
                }
            }
        }
        let mut cycle = Vec::new();
        let mut file = self.id;
        while cycle.is_empty() || file != self.id {
            let (importer, import) = reached_by[&file];
            cycle.push(import);
            file = importer;
        }
        cycle.reverse();
        Some(cycle)
    }

    /// The scopes that this file shares with all others.
    pub(crate) fn open_scopes(self) -> impl Iterator<Item = Fingerprint> {
        let open = self.shared_scopes().filter(|(_, shared)| shared.sharing == Sharing::Everywhere);
        open.map(|(_, shared)| shared.identity)
    }

    pub(crate) fn ties(self) -> Ties {
        let mut named = Vec::new();
        if let Some(extras) = &self.contents.extras {
            extras.each_place(|place| match place {
                Place::File(file) if named.last() != Some(&file) => named.push(file),
                _ => {}
            });
        }
        Ties { named, entries: self.registry_entries(), passes_on: self.passes_on() }
    }

    /// The slots of the files that this one names or refers directly into.
    fn used(self, named: &[FileId]) -> Vec<u32> {
        let slot = |slot: u32| self.table.slot(slot);
        let named = named.iter().filter(|id| slot(id.slot).is_some_and(|it| it.stamp == id.stamp));
        let foreign = self.contents.foreign.iter().map(|id| id.file);
        foreign.filter(|&file| slot(file).is_some()).chain(named.map(|id| id.slot)).collect()
    }

    fn passes_on(self) -> bool {
        let Some(extras) = &self.contents.extras else { return false };
        let leads_on = |(&key, details): (_, &Details)| {
            details.places().any(|place| !matches!(place, Place::Scope(_)))
                && self.binding(key).reach() != Reach::Inside
        };
        extras.parent.is_some()
            || self.open_scopes().next().is_some()
            || extras.scopes.values().flat_map(|scope| &scope.edges).any(|edges| edges.any_member)
            || extras.bindings.iter().any(leads_on)
    }
}

impl<L: Language> SymbolTable<L> {
    /// Some files, and then their users, nearest first.
    pub(crate) fn with_users<'t>(
        &'t self,
        files: impl IntoIterator<Item = File<'t, L>>,
        through: Through,
    ) -> Vec<File<'t, L>> {
        let (mut seen, mut scopes) = (FxHashSet::default(), FxHashSet::default());
        let mut found: Vec<_> =
            files.into_iter().filter(|file| seen.insert(file.id.slot)).collect();
        let (sources, mut next) = (found.len(), 0);
        while let Some(&file) = found.get(next) {
            if let Some(slot) = self.slot(file.id.slot)
                && (next < sources || through == Through::Any || slot.passes_on)
            {
                let open = file.open_scopes().filter(|&scope| scopes.insert(scope));
                let peers: BTreeSet<u32> = open
                    .flat_map(|scope| self.registry.holders(scope, Holding::Part))
                    .map(|(_, slot)| slot)
                    .collect();
                let users = slot.users.union(&peers).copied().filter(|&user| seen.insert(user));
                found.extend(users.filter_map(|user| self.file_in_slot(user)));
            }
            next += 1;
        }
        found
    }

    pub(crate) fn add_user(&mut self, slot: u32, user: FileId) {
        if self.slot(slot).is_some() {
            self.slot_mut(slot).users.insert(user.slot);
        }
    }

    /// Ties a file's finished contents to the other files.
    pub(crate) fn attach(&mut self, id: FileId, Ties { named, entries, passes_on }: Ties) {
        self.unlink();
        let used = self.file(id).used(&named);
        used.into_iter().for_each(|used| self.add_user(used, id));
        self.registry.add(self.file(id).holder(), entries);
        self.slot_mut(id.slot).passes_on = passes_on;
    }

    /// Cuts the ties between a file's present contents and the other files.
    pub(crate) fn detach(&mut self, id: FileId) {
        self.unlink();
        let file = self.file(id);
        let Ties { named, entries, .. } = file.ties();
        for used in file.used(&named) {
            self.slot_mut(used).users.remove(&id.slot);
        }
        self.registry.remove(self.file(id).holder(), entries);
        // Until the new contents are finished, they might.
        self.slot_mut(id.slot).passes_on = true;
    }
}
