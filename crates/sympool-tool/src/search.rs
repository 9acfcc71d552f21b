//! From the paths on a command line to files, in an order that is the same on every run.

mod flags;

use std::ffi::OsStr;
use std::fs::FileType;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use sympool_workspace::{FrontEnd, map_on_threads, thread_count};
use walkdir::{DirEntry, WalkDir};

use self::flags::Filter;
pub use self::flags::SearchFlags;
use crate::ignores::VERSION_CONTROL;
use crate::input::kind_of;
use crate::{Console, Failure};

/// A path, with its [`kind_of`]. Asking the system again would take longer than parsing a small file.
pub(crate) type Entry = (PathBuf, Option<FileType>);

/// Asking about fewer paths than this takes less time than starting a thread.
const PATHS_PER_BATCH: usize = 128;

/// Which files of a folder belong to a language.
///
/// They are those with one of its extensions, in any case, except what editors and macOS leave beside them (`.#name`
/// and `._name`). The folders of version control are not searched.
///
/// ```
/// let found: Vec<_> = sympool_tool::Search::new(&["RS"]).in_folder("src".as_ref()).flatten().collect();
/// assert!(found.iter().any(|path| path.ends_with("server/host.rs")));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Search<'a> {
    extensions: &'a [&'a str],
    skipped_folders: &'a [&'a str],
    flags: Option<&'a SearchFlags>,
}

impl<'a> Search<'a> {
    /// A search for files with these extensions, which have no dot.
    pub fn new(extensions: &'a [&'a str]) -> Search<'a> {
        Search { extensions, skipped_folders: &[], flags: None }
    }

    /// The same search, without what the user's flags leave out of its folders. A file that is named is always taken.
    #[must_use]
    pub fn with_flags(self, flags: &'a SearchFlags) -> Search<'a> {
        Search { flags: Some(flags), ..self }
    }

    /// The search that a front end asks for.
    pub(crate) fn for_language<F: FrontEnd>() -> Search<'static> {
        Search { extensions: F::EXTENSIONS, skipped_folders: F::SKIPPED_FOLDERS, flags: None }
    }

    /// The paths, with each folder replaced by its files. A folder that has none, or cannot be read, is reported.
    ///
    /// # Errors
    ///
    /// When the output fails.
    pub fn files(self, paths: &[PathBuf], console: &mut Console) -> Result<Vec<PathBuf>, Failure> {
        let entries = self.entries(paths, Some(NonZeroUsize::MIN), console)?;
        Ok(entries.into_iter().map(|(path, _)| path).collect())
    }

    /// The files in and below a folder, in sorted order. Links to folders are not followed, so there are no loops.
    pub fn in_folder(self, folder: &Path) -> impl Iterator<Item = Result<PathBuf, Failure>> {
        self.walk(folder).map(|entry| Ok(entry?.0))
    }

    pub(crate) fn entries(
        self,
        paths: &[PathBuf],
        jobs: Option<NonZeroUsize>,
        console: &mut Console,
    ) -> Result<Vec<Entry>, Failure> {
        let mut files = Vec::new();
        for (path, kind) in entries_of(paths, jobs) {
            if kind.is_none_or(|kind| kind.is_file()) || !path.is_dir() {
                files.push((path, kind));
                continue;
            }
            let mut found = self.walk(&path).peekable();
            if found.peek().is_none() {
                let cause =
                    format!("it is a folder with no .{} files", self.extensions.join(" or ."));
                console.recover(Err(Failure::file("read", &path, cause)))?;
            }
            for file in found {
                match file {
                    Ok(file) => files.push(file),
                    Err(failure) => console.recover(Err(failure))?,
                }
            }
        }
        Ok(files)
    }

    fn walk(self, folder: &Path) -> impl Iterator<Item = Result<Entry, Failure>> {
        let by_path = |left: &DirEntry, right: &DirEntry| {
            left.path().as_os_str().cmp(right.path().as_os_str())
        };
        let mut filter = self.flags.and_then(|flags| Filter::new(flags, folder));
        let is_searched = move |entry: &DirEntry| {
            let (depth, is_folder) = (entry.depth(), entry.file_type().is_dir());
            depth == 0
                || (!is_folder || self.enters(entry.file_name()))
                    && filter
                        .as_mut()
                        .is_none_or(|it| !it.leaves_out(entry.path(), depth, is_folder))
        };
        let entries = WalkDir::new(folder).sort_by(by_path).into_iter().filter_entry(is_searched);
        entries.filter_map(move |entry| match entry {
            Ok(entry) => {
                let is_wanted = self.takes(entry.file_name()) && is_worth_opening(&entry);
                let kind = entry.file_type();
                is_wanted.then(|| Ok((entry.into_path(), Some(kind))))
            }
            Err(error) => {
                let cause = error.io_error().map_or_else(|| error.to_string(), ToString::to_string);
                Some(Err(Failure::file("read", error.path().unwrap_or(folder), cause)))
            }
        })
    }

    pub(crate) fn enters(self, folder: &OsStr) -> bool {
        !VERSION_CONTROL.iter().chain(self.skipped_folders).any(|&skipped| folder == skipped)
    }

    pub(crate) fn takes(self, file: &OsStr) -> bool {
        let name = file.as_encoded_bytes();
        let has = |extension: &&str| {
            let parts = name.len().checked_sub(extension.len()).map(|at| name.split_at(at));
            parts.is_some_and(|(stem, end)| {
                matches!(stem, [_, .., b'.']) && end.eq_ignore_ascii_case(extension.as_bytes())
            })
        };
        self.extensions.iter().any(has) && !matches!(name, [b'.', b'#' | b'_', ..])
    }
}

/// Asks what is at each path, on up to `jobs` threads.
pub(crate) fn entries_of(paths: &[PathBuf], jobs: Option<NonZeroUsize>) -> Vec<Entry> {
    let ask = |batch: &[PathBuf]| -> Vec<Entry> {
        batch.iter().map(|path| (path.clone(), kind_of(path))).collect()
    };
    let batches = map_on_threads(paths.chunks(PATHS_PER_BATCH).collect(), thread_count(jobs), ask);
    batches.into_iter().flatten().collect()
}

/// Opening a pipe would hang. A broken link is opened, so that it is reported.
fn is_worth_opening(entry: &DirEntry) -> bool {
    entry.file_type().is_file()
        || (entry.path_is_symlink()
            && entry.path().metadata().map_or(true, |target| target.is_file()))
}
