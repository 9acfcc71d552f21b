//! A symbol table for any language: scopes, bindings, references and imports over interned names.
//!
//! Describe your language with [`Language`], add a file to a [`SymbolTable`], and tell its
//! [`Builder`] what you meet as you walk the source. While you build, a lookup costs the same at any
//! depth. Afterwards the table answers an editor's questions through [`File`], [`Scope`],
//! [`Binding`] and [`Reference`]. For modules and classes, start at [`Use`] and [`Edge`]. To build on many threads, see
//! [`Draft`].
//!
//! ```
//! use sympool_intern::Pool;
//! use sympool_scope::{Declaration, Language, Suggester, SymbolTable, TextRange};
//!
//! struct Toy;
//! impl Language for Toy {
//!     type Namespace = ();
//!     type ScopeKind = ();
//!     type Data = i32;
//! }
//!
//! // let total = 1; { let total = 2; total; } totl;
//! let at = |start: u32, end: u32| TextRange::new(start.into(), end.into());
//! let mut pool = Pool::new();
//! let (total, totl) = (pool.intern("total"), pool.intern("totl"));
//!
//! let mut table = SymbolTable::<Toy>::new();
//! let file = table.add_file(());
//! let mut builder = table.build(file);
//! let outer = builder.declare(Declaration::new((), total, at(4, 9), 1)).unwrap();
//! builder.enter_scope((), 15.into());
//! let inner = builder.declare(Declaration::new((), total, at(21, 26), 2)).unwrap();
//! assert_eq!(builder.refer((), total, at(32, 37)), Ok(inner));
//! builder.leave_scope(40.into());
//! assert!(builder.refer((), totl, at(41, 45)).is_err());
//! builder.finish();
//!
//! let file = table.file(file);
//! assert_eq!(file.lookup_at(32.into(), (), total).unwrap().data(), &2);
//! assert_eq!(file.unused_bindings().next().unwrap().id(), outer);
//! let typo = file.unresolved_references().next().unwrap();
//! assert_eq!(Suggester::new().for_reference(&pool, typo), Some(total));
//! ```

mod binding;
mod builder;
mod chains;
mod clash;
mod contents;
mod declaration;
mod dependents;
mod derived;
mod draft;
mod edge;
mod edges;
mod extras;
mod face;
mod file;
mod id;
mod import;
mod index;
mod keyed;
mod link;
mod place;
mod reference;
mod rename;
mod resolve;
mod role;
mod rule;
#[cfg(feature = "serde")]
mod saved;
mod scope;
mod seen;
mod shared;
mod slots;
mod suggest;
mod sync;
mod table;
mod unused;
mod usage;

use std::fmt::Debug;
use std::hash::Hash;

use sympool_intern::Tracer;
pub use text_size::{TextRange, TextSize};

pub use crate::binding::Binding;
pub use crate::builder::Builder;
pub use crate::declaration::{Declaration, Redeclaration};
pub use crate::draft::Draft;
pub use crate::edge::{Edge, Tie};
pub use crate::face::Face;
pub use crate::file::File;
pub use crate::id::{BindingId, FileId, ReferenceId, ScopeId};
pub use crate::import::Import;
pub use crate::place::Place;
pub use crate::reference::{Reference, Unresolved};
pub use crate::rename::RenameConflict;
pub use crate::role::Role;
pub use crate::rule::Rule;
pub use crate::scope::Scope;
pub use crate::shared::Sharing;
pub use crate::suggest::Suggester;
pub use crate::table::SymbolTable;
pub use crate::usage::{Access, Use};

/// The types that a language keeps in its [`SymbolTable`]. Use `()` for any that you do not need.
///
/// The table is [`Trace`](sympool_intern::Trace) when `ScopeKind` and `Data` are. If a namespace holds a
/// symbol, also implement [`trace_namespace`](Language::trace_namespace).
pub trait Language: 'static {
    /// Keeps apart names that are spelled alike, such as types and values.
    ///
    /// Each namespace in use costs an array of up to 1 MiB, so this should be a plain enum.
    /// The members of a type belong in a scope of their own, not in a namespace of their own.
    type Namespace: Copy + Eq + Hash + Debug;

    /// What opened a scope: a file, a function, a block.
    type ScopeKind: Copy + Debug;

    /// What the language knows about a binding: its kind, type or value.
    type Data;

    /// How lookups pass a kind of scope, by namespace. By default they pass every scope freely.
    ///
    /// ```
    /// # use sympool_intern::Pool;
    /// # use sympool_scope::*;
    /// #[derive(Clone, Copy, Debug)]
    /// enum Kind { Module, Class, Function }
    ///
    /// struct Python;
    /// impl Language for Python {
    ///     type Namespace = ();
    ///     type ScopeKind = Kind;
    ///     type Data = ();
    ///
    ///     fn rules(kind: Kind) -> &'static [((), Rule)] {
    ///         if let Kind::Class = kind { &[((), Rule::Skipped)] } else { &[] }
    ///     }
    /// }
    ///
    /// let (x, mut table) = (Pool::new().intern("x"), SymbolTable::<Python>::new());
    /// let file = table.add_file(Kind::Module);
    /// let mut builder = table.build(file);
    /// builder.enter_scope(Kind::Class, 0.into());
    /// builder.declare(Declaration::new((), x, TextRange::default(), ())).unwrap();
    /// assert!(builder.lookup((), x).is_ok());
    /// builder.enter_scope(Kind::Function, 0.into());
    /// assert!(builder.lookup((), x).is_err());
    /// ```
    #[inline]
    fn rules(_kind: Self::ScopeKind) -> &'static [(Self::Namespace, Rule)]
    where
        Self: Sized,
    {
        &[]
    }

    /// Traces the symbols inside a namespace, so that a purge with the table as a root keeps them. By default there
    /// are none.
    ///
    /// ```
    /// # use sympool_intern::{Pool, Symbol, Trace, Tracer};
    /// # use sympool_scope::*;
    /// struct Markup;
    /// impl Language for Markup {
    ///     type Namespace = Symbol;
    ///     type ScopeKind = ();
    ///     type Data = ();
    ///
    ///     fn trace_namespace(dialect: &Symbol, tracer: &mut Tracer<'_>) {
    ///         dialect.trace(tracer);
    ///     }
    /// }
    ///
    /// let (mut pool, mut table) = (Pool::new(), SymbolTable::<Markup>::new());
    /// let (svg, rect, file) = (pool.intern("svg"), pool.intern("rect"), table.add_file(()));
    /// table.build(file).declare(Declaration::new(svg, rect, TextRange::default(), ())).unwrap();
    /// assert_eq!(pool.purge(&table).kept, 2);
    /// ```
    #[inline]
    fn trace_namespace(_namespace: &Self::Namespace, _tracer: &mut Tracer<'_>)
    where
        Self: Sized,
    {
    }
}
