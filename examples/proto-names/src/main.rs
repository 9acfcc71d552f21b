//! `proto-names check`, `proto-names symbols` and `proto-names lsp`.

use std::env;
use std::error::Error;
use std::path::{self, PathBuf};
use std::process::ExitCode;

use proto_names::Proto;
use sympool::server::Setup;
use sympool::tool::{Tool, clap};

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
        None => {
            let name = format!("protoc{}", env::consts::EXE_SUFFIX);
            env::split_paths(&env::var_os("PATH")?)
                .map(|folder| folder.join(&name))
                .find(|path| path.is_file())?
        }
    };
    // On Windows, the other way gives a path after which `/` separates nothing.
    let real = if cfg!(windows) { path::absolute(protoc) } else { protoc.canonicalize() };
    let include = real.ok()?.parent()?.parent()?.join("include");
    let has_files = include.join("google/protobuf").is_dir();
    include.into_os_string().into_string().ok().filter(|_| has_files)
}
