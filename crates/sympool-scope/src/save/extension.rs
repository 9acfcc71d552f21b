//! What version 2 saves of a file beside the records of version 1.

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};
use sympool_intern::Symbol;

use super::{Fault, Key, Loader, each, pair, range, require};
use crate::describe::{
    Access, BindingId, BindingIdx, Bindings, Details, Edge, FileId, Language, Place, Reach,
    ReferenceId, References, Route, ScopeIdx, Scopes, Sharing, Stamp, Start, Tie,
};
use crate::store::{ROOT, Target, Trust};
use crate::table::{Binding, File, Reference, Scope};

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Extension {
    pub(super) file: u32,
    parent: Option<FileId>,
    /// Whether the file's trust is [`Trust::None`]. The name is part of the format.
    contested: bool,
    discarded: bool,
    scopes: Vec<SavedScope>,
    bindings: Vec<SavedBinding>,
    references: Vec<SavedReference>,
}

#[derive(Serialize, Deserialize)]
struct SavedScope {
    key: Key<Scopes>,
    owner: Option<BindingId>,
    sharing: Option<Sharing>,
    ranges: Vec<(u32, u32)>,
    edges: Vec<SavedEdge>,
}

#[derive(Serialize, Deserialize)]
struct SavedEdge {
    /// How many of the file's imports come before it in its scope.
    imports_before: u32,
    target: Place,
    range: (u32, u32),
    rank: u8,
    tie: Tie,
    reach: Reach,
    visible_from: u32,
    skipped: u8,
    excepted: Vec<Symbol>,
    lifted: bool,
}

#[derive(Serialize, Deserialize)]
struct SavedBinding {
    key: Key<Bindings>,
    alias_of: Option<ReferenceId>,
    members: Option<Place>,
    reach: Reach,
    marks: u8,
    extent: Option<(u32, u32)>,
}

#[derive(Serialize, Deserialize)]
struct SavedReference {
    key: Key<References>,
    access: Access,
    tag: u32,
    route: Option<Route>,
}

impl Extension {
    /// `None` if version 1 holds all of the file.
    pub(super) fn of<L: Language>(file: File<'_, L>) -> Option<Extension> {
        let extension = Extension {
            file: file.id.slot,
            parent: file.contents.parent(),
            contested: file.contents.trust == Trust::None,
            discarded: file.contents.has_discards,
            scopes: file.scopes().filter_map(save_scope).collect(),
            bindings: file.bindings().filter_map(save_binding).collect(),
            references: file.references().filter_map(save_reference).collect(),
        };
        let Extension { parent, contested, scopes, bindings, references, .. } = &extension;
        let count = scopes.len() + bindings.len() + references.len();
        (count > 0 || parent.is_some() || *contested).then_some(extension)
    }

    pub(super) fn outward(&self) -> FxHashSet<BindingIdx> {
        self.bindings
            .iter()
            .filter(|binding| binding.reach == Reach::Outside)
            .map(|binding| binding.key.0)
            .collect()
    }
}

fn save_scope<L: Language>(scope: Scope<'_, L>) -> Option<SavedScope> {
    let extras = scope.extras()?;
    let (mut edges, mut imports_before) = (Vec::new(), 0);
    for edge in scope.edges() {
        // The edge of an import is made again from the import.
        if edge.import.is_some() {
            imports_before += 1;
            continue;
        }
        edges.push(SavedEdge {
            imports_before,
            target: edge.target,
            range: pair(edge.range),
            rank: edge.rank,
            tie: edge.tie,
            reach: edge.reach,
            visible_from: edge.visible_from.into(),
            skipped: edge.skipped,
            excepted: edge.excepted.clone(),
            lifted: edge.lifted,
        });
    }
    let sharing = extras.shared.map(|shared| shared.sharing);
    let ranges: Vec<_> = extras.ranges().iter().copied().map(pair).collect();
    let is_needed =
        scope.idx != ROOT || sharing.is_some() || !ranges.is_empty() || !edges.is_empty();
    is_needed.then_some(SavedScope {
        key: Key(scope.idx),
        owner: extras.owner,
        sharing,
        ranges,
        edges,
    })
}

fn save_binding<L: Language>(binding: Binding<'_, L>) -> Option<SavedBinding> {
    let Details { alias_of, members, reach } = binding.details();
    let (marks, extent) = (binding.marks(), binding.given_extent());
    let saved = SavedBinding {
        key: Key(binding.idx),
        alias_of,
        members,
        reach,
        marks,
        extent: extent.map(pair),
    };
    (binding.record.detailed || marks != 0 || extent.is_some()).then_some(saved)
}

fn save_reference<L: Language>(reference: Reference<'_, L>) -> Option<SavedReference> {
    let key = Key(reference.idx);
    let access = reference.access();
    let tag = reference.tag();
    let route = (reference.record.target() == Target::Routed).then(|| reference.route());
    (route.is_some() || access != Access::Read || tag != 0).then_some(SavedReference {
        key,
        access,
        tag,
        route,
    })
}

impl<L: Language> Loader<L> {
    /// Completes a file, and returns the scopes that are still to be shared, outermost first.
    pub(super) fn extend(
        &mut self,
        extension: Extension,
    ) -> Result<Vec<(ScopeIdx, Sharing)>, String> {
        let Extension { parent, contested, discarded, scopes, bindings, references, .. } =
            extension;
        if let Some(parent) = parent {
            self.place(parent.into())?;
            self.contents.extras_mut().parent = Some(parent);
        }
        if contested {
            self.contents.lower_trust(Trust::None);
        }
        self.contents.has_discards = discarded;
        let is_sorted = scopes.is_sorted_by(|a, b| a.key.0 < b.key.0)
            && bindings.is_sorted_by(|a, b| a.key.0 < b.key.0)
            && references.is_sorted_by(|a, b| a.key.0 < b.key.0);
        require(is_sorted, "the keys of its extension are out of order")?;
        let shared =
            scopes.iter().filter_map(|scope| Some((scope.key.0, scope.sharing?))).collect();

        let routes = references.iter().filter(|reference| reference.route.is_some()).count();
        let routed =
            self.contents.references.iter().filter(|(_, r)| r.target() == Target::Routed).count();
        require(routes == routed, "its routes do not fit its references")?;
        // Routes come first, since what rests on a path marks all its segments.
        each("extended reference", references, |reference| self.extend_reference(reference))?;
        each("extended binding", bindings, |binding| self.extend_binding(binding))?;
        each("extended scope", scopes, |scope| self.extend_scope(scope))?;
        self.connect_imports(u32::MAX);
        Ok(shared)
    }

    fn extend_reference(&mut self, saved: SavedReference) -> Result<(), Fault> {
        let record = self.contents.references.get_mut(saved.key.0).ok_or("it does not exist")?;
        (record.access, record.tag) = (saved.access, saved.tag);
        require(
            (record.target() == Target::Routed) == saved.route.is_some(),
            "its route does not fit its target",
        )?;
        let Some(route) = saved.route else { return Ok(()) };
        match route.start {
            Start::Here => {}
            Start::Outwards(scope) => self.place(scope.into())?,
            Start::Member(place) => self.place(place)?,
        }
        if let Start::Member(Place::Path(before)) = route.start {
            let is_live =
                self.contents.references.get(before.idx).is_some_and(|r| r.stamp == before.stamp);
            require(before.idx < saved.key.0 || !is_live, "the segment before it comes later")?;
        }
        self.contents.add_route(saved.key.0, route);
        Ok(())
    }

    fn extend_binding(&mut self, saved: SavedBinding) -> Result<(), Fault> {
        let SavedBinding { key: Key(binding), alias_of, members, reach, marks, extent } = saved;
        require(self.contents.bindings.get(binding).is_some(), "it does not exist")?;
        if let Some(extent) = extent {
            self.contents.extras_mut().extents.set(binding, range(extent)?);
        }
        self.contents.mark(binding, marks);
        let details = Details { alias_of, members, reach };
        for place in details.places() {
            self.place(place)?;
        }
        self.contents.describe(binding, details);
        Ok(())
    }

    fn extend_scope(&mut self, saved: SavedScope) -> Result<(), Fault> {
        require(self.contents.scopes.get(saved.key.0).is_some(), "it does not exist")?;
        if let Some(owner) = saved.owner {
            self.own_id(owner.file, owner.stamp)?;
        }
        let ranges = saved.ranges.into_iter().map(range).collect::<Result<Vec<_>, _>>()?;
        let extras = self.contents.scope_extras_mut(saved.key.0);
        extras.owner = saved.owner;
        if !ranges.is_empty() {
            extras.rare_mut().ranges = ranges;
        }
        for edge in saved.edges {
            let imports_before = edge.imports_before;
            let edge = Edge {
                target: edge.target,
                range: range(edge.range)?,
                rank: edge.rank,
                tie: edge.tie,
                reach: edge.reach,
                visible_from: edge.visible_from.into(),
                skipped: edge.skipped,
                excepted: edge.excepted,
                lifted: edge.lifted,
                import: None,
            };
            for place in edge.places() {
                self.place(place)?;
            }
            self.connect_imports(imports_before);
            self.contents.add_edge(saved.key.0, edge, None);
        }
        Ok(())
    }

    /// Gives their edges to the imports below an index.
    fn connect_imports(&mut self, end: u32) {
        while self.connected < end
            && let Some(&import) = self.contents.imports().get(self.connected as usize)
        {
            self.contents.add_edge(ROOT, import.edge(self.connected), import.alias());
            self.connected += 1;
        }
    }

    /// A place may be stale, but only a file may lie outside this one.
    fn place(&self, place: Place) -> Result<(), Fault> {
        match place {
            Place::Scope(scope) => self.own_id(scope.file, scope.stamp),
            Place::Path(path) => self.own_id(path.file, path.stamp),
            Place::File(file) => self.issued(file.stamp).map(drop),
            Place::Unknown => Ok(()),
        }
    }

    fn own_id(&self, file: u32, stamp: Stamp) -> Result<(), Fault> {
        require(file == self.slot, "it holds an id of another file")?;
        self.issued(stamp).map(drop)
    }
}
