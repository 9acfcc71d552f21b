//! The table: its files, and the way from an id to what it names.

use std::collections::BTreeSet;
use std::ops::{Index, IndexMut};
use std::{fmt, mem};

use sympool_intern::{Trace, Tracer};

use super::{Binding, File, FileSlot, Lending, Reference, Scope};
use crate::describe::{BindingId, FileId, Language, ReferenceId, ScopeId, Stamp};
use crate::remember::TableMemory;
use crate::store::{Contents, Registry, Scratch};

/// There are fewer slots than stamps, so no file has this one.
const NO_FILE: FileId = FileId { slot: u32::MAX, stamp: Stamp::MIN };

/// The scopes, bindings and references of any number of files, whose names come from one pool.
///
/// Each file has its own storage. Building it again or removing it frees that, and the next purge
/// frees its names. Files that import it resolve against the new contents without being built again.
///
/// With the `serde` feature a table can be saved and loaded, and ids keep their meaning. Names are
/// saved as symbols, so save the pool with it. The format has a version, and loading refuses a table
/// whose parts do not fit together.
///
/// ```
/// # use sympool_intern::Pool;
/// # use sympool_scope::*;
/// # struct Toy;
/// # impl Language for Toy { type Namespace = (); type ScopeKind = (); type Data = u32; }
/// let mut pool = Pool::new();
/// let mut table = SymbolTable::<Toy>::new();
/// let file = table.add_file(());
///
/// let name = pool.intern("answer");
/// let mut builder = table.build(file);
/// let answer = builder.declare(Declaration::new((), name, TextRange::default(), 42)).unwrap();
/// builder.finish();
/// pool.purge(&table);
/// assert_eq!((pool.resolve(name), table[answer]), ("answer", 42));
///
/// table.remove_file(file);
/// pool.purge(&table);
/// assert_eq!(pool.try_resolve(name), None);
/// assert!(table.try_binding(answer).is_none());
/// ```
#[doc(alias("environment", "name resolution"))]
pub struct SymbolTable<L: Language> {
    /// Boxed, so that a file that was removed leaves only a word behind.
    pub(crate) files: Vec<Option<Box<FileSlot<L>>>>,
    pub(crate) vacant: BTreeSet<u32>,
    /// The contents of the file that was built last, whose slot is left empty. They are kept here so
    /// that a builder reaches them in one step.
    pub(crate) newest: Contents<L>,
    pub(crate) newest_id: FileId,
    /// The newest stamp issued.
    pub(crate) stamp: Stamp,
    /// Lent to each builder in turn.
    pub(crate) scratch: Scratch<L::Namespace>,
    pub(crate) lending: Lending<L::Namespace>,
    pub(crate) registry: Registry,
    /// How many scopes, bindings and edges its finished files have.
    pub(crate) size: usize,
    /// Whether any file has ever been given answers.
    pub(crate) has_answers: bool,
    pub(crate) memory: TableMemory<L::Namespace>,
}

impl<L: Language> SymbolTable<L> {
    /// Creates a table with no files.
    pub fn new() -> Self {
        SymbolTable {
            files: Vec::new(),
            vacant: BTreeSet::new(),
            newest: Contents::without_root(),
            newest_id: NO_FILE,
            stamp: Stamp::MIN,
            scratch: Scratch::default(),
            lending: Lending::None,
            registry: Registry::default(),
            size: 0,
            has_answers: false,
            memory: TableMemory::default(),
        }
    }

    /// Adds an empty file whose outermost scope is of the given kind.
    ///
    /// It can be imported at once and [built](Self::build) later, so files may come in any order.
    pub fn add_file(&mut self, root: L::ScopeKind) -> FileId {
        self.add_ranked_file(root, 0)
    }

    /// Like [`add_file`](Self::add_file). The parts of a [package](crate::Builder::share_scope) are searched by the ranks of
    /// their files, and else as the files came. That decides which of two equal candidates a message names, so a hash
    /// of the file's name keeps messages the same from run to run. Ranks are not saved.
    pub fn add_ranked_file(&mut self, root: L::ScopeKind, rank: u64) -> FileId {
        let stamp = self.next_stamp();
        let slot = self.vacant.pop_first().unwrap_or_else(|| {
            self.files.push(None);
            // There are fewer slots than stamps.
            (self.files.len() - 1) as u32
        });
        self.files[slot as usize] =
            Some(Box::new(FileSlot { rank, ..FileSlot::new(stamp, Contents::new(stamp, root)) }));
        FileId { slot, stamp }
    }

    /// The files of the table.
    pub fn files(&self) -> impl Iterator<Item = File<'_, L>> {
        let drafted =
            matches!(self.lending, Lending::Borrows { .. }).then_some(self.newest_id.slot);
        (0..self.files.len() as u32).chain(drafted).filter_map(|slot| self.file_in_slot(slot))
    }

    /// The file with this id.
    ///
    /// # Panics
    ///
    /// If it was removed.
    #[inline]
    #[track_caller]
    pub fn file(&self, id: FileId) -> File<'_, L> {
        live(self.try_file(id), id)
    }

    /// The file with this id, unless it was removed.
    #[inline]
    pub fn try_file(&self, id: FileId) -> Option<File<'_, L>> {
        self.file_in_slot(id.slot).filter(|file| file.id == id)
    }

    /// The scope with this id.
    ///
    /// # Panics
    ///
    /// If the id is stale.
    #[inline]
    #[track_caller]
    pub fn scope(&self, id: ScopeId) -> Scope<'_, L> {
        live(self.try_scope(id), id)
    }

    /// The scope with this id, unless the id is stale.
    #[inline]
    pub fn try_scope(&self, id: ScopeId) -> Option<Scope<'_, L>> {
        let file = self.file_in_slot(id.file)?;
        let record = file.contents.scopes.get(id.idx)?;
        (record.stamp == id.stamp).then_some(Scope { file, idx: id.idx, record })
    }

    /// The binding with this id.
    ///
    /// # Panics
    ///
    /// If the id is stale.
    #[inline]
    #[track_caller]
    pub fn binding(&self, id: BindingId) -> Binding<'_, L> {
        live(self.try_binding(id), id)
    }

    /// The binding with this id, unless the id is stale.
    #[inline]
    pub fn try_binding(&self, id: BindingId) -> Option<Binding<'_, L>> {
        let file = self.file_in_slot(id.file)?;
        let record = file.contents.bindings.get(id.idx)?;
        (record.stamp == id.stamp).then_some(Binding { file, idx: id.idx, record })
    }

    /// The reference with this id.
    ///
    /// # Panics
    ///
    /// If the id is stale.
    #[inline]
    #[track_caller]
    pub fn reference(&self, id: ReferenceId) -> Reference<'_, L> {
        live(self.try_reference(id), id)
    }

    /// The reference with this id, unless the id is stale.
    #[inline]
    pub fn try_reference(&self, id: ReferenceId) -> Option<Reference<'_, L>> {
        let file = self.file_in_slot(id.file)?;
        let record = file.contents.references.get(id.idx)?;
        (record.stamp == id.stamp).then_some(Reference { file, idx: id.idx, record })
    }

    #[inline]
    pub(crate) fn file_in_slot(&self, slot: u32) -> Option<File<'_, L>> {
        if slot == self.newest_id.slot {
            return (self.newest_id != NO_FILE).then_some(File {
                table: self,
                id: self.newest_id,
                contents: &self.newest,
            });
        }
        let FileSlot { stamp, contents, .. } = self.slot(slot)?;
        Some(File { table: self, id: FileId { slot, stamp: *stamp }, contents })
    }

    #[inline(always)]
    fn contents(&self, slot: u32) -> Option<&Contents<L>> {
        if slot == self.newest_id.slot {
            return Some(&self.newest);
        }
        Some(&self.files.get(slot as usize)?.as_ref()?.contents)
    }

    #[inline(always)]
    pub(crate) fn contents_mut(&mut self, slot: u32) -> Option<&mut Contents<L>> {
        if slot == self.newest_id.slot {
            return Some(&mut self.newest);
        }
        Some(&mut self.files.get_mut(slot as usize)?.as_mut()?.contents)
    }

    /// A draft's table has no slots.
    #[inline]
    pub(crate) fn slot(&self, slot: u32) -> Option<&FileSlot<L>> {
        self.files.get(slot as usize)?.as_deref()
    }

    #[inline]
    pub(crate) fn slot_mut(&mut self, slot: u32) -> &mut FileSlot<L> {
        self.files[slot as usize].as_mut().expect("the file is in the table")
    }

    #[inline]
    pub(crate) fn next_stamp(&mut self) -> Stamp {
        self.stamp =
            self.stamp.checked_add(1).expect("a table makes under 2^32 builds and discards");
        self.stamp
    }

    /// Gives a file new contents, and makes it the newest.
    pub(crate) fn set_contents(&mut self, file: FileId, contents: Contents<L>) {
        let before = mem::replace(&mut self.newest, contents);
        let before_slot = mem::replace(&mut self.newest_id, file).slot;
        if before_slot != NO_FILE.slot {
            self.slot_mut(before_slot).contents = before;
        }
        self.slot_mut(file.slot).contents = Contents::without_root();
    }

    pub(crate) fn vacate(&mut self, file: FileId) {
        if self.newest_id == file {
            (self.newest, self.newest_id) = (Contents::without_root(), NO_FILE);
        }
        self.files[file.slot as usize] = None;
        self.vacant.insert(file.slot);
        while self.files.pop_if(|last| last.is_none()).is_some() {
            self.vacant.pop_last();
        }
        if self.files.len() < self.files.capacity() / 4 {
            self.files.shrink_to_fit();
        }
    }
}

#[inline(always)]
#[track_caller]
fn live<T>(found: Option<T>, id: impl fmt::Debug) -> T {
    match found {
        Some(found) => found,
        None => stale(id),
    }
}

#[cold]
#[inline(never)]
#[track_caller]
fn stale(id: impl fmt::Debug) -> ! {
    panic!("{id:?} is stale: what it named was removed, rebuilt or discarded")
}

impl<L: Language> Default for SymbolTable<L> {
    fn default() -> Self {
        Self::new()
    }
}

impl<L: Language> fmt::Debug for SymbolTable<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SymbolTable").field("files", &self.files().collect::<Vec<_>>()).finish()
    }
}

/// The data of a binding. Panics if the id is stale.
impl<L: Language> Index<BindingId> for SymbolTable<L> {
    type Output = L::Data;

    #[inline]
    #[track_caller]
    fn index(&self, id: BindingId) -> &L::Data {
        let record = self.contents(id.file).and_then(|contents| contents.bindings.get(id.idx));
        &live(record.filter(|record| record.stamp == id.stamp), id).data
    }
}

impl<L: Language> IndexMut<BindingId> for SymbolTable<L> {
    #[inline]
    #[track_caller]
    fn index_mut(&mut self, id: BindingId) -> &mut L::Data {
        let record = self.contents_mut(id.file).and_then(|file| file.bindings.get_mut(id.idx));
        &mut live(record.filter(|record| record.stamp == id.stamp), id).data
    }
}

impl<L: Language<ScopeKind: Trace, Data: Trace>> Trace for SymbolTable<L> {
    fn trace(&self, tracer: &mut Tracer<'_>) {
        for file in self.files() {
            file.contents.trace(tracer);
        }
    }
}
