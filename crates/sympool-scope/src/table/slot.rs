//! What the table keeps beside a file's contents.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::Ties;
use crate::describe::{Language, Stamp};
use crate::remember::{MemoryCells, Pins};
use crate::store::sync::Mutex;
use crate::store::{Contents, Lineage, Scratch};

pub(crate) struct FileSlot<L: Language> {
    pub(crate) stamp: Stamp,
    /// The stamp with which the file's newest build or draft began.
    pub(crate) latest: Stamp,
    pub(crate) rank: u64,
    /// These are empty for the table's newest file, so reach them through a view.
    pub(crate) contents: Contents<L>,
    /// The slots of the files that name this one or refer directly into it.
    pub(crate) users: BTreeSet<u32>,
    /// Those of them that refer directly into it.
    pub(crate) direct_users: BTreeSet<u32>,
    /// Those of them that lie inside it.
    pub(crate) nested: BTreeSet<u32>,
    /// Whether a lookup that enters this file can leave it for another.
    pub(crate) passes_on: bool,
    /// Its share of the table's size.
    pub(crate) size: usize,
    pub(crate) pins: Option<Box<Pins>>,
    pub(crate) lineage: Option<Box<Lineage>>,
    pub(crate) memory: MemoryCells<L::Namespace>,
}

impl<L: Language> FileSlot<L> {
    pub(crate) fn new(stamp: Stamp, contents: Contents<L>) -> Self {
        FileSlot {
            stamp,
            latest: stamp,
            rank: 0,
            contents,
            users: BTreeSet::new(),
            direct_users: BTreeSet::new(),
            nested: BTreeSet::new(),
            passes_on: false,
            size: 0,
            pins: None,
            lineage: None,
            memory: MemoryCells::default(),
        }
    }
}

/// The scratch of the drafts that are not being built now. There is never more than there were threads at once.
pub(crate) type Spares<N> = Arc<Mutex<Vec<Scratch<N>>>>;

/// How a table stands to drafts.
pub(crate) enum Lending<N> {
    None,
    Lends(Spares<N>),
    /// The table is a draft's, and keeps its file's ties for when that is put in.
    Borrows {
        spares: Spares<N>,
        ties: Ties,
    },
}
