//! Has protoc judge the [seeded renames](crate::renames).

use std::collections::{BTreeSet, HashMap};
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use proto_names::Proto;
use sympool::workspace::{Edit, Workspace};
use walkdir::WalkDir;

use super::File;
use crate::renames::Disk;
use crate::{Tally, protos, renames};

pub(super) fn agree() -> Result<Tally> {
    let folder = protos::folder();
    let names = protos::files();
    let mut disk = Disk::new();
    for entry in WalkDir::new(&folder) {
        let path = entry?.into_path();
        if path.extension().is_some_and(|extension| extension == "proto") {
            disk.insert(
                path.strip_prefix(&folder)?.display().to_string(),
                fs::read_to_string(path)?,
            );
        }
    }
    let root = String::new();
    let mut workspace =
        Workspace::new(Proto { folders: vec![root.clone()], protoc_folder: Some(root) });
    for name in &names {
        workspace.add(name);
    }
    let all = names.iter().map(String::as_str).collect();
    let before = meanings(&[], all)?.map_err(anyhow::Error::msg)?;

    renames::agree("protoc", workspace, &disk, |edits: &[Edit], files: Vec<File<'_>>| {
        // The other files of a package may have the new name too. They lie in one folder.
        let edited = edits.iter().map(|edit| Path::new(edit.span.source().name()));
        let folders: BTreeSet<_> = edited.map(Path::parent).collect();
        let beside = names.iter().filter(|name| folders.contains(&Path::new(name).parent()));
        let wanted = files.iter().map(|file| file.name()).chain(beside.map(String::as_str));
        Ok(match meanings(edits, wanted.collect())? {
            Ok(after) => {
                after.into_iter().find(|(name, digest)| before[name] != *digest).map(|it| it.0)
            }
            Err(messages) => Some(messages),
        })
    })
}

/// A digest of all but the names in each of some files and their imports, or protoc's errors.
fn meanings(
    edits: &[Edit],
    names: BTreeSet<&str>,
) -> Result<Result<HashMap<String, String>, String>> {
    let edited = tempfile::tempdir()?;
    for source in Edit::apply(edits) {
        let path = edited.path().join(source.name());
        fs::create_dir_all(path.parent().context("a file is in a folder")?)?;
        fs::write(path, source.text())?;
    }
    fs::write(edited.path().join("names"), Vec::from_iter(names).join("\n"))?;
    let mut python = protos::python();
    python.args(["-c", include_str!("meanings.py")]).arg(protos::folder()).current_dir(&edited);
    let output = python.output().context("cannot run python3")?;
    if !output.status.success() {
        let messages = String::from_utf8_lossy(&output.stderr);
        return Ok(Err(messages.lines().filter(|line| !line.contains("warning:")).collect()));
    }
    let rows = str::from_utf8(&output.stdout)?.lines().filter_map(|line| line.split_once(' '));
    Ok(Ok(rows.map(|(name, digest)| (name.to_owned(), digest.to_owned())).collect()))
}
