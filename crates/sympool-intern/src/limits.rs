//! What a pool refuses, and the error that says why.

use core::fmt;

use crate::entries::MAX_TEXT_BYTES;
use crate::id::MAX_SLOTS;
use crate::slots::MAX_LENGTH;
use crate::wear::is_old;

/// Why a name was not interned. The pool is as it was before the call.
///
/// ```
/// # use sympool_intern::{InternError, Pool};
/// let mut pool = Pool::builder().max_length(3).build();
/// assert_eq!(pool.try_intern("alpha"), Err(InternError::TooLong { length: 5, limit: 3 }));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InternError {
    /// The pool holds as many entries as it may. A purge gives room back.
    TooManyEntries {
        /// The number that it may hold.
        limit: usize,
    },
    /// The pool's text would grow past its limit. A purge gives room back.
    TooManyBytes {
        /// The bytes of text that it may hold.
        limit: usize,
    },
    /// The name is below the minimum length.
    TooShort {
        /// The name's length in bytes.
        length: usize,
        /// The least length allowed.
        limit: usize,
    },
    /// The name is above the maximum length.
    TooLong {
        /// The name's length in bytes.
        length: usize,
        /// The greatest length allowed.
        limit: usize,
    },
    /// Bytes given to a pool of text are not UTF-8.
    NotUtf8 {
        /// The offset of the first bad byte.
        offset: usize,
    },
    /// The pool has given out nearly all of its 4.2 billion symbols, and has none for this name. A purge gives little
    /// or no room back. [`Pool::wear`](crate::Pool::wear) warns of this long before, and shows how to go on.
    WornOut,
}

impl fmt::Display for InternError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::TooManyEntries { limit } => {
                write!(formatter, "the pool is at its limit of {limit} entries")
            }
            Self::TooManyBytes { limit } => {
                write!(formatter, "the pool's text would pass its limit of {limit} bytes")
            }
            Self::TooShort { length, limit } => {
                write!(formatter, "a name of {length} bytes is below the minimum length of {limit}")
            }
            Self::TooLong { length, limit } => {
                write!(formatter, "a name of {length} bytes is above the maximum length of {limit}")
            }
            Self::NotUtf8 { offset } => write!(formatter, "the name is not UTF-8 at byte {offset}"),
            Self::WornOut => formatter.write_str(
                "the pool is worn out: it has used up its 4.2 billion symbols, and never gives one out twice; \
                 move the live names to a new pool",
            ),
        }
    }
}

impl core::error::Error for InternError {}

impl InternError {
    /// Whether a purge could make room for the name.
    pub(crate) fn is_for_want_of_room(self) -> bool {
        matches!(self, Self::TooManyEntries { .. } | Self::TooManyBytes { .. } | Self::WornOut)
    }

    /// The panic of every `intern`.
    #[cold]
    #[track_caller]
    pub(crate) fn raise(self) -> ! {
        panic!("cannot intern: {self}")
    }
}

/// In a pool of names, no field is ever looser than in [`Limits::BUILT_IN`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub(crate) names: usize,
    pub(crate) text_bytes: usize,
    pub(crate) min_length: usize,
    pub(crate) max_length: usize,
}

/// How full a pool is.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Usage {
    pub(crate) names: usize,
    pub(crate) text_bytes: usize,
    /// Slots that cannot take a name: retired ones, and those of a frozen pool underneath.
    pub(crate) lost_slots: usize,
}

impl Limits {
    pub(crate) const BUILT_IN: Limits = Limits {
        names: MAX_SLOTS,
        text_bytes: MAX_TEXT_BYTES,
        min_length: 0,
        max_length: MAX_LENGTH,
    };

    #[inline]
    pub(crate) fn most_names(&self, usage: Usage) -> usize {
        self.names.min(MAX_SLOTS - usage.lost_slots)
    }

    #[inline]
    pub(crate) fn admit(&self, length: usize, usage: Usage) -> Result<(), InternError> {
        let names = self.most_names(usage);
        if length < self.min_length {
            Err(InternError::TooShort { length, limit: self.min_length })
        } else if length > self.max_length {
            Err(InternError::TooLong { length, limit: self.max_length })
        } else if usage.names >= names {
            if names < self.names && is_old(usage.lost_slots) {
                Err(InternError::WornOut)
            } else {
                Err(InternError::TooManyEntries { limit: names })
            }
        } else if length > self.text_bytes.saturating_sub(usage.text_bytes) {
            Err(InternError::TooManyBytes { limit: self.text_bytes })
        } else {
            Ok(())
        }
    }
}
