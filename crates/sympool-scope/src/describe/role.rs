//! The two things that source can do with a name.

use std::fmt;

/// What one occurrence of a name does with it, for a language that lists them. It displays in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Role {
    /// Declares or defines it, for the first time or again.
    Declaration,
    /// Uses it.
    Reference,
}

impl Role {
    /// The word that this role displays as.
    pub fn as_str(self) -> &'static str {
        match self {
            Role::Declaration => "declaration",
            Role::Reference => "reference",
        }
    }
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}
