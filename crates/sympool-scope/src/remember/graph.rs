//! Which scopes lead to which, along the edges that pass names on.
//!
//! A search can then start from the other end. Few scopes have anything to say about a given name: those are its
//! *stops*. What a node reaches is a few runs of numbers, so binary searches tell which stops lie beyond it.

use std::iter::successors;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Pin, numbering};
use crate::describe::Scopes;
use crate::store::Topic;
use crate::store::sync::OnceLock;

/// A node may have so many runs, and two more for each of its edges. One that needs more is *opaque*: it reaches only
/// itself and is a stop for every name. That keeps the graph's size in line with the number of edges.
const FREE_RUNS: usize = 16;

/// A node has a higher number than all that it reaches, but for those in a cycle with it.
pub(crate) type NodeId = u32;

/// A node before it is numbered.
pub(crate) struct Sketch {
    pub(crate) scope: Pin<Scopes>,
    /// Positions in the list of sketches.
    pub(crate) successors: Vec<u32>,
    /// Those of its own edges.
    pub(crate) traits: Traits,
    /// Whether it may offer names in a way that the graph does not show, and so is a stop for all.
    pub(crate) is_irregular: bool,
}

/// What may be met on the way from a node.
#[derive(Clone, Copy, Default)]
pub(crate) struct Traits {
    /// An edge to a place that is not known.
    pub(crate) has_unknown: bool,
    /// An edge that is visible only from some offset.
    pub(crate) has_late_edge: bool,
    pub(crate) has_cycle: bool,
    /// The marks that any edge leaves out.
    pub(crate) skipped: u8,
}

#[derive(Default)]
pub(crate) struct Graph {
    /// Tells this graph from those that the table had before.
    pub(crate) generation: u64,
    nodes: Vec<Node>,
    by_scope: FxHashMap<Pin<Scopes>, NodeId>,
    runs: Vec<Range<NodeId>>,
    /// Every list of nodes here is in rising order.
    by_topic: FxHashMap<Topic, SmallVec<[NodeId; 2]>>,
    pub(crate) irregular: Vec<NodeId>,
    pub(crate) opaque: Vec<NodeId>,
    /// The marks with which bindings open packages.
    pub(crate) package_marks: Vec<u8>,
    /// The slots of the files that a node of another file leads to.
    led_to: FxHashSet<u32>,
    /// The slots of the files that have changed since, whose nodes no longer count.
    outdated: FxHashSet<u32>,
}

#[derive(Clone)]
struct Node {
    scope: Pin<Scopes>,
    /// Where its runs are in the graph's list. They are in rising order, and cover the node itself.
    runs: Range<usize>,
    traits: Traits,
    /// The first node on the way from here that has not exactly one edge.
    line_end: NodeId,
    /// Just past the nodes that are in a cycle with this one.
    group_end: NodeId,
}

/// Some lists of nodes, taken together.
#[derive(Default)]
pub(crate) struct Stops<'g>(pub(crate) SmallVec<[&'g [NodeId]; 4]>);

impl Graph {
    pub(crate) fn new(sketches: &[Sketch]) -> Graph {
        let successors: Vec<&[u32]> = sketches.iter().map(|it| it.successors.as_slice()).collect();
        let groups = numbering::groups(&successors);
        let mut numbers = vec![0; sketches.len()];
        for (number, &position) in (0..).zip(&groups.nodes) {
            numbers[position as usize] = number;
        }
        let mut graph = Graph::default();
        graph.by_scope.extend(sketches.iter().map(|it| it.scope).zip(numbers.iter().copied()));
        for group in groups.iter() {
            let members: SmallVec<[&Sketch; 1]> =
                group.iter().map(|&position| &sketches[position as usize]).collect();
            graph.add_group(&members, &numbers);
        }
        for sketch in sketches {
            let files = sketch.successors.iter().map(|&next| sketches[next as usize].scope.file);
            graph.led_to.extend(files.filter(|&file| file != sketch.scope.file));
        }
        graph
    }

    /// Makes a node a stop for something. The nodes must come in rising order.
    pub(crate) fn add_stop(&mut self, topic: Topic, node: NodeId) {
        let nodes = self.by_topic.entry(topic).or_default();
        assert!(nodes.last().is_none_or(|&last| last <= node), "stops come in rising order");
        if nodes.last() != Some(&node) {
            nodes.push(node);
        }
    }

    pub(crate) fn len(&self) -> NodeId {
        self.nodes.len() as NodeId
    }

    pub(crate) fn node(&self, scope: Pin<Scopes>) -> Option<NodeId> {
        if self.outdated.contains(&scope.file) { None } else { self.by_scope.get(&scope).copied() }
    }

    pub(crate) fn scope(&self, node: NodeId) -> Pin<Scopes> {
        self.nodes[node as usize].scope
    }

    pub(crate) fn traits(&self, node: NodeId) -> Traits {
        self.nodes[node as usize].traits
    }

    pub(crate) fn runs(&self, node: NodeId) -> &[Range<NodeId>] {
        &self.runs[self.nodes[node as usize].runs.clone()]
    }

    pub(crate) fn holders(&self, topic: Topic) -> &[NodeId] {
        self.by_topic.get(&topic).map_or(&[], SmallVec::as_slice)
    }

    /// Whether a node of another file leads into this one.
    pub(crate) fn leads_into(&self, slot: u32) -> bool {
        self.led_to.contains(&slot)
    }

    /// Those of some nodes that can be reached from one, highest first.
    pub(crate) fn reached(&self, from: NodeId, among: &[NodeId]) -> impl Iterator<Item = NodeId> {
        let highest = move |end: NodeId| highest_in_both(self.runs(from), among, end);
        successors(highest(NodeId::MAX), move |&last| highest(last))
    }

    /// The furthest node that every way from here to a stop is sure to pass, which may be this one. It is `None` if no
    /// stop can be reached.
    pub(crate) fn next_stop(&self, from: NodeId, stops: &Stops<'_>) -> Option<NodeId> {
        let runs = self.runs(from);
        let below = |end| stops.0.iter().filter_map(|list| highest_in_both(runs, list, end)).max();
        let highest = below(NodeId::MAX)?;
        let line_end = self.nodes[from as usize].line_end;
        let is_on_the_line = highest >= self.nodes[line_end as usize].group_end;
        Some(if is_on_the_line || below(highest).is_none() { highest } else { line_end })
    }

    /// Adds some nodes that reach one another, after all else that they reach.
    fn add_group(&mut self, members: &[&Sketch], numbers: &[NodeId]) {
        let own = self.len()..self.len() + members.len() as NodeId;
        let edges = || members.iter().flat_map(|it| &it.successors).map(|&it| numbers[it as usize]);
        let most_runs = FREE_RUNS + 2 * edges().count();
        let mut runs = vec![own.clone()];
        let mut traits = Traits::default();
        let mut is_opaque = false;
        for member in members {
            traits.add(member.traits);
        }
        for next in edges() {
            if own.contains(&next) {
                traits.has_cycle = true;
                continue;
            }
            traits.add(self.traits(next));
            is_opaque |= self.runs(next).len() > most_runs;
            if !is_opaque {
                runs.extend_from_slice(self.runs(next));
            }
        }
        join(&mut runs);
        if is_opaque || runs.len() > most_runs {
            is_opaque = true;
            runs = vec![own.clone()];
            self.opaque.extend(own.clone());
        }
        let runs_start = self.runs.len();
        self.runs.extend(runs);

        for (number, member) in own.clone().zip(members) {
            let line_end = match member.successors[..] {
                [only] if !is_opaque && numbers[only as usize] < own.start => {
                    self.nodes[numbers[only as usize] as usize].line_end
                }
                _ => number,
            };
            if is_opaque || member.is_irregular {
                self.irregular.push(number);
            }
            let runs = runs_start..self.runs.len();
            self.nodes.push(Node {
                scope: member.scope,
                runs,
                traits,
                line_end,
                group_end: own.end,
            });
        }
    }
}

impl Traits {
    fn add(&mut self, other: Traits) {
        self.has_unknown |= other.has_unknown;
        self.has_late_edge |= other.has_late_edge;
        self.has_cycle |= other.has_cycle;
        self.skipped |= other.skipped;
    }
}

/// Sorts runs, and makes one of those that touch.
fn join(runs: &mut Vec<Range<NodeId>>) {
    runs.sort_unstable_by_key(|run| run.start);
    runs.dedup_by(|next, run| {
        let touches = next.start <= run.end;
        if touches {
            run.end = run.end.max(next.end);
        }
        touches
    });
}

/// The highest of some nodes that is below `end` and in one of some runs. Either list may be long, so each leaps ahead
/// to where the other has got.
fn highest_in_both(runs: &[Range<NodeId>], nodes: &[NodeId], mut end: NodeId) -> Option<NodeId> {
    loop {
        let &node = nodes[..nodes.partition_point(|&node| node < end)].last()?;
        let run = runs[..runs.partition_point(|run| run.start <= node)].last()?;
        if node < run.end {
            return Some(node);
        }
        end = run.end;
    }
}

/// Holds a graph, once searches have wasted as much as it costs to make one. So a table that needs none pays nothing,
/// and an edit never costs more than twice what it would with no graph.
#[derive(Default)]
pub(crate) struct GraphCell {
    /// It was made before the last change, and may lack the files that have changed.
    kept: Option<Box<Graph>>,
    /// It was made since, and takes the place of the other.
    fresh: OnceLock<Box<Graph>>,
    /// The edges that long searches have tried since a graph was last made.
    wasted: AtomicUsize,
    generation: u64,
}

impl GraphCell {
    #[inline]
    pub(crate) fn get(&self) -> Option<&Graph> {
        self.fresh.get().or(self.kept.as_ref()).map(Box::as_ref)
    }

    /// Counts the edges that a search has tried, and tells whether it is time for a new graph.
    pub(crate) fn is_due_after(&self, edges: usize, price: usize) -> bool {
        self.fresh.get().is_none() && self.wasted.fetch_add(edges, Relaxed) + edges >= price
    }

    pub(crate) fn refresh(&self, make: impl FnOnce() -> Graph) -> &Graph {
        self.fresh.get_or_init(|| Box::new(Graph { generation: self.generation + 1, ..make() }))
    }

    /// Comes before a change to the table. It tells whether a graph was made since the last call.
    pub(crate) fn settle(&mut self) -> bool {
        let Some(fresh) = self.fresh.take() else { return false };
        self.generation = fresh.generation;
        self.kept = Some(fresh);
        *self.wasted.get_mut() = 0;
        true
    }

    /// Takes out the nodes of a file. If others lead there, the whole graph goes.
    pub(crate) fn forget_file(&mut self, slot: u32) {
        let Some(graph) = &mut self.kept else { return };
        if graph.leads_into(slot) {
            self.forget();
        } else {
            graph.outdated.insert(slot);
        }
    }

    pub(crate) fn forget(&mut self) {
        self.settle();
        self.kept = None;
    }
}
