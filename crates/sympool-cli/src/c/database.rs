//! Reads a `compile_commands.json`.

use std::env;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use sympool::diagnostics::{Encoding, Source};
use sympool::tool::{Failure, read_source};

use super::compilers::{position_in, stem};
use super::flags::split;

#[derive(Deserialize)]
struct Entry {
    directory: PathBuf,
    file: PathBuf,
    arguments: Option<Vec<String>>,
    command: Option<String>,
}

/// How one file is compiled.
pub(super) struct Compilation {
    /// Relative to the working folder if it is in there.
    pub(super) file: PathBuf,
    /// Its [`real_place`].
    pub(super) place: PathBuf,
    pub(super) directory: PathBuf,
    pub(super) compiler: String,
    /// In the spelling of GCC.
    pub(super) flags: Vec<String>,
}

/// The commands in a file, or in the `compile_commands.json` of a folder.
pub(super) fn read(path: &Path) -> Result<Vec<Compilation>, Failure> {
    let path = &if path.is_dir() { path.join("compile_commands.json") } else { path.to_owned() };
    let source = read_source(path, Source::MAX_LEN)?;
    let entries: Vec<Entry> = serde_json::from_str(source.text()).map_err(|error| {
        // In Shift JIS and GBK, the second byte of a character may be that of a backslash.
        let is_legacy = source.encoding() == Encoding::Windows1252;
        let hint = if is_legacy { ", and the file is not in UTF-8" } else { "" };
        Failure::file("read", path, format_args!("{error}{hint}"))
    })?;
    let here = env::current_dir().and_then(|here| here.canonicalize()).unwrap_or_default();
    let compilation = |Entry { directory, file, arguments, command }: Entry| {
        let wrong = |fault: &str| {
            Failure::file("read", path, format_args!("the entry for {} {fault}", file.display()))
        };
        let mut words = match (arguments, command) {
            (Some(arguments), _) => arguments,
            (None, Some(command)) => {
                split(&command).ok_or_else(|| wrong("has a quote that is not closed"))?
            }
            (None, None) => return Err(wrong("has neither `arguments` nor `command`")),
        };
        let mut words = words.split_off(position_in(&words)).into_iter();
        let compiler = words.next().ok_or_else(|| wrong("names no compiler"))?;
        let flags = match stem(&compiler).to_ascii_lowercase().as_str() {
            "cl" | "clang-cl" => ["-fms-extensions".to_owned()]
                .into_iter()
                .chain(words.map(from_microsoft))
                .collect(),
            _ => words.collect(),
        };
        let directory = path.parent().unwrap_or(path).join(directory);
        let place = real_place(&directory.join(&file));
        let file = place.strip_prefix(&here).unwrap_or(&place).to_owned();
        Ok(Compilation { file, place, directory, compiler, flags })
    };
    entries.into_iter().map(compilation).collect()
}

/// A file by the real path of its folder. It may itself be a link, whose includes start from where the link is.
pub(super) fn real_place(file: &Path) -> PathBuf {
    let folder = Path::new(".").join(file).parent().and_then(|folder| folder.canonicalize().ok());
    folder.zip(file.file_name()).map_or_else(|| file.to_owned(), |(folder, name)| folder.join(name))
}

/// Of the flags of `cl`, only a few say how the text is read.
fn from_microsoft(word: String) -> String {
    let Some(flag) = word.strip_prefix(['/', '-']) else { return word };
    let forms = [
        ("FI", "-include"),
        ("external:I", "-isystem"),
        ("imsvc", "-isystem"),
        ("std:c1", "-std=gnu1"),
    ];
    let forms = forms.into_iter().chain([("D", "-D"), ("I", "-I"), ("U", "-U")]);
    let known = forms
        .into_iter()
        .find_map(|(theirs, ours)| Some([ours, flag.strip_prefix(theirs)?].concat()));
    // Any other is either a path, or a flag that must not be taken for one of GCC's.
    known.unwrap_or_else(|| if word.starts_with('-') { String::new() } else { word })
}
