//! The flags of the `.ops` commands. Their doc comments are the help text.

use std::path::PathBuf;

use clap::Args;

#[derive(Debug, Args)]
pub(crate) struct ProgramOptions {
    /// A .ops program or a packed table
    pub(super) file: PathBuf,
    #[command(flatten)]
    pub(super) flags: ProgramFlags,
}

#[derive(Debug, Args)]
pub(crate) struct ProgramFlags {
    #[command(flatten)]
    pub(crate) host: HostFlags,
    #[command(flatten)]
    pub(crate) rules: RuleFlags,
}

#[derive(Debug, Args)]
pub(crate) struct HostFlags {
    /// For .ops: a packed table whose operations, characters and labels are declared already
    #[arg(long, value_name = "FILE")]
    pub(super) table: Option<PathBuf>,
    /// For .ops: take each unknown callable for an operation with any number of arguments
    #[arg(long)]
    pub(super) infer: bool,
}

#[derive(Debug, Args)]
pub(crate) struct RuleFlags {
    /// Use this operation string in place of the file's calls, with the file's packed table
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub(super) sequence: Option<String>,
    /// Make each problem in the operation string an error, so that nothing runs
    #[arg(long)]
    pub(super) strict: bool,
    /// The most characters that the operation string should have
    #[arg(long, value_name = "N")]
    pub(super) max_length: Option<usize>,
}

impl RuleFlags {
    /// Whether a program must be packed for these to apply. Its own string has no other problems.
    pub(super) fn need_table(&self) -> bool {
        self.sequence.is_some() || self.max_length.is_some()
    }
}

#[derive(Debug, Args)]
pub(crate) struct FormatOptions {
    /// The files to format in place; `-` formats standard input to standard output
    #[arg(value_name = "FILE", required = true)]
    pub(super) files: Vec<PathBuf>,
    /// Change nothing, and report each file that would change as an error
    #[arg(long)]
    pub(super) check: bool,
}

#[derive(Debug, Args)]
pub(crate) struct LspOptions {
    #[command(flatten)]
    pub(super) host: HostFlags,
    /// Never purge the pool, to measure what purging saves
    #[arg(long)]
    pub(super) no_purge: bool,
    /// Some editors always pass this. There is no other transport.
    #[arg(long, hide = true)]
    stdio: bool,
}
