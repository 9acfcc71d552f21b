//! Loads the imports that are not open, and notices when they change.
//!
//! To the analysis, a file's name is the URI of its real path, so that every spelling and every link
//! leads to one file. The editor is given the spelling that it used, or that an import did.

use std::collections::{HashMap, HashSet};
use std::path::{Component, Path, PathBuf};
use std::time::SystemTime;
use std::{fs, io};

use lsp_types::Uri;
use sympool_diagnostics::Source;
use sympool_ops::analysis::Loader;
use sympool_ops::syntax::SyntaxTree;
use walkdir::{DirEntry, WalkDir};

use crate::uri;

/// How many files and folders a search for importers looks at.
const MAX_SEARCHED: usize = 100_000;

#[derive(Default)]
pub(crate) struct Disk {
    spellings: HashMap<String, PathBuf>,
    /// What each file that was asked for looked like just before it was read.
    stamps: HashMap<String, Stamp>,
}

/// The time and length of a file, if it exists.
type Stamp = Option<(SystemTime, u64)>;

impl Disk {
    pub(crate) fn remember(&mut self, name: &str, spelling: &Uri) {
        self.spellings.extend(uri::to_path(spelling.as_str()).map(|path| (name.to_owned(), path)));
    }

    pub(crate) fn uri(&self, name: &str) -> Option<Uri> {
        uri::from_path(self.spellings.get(name)?).parse().ok()
    }

    pub(crate) fn changed_files(&mut self) -> impl Iterator<Item = &str> {
        self.stamps.iter_mut().filter_map(|(name, last)| {
            let now = stamp(name);
            (std::mem::replace(last, now) != now).then_some(name.as_str())
        })
    }

    pub(crate) fn retain<'a>(&mut self, names: impl Iterator<Item = &'a str>) {
        let names: HashSet<&str> = names.collect();
        self.spellings.retain(|name, _| names.contains(name.as_str()));
        self.stamps.retain(|name, _| names.contains(name.as_str()));
    }

    /// The `.ops` files with imports in `folders`, or without any folders, beside `document`.
    pub(crate) fn possible_importers(
        &mut self,
        folders: &[PathBuf],
        document: &Uri,
    ) -> Vec<Source> {
        let beside = uri::to_path(document.as_str()).filter(|_| folders.is_empty());
        let beside = beside
            .as_deref()
            .and_then(Path::parent)
            .map(|folder| WalkDir::new(folder).max_depth(1));
        let is_visible = |entry: &DirEntry| {
            entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
        };
        let walks = folders.iter().map(WalkDir::new).chain(beside);
        let entries =
            walks.flat_map(|walk| walk.into_iter().filter_entry(is_visible)).take(MAX_SEARCHED);
        let paths = entries.flatten().map(DirEntry::into_path);
        paths
            .filter(|path| path.extension().is_some_and(|extension| extension == "ops"))
            .filter_map(|path| read(&self.name(path)).ok())
            .filter(|source| source.text().contains("import"))
            .collect()
    }

    fn name(&mut self, path: PathBuf) -> String {
        let real = real_path(&path);
        let name = uri::from_path(&real);
        self.spellings.entry(name.clone()).or_insert_with(|| {
            // After a symbolic link, the short spelling can lead to another file.
            Some(without_dots(&path)).filter(|short| real_path(short) == real).unwrap_or(real)
        });
        name
    }
}

impl Loader for Disk {
    fn locate(&mut self, importer: &str, path: &str) -> io::Result<String> {
        let spelling = self.spellings.get(importer).filter(|spelling| !spelling.is_symlink());
        let importer = spelling.cloned().or_else(|| uri::to_path(importer)).unwrap_or_default();
        let path = importer.parent().unwrap_or(&importer).join(path);
        if path.is_relative() {
            return Err(io::Error::other("this document is not saved in any folder"));
        }
        Ok(self.name(path))
    }

    fn load(&mut self, name: &str) -> io::Result<Source> {
        self.stamps.insert(name.to_owned(), stamp(name));
        read(name)
    }
}

/// The name that the analysis has for a document.
pub(crate) fn name_of(document: &Uri) -> String {
    let path = uri::to_path(document.as_str());
    path.map_or_else(|| document.as_str().to_owned(), |path| uri::from_path(&real_path(&path)))
}

fn read(name: &str) -> io::Result<Source> {
    let path = uri::to_path(name).ok_or(io::ErrorKind::NotFound)?;
    // A device or a pipe might never end. UTF-16 takes up to twice the bytes of the decoded text.
    let metadata = path.metadata()?;
    if !metadata.is_file() || metadata.len() > 2 * SyntaxTree::MAX_LEN as u64 + 2 {
        return Err(io::Error::other("it is not a regular file, or is too large"));
    }
    Source::decode(name, fs::read(path)?).map_err(io::Error::other)
}

fn stamp(name: &str) -> Stamp {
    let metadata = uri::to_path(name)?.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

/// Follows links as far as the path exists, so that a file keeps its name once it is created.
fn real_path(path: &Path) -> PathBuf {
    let resolved = path.ancestors().find_map(|ancestor| {
        Some(fs::canonicalize(ancestor).ok()?.join(path.strip_prefix(ancestor).ok()?))
    });
    without_dots(resolved.as_deref().unwrap_or(path))
}

fn without_dots(path: &Path) -> PathBuf {
    let mut short = PathBuf::new();
    for component in path.components() {
        if component != Component::ParentDir || !short.pop() {
            short.push(component);
        }
    }
    short
}
