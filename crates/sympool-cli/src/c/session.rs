//! The C units that a command was given, each with its flags and its compiler.

use std::collections::HashSet;
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use sympool::c::{Options, Project};
use sympool::diagnostics::{Diagnostic, Source};
use sympool::tool::{Console, Disk, Failure, is_standard_input, read_source};

use super::compilers::{Answer, Compilers};
use super::database::{self, Compilation, real_place};
use super::flags::Flags;
use super::{CompilerFlags, UnitFlags, external, refuse_stream};
use crate::language::Language;

/// A header that is larger is not read.
const LONGEST_HEADER: usize = 256 << 20;

pub(crate) struct Session {
    /// The process ends with the session, and the system takes the memory back quicker than it could be freed.
    pub(super) project: ManuallyDrop<Project>,
    pub(super) units: Vec<Unit>,
    is_external: bool,
}

pub(super) struct Unit {
    pub(super) path: PathBuf,
    /// `None` for a file that came preprocessed.
    answer: Option<Arc<Answer>>,
    flags: Arc<Flags>,
}

/// What the library needs for a unit.
pub(super) struct Prepared {
    /// `None` if an external preprocessor found errors.
    pub(super) input: Option<(Source, Options)>,
    pub(super) diagnostics: Vec<Diagnostic>,
}

impl Session {
    /// Those of the files that are C, in their order.
    pub(crate) fn of_files(
        files: &[(PathBuf, Language)],
        given: &UnitFlags,
        console: &mut Console,
    ) -> Result<Session, Failure> {
        let (mut compilers, mut units, mut shared) = (Compilers::new(&[]), Vec::new(), None);
        for (path, language) in files.iter().filter(|file| file.1.is_c()) {
            let (answer, flags) = match (language, &shared) {
                (Language::PreprocessedC, _) => (None, Arc::new(given.compiler.for_preprocessed())),
                (_, Some(known)) => Clone::clone(known),
                (_, None) => shared
                    .insert(of_command_line(&given.compiler, &mut compilers, console)?)
                    .clone(),
            };
            units.push(Unit { path: path.clone(), answer, flags });
        }
        Ok(Session::new(units, given.external_preprocessor))
    }

    /// The C units of a compilation database: all, or those at or under some paths.
    pub(crate) fn of_project(
        database: &Path,
        only: &[PathBuf],
        given: &UnitFlags,
        console: &mut Console,
    ) -> Result<Session, Failure> {
        let real = |path: &PathBuf| {
            if path.is_dir() { path.canonicalize().unwrap_or_default() } else { real_place(path) }
        };
        let (wanted, mut matched): (HashSet<PathBuf>, _) =
            (only.iter().map(real).collect(), HashSet::new());
        let (mut compilers, mut units) = (Compilers::new(&given.allow_compiler), Vec::new());
        for compilation in database::read(database)? {
            let within: Vec<&PathBuf> =
                compilation.place.ancestors().filter_map(|around| wanted.get(around)).collect();
            if wanted.is_empty() || !within.is_empty() {
                let unit = of_compilation(compilation, &given.compiler, &mut compilers, console);
                let outcome = unit.map(|unit| {
                    matched.extend(within.iter().copied().filter(|_| unit.is_some()));
                    units.extend(unit);
                });
                console.recover(outcome)?;
            }
        }
        for path in only.iter().filter(|path| !matched.contains(&real(path))) {
            console.recover(Err(Failure::file("read", path, "the project compiles no C there")))?;
        }
        if units.is_empty() && only.is_empty() {
            return Err(Failure::file("read", database, "it compiles no C"));
        }
        Ok(Session::new(units, given.external_preprocessor))
    }

    /// All units are named before any header is, so that no name depends on the order of threads.
    fn new(mut units: Vec<Unit>, is_external: bool) -> Session {
        let disk = Disk::new(LONGEST_HEADER);
        for Unit { path, .. } in units.iter_mut().filter(|unit| unit.answer.is_some()) {
            let name = disk.name_as_given(path);
            if path.to_str().is_some() && !is_standard_input(path) && Path::new(&name).is_file() {
                *path = name.into();
            }
        }
        Session { project: ManuallyDrop::new(Project::new(disk)), units, is_external }
    }

    pub(super) fn prepare(&self, unit: &Unit) -> Result<Prepared, Failure> {
        let (source, options) =
            (read_source(&unit.path, Source::MAX_LEN)?, unit.flags.apply(Options::new()));
        let failure = |cause: &str| Failure::file("preprocess", &unit.path, cause);
        let input = match unit.answer.as_deref() {
            None => (source, options.preprocessed()),
            Some(Answer::Failed(cause)) => return Err(failure(cause)),
            Some(Answer::Absent(name)) if self.is_external => {
                return Err(failure(&format!(
                    "there is no C preprocessor `{name}`; install a C compiler, name one in CC, or give a preprocessed .i file"
                )));
            }
            Some(Answer::Absent(_)) => (source, options),
            Some(Answer::Facts(facts)) if self.is_external => {
                let (text, diagnostics) = external::preprocess(
                    &unit.path,
                    &source,
                    &facts.program,
                    &facts.passed,
                    &unit.flags,
                )?;
                return Ok(Prepared {
                    input: text.map(|text| (text, facts.apply(options).preprocessed())),
                    diagnostics,
                });
            }
            Some(Answer::Facts(facts)) => (source, facts.apply(options)),
        };
        Ok(Prepared { input: Some(input), diagnostics: Vec::new() })
    }
}

impl Unit {
    pub(super) fn came_preprocessed(&self) -> bool {
        self.answer.is_none()
    }

    /// The name of the compiler that it would have asked, if there is none.
    pub(super) fn absent_compiler(&self) -> Option<&str> {
        if let Answer::Absent(name) = self.answer.as_deref()? { Some(name) } else { None }
    }
}

fn of_command_line(
    given: &CompilerFlags,
    compilers: &mut Compilers,
    console: &mut Console,
) -> Result<(Option<Arc<Answer>>, Arc<Flags>), Failure> {
    let flags =
        Flags::parse(compilers.default_flags.iter().cloned().chain(given.words()), Path::new(""))?;
    let program = compilers.default.clone();
    Ok((Some(compilers.ask(program, &flags, console)), Arc::new(flags)))
}

/// A command that compiles no C gives `None`.
fn of_compilation(
    Compilation { file, directory, compiler, flags, .. }: Compilation,
    given: &CompilerFlags,
    compilers: &mut Compilers,
    console: &mut Console,
) -> Result<Option<Unit>, Failure> {
    let has_c_name =
        file.extension().is_some_and(|extension| extension == "c") && !compiler.contains("++");
    let mut flags = match Flags::parse(flags, &directory) {
        Err(_) if !has_c_name => return Ok(None),
        parsed => parsed?,
    };
    let is_c = match flags.language.as_deref() {
        None | Some("none") => has_c_name,
        Some(language) => matches!(language, "c" | "c-header"),
    };
    if !is_c {
        return Ok(None);
    }
    refuse_stream(&file)?;
    let program = compilers.named(&compiler, &directory, console);
    let more =
        compilers.default_flags.iter().filter(|_| program.is_none()).cloned().chain(given.words());
    flags.extend(more, Path::new(""))?;
    let answer =
        compilers.ask(program.unwrap_or_else(|| compilers.default.clone()), &flags, console);
    Ok(Some(Unit { path: file, answer: Some(answer), flags: Arc::new(flags) }))
}
