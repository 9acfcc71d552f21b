//! What a file asks of other files.

use std::fmt;

use sympool_intern::Symbol;
use text_size::TextRange;

use super::{Edge, FileId, Language, Name, PRELUDE_RANK, SINGLE_RANK};

/// Names taken from another file, for [`Builder::import`](crate::Builder::import).
///
/// A name is looked for in the file's own scopes, then among the names imported singly, then in the
/// files imported whole, and last in the preludes. If the first of those steps that knows the name
/// has two different bindings for it, each use of the name is
/// [ambiguous](crate::Unresolved::Ambiguous).
///
/// An import is an [`Edge`] of the outermost scope. For one name, an [alias](crate::Declaration::alias_of) can do more:
/// it is a binding, so it can be in any scope, and be found and renamed.
///
/// ```
/// # use sympool_intern::Pool;
/// # use sympool_scope::*;
/// # struct Toy;
/// # impl Language for Toy { type Namespace = (); type ScopeKind = (); type Data = (); }
/// # let mut pool = Pool::new();
/// # let (circle, round) = (pool.intern("circle"), pool.intern("round"));
/// # let range = TextRange::default();
/// let mut table = SymbolTable::<Toy>::new();
/// let (main, shapes) = (table.add_file(()), table.add_file(()));
///
/// let mut builder = table.build(main);
/// builder.import(Import::renamed(shapes, (), circle, range, round));
/// let call = builder.refer_later((), round, range);
/// builder.finish();
/// assert!(table.reference(call).binding().is_err());
///
/// let mut builder = table.build(shapes);
/// let binding = builder.declare(Declaration::new((), circle, range, ()).exported()).unwrap();
/// builder.finish();
/// assert_eq!(table.reference(call).binding().unwrap().id(), binding);
/// ```
#[must_use = "an import has no effect until it is passed to `Builder::import`"]
pub struct Import<L: Language> {
    pub(crate) source: FileId,
    pub(crate) range: TextRange,
    pub(crate) selection: Selection<L::Namespace>,
    pub(crate) exported: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) enum Selection<N> {
    One { namespace: N, name: Symbol, alias: Symbol },
    All,
    Prelude,
}

impl<L: Language> Import<L> {
    /// Imports all that `source` exports. `range` is where the import is written.
    pub fn all(source: FileId, range: TextRange) -> Self {
        Import { source, range, selection: Selection::All, exported: false }
    }

    /// Imports one name. The name, written at `range`, is recorded as a reference, so it is among
    /// the unresolved ones if `source` does not export it.
    pub fn one(source: FileId, namespace: L::Namespace, name: Symbol, range: TextRange) -> Self {
        Import::renamed(source, namespace, name, range, name)
    }

    /// Like [`one`](Self::one), but this file knows the binding as `alias`.
    pub fn renamed(
        source: FileId,
        namespace: L::Namespace,
        name: Symbol,
        range: TextRange,
        alias: Symbol,
    ) -> Self {
        Import {
            selection: Selection::One { namespace, name, alias },
            ..Import::all(source, range)
        }
    }

    /// Imports all that `source` exports as the outermost names of all: builtins, or what a host
    /// program provides. Any other import shadows a prelude, and a prelude is never unused.
    pub fn prelude(source: FileId) -> Self {
        Import { selection: Selection::Prelude, ..Import::all(source, TextRange::default()) }
    }

    /// Passes the imported names on to the files that import this one.
    pub fn exported(mut self) -> Self {
        self.exported = true;
        self
    }

    /// The file that the names come from.
    pub fn source(&self) -> FileId {
        self.source
    }

    /// Where the import is written. A prelude has the empty range at 0.
    pub fn range(&self) -> TextRange {
        self.range
    }

    /// Whether the imported names are [passed on](Self::exported).
    pub fn is_exported(&self) -> bool {
        self.exported
    }

    /// The name that a single import has in the importing file.
    pub fn name(&self) -> Option<Symbol> {
        self.alias().map(|alias| alias.symbol)
    }

    pub(crate) fn alias(&self) -> Option<Name<L::Namespace>> {
        match self.selection {
            Selection::One { namespace, alias, .. } => Some(Name::new(namespace, alias)),
            Selection::All | Selection::Prelude => None,
        }
    }

    /// The edge that this import is, given its index in its file.
    pub(crate) fn edge(&self, index: u32) -> Edge {
        let edge = Edge { import: Some(index), ..Edge::new(self.source, self.range) };
        let edge = if self.exported { edge.exported() } else { edge };
        match self.selection {
            Selection::One { .. } => edge.rank(SINGLE_RANK),
            Selection::All => edge,
            Selection::Prelude => edge.rank(PRELUDE_RANK),
        }
    }

    /// The name that a single import has in its source.
    pub(crate) fn original(&self) -> Option<Name<L::Namespace>> {
        match self.selection {
            Selection::One { namespace, name, .. } => Some(Name::new(namespace, name)),
            Selection::All | Selection::Prelude => None,
        }
    }
}

impl<L: Language> Clone for Import<L> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<L: Language> Copy for Import<L> {}

impl<L: Language> fmt::Debug for Import<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Import")
            .field("source", &self.source)
            .field("range", &self.range)
            .field("selection", &self.selection)
            .field("exported", &self.exported)
            .finish()
    }
}
