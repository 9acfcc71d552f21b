//! Building a file apart from its table, on any thread.

use std::sync::Arc;
use std::{fmt, mem};

use sympool_intern::{Trace, Tracer};

use super::Builder;
use crate::describe::{FileId, Language, Stamp};
use crate::store::{Contents, ROOT};
use crate::table::{Lending, Spares, SymbolTable, Ties};

/// The next contents of one file, which are built without the table and then [put in](SymbolTable::insert).
///
/// A draft sees no other file, so what leads into one is resolved only afterwards. The ids that its builder gives out
/// hold in the table. No answer depends on the order in which drafts are built or put in.
///
/// ```
/// # use sympool_intern::SharedPool;
/// # use sympool_scope::*;
/// # struct Toy;
/// # impl Language for Toy { type Namespace = (); type ScopeKind = (); type Data = (); }
/// let (pool, mut table, range) = (SharedPool::new(), SymbolTable::<Toy>::new(), TextRange::default());
/// let (main, library) = (table.add_file(()), table.add_file(()));
/// let (mut first, mut second) = (table.draft(main), table.draft(library));
///
/// let (call, function) = std::thread::scope(|threads| {
///     let call = threads.spawn(|| first.build().record(Use::new((), pool.intern("f"), range).member_of(library)));
///     let function = second.build().declare(Declaration::new((), pool.intern("f"), range, ()).exported()).unwrap();
///     (call.join().unwrap(), function)
/// });
/// assert!(table.insert(first) && table.insert(second));
/// assert_eq!(table.reference(call).binding().unwrap().id(), function);
/// ```
#[must_use = "a draft changes nothing until it is passed to `SymbolTable::insert`"]
#[doc(alias = "parallel")]
pub struct Draft<L: Language> {
    /// Holds the file as its newest, and nothing else. It counts stamps on from `first_stamp`, by itself. That is
    /// safe because ids name their file, and of a file's drafts only the latest can be put in.
    table: Box<SymbolTable<L>>,
    first_stamp: Stamp,
    is_built: bool,
}

impl<L: Language> Draft<L> {
    /// The file that this is a draft of.
    pub fn file(&self) -> FileId {
        self.table.newest_id
    }

    /// Empties the draft and starts to fill it.
    pub fn build(&mut self) -> Builder<'_, L> {
        if mem::replace(&mut self.is_built, true) {
            self.table.newest =
                Contents::new(self.table.next_stamp(), self.table.newest.scopes[ROOT].kind);
        }
        Builder::new(&mut self.table, None)
    }
}

impl<L: Language> SymbolTable<L> {
    /// Starts an empty [`Draft`] of a file. The file stays as it is until that is put in.
    ///
    /// # Panics
    ///
    /// If the file was removed.
    #[track_caller]
    pub fn draft(&mut self, file: FileId) -> Draft<L> {
        let root = self.file(file).root().kind();
        let stamp = self.next_stamp();
        self.slot_mut(file.slot).latest = stamp;
        let spares = match &self.lending {
            Lending::Lends(spares) | Lending::Borrows { spares, .. } => spares.clone(),
            Lending::None => Spares::default(),
        };
        self.lending = Lending::Lends(spares.clone());
        let newest = Contents::new(stamp, root);
        let lending = Lending::Borrows { spares, ties: Ties::default() };
        let table = SymbolTable { newest, newest_id: file, stamp, lending, ..SymbolTable::new() };
        Draft { table: Box::new(table), first_stamp: stamp, is_built: false }
    }

    /// Replaces a file's contents with a draft, as [`build`](Self::build) would have, and tells whether it did.
    ///
    /// It does not if the file was removed, built or drafted again since, so that slow work never overwrites newer
    /// work. The ids from such a draft mean nothing to the table. Nor does it take a draft from another table.
    pub fn insert(&mut self, draft: Draft<L>) -> bool {
        let file = draft.file();
        let SymbolTable { newest, stamp, lending, .. } = *draft.table;
        let Lending::Lends(ours) = &self.lending else { return false };
        let Lending::Borrows { spares: theirs, ties } = lending else { return false };
        let is_ours = Arc::ptr_eq(ours, &theirs);
        if !is_ours || self.slot(file.slot).is_none_or(|slot| slot.latest != draft.first_stamp) {
            return false;
        }
        self.stamp = self.stamp.max(stamp);
        let replacement = self.start_replacing(file);
        self.set_contents(file, newest);
        self.finish_replacing(replacement, ties);
        true
    }
}

impl<L: Language> fmt::Debug for Draft<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Draft").field("file", &self.file()).finish_non_exhaustive()
    }
}

/// The table does not hold a draft's names until it is put in, so a purge before that needs it as a root.
impl<L: Language<ScopeKind: Trace, Data: Trace>> Trace for Draft<L> {
    fn trace(&self, tracer: &mut Tracer<'_>) {
        self.table.trace(tracer);
    }
}
