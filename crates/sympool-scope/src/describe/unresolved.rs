//! The ways in which a lookup fails.

use std::error::Error;
use std::fmt;

use super::BindingId;

/// Why a name leads to no single binding.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unresolved {
    /// No binding of the name is visible.
    Undeclared,
    /// Imports or edges of the same rank offer these different bindings, which are at least two.
    Ambiguous(Box<[BindingId]>),
    /// This member has the name, but is [exported to](crate::Declaration::exported_to) another place.
    Private(BindingId),
    /// The path leads into a cycle of aliases, or rests on its own result.
    Cyclic,
    /// The name would be in a place that is [unknown](crate::Place::Unknown), or whose own path is unresolved. There is
    /// nothing to report here.
    Unknowable,
}

impl fmt::Display for Unresolved {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Unresolved::Undeclared => f.write_str("the name is not declared"),
            Unresolved::Ambiguous(all) => {
                write!(f, "imports offer {} bindings of the name", all.len())
            }
            Unresolved::Private(_) => f.write_str("the name is private"),
            Unresolved::Cyclic => f.write_str("the name is defined in a cycle"),
            Unresolved::Unknowable => f.write_str("the name would be in a place that is not known"),
        }
    }
}

impl Error for Unresolved {}
