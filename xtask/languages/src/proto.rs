//! Holds examples/proto-names to protoc, on Google's files.

mod mutations;
mod references;
mod renames;
mod server;

use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Context, Result};
use proto_names::Proto;
use sympool::tool::Project;
use sympool::workspace::SourceFile;

use crate::{Tally, protos};

type File<'w> = SourceFile<'w, Proto>;

pub fn agree() -> Result<Vec<Tally>> {
    let folder = protos::folder();
    let paths: Vec<PathBuf> = protos::files().iter().map(|name| folder.join(name)).collect();
    let project = Project::load(
        Proto { folders: vec![folder.display().to_string()], protoc_folder: None },
        &paths,
        None,
    );
    let files: Vec<File<'_>> =
        paths.iter().map(|path| project.file(path)).collect::<Result<_, _>>()?;

    let mut tallies = references::agree(&files)?;
    tallies.extend(mutations::agree(&files)?);
    tallies.push(server::agree(&files)?);
    Ok(tallies)
}

pub fn rename() -> Result<Vec<Tally>> {
    Ok(vec![renames::agree()?])
}

/// A file's name as an import has it.
fn short_name(file: File<'_>) -> &str {
    &file.name()[protos::folder().as_os_str().len() + 1..]
}

/// Whether a checker finds no error, and its messages.
fn accepts(command: &mut Command) -> Result<(bool, String)> {
    let output = command.stdout(Stdio::null()).output().context("cannot run a checker")?;
    Ok((output.status.success(), String::from_utf8_lossy(&output.stderr).into_owned()))
}
