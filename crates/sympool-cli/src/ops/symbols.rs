//! `sympool symbols` for `.ops`.

use std::collections::HashMap;
use std::io::{self, Write};

use sympool::Pool;
use sympool::diagnostics::{Source, TextSize, escape};
use sympool::ops::analysis::{Binding, CheckedFile, Namespace, Ops};
use sympool::scope::{BindingId, Scope};
use unicode_normalization::UnicodeNormalization;

use super::Session;
use crate::arguments::SymbolsOptions;
use crate::console::{Console, Output};
use crate::failure::Failure;
use crate::occurrence::Occurrence;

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
        files
            .iter()
            .try_for_each(|file| print_scope(file.symbols().root(), file.source(), pool, out))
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
                role: &found.role.to_string(),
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

/// A scope's bindings and inner scopes, in the order of the text. The parser bounds the depth.
fn print_scope(
    scope: Scope<'_, Ops>,
    source: &Source,
    pool: &Pool,
    out: &mut Output,
) -> io::Result<()> {
    let indent = "  ".repeat(scope.depth());
    let place = |offset: TextSize| {
        let position = source.position(offset);
        format!("{}:{}", position.line, position.column)
    };
    let heading = match scope.parent() {
        Some(_) => format!("scope at {}", place(scope.range().start())),
        None => escape(source.name()).into_owned(),
    };
    writeln!(out, "{indent}{} {heading}", scope.kind())?;

    let mut bindings: Vec<Binding<'_>> = scope.bindings().collect();
    bindings.sort_by_key(|binding| binding.range().start());
    let mut children = scope.children().peekable();
    for binding in bindings {
        while let Some(child) =
            children.next_if(|child| child.range().start() < binding.range().start())
        {
            print_scope(child, source, pool, out)?;
        }
        let (kind, name) = (binding.data().kind(), escape(pool.resolve(binding.name())));
        let quote = if binding.namespace() == Namespace::Character { "'" } else { "" };
        let origin = if binding.data().extent().is_some() { "at" } else { "inferred at" };
        writeln!(
            out,
            "{indent}  {kind} {quote}{name}{quote} {origin} {}",
            place(binding.range().start())
        )?;
    }
    children.try_for_each(|child| print_scope(child, source, pool, out))
}
