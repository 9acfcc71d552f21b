//! What the host provides to `.ops` programs. The doc comments of the flags are the help text.

use std::error::Error;
use std::path::{Path, PathBuf};

use clap::Args;
use sympool::ops::syntax::SyntaxTree;
use sympool::ops::{Options, Outcome, Table};
use sympool::tool::{Console, Failure, read_source};

#[derive(Clone, Debug, Args)]
pub(crate) struct HostFlags {
    /// For .ops: a packed table whose operations, characters and labels are declared already
    #[arg(long, value_name = "FILE")]
    pub(crate) table: Option<PathBuf>,
    /// For .ops: take each unknown callable for an operation with any number of arguments
    #[arg(long)]
    infer: bool,
}

impl HostFlags {
    /// Gives `None` if the table has errors, once those are reported.
    pub(crate) fn options(&self, console: &mut Console) -> Result<Option<Options>, Failure> {
        let Some(path) = &self.table else { return Ok(Some(self.with_table(Table::new()))) };
        Ok(accept(read_table(path)?, console)?.map(|table| self.with_table(table)))
    }

    /// The same for a server, which has no console to report to.
    pub(crate) fn options_now(&self) -> Result<Options, Box<dyn Error>> {
        let read = self.table.as_deref().map(read_table).transpose()?;
        Ok(self.with_table(read.map_or(Ok(Table::new()), Outcome::into_result)?))
    }

    /// All that the options are made from.
    pub(crate) fn settings(&self) -> String {
        format!("{:?}", (self.infer, self.table.as_ref().map(|path| std::fs::read(path).ok())))
    }

    fn with_table(&self, table: Table) -> Options {
        Options::new().with_inference(self.infer).with_table(table)
    }
}

pub(super) fn read_table(path: &Path) -> Result<Outcome<Table>, Failure> {
    Ok(Table::from_json(&read_source(path, SyntaxTree::MAX_LEN)?))
}

/// Reports the diagnostics, and gives the value unless one is an error.
pub(super) fn accept<T>(outcome: Outcome<T>, console: &mut Console) -> Result<Option<T>, Failure> {
    console.report(outcome.diagnostics())?;
    Ok(outcome.into_result().ok())
}
