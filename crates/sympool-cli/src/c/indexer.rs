//! C for the index on the disk.

use std::env;
use std::num::NonZeroUsize;
use std::path::{self, Path, PathBuf};
use std::sync::Arc;

use sympool::c::Project;
use sympool::tool::index::{self, Index, Indexer, Inputs, Sink};
use sympool::tool::{Console, Failure};
use sympool::workspace::{Traits, path_to_name};

use super::build::{Build, Listed, Unit};
use super::command::VARIABLES;
use super::facts::Answer;
use super::notes::Notes;
use super::{UnitFlags, database};

/// The folder of a project's index, beside its database.
const FOLDER: &str = ".sympool";

/// Which C is indexed. The paths are absolute.
#[derive(Clone, Debug)]
pub(crate) enum Sources {
    Database(PathBuf),
    Files(Vec<PathBuf>),
}

pub(crate) struct CIndexer {
    sources: Sources,
    given: UnitFlags,
    pub(super) notes: Arc<Notes>,
    plan: Option<Plan>,
}

struct Plan {
    build: Build,
    project: Project,
    units: Vec<Listed>,
}

impl Sources {
    /// `path` is that of a database, or of its folder.
    pub(crate) fn of_project(path: &Path) -> Result<Sources, Failure> {
        let database = database::at(path);
        database.metadata().map_err(|error| Failure::file("read", &database, error))?;
        Ok(Sources::Database(database::real_place(&database)))
    }

    pub(crate) fn of_files(files: &[PathBuf]) -> Sources {
        Sources::Files(files.iter().map(|file| database::real_place(file)).collect())
    }

    /// The index in the folder that was `asked` for, or else in the usual one if there is such.
    pub(crate) fn index(
        &self,
        asked: Option<&Path>,
        jobs: Option<NonZeroUsize>,
    ) -> Result<Option<Index>, Failure> {
        let folder = match (asked, self) {
            (Some(folder), _) => folder.to_owned(),
            (None, Sources::Files(_)) => return Ok(None),
            (None, Sources::Database(path)) => {
                // Each database of a folder has an index of its own.
                let all = path.with_file_name(FOLDER);
                let folder = all.join(path.file_name().unwrap_or_default());
                if all.is_symlink() || folder.is_symlink() {
                    return Err(Failure::file(
                        "keep an index in",
                        &folder,
                        "it is a link; name a folder with `--index`",
                    ));
                }
                folder
            }
        };
        Ok(Some(Index::new(&folder).with_jobs(jobs)))
    }
}

impl CIndexer {
    pub(crate) fn new(sources: Sources, given: &UnitFlags) -> CIndexer {
        CIndexer { sources, given: given.clone(), notes: Arc::default(), plan: None }
    }

    /// Prints what it has to say of flags and compilers.
    pub(crate) fn print_notes(&self, console: &mut Console) {
        self.notes.print(console);
    }

    fn units(&self, build: &Build) -> Result<Vec<Listed>, Failure> {
        match &self.sources {
            Sources::Files(files) => {
                let first = build.unit_of_file(PathBuf::new())?;
                let listed =
                    |path: &PathBuf| Listed { path: path.clone(), unit: Ok(first.for_file(path)) };
                Ok(files.iter().map(listed).collect())
            }
            Sources::Database(path) => {
                let units = build.units_of_database(path)?;
                if units.is_empty() {
                    return Err(Failure::file("read", path, "it compiles no C"));
                }
                Ok(units)
            }
        }
    }
}

pub(super) fn traits() -> Traits {
    let mut traits = Traits::default();
    traits.name = "c";
    traits.language = "c";
    traits.extensions = &["c", "h"];
    traits.separators = &[".", "->"];
    traits.line_comment = Some("//");
    traits.block_comment = Some(("/*", "*/"));
    traits.quotes = "\"'";
    traits
}

impl Indexer for CIndexer {
    fn traits(&self) -> Traits {
        traits()
    }

    /// The working folder counts only if there are flags whose paths may start there.
    fn settings(&self) -> String {
        let (search_path, compiler) = (env::var_os("PATH"), env::var_os("CC"));
        let variables = VARIABLES.map(env::var_os);
        let allowed: Vec<_> =
            self.given.allow_compiler.iter().map(|path| path::absolute(path).ok()).collect();
        let words: Vec<String> = self.given.compiler.words().collect();
        let has_paths =
            !words.is_empty() || compiler.is_some() || variables.iter().any(Option::is_some);
        let here = if has_paths { env::current_dir().ok() } else { None };
        format!("{:?}", (&self.sources, search_path, compiler, variables, allowed, words, here))
    }

    fn plan(&mut self, inputs: &Arc<Inputs>) -> Result<Vec<index::Unit>, Failure> {
        let build = Build::new(&self.given, Some(inputs), Arc::clone(&self.notes));
        let shared = format!("{:?}", VARIABLES.map(env::var_os));
        let units = self.units(&build)?;
        let mut planned = Vec::new();
        for Listed { path, unit } in &units {
            if path.to_str().is_none() {
                return Err(Failure::file("index", path, "its path is not in Unicode"));
            }
            let recipe = match unit {
                Ok(unit) => {
                    let program = unit.program.as_ref().map(|it| (&it.name, &it.words, &it.files));
                    format!("{program:?} {} {shared}", unit.flags.digest())
                }
                Err(failure) => failure.to_string(),
            };
            planned.push(index::Unit::new(path_to_name(path), &recipe));
        }
        self.plan = Some(Plan { project: build.project(), build, units });
        Ok(planned)
    }

    fn record(&self, unit: usize, sink: &mut Sink<'_>) {
        let plan = self.plan.as_ref().expect("the plan comes first");
        match &plan.units[unit].unit {
            Ok(unit) => {
                if let Err(failure) = plan.record(unit, sink) {
                    sink.note_error(failure);
                }
            }
            Err(failure) => sink.note_error(failure),
        }
    }
}

impl Plan {
    fn record(&self, unit: &Unit, sink: &mut Sink<'_>) -> Result<(), Failure> {
        sink.depend_on([path_to_name(&unit.path).as_str()]);
        sink.depend_on(unit.program.iter().flat_map(|program| &program.files).map(String::as_str));
        if let Some(Answer::Facts(facts)) = self.build.answer(unit).as_deref() {
            sink.depend_on(facts.watched.iter().map(String::as_str));
        }
        let prepared = self.build.prepare(unit, self.build.watched_source(unit)?)?;
        let (source, options) =
            prepared.input.expect("only an external preprocessor gives no input");
        self.project.record(&source, &options, |recording| {
            let (pool, mut paths) = (self.project.pool(), recording.paths().to_vec());
            paths.sort_unstable();
            paths.dedup();
            sink.depend_on(paths.into_iter().map(|path| &pool[path]));
            if let Some(error) = recording.diagnostics().iter().find(|it| it.is_error()) {
                sink.note_error(error);
            }
            sink.add_pieces(recording.fingerprints(), pool, |piece, take| {
                recording.records(piece, take)
            });
        });
        Ok(())
    }
}
