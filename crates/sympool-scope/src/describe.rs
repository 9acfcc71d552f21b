//! What a user describes to the table, and the ids and causes that it gives back. These are plain values.

mod declaration;
mod edge;
mod id;
mod import;
mod language;
mod place;
mod relation;
mod role;
mod rule;
mod unresolved;
mod usage;

pub use self::declaration::Declaration;
pub(crate) use self::declaration::Details;
pub use self::edge::{Edge, Tie};
pub(crate) use self::edge::{PRELUDE_RANK, SINGLE_RANK};
#[cfg(feature = "serde")]
pub(crate) use self::id::one_based;
pub use self::id::{BindingId, FileId, ReferenceId, ScopeId};
pub(crate) use self::id::{
    BindingIdx, Bindings, HashedId, Numbered, ReferenceIdx, References, ScopeIdx, Scopes, Stamp,
};
pub use self::import::Import;
pub(crate) use self::import::Selection;
pub use self::language::Language;
pub(crate) use self::language::Name;
pub(crate) use self::place::Reach;
pub use self::place::{Place, Sharing};
pub use self::relation::Relation;
pub use self::role::Role;
pub use self::rule::Rule;
pub use self::unresolved::Unresolved;
pub use self::usage::{Access, Use};
pub(crate) use self::usage::{Route, Start};
