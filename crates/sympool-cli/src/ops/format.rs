//! `sympool fmt`.

use std::io::{self, Write};
use std::path::Path;

use sympool::Pool;
use sympool::diagnostics::Source;
use sympool::ops::syntax::{KEYWORDS, SyntaxTree};
use sympool::tool::{Console, Failure, Search, is_standard_input, read_source};

use super::arguments::FormatOptions;
use super::replace::replace;
use crate::language::Language;

pub(crate) fn format(
    options: &FormatOptions,
    asked: Option<Language>,
    console: &mut Console,
) -> Result<(), Failure> {
    for file in &Search::new(&["ops"]).with_flags(&options.search).files(&options.files, console)? {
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
    let source = read_source(path, SyntaxTree::MAX_LEN)?;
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
        let old = source.encoding().encode(source.text()).map_err(io::Error::other);
        old.and_then(|old| replace(path, &old, &bytes)).map_err(cannot_write)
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
