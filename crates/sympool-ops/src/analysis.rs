//! Checks `.ops` files together, keeps them up to date, and answers questions about their names.
//!
//! [`OpsFrontEnd`] is the language for a [`Workspace`](sympool_workspace::Workspace), and has an example. A
//! [`CheckedFile`] compiles one of its files. The names live in a [`sympool_scope::SymbolTable`] over [`Ops`], so its
//! views ([`Binding`], scopes, references) are what the answers are made of.

mod check;
mod deprecated;
mod editor;
mod entity;
pub(crate) mod expansion;
mod file;
mod front_end;
mod host;
pub(crate) mod module;
mod no_imports;
mod occurrence;
mod report;
mod resolve;

pub use sympool_scope::Role;

#[expect(deprecated, reason = "they were released")]
pub use self::deprecated::{Analysis, Loader, RenameError};
pub use self::entity::{Binding, Entity, EntityKind, Namespace, Ops, ScopeKind};
pub use self::file::CheckedFile;
pub use self::front_end::{OpsFrontEnd, Unit};
pub use self::no_imports::NoImports;
pub use self::occurrence::Occurrence;
