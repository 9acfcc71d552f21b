//! Where it is all kept: for one file, and for the table.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use rustc_hash::{FxHashMap, FxHashSet};
use sympool_intern::Symbol;

use super::{Answers, Directory, GraphCell, Identity, Kept, Part, PathState, Pin, View};
use crate::describe::{BindingId, Name, ReferenceId, ReferenceIdx, Relation, ScopeId, Scopes};
use crate::store::sync::{Mutex, OnceLock};
use crate::store::{FileOrder, Fingerprint};

/// What one file has worked out, which may depend on the files that it leads into.
pub(crate) struct FileMemory<N> {
    /// Its references that other lookups have needed.
    pub(crate) paths: Mutex<FxHashMap<ReferenceIdx, PathState>>,
    pub(crate) answers: OnceLock<Answers>,
    /// Its shared scopes, as others see them.
    pub(crate) parts: OnceLock<Arc<[Part]>>,
    /// For its imports of one name, by their edges, the end of the chain of such imports. `None` is for a ring.
    pub(crate) forwards: Mutex<FxHashMap<u32, Option<Forward<N>>>>,

    // The rest depends on its edges alone, and not on what it declares or uses.
    /// The answers for the names that it leaves to its imports.
    pub(crate) free_names: Mutex<FxHashMap<Name<N>, Kept>>,
    pub(crate) view: OnceLock<View>,
    pub(crate) unseen_edges: OnceLock<UnseenEdges>,
    pub(crate) directories: Mutex<FxHashMap<(ScopeId, EdgeList, GraphKind), Arc<Directory>>>,
}

/// Where a chain of imports of one name ends, and what the name is there.
#[derive(Clone, Copy)]
pub(crate) struct Forward<N> {
    pub(crate) scope: Pin<Scopes>,
    pub(crate) name: Name<N>,
}

/// The whole edges of a root that is shared by import, without those to other such roots. A search meets these as parts
/// of the same scope, and need not go there again.
pub(crate) struct UnseenEdges {
    pub(crate) by_itself: Vec<u32>,
    pub(crate) by_importers: Vec<u32>,
}

/// One of the lists of a scope's edges that a search may have to try.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum EdgeList {
    Whole,
    PassedOn,
    UnseenByItself,
    UnseenByImporters,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum GraphKind {
    /// The roots of files, and the edges that name a file. It takes no lookup to make.
    Files,
    /// All scopes that edges lead to, and all edges whose paths lead into no cycle.
    Scopes,
}

/// A finished file's memory. While another is being built it has a second, which goes at each change to that one.
pub(crate) struct MemoryCells<N> {
    pub(crate) lasting: OnceLock<Box<FileMemory<N>>>,
    pub(crate) passing: OnceLock<Box<FileMemory<N>>>,
}

pub(crate) struct TableMemory<N> {
    /// Whether a question has kept anything since the last change.
    pub(crate) is_asked: AtomicBool,
    /// Whether a builder is at work on the table's newest file.
    pub(crate) is_building: bool,
    /// That file's memory.
    pub(crate) unfinished: OnceLock<Box<FileMemory<N>>>,
    /// The slots of the files that have a memory of each kind.
    pub(crate) with_lasting: Mutex<FxHashSet<u32>>,
    pub(crate) with_passing: Mutex<Vec<u32>>,
    /// How many files were visited to drop their memories, since the last question.
    pub(crate) visited: usize,
    pub(crate) file_graph: GraphCell,
    pub(crate) scope_graph: GraphCell,
    pub(crate) until_change: OnceLock<Box<UntilChange<N>>>,
}

/// What holds ids, and so goes at any change.
pub(crate) struct UntilChange<N> {
    pub(crate) crowds: Mutex<Crowds<N>>,
    pub(crate) package_members: Mutex<PackageMembers<N>>,
    pub(crate) users: OnceLock<FxHashMap<Identity<BindingId>, Users>>,
    /// How many files were searched for want of that map.
    pub(crate) searched: AtomicUsize,
    /// In a table with given answers, the references that lead to each binding.
    pub(crate) references: OnceLock<FxHashMap<Identity<BindingId>, Vec<ReferenceId>>>,
    /// One for each way to see the table: without the given answers, and with them.
    pub(crate) relatives: [OnceLock<Relatives>; 2],
}

/// For a binding and a relation, the bindings that stand in that relation to it.
pub(crate) type Relatives = FxHashMap<(Identity<BindingId>, Relation), Vec<BindingId>>;

/// By package and name. `None` is for many bindings that are not all plain.
pub(crate) type Crowds<N> = FxHashMap<(Fingerprint, Name<N>), Option<Crowd>>;

/// The names in each namespace of each large package.
pub(crate) type PackageMembers<N> = FxHashMap<(Fingerprint, N), Arc<[Symbol]>>;

/// The files that refer to a binding.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Users {
    /// The one in this slot.
    Only(u32),
    Several,
}

/// The many bindings of one name in a package, one from each of some files, in order.
#[derive(Clone)]
pub(crate) struct Crowd {
    pub(crate) files: Arc<[FileOrder]>,
    pub(crate) bindings: Arc<[BindingId]>,
}

impl<N> FileMemory<N> {
    /// For the file that is being built, at each change.
    pub(crate) fn forget_contents(&mut self) {
        self.paths = Mutex::default();
        self.answers.take();
        self.parts.take();
        self.forwards = Mutex::default();
    }

    /// For the file that is being built, when it gets an edge. Its directories catch up by themselves.
    pub(crate) fn forget_edges(&mut self) {
        self.free_names = Mutex::default();
        self.view.take();
        self.unseen_edges.take();
    }
}

impl<N> TableMemory<N> {
    pub(crate) fn graph(&self, kind: GraphKind) -> &GraphCell {
        match kind {
            GraphKind::Files => &self.file_graph,
            GraphKind::Scopes => &self.scope_graph,
        }
    }

    pub(crate) fn until_change(&self) -> &UntilChange<N> {
        assert!(!self.is_building, "a builder would not drop this");
        self.until_change.get_or_init(|| {
            Box::new(UntilChange {
                crowds: Mutex::default(),
                package_members: Mutex::default(),
                users: OnceLock::new(),
                searched: AtomicUsize::new(0),
                references: OnceLock::new(),
                relatives: [OnceLock::new(), OnceLock::new()],
            })
        })
    }
}

// `derive` would ask for `N: Default`.
impl<N> Default for FileMemory<N> {
    fn default() -> Self {
        FileMemory {
            paths: Mutex::default(),
            answers: OnceLock::new(),
            parts: OnceLock::new(),
            forwards: Mutex::default(),
            free_names: Mutex::default(),
            view: OnceLock::new(),
            unseen_edges: OnceLock::new(),
            directories: Mutex::default(),
        }
    }
}

impl<N> Default for MemoryCells<N> {
    fn default() -> Self {
        MemoryCells { lasting: OnceLock::new(), passing: OnceLock::new() }
    }
}

impl<N> Default for TableMemory<N> {
    fn default() -> Self {
        TableMemory {
            is_asked: AtomicBool::new(false),
            is_building: false,
            unfinished: OnceLock::new(),
            with_lasting: Mutex::default(),
            with_passing: Mutex::default(),
            visited: 0,
            file_graph: GraphCell::default(),
            scope_graph: GraphCell::default(),
            until_change: OnceLock::new(),
        }
    }
}
