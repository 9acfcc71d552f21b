//! The two things that can go wrong in lexing. Bad characters are not among them: they become tokens.

use std::fmt;

use sympool_intern::InternError;
use text_size::TextRange;

/// Why a source, or one name in it, could not be lexed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LexError {
    /// The source has 4 GiB or more, which offsets cannot count.
    SourceTooLong {
        /// Its length in bytes.
        length: usize,
    },
    /// The interner refused a name.
    NameRefused {
        /// Where the name is.
        range: TextRange,
        /// The limit that it met.
        cause: InternError,
    },
}

impl fmt::Display for LexError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::SourceTooLong { length } => {
                write!(
                    formatter,
                    "a source of {length} bytes is above the limit of {} bytes",
                    u32::MAX
                )
            }
            Self::NameRefused { range, cause } => {
                write!(
                    formatter,
                    "cannot intern the name at byte {}: {cause}",
                    u32::from(range.start())
                )
            }
        }
    }
}

impl std::error::Error for LexError {}
