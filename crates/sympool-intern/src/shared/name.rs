//! The text of one name in a shared pool, which must not move while other threads read it.

use alloc::boxed::Box;

use crate::hasher::Key;
use crate::head::HEAD_BYTES;

const INLINE_BYTES: usize = 22;

pub(super) struct Name(Storage);

enum Storage {
    /// The first `length` bytes are a copy of a whole `str`, and the rest are zero.
    Inline {
        bytes: [u8; INLINE_BYTES],
        length: u8,
    },
    Boxed(Box<str>),
    Static(&'static str),
}

impl Name {
    pub(super) fn copy_of(text: &str) -> Name {
        let mut bytes = [0; INLINE_BYTES];
        let Some(prefix) = bytes.get_mut(..text.len()) else {
            return Name(Storage::Boxed(text.into()));
        };
        prefix.copy_from_slice(text.as_bytes());
        Name(Storage::Inline { bytes, length: text.len() as u8 })
    }

    pub(super) fn borrowed(text: &'static str) -> Name {
        Name(Storage::Static(text))
    }

    #[inline(always)]
    pub(super) fn matches(&self, key: &Key<'_>) -> bool {
        match &self.0 {
            Storage::Inline { bytes, length } if key.bytes.len() <= HEAD_BYTES => {
                (usize::from(*length) == key.bytes.len())
                    & bytes.starts_with(&key.head.0.to_le_bytes())
            }
            _ => self.as_str().as_bytes() == key.bytes,
        }
    }

    #[inline]
    pub(super) fn as_str(&self) -> &str {
        match &self.0 {
            #[cfg(not(sympool_safe))]
            #[allow(unsafe_code)]
            // SAFETY: these bytes are a copy of a whole `str`. Only `copy_of` writes them.
            Storage::Inline { bytes, length } => unsafe {
                core::str::from_utf8_unchecked(&bytes[..usize::from(*length)])
            },
            #[cfg(sympool_safe)]
            Storage::Inline { bytes, length } => {
                core::str::from_utf8(&bytes[..usize::from(*length)])
                    .expect("the bytes were copied from a str")
            }
            Storage::Boxed(text) => text,
            Storage::Static(text) => text,
        }
    }
}
