//! The files that a command was given, checked together.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use sympool_diagnostics::Diagnostic;
use sympool_workspace::{FrontEnd, SourceFile, Workspace};

use crate::search::{Entry, entries_of};
use crate::{Console, Disk, Failure, Progress, input, symbols};

/// Some files on the disk with all that they import, bound and checked.
///
/// ```
/// # use sympool_ops::{Options, analysis::OpsFrontEnd};
/// # let my_language = OpsFrontEnd::new(Options::new());
/// let folder = tempfile::tempdir()?;
/// let path = folder.path().join("a.ops");
/// std::fs::write(&path, "dot(1)")?;
///
/// let project = sympool_tool::Project::load(my_language, &[path.clone()], None);
/// assert_eq!(project.file(&path)?.diagnostics()[0].code(), "unknown-operation");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Project<F: FrontEnd> {
    workspace: Workspace<F>,
    /// The name of the file at each path, or why it could not be read.
    names: FxHashMap<OsString, Result<String, String>>,
    /// The diagnostics that are yet to be reported, by the name of the file that was given.
    unreported: FxHashMap<String, Vec<Diagnostic>>,
}

impl<F: FrontEnd> Project<F> {
    /// Reads and checks files, on one thread for each core unless `jobs` says otherwise. `-` is standard input. If
    /// that takes long and standard error is a terminal, it shows a progress bar.
    pub fn load(front_end: F, files: &[PathBuf], jobs: Option<NonZeroUsize>) -> Project<F> {
        Project::load_entries(front_end, &entries_of(files), jobs, usize::MAX)
    }

    /// Like [`load`](Project::load), for a command that [checks](Project::check) the files in this order. It does not
    /// search for the suggestions of diagnostics that `console` would only count.
    pub fn load_for(
        console: &Console,
        front_end: F,
        files: &[PathBuf],
        jobs: Option<NonZeroUsize>,
    ) -> Project<F> {
        Project::load_entries(front_end, &entries_of(files), jobs, console.limit)
    }

    pub(crate) fn load_entries(
        front_end: F,
        files: &[Entry],
        jobs: Option<NonZeroUsize>,
        shown: usize,
    ) -> Project<F> {
        let mut workspace = Workspace::new(front_end).with_jobs(jobs).with_purging(false);
        let disk = Disk::new(F::MAX_LEN);
        let mut names: FxHashMap<OsString, Result<String, String>> = FxHashMap::default();
        for (path, kind) in files {
            names.entry(path.into()).or_insert_with(|| {
                let (name, is_file) = disk.admit(path, *kind);
                if is_file {
                    workspace.add(&name);
                } else {
                    workspace
                        .open(input::read(path, &name, F::MAX_LEN).map_err(|it| it.to_string())?);
                }
                Ok(name)
            });
        }

        let mut progress = Progress::start();
        workspace.update_with_progress(&disk, &mut |done, total| progress.set(done, total));

        let roots = files
            .iter()
            .filter_map(|(path, _)| workspace.file(names[path.as_os_str()].as_ref().ok()?));
        let roots: Vec<_> = roots.collect();
        let lists = workspace.diagnostics_to_show(&roots, shown);
        let lists = roots.iter().zip(lists).filter(|(_, list)| !list.is_empty());
        let unreported = lists.map(|(root, list)| (root.name().to_owned(), list)).collect();
        Project { workspace, names, unreported }
    }

    /// One of the files that were given.
    ///
    /// # Errors
    ///
    /// When it could not be read, or was not given.
    pub fn file(&self, path: &Path) -> Result<SourceFile<'_, F>, Failure> {
        let cannot_read = |cause: &str| Failure::file("read", path, cause);
        let name = self
            .names
            .get(path.as_os_str())
            .ok_or_else(|| cannot_read("it is not in the project"))?;
        let name = name.as_ref().map_err(|cause| cannot_read(cause))?;
        let cause = || cannot_read(self.workspace.failure(name).unwrap_or_default());
        self.workspace.file(name).ok_or_else(cause)
    }

    /// Reports the diagnostics of a file and of all that it imports, but none that a file given before it has, and none
    /// twice.
    ///
    /// # Errors
    ///
    /// When the file could not be read, or the output fails.
    pub fn check(&mut self, path: &Path, console: &mut Console) -> Result<(), Failure> {
        let name = self.file(path)?.name().to_owned();
        console.report(&self.unreported.remove(&name).unwrap_or_default())
    }

    /// Does what `symbols` does: [checks](Project::check) files, and prints their scope trees and then those of their
    /// imports. As JSON, or if `only` has any names, it prints a [record](crate::SymbolRecord) for each occurrence.
    ///
    /// # Errors
    ///
    /// When the output fails.
    pub fn symbols(
        &mut self,
        paths: &[PathBuf],
        only: &[&str],
        console: &mut Console,
    ) -> Result<(), Failure> {
        for path in paths {
            let outcome = self.check(path, console);
            console.recover(outcome)?;
        }
        let roots: Vec<_> = paths.iter().filter_map(|path| self.file(path).ok()).collect();
        symbols::print(&roots, only, console)
    }
}
