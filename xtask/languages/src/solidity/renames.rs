//! Has solc judge the [seeded renames](crate::renames).

use std::collections::BTreeSet;

use anyhow::Result;
use solidity_names::Solidity;
use sympool::diagnostics::TextSize;
use sympool::workspace::{Edit, Listing, SourceFile, Workspace};

use super::Files;
use super::solc::{Row, Solc};
use crate::renames::Disk;
use crate::{Tally, renames};

pub(super) fn agree(files: &Files, solc: &mut Solc) -> Result<Tally> {
    let before = solc.ask(files)?.map_err(anyhow::Error::msg)?;
    let mut workspace = Workspace::new(Solidity::default());
    for name in files.keys() {
        workspace.add(name);
    }
    let disk: Disk = files.clone().into_iter().collect();

    renames::agree(
        "solc",
        workspace,
        &disk,
        |edits: &[Edit], roots: Vec<SourceFile<'_, Solidity>>| {
            let mut listing = Listing::new();
            let needed = roots.into_iter().flat_map(|root| listing.files(root));
            let sources = needed.map(|file| file.source().clone()).chain(Edit::apply(edits));
            let mut edited = Files::new();
            edited
                .extend(sources.map(|source| (source.name().to_owned(), source.text().to_owned())));

            let found: BTreeSet<Row> = match solc.ask(&edited)? {
                Ok(rows) => rows.into_iter().map(without_kind).collect(),
                Err(messages) => return Ok(Some(messages)),
            };
            let old = before.iter().filter(|row| edited.contains_key(&row.1));
            let wanted: BTreeSet<Row> = old.map(|row| without_kind(shifted(row, edits))).collect();
            Ok(found.symmetric_difference(&wanted).next().map(|row| format!("{row:?}")))
        },
    )
}

/// A name that was overloaded may no longer be.
fn without_kind(mut row: Row) -> Row {
    row.0.clear();
    row
}

fn shifted((what, name, offset, target, target_offset): &Row, edits: &[Edit]) -> Row {
    let shift = |name: &str, offset: u32| {
        let mut shifted = TextSize::new(offset);
        for edit in edits.iter().filter(|edit| edit.span.source().name() == name) {
            if edit.span.range().end() <= offset.into() {
                shifted = shifted + TextSize::of(&edit.text) - edit.span.range().len();
            }
        }
        u32::from(shifted)
    };
    let target_offset =
        target.as_ref().zip(*target_offset).map(|(name, offset)| shift(name, offset));
    (what.clone(), name.clone(), shift(name, *offset), target.clone(), target_offset)
}
