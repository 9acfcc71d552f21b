//! Compares the C front end with Clang and GCC: where tokens start and end, what macros expand to, what each name
//! means, and who calls whom.

mod calls;
mod clang;
mod expansion;
mod generated;
mod names;
mod outside;
mod tokens;
mod unit;
mod written;

use std::fmt::Display;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::{env, fs, thread};

use anyhow::{Context, Result, ensure};
use sympool_c::{Analyzer, Standard};
use sympool_diagnostics::{Diagnostic, Source};
use sympool_intern::Pool;
use sympool_workspace::map_in_order;
use xshell::{Shell, cmd};

use self::clang::{CLANG, Clang};
use self::outside::accepted;
use self::unit::Unit;
use crate::corpus;

const COMPILERS: [&str; 2] = ["gcc", CLANG];

#[derive(Debug, clap::Args)]
pub(crate) struct Options {
    /// C files, or folders of them [default: the corpus, test_data/c and generated macros]
    paths: Vec<PathBuf>,
    /// Also compare this many units of Linux, which is built first if need be
    #[arg(long, value_name = "UNITS", num_args = 0..=1, default_missing_value = "200")]
    linux: Option<usize>,
    /// The number of seeds of generated macros, each of which gives 200 cases [default: 100, or none with paths]
    #[arg(long)]
    seeds: Option<u64>,
    /// The dialect of files whose names do not end in one, as `enums.c23.c` does
    #[arg(long, default_value_t)]
    std: Standard,
    /// Compare only the bounds of tokens, which needs no headers
    #[arg(long)]
    tokens_only: bool,
    /// Also list the names that Clang's tree does not hold, such as the arguments of some attributes
    #[arg(long)]
    verbose: bool,
    /// Arguments for the preprocessors
    #[arg(last = true)]
    flags: Vec<String>,
}

/// What was compared, over one file or many.
#[derive(Default)]
struct Tally {
    /// Tokens as they are written, and as they come out of the preprocessor.
    tokens: usize,
    expanded: usize,
    /// Generated cases that gave no error.
    cases: usize,
    /// Names in Clang's preprocessed text.
    declarations: usize,
    references: usize,
    members: usize,
    /// Names there that we resolve and that Clang's tree has no node for.
    unmatched: usize,
    /// Pairs of an entity and a place where it is written.
    written: usize,
    /// Pairs of a function and one that calls it directly.
    calls: usize,
    /// Comparisons that could not be made, because the compiler itself rejects the file or would never finish.
    skipped: usize,
    disagreements: usize,
}

impl Tally {
    fn disagree(&mut self, place: impl Display, what: impl Display) {
        self.disagreements += 1;
        println!("{place}: {what}");
    }

    fn add(&mut self, mut other: Tally) {
        for (sum, more) in self.counts().into_iter().zip(other.counts()) {
            *sum.0 += *more.0;
        }
    }

    fn counts(&mut self) -> [(&mut usize, &'static str); 11] {
        [
            (&mut self.tokens, "raw tokens"),
            (&mut self.expanded, "expanded tokens"),
            (&mut self.cases, "valid cases"),
            (&mut self.written, "names as written"),
            (&mut self.calls, "pairs of caller and callee"),
            (&mut self.declarations, "declarations in preprocessed text"),
            (&mut self.references, "references to scoped names there"),
            (&mut self.members, "references to members there"),
            (&mut self.unmatched, "more names that are not in Clang's tree"),
            (&mut self.skipped, "comparisons skipped"),
            (&mut self.disagreements, "disagreements"),
        ]
    }
}

pub(crate) fn run(shell: &Shell, options: &Options) -> Result<()> {
    if cfg!(debug_assertions) {
        // Comparing tens of millions of names takes an optimized build.
        let (arguments, manifest) = (env::args_os().skip(1), crate::root().join("Cargo.toml"));
        let _here = shell.push_dir(env::current_dir()?);
        return Ok(cmd!(
            shell,
            "cargo run --quiet --release --manifest-path {manifest} -p xtask -- {arguments...}"
        )
        .run()?);
    }
    cmd!(shell, "cargo build --quiet --release --package sympool-cli").run()?;
    let clang = Clang::prepare(shell)?;
    let mut paths =
        options.paths.iter().map(std::path::absolute).collect::<Result<Vec<PathBuf>, _>>()?;
    if paths.is_empty() {
        corpus::run(shell, &corpus::Options::default())?;
        paths.extend(["sqlite", "lua", "zlib"].map(|name| corpus::folder().join(name)));
        paths.push(crate::root().join("test_data/c"));
    }

    let mut disagreements = 0;
    for path in &paths {
        let files = c_files(shell, path)?;
        ensure!(!files.is_empty(), "{} has no C files", path.display());
        let title = format!(
            "{}, {} files",
            path.strip_prefix(crate::root()).unwrap_or(path).display(),
            files.len()
        );
        disagreements += compare_all(&title, &files, |file, tally| {
            compare_file(&clang, file, options, tally)
                .with_context(|| format!("cannot compare {}", file.display()))
        })?;
    }
    let seeds: Vec<u64> =
        (0..options.seeds.unwrap_or(if options.paths.is_empty() { 100 } else { 0 })).collect();
    if !seeds.is_empty() {
        disagreements += compare_all(
            &format!("generated macros, {} seeds", seeds.len()),
            &seeds,
            |&seed, tally| {
                COMPILERS.iter().try_for_each(|compiler| {
                    generated::compare(seed, &clang.folder, compiler, tally)
                })
            },
        )?;
    }
    if let Some(count) = options.linux {
        let units = unit::of_linux(&corpus::build_linux(shell)?, count)?;
        let title = format!("Linux, {} units", units.len());
        disagreements +=
            compare_all(&title, &units, |unit, tally| compare_as_written(&clang, unit, tally))?;
    }
    ensure!(disagreements == 0, "{disagreements} disagreements");
    Ok(())
}

/// Compares on every core, prints the sums, and returns the number of disagreements.
fn compare_all<T: Sync>(
    title: &str,
    items: &[T],
    compare: impl Fn(&T, &mut Tally) -> Result<()> + Sync,
) -> Result<usize> {
    let work = |item: &T| {
        let mut tally = Tally::default();
        compare(item, &mut tally).map(|()| tally)
    };
    let (cores, mut total) = (thread::available_parallelism()?.get(), Tally::default());
    let outcome = map_in_order(items.iter().collect(), cores, usize::MAX, work, |parts, _| {
        for part in parts.drain(..) {
            match part {
                Ok(part) => total.add(part),
                Err(error) => return ControlFlow::Break(error),
            }
        }
        ControlFlow::Continue(())
    });
    if let ControlFlow::Break(error) = outcome {
        return Err(error);
    }
    let counts =
        total.counts().into_iter().filter(|(count, what)| **count > 0 || *what == "disagreements");
    println!(
        "{title}: {}",
        counts.map(|(count, what)| format!("{count} {what}")).collect::<Vec<String>>().join(", ")
    );
    let has_compared = total.skipped == 0 || total.written + total.declarations + total.cases > 0;
    ensure!(has_compared, "Clang rejects every file; pass its flags after `--`");
    Ok(total.disagreements)
}

fn c_files(shell: &Shell, path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let mut files = Vec::new();
    for entry in shell.read_dir(path)? {
        let is_c = entry
            .extension()
            .is_some_and(|extension| ["c", "h", "i"].iter().any(|c| extension == *c));
        if is_c || entry.is_dir() && !entry.is_symlink() {
            files.extend(c_files(shell, &entry)?);
        }
    }
    Ok(files)
}

fn compare_file(clang: &Clang, file: &Path, options: &Options, tally: &mut Tally) -> Result<()> {
    let source = Source::decode(file.to_string_lossy(), fs::read(file)?)?;
    tokens::compare(&source, &clang.tokens(source.text())?, tally);
    let extension = file.extension().unwrap_or_default();
    if options.tokens_only || extension == "h" {
        return Ok(());
    }
    let named = file
        .file_stem()
        .map(Path::new)
        .and_then(Path::extension)
        .and_then(|name| name.to_str()?.parse().ok());
    let (standard, flags) = (named.unwrap_or(options.std), options.flags.clone());
    let unit = Unit { file: file.to_owned(), folder: env::current_dir()?, standard, flags };
    if extension == "i" {
        return compare_preprocessed(clang, &unit, source.text(), options.verbose, tally);
    }

    compare_as_written(clang, &unit, tally)?;
    if let Some(text) = accepted(unit.compiler(CLANG).arg("-E"), "")? {
        compare_preprocessed(clang, &unit, &text, options.verbose, tally)?;
    }
    if accepted(unit.compiler("gcc").arg("-fsyntax-only"), "")?.is_some()
        && let Some(text) = accepted(unit.compiler("gcc").arg("-E"), "")?
    {
        let analyzer = Analyzer::new().with_standard(standard);
        expect_no_errors(
            &analyzer.check(&Source::new(source.name(), text), &mut Pool::new()),
            "GCC",
            tally,
        );
    }
    Ok(())
}

fn compare_as_written(clang: &Clang, unit: &Unit, tally: &mut Tally) -> Result<()> {
    COMPILERS.iter().try_for_each(|compiler| expansion::compare(unit, compiler, tally))?;
    calls::compare(unit, clang, tally)?;
    written::compare(unit, clang, tally)
}

fn compare_preprocessed(
    clang: &Clang,
    unit: &Unit,
    text: &str,
    verbose: bool,
    tally: &mut Tally,
) -> Result<()> {
    let Some(expected) = clang.names(text, unit)? else {
        println!("{}: skipped as preprocessed text, because Clang rejects it", unit.file.display());
        tally.skipped += 1;
        return Ok(());
    };
    let source = Source::new(unit.file.to_string_lossy(), text);
    let analysis = Analyzer::new().with_standard(unit.standard).analyze(&source, &mut Pool::new());
    names::compare(&analysis, &expected, verbose, tally);
    expect_no_errors(analysis.diagnostics(), "Clang", tally);
    Ok(())
}

fn expect_no_errors(diagnostics: &[Diagnostic], compiler: &str, tally: &mut Tally) {
    for error in diagnostics.iter().filter(|found| found.is_error()) {
        tally.disagree(error, format_args!("{compiler} accepts this"));
    }
}
