//! Numbers the nodes of a directed graph so that all that a node reaches lies in a few runs of numbers.
//!
//! A depth-first walk that numbers each node as it leaves gives a tree one run, and so a chain or a ring. Starting from
//! the highest nodes keeps the long chains in one piece where many share them.

use std::cmp::Reverse;

/// The graph's groups of nodes that reach one another, each after all that it reaches, in the order of that walk.
pub(super) fn groups(successors: &[&[u32]]) -> Groups {
    let mut starts: Vec<u32> = (0..successors.len() as u32).collect();
    let mut heights = vec![0u32; successors.len()];
    for group in Groups::find(successors, &starts).iter() {
        let below = group.iter().flat_map(|&node| successors[node as usize]);
        let height = below.map(|&next| heights[next as usize]).max().unwrap_or(0) + 1;
        for &node in group {
            heights[node as usize] = height;
        }
    }
    starts.sort_by_key(|&node| Reverse(heights[node as usize]));
    Groups::find(successors, &starts)
}

#[derive(Default)]
pub(super) struct Groups {
    /// Group after group. A node's position here is its new number.
    pub(super) nodes: Vec<u32>,
    ends: Vec<usize>,
}

#[derive(Clone, Copy)]
enum Mark {
    New,
    /// Its position among the nodes that are in no group yet.
    Waiting(usize),
    Grouped,
}

impl Groups {
    pub(super) fn iter(&self) -> impl Iterator<Item = &[u32]> {
        let starts = [0].into_iter().chain(self.ends.iter().copied());
        starts.zip(&self.ends).map(|(start, &end)| &self.nodes[start..end])
    }

    /// The path-based algorithm for strong components, on lists and not on the call stack.
    fn find(successors: &[&[u32]], starts: &[u32]) -> Groups {
        let mut groups = Groups::default();
        let mut marks = vec![Mark::New; successors.len()];
        let mut waiting: Vec<u32> = Vec::new();
        // The positions in `waiting` at which a group may start.
        let mut cuts: Vec<usize> = Vec::new();
        // For each node on the path, its position in `waiting` and the successors that are left.
        let mut path = vec![(usize::MAX, starts.iter())];
        while let Some((position, rest)) = path.last_mut() {
            let Some(&next) = rest.next() else {
                if let Some(cut) = cuts.pop_if(|cut| cut == position) {
                    for node in waiting.drain(cut..) {
                        marks[node as usize] = Mark::Grouped;
                        groups.nodes.push(node);
                    }
                    groups.ends.push(groups.nodes.len());
                }
                path.pop();
                continue;
            };
            match marks[next as usize] {
                Mark::New => {
                    marks[next as usize] = Mark::Waiting(waiting.len());
                    cuts.push(waiting.len());
                    path.push((waiting.len(), successors[next as usize].iter()));
                    waiting.push(next);
                }
                Mark::Waiting(earlier) => {
                    cuts.truncate(cuts.partition_point(|&cut| cut <= earlier))
                }
                Mark::Grouped => {}
            }
        }
        assert_eq!(groups.nodes.len(), successors.len(), "every node is in one group");
        groups
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_ring_is_one_group_and_a_shared_chain_stays_in_one_piece() {
        // 0 is a tooth on the chain 5 → 4 → ring, and the ring is 1 → 2 → 3 → 1.
        let successors: [&[u32]; 6] = [&[1], &[2], &[3], &[1], &[1], &[4]];
        let groups = super::groups(&successors);
        let expected: [&[u32]; 4] = [&[1, 2, 3], &[4], &[5], &[0]];
        assert!(groups.iter().eq(expected));
    }
}
