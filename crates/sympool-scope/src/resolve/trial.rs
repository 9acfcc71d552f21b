//! Trying out a rename: the table as it would be spelled afterwards, with nothing in it changed.

use std::cell::RefCell;

use rustc_hash::{FxHashMap, FxHashSet};
use sympool_intern::Symbol;

use super::Query;
use crate::describe::{BindingId, Edge, FileId, Language, Name, ReferenceId, Selection};
use crate::remember::PathState;
use crate::table::{Binding, File, Reference, Scope, Shelf};

/// These bindings and references are spelled `new`, and no longer `old`.
pub(crate) struct Respelling {
    pub(crate) old: Symbol,
    pub(crate) new: Symbol,
    pub(crate) bindings: FxHashSet<BindingId>,
    pub(crate) references: FxHashSet<ReferenceId>,
    /// The file and the index of each import among those references.
    pub(crate) imports: FxHashSet<(FileId, u32)>,
}

pub(crate) struct Trial {
    pub(crate) respelling: Respelling,
    pub(super) paths: RefCell<FxHashMap<ReferenceId, PathState>>,
}

impl Trial {
    pub(crate) fn new(respelling: Respelling) -> Trial {
        Trial { respelling, paths: RefCell::default() }
    }
}

/// How a search reads names: as they are stored, or as a trial has them.
#[derive(Clone, Copy)]
pub(super) struct Spelling<'r>(Option<&'r Respelling>);

/// An import of one name.
pub(super) struct SingleImport {
    /// The name in its source.
    pub(super) original: Symbol,
    /// The name in the importing file.
    pub(super) alias: Symbol,
}

impl<'r> Spelling<'r> {
    pub(super) fn of(trial: Option<&'r Trial>) -> Self {
        Spelling(trial.map(|trial| &trial.respelling))
    }

    pub(super) fn is_as_stored(self) -> bool {
        self.0.is_none()
    }

    /// The other name under which things that are spelled so may be stored.
    pub(super) fn stored_as<N>(self, name: Name<N>) -> Option<Name<N>> {
        let respelling = self.0?;
        (name.symbol == respelling.new).then(|| Name::new(name.namespace, respelling.old))
    }

    /// What a reference asks, and for which name.
    pub(super) fn query_of<L: Language>(
        self,
        reference: Reference<'_, L>,
    ) -> (Query<'_, L>, Symbol) {
        let mut query = Query::of(reference);
        let Some(respelling) = self.0 else { return (query, reference.name()) };
        if respelling.references.contains(&reference.id()) {
            return (query, respelling.new);
        }
        // If what the builder found is renamed without this reference, what that hid is no longer ruled out.
        let chained = query.chained.and_then(|chained| chained.binding);
        if chained.is_some_and(|binding| self.renames(reference.file.binding(binding))) {
            query.chained = None;
        }
        (query, reference.name())
    }

    /// The bindings on one shelf of a scope that are spelled so, newest first, and the renamed ones before the others.
    ///
    /// If `start` is one of them, the newer ones that are stored under its name are left out.
    pub(super) fn namesakes<'t, L: Language>(
        self,
        scope: Scope<'t, L>,
        name: Name<L::Namespace>,
        shelf: Shelf,
        start: Option<Binding<'t, L>>,
    ) -> impl Iterator<Item = Binding<'t, L>> + use<'t, 'r, L> {
        let stored_as = move |name| scope.namesakes_from(start, name, shelf);
        let old = self.stored_as(name).into_iter().flat_map(stored_as);
        let renamed = old.filter(move |&binding| self.renames(binding));
        renamed.chain(stored_as(name).filter(move |&binding| !self.renames(binding)))
    }

    pub(super) fn single_import<L: Language>(
        self,
        file: File<'_, L>,
        edge: &Edge,
    ) -> Option<SingleImport> {
        let Selection::One { name, alias, .. } = file.import_of(edge)?.selection else {
            return None;
        };
        match self.0 {
            Some(respelling) if respelling.imports.contains(&(file.id, edge.import?)) => {
                let alias = if alias == name { respelling.new } else { alias };
                Some(SingleImport { original: respelling.new, alias })
            }
            _ => Some(SingleImport { original: name, alias }),
        }
    }

    fn renames<L: Language>(self, binding: Binding<'_, L>) -> bool {
        self.0.is_some_and(|respelling| respelling.bindings.contains(&binding.id()))
    }
}
