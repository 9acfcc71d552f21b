//! `solidity-names check`, `solidity-names symbols` and `solidity-names lsp`.

use std::error::Error;
use std::path::Path;
use std::process::ExitCode;

use solidity_names::{Remapping, Solidity};
use sympool::tool::{Disk, clap};
use sympool::workspace::{FrontEnd, Loader};

/// Foundry keeps a project's remappings in this file, one on each line.
const REMAPPINGS: &str = "remappings.txt";

#[derive(clap::Args)]
struct Flags {
    /// Replace the start of an import's path. These come after those of remappings.txt in the working folder
    #[arg(long, value_name = "[CONTEXT:]PREFIX=TARGET")]
    remap: Vec<Remapping>,
    /// Look for imports in this folder too, after the working folder
    #[arg(short = 'I', long = "include-path", value_name = "DIR")]
    folders: Vec<String>,
}

fn main() -> ExitCode {
    sympool::tool::main_with(|flags: &Flags| {
        let mut remappings = read_remappings()?;
        remappings.extend(flags.remap.iter().cloned());
        Ok(Solidity { remappings, folders: flags.folders.clone() })
    })
}

fn read_remappings() -> Result<Vec<Remapping>, Box<dyn Error>> {
    let mut remappings = Vec::new();
    if !Path::new(REMAPPINGS).exists() {
        return Ok(remappings);
    }
    let disk = Disk::new(Solidity::MAX_LEN);
    let source = disk
        .load(&disk.locate("", REMAPPINGS)?)
        .map_err(|error| format!("cannot read {REMAPPINGS}: {error}"))?;
    for (index, line) in source.text().lines().map(str::trim).enumerate() {
        if !line.is_empty() {
            remappings.push(
                line.parse().map_err(|error| format!("{REMAPPINGS}:{}: {error}", index + 1))?,
            );
        }
    }
    Ok(remappings)
}
