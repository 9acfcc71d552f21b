//! The things that have members, and who sees those.

use super::{FileId, ReferenceId, ScopeId};

/// Something whose members can be named: the left of a `.`, or the far end of an [`Edge`](crate::Edge).
///
/// Its members are the bindings and edges that it [exports](crate::Declaration::exported). Whatever takes a place also
/// takes the id inside one, and takes `None::<FileId>` for [`Unknown`](Self::Unknown).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Place {
    /// A scope of the file that is being built.
    Scope(ScopeId),
    /// The outermost scope of any file, as it is when a question is asked.
    File(FileId),
    /// The members of what a reference in the file that is being built leads to.
    Path(ReferenceId),
    /// Something that the table cannot see, such as a package that is not installed. Any name in it is
    /// [unknowable](crate::Unresolved::Unknowable).
    Unknown,
}

impl From<ScopeId> for Place {
    fn from(scope: ScopeId) -> Place {
        Place::Scope(scope)
    }
}

impl From<FileId> for Place {
    fn from(file: FileId) -> Place {
        Place::File(file)
    }
}

impl From<Option<FileId>> for Place {
    fn from(file: Option<FileId>) -> Place {
        file.map_or(Place::Unknown, Place::File)
    }
}

impl From<ReferenceId> for Place {
    fn from(reference: ReferenceId) -> Place {
        Place::Path(reference)
    }
}

/// Which files' parts of a [shared scope](crate::Builder::share_scope) a lookup sees.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Sharing {
    /// Those of every file in the table: a package in Java or Go.
    Everywhere,
    /// Those of the files that the asking file imports whole, and of the files that those pass on: a package in
    /// Protocol Buffers, or a namespace in C++.
    Imported,
}

/// Who sees a binding or an edge.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) enum Reach {
    /// Bare names in its scope. It is no member.
    #[default]
    Inside,
    /// Those, and as a member, whatever is written within a place.
    Within(Place),
    Everywhere,
    /// It is a member, and no bare name finds it.
    Outside,
}

impl Reach {
    pub(crate) fn is_exported(self) -> bool {
        matches!(self, Reach::Everywhere | Reach::Outside)
    }

    pub(crate) fn place(self) -> Option<Place> {
        if let Reach::Within(place) = self { Some(place) } else { None }
    }
}
