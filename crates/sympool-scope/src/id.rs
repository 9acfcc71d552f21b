//! The handles that name things in a table without borrowing it.

use std::fmt;
use std::num::NonZeroU32;

use crate::slots::Key;

/// Tells apart the things that have held one slot. A table never issues a stamp twice.
pub(crate) type Stamp = NonZeroU32;

/// A file of a [`SymbolTable`](crate::SymbolTable).
///
/// It stays the same when the file is built again, and never names another file once this one is
/// removed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct FileId {
    pub(crate) slot: u32,
    pub(crate) stamp: Stamp,
}

impl fmt::Debug for FileId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "FileId({}@{})", self.slot, self.stamp)
    }
}

macro_rules! id_in_file {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        ///
        /// It goes stale when its file is built again or removed, or its scope is discarded. A stale
        /// id never names anything else. An id means nothing to a table that did not issue it.
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
        pub struct $name {
            pub(crate) file: u32,
            pub(crate) key: Key,
            pub(crate) stamp: Stamp,
        }

        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let (file, index, stamp) = (self.file, self.key.index(), self.stamp);
                write!(f, "{}({file}:{index}@{stamp})", stringify!($name))
            }
        }
    };
}

id_in_file! {
    /// The handle of a [`Scope`](crate::Scope).
    ScopeId
}

id_in_file! {
    /// The handle of a [`Binding`](crate::Binding). Indexing a table with it gives the binding's data.
    BindingId
}

id_in_file! {
    /// The handle of a [`Reference`](crate::Reference).
    ReferenceId
}

// Ids hold no names, but they sit in user data that derives `Trace`.
macro_rules! holds_no_names {
    ($($name:ident),*) => {$(
        impl sympool_intern::Trace for $name {
            fn trace(&self, _: &mut sympool_intern::Tracer<'_>) {}
        }
    )*};
}

holds_no_names!(FileId, ScopeId, BindingId, ReferenceId);

/// Makes a borrowed view `Copy`, and equal to the views with its id, whatever the language's types.
macro_rules! view_traits {
    ($view:ident) => {
        impl<L: Language> Clone for $view<'_, L> {
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<L: Language> Copy for $view<'_, L> {}

        impl<L: Language> PartialEq for $view<'_, L> {
            fn eq(&self, other: &Self) -> bool {
                self.id() == other.id()
            }
        }

        impl<L: Language> Eq for $view<'_, L> {}

        impl<L: Language> std::hash::Hash for $view<'_, L> {
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                self.id().hash(state);
            }
        }
    };
}

pub(crate) use view_traits;
