//! From the paths on the command line to the files to lex, in an order that is the same on every run.

use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use crate::failure::Failure;
use crate::input::{Language, is_standard_input};

pub(super) struct File {
    pub(super) path: PathBuf,
    pub(super) language: Language,
}

pub(super) fn find_files(
    paths: &[PathBuf],
    language: Option<Language>,
) -> Vec<Result<File, Failure>> {
    let mut files = Vec::new();
    for path in paths {
        if !is_standard_input(path) && path.is_dir() {
            files.extend(search_folder(path, language));
        } else {
            files.push(
                Language::of(path, language).map(|language| File { path: path.clone(), language }),
            );
        }
    }
    files
}

/// Links to folders are not followed, so there are no loops and no folder is counted twice.
fn search_folder(
    folder: &Path,
    language: Option<Language>,
) -> impl Iterator<Item = Result<File, Failure>> {
    let by_path =
        |left: &DirEntry, right: &DirEntry| left.path().as_os_str().cmp(right.path().as_os_str());
    WalkDir::new(folder).sort_by(by_path).into_iter().filter_map(move |entry| match entry {
        Ok(entry) => {
            let implied = Language::from_extension(entry.path())
                .filter(|&implied| implied != Language::Json)?;
            is_worth_opening(&entry).then(|| {
                Ok(File { path: entry.into_path(), language: language.unwrap_or(implied) })
            })
        }
        Err(error) => {
            let cause = error.io_error().map_or_else(|| error.to_string(), ToString::to_string);
            Some(Err(Failure::file("read", error.path().unwrap_or(folder), cause)))
        }
    })
}

/// Opening a pipe would hang. A broken link is opened, so that it is reported.
fn is_worth_opening(entry: &DirEntry) -> bool {
    entry.file_type().is_file()
        || (entry.path_is_symlink()
            && entry.path().metadata().map_or(true, |target| target.is_file()))
}
