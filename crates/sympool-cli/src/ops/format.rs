//! `sympool fmt`.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use sympool::Pool;
use sympool::diagnostics::Source;
use sympool::ops::syntax::{KEYWORDS, SyntaxTree};

use super::{FormatOptions, read};
use crate::console::Console;
use crate::failure::Failure;
use crate::input::{Language, is_standard_input};

pub(crate) fn format(
    options: &FormatOptions,
    asked: Option<Language>,
    console: &mut Console,
) -> Result<(), Failure> {
    for file in &options.files {
        let outcome = match Language::of(file, asked) {
            Ok(Language::Ops) => format_file(file, options.check, console),
            Ok(_) => Err(Failure::file("format", file, "only .ops source has a standard layout")),
            Err(failure) => Err(failure),
        };
        console.recover(outcome)?;
    }
    Ok(())
}

fn format_file(path: &Path, only_check: bool, console: &mut Console) -> Result<(), Failure> {
    let source = read(path)?;
    let tree = SyntaxTree::parse(&source, &mut Pool::with_predefined(KEYWORDS));
    if only_check {
        return console.report(&tree.format_diagnostics());
    }
    let formatted = tree.format();
    console.report(formatted.diagnostics())?;
    let Some(text) = formatted.value() else { return Ok(()) };

    let cannot_write = |cause: io::Error| Failure::file("write", path, cause);
    let bytes = encode(&source, text).map_err(cannot_write)?;
    if is_standard_input(path) {
        console.print(|out| out.write_all(&bytes))
    } else if text == source.text() {
        Ok(())
    } else {
        replace(path, &bytes).map_err(cannot_write)
    }
}

fn encode(original: &Source, text: &str) -> io::Result<Vec<u8>> {
    let bytes = original.encoding().encode(text).map_err(io::Error::other)?;
    // Windows-1252 is only a guess. Without its no-break spaces, the rest may pass for UTF-8.
    match Source::decode("", bytes.clone()) {
        Ok(reread) if reread.text() == text => Ok(bytes),
        _ => Err(io::Error::other("it would be read in another encoding; save it as UTF-8 first")),
    }
}

/// A reader sees the old content or the new, never a part. Links and permissions stay.
fn replace(path: &Path, content: &[u8]) -> io::Result<()> {
    let target = fs::canonicalize(path)?;
    let metadata = target.metadata()?;
    if !metadata.is_file() || metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only, or not a regular file"));
    }
    let mut temporary = tempfile::NamedTempFile::new_in(target.parent().unwrap_or(&target))?;
    temporary.write_all(content)?;
    temporary.as_file().set_permissions(metadata.permissions())?;
    temporary.as_file().sync_all()?;
    temporary.persist(&target).map(drop).map_err(|failed| failed.error)
}
