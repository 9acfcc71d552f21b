//! All that has to change with one binding's name.
//!
//! Some of it can be read off a binding: its other parts, what it overrides, and what shares its text. The rest takes a
//! search of the files that can lead to it. So the two take turns, until neither finds more.

use std::mem;

use rustc_hash::{FxHashMap, FxHashSet};
use sympool_intern::Symbol;
use text_size::TextRange;

use super::proof::Proof;
use super::{RenameConflict, Renamer, Renaming, collisions};
use crate::describe::{BindingId, FileId, Language, ReferenceId, Relation, Role};
use crate::remember::Failure;
use crate::resolve::Respelling;
use crate::store::Target;
use crate::table::{Binding, File, Reference, SymbolTable, Through};

pub(super) struct Edit<'t, 'r, L: Language> {
    table: &'t SymbolTable<L>,
    old_name: Symbol,
    new_name: Symbol,
    renamer: &'r mut dyn Renamer<'t, L>,
    /// Whether an alias that is written as its target's name takes that target along.
    takes_targets: bool,
    bindings: Vec<Binding<'t, L>>,
    is_renamed: FxHashSet<BindingId>,
    /// The references that name those bindings.
    references: Vec<Reference<'t, L>>,
    /// Those that are edited because they share their text with something else that is.
    bystanders: Vec<Reference<'t, L>>,
    places: FxHashSet<(FileId, TextRange)>,
    /// The places at which all that has the old name is renamed.
    whole_places: FxHashSet<(FileId, TextRange)>,
    met: Met<'t, L>,
    proof: Proof<'t, L>,
}

/// What has the old name in the files that were looked in.
struct Met<'t, L: Language> {
    files: FxHashSet<FileId>,
    /// Those whose users were looked in too.
    searched_from: FxHashSet<FileId>,
    /// The references that name each binding.
    uses: FxHashMap<BindingId, Vec<Reference<'t, L>>>,
    /// The bindings that must keep one name with each.
    kin: FxHashMap<BindingId, Vec<Binding<'t, L>>>,
    /// The bindings that are kin with all that they overload.
    overloaders: FxHashSet<BindingId>,
    unanswered: Vec<Reference<'t, L>>,
}

impl<'t, 'r, L: Language> Edit<'t, 'r, L> {
    pub(super) fn starting_from(
        first: Binding<'t, L>,
        new_name: Symbol,
        renamer: &'r mut dyn Renamer<'t, L>,
        takes_targets: bool,
    ) -> Self {
        let mut edit = Edit {
            table: first.file.table,
            old_name: first.name(),
            new_name,
            renamer,
            takes_targets,
            bindings: Vec::new(),
            is_renamed: FxHashSet::default(),
            references: Vec::new(),
            bystanders: Vec::new(),
            places: FxHashSet::default(),
            whole_places: FxHashSet::default(),
            met: Met {
                files: FxHashSet::default(),
                searched_from: FxHashSet::default(),
                uses: FxHashMap::default(),
                kin: FxHashMap::default(),
                overloaders: FxHashSet::default(),
                unanswered: Vec::new(),
            },
            proof: Proof::new(first.name(), new_name),
        };
        edit.add_binding(first);
        let mut done = 0;
        while done < edit.bindings.len() {
            let mut next = done;
            while let Some(&binding) = edit.bindings.get(next) {
                edit.add_declarations(binding);
                next += 1;
            }
            let newest = edit.bindings[done..].to_vec();
            edit.search_from(&newest);
            for binding in newest {
                edit.add_uses(binding);
            }
            done = next;
        }
        edit
    }

    pub(super) fn check(mut self) -> Result<Renaming<'t, L>, RenameConflict> {
        let is_local = self.met.searched_from.is_empty();
        if self.new_name != self.old_name {
            self.check_text()?;
            collisions::check(&self.bindings, self.new_name)?;
            let respelling = self.respelling();
            self.proof.check(self.table, respelling, is_local)?;
        }
        let mut places: Vec<(FileId, TextRange)> = self.places.into_iter().collect();
        places.sort_unstable_by_key(|&(file, range)| (file, range.start(), range.end()));
        let unanswered = if is_local { Vec::new() } else { mem::take(&mut self.met.unanswered) };
        Ok(Renaming { bindings: self.bindings, places, unanswered })
    }

    /// Refuses if any of the text also names something that keeps its name.
    fn check_text(&self) -> Result<(), RenameConflict> {
        if self.bystanders.is_empty() {
            return Ok(());
        }
        let edited: FxHashSet<ReferenceId> = self.references.iter().map(|it| it.id()).collect();
        for &other in &self.bystanders {
            let reading = if other.is_absent() { other.best_reading() } else { other };
            if !edited.contains(&reading.id()) {
                return Err(RenameConflict::AlsoNames(other.id()));
            }
        }
        Ok(())
    }

    fn respelling(&self) -> Respelling {
        let mut respelling = Respelling {
            old: self.old_name,
            new: self.new_name,
            bindings: self.is_renamed.clone(),
            references: FxHashSet::default(),
            imports: FxHashSet::default(),
        };
        respelling.references.reserve(self.references.len());
        for reference in self.references.iter().chain(&self.bystanders) {
            respelling.references.insert(reference.id());
            if let Target::Imported(index) = reference.record.target() {
                respelling.imports.insert((reference.file.id, index));
            }
        }
        respelling
    }

    fn add_binding(&mut self, binding: Binding<'t, L>) {
        if binding.name() != self.old_name || self.is_renamed.contains(&binding.id()) {
            return;
        }
        for part in binding.parts() {
            if self.is_renamed.insert(part.id()) {
                self.bindings.push(part);
            }
        }
    }

    fn add_declarations(&mut self, binding: Binding<'t, L>) {
        for range in binding.declarations() {
            self.add_place(binding.file, range, binding, None);
        }
        for overridden in binding.related(Relation::Overrides) {
            self.add_binding(overridden);
        }
        if self.takes_targets
            && let Some(path) = binding.alias_of()
            && self.whole_places.contains(&(binding.file.id, path.range()))
        {
            for target in self.named_by(path) {
                self.add_binding(target);
            }
        }
    }

    fn add_uses(&mut self, binding: Binding<'t, L>) {
        for reference in self.met.uses.remove(&binding.id()).unwrap_or_default() {
            self.references.push(reference);
            self.add_place(reference.file, reference.range(), binding, Some(reference));
        }
        for other in self.met.kin.remove(&binding.id()).unwrap_or_default() {
            self.add_binding(other);
        }
    }

    /// Whatever else is written with the same text changes with it, unless the language writes the text out.
    fn add_place(
        &mut self,
        file: File<'t, L>,
        range: TextRange,
        renamed: Binding<'t, L>,
        cause: Option<Reference<'t, L>>,
    ) {
        if range.is_empty() {
            return;
        }
        self.places.insert((file.id, range));
        let role = if cause.is_some() { Role::Reference } else { Role::Declaration };
        if self.renamer.writes_out(file, range, role, renamed)
            || !self.whole_places.insert((file.id, range))
        {
            return;
        }
        for idx in file.index().declarations.all_at(range) {
            self.add_binding(file.binding(idx));
        }
        for other in file.index().references.all_at(range).map(|idx| file.reference(idx)) {
            if Some(other) != cause && other.name() == self.old_name {
                self.bystanders.push(other);
            }
        }
    }

    /// Looks in the files that can name some bindings.
    fn search_from(&mut self, bindings: &[Binding<'t, L>]) {
        let mut sources = Vec::new();
        for &binding in bindings {
            if self.met.searched_from.contains(&binding.file.id) {
                continue;
            }
            if is_local(binding) {
                self.look_in(binding.file);
            } else {
                sources.push(binding.file);
            }
        }
        if sources.is_empty() {
            return;
        }
        let mut users = self.table.with_users(sources, Through::Any);
        let answerers = self.table.other_answerers(&users);
        if !answerers.is_empty() {
            users = self.table.with_users(users.into_iter().chain(answerers), Through::Any);
        }
        for file in users {
            self.met.searched_from.insert(file.id);
            self.look_in(file);
        }
    }

    /// With many files, the time goes to fetching each from memory. So one visit does all that it can.
    fn look_in(&mut self, file: File<'t, L>) {
        if !self.met.files.insert(file.id) {
            return;
        }
        self.proof.look_in(file);
        for reference in file.references() {
            if reference.name() == self.old_name {
                self.proof.add(reference);
                self.note_use(reference);
            } else if reference.name() == self.new_name {
                self.proof.add(reference);
            }
        }
        for given in file.given_relations() {
            let member = file.binding(given.from);
            if given.relation == Relation::Overrides
                && member.name() == self.old_name
                && let Some(overridden) = self.table.heir(given.to)
            {
                self.met.kin.entry(overridden.id()).or_default().push(member);
            }
        }
    }

    fn note_use(&mut self, reference: Reference<'t, L>) {
        let named = self.named_by(reference);
        let Some(&first) = named.first() else {
            if reference.record.is_open() && reference.target() == Err(Failure::Unknowable) {
                self.met.unanswered.push(reference);
            }
            return;
        };
        self.met.uses.entry(first.id()).or_default().push(reference);
        for &binding in &named {
            self.met.relate(first, binding);
            // A name for which no overload was picked, as in an import, stands for them all.
            if !reference.is_picked() {
                self.met.relate_overloads(binding);
            }
        }
    }

    /// The bindings that a reference names, even if it may not.
    fn named_by(&mut self, reference: Reference<'t, L>) -> Vec<Binding<'t, L>> {
        match reference.direct() {
            Ok(binding) => vec![binding],
            Err(Failure::Private(id)) => vec![self.table.binding(id)],
            Err(Failure::Ambiguous(candidates)) if self.renamer.means_all(reference) => {
                let all = candidates.all.iter().map(|&id| self.table.binding(id));
                all.filter(|binding| binding.name() == self.old_name).collect()
            }
            Err(_) => Vec::new(),
        }
    }
}

impl<'t, L: Language> Met<'t, L> {
    fn relate(&mut self, one: Binding<'t, L>, other: Binding<'t, L>) {
        if one != other {
            self.kin.entry(one.id()).or_default().push(other);
            self.kin.entry(other.id()).or_default().push(one);
        }
    }

    /// Kin of kin are renamed too, so each overload is only related to the one before it.
    fn relate_overloads(&mut self, newest: Binding<'t, L>) {
        for (newer, older) in newest.overloads().zip(newest.overloads().skip(1)) {
            if !self.overloaders.insert(newer.id()) {
                break;
            }
            self.relate(newer, older);
        }
    }
}

/// Whether no other file can name it. A language can refer to what a scope with an owner holds, be it a member or not.
fn is_local<L: Language>(binding: Binding<'_, L>) -> bool {
    !binding.is_member()
        && binding.scope().owner().is_none()
        && !binding.file.has_nested_files()
        && !binding.is_picked_elsewhere()
}
