//! The parts of packages that a file sees through its imports.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use sympool_intern::Symbol;

use super::Pin;
use crate::describe::Scopes;
use crate::store::Topic;

pub(crate) struct View {
    /// `None` if its imports pass on too many files to list for each importer.
    pub(crate) listing: Option<Listing>,
    /// Whether an import leads somewhere unknown, which may hold any part.
    pub(crate) is_incomplete: bool,
}

pub(crate) struct Listing {
    /// Nearest first.
    pub(crate) files: Box<[SeenFile]>,
    /// If they are many, the positions in `files` of those that hold each topic, in rising order.
    pub(crate) by_topic: Option<Box<FxHashMap<Topic, SmallVec<[u32; 2]>>>>,
}

pub(crate) struct SeenFile {
    pub(crate) slot: u32,
    /// The first edge of the seeing file's root that leads there.
    pub(crate) import: u32,
    /// All who see the file share this list.
    pub(crate) parts: Arc<[Part]>,
}

pub(crate) struct Part {
    /// The [`Topic::part`] of its shared scope.
    pub(crate) topic: Topic,
    pub(crate) scope: Pin<Scopes>,
    /// The names that it may offer. Most lookups need read no more of the part than this.
    pub(crate) filter: NameFilter,
}

/// A set of names that may hold others too.
#[derive(Clone, Copy, Default)]
pub(crate) struct NameFilter(u128);

impl NameFilter {
    pub(crate) const ANY: NameFilter = NameFilter(u128::MAX);

    pub(crate) fn add(&mut self, name: Symbol) {
        self.0 |= 1 << (name.index() % 128);
    }

    pub(crate) fn overlaps(self, other: NameFilter) -> bool {
        self.0 & other.0 != 0
    }
}
