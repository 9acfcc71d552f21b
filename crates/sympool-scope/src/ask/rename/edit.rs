//! All that has to change with one binding's name.

use rustc_hash::{FxHashMap, FxHashSet};
use sympool_intern::Symbol;
use text_size::TextRange;

use super::RenameConflict;
use crate::describe::{BindingId, FileId, Language};
use crate::remember::Failure;
use crate::resolve::Respelling;
use crate::store::Target;
use crate::table::{Binding, File, Reference};

/// The references that name each binding.
pub(super) struct Naming<'t, L: Language>(FxHashMap<BindingId, Vec<Reference<'t, L>>>);

impl<L: Language> Default for Naming<'_, L> {
    fn default() -> Self {
        Naming(FxHashMap::default())
    }
}

impl<'t, L: Language> Naming<'t, L> {
    pub(super) fn add(&mut self, reference: Reference<'t, L>) {
        if let Some(binding) = named_by(reference) {
            self.0.entry(binding).or_default().push(reference);
        }
    }
}

pub(super) struct Edit<'t, L: Language> {
    old_name: Symbol,
    pub(super) bindings: Vec<Binding<'t, L>>,
    is_renamed: FxHashSet<BindingId>,
    /// The references that name those bindings.
    references: Vec<Reference<'t, L>>,
    /// Those that are edited because they share their text with something else that is.
    bystanders: Vec<Reference<'t, L>>,
    places: FxHashSet<(FileId, TextRange)>,
}

impl<'t, L: Language> Edit<'t, L> {
    pub(super) fn starting_from(first: Binding<'t, L>, mut naming: Naming<'t, L>) -> Self {
        let mut edit = Edit {
            old_name: first.name(),
            bindings: Vec::new(),
            is_renamed: FxHashSet::default(),
            references: Vec::new(),
            bystanders: Vec::new(),
            places: FxHashSet::default(),
        };
        edit.add_binding(first);
        let mut next = 0;
        while let Some(&binding) = edit.bindings.get(next) {
            for range in binding.declarations() {
                edit.add_place(binding.file, range, None);
            }
            for reference in naming.0.remove(&binding.id()).unwrap_or_default() {
                edit.references.push(reference);
                edit.add_place(reference.file, reference.range(), Some(reference));
            }
            next += 1;
        }
        edit
    }

    /// Refuses if any of the text also names something that keeps its name.
    pub(super) fn check_text(&self) -> Result<(), RenameConflict> {
        for &other in &self.bystanders {
            let reading = if other.is_absent() { other.best_reading() } else { other };
            if named_by(reading).is_none_or(|binding| !self.is_renamed.contains(&binding)) {
                return Err(RenameConflict::AlsoNames(other.id()));
            }
        }
        Ok(())
    }

    pub(super) fn respelling(&self, new: Symbol) -> Respelling {
        let mut respelling = Respelling {
            old: self.old_name,
            new,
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

    /// By file, and then by offset.
    pub(super) fn into_places(self) -> Vec<(FileId, TextRange)> {
        let mut places: Vec<(FileId, TextRange)> = self.places.into_iter().collect();
        places.sort_unstable_by_key(|&(file, range)| (file, range.start(), range.end()));
        places
    }

    fn add_binding(&mut self, binding: Binding<'t, L>) {
        if self.is_renamed.contains(&binding.id()) {
            return;
        }
        for part in binding.parts() {
            if self.is_renamed.insert(part.id()) {
                self.bindings.push(part);
            }
        }
    }

    /// Whatever else is written with the same text changes with it.
    fn add_place(&mut self, file: File<'t, L>, range: TextRange, cause: Option<Reference<'t, L>>) {
        if range.is_empty() || !self.places.insert((file.id, range)) {
            return;
        }
        for binding in file.index().declarations.all_at(range).map(|idx| file.binding(idx)) {
            if binding.name() == self.old_name {
                self.add_binding(binding);
            }
        }
        for other in file.index().references.all_at(range).map(|idx| file.reference(idx)) {
            if Some(other) != cause && other.name() == self.old_name {
                self.bystanders.push(other);
            }
        }
    }
}

/// The binding that a reference names, even if it may not.
fn named_by<L: Language>(reference: Reference<'_, L>) -> Option<BindingId> {
    match reference.direct() {
        Ok(binding) => Some(binding.id()),
        Err(Failure::Private(binding)) => Some(binding),
        Err(_) => None,
    }
}
