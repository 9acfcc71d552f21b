//! Finds every file that could use a name: those of the editor's folders, and those beside its other documents.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use rustc_hash::{FxHashMap, FxHashSet};

use super::uri;
use crate::paths::{Spellings, real_path};
use crate::stamp::Stamp;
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

/// What a search went by. While all of it stays as it was, another search would find the same.
#[derive(Default)]
pub(super) struct Trail {
    area: Area,
    /// The real paths of the folders that the editor's own folders lead to.
    inside: FxHashSet<PathBuf>,
    /// Each folder and link that was met, as it looked just before.
    stamps: Vec<(PathBuf, Option<Stamp>)>,
    is_settled: bool,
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
    /// `None` if there was no need to search.
    pub(super) trail: Option<Trail>,
    pub(super) time: Duration,
}

/// Where to look.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Area {
    /// The editor's folders, which are searched with all below them.
    pub(super) roots: Vec<PathBuf>,
    /// The real paths of more such folders.
    pub(super) more: Vec<PathBuf>,
    /// The folders to search alone.
    pub(super) folders: Vec<PathBuf>,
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
    stamps: Vec<(PathBuf, Option<Stamp>)>,
}

impl Area {
    pub(super) fn survey(
        &self,
        disk: &Disk,
        search: Search<'_>,
        before: &Found,
        last: &Trail,
    ) -> Survey {
        let start = Instant::now();
        let (has_other_links, changed) = (disk.has_other_links(), disk.changed_files());
        let (found, trail) = (!last.still_holds(self)).then(|| self.walk(disk, search)).unzip();
        let found = found.filter(|found| found != before);
        let only_in = |one: &Found, other: &Found| {
            one.files.keys().filter(|&name| !other.files.contains_key(name)).cloned().collect()
        };
        let differences = found.as_ref().map(|now| (only_in(now, before), only_in(before, now)));
        let (added, removed) = differences.unwrap_or_default();
        Survey { has_other_links, changed, added, removed, found, trail, time: start.elapsed() }
    }

    fn walk(&self, disk: &Disk, search: Search<'_>) -> (Found, Trail) {
        let (now, (seen, found, stamps)) = (SystemTime::now(), Default::default());
        let mut walk = Walk { disk, search, allowance: self.limit, seen, found, stamps };
        walk.below(&self.roots);
        let inside = walk.seen.clone();
        let area = self.without(&inside);
        walk.below(&area.more);
        area.folders.iter().for_each(|folder| walk.within(folder));
        let is_settled =
            walk.stamps.iter().flat_map(|(_, stamp)| stamp).all(|it| it.is_settled(now));
        (walk.found, Trail { area, inside, stamps: walk.stamps, is_settled })
    }

    fn without(&self, searched: &FxHashSet<PathBuf>) -> Area {
        let mut area = self.clone();
        area.more.retain(|folder| !searched.contains(folder));
        area
    }
}

impl Trail {
    /// On Windows, not every file system notes in a folder's time that its entries have changed.
    fn still_holds(&self, area: &Area) -> bool {
        cfg!(unix)
            && self.is_settled
            && self.area == area.without(&self.inside)
            && self.stamps.iter().all(|(path, stamp)| Stamp::at(path) == *stamp)
    }
}

impl Walk<'_> {
    /// Searches folders and all below them.
    fn below(&mut self, folders: &[PathBuf]) {
        // A link comes after all plain folders, so it gives its spelling only to what nothing else reaches.
        let mut links: Vec<PathBuf> = folders.iter().rev().cloned().collect();
        let mut later = Vec::new();
        while let Some(link) = links.pop().or_else(|| later.pop()) {
            self.stamp(&link);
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
        self.stamp(folder);
        let real = real_path(folder);
        if !self.seen.contains(&real) && self.found.spellings.add(real.clone(), folder) {
            self.read(&real, &mut Vec::new(), &mut Vec::new());
        }
    }

    /// Takes a folder's files, and notes the folders in it and the links to others. One that cannot be read is passed
    /// over, as the editor must.
    fn read(&mut self, folder: &Path, inner: &mut Vec<PathBuf>, links: &mut Vec<PathBuf>) {
        self.stamp(folder);
        let spelled = self.found.spellings.spell(&folder.join("file"));
        for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
            let (name, Ok(kind)) = (entry.file_name(), entry.file_type()) else { continue };
            if kind.is_symlink() {
                self.stamp(&entry.path());
            }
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

    fn stamp(&mut self, path: &Path) {
        self.stamps.push((path.to_owned(), Stamp::at(path)));
    }

    fn spend(&mut self) -> bool {
        self.found.is_past_limit |= self.allowance == 0;
        self.allowance = self.allowance.saturating_sub(1);
        !self.found.is_past_limit
    }
}
