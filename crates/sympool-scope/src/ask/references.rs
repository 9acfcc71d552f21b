//! From a binding back to the references that lead to it.

use std::sync::atomic::Ordering::Relaxed;

use rustc_hash::{FxHashMap, FxHashSet};
use sympool_intern::Symbol;

use crate::describe::{BindingId, Bindings, Import, Language, ReferenceId, ReferenceIdx};
use crate::remember::{Identity, Pin, Users};
use crate::store::{Mode, Target};
use crate::table::{Binding, File, Reference, SymbolTable, Through};

impl<'t, L: Language> Binding<'t, L> {
    /// Every reference that leads to this binding, through any aliases: those in its own file, then those in others.
    /// For an alias, they are the references that pass through it.
    #[doc(alias("usages", "uses"))]
    pub fn references(self) -> impl Iterator<Item = Reference<'t, L>> {
        let trusts_builder = !self.file.table.shows_answers();
        let local = self.mentions().filter(|mention| mention.record.mode != Mode::Merged);
        let local = local.filter(move |reference| trusts_builder && reference.settled().is_some());
        // Most of the work is put off until the local ones are used up.
        local.chain([self].into_iter().flat_map(Self::linked_references))
    }

    /// The [`references`](Self::references) of this binding's [`target`](Self::target), in no set order.
    ///
    /// `references` resolves every name in the files that might use the binding, and keeps the answers until the next
    /// edit. This resolves only the names that could lead here, which is quicker for one question and slower for many.
    pub fn search_references(self) -> Vec<Reference<'t, L>> {
        let target = self.target();
        let identity = target.identity();
        let leads_here =
            |it: &Reference<'t, L>| it.found().is_some_and(|it| it.identity() == identity);
        let files = target.possible_users();
        // Most bindings have no other names, and then each file is fetched from memory only once.
        let mut found = Vec::new();
        let mut other_names: FxHashSet<Symbol> = FxHashSet::default();
        for &file in &files {
            for &binding in file.contents.extras.iter().flat_map(|extras| extras.details.keys()) {
                if file.binding(binding).alias_of().is_some_and(|path| leads_here(&path)) {
                    other_names.insert(file.binding(binding).name());
                }
            }
            other_names.extend(file.imports().filter_map(Import::name));
            // An answer may lead anywhere from any name.
            let has_answers = file.given().is_some();
            let suspects = file.references().filter(|it| has_answers || it.name() == target.name());
            found.extend(suspects.filter(leads_here));
        }
        other_names.remove(&target.name());
        if !other_names.is_empty() {
            for file in files.into_iter().filter(|file| file.given().is_none()) {
                let suspects = file.references().filter(|it| other_names.contains(&it.name()));
                found.extend(suspects.filter(leads_here));
            }
        }
        found
    }

    /// Whether the language has [picked](Reference::is_picked) it for a use in another file, as it can even if this is
    /// no member. A use counts too that [`refer_to`](crate::Builder::refer_to) led to its name in an earlier build.
    #[doc(hidden)]
    pub fn is_picked_elsewhere(self) -> bool {
        let (table, slot) = (self.file.table, self.file.id.slot);
        let picks_it = |reference: Reference<'t, L>| match reference.record.target() {
            Target::Foreign(index) => {
                reference.name() == self.name()
                    && reference.file.contents.foreign[index as usize].file == slot
            }
            _ => reference.picked().any(|picked| picked == self),
        };
        let mut answerers = table.answerers(slot);
        if !self.is_member() {
            answerers.retain(|file| file.given().is_some_and(|given| given.has_foreign_locals));
        }
        let mut others = table.direct_users(slot).chain(answerers);
        others.any(|other| other.references().any(picks_it))
    }

    /// Whether any of its [`references`](Self::references) is in another file.
    pub(super) fn is_used_elsewhere(self) -> bool {
        let table = self.file.table;
        // The files are searched for one binding at a time, until that has cost as much as searching once for all.
        if !table.memory.is_building && !table.shows_answers() {
            let memory = table.memory.until_change();
            if memory.searched.load(Relaxed) > table.files.len() {
                let users = memory.users.get_or_init(|| table.users_of_bindings());
                return users
                    .get(&self.identity())
                    .is_some_and(|&it| it != Users::Only(self.file.id.slot));
            }
            memory.searched.fetch_add(self.possible_users().len(), Relaxed);
        }
        self.references().any(|reference| reference.file != self.file)
    }

    /// Its own file, and then the others that can lead to it.
    fn possible_users(self) -> Vec<File<'t, L>> {
        let table = self.file.table;
        let files = self.parts().map(Binding::file).chain(table.answerers(self.file.id.slot));
        table.with_users(files, Through::Passing)
    }

    /// Those of its references that the builder did not settle. Where answers were given, it has settled none.
    fn linked_references(self) -> Vec<Reference<'t, L>> {
        let table = self.file.table;
        let mut references = Vec::new();
        if table.shows_answers() {
            let all =
                table.memory.until_change().references.get_or_init(|| table.references_by_target());
            let ids = all.get(&self.target().identity()).into_iter().flatten();
            references.extend(ids.map(|&id| table.reference(id)));
            references.sort_by_key(|reference| reference.file != self.file);
        } else {
            let target = self.target().lasting_identity();
            for file in self.possible_users() {
                references.extend(file.links_to(target).iter().map(|&idx| file.reference(idx)));
            }
        }
        if self.target() != self {
            let through = self.aliases_among(&references);
            references.retain(|it| it.direct().is_ok_and(|alias| through.contains(&alias.id())));
        }
        references
    }

    /// This binding, and the aliases that lead through it among those that some references name.
    fn aliases_among(self, references: &[Reference<'t, L>]) -> FxHashSet<BindingId> {
        let mut aliases: FxHashMap<BindingId, Vec<BindingId>> = FxHashMap::default();
        for alias in references.iter().filter_map(|reference| reference.direct().ok()) {
            if let Some(next) = alias.alias_of().and_then(|path| path.direct().ok()) {
                aliases.entry(next.id()).or_default().push(alias.id());
            }
        }
        let (mut through, mut pending) = (FxHashSet::default(), vec![self.id()]);
        while let Some(binding) = pending.pop() {
            through.insert(binding);
            pending.extend(aliases.remove(&binding).into_iter().flatten());
        }
        through
    }

    fn lasting_identity(self) -> Identity<Pin<Bindings>> {
        self.package_identity().map_or(Identity::Alone(self.pin()), Identity::Shared)
    }
}

impl<'t, L: Language> File<'t, L> {
    /// The references that lead to something, apart from those that the builder settled.
    fn links_to(self, target: Identity<Pin<Bindings>>) -> &'t [ReferenceIdx] {
        let by_target = self.answers().by_target.get_or_init(|| {
            let mut by_target: FxHashMap<_, Vec<ReferenceIdx>> = FxHashMap::default();
            for reference in self.references() {
                if let Some(Ok(binding)) = reference.remembered_target() {
                    by_target.entry(binding.lasting_identity()).or_default().push(reference.idx);
                }
            }
            by_target
        });
        by_target.get(&target).map_or(&[], Vec::as_slice)
    }
}

impl<L: Language> SymbolTable<L> {
    fn references_by_target(&self) -> FxHashMap<Identity<BindingId>, Vec<ReferenceId>> {
        let mut references: FxHashMap<_, Vec<ReferenceId>> = FxHashMap::default();
        for file in self.files() {
            file.answers();
            for reference in file.references() {
                if let Some(binding) = reference.found() {
                    references.entry(binding.identity()).or_default().push(reference.id());
                }
            }
        }
        references
    }

    /// For each binding, the files with a reference that leads to it or passes through it.
    fn users_of_bindings(&self) -> FxHashMap<Identity<BindingId>, Users> {
        let mut users: FxHashMap<Identity<BindingId>, Users> = FxHashMap::default();
        for file in self.files() {
            file.answers();
            for reference in file.references() {
                let mut next = reference.direct().ok();
                while let Some(binding) = next {
                    let only = Users::Only(file.id.slot);
                    let now = match users.get(&binding.identity()) {
                        None => only,
                        // So are all the bindings that it leads on to.
                        Some(&known) if known == only || known == Users::Several => break,
                        Some(_) => Users::Several,
                    };
                    users.insert(binding.identity(), now);
                    next = binding.alias_of().and_then(|path| path.direct().ok());
                }
            }
        }
        users
    }
}
