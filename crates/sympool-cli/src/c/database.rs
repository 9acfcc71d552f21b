//! Reads a `compile_commands.json`.

use std::collections::HashMap;
use std::env;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use sympool::diagnostics::{Encoding, Source};
use sympool::tool::{Failure, read_source};

use super::command::Command;

pub(super) const NAME: &str = "compile_commands.json";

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
    /// Where the compiler runs, and so where the paths in the command start.
    pub(super) directory: PathBuf,
    pub(super) command: Command,
}

/// The database at a path, which may be that of its folder.
pub(super) fn at(path: &Path) -> PathBuf {
    if path.is_dir() { path.join(NAME) } else { path.to_owned() }
}

/// The database in a folder, or else in its `build`.
pub(crate) fn near(folder: &Path) -> Option<PathBuf> {
    [folder.join(NAME), folder.join("build").join(NAME)].into_iter().find(|path| path.is_file())
}

pub(super) fn read(path: &Path) -> Result<Vec<Compilation>, Failure> {
    let source = read_source(path, Source::MAX_LEN)?;
    let entries: Vec<Entry> = serde_json::from_str(source.text()).map_err(|error| {
        // In Shift JIS and GBK, the second byte of a character may be that of a backslash.
        let is_legacy = source.encoding() == Encoding::Windows1252;
        let hint = if is_legacy { ", and the file is not in UTF-8" } else { "" };
        Failure::file("read", path, format_args!("{error}{hint}"))
    })?;
    let here = env::current_dir().and_then(|here| here.canonicalize()).unwrap_or_default();
    let mut real_folders: HashMap<PathBuf, Option<PathBuf>> = HashMap::new();
    let mut compilations = Vec::with_capacity(entries.len());
    for Entry { directory, file, arguments, command } in entries {
        let file = file.to_string_lossy().into_owned();
        let wrong =
            |fault: &str| Failure::file("read", path, format_args!("the entry for {file} {fault}"));
        let words = match (arguments, command) {
            (Some(arguments), _) => arguments,
            (None, Some(command)) => {
                Command::split(&command, [&directory.to_string_lossy(), &file])
                    .ok_or_else(|| wrong("has a quote that is not closed"))?
            }
            (None, None) => return Err(wrong("has neither `arguments` nor `command`")),
        };
        let command = Command::of_words(words).ok_or_else(|| wrong("names no compiler"))?;
        let mut directory = path.parent().unwrap_or(path).join(directory);
        let file = if command.is_microsofts() { file.replace('\\', "/") } else { file };
        let place = place_by(&directory.join(file), |folder| {
            real_folders
                .entry(folder.to_owned())
                .or_insert_with(|| folder.canonicalize().ok())
                .clone()
        });
        let file = place.strip_prefix(&here).unwrap_or(&place).to_owned();
        // The entry's `file` starts from its own `directory`, wherever a launcher goes on to.
        directory.extend(&command.folder);
        compilations.push(Compilation { file, place, directory, command });
    }
    Ok(compilations)
}

/// A file by the real path of its folder. It may itself be a link, whose includes start from where the link is.
pub(super) fn real_place(file: &Path) -> PathBuf {
    place_by(file, |folder| folder.canonicalize().ok())
}

fn place_by(file: &Path, real_folder: impl FnOnce(&Path) -> Option<PathBuf>) -> PathBuf {
    let folder = Path::new(".").join(file).parent().and_then(real_folder);
    folder.zip(file.file_name()).map_or_else(|| file.to_owned(), |(folder, name)| folder.join(name))
}
