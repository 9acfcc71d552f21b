//! The flags of the `.ops` commands. Their doc comments are the help text.

use std::path::PathBuf;

use clap::Args;
use sympool::tool::SearchFlags;

use super::host::HostFlags;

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
    /// The files to format in place, and folders to search for them; `-` formats standard input to standard output
    #[arg(value_name = "PATH", required = true)]
    pub(super) files: Vec<PathBuf>,
    /// Change nothing, and report each file that would change as an error
    #[arg(long)]
    pub(super) check: bool,
    #[command(flatten)]
    pub(super) search: SearchFlags,
}
