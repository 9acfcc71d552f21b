//! Making the table's graphs of edges, and the directories of scopes with many edges.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Resolver;
use super::paths::{Paths, Standing};
use crate::describe::{Edge, Language, Place, ScopeId};
use crate::remember::{
    Directory, EdgeList, Failure, Graph, GraphKind, Lead, NodeId, Sketch, Traits,
};
use crate::store::Topic;
use crate::store::sync::lock;
use crate::table::{Scope, SymbolTable};

/// Trying an edge costs about as much as entering so many scopes, bindings and edges in a graph.
const ITEMS_PER_TRY: usize = 4;

/// No graph is made for fewer tries than this.
const LEAST_PRICE: usize = if cfg!(sympool_loom) { 0 } else { 64 };

impl<L: Language> SymbolTable<L> {
    /// Counts edges that were tried one by one, and makes a graph when they have paid for it.
    pub(super) fn note_waste(&self, kind: GraphKind, edges: usize) {
        let (cell, price) = (self.memory.graph(kind), LEAST_PRICE + self.size / ITEMS_PER_TRY);
        if edges > 0 && cell.is_due_after(edges, price) {
            cell.refresh(|| self.make_graph(kind));
        }
    }

    /// For what cannot do without.
    pub(super) fn file_graph(&self) -> &Graph {
        let cell = &self.memory.file_graph;
        cell.get().unwrap_or_else(|| cell.refresh(|| self.make_graph(GraphKind::Files)))
    }

    /// The node of the file that is being built, if others lead there. The graph cannot know what that offers.
    pub(super) fn unfinished_node(&self, graph: &Graph) -> Option<NodeId> {
        if !self.memory.is_building || !graph.leads_into(self.newest_id.slot) {
            return None;
        }
        graph.node(self.file(self.newest_id).root().pin())
    }

    fn make_graph(&self, kind: GraphKind) -> Graph {
        let mut scopes: Vec<Scope<'_, L>> = self.files().map(|file| file.root()).collect();
        if kind == GraphKind::Scopes {
            for scope in self.files().flat_map(|file| file.scopes()) {
                for edge in scope.edges() {
                    if let Lead::To(target) = self.lead_of(edge, kind) {
                        scopes.push(target);
                    }
                }
            }
            scopes.sort_unstable_by_key(|scope| scope.id());
            scopes.dedup();
        }
        let positions: FxHashMap<ScopeId, u32> = scopes.iter().map(|it| it.id()).zip(0..).collect();
        let sketches: Vec<Sketch> = scopes.iter().map(|it| it.sketch(kind, &positions)).collect();
        let mut graph = Graph::new(&sketches);
        for node in 0..graph.len() {
            let scope = self.pinned_scope(graph.scope(node));
            if !scope.file.is_unfinished() {
                scope.add_stops(&mut graph, node);
                if kind == GraphKind::Files {
                    scope.file.add_parts_to(&mut graph, node);
                }
            }
        }
        graph
    }

    fn lead_of(&self, edge: &Edge, kind: GraphKind) -> Lead<Scope<'_, L>> {
        if kind == GraphKind::Files && matches!(edge.target, Place::Scope(_) | Place::Path(_)) {
            return Lead::Unsure;
        }
        let (resolver, mut is_circular) = (Resolver::without_scope_graph(self), false);
        let answer = &mut |path| {
            resolver.unless_circular(path).unwrap_or_else(|| {
                is_circular = true;
                Err(Failure::Cyclic)
            })
        };
        let target = Paths::new(self, Standing::Settled, answer).scope_of(edge.target);
        match target {
            _ if is_circular => Lead::Unsure,
            Ok(scope) => Lead::To(scope),
            Err(Failure::Unknowable | Failure::Cyclic) => Lead::Unknown,
            Err(_) => Lead::Nowhere,
        }
    }
}

impl<'t, L: Language> Scope<'t, L> {
    pub(super) fn node_in(self, graph: &Graph) -> Option<NodeId> {
        if self.file.is_unfinished() { None } else { graph.node(self.pin()) }
    }

    pub(super) fn edge_list(self, list: EdgeList) -> &'t [u32] {
        let Some(edges) = self.edge_lists() else { return &[] };
        match list {
            EdgeList::Whole => &edges.whole,
            EdgeList::PassedOn => &edges.whole_passed_on,
            EdgeList::UnseenByItself => &self.file.unseen_edges().by_itself,
            EdgeList::UnseenByImporters => &self.file.unseen_edges().by_importers,
        }
    }

    pub(super) fn directory(
        self,
        list: EdgeList,
        kind: GraphKind,
        graph: &Graph,
    ) -> Arc<Directory> {
        let (directories, key) = (&self.file.memory().directories, (self.id(), list, kind));
        let numbers = self.edge_list(list);
        let mut known = lock(directories);
        let mut directory = match known.remove(&key) {
            Some(directory) if directory.generation == graph.generation => directory,
            _ => Arc::new(Directory::new(graph)),
        };
        if directory.len < numbers.len() {
            // Finding where edges lead may take lookups in this file.
            drop(known);
            let growing = Arc::make_mut(&mut directory);
            for &number in &numbers[growing.len..] {
                let edge = &self.edges()[number as usize];
                let lead = match self.file.table.lead_of(edge, kind) {
                    Lead::To(target) => target.node_in(graph).map_or(Lead::Unsure, Lead::To),
                    Lead::Nowhere => Lead::Nowhere,
                    Lead::Unknown => Lead::Unknown,
                    Lead::Unsure => Lead::Unsure,
                };
                growing.add(number, edge, lead, graph);
            }
            known = lock(directories);
        }
        known.insert(key, directory.clone());
        directory
    }

    fn sketch(self, kind: GraphKind, positions: &FxHashMap<ScopeId, u32>) -> Sketch {
        let mut sketch = Sketch {
            scope: self.pin(),
            successors: Vec::new(),
            traits: Traits::default(),
            is_irregular: self.shared().is_some(),
        };
        if self.file.is_unfinished() {
            return sketch;
        }
        for &number in self.edge_list(EdgeList::PassedOn) {
            let edge = &self.edges()[number as usize];
            let is_for_all = edge.reach.is_exported();
            let lead = if is_for_all { self.file.table.lead_of(edge, kind) } else { Lead::Unsure };
            match lead {
                Lead::To(target) => sketch.successors.push(positions[&target.id()]),
                Lead::Nowhere => {}
                Lead::Unknown => sketch.traits.has_unknown = true,
                Lead::Unsure => sketch.is_irregular = true,
            }
            sketch.traits.skipped |= edge.skipped;
            sketch.traits.has_late_edge |= edge.visible_from > 0.into();
        }
        sketch
    }

    /// A name is entered without its namespace, which an edge that leaves it out does not know.
    fn add_stops(self, graph: &mut Graph, node: NodeId) {
        for member in self.members() {
            graph.add_stop(Topic::of(member.name()), node);
        }
        for edge in self.edges().iter().filter(|edge| edge.is_passed_on()) {
            if let Some(alias) = self.file.import_of(edge).and_then(|import| import.name()) {
                graph.add_stop(Topic::of(alias), node);
            }
            for &symbol in &edge.excepted {
                graph.add_stop(Topic::of(symbol), node);
            }
        }
    }
}
