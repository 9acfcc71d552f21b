//! Sparing a walk the edges that cannot matter. Nothing here may change an answer.
//!
//! There are three shortcuts. Of a scope's many edges, only those that lead to a stop are tried. A scope that leads to no
//! stop is not entered. And where every way to a stop passes one scope, the walk jumps there, provided that the way it
//! skips makes no difference.

use std::borrow::Cow;
use std::hash::Hash;

use super::{Search, Visit};
use crate::describe::{Language, Place};
use crate::remember::{EdgeList, Graph, GraphKind, Stops, Traits};
use crate::resolve::Wanted;
use crate::store::{END_OF_TEXT, Topic};
use crate::table::{Scope, Shelf, SymbolTable};

/// So many edges are tried with no thought of a graph, in one scope or in one search.
const FEW_EDGES: usize = if cfg!(sympool_loom) { 1 } else { 8 };

pub(super) struct Shortcuts {
    /// The fullest graph that the search may use.
    allowed: GraphKind,
    /// The edges that it has tried: those that name a file, and the others.
    tried_to_files: usize,
    tried_to_scopes: usize,
    may_jump: bool,
    has_jumped: bool,
    has_met_cycle: bool,
    /// Whether the search must be done again with no jumps.
    pub(super) must_retrace: bool,
}

/// What to do at the far end of an edge.
pub(super) enum Advice<'t, L: Language> {
    Ask(Visit<'t, L>),
    /// The name is nowhere beyond here.
    Nothing,
    /// The same, but some edge leads to a place that is not known.
    Unknowable,
}

impl Shortcuts {
    pub(super) fn new(allowed: GraphKind) -> Shortcuts {
        Shortcuts {
            allowed,
            tried_to_files: 0,
            tried_to_scopes: 0,
            may_jump: true,
            has_jumped: false,
            has_met_cycle: false,
            must_retrace: false,
        }
    }

    pub(super) fn note_cycle(&mut self) {
        self.has_met_cycle = true;
    }

    /// A scope is decided by a second way to what was found already. On a cycle, whether the full walk sees that way
    /// depends on the order in which it passed the scopes, which a jump does not know.
    pub(super) fn note_decisive_revisit(&mut self) {
        self.must_retrace |= self.has_jumped && self.has_met_cycle;
    }

    pub(super) fn stop_jumping(&mut self) {
        self.may_jump = false;
        self.has_jumped = false;
        self.must_retrace = false;
    }

    /// Long searches pay towards the graph that would have shortened them.
    #[inline]
    pub(super) fn report_waste<L: Language>(&self, table: &SymbolTable<L>) {
        let tried = self.tried_to_files + self.tried_to_scopes;
        if tried <= FEW_EDGES {
            return;
        }
        if let Some((kind @ GraphKind::Scopes, _)) = self.graph(table) {
            return table.note_waste(kind, tried);
        }
        table.note_waste(GraphKind::Files, self.tried_to_files);
        if self.allowed == GraphKind::Scopes {
            table.note_waste(GraphKind::Scopes, self.tried_to_scopes);
        }
    }

    fn graph<'t, L: Language>(&self, table: &'t SymbolTable<L>) -> Option<(GraphKind, &'t Graph)> {
        let of_kind = |kind: GraphKind| Some((kind, table.memory.graph(kind).get()?));
        of_kind(self.allowed).or_else(|| of_kind(GraphKind::Files))
    }
}

impl<'t, L: Language> Search<'t, '_, L> {
    /// Those of a list of whole edges that are worth trying.
    pub(super) fn choose_edges(
        &mut self,
        part: Scope<'t, L>,
        list: EdgeList,
        wanted: Wanted<L::Namespace>,
    ) -> Cow<'t, [u32]> {
        let mut edges = Cow::Borrowed(part.edge_list(list));
        if edges.len() > FEW_EDGES
            && let Some((kind, graph)) = self.shortcuts.graph(self.table())
        {
            let unfinished = self.table().unfinished_node(graph);
            let mut stops = stops_of(graph, wanted);
            stops.0.push(unfinished.as_slice());
            if let Some(chosen) =
                part.directory(list, kind, graph).edges_for(wanted.name.symbol, &stops)
            {
                edges = Cow::Owned(chosen);
            }
        }
        for &number in edges.iter() {
            match part.edges()[number as usize].target {
                Place::File(_) | Place::Unknown => self.shortcuts.tried_to_files += 1,
                Place::Scope(_) | Place::Path(_) => self.shortcuts.tried_to_scopes += 1,
            }
        }
        edges
    }

    pub(super) fn advise(&mut self, mut visit: Visit<'t, L>) -> Advice<'t, L> {
        // From here on, passing a scope changes nothing in a visit but the marks that it skips.
        let is_free_of_its_way = visit.audience.scope().is_none() && visit.up_to == END_OF_TEXT;
        if is_free_of_its_way && self.shortcuts.may_jump && self.spelling.is_as_stored() {
            let Some((scope, name)) = visit.scope.past_forwards(visit.name) else {
                return Advice::Nothing;
            };
            self.shortcuts.has_jumped |= scope != visit.scope;
            (visit.scope, visit.name) = (scope, name);
        }
        if !visit.scope.passes_on() {
            return Advice::Ask(visit);
        }
        let Some((_, graph)) = self.shortcuts.graph(self.table()) else {
            return Advice::Ask(visit);
        };
        let Some(node) = visit.scope.node_in(graph) else { return Advice::Ask(visit) };
        let traits = graph.traits(node);
        if traits.has_late_edge && visit.up_to != END_OF_TEXT {
            return Advice::Ask(visit);
        }
        let unfinished = self.table().unfinished_node(graph);
        let mut stops = stops_of(graph, self.wanted(visit.name));
        stops.0.extend([&graph.irregular[..], unfinished.as_slice()]);
        let Some(next) = graph.next_stop(node, &stops) else {
            return if traits.has_unknown { Advice::Unknowable } else { Advice::Nothing };
        };

        let there = Visit { scope: self.table().pinned_scope(graph.scope(next)), ..visit };
        let is_way_plain = traits.skipped == 0 && !traits.has_unknown && !traits.has_cycle;
        let is_same = is_free_of_its_way && is_way_plain || self.ends_by_any_way(&there, traits);
        if next == node || !is_same || !self.shortcuts.may_jump {
            return Advice::Ask(visit);
        }
        self.shortcuts.has_jumped = true;
        self.shortcuts.has_met_cycle |= traits.has_cycle;
        Advice::Ask(there)
    }

    /// Whether a visit is sure to find the scope's own binding and nothing else, whatever edges with these traits have
    /// made of it.
    fn ends_by_any_way(&self, visit: &Visit<'t, L>, traits: Traits) -> bool {
        let newest = |shelf| self.spelling.namesakes(visit.scope, visit.name, shelf, None).next();
        let Some(binding) = newest(Shelf::Outward).or_else(|| newest(Shelf::Ordinary)) else {
            return false;
        };
        let is_sure_to_bind = binding.alias_of().is_none_or(|path| {
            !path.route().optional && !self.query.is_asked_by(path) && self.query.skipped == 0
        });
        is_sure_to_bind
            && binding.is_exported()
            && binding.marks() & (visit.skipped | traits.skipped | self.query.skipped) == 0
            && self.is_in_time(binding, visit)
            && !self.has_rivals(visit, None)
    }
}

/// The nodes that have the name, bring it in by itself, or have an edge that leaves it out.
fn stops_of<N: Copy + Hash>(graph: &Graph, wanted: Wanted<N>) -> Stops<'_> {
    Stops(wanted.names().map(|name| graph.holders(Topic::of(name.symbol))).collect())
}
