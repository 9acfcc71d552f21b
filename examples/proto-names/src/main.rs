//! `proto-names check`, `proto-names symbols` and `proto-names lsp`.

use std::process::ExitCode;

use proto_names::Proto;
use sympool::tool::clap;

#[derive(clap::Args)]
struct Flags {
    /// Look for imports in this folder. Several are tried in order
    #[arg(short = 'I', long = "proto_path", value_name = "DIR", default_value = ".")]
    #[arg(value_delimiter = if cfg!(windows) { ';' } else { ':' })]
    folders: Vec<String>,
}

fn main() -> ExitCode {
    sympool::tool::main_with(|flags: &Flags| Ok(Proto { folders: flags.folders.clone() }))
}
