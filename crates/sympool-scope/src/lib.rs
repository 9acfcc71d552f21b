//! A symbol table for any language: scopes, bindings, references and imports over interned names.
//!
//! Describe your language with [`Language`], add a file to a [`SymbolTable`], and tell its
//! [`Builder`] what you meet as you walk the source. While you build, a lookup costs the same at any
//! depth. Afterwards the table answers an editor's questions through [`File`], [`Scope`],
//! [`Binding`] and [`Reference`]. For modules and classes, start at [`Use`] and [`Edge`]. To build on many threads, see
//! [`Draft`]. The names that depend on types are answered in a workspace.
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
//! assert_eq!(Suggester::new().for_reference_in(&pool, typo), Some(total));
//! ```

#![cfg_attr(docsrs, feature(doc_cfg))]

// The floors, from the ground up. Each uses only those before it, which `tests/floors.rs` checks.

// What a user describes: languages, declarations, uses, edges and ids.
mod describe;

// What is stored for a file, and for the packages that files share.
mod store;

// What is remembered of the resolver's work.
mod remember;

// The table, and views of what it stores.
mod table;

// From a name to its binding.
mod resolve;

// The questions of a compiler or an editor.
mod ask;

// Filling and replacing files.
mod build;

// Saving and loading.
#[cfg(feature = "serde")]
mod save;

pub use text_size::{TextRange, TextSize};

pub use crate::ask::{Face, RenameConflict, Renamer, Renaming, Suggester};
pub use crate::build::{AnswerSheet, Builder, Draft, Interface, Redeclaration};
pub use crate::describe::{
    Access, BindingId, Declaration, Edge, FileId, Import, Language, Place, ReferenceId, Relation,
    Role, Rule, ScopeId, Sharing, Tie, Unresolved, Use,
};
pub use crate::table::{Binding, File, Reference, Scope, SymbolTable};
