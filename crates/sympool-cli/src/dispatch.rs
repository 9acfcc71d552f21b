//! `sympool check` and `sympool symbols`, which each language does in its own way. The doc comments of the flags are the
//! help text.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;
use sympool::tool::{Console, Failure, Search};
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
    c: c::Flags,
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
    c: c::Flags,
}

#[derive(Debug, Args)]
struct Inputs {
    /// Files, and folders to search for .ops, .c and .i files
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// The number of threads for .ops, which changes no result [default: one for each core]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

pub(crate) fn check(
    options: &CheckOptions,
    asked: Option<Language>,
    console: &mut Console,
) -> Result<(), Failure> {
    let Some(host) = options.ops.host.options(console)? else { return Ok(()) };
    let files = options.inputs.files(asked, console)?;
    let programs = files.iter().filter(|(_, language)| *language == Language::Ops);
    let programs: Vec<PathBuf> = programs.map(|(path, _)| path.clone()).collect();
    let mut ops = ops::Session::new(host, &programs, options.inputs.jobs);
    files.iter().try_for_each(|&(ref file, language)| {
        let outcome = match language {
            Language::Ops | Language::Json => {
                ops.check(file, language, &options.ops.rules, console)
            }
            Language::C | Language::PreprocessedC => c::check(file, language, &options.c, console),
        };
        console.recover(outcome)
    })
}

pub(crate) fn symbols(
    options: &SymbolsOptions,
    asked: Option<Language>,
    console: &mut Console,
) -> Result<(), Failure> {
    let (files, name) = (options.inputs.files(asked, console)?, options.name.as_deref());
    if let [(file, language @ (Language::C | Language::PreprocessedC))] = &files[..] {
        return c::symbols(file, name, &options.c, *language, console);
    }
    let mut programs = Vec::new();
    for (file, language) in files {
        let cause = match language {
            Language::Ops => {
                programs.push(file);
                continue;
            }
            Language::Json => "a packed table has no scopes; `sympool unpack` turns it into source",
            Language::C | Language::PreprocessedC => "a C file must be given alone",
        };
        console.recover(Err(Failure::file("list the symbols of", &file, cause)))?;
    }
    let Some(host) = options.ops.options(console)? else { return Ok(()) };
    // Names are in NFC, and characters are as they were written.
    let normalized: Option<String> = name.map(|name| name.nfc().collect());
    let only: Vec<&str> = name.into_iter().chain(normalized.as_deref()).collect();
    ops::Session::new(host, &programs, options.inputs.jobs)
        .project
        .symbols(&programs, &only, console)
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
        for path in Search::new(extensions).files(&self.paths, console)? {
            console
                .recover(Language::of(&path, asked).map(|language| files.push((path, language))))?;
        }
        Ok(files)
    }
}
