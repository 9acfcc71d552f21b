//! Compares the C front end with Clang: where tokens start and end, and what each name means.

mod clang;
mod names;
mod tokens;

use std::ops::AddAssign;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use sympool_c::{Analyzer, Standard};
use sympool_diagnostics::Source;
use sympool_intern::Pool;
use xshell::{Shell, cmd};

use self::clang::Clang;
use crate::corpus;

#[derive(Debug, clap::Args)]
pub(crate) struct Options {
    /// C files, or folders of them [default: the corpus and test_data/c]
    paths: Vec<PathBuf>,
    /// The dialect of files whose names do not end in one, as `enums.c23.c` does
    #[arg(long, default_value_t)]
    std: Standard,
    /// Compare only the tokens, which needs no headers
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
    tokens: usize,
    declarations: usize,
    references: usize,
    members: usize,
    /// Names that we resolve and that Clang's tree has no node for.
    unmatched: usize,
    /// Files that Clang itself rejects, whose names cannot be compared.
    skipped: usize,
    disagreements: usize,
}

impl Tally {
    fn disagree(&mut self, source: &Source, offset: u32, what: impl std::fmt::Display) {
        self.disagreements += 1;
        println!("{}: {what}", source.location(offset.into()));
    }
}

impl AddAssign<&Tally> for Tally {
    fn add_assign(&mut self, other: &Tally) {
        self.tokens += other.tokens;
        self.declarations += other.declarations;
        self.references += other.references;
        self.members += other.members;
        self.unmatched += other.unmatched;
        self.skipped += other.skipped;
        self.disagreements += other.disagreements;
    }
}

pub(crate) fn run(shell: &Shell, options: &Options) -> Result<()> {
    let clang = Clang::prepare(shell)?;
    let mut paths =
        options.paths.iter().map(std::path::absolute).collect::<Result<Vec<PathBuf>, _>>()?;
    if paths.is_empty() {
        corpus::run(shell, &corpus::Options::default())?;
        paths.extend(["sqlite", "lua", "zlib"].map(|name| corpus::folder().join(name)));
        paths.push(crate::root().join("test_data/c"));
    }

    let mut total = Tally::default();
    for path in &paths {
        let mut tally = Tally::default();
        let files = c_files(shell, path)?;
        ensure!(!files.is_empty(), "{} has no C files", path.display());
        for file in &files {
            compare_file(shell, &clang, file, options, &mut tally)
                .with_context(|| format!("cannot compare {}", file.display()))?;
        }
        let Tally { tokens, declarations, references, members, unmatched, skipped, disagreements } =
            tally;
        println!(
            "{}: {} files, {tokens} tokens, {declarations} declarations, {references} references to scoped names \
             and {members} to members: {disagreements} disagreements \
             ({unmatched} more names are not in Clang's tree; Clang rejects {skipped} files)",
            path.strip_prefix(crate::root()).unwrap_or(path).display(),
            files.len(),
        );
        total += &tally;
    }
    ensure!(total.disagreements == 0, "{} disagreements with Clang", total.disagreements);
    let compared_names = options.tokens_only || total.skipped == 0 || total.declarations > 0;
    ensure!(compared_names, "Clang rejects every file; pass its flags after `--`");
    Ok(())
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

fn compare_file(
    shell: &Shell,
    clang: &Clang<'_>,
    file: &Path,
    options: &Options,
    tally: &mut Tally,
) -> Result<()> {
    let source = decode(file, shell.read_binary_file(file)?)?;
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
    let standard = named.unwrap_or(options.std);
    let analyzer = Analyzer::new().with_standard(standard);
    let preprocess = |compiler: &str, more: &[&str]| -> Result<Option<Source>> {
        // GCC before 14 knows C23 only by its provisional name.
        let (standard, flags) = (standard.to_string().replace("23", "2x"), &options.flags);
        let output = cmd!(shell, "{compiler} -std={standard} {more...} {flags...} {file}")
            .ignore_status()
            .output()?;
        output.status.success().then(|| decode(file, output.stdout)).transpose()
    };

    let by_clang = if extension == "i" { Some(source) } else { preprocess(clang::CLANG, &["-E"])? };
    let expected = by_clang
        .as_ref()
        .map(|source| clang.names(source.text(), standard, &options.flags))
        .transpose()?;
    match by_clang.zip(expected.flatten()) {
        Some((source, expected)) => {
            let analysis = analyzer.analyze(&source, &mut Pool::new());
            names::compare(&analysis, &expected, options.verbose, tally);
            expect_no_errors(&analyzer, &source, "Clang", tally);
        }
        None => {
            println!("{}: skipped, because Clang rejects it", file.display());
            tally.skipped += 1;
        }
    }
    if extension != "i"
        && preprocess("gcc", &["-fsyntax-only"])?.is_some()
        && let Some(source) = preprocess("gcc", &["-E"])?
    {
        expect_no_errors(&analyzer, &source, "GCC", tally);
    }
    Ok(())
}

fn expect_no_errors(analyzer: &Analyzer, source: &Source, compiler: &str, tally: &mut Tally) {
    for error in analyzer.check(source, &mut Pool::new()).iter().filter(|found| found.is_error()) {
        tally.disagreements += 1;
        let place = error.span().map(|span| span.location().to_string()).unwrap_or_default();
        println!("{place}: {compiler} accepts this, and we report: {}", error.message());
    }
}

fn decode(file: &Path, bytes: Vec<u8>) -> Result<Source> {
    Source::decode(file.to_string_lossy(), bytes).map_err(|error| anyhow!("{error}"))
}
