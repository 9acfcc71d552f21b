//! One search of the folders.

use std::fs::{self, DirEntry};
use std::io;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use sympool_server::path_to_uri;

use super::{Bounds, Found, FoundFile};
use crate::ignores::{self, Ignores};
use crate::paths::real_path;
use crate::stamp::Stamp;
use crate::{Disk, Search};

/// Links are followed, and each folder is read once by its real path, so there are no loops.
pub(super) struct Walk<'a> {
    disk: &'a Disk,
    search: Search<'a>,
    /// The real paths of the folders of the open documents.
    beside_documents: Vec<PathBuf>,
    /// How many more folders and files may be met.
    allowance: usize,
    /// If it breaks, the allowance is used up.
    go_on: &'a mut dyn FnMut() -> ControlFlow<()>,
    /// The folders that were read with all below them.
    seen: FxHashSet<PathBuf>,
    is_in_editors_folders: bool,
    pub(super) found: Found,
    pub(super) stamps: Vec<(PathBuf, Option<Stamp>)>,
}

/// A folder that is to be read.
struct Pending {
    real: PathBuf,
    /// The rules of the folders around it.
    ignores: Ignores,
    /// Whether it was met as a plain folder in another, and not given or linked to.
    is_nested: bool,
}

/// Where a folder leads.
#[derive(Default)]
struct Ways {
    folders: Vec<Pending>,
    /// As the editor would spell them.
    links: Vec<PathBuf>,
}

impl<'a> Walk<'a> {
    pub(super) fn new(
        disk: &'a Disk,
        search: Search<'a>,
        bounds: &Bounds,
        go_on: &'a mut dyn FnMut() -> ControlFlow<()>,
    ) -> Walk<'a> {
        Walk {
            disk,
            search,
            beside_documents: bounds.folders.iter().map(|folder| real_path(folder)).collect(),
            allowance: bounds.limit,
            go_on,
            seen: FxHashSet::default(),
            is_in_editors_folders: true,
            found: Found::default(),
            stamps: Vec::new(),
        }
    }

    /// What is found from here on lies outside them.
    pub(super) fn leave_editors_folders(&mut self) {
        self.found.inside = self.seen.clone();
        self.is_in_editors_folders = false;
    }

    /// Searches folders and all below them.
    pub(super) fn below(&mut self, folders: &[PathBuf]) {
        let mut ways = Ways::default();
        for folder in folders {
            let real = real_path(folder);
            // A folder that is given is searched, whatever is said of it.
            let ignores = self.rules_around(&real).unwrap_or_default();
            self.descend(folder, Pending { real, ignores, is_nested: false }, &mut ways);
        }
        // A link comes after all plain folders, so it gives its spelling only to what nothing else reaches.
        while let Some(link) = ways.links.pop() {
            let real = real_path(&link);
            if let Some(ignores) = self.rules_around(&real) {
                self.descend(&link, Pending { real, ignores, is_nested: false }, &mut ways);
            }
        }
    }

    /// Searches one folder alone.
    pub(super) fn within(&mut self, folder: &Path) {
        self.stamp(folder);
        let real = real_path(folder);
        if !self.seen.contains(&real) && self.found.spellings.add(real.clone(), folder) {
            let ignores = self.rules_around(&real).unwrap_or_default();
            self.read(Pending { real, ignores, is_nested: false }, &mut Ways::default());
        }
    }

    fn descend(&mut self, spelled: &Path, start: Pending, ways: &mut Ways) {
        self.stamp(spelled);
        if !self.seen.contains(&start.real) {
            self.found.spellings.add(start.real.clone(), spelled);
        }
        ways.folders.push(start);
        while let Some(folder) = ways.folders.pop() {
            if self.seen.insert(folder.real.clone()) && self.spend() {
                self.read(folder, ways);
            }
        }
    }

    fn rules_around(&mut self, real: &Path) -> Option<Ignores> {
        for outer in real.ancestors().skip(1) {
            self.stamp(&outer.join(ignores::FILE_NAME));
        }
        Ignores::around(real)
    }

    /// Takes a folder's files, and notes the folders in it and the links to others.
    fn read(&mut self, Pending { real, mut ignores, is_nested }: Pending, ways: &mut Ways) {
        self.stamp(&real);
        let entries = match fs::read_dir(&real).and_then(Iterator::collect::<io::Result<Vec<_>>>) {
            Ok(entries) => entries,
            Err(error) => return self.note_failure(&real, &error),
        };
        let names: Vec<_> = entries.iter().map(DirEntry::file_name).collect();
        if names.iter().any(|name| ignores::VERSION_CONTROL.iter().any(|mark| name == mark)) {
            // In a folder that only gathers checkouts, those are the user's in which a document is open.
            let has_document = self.beside_documents.iter().any(|it| it.starts_with(&real));
            if is_nested && (ignores.is_in_checkout || !has_document) {
                self.seen.remove(&real);
                return;
            }
            ignores = Ignores::at_top_of_checkout();
        }
        if names.iter().any(|name| name == ignores::FILE_NAME) {
            self.stamp(&real.join(ignores::FILE_NAME));
            ignores.add_rules_of(&real);
        }
        let spelled = self.found.spellings.spell(&real.join("file"));
        for (entry, name) in entries.iter().zip(names) {
            self.take(entry, spelled.with_file_name(name), &ignores, ways);
        }
    }

    fn take(&mut self, entry: &DirEntry, spelled: PathBuf, ignores: &Ignores, ways: &mut Ways) {
        let (path, name, Ok(mut kind)) = (entry.path(), entry.file_name(), entry.file_type())
        else {
            return;
        };
        let is_link = kind.is_symlink();
        if is_link {
            self.stamp(&path);
            kind = path.metadata().map_or(kind, |target| target.file_type());
        }
        let is_wanted = kind.is_dir() && self.search.enters(&name)
            || kind.is_file() && self.search.takes(&name);
        if !is_wanted || ignores.leaves_out(&path, kind.is_dir()) {
            return;
        }
        if kind.is_dir() && is_link {
            ways.links.push(spelled);
        } else if kind.is_dir() {
            ways.folders.push(Pending { real: path, ignores: ignores.clone(), is_nested: true });
        } else if self.spend() {
            let real = if is_link { real_path(&path) } else { path };
            let spelled = if is_link { self.found.spellings.spell(&real) } else { spelled };
            let name = self.disk.name(&real);
            let is_inside = self.is_in_editors_folders
                || self.found.files.get(&name).is_some_and(|file| file.is_inside);
            self.found.files.insert(name, FoundFile { uri: path_to_uri(&spelled), is_inside });
        }
    }

    /// A folder that is not there holds nothing.
    fn note_failure(&mut self, folder: &Path, error: &io::Error) {
        let cause = format!("the folder {} cannot be read: {error}", folder.display());
        if !matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory)
            && self.found.unreadable.as_ref().is_none_or(|first| cause < *first)
        {
            self.found.unreadable = Some(cause);
        }
    }

    fn stamp(&mut self, path: &Path) {
        self.stamps.push((path.to_owned(), Stamp::at(path)));
    }

    fn spend(&mut self) -> bool {
        if (self.go_on)().is_break() {
            self.allowance = 0;
        }
        self.found.is_past_limit |= self.allowance == 0;
        self.allowance = self.allowance.saturating_sub(1);
        !self.found.is_past_limit
    }
}
