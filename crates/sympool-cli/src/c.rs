//! The C side of `check` and `symbols`.

mod preprocess;

use std::ffi::OsString;
use std::path::Path;

use sympool::Pool;
use sympool::c::{Analysis, Analyzer, C, Standard};
use sympool::diagnostics::Source;
use sympool::scope::Binding;
use sympool::tool::{Console, Failure, SymbolRecord, print_scope_tree, read_source};

use crate::language::Language;

#[derive(Debug, clap::Args)]
pub(crate) struct Flags {
    /// The dialect of C: c89, c99, c11, c17, c23, or gnu89 to gnu23 [default: gnu17]
    #[arg(long, value_name = "DIALECT")]
    std: Option<Standard>,
    /// Arguments for the C preprocessor, which is $CC or else cc
    #[arg(last = true, value_name = "CC_ARGS")]
    preprocessor_arguments: Vec<OsString>,
}

impl Flags {
    /// The dialect of `--std`, or else of a `-std=` that is passed on to the preprocessor.
    fn standard(&self) -> Standard {
        let dialect = |argument: &OsString| match argument.to_str()? {
            "-ansi" => Some(Standard::C89),
            other => other.strip_prefix("-std=")?.parse().ok(),
        };
        let passed_on = self.preprocessor_arguments.iter().rev().find_map(dialect);
        self.std.or(passed_on).unwrap_or_default()
    }

    fn analyzer(&self) -> Analyzer {
        Analyzer::new().with_standard(self.standard())
    }

    /// The preprocessed text of a file, or `None` if the preprocessor's errors have been reported.
    fn translation_unit(
        &self,
        file: &Path,
        language: Language,
        console: &mut Console,
    ) -> Result<Option<Source>, Failure> {
        let source = read_source(file, Source::MAX_LEN)?;
        if language == Language::PreprocessedC {
            return Ok(Some(source));
        }
        preprocess::run(file, &source, self.standard(), &self.preprocessor_arguments, console)
    }
}

pub(crate) fn check(
    file: &Path,
    language: Language,
    flags: &Flags,
    console: &mut Console,
) -> Result<(), Failure> {
    let Some(source) = flags.translation_unit(file, language, console)? else { return Ok(()) };
    console.report(&flags.analyzer().check(&source, &mut Pool::new()))
}

pub(crate) fn symbols(
    file: &Path,
    name: Option<&str>,
    flags: &Flags,
    language: Language,
    console: &mut Console,
) -> Result<(), Failure> {
    let Some(source) = flags.translation_unit(file, language, console)? else {
        return Ok(());
    };
    let mut pool = Pool::new();
    let analysis = flags.analyzer().analyze(&source, &mut pool);
    console.report(analysis.diagnostics())?;

    if console.is_json() || name.is_some() {
        return print_occurrences(&analysis, name, &pool, console);
    }
    let describe = |binding: Binding<'_, C>| {
        let is_written = !binding.range().is_empty();
        is_written.then(|| format!("{} {}", binding.data().kind(), pool.resolve(binding.name())))
    };
    console.print(|out| print_scope_tree(analysis.file(), analysis.source(), describe, out))
}

fn print_occurrences(
    analysis: &Analysis,
    only: Option<&str>,
    pool: &Pool,
    console: &mut Console,
) -> Result<(), Failure> {
    let only = only.map(|name| pool.get(name));
    for found in
        analysis.occurrences().filter(|found| only.is_none_or(|name| name == Some(found.name)))
    {
        let (name, kind) = (pool.resolve(found.name), found.kind.as_str());
        let entity = found.entity.map(|entity| u32::from(entity) as usize);
        SymbolRecord::new(name, found.role, kind, analysis.source(), found.range.start(), entity)
            .print(console)?;
    }
    Ok(())
}
