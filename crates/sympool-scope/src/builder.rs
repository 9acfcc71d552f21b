//! Filling one file, in the order in which a parser or a tree walk meets things.

mod connect;
mod declare;
mod discard;
mod nesting;
mod refer;
mod rules;
mod waiting;

use std::ops::{Index, IndexMut};
use std::{fmt, mem};

use sympool_intern::{Trace, Tracer};

use self::rules::Seals;
use crate::chains::{Chains, Scratch};
use crate::contents::{Contents, END_OF_TEXT, ROOT};
use crate::slots::Key;
use crate::{BindingId, File, FileId, Language, SymbolTable};

/// Fills one file of a [`SymbolTable`]. It starts in the file's outermost scope.
///
/// Each name heads a chain of the bindings that it shadows, so a lookup reads one array entry at any
/// depth. Indexing the builder with a [`BindingId`] gives that binding's data.
///
/// ```
/// # use sympool_intern::Pool;
/// # use sympool_scope::*;
/// # struct Toy;
/// # impl Language for Toy { type Namespace = (); type ScopeKind = (); type Data = u32; }
/// # let at = |start: u32, end: u32| TextRange::new(start.into(), end.into());
/// # let later = Pool::new().intern("later");
/// let mut table = SymbolTable::<Toy>::new();
/// let file = table.add_file(());
///
/// // { later() } fn later
/// let mut builder = table.build(file);
/// builder.enter_scope((), 0.into());
/// let call = builder.refer_later((), later, at(2, 7));
/// builder.leave_scope(11.into());
/// let function = builder.declare(Declaration::new((), later, at(15, 20), 0).hoisted()).unwrap();
/// builder[function] = 7;
/// builder.finish();
///
/// assert_eq!(table.reference(call).binding().unwrap().data(), &7);
/// ```
#[must_use = "the file stays empty unless something is declared through its builder"]
pub struct Builder<'t, L: Language> {
    table: &'t mut SymbolTable<L>,
    file: FileId,
    /// A chain holds the bindings of the open scopes: innermost first, and newest first in a scope.
    chains: Chains<L::Namespace>,
    current: Key,
    /// The open scopes, each at the index of its depth. The last is the current one.
    open: Vec<OpenScope>,
    /// A chain holds the deferred references that no scope has resolved yet, newest first.
    waiting: Chains<L::Namespace>,
    has_deferred: bool,
    seals: Seals<L::Namespace>,
    /// Counts the steps after which a scope cannot be discarded by cutting the arenas short: those that can put
    /// something of an outer scope among its records, and those that add to the extras.
    detours: u64,
}

#[derive(Clone, Copy)]
struct OpenScope {
    key: Key,
    /// The references from this index on were made since the scope was last entered.
    references_start: u32,
    /// The builder's count when the scope was entered.
    detours: u64,
}

impl<'t, L: Language> Builder<'t, L> {
    pub(crate) fn new(table: &'t mut SymbolTable<L>, file: FileId) -> Self {
        let Scratch { chains, waiting } = table.take_scratch();
        let mut builder = Builder {
            chains,
            table,
            file,
            current: ROOT,
            open: vec![OpenScope { key: ROOT, references_start: 0, detours: 0 }],
            waiting,
            has_deferred: false,
            seals: Seals::default(),
            detours: 0,
        };
        builder.start_rules(builder.scope().kind());
        builder
    }

    /// The whole table, with this file as far as it is built.
    ///
    /// Questions about offsets and about a binding's references index the file anew after each
    /// change, so keep those until it is finished.
    #[inline]
    pub fn table(&self) -> &SymbolTable<L> {
        self.table
    }

    /// The file that is being built.
    #[inline]
    pub fn file(&self) -> File<'_, L> {
        File { table: self.table, id: self.file, contents: self.contents() }
    }

    /// Closes the scopes that are still open, which then reach to the end of the text, and resolves
    /// the remaining deferred references. Dropping the builder does the same.
    pub fn finish(self) {}

    #[inline]
    fn contents(&self) -> &Contents<L> {
        &self.table.newest
    }

    #[inline]
    fn contents_mut(&mut self) -> &mut Contents<L> {
        self.table.touch();
        &mut self.table.newest
    }
}

impl<L: Language> Drop for Builder<'_, L> {
    fn drop(&mut self) {
        while self.current != ROOT {
            self.leave_scope(END_OF_TEXT);
        }
        if mem::take(&mut self.has_deferred) {
            self.resolve_last_waiting();
        }
        self.unwind_current_scope();
        let (chains, waiting) = (mem::take(&mut self.chains), mem::take(&mut self.waiting));
        self.table.return_scratch(Scratch { chains, waiting });
        self.table.attach(self.file);
    }
}

impl<L: Language> fmt::Debug for Builder<'_, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Builder").field("scope", &self.scope()).finish_non_exhaustive()
    }
}

/// The data of a binding. Panics if the id is stale.
impl<L: Language> Index<BindingId> for Builder<'_, L> {
    type Output = L::Data;

    #[inline]
    #[track_caller]
    fn index(&self, id: BindingId) -> &L::Data {
        &self.table[id]
    }
}

impl<L: Language> IndexMut<BindingId> for Builder<'_, L> {
    #[inline]
    #[track_caller]
    fn index_mut(&mut self, id: BindingId) -> &mut L::Data {
        &mut self.table[id]
    }
}

/// Traces the whole table, so that the pool can be purged in the middle of a file.
impl<L: Language<ScopeKind: Trace, Data: Trace>> Trace for Builder<'_, L> {
    fn trace(&self, tracer: &mut Tracer<'_>) {
        self.table.trace(tracer);
    }
}
