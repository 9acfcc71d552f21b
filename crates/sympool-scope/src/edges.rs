//! The edges of one scope, and which of them are worth asking for a name.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::contents::{Name, ROOT};
use crate::place::Reach;
use crate::sync::OnceLock;
use crate::{Edge, File, Language, Place, SymbolTable, Tie};

/// A scope with more edges for all names than this looks a name up in a [`Directory`].
const FEW_EDGES: usize = 8;

/// The other fields hold indices into `list`.
pub(crate) struct Edges<L: Language> {
    pub(crate) list: Vec<Edge>,
    /// Those that stand for an import of one name, under the name that it has here.
    single: FxHashMap<Name<L>, Vec<u32>>,
    whole: Vec<u32>,
    /// The tie of each rank in use.
    ties: Vec<(u8, Tie)>,
    /// Whether any edge ties with the scope's own bindings.
    pub(crate) any_rival: bool,
    pub(crate) any_lifted: bool,
    pub(crate) any_member: bool,
    directory: OnceLock<Box<Directory<L>>>,
}

struct Directory<L: Language> {
    by_name: FxHashMap<Name<L>, Vec<u32>>,
    /// Those that may offer any name.
    open_ended: Vec<u32>,
}

/// The names that an edge offers, or `None` if they cannot be read off one file.
pub(crate) type Offered<L> = Option<Vec<Name<L>>>;

impl<L: Language> Default for Edges<L> {
    fn default() -> Self {
        Edges {
            list: Vec::new(),
            single: FxHashMap::default(),
            whole: Vec::new(),
            ties: Vec::new(),
            any_rival: false,
            any_lifted: false,
            any_member: false,
            directory: OnceLock::new(),
        }
    }
}

impl<L: Language> Edges<L> {
    /// What [`push`](Self::push) needs to keep the directory up to date, if there is one.
    pub(crate) fn directory_entries(&self, table: &SymbolTable<L>, edge: &Edge) -> Offered<L> {
        self.directory.get().and_then(|_| offered_by(table, edge))
    }

    pub(crate) fn push(&mut self, edge: Edge, only: Option<Name<L>>, offered: Offered<L>) {
        let index = u32::try_from(self.list.len()).expect("a scope has under 2^32 edges");
        match only {
            Some(name) => self.single.entry(name).or_default().push(index),
            None => {
                self.whole.push(index);
                if let Some(directory) = self.directory.get_mut() {
                    directory.add(index, offered);
                }
            }
        }
        if !self.ties.iter().any(|tie| tie.0 == edge.rank) {
            self.ties.push((edge.rank, edge.tie));
        }
        self.any_rival |= edge.rank == 0;
        self.any_lifted |= edge.lifted;
        self.any_member |= edge.reach != Reach::Inside;
        self.list.push(edge);
    }

    pub(crate) fn tie(&self, rank: u8) -> Tie {
        self.ties.iter().find(|tie| tie.0 == rank).map_or(Tie::Ambiguous, |tie| tie.1)
    }

    pub(crate) fn forget_directory(&mut self) {
        self.directory.take();
    }

    /// The indices of the imports that bring in this one name.
    pub(crate) fn single(&self, name: Name<L>) -> impl Iterator<Item = u32> + use<'_, L> {
        self.single.get(&name).into_iter().flatten().copied()
    }

    /// The indices of the other edges that may offer a name. The directory knows nothing of a rename that is tried.
    pub(crate) fn whole(
        &self,
        file: File<'_, L>,
        name: Name<L>,
        renaming: bool,
    ) -> impl Iterator<Item = u32> + use<'_, L> {
        let [listed, others] = if renaming || self.whole.len() <= FEW_EDGES {
            [&[], self.whole.as_slice()]
        } else {
            let directory = self.directory.get_or_init(|| {
                file.note_link();
                self.make_directory(file.table)
            });
            [directory.by_name.get(&name).map_or(&[][..], Vec::as_slice), &directory.open_ended]
        };
        listed.iter().chain(others).copied()
    }

    fn make_directory(&self, table: &SymbolTable<L>) -> Box<Directory<L>> {
        let mut directory = Directory { by_name: FxHashMap::default(), open_ended: Vec::new() };
        let mut imported = FxHashSet::default();
        for &index in &self.whole {
            let edge = &self.list[index as usize];
            // A second import of one file in the same manner adds nothing.
            if edge.import.is_none()
                || imported.insert((edge.target, edge.rank, edge.reach.is_exported()))
            {
                directory.add(index, offered_by(table, edge));
            }
        }
        Box::new(directory)
    }
}

impl<L: Language> Directory<L> {
    fn add(&mut self, edge: u32, offered: Offered<L>) {
        let Some(names) = offered else { return self.open_ended.push(edge) };
        for name in names {
            self.by_name.entry(name).or_default().push(edge);
        }
    }
}

fn offered_by<L: Language>(table: &SymbolTable<L>, edge: &Edge) -> Offered<L> {
    let Place::File(source) = edge.target else { return None };
    let Some(source) = table.try_file(source) else { return Some(Vec::new()) };
    let root = source.scope(ROOT);
    let is_open = root.passes_on() || root.shared().is_some();
    let members = root.all_bindings().filter(|binding| binding.reach() != Reach::Inside);
    (!is_open).then(|| members.map(|binding| binding.full_name()).collect())
}
