//! `sympool idents`.

mod census;
mod save;
mod summary;

use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::path::PathBuf;

use clap::Args;
use sympool::Pool;
use sympool::tool::{Console, Failure, Progress, Search, SearchFlags, is_standard_input};
use sympool::workspace::{map_in_order, thread_count};

use self::census::{Census, File};
use self::summary::Summary;
use crate::language::Language;

/// More files in a batch mean fewer names to merge twice; fewer mean that the threads finish closer together.
const MAX_BATCH_FILES: usize = 128;
const BATCHES_PER_JOB: usize = 16;

#[derive(Debug, Args)]
pub(crate) struct IdentsOptions {
    /// Files, and folders to search for .c, .h, .i and .ops files
    #[arg(value_name = "PATH", required_unless_present = "load")]
    paths: Vec<PathBuf>,
    /// Also list the N commonest identifiers
    #[arg(long, value_name = "N")]
    top: Option<usize>,
    /// Start from the names in a saved pool
    #[arg(long, value_name = "IMAGE")]
    load: Option<PathBuf>,
    /// Save the pool afterwards. Only an image is replaced, and only if every file could be read
    #[arg(long, value_name = "IMAGE")]
    save: Option<PathBuf>,
    /// The number of threads, which changes no result [default: one for each core]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    search: SearchFlags,
}

pub(crate) fn run(
    options: &IdentsOptions,
    language: Option<Language>,
    console: &mut Console,
) -> Result<(), Failure> {
    let pool = match &options.load {
        Some(path) => {
            Pool::builder().load(path).map_err(|error| Failure::file("load", path, error))?
        }
        None => Pool::new(),
    };
    let (mut files, mut is_whole) = (Vec::new(), true);
    for found in find_files(options, language) {
        match found {
            Ok(file) => files.push(file),
            Err(failure) => {
                is_whole = false;
                console.recover(Err(failure))?;
            }
        }
    }

    let jobs = thread_count(options.jobs);
    let batch_files = (files.len() / jobs / BATCHES_PER_JOB).clamp(1, MAX_BATCH_FILES);
    let batches: Vec<_> = files.chunks(batch_files).collect();
    let mut progress = Progress::start();
    let counts_uses = options.top.is_some();
    // Merging in order numbers the names by first occurrence, however the files were divided.
    let mut census = Census::new(pool, counts_uses);
    let _ = map_in_order(
        batches,
        jobs,
        usize::MAX,
        |batch| {
            let mut part = Census::new(Pool::new(), counts_uses);
            for file in batch {
                part.add_file(file);
            }
            part
        },
        |parts, _| {
            for part in parts.drain(..) {
                census.merge(part);
            }
            progress.set(census.counts.files as usize, files.len());
            ControlFlow::<()>::Continue(())
        },
    );
    drop(progress);

    console.report(&census.warnings)?;
    is_whole &= census.failures.is_empty();
    for failure in census.failures.drain(..) {
        console.recover(Err(failure))?;
    }
    if let Some(path) = &options.save {
        let has_input = !files.is_empty() || options.load.is_some();
        let outcome = save::save(&census.pool, path, is_whole, has_input);
        console.recover(outcome.map_err(|error| Failure::file("save", path, error)))?;
    }
    Summary::of(&census, options.top).print(console)
}

fn find_files(options: &IdentsOptions, asked: Option<Language>) -> Vec<Result<File, Failure>> {
    let mut found = Vec::new();
    for path in &options.paths {
        if !is_standard_input(path) && path.is_dir() {
            let search = Search::new(&["c", "h", "i", "ops"]).with_flags(&options.search);
            found.extend(search.in_folder(path));
        } else {
            found.push(Ok(path.clone()));
        }
    }
    let file = |path: PathBuf| Ok(File { language: Language::of(&path, asked)?, path });
    found.into_iter().map(|path| path.and_then(file)).collect()
}
