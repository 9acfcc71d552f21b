//! Finds every file that could use a name: those of the editor's folders, and those beside its other documents.

mod walk;

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::time::{Duration, Instant, SystemTime};

use rustc_hash::{FxHashMap, FxHashSet};
use sympool_server::Changes;

use self::walk::Walk;
use crate::paths::Spellings;
use crate::stamp::Stamp;
use crate::{Disk, Search};

/// What one search of the folders found.
#[derive(Default, PartialEq)]
pub(super) struct Found {
    pub(super) files: FxHashMap<String, FoundFile>,
    /// The real paths of the folders that the editor's own folders lead to.
    pub(super) inside: FxHashSet<PathBuf>,
    /// How the editor spells the folders, which may be through links.
    pub(super) spellings: Spellings,
    pub(super) is_past_limit: bool,
    /// Says which folder could not be read, and why. Of several, it is the first by name.
    pub(super) unreadable: Option<String>,
}

#[derive(PartialEq)]
pub(super) struct FoundFile {
    pub(super) uri: String,
    /// Whether the editor's own folders lead to it.
    pub(super) is_inside: bool,
}

/// What a search went by. While all of it stays as it was, another search would find the same.
#[derive(Default)]
pub(super) struct Trail {
    bounds: Bounds,
    /// Each folder, link and `.gitignore` that was met, as it looked just before.
    stamps: Vec<(PathBuf, Option<Stamp>)>,
    is_settled: bool,
}

/// All that a look at the disk showed. It is made apart from the workspace, so on any thread.
pub(super) struct Survey {
    pub(super) changes: Changes,
    /// `None` if it is as before.
    pub(super) found: Option<Found>,
    /// `None` if there was no need to search.
    pub(super) trail: Option<Trail>,
    pub(super) time: Duration,
}

/// Where to look.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Bounds {
    /// The editor's folders, which are searched with all below them.
    pub(super) roots: Vec<PathBuf>,
    /// The real paths of more such folders.
    pub(super) more: Vec<PathBuf>,
    /// The folders to search alone.
    pub(super) folders: Vec<PathBuf>,
    /// How many folders and files may be met.
    pub(super) limit: usize,
}

impl Bounds {
    pub(super) fn survey(
        &self,
        disk: &Disk,
        search: Search<'_>,
        before: &Found,
        last: &Trail,
        go_on: &mut dyn FnMut() -> ControlFlow<()>,
    ) -> Survey {
        let start = Instant::now();
        let mut changes = Changes::default();
        (changes.has_other_links, changes.changed) = (disk.has_other_links(), disk.changed_files());
        let (found, trail) =
            (!last.still_holds(self, before)).then(|| self.walk(disk, search, go_on)).unzip();
        let found = found.filter(|found| found != before);
        let only_in = |one: &Found, other: &Found| {
            one.files.keys().filter(|&name| !other.files.contains_key(name)).cloned().collect()
        };
        let differences = found.as_ref().map(|now| (only_in(now, before), only_in(before, now)));
        (changes.added, changes.removed) = differences.unwrap_or_default();
        for (name, now) in found.iter().flat_map(|found| &found.files) {
            if before.files.get(name).is_some_and(|then| then.is_inside != now.is_inside) {
                changes.changed.push(name.clone());
            }
        }
        Survey { changes, found, trail, time: start.elapsed() }
    }

    fn walk(
        &self,
        disk: &Disk,
        search: Search<'_>,
        go_on: &mut dyn FnMut() -> ControlFlow<()>,
    ) -> (Found, Trail) {
        let now = SystemTime::now();
        let mut walk = Walk::new(disk, search, self, go_on);
        walk.below(&self.roots);
        walk.leave_editors_folders();
        let bounds = self.without(&walk.found.inside);
        walk.below(&bounds.more);
        for folder in &bounds.folders {
            walk.within(folder);
        }
        let is_settled =
            walk.stamps.iter().flat_map(|(_, stamp)| stamp).all(|it| it.is_settled(now));
        (walk.found, Trail { bounds, stamps: walk.stamps, is_settled })
    }

    fn without(&self, searched: &FxHashSet<PathBuf>) -> Bounds {
        let mut bounds = self.clone();
        bounds.more.retain(|folder| !searched.contains(folder));
        bounds
    }
}

impl Trail {
    /// On Windows, not every file system notes in a folder's time that its entries have changed.
    fn still_holds(&self, bounds: &Bounds, found: &Found) -> bool {
        cfg!(unix)
            && self.is_settled
            && self.bounds == bounds.without(&found.inside)
            && self.stamps.iter().all(|(path, stamp)| Stamp::at(path) == *stamp)
    }
}
