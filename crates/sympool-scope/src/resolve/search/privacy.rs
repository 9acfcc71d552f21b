//! Whether what is exported to one place can be seen from another.

use std::iter::successors;

use rustc_hash::FxHashSet;

use super::{Search, Visit, Walk};
use crate::contents::ROOT;
use crate::place::Reach;
use crate::{Language, Scope};

impl<'t, L: Language> Search<'t, '_, L> {
    /// The outermost scope from which the visit that decided a search would find anything, unless any scope would.
    pub(super) fn limit(&mut self, decisive: Visit<'t, L>) -> Option<Scope<'t, L>> {
        self.taken = None;
        let mut around: Vec<_> = self.query.viewer.surroundings().map(Some).chain([None]).collect();
        around.reverse();
        let widest = around.into_iter().find(|&viewers| {
            (self.walk, self.first) = (Walk::default(), None);
            self.visit(Visit { viewers, ..decisive }) && self.first.is_some()
        });
        widest.unwrap_or(Some(self.query.viewer))
    }

    /// A limit to a place that cannot be found limits nothing: that fault is reported where it is written.
    pub(super) fn sees(&mut self, viewers: Option<Scope<'t, L>>, limit: Reach) -> bool {
        let Reach::Within(place) = limit else { return true };
        self.met_limit = true;
        self.reach(place).ok().is_none_or(|within| {
            let within = within.identity();
            viewers
                .into_iter()
                .flat_map(Scope::surroundings)
                .any(|scope| scope.identity() == within)
        })
    }
}

impl<'t, L: Language> Scope<'t, L> {
    /// The innermost scope around this one that is also around `other`.
    pub(super) fn common_ancestor(self, other: Self) -> Option<Self> {
        let is_alone = |scope: Self| {
            scope
                .file
                .contents
                .extras
                .as_ref()
                .is_none_or(|file| file.parts.is_empty() && file.parent.is_none())
        };
        if is_alone(self) && is_alone(other) {
            return (self.file == other.file).then(|| self.common_ancestor_in_file(other));
        }
        let around: FxHashSet<_> = other.surroundings().map(Scope::identity).collect();
        self.surroundings().find(|scope| around.contains(&scope.identity()))
    }

    fn common_ancestor_in_file(mut self, mut other: Self) -> Self {
        // A scope comes after its parent, so the later of the two is not around the other.
        while let Some(parent) =
            self.parent().filter(|_| self.key != other.key && other.key != ROOT)
        {
            (self, other) = if self.key > other.key { (parent, other) } else { (other, self) };
        }
        if self.key < other.key { self } else { other }
    }

    /// This scope and those around it, and then the outermost scope of each file that this one is nested in.
    fn surroundings(self) -> impl Iterator<Item = Self> {
        let mut seen = FxHashSet::default();
        let files = successors(self.file.parent(), move |file| {
            file.parent().filter(|_| seen.insert(file.id))
        });
        self.ancestors().chain(files.map(|file| file.root()))
    }
}
