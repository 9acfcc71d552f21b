//! Hashing a name, with foldhash under a random seed or with the user's own hasher.

use alloc::sync::Arc;
use core::hash::{BuildHasher, Hasher};
use core::panic::{RefUnwindSafe, UnwindSafe};

use foldhash::fast::RandomState;

use crate::ends::ends;
use crate::head::{HEAD_BYTES, Head};
use crate::hints::select_unpredictable;
use crate::table::Hash32;

/// Names of up to this length are covered by their head and their tail.
pub(crate) const COVERED_BYTES: usize = 2 * HEAD_BYTES;

/// A name made ready for a search.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Key<'a> {
    pub(crate) bytes: &'a [u8],
    pub(crate) head: Head,
    /// The head of the last 16 bytes, which for a short name is `head` again.
    pub(crate) tail: Head,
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

    /// Source has far more short names than long ones, so the branch pays: without it, `get` takes a sixth longer.
    #[inline(always)]
    pub(crate) fn key<'a>(&self, bytes: &'a [u8]) -> Key<'a> {
        let key = if bytes.len() <= HEAD_BYTES {
            self.standard_key(bytes, Head::of_short(bytes))
        } else {
            self.standard_key(bytes, Head(0))
        };
        match &self.custom {
            Some(custom) => Key { hash: Hash32::new(custom(bytes)), ..key },
            None => key,
        }
    }

    /// The hash of the name of `length` bytes that starts `window`. The window is the name, filled up to 16 bytes with
    /// anything. That is quicker than `key` where short and long names are mixed evenly.
    #[inline(always)]
    pub(crate) fn hash_window(&self, window: &[u8], length: usize) -> Hash32 {
        debug_assert_eq!(window.len(), length.max(HEAD_BYTES));
        match (window.first_chunk(), window.last_chunk()) {
            (Some(first), Some(last)) if self.is_standard() => {
                let kept = length.min(HEAD_BYTES);
                let (head, tail) = (Head::of_window(first, kept), Head::of_window(last, kept));
                self.standard_hash(&window[..length], head, tail)
            }
            _ => self.key(&window[..length]).hash,
        }
    }

    /// The key under the standard hasher, made with no branch on whether the name is short. `short_head` is only used
    /// if it is.
    #[inline(always)]
    pub(crate) fn standard_key<'a>(&self, bytes: &'a [u8], short_head: Head) -> Key<'a> {
        let is_short = bytes.len() <= HEAD_BYTES;
        let end = |chunk: [u8; HEAD_BYTES]| {
            select_unpredictable(is_short, short_head, Head(u128::from_le_bytes(chunk)))
        };
        let (first, last) = ends(bytes);
        let (head, tail) = (end(first), end(last));
        Key { bytes, head, tail, hash: self.standard_hash(bytes, head, tail) }
    }

    #[inline(always)]
    fn standard_hash(&self, bytes: &[u8], head: Head, tail: Head) -> Hash32 {
        let is_short = bytes.len() <= HEAD_BYTES;
        let mut hasher = self.standard.build_hasher();
        if bytes.len() <= COVERED_BYTES {
            hasher.write_u128(head.0);
            hasher.write_u128(tail.0);
        } else {
            hasher.write(bytes);
        }
        let hash = select_unpredictable(
            is_short,
            self.hash_head(head),
            hasher.finish() ^ bytes.len() as u64,
        );
        Hash32::new(hash)
    }

    /// The standard hash of a name of at most 16 bytes. The length is left out: only names that differ in trailing
    /// NULs share a head.
    #[inline(always)]
    pub(crate) fn hash_head(&self, head: Head) -> u64 {
        self.standard.hash_one(head.0)
    }
}
