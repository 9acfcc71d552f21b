//! What is stored for the features that many languages never use.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use text_size::TextRange;

use super::keyed::Keyed;
use super::scope::ByName;
use super::sync::OnceLock;
use super::{Edges, Fingerprint, Roster};
use crate::describe::{
    BindingId, BindingIdx, Bindings, Details, Edge, FileId, Import, Language, References, Route,
    ScopeIdx, Sharing,
};

/// The extras of a file.
///
/// Every index here is of a live item: discarding a scope removes those that it frees. The ids inside the values can go
/// stale, and then lead nowhere.
pub(crate) struct Extras<L: Language> {
    pub(crate) imports: Vec<Import<L>>,
    pub(crate) details: FxHashMap<BindingIdx, Details>,
    /// By the number of the binding, up to the last that has any.
    pub(crate) marks: Vec<u8>,
    pub(crate) extents: Keyed<Bindings, TextRange>,
    /// Those that do not fit in their records.
    pub(crate) routes: Keyed<References, Route>,
    pub(crate) has_routes: bool,
    /// This file's parts of each shared scope.
    pub(crate) parts: BTreeSet<(Fingerprint, ScopeIdx)>,
    /// Made when the file is finished, or for a question before that.
    pub(crate) roster: OnceLock<Roster<L::Namespace>>,
    /// From a binding to the shared scope that it owns.
    pub(crate) packages: FxHashMap<BindingId, ScopeIdx>,
    /// The file that this one lies inside.
    pub(crate) parent: Option<FileId>,
}

pub(crate) struct ScopeExtras<L: Language> {
    pub(crate) owner: Option<BindingId>,
    pub(crate) shared: Option<Shared>,
    /// Most scopes that have an owner have no edge, and nothing rare.
    pub(crate) edges: Option<Box<Edges<L::Namespace>>>,
    pub(crate) rare: Option<Box<RareExtras<L::Namespace>>>,
}

pub(crate) struct RareExtras<N> {
    /// What the scope covers besides the range of its record.
    pub(crate) ranges: Vec<TextRange>,
    /// The bindings that are seen only from outside. These are not on the scope's list.
    pub(crate) outward: ByName<N>,
}

/// What makes a scope one with others.
#[derive(Clone, Copy, Hash)]
pub(crate) struct Shared {
    pub(crate) sharing: Sharing,
    /// Stands for the qualified name.
    pub(crate) identity: Fingerprint,
}

impl<L: Language> ScopeExtras<L> {
    pub(crate) fn edges(&self) -> &[Edge] {
        self.edges.as_ref().map_or(&[], |edges| &edges.list)
    }

    pub(crate) fn ranges(&self) -> &[TextRange] {
        self.rare.as_ref().map_or(&[], |rare| &rare.ranges)
    }

    pub(crate) fn rare_mut(&mut self) -> &mut RareExtras<L::Namespace> {
        let empty = || Box::new(RareExtras { ranges: Vec::new(), outward: ByName::default() });
        self.rare.get_or_insert_with(empty)
    }
}

impl<L: Language> Default for ScopeExtras<L> {
    fn default() -> Self {
        ScopeExtras { owner: None, shared: None, edges: None, rare: None }
    }
}

impl<L: Language> Extras<L> {
    /// For a scope that is being discarded.
    pub(crate) fn remove_part(&mut self, idx: ScopeIdx, scope: &ScopeExtras<L>) {
        if let Some(shared) = scope.shared {
            self.parts.remove(&(shared.identity, idx));
        }
        if let Some(owner) = scope.owner
            && self.packages.get(&owner) == Some(&idx)
        {
            self.packages.remove(&owner);
        }
    }
}

impl<L: Language> Default for Extras<L> {
    fn default() -> Self {
        Extras {
            imports: Vec::new(),
            details: FxHashMap::default(),
            marks: Vec::new(),
            extents: Keyed::default(),
            routes: Keyed::default(),
            has_routes: false,
            parts: BTreeSet::new(),
            roster: OnceLock::new(),
            packages: FxHashMap::default(),
            parent: None,
        }
    }
}
