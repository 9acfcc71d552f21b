//! `sympool symbols` for `.ops`.

use std::collections::HashMap;

use sympool::Pool;
use sympool::ops::analysis::{Binding, CheckedFile, Namespace};
use sympool::scope::BindingId;
use unicode_normalization::UnicodeNormalization;

use super::Session;
use crate::arguments::SymbolsOptions;
use crate::console::Console;
use crate::failure::Failure;
use crate::occurrence::Occurrence;
use crate::scope_tree;

pub(crate) fn symbols(options: &SymbolsOptions, console: &mut Console) -> Result<(), Failure> {
    let Some(session) = Session::new(&options.ops, console)? else { return Ok(()) };
    let analyzed = session.analyze(&options.file)?;
    let (pool, root) = (&analyzed.pool, analyzed.file());
    console.report(&root.diagnostics())?;

    let mut files: Vec<CheckedFile<'_>> = root.program_files().collect();
    files.rotate_right(1);
    if console.is_json() || options.name.is_some() {
        return print_occurrences(&files, options.name.as_deref(), pool, console);
    }
    console.print(|out| {
        files.iter().try_for_each(|file| {
            scope_tree::print(
                file.symbols(),
                file.source(),
                |binding| Some(describe(binding, pool)),
                out,
            )
        })
    })
}

fn print_occurrences(
    files: &[CheckedFile<'_>],
    only: Option<&str>,
    pool: &Pool,
    console: &mut Console,
) -> Result<(), Failure> {
    // Names are in NFC, and characters are as they were written.
    let normalized: Option<String> = only.map(|name| name.nfc().collect());
    let mut entities: HashMap<BindingId, usize> = HashMap::new();
    for file in files {
        for found in file.occurrences() {
            // Numbering all of them keeps the numbers the same with and without `--name`.
            let next = entities.len();
            let entity = found.binding.map(|binding| *entities.entry(binding.id()).or_insert(next));
            let name = pool.resolve(found.name);
            if only.is_some_and(|only| only != name) && normalized.as_deref() != Some(name) {
                continue;
            }
            let location = file.source().location(found.range.start());
            let occurrence = Occurrence {
                name,
                role: found.role.as_str(),
                kind: &found.kind.to_string(),
                file: location.file,
                line: location.line,
                column: location.column,
                offset: found.range.start().into(),
                entity,
            };
            occurrence.print(console)?;
        }
    }
    Ok(())
}

fn describe(binding: Binding<'_>, pool: &Pool) -> String {
    let (kind, name) = (binding.data().kind(), pool.resolve(binding.name()));
    let quote = if binding.namespace() == Namespace::Character { "'" } else { "" };
    let origin = if binding.data().extent().is_some() { "" } else { " inferred" };
    format!("{kind} {quote}{name}{quote}{origin}")
}
