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
use text_size::TextSize;

use self::rules::Seals;
use crate::chains::Chains;
use crate::contents::{Contents, END_OF_TEXT, ROOT};
use crate::draft::Lending;
use crate::slots::Key;
use crate::{BindingId, File, FileId, Language, SymbolTable};

/// Room for scopes nested deeper than this is not kept between files.
const USUAL_DEPTH: usize = 256;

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
    has_reserved: bool,
    /// How many references the sweeps for deferred ones have passed.
    swept: u64,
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

/// What a builder borrows, so that each file need not allocate it again. It holds nothing between files.
pub(crate) struct Scratch<N> {
    chains: Chains<N>,
    waiting: Chains<N>,
    seals: Seals<N>,
    open: Vec<OpenScope>,
}

impl<N> Default for Scratch<N> {
    fn default() -> Self {
        Scratch {
            chains: Chains::default(),
            waiting: Chains::default(),
            seals: Seals::default(),
            open: Vec::new(),
        }
    }
}

impl<'t, L: Language> Builder<'t, L> {
    pub(crate) fn new(table: &'t mut SymbolTable<L>, file: FileId) -> Self {
        let Scratch { chains, waiting, seals, mut open } = table.take_scratch();
        open.push(OpenScope { key: ROOT, references_start: 0, detours: 0 });
        let mut builder = Builder {
            chains,
            table,
            file,
            current: ROOT,
            open,
            waiting,
            has_deferred: false,
            has_reserved: false,
            swept: 0,
            seals,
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

    /// Makes room at once for what a text of this length usually holds, which spares the copying as the file grows.
    /// What is not needed is given back when the file is finished.
    pub fn reserve(&mut self, text: TextSize) {
        let (bytes, contents) = (usize::from(text), self.contents_mut());
        contents.scopes.reserve(bytes / 128);
        contents.bindings.reserve(bytes / 96);
        contents.references.reserve(bytes / 32);
        self.has_reserved = true;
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
            self.sweep_waiting();
        }
        self.unwind_current_scope();
        // A draft is one of many, and the next can use what this gives back.
        if self.has_reserved || matches!(self.table.lending, Lending::Borrows(..)) {
            self.table.newest.shrink_to_fit();
        }
        self.chains.shrink();
        self.waiting.shrink();
        self.seals.shrink();
        self.open.clear();
        self.open.shrink_to(USUAL_DEPTH);
        let (chains, waiting) = (mem::take(&mut self.chains), mem::take(&mut self.waiting));
        let (seals, open) = (mem::take(&mut self.seals), mem::take(&mut self.open));
        self.table.return_scratch(Scratch { chains, waiting, seals, open });
        let ties = self.file().ties();
        match &mut self.table.lending {
            Lending::Borrows(_, kept) => **kept = ties,
            Lending::None | Lending::Lends(_) => self.table.attach(self.file, ties),
        }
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
