//! Why an image was refused.

use alloc::string::String;
use core::fmt;

use super::VERSION;

/// Why a pool image could not be loaded.
#[derive(Debug)]
#[non_exhaustive]
pub enum ImageError {
    /// It does not start with the magic number.
    NotAnImage,
    /// It has a version that this release does not know: most likely a newer one.
    UnknownVersion {
        /// The version in the image.
        version: u32,
    },
    /// It ends early.
    Truncated {
        /// The bytes that it should have, at least.
        expected: u64,
        /// The bytes that it has.
        found: u64,
    },
    /// It goes on past its end.
    TrailingBytes {
        /// The bytes that it should have.
        expected: u64,
    },
    /// A checksum does not match.
    Altered,
    /// Its checksums match, but no pool could have written it.
    Malformed {
        /// What is wrong, and where.
        cause: String,
    },
    /// It was made with other predefined names, so their constants would not hold.
    OtherPredefined {
        /// The first position at which the lists differ.
        position: usize,
        /// The builder's name there.
        expected: Option<&'static str>,
        /// The image's name there.
        found: Option<String>,
    },
    /// The file could not be read.
    #[cfg(feature = "std")]
    Io(std::io::Error),
}

impl fmt::Display for ImageError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotAnImage => {
                formatter.write_str("this is not a pool image: it lacks the magic number")
            }
            Self::UnknownVersion { version } if *version > VERSION => {
                write!(
                    formatter,
                    "the image has format version {version}, newer than the {VERSION} this release reads"
                )
            }
            Self::UnknownVersion { version } => {
                write!(formatter, "the image has the unknown format version {version}")
            }
            Self::Truncated { expected, found } => {
                write!(
                    formatter,
                    "the image is truncated: it has {found} bytes and needs {expected}"
                )
            }
            Self::TrailingBytes { expected } => {
                write!(formatter, "the image goes on past its end at byte {expected}")
            }
            Self::Altered => {
                formatter.write_str("the image is damaged: its checksum does not match")
            }
            Self::Malformed { cause } => write!(formatter, "the image is malformed: {cause}"),
            Self::OtherPredefined { position, expected, found } => {
                write!(
                    formatter,
                    "the image was made with other predefined names: at position {position} it has "
                )?;
                match (found, expected) {
                    (Some(found), Some(expected)) => {
                        write!(formatter, "{found:?} in place of {expected:?}")
                    }
                    (Some(found), None) => write!(formatter, "{found:?}, where none is expected"),
                    (None, expected) => {
                        write!(formatter, "none in place of {:?}", expected.unwrap_or_default())
                    }
                }
            }
            #[cfg(feature = "std")]
            Self::Io(error) => error.fmt(formatter),
        }
    }
}

impl core::error::Error for ImageError {}

#[cfg(feature = "std")]
impl From<std::io::Error> for ImageError {
    fn from(error: std::io::Error) -> ImageError {
        ImageError::Io(error)
    }
}
