//! Which of the files on the disk are the user's.

use std::io;
use std::path::PathBuf;

use sympool_diagnostics::Source;
use sympool_workspace::Loader;

use super::documents::Documents;
use super::folders::Found;
use crate::{Disk, Search};

/// The disk, as a loader that takes every file for a library which is not the user's.
pub(super) struct OwnedDisk<'a> {
    pub(super) disk: &'a Disk,
    pub(super) documents: &'a Documents,
    pub(super) found: &'a Found,
    pub(super) search: Search<'a>,
    /// If the editor has no folders, the real paths of those of its documents, which stand in for them.
    pub(super) stand_ins: &'a [PathBuf],
}

impl OwnedDisk<'_> {
    pub(super) fn why_library(&self, name: &str) -> Option<&'static str> {
        if self.disk.is_read_only(name) {
            Some("the file is read-only")
        } else if self.is_in_editors_folders(name) || self.documents.of_file(name).next().is_some()
        {
            None
        } else {
            Some(
                "the file is not open, and is outside the editor's folders or left out of their search",
            )
        }
    }

    fn is_in_editors_folders(&self, name: &str) -> bool {
        if self.found.files.get(name).is_some_and(|file| file.is_inside) {
            return true;
        }
        let Some(real) = self.disk.real_path(name) else { return false };
        // An import may lead to a file with any extension, which no search takes.
        let is_passed_over = real.file_name().is_some_and(|name| !self.search.takes(name));
        is_passed_over && real.parent().is_some_and(|folder| self.found.inside.contains(folder))
            || self.stand_ins.iter().any(|folder| real.starts_with(folder))
    }
}

impl Loader for OwnedDisk<'_> {
    fn is_library(&self, name: &str) -> bool {
        self.why_library(name).is_some()
    }

    fn locate(&self, importer: &str, path: &str) -> io::Result<String> {
        self.disk.locate(importer, path)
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
}
