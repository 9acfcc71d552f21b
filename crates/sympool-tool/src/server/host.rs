//! The disk, as a server's host: which files there are, and which of them are the user's.

use std::collections::HashMap;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;
use std::{io, thread};

use sympool_diagnostics::Source;
use sympool_server::{Area, Changes, Host, path_to_uri};
use sympool_workspace::Loader;

use super::folders::{Bounds, Found, Survey, Trail};
use crate::paths::real_path;
use crate::{Disk, Search};

pub(super) struct DiskHost {
    disk: Disk,
    search: Search<'static>,
    search_limit: usize,
    found: Found,
    trail: Trail,
    /// If the editor has no folders, the real paths of those of its documents, which stand in for them.
    stand_ins: Vec<PathBuf>,
    /// What the last look has shown, and the stand-ins then, until that is taken.
    survey: Mutex<Option<(Survey, Vec<PathBuf>)>>,
    look_time: Duration,
}

impl DiskHost {
    pub(super) fn new(disk: Disk, search: Search<'static>, search_limit: usize) -> DiskHost {
        DiskHost {
            disk,
            search,
            search_limit,
            found: Found::default(),
            trail: Trail::default(),
            stand_ins: Vec::new(),
            survey: Mutex::default(),
            look_time: Duration::ZERO,
        }
    }

    fn is_in_editors_folders(&self, name: &str) -> bool {
        if self.found.files.get(name).is_some_and(|file| file.is_inside) {
            return true;
        }
        let Some(real) = self.path(name) else { return false };
        // An import may lead to a file with any extension, which no search takes.
        let is_passed_over = real.file_name().is_some_and(|name| !self.search.takes(name));
        is_passed_over && real.parent().is_some_and(|folder| self.found.inside.contains(folder))
            || self.stand_ins.iter().any(|folder| real.starts_with(folder))
    }

    fn describe_limit(&self) -> String {
        format!("the search stopped at its limit of {} folders and files", self.search_limit)
    }
}

impl Host for DiskHost {
    fn files(&self) -> Vec<String> {
        self.found.files.keys().cloned().collect()
    }

    fn real_path(&self, path: &Path) -> PathBuf {
        real_path(path)
    }

    fn name(&self, real_path: &Path) -> String {
        self.disk.name(real_path)
    }

    /// The questions may know of files that the host was never asked for, and name those by their real paths.
    fn path(&self, name: &str) -> Option<PathBuf> {
        self.disk
            .real_path(name)
            .or_else(|| Some(PathBuf::from(name)).filter(|path| path.is_absolute()))
    }

    fn uri(&self, name: &str) -> Option<String> {
        match self.found.files.get(name) {
            Some(file) => Some(file.uri.clone()),
            None => Some(path_to_uri(&self.found.spellings.spell(&self.path(name)?))),
        }
    }

    fn is_folder(&self, path: &Path) -> bool {
        path.is_dir()
    }

    fn is_link(&self, path: &Path) -> bool {
        path.is_symlink()
    }

    fn hard_links(&self) -> HashMap<String, String> {
        self.disk.hard_links()
    }

    fn why_library(&self, name: &str, is_open: bool) -> Option<&'static str> {
        if self.disk.is_read_only(name) {
            Some("the file is read-only")
        } else if is_open || self.is_in_editors_folders(name) {
            None
        } else {
            Some(
                "the file is not open, and is outside the editor's folders or left out of their search",
            )
        }
    }

    fn why_incomplete(&self) -> Option<String> {
        if self.found.is_past_limit {
            Some(self.describe_limit())
        } else {
            self.found.unreadable.clone()
        }
    }

    fn look(&self, area: Area<'_>, go_on: &mut dyn FnMut() -> ControlFlow<()>) {
        let bounds = Bounds {
            roots: area.folders.to_vec(),
            more: area.more.to_vec(),
            folders: area.beside_documents.to_vec(),
            limit: self.search_limit,
        };
        let survey = bounds.survey(&self.disk, self.search, &self.found, &self.trail, go_on);
        let stand_ins = area.beside_documents.iter().filter(|_| area.folders.is_empty());
        let stand_ins = stand_ins.map(|folder| real_path(folder)).collect();
        *self.survey.lock().unwrap_or_else(PoisonError::into_inner) = Some((survey, stand_ins));
    }

    fn look_beside(&self, area: Area<'_>, work: &mut dyn FnMut()) {
        let look = || self.look(area, &mut || ControlFlow::Continue(()));
        thread::scope(|scope| {
            let surveyor = thread::Builder::new().spawn_scoped(scope, look);
            work();
            if !surveyor.is_ok_and(|surveyor| surveyor.join().is_ok()) {
                look();
            }
        });
    }

    fn take_changes(&mut self, needed: &mut dyn Iterator<Item = &str>) -> Changes {
        let taken = self.survey.get_mut().unwrap_or_else(PoisonError::into_inner).take();
        let Some((Survey { mut changes, found, trail, time }, stand_ins)) = taken else {
            return Changes::default();
        };
        log::trace!("a look at the disk took {time:?}");
        let needed: Vec<&str> = needed.collect();
        let has_other_stand_ins = stand_ins != self.stand_ins;
        let has_other_folders =
            found.as_ref().is_some_and(|found| found.inside != self.found.inside);
        // Whose a file is may change with these, though nothing else does.
        for &name in needed.iter().filter(|_| has_other_stand_ins || has_other_folders) {
            if has_other_stand_ins || !self.found.files.contains_key(name) {
                changes.changed.push(name.to_owned());
            }
        }
        if let Some(found) = found {
            log::info!("the search has found {} files", found.files.len());
            if found.is_past_limit && !self.found.is_past_limit {
                changes
                    .warnings
                    .push(format!("{}, so some references may be missing", self.describe_limit()));
            }
            self.found = found;
        }
        if let Some(trail) = trail {
            self.trail = trail;
        }
        (self.stand_ins, self.look_time) = (stand_ins, time);
        self.disk.retain(needed.into_iter().chain(self.found.files.keys().map(String::as_str)));
        changes
    }

    fn look_time(&self) -> Duration {
        self.look_time
    }
}

impl Loader for DiskHost {
    fn locate(&self, importer: &str, path: &str) -> io::Result<String> {
        self.disk.locate(importer, path)
    }

    fn list_beside(&self, name: &str) -> Vec<String> {
        self.disk.list_beside(name)
    }

    fn load(&self, name: &str) -> io::Result<Source> {
        self.disk.load(name)
    }

    fn load_bytes(&self, name: &str) -> io::Result<Vec<u8>> {
        self.disk.load_bytes(name)
    }

    fn exists(&self, name: &str) -> bool {
        self.disk.exists(name)
    }

    fn is_same_file(&self, name: &str, other: &str) -> bool {
        self.disk.is_same_file(name, other)
    }
}
