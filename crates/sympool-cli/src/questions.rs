//! `sympool index`, and the questions from `definition` to `unused`. The doc comments of the flags are the help text.

use std::io::Write;
use std::mem::ManuallyDrop;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::Args;
use sympool::ops::analysis::OpsFrontEnd;
use sympool::tool::index::{Index, Indexer, WorkspaceIndexer};
use sympool::tool::{Console, Failure, Project, Question, Search, SearchFlags};

use crate::c::{self, CIndexer, Sources};
use crate::language::Language;
use crate::ops;

/// Where the program is.
#[derive(Debug, Args)]
pub(crate) struct Program {
    /// Files, and folders to search for .ops or .c files [default: the compile_commands.json here or in build, or else .]
    #[arg(value_name = "PATH", conflicts_with = "project")]
    paths: Vec<PathBuf>,
    /// Take the C units and their flags from a compile_commands.json, or from the one in a folder
    #[arg(long, value_name = "FILE", conflicts_with_all = SearchFlags::group_id())]
    project: Option<PathBuf>,
    /// Keep the index in this folder [default: .sympool beside a project's database, and for PATHs none]
    #[arg(long, value_name = "FOLDER")]
    index: Option<PathBuf>,
    /// The number of threads, which changes no result [default: one for each core]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    ops: ops::HostFlags,
    #[command(flatten)]
    c: c::BuildFlags,
    #[command(flatten)]
    search: SearchFlags,
}

/// The files of one language.
enum Files {
    C(Sources),
    Ops(Vec<PathBuf>),
}

pub(crate) fn answer(
    question: &Question<Program>,
    asked: Option<Language>,
    console: &mut Console,
) -> Result<(), Failure> {
    let program = question.inputs();
    let Some(files) = program.files(asked, console)? else { return Ok(()) };
    if let (Files::Ops(files), None) = (&files, &program.index) {
        let Some(host) = program.ops.options(console)? else { return Ok(()) };
        return ManuallyDrop::new(Project::load(OpsFrontEnd::new(host), files, program.jobs))
            .answer(question, console);
    }
    program.with_index(files, console, |index, indexer, console| {
        index.answer(indexer, question, console)
    })
}

pub(crate) fn index(
    program: &Program,
    asked: Option<Language>,
    console: &mut Console,
) -> Result<(), Failure> {
    let Some(files) = program.files(asked, console)? else { return Ok(()) };
    if program.index.is_none() && !matches!(files, Files::C(Sources::Database(_))) {
        return Err(Failure::new(
            "name a project with `--project`, or a folder for the index with `--index`",
        ));
    }
    program.with_index(files, console, |index, indexer, console| {
        let (snapshot, indexed) = index.update_for(console, indexer)?;
        let units = snapshot.unit_count();
        if let Some(gaps) = snapshot.gaps() {
            console.note(&gaps);
        }
        if console.is_json() {
            console.print_json(&serde_json::json!({ "units": units, "indexed": indexed }))
        } else {
            console.print(|out| writeln!(out, "indexed {indexed} of {units} units"))
        }
    })
}

impl Program {
    /// Gives `None` if there are none, once that is reported.
    fn files(
        &self,
        asked: Option<Language>,
        console: &mut Console,
    ) -> Result<Option<Files>, Failure> {
        let is_implied = self.paths.is_empty() && asked != Some(Language::Ops);
        let implied = || c::database_near(Path::new("")).filter(|_| is_implied);
        if let Some(project) = self.project.clone().or_else(implied) {
            return Ok(Some(Files::C(Sources::of_project(&project)?)));
        }
        let extensions: &[&str] = match asked {
            None => &["ops", "c"],
            Some(Language::Ops) => &["ops"],
            Some(Language::C) => &["c"],
            Some(_) => {
                return Err(Failure::new(
                    "questions are about .ops, or about C that is not yet preprocessed",
                ));
            }
        };
        let paths = if self.paths.is_empty() { &[PathBuf::from(".")] } else { &self.paths[..] };
        let files = Search::new(extensions).with_flags(&self.search).files(paths, console)?;
        let languages: Vec<Language> =
            files.iter().map(|file| Language::of(file, asked)).collect::<Result<_, _>>()?;
        match languages.first() {
            None => Ok(None),
            Some(first) if languages.iter().any(|other| other != first) => Err(Failure::new(
                "the files are of several languages; choose one with `--language`",
            )),
            Some(Language::Ops) => Ok(Some(Files::Ops(files))),
            Some(Language::C) => {
                for file in &files {
                    c::refuse_unreadable(file)?;
                }
                Ok(Some(Files::C(Sources::of_files(&files))))
            }
            Some(_) => Err(Failure::file(
                "ask about",
                &files[0],
                "it is neither .ops nor C as it is written",
            )),
        }
    }

    /// With no folder for the index, it lasts only as long as `work`.
    fn with_index(
        &self,
        files: Files,
        console: &mut Console,
        work: impl FnOnce(&Index, &mut dyn Indexer, &mut Console) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        match files {
            Files::C(sources) => {
                let (index, _scratch) = match sources.index(self.index.as_deref(), self.jobs)? {
                    Some(index) => (index, None),
                    None => {
                        let scratch = tempfile::tempdir().map_err(|error| {
                            Failure::new(format_args!("cannot make an index: {error}"))
                        })?;
                        (Index::new(scratch.path()).with_jobs(self.jobs), Some(scratch))
                    }
                };
                // The system takes the memory back quicker than it could be freed.
                let mut indexer = ManuallyDrop::new(CIndexer::new(sources, &self.c.for_units()));
                let outcome = work(&index, &mut *indexer, console);
                indexer.print_notes(console);
                outcome
            }
            Files::Ops(files) => {
                let (Some(folder), Some(host)) = (&self.index, self.ops.options(console)?) else {
                    return Ok(());
                };
                let mut indexer = WorkspaceIndexer::new(&files, || OpsFrontEnd::new(host.clone()))
                    .with_settings(self.ops.settings());
                work(&Index::new(folder).with_jobs(self.jobs), &mut indexer, console)
            }
        }
    }
}
