//! The host's files, as the loader of one editor.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use sympool_diagnostics::Source;
use sympool_workspace::{Loader, path_to_name};

use crate::Host;
use crate::documents::Documents;

pub(crate) struct Files<'a> {
    pub(crate) host: &'a dyn Host,
    pub(crate) documents: &'a Documents,
    pub(crate) projects: &'a Projects,
}

/// The real paths from which relative ones start: those of the editor's folders, or if it has none, the outermost of
/// its documents' folders.
#[derive(Default)]
pub(crate) struct Projects {
    pub(crate) folders: Vec<String>,
    /// Whether an import has been located from one. Many a language never does that.
    pub(crate) are_used: AtomicBool,
}

impl Projects {
    /// Tells whether they have changed.
    pub(crate) fn renew(
        &mut self,
        editors: &[PathBuf],
        documents: &Documents,
        host: &dyn Host,
    ) -> bool {
        let mut paths: Vec<PathBuf> = editors.iter().map(|folder| host.real_path(folder)).collect();
        if paths.is_empty() {
            paths.extend(documents.folders().map(|folder| host.real_path(folder)));
            paths.sort();
            paths.dedup_by(|inner, outer| inner.starts_with(outer));
        }
        let folders: Vec<String> = paths.iter().map(|path| path_to_name(path)).collect();
        std::mem::replace(&mut self.folders, folders) != self.folders
    }
}

impl Files<'_> {
    pub(crate) fn why_library(&self, name: &str) -> Option<&'static str> {
        // Most files are the user's in any case, and finding a document takes longer.
        self.host.why_library(name, false)?;
        self.host.why_library(name, self.documents.of_file(name).next().is_some())
    }
}

impl Loader for Files<'_> {
    fn is_library(&self, name: &str) -> bool {
        self.why_library(name).is_some()
    }

    /// It is the innermost that holds the file. One that lies in none was most likely reached from the first.
    fn project_folder(&self, importer: &str) -> &str {
        let Projects { folders, are_used } = self.projects;
        if !are_used.load(Ordering::Relaxed) {
            are_used.store(true, Ordering::Relaxed);
        }
        let around = folders.iter().filter(|folder| Path::new(importer).starts_with(folder));
        around.max_by_key(|folder| folder.len()).or(folders.first()).map_or("/", String::as_str)
    }

    fn locate(&self, importer: &str, path: &str) -> io::Result<String> {
        self.host.locate(importer, path)
    }

    fn list_beside(&self, name: &str) -> Vec<String> {
        self.host.list_beside(name)
    }

    fn load(&self, name: &str) -> io::Result<Source> {
        self.host.load(name)
    }

    fn load_bytes(&self, name: &str) -> io::Result<Vec<u8>> {
        self.host.load_bytes(name)
    }

    fn exists(&self, name: &str) -> bool {
        self.host.exists(name)
    }

    fn is_same_file(&self, name: &str, other: &str) -> bool {
        self.host.is_same_file(name, other)
    }
}
