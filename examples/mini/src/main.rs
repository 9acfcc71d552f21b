//! `mini check`, `mini symbols` and `mini lsp`.

use std::process::ExitCode;

use mini::Mini;
use sympool::tool::clap;

#[derive(clap::Args)]
struct Flags {
    /// Also look for imports in this folder
    #[arg(short = 'I', value_name = "DIR")]
    library: Option<String>,
}

fn main() -> ExitCode {
    sympool::tool::main_with(|flags: &Flags| Ok(Mini { library: flags.library.clone() }))
}
