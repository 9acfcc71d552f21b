//! The ways in which one binding can stand to another.

/// How one binding stands to another. [`Binding::related`](crate::Binding::related) has an example.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Relation {
    /// A member overrides or implements a member of a base.
    Overrides,
    /// A type has another as a direct base. An exported [edge](crate::Edge) from its scope to a path implies this.
    Extends,
    /// A value has a type. A path that it has the [members](crate::Declaration::with_members) of implies this.
    HasType,
}
