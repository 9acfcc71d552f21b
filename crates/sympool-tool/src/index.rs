//! An index on the disk that knows no language.
//!
//! A language divides its program into *units*, and the records of each into *pieces*. A piece that several units have
//! is stored once.
//!
//! | module | has |
//! | --- | --- |
//! | `database` | numbered blobs in SQLite, each checked against a hash when it is read |
//! | `catalog` | the one blob that names all others, so that writing it makes an update visible at once |
//! | `segment` | the pieces that one unit was the first to bring, by name |
//! | `inputs` | the files that units were made from, and whether they have changed |
//! | `update`, `sink` | which units to make again, and what becomes of their pieces |
//! | `snapshot` | the answers |

mod catalog;
mod database;
mod inputs;
mod of_workspace;
mod segment;
mod sink;
mod snapshot;
mod update;

use std::io;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::Args;
use sympool_workspace::{Traits, path_to_name};

use self::database::{Database, Lock, is_damage};
pub use self::inputs::Inputs;
pub use self::of_workspace::WorkspaceIndexer;
pub use self::sink::Sink;
pub use self::snapshot::Snapshot;
use self::update::Changes;
use crate::paths::real_path;
use crate::question::Naming;
use crate::{Console, Disk, Failure, Progress, Question};

/// How often a question is asked while files change under it.
const MOST_TRIES: usize = 3;

/// The [records](sympool_workspace::Record) of a program, kept in a folder and brought up to date before each use.
///
/// Any number of processes may use it at once. An update shows whole or not at all, and an index that is damaged, or
/// that another build of the program wrote, is made anew.
///
/// ```
/// # use sympool_ops::{Options, analysis::OpsFrontEnd};
/// # let my_language = || OpsFrontEnd::new(Options::new());
/// use sympool_tool::index::{Index, WorkspaceIndexer};
/// use sympool_workspace::{Inquiry, Wanted};
///
/// let folder = tempfile::tempdir()?;
/// let path = folder.path().join("a.ops");
/// std::fs::write(&path, "op dot(); dot(); dot();")?;
///
/// let index = Index::new(&folder.path().join("index"));
/// let snapshot = index.update(&mut WorkspaceIndexer::new(&[path], my_language), &mut |_| {})?;
/// assert_eq!(Inquiry::new(&snapshot).things(Wanted::Named("dot"))?.things[0].places.len(), 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Index {
    folder: PathBuf,
    jobs: Option<NonZeroUsize>,
}

/// What a language gives an [`Index`]. It must read all files through the [`Inputs`], or have those watch them.
pub trait Indexer: Sync {
    /// What the language is like.
    fn traits(&self) -> Traits;

    /// All that the plan depends on apart from files, such as flags and variables of the environment.
    fn settings(&self) -> String;

    /// Lists the units. It is called only if the settings have changed, or a file that the last plan or any unit read.
    ///
    /// # Errors
    ///
    /// When there can be no index. The old one then stays as it is.
    fn plan(&mut self, inputs: &Arc<Inputs>) -> Result<Vec<Unit>, Failure>;

    /// Gives the records of the unit that has this index in the plan. It is called on any thread.
    fn record(&self, unit: usize, sink: &mut Sink<'_>);
}

/// A part of a program that is made as a whole.
#[derive(Clone, Debug)]
pub struct Unit {
    name: String,
    recipe: u64,
}

/// What an update tells of itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event<'a> {
    /// Something that the user should know, such as why the index is built again.
    Note(&'a str),
    /// So many of the units that must be made are done.
    Progress {
        /// How many are done.
        done: usize,
        /// How many there are.
        total: usize,
    },
}

impl Unit {
    /// `recipe` is all that the unit depends on apart from files. It is made again when that changes.
    pub fn new(name: impl Into<String>, recipe: &str) -> Unit {
        let name = name.into();
        Unit { recipe: database::hash(format!("{name}\0{recipe}").as_bytes()), name }
    }
}

impl Index {
    /// The index in a folder, which need not be there yet.
    pub fn new(folder: &Path) -> Index {
        Index { folder: folder.to_owned(), jobs: None }
    }

    /// Sets the number of threads. By default there is one for each core.
    #[must_use]
    pub fn with_jobs(self, jobs: Option<NonZeroUsize>) -> Index {
        Index { jobs, ..self }
    }

    /// The index as the last update has left it, if there is one that can be read. It never waits for an update.
    pub fn last(&self, traits: Traits) -> Option<Snapshot> {
        Snapshot::open(&self.folder, traits).ok()?
    }

    /// Makes the units again that a change has affected, and gives the index as it then is.
    ///
    /// # Errors
    ///
    /// When the plan fails, or the index cannot be written. It is then as it was.
    pub fn update(
        &self,
        indexer: &mut dyn Indexer,
        tell: &mut dyn FnMut(Event<'_>),
    ) -> Result<Snapshot, Failure> {
        let mut examined = None;
        if let Some(last) = self.last(indexer.traits()) {
            let changes = Changes::since(&last.catalog, indexer, self.jobs);
            if changes.are_none() {
                return Ok(last);
            }
            examined = Some((last.edition, changes));
        }
        let (_lock, has_waited) = self.lock(tell)?;
        let mut outcome = self.update_alone(indexer, examined.filter(|_| !has_waited), tell);
        if let Err(damage) = &outcome
            && is_damage(damage)
        {
            tell(Event::Note(&format!("the index is built again: {damage}")));
            outcome = Database::remove(&self.folder)
                .and_then(|()| self.update_alone(indexer, None, tell));
        }
        outcome.map_err(|error| {
            error.downcast::<Failure>().unwrap_or_else(|error| self.failure(error))
        })
    }

    /// The same, with notes and a progress bar on the console. It also says how many units it has made.
    ///
    /// # Errors
    ///
    /// As for [`update`](Index::update).
    pub fn update_for(
        &self,
        console: &mut Console,
        indexer: &mut dyn Indexer,
    ) -> Result<(Snapshot, usize), Failure> {
        let (mut progress, mut made) = (Progress::start(), 0);
        let snapshot = self.update(indexer, &mut |event| match event {
            Event::Note(note) => progress.suspend(|| console.note(note)),
            Event::Progress { done, total } => {
                progress.set(done, total);
                made = done;
            }
        })?;
        Ok((snapshot, made))
    }

    /// Brings the index up to date, and runs a command on it.
    ///
    /// # Errors
    ///
    /// When the update, the question or the output fails.
    pub fn answer(
        &self,
        indexer: &mut dyn Indexer,
        question: &Question<impl Args>,
        console: &mut Console,
    ) -> Result<(), Failure> {
        let here = path_to_name(&real_path(Path::new("")).join(""));
        let mut tries = 0;
        loop {
            let (snapshot, _) = self.update_for(console, indexer)?;
            let outcome =
                question.answer(&snapshot, Naming { disk: &Disk::new(0), prefix: &here }, console);
            tries += 1;
            if outcome.is_ok()
                || tries == MOST_TRIES
                || !snapshot.is_damaged() && !snapshot.is_outdated()
            {
                if let Some(gaps) = snapshot.gaps() {
                    console.note(&gaps.replace(&here, ""));
                }
                return outcome;
            }
            if snapshot.is_damaged() {
                console.note("the index is built again: it is damaged");
                self.discard(snapshot)?;
            }
        }
    }

    /// Removes the index of which a snapshot has turned out to be [damaged](Snapshot::is_damaged), unless another has
    /// taken its place.
    ///
    /// # Errors
    ///
    /// When it cannot be removed.
    pub fn discard(&self, damaged: Snapshot) -> Result<(), Failure> {
        let edition = damaged.edition;
        drop(damaged);
        let _lock = self.lock(&mut |_| {})?;
        if self.last(Traits::default()).is_none_or(|last| last.edition == edition) {
            Database::remove(&self.folder).map_err(|error| self.failure(error))?;
        }
        Ok(())
    }

    /// Only one process may write. It also tells whether another was at it.
    fn lock(&self, tell: &mut dyn FnMut(Event<'_>)) -> Result<(Lock, bool), Failure> {
        let mut has_waited = false;
        let lock = Lock::take(&self.folder, || {
            has_waited = true;
            tell(Event::Note("waiting for another process, which is updating the index"));
        });
        Ok((lock.map_err(|error| self.failure(error))?, has_waited))
    }

    /// `examined` has the changes since one edition of the index, if those were just worked out.
    fn update_alone(
        &self,
        indexer: &mut dyn Indexer,
        examined: Option<(u64, Changes)>,
        tell: &mut dyn FnMut(Event<'_>),
    ) -> io::Result<Snapshot> {
        let last = Snapshot::open(&self.folder, indexer.traits())?;
        let (catalog, edition) = last.map(|last| (last.catalog, last.edition)).unzip();
        let catalog = catalog.unwrap_or_default();
        let changes = match examined {
            Some((seen, changes)) if Some(seen) == edition => changes,
            _ => Changes::since(&catalog, indexer, self.jobs),
        };
        if edition.is_none() {
            Database::remove(&self.folder)?;
        }
        if edition.is_none() || !changes.are_none() {
            changes.apply(catalog, &Database::open_to_write(&self.folder)?, indexer, tell)?;
        }
        Snapshot::open(&self.folder, indexer.traits())?
            .ok_or_else(|| io::Error::other("it was removed meanwhile"))
    }

    fn failure(&self, error: io::Error) -> Failure {
        Failure::file("keep an index in", &self.folder, error)
    }
}
