//! The edges of one scope.

use std::hash::Hash;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::describe::{Edge, Name, Tie};

/// An edge is known by its *number*, which is its position in `list`. The lists of numbers are in rising order.
pub(crate) struct Edges<N> {
    pub(crate) list: Vec<Edge>,
    /// The imports of one name, under the name that it has here.
    single: FxHashMap<Name<N>, SmallVec<[u32; 2]>>,
    /// The edges that may bring any name.
    pub(crate) whole: Vec<u32>,
    /// Those of them that add to the scope's members.
    pub(crate) whole_passed_on: Vec<u32>,
    /// The tie of each rank in use.
    ties: SmallVec<[(u8, Tie); 4]>,
    /// The lowest rank among the whole edges.
    pub(crate) best_whole_rank: u8,
    pub(crate) any_lifted: bool,
    pub(crate) any_single_passed_on: bool,
}

impl<N> Default for Edges<N> {
    fn default() -> Self {
        Edges {
            list: Vec::new(),
            single: FxHashMap::default(),
            whole: Vec::new(),
            whole_passed_on: Vec::new(),
            ties: SmallVec::new(),
            best_whole_rank: u8::MAX,
            any_lifted: false,
            any_single_passed_on: false,
        }
    }
}

impl<N: Eq + Hash> Edges<N> {
    /// `only` is the name that an import of one name brings.
    pub(super) fn push(&mut self, edge: Edge, only: Option<Name<N>>) {
        let number = u32::try_from(self.list.len()).expect("a scope has under 2^32 edges");
        if let Some(name) = only {
            self.single.entry(name).or_default().push(number);
            self.any_single_passed_on |= edge.is_passed_on();
        } else {
            self.whole.push(number);
            if edge.is_passed_on() {
                self.whole_passed_on.push(number);
            }
            self.best_whole_rank = self.best_whole_rank.min(edge.rank);
        }
        if !self.ties.iter().any(|&(rank, _)| rank == edge.rank) {
            self.ties.push((edge.rank, edge.tie));
        }
        self.any_lifted |= edge.lifted;
        self.list.push(edge);
    }

    /// Whether any edge adds to the scope's members.
    pub(crate) fn any_passed_on(&self) -> bool {
        self.any_single_passed_on || !self.whole_passed_on.is_empty()
    }

    /// Whether any edge may tie with a binding of the scope.
    pub(crate) fn may_tie(&self) -> bool {
        self.best_whole_rank == 0 || self.any_lifted
    }

    pub(crate) fn get(&self, number: u32) -> &Edge {
        &self.list[number as usize]
    }

    /// The rank's first edge decides.
    pub(crate) fn tie(&self, rank: u8) -> Tie {
        let found = self.ties.iter().find(|&&(other, _)| other == rank);
        found.map_or(Tie::Ambiguous, |&(_, tie)| tie)
    }

    /// The imports that bring in this one name.
    pub(crate) fn single(&self, name: Name<N>) -> &[u32] {
        self.single.get(&name).map_or(&[], SmallVec::as_slice)
    }
}
