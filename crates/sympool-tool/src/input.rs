//! Reading a file or standard input.

use std::fs::{File, FileType, Metadata};
use std::io::{self, Read};
use std::path::Path;

use sympool_diagnostics::{DecodeError, Source};
use sympool_workspace::path_to_name;

use crate::Failure;

/// Whether a path is `-`.
pub fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// A path's name for messages. It is not yet escaped for a terminal.
pub(crate) fn display_name(path: &Path) -> String {
    if is_standard_input(path) { "<stdin>".to_owned() } else { path_to_name(path) }
}

/// Reads and decodes a file, or standard input for `-`.
///
/// ```
/// let failure = sympool_tool::read_source("src".as_ref(), 1 << 20).unwrap_err();
/// assert_eq!(failure.to_string(), "cannot read src: it is a folder, not a file");
/// ```
///
/// # Errors
///
/// When it cannot be read or decoded, or its size shows that the text is longer than `max_len` bytes.
pub fn read_source(path: &Path, max_len: usize) -> Result<Source, Failure> {
    read(path, &display_name(path), max_len).map_err(|error| Failure::file("read", path, error))
}

/// What is at a path, which may be a link. Standard input is nothing.
pub(crate) fn kind_of(path: &Path) -> Option<FileType> {
    Some(path.symlink_metadata().ok().filter(|_| !is_standard_input(path))?.file_type())
}

pub(crate) fn read(path: &Path, name: &str, max_len: usize) -> io::Result<Source> {
    let bytes = if is_standard_input(path) {
        read_within(io::stdin().lock(), 0, max_len)?
    } else {
        read_file(path, &path.metadata()?, max_len)?
    };
    Source::decode(name, bytes).map_err(io::Error::other)
}

pub(crate) fn read_file(path: &Path, metadata: &Metadata, max_len: usize) -> io::Result<Vec<u8>> {
    if metadata.is_dir() {
        return Err(io::Error::other("it is a folder, not a file"));
    }
    read_within(File::open(path)?, metadata.len(), max_len)
}

/// Refuses a file that is too long before reading it, and an endless stream when it passes the limit or the memory.
fn read_within(mut reader: impl Read, expected_len: u64, max_len: usize) -> io::Result<Vec<u8>> {
    // UTF-16 takes up to twice the bytes of the decoded text, after its byte order mark.
    let limit = (max_len as u64).saturating_mul(2).saturating_add(2).min(Source::MAX_LEN as u64);
    let too_large = || {
        if max_len < Source::MAX_LEN {
            io::Error::other(format!("it is larger than the limit of {} MiB", max_len >> 20))
        } else {
            io::Error::other(DecodeError::TooLarge)
        }
    };
    if expected_len > limit {
        return Err(too_large());
    }
    let mut bytes = Vec::new();
    if expected_len > 0 {
        // Asking for one byte more shows the end of the file in the same call.
        bytes.try_reserve_exact(expected_len as usize + 1)?;
        bytes.resize(expected_len as usize + 1, 0);
        // An error that lasts comes again below.
        let count = reader.read(&mut bytes).unwrap_or(0);
        bytes.truncate(count);
        if count as u64 == expected_len {
            return Ok(bytes);
        }
    }
    reader.take(limit + 1 - bytes.len() as u64).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > limit { Err(too_large()) } else { Ok(bytes) }
}

#[cfg(test)]
mod tests {
    use super::read_within;

    #[test]
    fn a_file_is_read_whole_whatever_its_size_was_said_to_be() {
        for expected_len in 0..8 {
            assert_eq!(read_within(&b"text"[..], expected_len, 4).unwrap(), b"text");
            assert!(read_within(&b"past the limit"[..], expected_len, 4).is_err());
        }
    }
}
