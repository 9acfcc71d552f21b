//! `solidity-names check`, `solidity-names symbols` and `solidity-names lsp`.

use std::error::Error;
use std::process::ExitCode;

use solidity_names::{Remapping, Solidity};
use sympool::server::Setup;
use sympool::tool::{Tool, clap};

/// Foundry keeps a project's remappings in this file, one on each line.
const REMAPPINGS: &str = "remappings.txt";

#[derive(clap::Args)]
struct Flags {
    /// Replace the start of an import's path. These come after those of remappings.txt in the project's folder
    #[arg(long, value_name = "[CONTEXT:]PREFIX=TARGET")]
    remap: Vec<Remapping>,
    /// Look for imports in this folder too, after the project's folder
    #[arg(short = 'I', long = "include-path", value_name = "DIR")]
    folders: Vec<String>,
}

/// What an editor can add to the flags.
#[derive(Default, serde::Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Settings {
    remappings: Vec<String>,
    include_paths: Vec<String>,
}

fn main() -> ExitCode {
    Tool::new(make).with_handlers(solidity_names::add_handlers).main()
}

fn make(flags: &Flags, setup: &mut Setup<'_>) -> Result<Solidity, Box<dyn Error>> {
    let settings: Settings = setup.settings()?;
    let mut remappings = Vec::new();
    for folder in setup.folders() {
        let Some(source) = setup.read(folder, REMAPPINGS)? else { continue };
        let text = source.text().replace("\r\n", "\n");
        for (index, line) in text.split(['\n', '\r']).map(str::trim).enumerate() {
            if !line.is_empty() {
                let place = format!("{}:{}", source.name(), index + 1);
                let remapping: Remapping =
                    line.parse().map_err(|error| format!("{place}: {error}"))?;
                remappings.push(remapping.for_project(folder));
            }
        }
    }
    remappings.extend(flags.remap.iter().cloned());
    for text in &settings.remappings {
        remappings.push(text.parse().map_err(|error| format!("the setting `{text}`: {error}"))?);
    }
    Ok(Solidity { remappings, folders: [flags.folders.clone(), settings.include_paths].concat() })
}
