//! Hashing a name, with foldhash under a random seed or with the user's own hasher.

use alloc::sync::Arc;
use core::hash::{BuildHasher, Hasher};
use core::panic::{RefUnwindSafe, UnwindSafe};

use foldhash::fast::RandomState;

use crate::head::{HEAD_BYTES, Head};
use crate::table::Hash32;

/// A name made ready for a search.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Key<'a> {
    pub(crate) bytes: &'a [u8],
    pub(crate) head: Head,
    pub(crate) hash: Hash32,
}

/// The user's hasher is boxed so that it is no type parameter of the pool, and of all that takes a pool.
#[derive(Clone, Default)]
pub(crate) struct NameHasher {
    standard: RandomState,
    custom: Option<Arc<HashFunction>>,
}

type HashFunction = dyn Fn(&[u8]) -> u64 + Send + Sync;

// A name is hashed before anything is changed, so a hasher that panics leaves a pool as it was.
impl UnwindSafe for NameHasher {}
impl RefUnwindSafe for NameHasher {}

impl NameHasher {
    pub(crate) fn custom(builder: impl BuildHasher + Send + Sync + 'static) -> NameHasher {
        NameHasher {
            custom: Some(Arc::new(move |name| builder.hash_one(name))),
            ..NameHasher::default()
        }
    }

    pub(crate) fn is_standard(&self) -> bool {
        self.custom.is_none()
    }

    #[inline(always)]
    pub(crate) fn key<'a>(&self, bytes: &'a [u8]) -> Key<'a> {
        match (&self.custom, bytes.first_chunk(), bytes.last_chunk()) {
            (Some(custom), ..) => {
                Key { bytes, head: Head::of(bytes), hash: Hash32::new(custom(bytes)) }
            }
            (None, Some(first), Some(last)) if bytes.len() > HEAD_BYTES => {
                let head = Head(u128::from_le_bytes(*first));
                let mut hasher = self.standard.build_hasher();
                if bytes.len() <= 2 * HEAD_BYTES {
                    hasher.write_u128(head.0);
                    hasher.write_u128(u128::from_le_bytes(*last));
                } else {
                    hasher.write(bytes);
                }
                Key { bytes, head, hash: Hash32::new(hasher.finish() ^ bytes.len() as u64) }
            }
            (None, ..) => {
                let head = Head::of(bytes);
                Key { bytes, head, hash: Hash32::new(self.hash_head(head)) }
            }
        }
    }

    /// The standard hash of a name of at most 16 bytes. The length is left out: only names that differ in trailing
    /// NULs share a head.
    #[inline(always)]
    pub(crate) fn hash_head(&self, head: Head) -> u64 {
        self.standard.hash_one(head.0)
    }
}
