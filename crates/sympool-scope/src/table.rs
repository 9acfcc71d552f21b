//! The table: its files, and the way from an id to what it names.

use std::collections::BTreeSet;
use std::ops::{Index, IndexMut};
use std::{fmt, mem};

use rustc_hash::FxHashSet;
use sympool_intern::{Trace, Tracer};

use crate::chains::Chains;
use crate::contents::{Contents, ROOT};
use crate::id::Stamp;
use crate::{
    Binding, BindingId, Builder, File, FileId, Language, Reference, ReferenceId, Scope, ScopeId,
};

/// There are fewer slots than stamps, so no file has this one.
const NO_SLOT: u32 = u32::MAX;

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
pub struct SymbolTable<L: Language> {
    /// Boxed, so that a file that was removed leaves only a word behind.
    pub(crate) files: Vec<Option<Box<FileSlot<L>>>>,
    pub(crate) vacant: BTreeSet<u32>,
    /// The contents of the file that was built last, whose slot is left empty. They are kept here so
    /// that a builder reaches them in one step.
    pub(crate) newest: Contents<L>,
    pub(crate) newest_slot: u32,
    /// The newest stamp issued.
    pub(crate) stamp: Stamp,
    /// Lent to each builder in turn.
    pub(crate) chains: Chains<L::Namespace>,
}

pub(crate) struct FileSlot<L: Language> {
    pub(crate) stamp: Stamp,
    /// Reach these through [`SymbolTable::contents`].
    pub(crate) contents: Contents<L>,
    /// The slots of the files that import this one or refer directly into it.
    pub(crate) users: BTreeSet<u32>,
}

impl<L: Language> SymbolTable<L> {
    /// Creates a table with no files.
    pub fn new() -> Self {
        SymbolTable {
            files: Vec::new(),
            vacant: BTreeSet::new(),
            newest: Contents::without_root(),
            newest_slot: NO_SLOT,
            stamp: Stamp::MIN,
            chains: Chains::default(),
        }
    }

    /// Adds an empty file whose outermost scope is of the given kind.
    ///
    /// It can be imported at once and [built](Self::build) later, so files may come in any order.
    pub fn add_file(&mut self, root: L::ScopeKind) -> FileId {
        let stamp = self.next_stamp();
        let slot = self.vacant.pop_first().unwrap_or_else(|| {
            self.files.push(None);
            // There are fewer slots than stamps.
            (self.files.len() - 1) as u32
        });
        let contents = Contents::new(stamp, root);
        self.files[slot as usize] =
            Some(Box::new(FileSlot { stamp, contents, users: BTreeSet::new() }));
        FileId { slot, stamp }
    }

    /// Empties a file and starts to fill it. The ids of all that it held go stale.
    ///
    /// # Panics
    ///
    /// If the file was removed.
    #[track_caller]
    pub fn build(&mut self, file: FileId) -> Builder<'_, L> {
        let root = self.file(file).contents.scopes[ROOT].kind;
        self.detach(file);
        let stamp = self.next_stamp();
        let before = mem::replace(&mut self.newest, Contents::new(stamp, root));
        let before_slot = mem::replace(&mut self.newest_slot, file.slot);
        if before_slot != NO_SLOT {
            self.slot_mut(before_slot).contents = before;
        }
        self.slot_mut(file.slot).contents = Contents::without_root();
        Builder::new(self, file)
    }

    /// Removes a file, and tells whether it was there. Imports of it offer nothing from now on.
    pub fn remove_file(&mut self, file: FileId) -> bool {
        if self.try_file(file).is_none() {
            return false;
        }
        self.detach(file);
        if self.newest_slot == file.slot {
            (self.newest, self.newest_slot) = (Contents::without_root(), NO_SLOT);
        }
        self.files[file.slot as usize] = None;
        self.vacant.insert(file.slot);
        while self.files.pop_if(|last| last.is_none()).is_some() {
            self.vacant.pop_last();
        }
        if self.files.len() < self.files.capacity() / 4 {
            self.files.shrink_to_fit();
        }
        true
    }

    /// The files of the table.
    pub fn files(&self) -> impl Iterator<Item = File<'_, L>> {
        (0..self.files.len() as u32).filter_map(|slot| self.file_in_slot(slot))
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
        let record = file.contents.scopes.get(id.key)?;
        (record.stamp == id.stamp).then_some(Scope { file, key: id.key, record })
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
        let record = file.contents.bindings.get(id.key)?;
        (record.stamp == id.stamp).then_some(Binding { file, key: id.key, record })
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
        let record = file.contents.references.get(id.key)?;
        (record.stamp == id.stamp).then_some(Reference { file, key: id.key, record })
    }

    #[inline]
    pub(crate) fn file_in_slot(&self, slot: u32) -> Option<File<'_, L>> {
        let stamp = self.files.get(slot as usize)?.as_ref()?.stamp;
        Some(File { table: self, id: FileId { slot, stamp }, contents: self.contents(slot)? })
    }

    #[inline(always)]
    fn contents(&self, slot: u32) -> Option<&Contents<L>> {
        if slot == self.newest_slot {
            return Some(&self.newest);
        }
        Some(&self.files.get(slot as usize)?.as_ref()?.contents)
    }

    #[inline(always)]
    fn contents_mut(&mut self, slot: u32) -> Option<&mut Contents<L>> {
        if slot == self.newest_slot {
            return Some(&mut self.newest);
        }
        Some(&mut self.files.get_mut(slot as usize)?.as_mut()?.contents)
    }

    #[inline]
    pub(crate) fn slot(&self, slot: u32) -> &FileSlot<L> {
        self.files[slot as usize].as_ref().expect("the file is in the table")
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

    /// The users of a file, nearest first, and the users of each of those that `passes_on` accepts.
    pub(crate) fn users(&self, slot: u32, passes_on: impl Fn(&Contents<L>) -> bool) -> Vec<u32> {
        let mut found: Vec<u32> =
            self.slot(slot).users.iter().copied().filter(|&u| u != slot).collect();
        if found.is_empty() {
            return found;
        }
        let mut seen: FxHashSet<u32> = found.iter().copied().chain([slot]).collect();
        let mut next = 0;
        while let Some(&user) = found.get(next) {
            if self.contents(user).is_some_and(&passes_on) {
                found.extend(self.slot(user).users.iter().filter(|&&user| seen.insert(user)));
            }
            next += 1;
        }
        found
    }

    /// The other files whose references may lead into this one.
    pub(crate) fn viewers(&self, slot: u32) -> Vec<u32> {
        self.users(slot, |contents| contents.imports.any_exported())
    }

    /// Drops what any file has worked out from the exports of this one.
    pub(crate) fn unlink(&mut self, slot: u32) {
        for viewer in self.viewers(slot).into_iter().chain([slot]) {
            let contents = self.contents_mut(viewer).expect("the file is in the table");
            contents.links.take();
            contents.imports.forget_directory();
        }
    }

    /// The slots of the files that one file imports or refers directly into.
    pub(crate) fn used_by(&self, slot: u32) -> Vec<u32> {
        let contents = self.contents(slot).expect("the file is in the table");
        let imported = contents.imports.iter().filter_map(|import| self.try_file(import.source()));
        let referred = contents.foreign.iter().filter_map(|id| self.file_in_slot(id.file));
        imported.chain(referred).map(|file| file.id.slot).collect()
    }

    /// Cuts the ties between a file's present contents and the other files.
    fn detach(&mut self, file: FileId) {
        self.unlink(file.slot);
        for used in self.used_by(file.slot) {
            self.slot_mut(used).users.remove(&file.slot);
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
        let record = self.contents(id.file).and_then(|contents| contents.bindings.get(id.key));
        &live(record.filter(|record| record.stamp == id.stamp), id).data
    }
}

impl<L: Language> IndexMut<BindingId> for SymbolTable<L> {
    #[inline]
    #[track_caller]
    fn index_mut(&mut self, id: BindingId) -> &mut L::Data {
        let record = self.contents_mut(id.file).and_then(|file| file.bindings.get_mut(id.key));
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
