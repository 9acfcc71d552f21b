//! The C units that `check`, `symbols` or `preprocess` was given.

use std::collections::HashSet;
use std::mem::ManuallyDrop;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use sympool::c::Project;
use sympool::tool::{Console, Failure, is_standard_input};
use sympool::workspace::{Loader, map_in_order, path_to_name, thread_count};

use super::UnitFlags;
use super::build::{Build, Unit, distance};
use super::database::{self, Compilation, real_place};
use crate::language::Language;

pub(crate) struct Session {
    /// The process ends with the session, and the system takes the memory back quicker than it could be freed.
    pub(super) project: ManuallyDrop<Project>,
    pub(super) build: Build,
    pub(super) units: Vec<Unit>,
}

impl Session {
    /// Those of the files that are C, in their order.
    pub(crate) fn of_files(
        files: &[(PathBuf, Language)],
        given: &UnitFlags,
        console: &mut Console,
    ) -> Result<Session, Failure> {
        let (build, mut units) = (new_build(given), Vec::new());
        // The flags are read once for each language.
        let (mut written, mut preprocessed) = (None, None);
        for (path, language) in files {
            let first = match language {
                Language::C => match &written {
                    Some(first) => first,
                    None => &*written.insert(build.unit_of_file(path.clone())?),
                },
                Language::PreprocessedC => match &preprocessed {
                    Some(first) => first,
                    None => &*preprocessed.insert(build.unit_of_preprocessed(path.clone())?),
                },
                Language::Ops | Language::Json => continue,
            };
            units.push(first.for_file(path));
        }
        Ok(Session::new(build, units, console))
    }

    /// The C units of a compilation database: all, or those at or under some paths. For a file that is no unit, it
    /// takes one that includes it.
    pub(crate) fn of_project(
        path: &Path,
        only: &[PathBuf],
        given: &UnitFlags,
        jobs: Option<NonZeroUsize>,
        console: &mut Console,
    ) -> Result<Session, Failure> {
        let real = |path: &PathBuf| {
            if path.is_dir() { path.canonicalize().unwrap_or_default() } else { real_place(path) }
        };
        let wanted: HashSet<PathBuf> = only.iter().map(real).collect();
        let mut matched: HashSet<&PathBuf> = HashSet::new();
        let (build, mut units) = (new_build(given), Vec::new());
        let compilations = database::read(&database::at(path))?;
        for compilation in &compilations {
            let within: Vec<&PathBuf> =
                compilation.place.ancestors().filter_map(|around| wanted.get(around)).collect();
            if !wanted.is_empty() && within.is_empty() {
                continue;
            }
            match build.unit_of_compilation(compilation) {
                Ok(Some(unit)) => {
                    matched.extend(within);
                    units.push(unit);
                }
                Ok(None) => {}
                Err(failure) => console.recover(Err(failure))?,
            }
        }
        let others: Vec<&PathBuf> =
            only.iter().filter(|path| !matched.contains(&real(path))).collect();
        for (file, includer) in others.iter().zip(includers(&compilations, &others, given, jobs)) {
            let Some(compilation) = includer else {
                let cause = "the project compiles no C there";
                console.recover(Err(Failure::file("read", file, cause)))?;
                continue;
            };
            if let Some(unit) = build.unit_of_compilation(compilation)?
                && units.iter().all(|other| other.path != unit.path)
            {
                units.push(unit);
            }
        }
        if units.is_empty() && only.is_empty() {
            return Err(Failure::file("read", path, "it compiles no C"));
        }
        Ok(Session::new(build, units, console))
    }

    /// All units are named before any header is, so that no name depends on the order of threads. Their compilers are
    /// asked now for the same reason.
    fn new(build: Build, mut units: Vec<Unit>, console: &mut Console) -> Session {
        for unit in units.iter_mut().filter(|unit| unit.program.is_some()) {
            build.answer(unit);
            let name = build.files.disk().name_as_given(&unit.path);
            let is_named = unit.path.to_str().is_some() && !is_standard_input(&unit.path);
            if is_named && Path::new(&name).is_file() {
                unit.path = name.into();
            }
        }
        build.notes.print(console);
        Session { project: ManuallyDrop::new(build.project()), build, units }
    }
}

fn new_build(given: &UnitFlags) -> Build {
    Build::new(given, None, Arc::default())
}

/// For each file, the nearest compilation that includes it. The search has a build of its own, so that the units which
/// it only tries leave no notes and name no files.
fn includers<'c>(
    compilations: &'c [Compilation],
    files: &[&PathBuf],
    given: &UnitFlags,
    jobs: Option<NonZeroUsize>,
) -> Vec<Option<&'c Compilation>> {
    let build = new_build(&UnitFlags { external_preprocessor: false, ..given.clone() });
    let (project, jobs) = (build.project(), thread_count(jobs));
    let find = |file: &&PathBuf| {
        let name = build.files.locate("", &path_to_name(file)).ok().filter(|_| file.is_file())?;
        let mut candidates: Vec<&Compilation> = compilations.iter().collect();
        candidates.sort_by_cached_key(|compilation| distance(&compilation.place, name.as_ref()));
        let work = |compilation: &'c Compilation| {
            let unit = build.unit_of_compilation(compilation).ok()??;
            build.reads(&project, &unit, &name).then_some(compilation)
        };
        let first = |ready: &mut Vec<_>, _| match ready.drain(..).flatten().next() {
            Some(found) => ControlFlow::Break(found),
            None => ControlFlow::Continue(()),
        };
        map_in_order(candidates, jobs, jobs, work, first).break_value()
    };
    files.iter().map(find).collect()
}
