//! Checks `.ops` files together, keeps them up to date, and answers questions about their names.
//!
//! [`OpsFrontEnd`] is the language for a [`Workspace`], and has an example. A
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
use sympool_workspace::Workspace;

#[expect(deprecated, reason = "they were released")]
pub use self::deprecated::{Loader, RenameError};
pub use self::entity::{Binding, Entity, EntityKind, Namespace, Ops, ScopeKind};
pub use self::file::CheckedFile;
pub use self::front_end::{OpsFrontEnd, Unit};
pub use self::no_imports::NoImports;
pub use self::occurrence::Occurrence;

// Its methods are in `deprecated`. It is defined here, since the released promises name it by where that is.
/// A set of open files and all that they import.
///
/// [`open`](Analysis::open), [`close`](Analysis::close) and [`reload`](Analysis::reload) only take
/// note of a change. [`update`](Analysis::update) applies them: it parses what changed, and checks
/// that and whatever it can affect. Files are known by the name of their source.
///
/// Names go into your pool, which must be the same in every call. Purge it with the analysis among
/// the roots.
#[deprecated(note = "use a `Workspace` of `OpsFrontEnd`, and `CheckedFile::new`")]
#[derive(Debug)]
pub struct Analysis {
    /// It has the caller's pool only during an update.
    workspace: Workspace<OpsFrontEnd>,
}
