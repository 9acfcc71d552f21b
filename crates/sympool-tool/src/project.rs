//! The files that a command was given, checked together.

use std::collections::hash_map;
use std::ffi::OsString;
use std::fs::FileType;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::Args;
use rustc_hash::{FxBuildHasher, FxHashMap};
use sympool_diagnostics::Diagnostic;
use sympool_scope::FileId;
use sympool_workspace::{FrontEnd, Loader, SourceFile, Workspace};

use crate::forgetful::Forgetful;
use crate::question::{Naming, note_on_errors};
use crate::search::{Entry, entries_of};
use crate::{Console, Disk, Failure, Progress, Question, input, symbols};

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
    disk: Arc<Disk>,
    /// The place in `files` of each path that was given.
    numbers: FxHashMap<OsString, usize>,
    /// Each file, or why it could not be read.
    files: Vec<Result<FileId, String>>,
    /// The diagnostics that are yet to be reported, by the file that was given.
    unreported: FxHashMap<FileId, Vec<Diagnostic>>,
}

/// Which files' texts are read once a project is loaded.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Texts {
    All,
    /// Only those that its diagnostics quote.
    Quoted,
}

impl<F: FrontEnd> Project<F> {
    /// Reads and checks files, on one thread for each core unless `jobs` says otherwise. `-` is standard input. If
    /// that takes long and standard error is a terminal, it shows a progress bar.
    pub fn load(front_end: F, files: &[PathBuf], jobs: Option<NonZeroUsize>) -> Project<F> {
        Project::load_entries(front_end, &entries_of(files, jobs), jobs, usize::MAX, Texts::All)
    }

    /// Like [`load`](Project::load), for a command that [checks](Project::check) the files in this order. It does not
    /// search for the suggestions of diagnostics that `console` would only count.
    pub fn load_for(
        console: &Console,
        front_end: F,
        files: &[PathBuf],
        jobs: Option<NonZeroUsize>,
    ) -> Project<F> {
        Project::load_entries(front_end, &entries_of(files, jobs), jobs, console.limit, Texts::All)
    }

    pub(crate) fn load_entries(
        front_end: F,
        files: &[Entry],
        jobs: Option<NonZeroUsize>,
        shown: usize,
        texts: Texts,
    ) -> Project<F> {
        let mut workspace = Workspace::new(front_end).with_jobs(jobs).with_purging(false);
        let disk = Arc::new(Disk::new(F::MAX_LEN));
        disk.reserve(files.len());
        let mut numbers = FxHashMap::with_capacity_and_hasher(files.len(), FxBuildHasher);
        let mut names = Vec::new();
        for (path, kind) in files {
            if let hash_map::Entry::Vacant(number) = numbers.entry(path.into()) {
                number.insert(names.len());
                names.push(admit(&mut workspace, &disk, path, *kind));
            }
        }

        let mut project = Project {
            workspace,
            disk: Arc::clone(&disk),
            numbers,
            files: Vec::new(),
            unreported: FxHashMap::default(),
        };
        if texts == Texts::Quoted {
            let forgetful = Forgetful::new(Arc::clone(&disk));
            project.update(&names, &forgetful, shown);
            if !forgetful.has_lost_text() {
                return project;
            }
            project.workspace.restart();
        }
        project.update(&names, &*disk, shown);
        project
    }

    /// Checks the files with these names, and words the diagnostics, of which `shown` of each kind are to be shown.
    fn update(
        &mut self,
        names: &[Result<String, String>],
        loader: &(dyn Loader + Sync),
        shown: usize,
    ) {
        let mut progress = Progress::start();
        self.workspace.update_with_progress(loader, &mut |done, total| progress.set(done, total));

        let id_of = |name: &str| match self.workspace.file(name) {
            Some(file) => Ok(file.symbols().id()),
            None => Err(self.workspace.failure(name).unwrap_or_default().to_owned()),
        };
        self.files = names.iter().map(|name| id_of(name.as_ref()?)).collect();
        let ids = self.files.iter().flatten();
        let roots: Vec<_> = ids.filter_map(|&id| self.workspace.file_by_id(id)).collect();
        self.unreported.clear();
        for (root, list) in roots.iter().zip(self.workspace.diagnostics_to_show(&roots, shown)) {
            if !list.is_empty() {
                self.unreported.insert(root.symbols().id(), list);
            }
        }
    }

    /// One of the files that were given.
    ///
    /// # Errors
    ///
    /// When it could not be read, or was not given.
    pub fn file(&self, path: &Path) -> Result<SourceFile<'_, F>, Failure> {
        Ok(self.workspace.file_by_id(self.id_of(path)?).expect("the file was read"))
    }

    fn id_of(&self, path: &Path) -> Result<FileId, Failure> {
        let Some(&number) = self.numbers.get(path.as_os_str()) else {
            return Err(Failure::file("read", path, "it is not in the project"));
        };
        self.files[number].clone().map_err(|cause| Failure::file("read", path, cause))
    }

    /// Reports the diagnostics of a file and of all that it imports, but none that a file given before it has, and none
    /// twice.
    ///
    /// # Errors
    ///
    /// When the file could not be read, or the output fails.
    pub fn check(&mut self, path: &Path, console: &mut Console) -> Result<(), Failure> {
        let id = self.id_of(path)?;
        console.report(&self.unreported.remove(&id).unwrap_or_default())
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

    /// Runs a question. Errors in the files are not reported, but a note says that there are some.
    ///
    /// # Errors
    ///
    /// When the question or the output fails.
    pub fn answer(
        &self,
        question: &Question<impl Args>,
        console: &mut Console,
    ) -> Result<(), Failure> {
        let mut unread: Vec<_> =
            self.numbers.iter().filter(|&(_, &number)| self.files[number].is_err()).collect();
        unread.sort_by_key(|&(_, number)| number);
        for (path, _) in unread {
            console.recover(self.id_of(path.as_ref()).map(drop))?;
        }
        question.answer(&self.workspace, Naming { disk: &self.disk, prefix: "./" }, console)?;
        let mut diagnostics =
            self.files.iter().flatten().filter_map(|id| self.unreported.get(id)).flatten();
        if let Some(first) = diagnostics.find(|it| it.is_error()) {
            console.note(&note_on_errors(None, first));
        }
        Ok(())
    }
}

/// Gives a file to the workspace, and returns its name, or why it could not be read.
fn admit<F: FrontEnd>(
    workspace: &mut Workspace<F>,
    disk: &Disk,
    path: &Path,
    kind: Option<FileType>,
) -> Result<String, String> {
    let (name, is_file) = disk.admit(path, kind);
    if is_file {
        workspace.add(&name);
    } else {
        workspace.open(input::read(path, &name, F::MAX_LEN).map_err(|error| error.to_string())?);
    }
    Ok(name)
}
