//! Google's .proto files, and the programs that read them. `cargo xtask` fetches or builds them all first.

use std::path::{Path, PathBuf};
use std::process::Command;

use walkdir::WalkDir;

/// The folder that the files' imports start from.
pub fn folder() -> PathBuf {
    target().join("corpus/protos")
}

/// The files, as an import names them. Those in `google/protobuf` are left out, since not all are meant to compile.
pub fn files() -> Vec<String> {
    let (folder, mut files) = (folder(), Vec::new());
    for top in ["google", "grafeas"] {
        let entries = WalkDir::new(folder.join(top)).sort_by_file_name().into_iter().flatten();
        files.extend(
            entries.map(|it| it.path().strip_prefix(&folder).unwrap().display().to_string()),
        );
    }
    files.retain(|name| name.ends_with(".proto") && !name.starts_with("google/protobuf/"));
    files
}

/// Python, with the packages that hold protoc.
pub fn python() -> Command {
    let mut command = Command::new("python3");
    command.env("PYTHONPATH", tools()).current_dir(folder());
    command
}

pub fn protoc() -> Command {
    let mut command = python();
    command.args(["-m", "grpc_tools.protoc"]);
    command
}

/// The release build of the example.
pub fn proto_names() -> Command {
    let mut command = Command::new(target().join("release/proto-names"));
    command.current_dir(folder());
    command
}

/// Where the packages from PyPI are.
pub fn tools() -> PathBuf {
    target().join("corpus/proto-tools")
}

/// Copies the files, with those that they import.
pub fn copy_to(destination: &Path) {
    let mut copy = Command::new("cp");
    copy.args(["-R", "google", "grafeas"]).arg(destination).current_dir(folder());
    assert!(copy.status().unwrap().success());
}

fn target() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .ancestors()
        .nth(2)
        .expect("this is two folders down")
        .join("target")
}
