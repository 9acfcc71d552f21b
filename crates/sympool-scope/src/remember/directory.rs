//! For a scope with many edges, which of them lead to a node of a graph.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};
use sympool_intern::Symbol;
use text_size::TextSize;

use super::{Graph, NodeId, Stops};
use crate::describe::{Edge, Reach, SINGLE_RANK};

/// An edge whose target has more runs than this is not entered under each, since many scopes may have such an edge.
const MOST_RUNS: usize = 32;

/// Where an edge leads, as far as a graph can tell.
#[derive(Clone, Copy)]
pub(crate) enum Lead<Target> {
    To(Target),
    Nowhere,
    Unknown,
    /// Only a search can tell.
    Unsure,
}

#[derive(Clone, Default)]
pub(crate) struct Directory {
    /// That of the graph whose numbers it holds.
    pub(crate) generation: u64,
    /// How many edges were added. A file that is being built may have more by now.
    pub(crate) len: usize,
    /// The edges that must be tried for every name.
    always: Vec<u32>,
    runs: BTreeSet<Run>,
    /// A bit for each size that a run has.
    sizes: u64,
    excepted: FxHashSet<Symbol>,
    classes: FxHashMap<ClassKey, Class>,
}

/// A run of nodes that an edge leads to. Those of one size that hold a node start near it, and so lie together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Run {
    /// It is shorter than two to this power.
    size: u32,
    start: NodeId,
    end: NodeId,
    edge: u32,
}

/// An edge that leads to no stop finds nothing. But it may set the tie of its rank, or leave the name in doubt. In that
/// the edges of a class are alike, so the first can stand for the others.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct ClassKey {
    rank: u8,
    reach: Reach,
    leads_to_unknown: bool,
}

#[derive(Clone, Default)]
struct Class {
    /// Each is visible wherever the next is.
    edges: Vec<u32>,
    last_visible_from: TextSize,
}

impl Directory {
    pub(crate) fn new(graph: &Graph) -> Directory {
        Directory { generation: graph.generation, ..Directory::default() }
    }

    /// The edges must come in rising order.
    pub(crate) fn add(&mut self, number: u32, edge: &Edge, lead: Lead<NodeId>, graph: &Graph) {
        self.len += 1;
        let (runs, leads_to_unknown) = match lead {
            Lead::To(node) if is_simple(node, graph) => {
                (graph.runs(node), graph.traits(node).has_unknown)
            }
            Lead::Nowhere => (&[][..], false),
            Lead::Unknown => (&[][..], true),
            Lead::To(_) | Lead::Unsure => return self.always.push(number),
        };
        let key = ClassKey { rank: edge.rank, reach: edge.reach, leads_to_unknown };
        let class = self.classes.entry(key).or_default();
        // An import of one name can claim a name without finding it, and then the order within its rank counts.
        if edge.lifted || edge.rank == SINGLE_RANK || edge.visible_from < class.last_visible_from {
            return self.always.push(number);
        }
        class.edges.push(number);
        class.last_visible_from = edge.visible_from;
        self.excepted.extend(&edge.excepted);
        for run in runs {
            let size = u32::BITS - (run.end - run.start).leading_zeros();
            self.sizes |= 1 << size;
            self.runs.insert(Run { size, start: run.start, end: run.end, edge: number });
        }
    }

    /// The edges that are enough to try for a name with these stops, in rising order, or `None` for all. The graph's
    /// irregular nodes need not be among the stops.
    pub(crate) fn edges_for(&self, name: Symbol, stops: &Stops<'_>) -> Option<Vec<u32>> {
        let stop_count: usize = stops.0.iter().map(|list| list.len()).sum();
        if stop_count > self.len || self.excepted.contains(&name) {
            return None;
        }
        let mut edges = self.always.clone();
        for &node in stops.0.iter().copied().flatten() {
            self.add_edges_to(node, &mut edges);
        }
        edges.sort_unstable();
        let chosen = edges.len();
        for class in self.classes.values() {
            let other =
                class.edges.iter().find(|edge| edges[..chosen].binary_search(edge).is_err());
            edges.extend(other);
        }
        edges.sort_unstable();
        edges.dedup();
        Some(edges)
    }

    fn add_edges_to(&self, node: NodeId, edges: &mut Vec<u32>) {
        for size in (1..=u32::BITS).filter(|size| self.sizes & 1 << size != 0) {
            let earliest = node.saturating_sub(u32::MAX >> (u32::BITS - size));
            let first = Run { size, start: earliest, end: 0, edge: 0 };
            let last = Run { size, start: node, end: NodeId::MAX, edge: u32::MAX };
            let near = self.runs.range(first..=last);
            edges.extend(near.filter(|run| node < run.end).map(|run| run.edge));
        }
    }
}

/// Whether what a search would meet from a node on depends on the name's stops alone.
fn is_simple(node: NodeId, graph: &Graph) -> bool {
    let traits = graph.traits(node);
    graph.runs(node).len() <= MOST_RUNS
        && !(traits.has_unknown && traits.has_late_edge)
        && graph.reached(node, &graph.irregular).next().is_none()
}
