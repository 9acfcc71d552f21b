//! From a path and flags to a checked file, a program or a table, reporting along the way.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use sympool::diagnostics::Diagnostic;
use sympool::ops::analysis::{CheckedFile, OpsFrontEnd};
use sympool::ops::{Options, Program, Table};
use sympool::tool::{Console, Failure, Project};

use super::arguments::RuleFlags;
use super::host::{accept, read_table};
use crate::language::Language;

/// The methods give `None` for input with errors, once those are reported.
pub(crate) struct Session {
    pub(crate) project: Project<OpsFrontEnd>,
}

impl Session {
    /// `programs` are all the `.ops` files that will be asked about, in that order.
    pub(crate) fn new(
        host: Options,
        programs: &[PathBuf],
        jobs: Option<NonZeroUsize>,
        console: &Console,
    ) -> Session {
        Session { project: Project::load_for(console, OpsFrontEnd::new(host), programs, jobs) }
    }

    pub(crate) fn check(
        &mut self,
        path: &Path,
        language: Language,
        rules: &RuleFlags,
        console: &mut Console,
    ) -> Result<(), Failure> {
        if language == Language::Ops && !rules.need_table() {
            self.project.check(path, console)
        } else {
            self.table(path, language, rules, console).map(drop)
        }
    }

    pub(super) fn program(
        &mut self,
        path: &Path,
        console: &mut Console,
    ) -> Result<Option<Program>, Failure> {
        self.project.check(path, console)?;
        let file = CheckedFile::new(self.project.file(path)?);
        Ok(file.and_then(|file| file.compile().into_result().ok()))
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
            Language::Json => read_table(path)?,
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
        let Some(mut table) = accept(outcome, console)? else { return Ok(None) };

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
}
