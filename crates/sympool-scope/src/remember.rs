//! What is remembered of the resolver's work. It can all be worked out again, and changes no answer.
//!
//! Most of it belongs to one file, and goes when that file is built again or an edit can affect it. It names the
//! scopes and bindings of other files by [`Pin`]s, which outlast an edit that affects nobody.

mod answer;
mod directory;
mod graph;
mod memory;
mod numbering;
mod pin;
mod view;

pub(crate) use self::answer::{
    Answers, Candidates, Change, EdgeRef, Failure, Identity, Kept, KeptFound, PathState, Reply,
};
pub(crate) use self::directory::{Directory, Lead};
pub(crate) use self::graph::{Graph, GraphCell, NodeId, Sketch, Stops, Traits};
pub(crate) use self::memory::{
    Crowd, EdgeList, FileMemory, Forward, GraphKind, MemoryCells, Relatives, TableMemory,
    UnseenEdges, Users,
};
pub(crate) use self::pin::{Pin, Pins};
pub(crate) use self::view::{Listing, Part, SeenFile, View};
