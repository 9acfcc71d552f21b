//! Seeded trials of a front end, on its author's files.
//!
//! [`case`] makes up what to do with some files, [`verdict`] does it, and [`shrink`] makes a failure small.

mod case;
mod shrink;
mod verdict;

use std::path::Path;
use std::{env, fs};

use fastrand::Rng;
use sympool_diagnostics::{Source, escape};
use sympool_workspace::FrontEnd;

use self::case::{Case, File};
use crate::{Fixtures, project};

/// Each project gets a few seeds, and there are at least so many in all, unless `SYMPOOL_SEEDS` says otherwise.
const SEEDS: usize = 40;
const SEEDS_PER_PROJECT: usize = 2;

/// How many renames are tried for each seed.
const RENAMES: usize = 3;

/// The body of [`assert_trials!`](crate::assert_trials).
#[track_caller]
pub fn run_trials<F: FrontEnd>(fixtures: &Fixtures, crate_folder: &str, front_end: impl Fn() -> F) {
    let root = Path::new(crate_folder).join(&fixtures.folder);
    let projects = match read_projects(fixtures, &root) {
        Ok(projects) => projects,
        Err(error) => panic!("cannot read the fixtures in {}: {error}", root.display()),
    };
    assert!(!projects.is_empty(), "there are no fixtures in {}", root.display());
    let seeds = match env::var("SYMPOOL_SEEDS") {
        Ok(count) => count.parse().expect("SYMPOOL_SEEDS is a number"),
        Err(_) => SEEDS.max(SEEDS_PER_PROJECT * projects.len()),
    };

    for (seed, files) in projects.iter().cycle().take(seeds).enumerate() {
        let mut random = Rng::with_seed(seed as u64);
        let mut cases = vec![Case::of_edits(files, &mut random)];
        for _ in 0..RENAMES {
            cases.extend(Case::of_rename(front_end(), files, &mut random));
        }
        for case in cases {
            if let Err(failure) = verdict::judge(&case, &front_end) {
                let (case, failure) = shrink::shrink(case, failure, &front_end);
                let fixture = case.describe(&fixtures.comment_marker);
                panic!("the trial with seed {seed} failed: {failure}\n\n{fixture}");
            }
        }
    }
}

/// A fixture of several files is a project. All other files together are one more.
fn read_projects(fixtures: &Fixtures, root: &Path) -> Result<Vec<Vec<File>>, String> {
    let (mut projects, mut plain_files) = (Vec::new(), Vec::new());
    for (name, path) in fixtures.find(root).map_err(|error| error.to_string())?.fixtures {
        let failure = |cause: String| format!("{}: {cause}", escape(&name));
        let bytes = fs::read(path).map_err(|error| failure(error.to_string()))?;
        let fixture = Source::decode(&name, bytes).map_err(|error| failure(error.to_string()))?;
        let sources = project::split(&fixture, &fixtures.comment_marker).map_err(failure)?;
        let files =
            sources.iter().map(|it| File { name: it.name().into(), text: it.text().into() });
        if sources == [fixture] {
            plain_files.extend(files);
        } else {
            projects.push(files.collect());
        }
    }
    if !plain_files.is_empty() {
        projects.push(plain_files);
    }
    Ok(projects)
}
