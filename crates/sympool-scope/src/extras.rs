//! What a file stores for the features that many languages never use.

use rustc_hash::FxHashMap;
use sympool_intern::{Trace, Tracer};
use text_size::TextRange;

use crate::contents::Name;
use crate::edges::Edges;
use crate::keyed::Keyed;
use crate::place::Reach;
use crate::shared::{Fingerprint, Shared};
use crate::slots::Key;
use crate::usage::Route;
use crate::{BindingId, Edge, FileId, Import, Language, Place, ReferenceId};

/// Every key here is of a live item: discarding a scope removes those that it frees. The ids inside the values can go
/// stale, and then lead nowhere.
pub(crate) struct Extras<L: Language> {
    pub(crate) imports: Vec<Import<L>>,
    pub(crate) scopes: FxHashMap<Key, ScopeExtras<L>>,
    pub(crate) bindings: FxHashMap<Key, Details>,
    /// By the index of the binding, up to the last that has any.
    pub(crate) marks: Vec<u8>,
    pub(crate) extents: Keyed<TextRange>,
    pub(crate) routes: Keyed<Route>,
    /// This file's parts of each shared scope.
    pub(crate) parts: FxHashMap<Fingerprint, Vec<Key>>,
    /// From a binding to the shared scope that it owns.
    pub(crate) packages: FxHashMap<BindingId, Key>,
    /// The file that this one lies inside.
    pub(crate) parent: Option<FileId>,
}

pub(crate) struct ScopeExtras<L: Language> {
    pub(crate) owner: Option<BindingId>,
    pub(crate) shared: Option<Shared>,
    /// What it covers besides the range of its record.
    pub(crate) ranges: Vec<TextRange>,
    /// Most scopes that have an owner have no edge.
    pub(crate) edges: Option<Box<Edges<L>>>,
    /// The newest binding of each name that is seen only from outside. These are not on the scope's list.
    pub(crate) outward: FxHashMap<Name<L>, Key>,
}

#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Details {
    pub(crate) alias_of: Option<ReferenceId>,
    pub(crate) members: Option<Place>,
    /// [`Reach::Inside`] leaves it to the record's `exported`.
    pub(crate) reach: Reach,
}

impl Details {
    pub(crate) fn places(self) -> impl Iterator<Item = Place> {
        [self.alias_of.map(Place::Path), self.members, self.reach.place()].into_iter().flatten()
    }
}

impl<L: Language> ScopeExtras<L> {
    pub(crate) fn edges(&self) -> &[Edge] {
        self.edges.as_ref().map_or(&[], |edges| &edges.list)
    }
}

impl<L: Language> Extras<L> {
    pub(crate) fn scope_mut(&mut self, scope: Key) -> &mut ScopeExtras<L> {
        self.scopes.entry(scope).or_insert_with(|| ScopeExtras {
            owner: None,
            shared: None,
            ranges: Vec::new(),
            edges: None,
            outward: FxHashMap::default(),
        })
    }

    pub(crate) fn remove_scope(&mut self, scope: Key) {
        let Some(ScopeExtras { owner, shared, .. }) = self.scopes.remove(&scope) else { return };
        if let Some(owner) = owner.filter(|owner| self.packages.get(owner) == Some(&scope)) {
            self.packages.remove(&owner);
        }
        if let Some(parts) = shared.and_then(|shared| self.parts.get_mut(&shared.identity)) {
            parts.retain(|&part| part != scope);
        }
    }

    /// Visits every place that the file names, in no order.
    pub(crate) fn each_place(&self, mut visit: impl FnMut(Place)) {
        for scope in self.scopes.values() {
            scope.edges().iter().flat_map(Edge::places).for_each(&mut visit);
        }
        self.bindings.values().flat_map(|details| details.places()).for_each(&mut visit);
        self.routes.values().filter_map(|route| route.start.place()).for_each(&mut visit);
        self.parent.map(Place::File).into_iter().for_each(visit);
    }

    pub(crate) fn trace(&self, tracer: &mut Tracer<'_>) {
        // The namespace and the original name of each import are among the references.
        self.imports.iter().for_each(|import| import.name().trace(tracer));
        for edge in self.scopes.values().flat_map(ScopeExtras::edges) {
            edge.excepted.trace(tracer);
        }
    }
}

impl<L: Language> Default for Extras<L> {
    fn default() -> Self {
        Extras {
            imports: Vec::new(),
            scopes: FxHashMap::default(),
            bindings: FxHashMap::default(),
            marks: Vec::new(),
            extents: Keyed::default(),
            routes: Keyed::default(),
            parts: FxHashMap::default(),
            packages: FxHashMap::default(),
            parent: None,
        }
    }
}
