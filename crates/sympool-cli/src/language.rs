//! Telling a file's language.

use std::path::Path;

use sympool::tool::{Failure, is_standard_input};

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
            Ok(metadata) if metadata.is_dir() => Failure::file("read", path, "it is a folder, not a file"),
            Ok(_) => {
                let cause = "its extension is none of .ops, .json, .c, .h and .i; name the language with --language";
                Failure::file("tell the language of", path, cause)
            }
        })
    }

    pub(crate) fn is_c(self) -> bool {
        matches!(self, Language::C | Language::PreprocessedC)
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
