//! From a path and flags to a checked file, a program or a table, reporting along the way.

use std::collections::HashSet;
use std::path::Path;

use sympool::Pool;
use sympool::diagnostics::Diagnostic;
use sympool::ops::analysis::CheckedFile;
use sympool::ops::syntax::KEYWORDS;
use sympool::ops::{Analysis, Options, Outcome, Program, Table};

use super::arguments::{HostFlags, RuleFlags};
use super::loader::DiskLoader;
use super::read;
use crate::console::Console;
use crate::failure::Failure;
use crate::input::Language;

/// The methods give `None` for input with errors, once those are reported.
pub(crate) struct Session {
    pub(super) options: Options,
    /// The diagnostics of earlier files, so that those of a shared import are shown once.
    reported: HashSet<String>,
}

/// One file, checked together with its imports.
pub(super) struct Analyzed {
    pub(super) pool: Pool,
    analysis: Analysis,
    name: String,
}

impl Analyzed {
    pub(super) fn file(&self) -> CheckedFile<'_> {
        self.analysis.file(&self.name).expect("the file was opened before the update")
    }
}

impl Session {
    pub(crate) fn new(
        flags: &HostFlags,
        console: &mut Console,
    ) -> Result<Option<Session>, Failure> {
        let options = Options::new().with_inference(flags.infer);
        let mut session = Session { options, reported: HashSet::new() };
        if let Some(path) = &flags.table {
            let Some(table) = session.accept(Table::from_json(&read(path)?), console)? else {
                return Ok(None);
            };
            session.options = session.options.with_table(table);
        }
        Ok(Some(session))
    }

    pub(crate) fn check(
        &mut self,
        path: &Path,
        language: Language,
        rules: &RuleFlags,
        console: &mut Console,
    ) -> Result<(), Failure> {
        if language == Language::Ops && !rules.need_table() {
            self.report(&self.analyze(path)?.file().diagnostics(), console)
        } else {
            self.table(path, language, rules, console).map(drop)
        }
    }

    pub(super) fn analyze(&self, path: &Path) -> Result<Analyzed, Failure> {
        let source = read(path)?;
        let name = source.name().to_owned();
        let (mut pool, mut analysis) =
            (Pool::with_predefined(KEYWORDS), Analysis::new(self.options.clone()));
        analysis.open(source);
        analysis.update(&mut pool, &mut DiskLoader::new(&name, path));
        Ok(Analyzed { pool, analysis, name })
    }

    pub(super) fn program(
        &mut self,
        path: &Path,
        console: &mut Console,
    ) -> Result<Option<Program>, Failure> {
        let compiled = self.analyze(path)?.file().compile();
        self.accept(compiled, console)
    }

    /// The file's packed table with the flags applied, if its sequence may run.
    pub(super) fn table(
        &mut self,
        path: &Path,
        language: Language,
        rules: &RuleFlags,
        console: &mut Console,
    ) -> Result<Option<Table>, Failure> {
        let outcome = match language {
            Language::Json => Table::from_json(&read(path)?),
            Language::Ops => match self.program(path, console)? {
                Some(program) => program.pack(),
                None => return Ok(None),
            },
            Language::C | Language::PreprocessedC => {
                return Err(Failure::file(
                    "use",
                    path,
                    "this command takes .ops or a packed table, not C",
                ));
            }
        };
        let Some(mut table) = self.accept(outcome, console)? else { return Ok(None) };

        let is_strict = rules.strict || table.is_strict();
        if let Some(sequence) = &rules.sequence {
            // A strict table would refuse a faulty string outright, with no diagnostics to show.
            table.set_strict(false);
            table.set_sequence(sequence).map_err(Failure::new)?;
        }
        table.set_strict(is_strict);
        table.set_max_length(rules.max_length.or(table.max_length()));
        let diagnostics = table.diagnostics();
        console.report(&diagnostics)?;
        Ok((!diagnostics.iter().any(Diagnostic::is_error)).then_some(table))
    }

    fn accept<T>(
        &mut self,
        outcome: Outcome<T>,
        console: &mut Console,
    ) -> Result<Option<T>, Failure> {
        self.report(outcome.diagnostics(), console)?;
        Ok(outcome.into_result().ok())
    }

    fn report(&mut self, diagnostics: &[Diagnostic], console: &mut Console) -> Result<(), Failure> {
        console.report(diagnostics.iter().filter(|diagnostic| {
            diagnostic.span().is_none() || self.reported.insert(diagnostic.to_string())
        }))
    }
}
