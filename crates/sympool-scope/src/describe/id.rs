//! The handles that name things in a table without borrowing it.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::num::NonZeroU32;

use la_arena::{Idx, RawIdx};

/// The three arenas of a file. These types only tell their indices apart.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Scopes {}
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Bindings {}
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum References {}

pub(crate) type ScopeIdx = Idx<Scopes>;
pub(crate) type BindingIdx = Idx<Bindings>;
pub(crate) type ReferenceIdx = Idx<References>;

/// Between an index and its number, which counts from 0.
pub(crate) trait Numbered {
    fn with_number(number: u32) -> Self;
    fn number(self) -> u32;
}

impl<K> Numbered for Idx<K> {
    #[inline(always)]
    fn with_number(number: u32) -> Self {
        Idx::from_raw(RawIdx::from_u32(number))
    }

    #[inline(always)]
    fn number(self) -> u32 {
        self.into_raw().into_u32()
    }
}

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
    ($(#[$doc:meta])* $name:ident, $idx:ty, $mark:ident) => {
        $(#[$doc])*
        ///
        /// It goes stale when its file is built again or removed, or its scope is discarded. A stale
        /// id never names anything else. An id means nothing to a table that did not issue it.
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
        pub struct $name {
            pub(crate) file: u32,
            #[cfg_attr(feature = "serde", serde(rename = "key", with = "one_based"))]
            pub(crate) idx: $idx,
            pub(crate) stamp: Stamp,
        }

        impl Hash for $name {
            #[inline]
            fn hash<H: Hasher>(&self, state: &mut H) {
                let [mark, stamp, file, number] =
                    [$mark, self.stamp.get(), self.file, self.idx.number()].map(u128::from);
                state.write_u128(mark << 96 | stamp << 64 | file << 32 | number);
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let file = self.file;
                let index = self.idx.number();
                let stamp = self.stamp;
                write!(f, "{}({file}:{index}@{stamp})", stringify!($name))
            }
        }
    };
}

id_in_file! {
    /// The handle of a [`Scope`](crate::Scope).
    ScopeId, ScopeIdx, SCOPE_MARK
}

id_in_file! {
    /// The handle of a [`Binding`](crate::Binding). Indexing a table with it gives the binding's data.
    BindingId, BindingIdx, BINDING_MARK
}

id_in_file! {
    /// The handle of a [`Reference`](crate::Reference).
    ReferenceId, ReferenceIdx, REFERENCE_MARK
}

// An id hashes as one `u128` that starts with one of these. So a hasher can pick the ids out of a user's data, which
// needs no more for that than `#[derive(Hash)]`.
const SCOPE_MARK: u32 = u32::from_be_bytes(*b"\xFFsid");
const BINDING_MARK: u32 = u32::from_be_bytes(*b"\xFFbid");
const REFERENCE_MARK: u32 = u32::from_be_bytes(*b"\xFFrid");

/// An id that a hasher was given.
pub(crate) enum HashedId {
    Scope(ScopeId),
    Binding(BindingId),
    Reference(ReferenceId),
}

impl HashedId {
    pub(crate) fn recognize(hashed: u128) -> Option<HashedId> {
        let [mark, stamp, file, number] = [96, 64, 32, 0].map(|shift| (hashed >> shift) as u32);
        let stamp = Stamp::new(stamp)?;
        Some(match mark {
            SCOPE_MARK => HashedId::Scope(ScopeId { file, idx: Idx::with_number(number), stamp }),
            BINDING_MARK => {
                HashedId::Binding(BindingId { file, idx: Idx::with_number(number), stamp })
            }
            REFERENCE_MARK => {
                HashedId::Reference(ReferenceId { file, idx: Idx::with_number(number), stamp })
            }
            _ => return None,
        })
    }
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

/// In the saved formats, indices count from 1.
#[cfg(feature = "serde")]
pub(crate) mod one_based {
    use std::num::NonZeroU32;

    use la_arena::Idx;
    use serde::{Deserialize, Deserializer, Serializer};

    use super::Numbered;

    pub(crate) fn serialize<K, S: Serializer>(idx: &Idx<K>, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_u32(idx.number() + 1)
    }

    pub(crate) fn deserialize<'de, K, D: Deserializer<'de>>(from: D) -> Result<Idx<K>, D::Error> {
        Ok(Idx::with_number(NonZeroU32::deserialize(from)?.get() - 1))
    }
}
