//! C in an editor: the open documents as they are typed, over the last index of the rest.

mod analysis;
mod overlay;
mod rename;
mod served;
mod updater;

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::io;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use sympool::Pool;
use sympool::diagnostics::{Diagnostic, SeenDiagnostics, Source, Span, TextRange};
use sympool::tool::Failure;
use sympool::tool::index::Snapshot;
use sympool::workspace::{
    Change, Depth, Edit, Inquiry, Questions, Reach, Record, RenameError, Traits, Wanted, Work,
};

use self::analysis::Analysis;
use self::served::Served;
use self::updater::Updater;
use super::indexer::{Sources, traits};
use super::notes::Notes;
use super::{UnitFlags, database};

/// The files that the open documents include are looked at this often, and before each question about all files.
const LOOK_INTERVAL: Duration = Duration::from_secs(1);

pub(crate) struct CServer {
    given: UnitFlags,
    index_folder: Option<PathBuf>,
    jobs: Option<NonZeroUsize>,
    /// The editor's.
    folders: Vec<String>,
    notes: Arc<Notes>,

    database: Option<PathBuf>,
    served: Option<Served>,
    updater: Option<Updater>,
    /// The index, while one message is handled.
    snapshot: OnceCell<Option<Snapshot>>,
    open: BTreeMap<String, Source>,
    /// One for each open document, unless it is out of date.
    analyses: BTreeMap<String, Analysis>,
    /// When the disk was last looked at, unless something is known to have changed there.
    looked: Option<Instant>,
}

impl CServer {
    pub(crate) fn new(
        project: Option<&Path>,
        index_folder: Option<PathBuf>,
        given: UnitFlags,
        jobs: Option<NonZeroUsize>,
    ) -> Result<CServer, Failure> {
        let mut server = CServer {
            given,
            index_folder,
            jobs,
            folders: Vec::new(),
            notes: Arc::default(),
            database: None,
            served: None,
            updater: None,
            snapshot: OnceCell::new(),
            open: BTreeMap::new(),
            analyses: BTreeMap::new(),
            looked: None,
        };
        if let Some(project) = project {
            server.take_project(project)?;
        }
        Ok(server)
    }

    pub(crate) fn set_folders(&mut self, folders: &[String]) {
        self.folders = folders.to_vec();
    }

    /// Whether a file is open as C, or some C is known to include it.
    pub(crate) fn knows(&self, file: &str) -> bool {
        self.open.contains_key(file) || self.source(file).is_some()
    }

    fn take_project(&mut self, path: &Path) -> Result<(), Failure> {
        let sources = Sources::of_project(path)?;
        if let Sources::Database(database) = &sources {
            (self.database, self.served) = (Some(database.clone()), None);
        }
        self.analyses.clear();
        let index = sources.index(self.index_folder.as_deref(), self.jobs)?;
        self.updater = index
            .map(|index| Updater::new(index, sources, self.given.clone(), Arc::clone(&self.notes)));
        Ok(())
    }

    /// A database above the editor's folders is not the user's choice.
    fn look_for_project(&mut self) {
        let is_inside = |folder: &&Path| self.folders.iter().any(|root| folder.starts_with(root));
        let around = self.open.keys().flat_map(|name| Path::new(name).ancestors().skip(1));
        let Some(database) = around.filter(is_inside).find_map(database::near) else { return };
        if let Err(failure) = self.take_project(&database) {
            self.notes.add(failure.to_string());
        }
    }

    /// Forgets what was made from files that have changed on the disk.
    fn look(&mut self) {
        if self.database.is_none() {
            self.look_for_project();
        }
        if self.served.as_ref().is_some_and(Served::is_outdated) {
            self.served = None;
            self.analyses.clear();
        }
        self.analyses.retain(|_, analysis| !analysis.inputs.have_changed());
        self.looked = Some(Instant::now());
    }

    fn snapshot(&self) -> Option<&Snapshot> {
        self.snapshot.get_or_init(|| self.updater.as_ref()?.index.last(traits())).as_ref()
    }

    /// Gives the names of the documents that it has analysed.
    fn analyse(&mut self) -> Vec<String> {
        self.analyses.retain(|name, analysis| {
            self.open.contains_key(name) && analysis.agrees_with(&self.open)
        });
        let names: Vec<String> =
            self.open.keys().filter(|&name| !self.analyses.contains_key(name)).cloned().collect();
        if names.is_empty() {
            return names;
        }
        let mut served = self
            .served
            .take()
            .unwrap_or_else(|| Served::new(self.database.as_deref(), &self.given, &self.notes));
        for name in &names {
            let analysis = served.analyse(name, &self.open, self.snapshot());
            self.analyses.insert(name.clone(), analysis);
        }
        self.served = Some(served);
        names
    }
}

impl Questions for CServer {
    fn traits(&self) -> Traits {
        traits()
    }

    fn note(&mut self, change: Change<'_>) {
        match change {
            Change::Open(source) => {
                if self.open.insert(source.name().to_owned(), source).is_none() {
                    self.looked = None;
                }
            }
            Change::Close(name) => _ = self.open.remove(name),
            _ => self.looked = None,
        }
    }

    fn catch_up(&mut self, depth: Depth, work: Work<'_>) -> Option<Vec<String>> {
        let damaged = self.snapshot.take().flatten().filter(Snapshot::is_damaged);
        if depth != Depth::Open || self.looked.is_none_or(|then| then.elapsed() > LOOK_INTERVAL) {
            self.look();
        }
        if let Some(updater) = &mut self.updater {
            updater.catch_up(depth, damaged, work.progress).continue_value()?;
            if updater.take_has_changed() {
                // The index may now know a unit that includes a header.
                self.analyses.retain(|_, analysis| analysis.has_own_unit);
                if let Some(served) = &mut self.served {
                    served.forget_guesses();
                }
            }
        }
        if depth != Depth::Open && self.updater.is_some() && self.snapshot().is_none() {
            self.notes.add(
                "until the index of the C files is built, only the open ones are known".to_owned(),
            );
        }
        Some(self.analyse())
    }

    fn source(&self, file: &str) -> Option<Source> {
        self.live_source(file).cloned().or_else(|| self.snapshot()?.source(file))
    }

    fn records(
        &self,
        wanted: Wanted<'_>,
        pool: &mut Pool,
        take: &mut dyn FnMut(Record),
    ) -> io::Result<()> {
        self.give_records(wanted, pool, take).inspect_err(|error| self.notes.add(error.to_string()))
    }

    fn take_notes(&mut self) -> Vec<String> {
        self.notes.take()
    }

    fn diagnostics_of(&self, files: &[&str]) -> Vec<Vec<Diagnostic>> {
        let mut seen = SeenDiagnostics::default();
        let of = |file: &&str| {
            let all =
                self.analyses.get(*file).into_iter().flat_map(|analysis| &analysis.diagnostics);
            all.filter(|diagnostic| seen.insert(diagnostic)).cloned().collect()
        };
        files.iter().map(of).collect()
    }

    fn shared_from(&self, place: &Span) -> Option<String> {
        let file = place.source().name();
        let found = Inquiry::new(self).things_at(file, place.range().start(), Reach::Near).ok()?;
        found.things.iter().any(|thing| !thing.head().is_local).then(|| file.to_owned())
    }

    fn renamable(&self, place: &Span) -> Option<TextRange> {
        self.renamable_range(place)
    }

    fn rename_at(
        &mut self,
        place: &Span,
        new_name: &str,
        work: Work<'_>,
    ) -> Result<Vec<Edit>, RenameError> {
        self.rename(place, new_name, work)
    }
}
