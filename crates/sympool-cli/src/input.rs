//! Reading a file or standard input, and telling its language.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use sympool::diagnostics::{DecodeError, Source};

use crate::failure::Failure;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Language {
    /// The .ops language
    Ops,
    /// A packed table (.json)
    Json,
    /// C (.c, .h), which `check` and `symbols` preprocess
    C,
    /// C that is already preprocessed (.i)
    #[value(name = "i")]
    PreprocessedC,
}

impl Language {
    /// The language that was asked for, or else the one that the extension implies. Standard input is .ops.
    pub(crate) fn of(path: &Path, asked: Option<Language>) -> Result<Language, Failure> {
        let implied = || {
            if is_standard_input(path) {
                Some(Language::Ops)
            } else {
                Language::from_extension(path)
            }
        };
        asked.or_else(implied).ok_or_else(|| match path.metadata() {
            Err(error) => Failure::file("read", path, error),
            Ok(metadata) if metadata.is_dir() => Failure::file("read", path, FOLDER),
            Ok(_) => {
                let cause = "its extension is none of .ops, .json, .c, .h and .i; name the language with --language";
                Failure::file("tell the language of", path, cause)
            }
        })
    }

    pub(crate) fn from_extension(path: &Path) -> Option<Language> {
        match path.extension()?.to_ascii_lowercase().as_encoded_bytes() {
            b"ops" => Some(Language::Ops),
            b"json" => Some(Language::Json),
            b"c" | b"h" => Some(Language::C),
            b"i" => Some(Language::PreprocessedC),
            _ => None,
        }
    }
}

const FOLDER: &str = "it is a folder, not a file";

pub(crate) fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// The name for messages. It is not yet escaped for a terminal.
pub(crate) fn display_name(path: &Path) -> Cow<'_, str> {
    if is_standard_input(path) { "<stdin>".into() } else { path.to_string_lossy() }
}

/// Reads and decodes a file, or standard input for `-`.
pub(crate) fn read_source(path: &Path) -> Result<Source, Failure> {
    let bytes = read_bytes(path).map_err(|error| Failure::file("read", path, error))?;
    Source::decode(display_name(path), bytes).map_err(|error| Failure::file("read", path, error))
}

fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    if is_standard_input(path) {
        return read_within_limit(io::stdin().lock(), 0);
    }
    let file = File::open(path)?;
    let metadata = file.metadata()?;
    if metadata.is_dir() {
        return Err(io::Error::other(FOLDER));
    }
    read_within_limit(file, metadata.len())
}

/// Refuses a file that is too long before reading it, and an endless stream when it passes the limit or the memory.
pub(crate) fn read_within_limit(reader: impl Read, expected_length: u64) -> io::Result<Vec<u8>> {
    let limit = Source::MAX_LEN as u64;
    let too_large = || io::Error::other(DecodeError::TooLarge);
    if expected_length > limit {
        return Err(too_large());
    }
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(expected_length as usize)?;
    reader.take(limit + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > limit { Err(too_large()) } else { Ok(bytes) }
}
