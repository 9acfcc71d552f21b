//! A file's shared scopes and their members, side by side in memory.
//!
//! Other files ask about these when this one has long left the cache, and the records are scattered among all its others.

use std::ops::Range;

use sympool_intern::Symbol;

use super::Shared;
use crate::describe::{BindingIdx, Name, ScopeIdx};

pub(crate) struct Roster<N> {
    /// In the order in which they were first entered.
    pub(crate) parts: Box<[RosterPart]>,
    /// Part after part, each in the order of declaration, with those that are seen only from outside last.
    pub(crate) members: Box<[Member<N>]>,
}

pub(crate) struct RosterPart {
    pub(crate) scope: ScopeIdx,
    pub(crate) shared: Shared,
    pub(crate) passes_on: bool,
    pub(crate) names: Names,
    /// Where its members are in the roster's list.
    pub(crate) members: Range<u32>,
}

pub(crate) struct Member<N> {
    pub(crate) name: Name<N>,
    pub(crate) binding: BindingIdx,
    pub(crate) is_outward: bool,
    /// Whether it owns the shared scope that has its own qualified name, and its part has no other binding of the name.
    pub(crate) is_package: bool,
}

impl<N> Roster<N> {
    pub(crate) fn members_of(&self, part: &RosterPart) -> &[Member<N>] {
        &self.members[part.members.start as usize..part.members.end as usize]
    }
}

/// The names of some members.
#[derive(Clone, Copy, Default)]
pub(crate) struct Names {
    pub(crate) all: NameFilter,
    /// A package is the same one in every part, so it can clash only with one of these.
    pub(crate) not_packages: NameFilter,
}

impl Names {
    pub(crate) const ANY: Names =
        Names { all: NameFilter(u128::MAX), not_packages: NameFilter(u128::MAX) };

    pub(crate) fn add<N>(&mut self, member: &Member<N>) {
        self.all.add(member.name.symbol);
        if !member.is_package {
            self.not_packages.add(member.name.symbol);
        }
    }

    pub(crate) fn add_all(&mut self, other: Names) {
        self.all.0 |= other.all.0;
        self.not_packages.0 |= other.not_packages.0;
    }

    pub(crate) fn may_clash_with<N>(&self, member: &Member<N>) -> bool {
        let mut name = NameFilter::default();
        name.add(member.name.symbol);
        name.overlaps(if member.is_package { self.not_packages } else { self.all })
    }
}

/// A set of names that may hold others too.
#[derive(Clone, Copy, Default)]
pub(crate) struct NameFilter(u128);

impl NameFilter {
    pub(crate) fn add(&mut self, name: Symbol) {
        self.0 |= 1 << (name.index() % 128);
    }

    pub(crate) fn overlaps(self, other: NameFilter) -> bool {
        self.0 & other.0 != 0
    }
}
