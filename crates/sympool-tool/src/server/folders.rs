//! Finds every file that could use a name: those of the editor's folders, and those beside its other documents.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use rustc_hash::{FxHashMap, FxHashSet};

use super::uri;
use crate::paths::{Spellings, real_path};
use crate::{Disk, Search};

/// What one search of the folders found.
#[derive(Default, PartialEq)]
pub(super) struct Found {
    /// The name of each file, and its URI.
    pub(super) files: FxHashMap<String, String>,
    /// How the editor spells the folders, which may be through links.
    pub(super) spellings: Spellings,
    pub(super) is_past_limit: bool,
}

/// All that a look at the disk showed. It is made apart from the workspace, so on any thread.
pub(super) struct Survey {
    pub(super) has_other_links: bool,
    /// The names of the files that may have changed.
    pub(super) changed: Vec<String>,
    pub(super) added: Vec<String>,
    pub(super) removed: Vec<String>,
    /// `None` if it is as before.
    pub(super) found: Option<Found>,
    /// See [`Disk::hard_links`].
    pub(super) hard_links: FxHashMap<String, String>,
    pub(super) time: Duration,
}

/// Where to look.
pub(super) struct Area {
    /// The folders to search with all below them.
    pub(super) trees: Vec<PathBuf>,
    /// The folders to search alone.
    pub(super) folders: Vec<PathBuf>,
    pub(super) search: Search<'static>,
    /// How many folders and files may be met.
    pub(super) limit: usize,
}

/// One search. Links are followed, and each folder is read once by its real path, so there are no loops.
struct Walk<'a> {
    disk: &'a Disk,
    search: Search<'a>,
    /// How many more folders and files may be met.
    allowance: usize,
    /// The folders that were read with all below them.
    seen: FxHashSet<PathBuf>,
    found: Found,
}

impl Area {
    pub(super) fn survey(&self, disk: &Disk, before: &Found) -> Survey {
        let start = Instant::now();
        let (has_other_links, changed) = (disk.has_other_links(), disk.changed_files());
        let (seen, found) = Default::default();
        let mut walk = Walk { disk, search: self.search, allowance: self.limit, seen, found };
        walk.below(&self.trees);
        self.folders.iter().for_each(|folder| walk.within(folder));
        let found = Some(walk.found).filter(|found| found != before);
        let only_in = |one: &Found, other: &Found| {
            one.files.keys().filter(|&name| !other.files.contains_key(name)).cloned().collect()
        };
        let differences = found.as_ref().map(|now| (only_in(now, before), only_in(before, now)));
        let ((added, removed), hard_links) = (differences.unwrap_or_default(), disk.hard_links());
        Survey {
            has_other_links,
            changed,
            added,
            removed,
            found,
            hard_links,
            time: start.elapsed(),
        }
    }
}

impl Walk<'_> {
    /// Searches folders and all below them.
    fn below(&mut self, folders: &[PathBuf]) {
        // A link comes after all plain folders, so it gives its spelling only to what nothing else reaches.
        let mut links: Vec<PathBuf> = folders.iter().rev().cloned().collect();
        let mut later = Vec::new();
        while let Some(link) = links.pop().or_else(|| later.pop()) {
            let mut pending = vec![real_path(&link)];
            if !self.seen.contains(&pending[0]) {
                self.found.spellings.add(pending[0].clone(), &link);
            }
            while let Some(folder) = pending.pop() {
                if self.seen.insert(folder.clone()) && self.spend() {
                    self.read(&folder, &mut pending, &mut later);
                }
            }
        }
    }

    /// Searches one folder alone.
    fn within(&mut self, folder: &Path) {
        let real = real_path(folder);
        if !self.seen.contains(&real) && self.found.spellings.add(real.clone(), folder) {
            self.read(&real, &mut Vec::new(), &mut Vec::new());
        }
    }

    /// Takes a folder's files, and notes the folders in it and the links to others. One that cannot be read is passed
    /// over, as the editor must.
    fn read(&mut self, folder: &Path, inner: &mut Vec<PathBuf>, links: &mut Vec<PathBuf>) {
        let spelled = self.found.spellings.spell(&folder.join("file"));
        for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
            let (name, Ok(kind)) = (entry.file_name(), entry.file_type()) else { continue };
            let target = kind.is_symlink().then(|| entry.path().metadata().ok()).flatten();
            let target = target.map_or(kind, |target| target.file_type());
            if target.is_dir() && self.search.enters(&name) {
                match kind.is_symlink() {
                    true => links.push(spelled.with_file_name(name)),
                    false => inner.push(entry.path()),
                }
            } else if target.is_file() && self.search.takes(&name) && self.spend() {
                let path = if kind.is_symlink() { real_path(&entry.path()) } else { entry.path() };
                let spelled = match kind.is_symlink() {
                    true => self.found.spellings.spell(&path),
                    false => spelled.with_file_name(name),
                };
                self.found.files.insert(self.disk.name(&path), uri::from_path(&spelled));
            }
        }
    }

    fn spend(&mut self) -> bool {
        self.found.is_past_limit |= self.allowance == 0;
        self.allowance = self.allowance.saturating_sub(1);
        !self.found.is_past_limit
    }
}
