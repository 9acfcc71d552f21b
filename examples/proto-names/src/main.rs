//! `proto-names check`, `proto-names symbols` and `proto-names lsp`.

use std::env;
use std::error::Error;
use std::path::PathBuf;
use std::process::ExitCode;

use proto_names::Proto;
use sympool::server::Setup;
use sympool::tool::{Tool, clap};
use sympool::workspace::path_to_name;

#[derive(clap::Args)]
struct Flags {
    /// Look for imports in this folder. Several are tried in order
    #[arg(short = 'I', long = "proto_path", value_name = "DIR", default_value = ".")]
    #[arg(value_delimiter = if cfg!(windows) { ';' } else { ':' })]
    folders: Vec<String>,
}

/// What an editor can say in place of the flags.
#[derive(serde::Deserialize)]
#[serde(rename_all = "camelCase")]
struct Settings {
    proto_path: Option<Vec<String>>,
}

fn main() -> ExitCode {
    Tool::new(make).main()
}

fn make(flags: &Flags, setup: &mut Setup<'_>) -> Result<Proto, Box<dyn Error>> {
    let settings: Settings = setup.settings()?;
    let folders = settings.proto_path.unwrap_or_else(|| flags.folders.clone());
    Ok(Proto { folders, protoc_folder: protoc_folder() })
}

/// protoc is `$PROTOC`, or else on the `PATH`. It is not run: its `include` lies beside the folder that it is in.
fn protoc_folder() -> Option<String> {
    let protoc = match env::var_os("PROTOC") {
        Some(path) => PathBuf::from(path),
        None => on_path(&format!("protoc{}", env::consts::EXE_SUFFIX))?,
    };
    let include = protoc.canonicalize().ok()?.parent()?.parent()?.join("include");
    if include.join("google/protobuf").is_dir() { Some(path_to_name(&include)) } else { None }
}

fn on_path(program: &str) -> Option<PathBuf> {
    for folder in env::split_paths(&env::var_os("PATH")?) {
        let path = folder.join(program);
        if path.is_file() {
            return Some(path);
        }
    }
    None
}
