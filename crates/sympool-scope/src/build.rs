//! Filling one file, in the order in which a parser or a tree walk meets things.

mod connect;
mod declare;
mod discard;
mod draft;
mod interface;
mod nesting;
mod outline;
mod redeclaration;
mod refer;
mod replace;
mod rules;
mod sheet;
mod waiting;

use std::ops::{Index, IndexMut};
use std::{fmt, mem};

use sympool_intern::{Trace, Tracer};
use text_size::TextSize;

pub use self::draft::Draft;
pub use self::interface::Interface;
pub use self::redeclaration::Redeclaration;
use self::replace::Replacement;
pub use self::sheet::AnswerSheet;
use crate::describe::{BindingId, Bindings, FileId, Language, References, ScopeIdx};
use crate::store::sync::lock;
use crate::store::{Chains, Contents, END_OF_TEXT, OpenScope, ROOT, Scratch, Seals};
use crate::table::{File, Lending, SymbolTable};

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
    /// What the table knew of the file before. A draft has none.
    replacement: Option<Box<Replacement>>,
    /// A chain holds the bindings of the open scopes: innermost first, and newest first in a scope.
    chains: Chains<L::Namespace, Bindings>,
    current: ScopeIdx,
    /// The open scopes, each at the index of its depth. The last is the current one.
    open: Vec<OpenScope>,
    /// A chain holds the deferred references that no scope has resolved yet, newest first.
    waiting: Chains<L::Namespace, References>,
    has_deferred: bool,
    has_reserved: bool,
    /// How many references the sweeps for deferred ones have passed.
    swept: u64,
    seals: Seals<L::Namespace>,
    /// Counts the steps after which a scope cannot be discarded by cutting the arenas short: those that can put
    /// something of an outer scope among its records, and those that add to the extras.
    detours: u64,
    /// The files that an edge of an inner scope has made this one a user of. Discarding the scope ends that.
    inner_edge_targets: Vec<FileId>,
}

impl<'t, L: Language> Builder<'t, L> {
    /// For the table's newest file, which is empty.
    fn new(table: &'t mut SymbolTable<L>, replacement: Option<Box<Replacement>>) -> Self {
        let Scratch { chains, waiting, seals, mut open } = match &table.lending {
            Lending::Borrows { spares, .. } => lock(spares).pop().unwrap_or_default(),
            Lending::None | Lending::Lends(_) => mem::take(&mut table.scratch),
        };
        table.memory.is_building = true;
        open.push(OpenScope { idx: ROOT, references_start: 0, detours: 0 });
        let mut builder = Builder {
            chains,
            file: table.newest_id,
            table,
            replacement,
            current: ROOT,
            open,
            waiting,
            has_deferred: false,
            has_reserved: false,
            swept: 0,
            seals,
            detours: 0,
            inner_edge_targets: Vec::new(),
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
        if self.has_reserved || self.replacement.is_none() {
            self.table.newest.shrink_to_fit();
        }
        let mut scratch = Scratch {
            chains: mem::take(&mut self.chains),
            waiting: mem::take(&mut self.waiting),
            seals: mem::take(&mut self.seals),
            open: mem::take(&mut self.open),
        };
        scratch.shrink();
        self.table.stop_building();
        // The ties bring back those whose edges are still there.
        for &used in &self.inner_edge_targets {
            self.table.remove_user(used, self.file);
        }
        let ties = self.file().ties();
        if let Lending::Borrows { spares, ties: kept } = &mut self.table.lending {
            lock(spares).push(scratch);
            *kept = ties;
        } else {
            self.table.scratch = scratch;
            let replacement = self.replacement.take().expect("only a draft replaces nothing");
            self.table.finish_replacing(*replacement, ties);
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
