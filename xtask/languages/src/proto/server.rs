//! Renames types through one server, in a copy of the files, and has protoc judge what is left.

use std::collections::BTreeSet;
use std::fs;

use anyhow::{Context, Result};
use fastrand::Rng;
use serde_json::Value;
use sympool::diagnostics::Source;

use super::references::type_references;
use super::{File, accepts, short_name};
use crate::editor::Editor;
use crate::{Tally, protos};

const RENAMES: usize = 50;

pub(super) fn agree(files: &[File<'_>]) -> Result<Tally> {
    let (root, workspace) = (tempfile::tempdir()?, files[0].workspace());
    protos::copy_to(root.path());
    let uri = |name: &str| format!("file://{}/{name}", root.path().display());
    let protoc = |names: BTreeSet<&str>| {
        accepts(protos::protoc().current_dir(&root).args(["-I.", "-o", "/dev/null"]).args(names))
    };
    let mut server = protos::proto_names();
    server.arg("lsp").current_dir(&root);
    let mut editor = Editor::open(server, Some(root.path()), &uri("empty.proto"), "");

    let mut tally = Tally::new("renames of types after which protoc accepts the files");
    let mut random = Rng::with_seed(0);
    let mut done = BTreeSet::new();
    let mut edit_count = 0;
    while done.len() < RENAMES {
        // Picking by a use favours the types that have many. Every other one is used in another file.
        let user = files[random.usize(..files.len())];
        let Some(binding) = random.choice(type_references(user)).and_then(|it| it.binding().ok())
        else {
            continue;
        };
        let home = workspace.file_by_id(binding.file().id()).context("a type has a file")?;
        let is_wanted = done.len() % 2 == 0 || home.name() != user.name();
        let name = short_name(home);
        if !is_wanted
            || name.starts_with("google/protobuf/")
            || !done.insert((name, binding.range().start()))
        {
            continue;
        }

        // No earlier rename has moved a line, or changed what stands before a declared name.
        let position = home.source().position(binding.range().start());
        editor.switch_to(&uri(name), &fs::read_to_string(root.path().join(name))?);
        let new_name = format!("Renamed{}", done.len());
        let reply =
            editor.rename(position.line as usize - 1, position.column as usize - 1, &new_name);
        let reply: Value = serde_json::from_str(&reply)?;
        let changes =
            reply["result"]["changes"].as_object().with_context(|| format!("{name}: {reply}"))?;
        for (uri, edits) in changes {
            edit_count += apply(&uri["file://".len()..], edits).context("an edit is malformed")?;
        }

        let changed = changes.keys().map(|it| &it[uri("").len()..]);
        let (is_sound, messages) =
            protoc(changed.chain(home.importers().map(short_name)).collect())?;
        let has_new_name = fs::read_to_string(root.path().join(name))?.contains(&new_name);
        tally.compare(is_sound && has_new_name, true, || format!("{name}\n{messages}"));
    }
    let (is_sound, messages) = protoc(files.iter().map(|&file| short_name(file)).collect())?;
    anyhow::ensure!(is_sound, "after all renames, protoc says:\n{messages}");
    println!("{RENAMES} renames made {edit_count} edits");
    Ok(tally)
}

/// Gives the number of edits. What stands before a name on its line is ASCII.
fn apply(path: &str, edits: &Value) -> Option<usize> {
    let mut text = fs::read_to_string(path).ok()?;
    let source = Source::new(path, text.clone());
    let offset = |position: &Value| {
        let line = source.line_range(u32::try_from(position["line"].as_u64()?).ok()? + 1)?;
        Some(usize::from(line.start()) + position["character"].as_u64()? as usize)
    };
    for edit in edits.as_array()?.iter().rev() {
        let range = offset(&edit["range"]["start"])?..offset(&edit["range"]["end"])?;
        text.replace_range(range, edit["newText"].as_str()?);
    }
    fs::write(path, text).ok()?;
    edits.as_array().map(Vec::len)
}
