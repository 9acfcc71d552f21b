//! The C units of a build, each with its flags and its compiler.

use std::cmp::Reverse;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use sympool::c::{Options, Project};
use sympool::diagnostics::{Diagnostic, Source};
use sympool::tool::index::Inputs;
use sympool::tool::{Disk, Failure, is_standard_input, read_source};
use sympool::workspace::{Loader, path_to_name};

use super::compilers::Compilers;
use super::database::{self, Compilation};
use super::facts::Answer;
use super::flags::Flags;
use super::notes::Notes;
use super::process::Program;
use super::{LONGEST_HEADER, UnitFlags, external, refuse_stream};

/// What all the units of one command share.
pub(super) struct Build {
    /// It watches all files that decide the units' flags and compilers.
    pub(super) inputs: Arc<Inputs>,
    /// It reads their C.
    pub(super) files: Arc<Inputs>,
    pub(super) notes: Arc<Notes>,
    compilers: Compilers,
    given: UnitFlags,
}

#[derive(Clone)]
pub(super) struct Unit {
    pub(super) path: PathBuf,
    /// `None` for a file that came preprocessed.
    pub(super) program: Option<Program>,
    pub(super) flags: Arc<Flags>,
}

/// A unit whose flags cannot be read is still one, and has that failure.
pub(super) struct Listed {
    pub(super) path: PathBuf,
    pub(super) unit: Result<Unit, Failure>,
}

/// What the library needs for a unit.
pub(super) struct Prepared {
    /// `None` if an external preprocessor found errors.
    pub(super) input: Option<(Source, Options)>,
    pub(super) diagnostics: Vec<Diagnostic>,
}

impl Unit {
    /// Another file with the same flags and compiler.
    pub(super) fn for_file(&self, path: &Path) -> Unit {
        Unit { path: path.to_owned(), ..self.clone() }
    }
}

impl Build {
    /// With no `shared` inputs, it has two of its own, so that what decides the flags gives no file its name.
    pub(super) fn new(given: &UnitFlags, shared: Option<&Arc<Inputs>>, notes: Arc<Notes>) -> Build {
        let (inputs, files) = match shared {
            Some(shared) => (Arc::clone(shared), Arc::clone(shared)),
            None => (new_inputs(), new_inputs()),
        };
        let compilers =
            Compilers::new(&given.allow_compiler, Arc::clone(&inputs), Arc::clone(&notes));
        Build { inputs, files, notes, compilers, given: given.clone() }
    }

    pub(super) fn project(&self) -> Project {
        Project::new(Arc::clone(&self.files))
    }

    /// A file with only the flags of the command line.
    pub(super) fn unit_of_file(&self, path: PathBuf) -> Result<Unit, Failure> {
        self.unit(path, None, Flags::default())
    }

    pub(super) fn unit_of_preprocessed(&self, path: PathBuf) -> Result<Unit, Failure> {
        Ok(Unit { path, program: None, flags: Arc::new(self.given.compiler.for_preprocessed()?) })
    }

    /// All the C units of a database, which is watched. Their paths are absolute.
    pub(super) fn units_of_database(&self, path: &Path) -> Result<Vec<Listed>, Failure> {
        self.inputs.watch(path);
        let mut listed = Vec::new();
        for mut compilation in database::read(path)? {
            compilation.file = compilation.place.clone();
            if let Some(unit) = self.unit_of_compilation(&compilation).transpose() {
                listed.push(Listed { path: compilation.place, unit });
            }
        }
        Ok(listed)
    }

    /// A command that compiles no C gives `None`.
    pub(super) fn unit_of_compilation(
        &self,
        compilation: &Compilation,
    ) -> Result<Option<Unit>, Failure> {
        let Compilation { file, directory, command, .. } = compilation;
        let is_c_extension = |it: &OsStr| it == "c" || it == "C" && command.is_microsofts();
        let has_c_name =
            file.extension().is_some_and(is_c_extension) && !command.compiler.contains("++");
        let flags = match Flags::of_command(command, directory, file, &self.inputs) {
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
        refuse_stream(file)?;
        let named = match &flags.microsoft {
            Some(microsoft) => {
                self.compilers.for_microsoft(&command.compiler, microsoft, directory)
            }
            None => self.compilers.named(&command.compiler, directory),
        };
        self.unit(file.clone(), named, flags).map(Some)
    }

    /// Adds the flags of the command line. With no `named` compiler it takes `$CC`, and the flags in that.
    fn unit(
        &self,
        path: PathBuf,
        named: Option<Program>,
        mut flags: Flags,
    ) -> Result<Unit, Failure> {
        let (program, mut words) = match named {
            Some(program) => (program, Vec::new()),
            None => (self.compilers.default.clone(), self.compilers.default_flags.clone()),
        };
        words.extend(self.given.compiler.words());
        flags.extend(words, Path::new(""), None, &self.inputs)?;
        for (flag, reason) in &flags.ignored {
            self.notes.add(format!("`{flag}` is ignored: {reason}"));
        }
        if let Some(charset) = &flags.charset
            && !self.files.set_encoding(charset)
        {
            self.notes.add(format!(
                "the encoding `{charset}` is ignored: it is not known, or other units have another"
            ));
        }
        Ok(Unit { path, program: Some(program), flags: Arc::new(flags) })
    }

    /// What the unit's compiler says of its flags. It is asked only once.
    pub(super) fn answer(&self, unit: &Unit) -> Option<Arc<Answer>> {
        Some(self.compilers.ask(unit.program.as_ref()?, &unit.flags))
    }

    /// Reads a unit's own file. The source is named by the unit's path, from which its includes start.
    pub(super) fn source(&self, unit: &Unit) -> Result<Source, Failure> {
        if unit.flags.charset.is_none() || is_standard_input(&unit.path) {
            return read_source(&unit.path, Source::MAX_LEN);
        }
        self.watched_source(unit)
    }

    /// The same through the inputs.
    pub(super) fn watched_source(&self, unit: &Unit) -> Result<Source, Failure> {
        let path = path_to_name(&unit.path);
        let source = self.files.locate("", &path).and_then(|name| self.files.load(&name));
        let source = source.map_err(|error| Failure::file("read", &unit.path, error))?;
        Ok(if source.name() == path { source } else { Source::new(path, source.text()) })
    }

    pub(super) fn prepare(&self, unit: &Unit, source: Source) -> Result<Prepared, Failure> {
        let options = unit.flags.apply(Options::new());
        let is_external = self.given.external_preprocessor;
        let failure = |cause: &str| Failure::file("preprocess", &unit.path, cause);
        let input = match self.answer(unit).as_deref() {
            None => (source, options.preprocessed()),
            Some(Answer::Failed(cause)) => return Err(failure(cause)),
            Some(Answer::Absent(name)) if is_external => {
                return Err(failure(&format!(
                    "there is no C preprocessor `{name}`; install a C compiler, name one in CC, or give a preprocessed .i file"
                )));
            }
            Some(Answer::Absent(_)) => (source, options),
            Some(Answer::Facts(facts)) if is_external => {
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

    /// Whether a unit reads the file that the inputs know by a name.
    pub(super) fn reads(&self, project: &Project, unit: &Unit, file: &str) -> bool {
        let prepared = self.source(unit).and_then(|source| self.prepare(unit, source));
        let Some((source, options)) = prepared.ok().and_then(|it| it.input) else { return false };
        project.record(&source, &options, |recording| {
            recording.files().any(|it| &project.pool()[it] == file)
        })
    }
}

pub(super) fn new_inputs() -> Arc<Inputs> {
    Arc::new(Inputs::new(Disk::new(LONGEST_HEADER)))
}

/// It is least for the units that are likeliest to include a file: with its name, or else with most of its folders.
pub(super) fn distance(unit: &Path, file: &Path) -> impl Ord + use<> {
    let shared = unit.components().zip(file.components()).take_while(|(one, other)| one == other);
    (unit.file_stem() != file.file_stem(), Reverse(shared.count()))
}
