//! Orders files by their imports, and finds the cycles. A chain can be any length, so nothing here recurses.

use std::cell::Cell;
use std::mem;
use std::ops::Range;

/// How many of a cycle's files are kept to be named.
const MAX_NAMED: usize = 8;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Cycle<N> {
    /// The first few, from the file that the closing import leads to.
    pub(crate) start: Vec<N>,
    pub(crate) length: usize,
}

/// The nodes that the roots reach, each after those that it leads to, but for the edges that close a cycle.
#[derive(Default)]
pub(crate) struct Order {
    pub(crate) nodes: Vec<usize>,
    /// The runs of `nodes` that lead to one another.
    pub(crate) groups: Vec<Range<usize>>,
    /// The ends of each edge that closes a cycle. A group is walked from its least node, whatever the roots are.
    pub(crate) cycles: Vec<([usize; 2], Cycle<usize>)>,
}

/// Walks depth first. `enter` says whether a node is to be visited, and `leave` is given the path to it.
pub(crate) fn walk<N: Copy, I: Iterator<Item = N>>(
    start: N,
    successors: impl Fn(N) -> I,
    mut enter: impl FnMut(N) -> bool,
    mut leave: impl FnMut(N, &[N]),
) {
    if !enter(start) {
        return;
    }
    let (mut path, mut rest) = (vec![start], vec![successors(start)]);
    while let Some((&node, edges)) = path.last().zip(rest.last_mut()) {
        if let Some(next) = edges.find(|&next| enter(next)) {
            path.push(next);
            rest.push(successors(next));
        } else {
            leave(node, &path);
            path.pop();
            rest.pop();
        }
    }
}

pub(crate) fn order(edges: &[Vec<usize>], roots: impl Iterator<Item = usize>) -> Order {
    let forwards = |node: usize| edges[node].iter().copied();
    let Groups { group_of, least } = groups(edges, roots);
    let mut order = Order::default();
    // The depth of each node that was entered. It is on the path if the path has it at that depth.
    let depths = vec![Cell::new(None); edges.len()];
    let depth = Cell::new(0);
    for &start in least.iter().rev() {
        let first = order.nodes.len();
        let enter = |node: usize| {
            let is_new = group_of[node] == group_of[start] && depths[node].get().is_none();
            if is_new {
                depths[node].set(Some(depth.get()));
                depth.set(depth.get() + 1);
            }
            is_new
        };
        walk(start, forwards, enter, |node, path| {
            for next in forwards(node) {
                if let Some(depth) = depths[next].get()
                    && path.get(depth) == Some(&next)
                {
                    let cycle = &path[depth..];
                    let start = cycle.iter().copied().take(MAX_NAMED).collect();
                    order.cycles.push(([node, next], Cycle { start, length: cycle.len() }));
                }
            }
            depth.set(path.len() - 1);
            order.nodes.push(node);
        });
        order.groups.push(first..order.nodes.len());
    }
    order
}

/// The sets of nodes that lead to one another. Each comes before those that it leads to.
struct Groups {
    /// For each node that the roots reach, the number of its group.
    group_of: Vec<Option<usize>>,
    /// The least node of each group.
    least: Vec<usize>,
}

/// As Kosaraju does it: by one walk along the edges, and one against them.
fn groups(edges: &[Vec<usize>], roots: impl Iterator<Item = usize>) -> Groups {
    let mut is_reached = vec![false; edges.len()];
    let mut finished = Vec::new();
    for root in roots {
        let enter = |node: usize| !mem::replace(&mut is_reached[node], true);
        walk(root, |node| edges[node].iter().copied(), enter, |node, _| finished.push(node));
    }
    let mut sources = vec![Vec::new(); edges.len()];
    for &node in &finished {
        for &next in &edges[node] {
            sources[next].push(node);
        }
    }

    let mut groups = Groups { group_of: vec![None; edges.len()], least: Vec::new() };
    for &start in finished.iter().rev() {
        if groups.group_of[start].is_some() {
            continue;
        }
        let number = groups.least.len();
        let mut least = start;
        let enter = |node: usize| {
            let is_new = groups.group_of[node].is_none();
            if is_new {
                groups.group_of[node] = Some(number);
                least = least.min(node);
            }
            is_new
        };
        walk(start, |node| sources[node].iter().copied(), enter, |_, _| {});
        groups.least.push(least);
    }
    groups
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cycle_is_cut_at_the_same_edge_from_any_root() {
        // 0 and 5 lead into the ring 1 2 3, which leads to 4. Nothing leads to 6.
        let edges = [vec![3], vec![2], vec![3, 4], vec![1], vec![4], vec![2], vec![0]];
        for root in [0, 5] {
            let order = order(&edges, [root].into_iter());
            assert_eq!(order.nodes, [4, 3, 2, 1, root]);
            assert_eq!(order.groups, [0..1, 1..4, 4..5]);
            let cycle = |start: &[usize]| Cycle { start: start.to_vec(), length: start.len() };
            assert_eq!(order.cycles, [([4, 4], cycle(&[4])), ([3, 1], cycle(&[1, 2, 3]))]);
        }
    }
}
