//! The parts of packages that a file sees through its imports.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Pin;
use crate::describe::Scopes;
use crate::store::{Names, Topic};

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
    /// Sorted by topic. All who see the file share this list.
    pub(crate) parts: Arc<[Part]>,
}

impl SeenFile {
    pub(crate) fn parts_of(&self, topic: Topic) -> impl Iterator<Item = &Part> {
        let from = &self.parts[self.parts.partition_point(|part| part.topic < topic)..];
        from.iter().take_while(move |part| part.topic == topic)
    }
}

pub(crate) struct Part {
    /// The [`Topic::part`] of its shared scope.
    pub(crate) topic: Topic,
    pub(crate) scope: Pin<Scopes>,
    /// The names that it may offer. Most lookups need read no more of the part than this.
    pub(crate) names: Names,
}
