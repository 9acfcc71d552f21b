//! `sympool check` and `sympool symbols`, which each language does in its own way. The doc comments of the flags are
//! the help text.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;
use sympool::tool::{CheckFlags, Console, Failure, Search, SearchFlags};
use unicode_normalization::UnicodeNormalization;

use crate::language::Language;
use crate::{c, ops};

#[derive(Debug, Args)]
pub(crate) struct CheckOptions {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    ops: ops::ProgramFlags,
    #[command(flatten)]
    c: c::UnitFlags,
    #[command(flatten)]
    check: CheckFlags,
}

#[derive(Debug, Args)]
pub(crate) struct SymbolsOptions {
    #[command(flatten)]
    inputs: Inputs,
    /// List the declarations and uses of this name only
    #[arg(long, value_name = "N")]
    name: Option<String>,
    #[command(flatten)]
    ops: ops::HostFlags,
    #[command(flatten)]
    c: c::UnitFlags,
    /// Show what system headers declare in the scope trees of C too
    #[arg(long)]
    system_headers: bool,
}

#[derive(Debug, Args)]
struct Inputs {
    /// Files, and folders to search for .ops, .c and .i files
    #[arg(value_name = "PATH", required_unless_present = "project")]
    paths: Vec<PathBuf>,
    /// Take the C units and their flags from a compile_commands.json, or from the one in a folder.
    /// With PATHs, take only the units there, or for a header one that includes it
    #[arg(long, value_name = "FILE", conflicts_with_all = SearchFlags::group_id())]
    project: Option<PathBuf>,
    /// The number of threads, which changes no result [default: one for each core]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    search: SearchFlags,
}

pub(crate) fn check(
    options: &CheckOptions,
    asked: Option<Language>,
    console: &mut Console,
) -> Result<(), Failure> {
    let Some(host) = options.ops.host.options(console)? else { return Ok(()) };
    let Inputs { paths, project, jobs, .. } = &options.inputs;
    options.check.apply(console);
    if let Some(project) = project {
        let units = c::Session::of_project(project, paths, &options.c, *jobs, console)?;
        return units.check(*jobs, console, |_| Ok(()));
    }
    let files = options.inputs.files(asked, console)?;
    let programs = files.iter().filter(|(_, language)| *language == Language::Ops);
    let programs: Vec<PathBuf> = programs.map(|(path, _)| path.clone()).collect();
    let mut ops = ops::Session::new(host, &programs, *jobs, console);
    let mut rest = files.iter();
    // All files are reported on in the order in which they were given.
    let mut check_up_to_next_c = |console: &mut Console| {
        for (file, language) in rest.by_ref().take_while(|(_, language)| !language.is_c()) {
            let outcome = ops.check(file, *language, &options.ops.rules, console);
            console.recover(outcome)?;
        }
        Ok(())
    };
    c::Session::of_files(&files, &options.c, console)?.check(
        *jobs,
        console,
        &mut check_up_to_next_c,
    )?;
    check_up_to_next_c(console)
}

pub(crate) fn symbols(
    options: &SymbolsOptions,
    asked: Option<Language>,
    console: &mut Console,
) -> Result<(), Failure> {
    let Inputs { paths, project, jobs, .. } = &options.inputs;
    let name = options.name.as_deref();
    let query = c::Query { name, shows_system_headers: options.system_headers };
    if let Some(project) = project {
        return c::Session::of_project(project, paths, &options.c, *jobs, console)?
            .symbols(query, *jobs, console);
    }
    let files = options.inputs.files(asked, console)?;
    match &files[..] {
        [(file, Language::PreprocessedC)] => {
            return c::symbols_of_preprocessed(file, name, &options.c, console);
        }
        [_, ..] if files.iter().all(|file| file.1.is_c()) => {
            return c::Session::of_files(&files, &options.c, console)?
                .symbols(query, *jobs, console);
        }
        _ => {}
    }
    let mut programs = Vec::new();
    for (file, language) in files {
        let cause = match language {
            Language::Ops => {
                programs.push(file);
                continue;
            }
            Language::Json => "a packed table has no scopes; `sympool unpack` turns it into source",
            Language::C | Language::PreprocessedC => "C must be given apart from other languages",
        };
        console.recover(Err(Failure::file("list the symbols of", &file, cause)))?;
    }
    let Some(host) = options.ops.options(console)? else { return Ok(()) };
    // Names are in NFC, and characters are as they were written.
    let normalized: Option<String> = name.map(|name| name.nfc().collect());
    let only: Vec<&str> = name.into_iter().chain(normalized.as_deref()).collect();
    ops::Session::new(host, &programs, *jobs, console).project.symbols(&programs, &only, console)
}

impl Inputs {
    /// A header is checked where it is included, and most JSON is no packed table, so a search passes those over.
    fn files(
        &self,
        asked: Option<Language>,
        console: &mut Console,
    ) -> Result<Vec<(PathBuf, Language)>, Failure> {
        let extensions: &[&str] = match asked {
            None => &["ops", "c", "i"],
            Some(Language::Ops) => &["ops"],
            Some(Language::Json) => &["json"],
            Some(Language::C) => &["c"],
            Some(Language::PreprocessedC) => &["i"],
        };
        let mut files = Vec::new();
        for path in Search::new(extensions).with_flags(&self.search).files(&self.paths, console)? {
            match Language::of(&path, asked) {
                Ok(language) => files.push((path, language)),
                Err(failure) => console.recover(Err(failure))?,
            }
        }
        Ok(files)
    }
}
