//! `--external-preprocessor`: has the compiler preprocess a file.

use std::path::{self, Path, PathBuf};
use std::{env, fs, io};

use logos::Logos;
use sympool::Pool;
use sympool::c::Kind;
use sympool::diagnostics::{Diagnostic, Encoding, Source};
use sympool::lex::{TokenKind, Trivia};
use sympool::tool::{Failure, is_standard_input, read_source};

use super::flags::Flags;
use super::process::{Program, cause};
use crate::language::Language;
use crate::lexicon::lex;

/// The preprocessed text of `source`, which was read from `file`, unless the diagnostics have an error.
pub(super) fn preprocess(
    file: &Path,
    source: &Source,
    program: &Program,
    passed: &[String],
    flags: &Flags,
) -> Result<(Option<Source>, Vec<Diagnostic>), Failure> {
    let (name, failure) = (&program.name, |cause: String| Failure::file("preprocess", file, cause));
    // The compiler runs in another folder. What makes a path hold there is cut from all that it prints.
    let here = env::current_dir().map_err(|error| failure(error.to_string()))?;
    let here = here.join(".").join("").to_string_lossy().into_owned();
    let anchor = |path: &str| {
        if Path::new(path).is_absolute() { path.to_owned() } else { [&here, path].concat() }
    };
    let mut arguments =
        [passed, &flags.for_preprocessor(anchor), &["-x", "c"].map(str::to_owned)].concat();

    // It reads only UTF-8, cannot read a pipe a second time, and may take `@name` for a file of flags.
    let is_utf8 = matches!(source.encoding(), Encoding::Utf8 | Encoding::Utf8Bom);
    let is_usual = is_utf8 && !is_standard_input(file) && file.is_file();
    let _copy = match file.to_str().filter(|path| is_usual && !path.contains('@')) {
        Some(path) => {
            arguments.push(anchor(path));
            None
        }
        None => {
            let (folder, copy) =
                copy(file, source).map_err(|error| failure(format!("no copy: {error}")))?;
            let beside = anchor(&file.parent().unwrap_or(file).to_string_lossy());
            arguments.splice(..0, ["-iquote".to_owned(), beside]);
            arguments.push(copy.to_string_lossy().into_owned());
            Some(folder)
        }
    };
    let mut diagnostics = Vec::new();
    if source.encoding() == Encoding::Windows1252 {
        diagnostics.extend(lex(source, Language::C, &mut Pool::new(), Trivia::Skip, |_| Ok(()))?);
    }

    let output = program.preprocess(arguments.iter().map(String::as_str), "");
    let output = output.map_err(|error| failure(format!("`{name}`: {error}")))?;
    if output.status.success() {
        // One odd byte in a path or in a header's string must not change how the rest is read.
        let text = unescaped(&String::from_utf8_lossy(&output.stdout).replace(&here, ""));
        let preprocessed = Source::decode(source.name(), text.into_bytes());
        let preprocessed =
            preprocessed.map_err(|error| failure(format!("the output of `{name}`: {error}")))?;
        return Ok((Some(preprocessed), diagnostics));
    }
    let errors = errors_in(&String::from_utf8_lossy(&output.stderr).replace(&here, ""), source);
    if errors.is_empty() {
        return Err(failure(format!("`{name}` failed: {}", cause(&output))));
    }
    diagnostics.extend(errors);
    Ok((None, diagnostics))
}

/// Writes the text where `#include "../a.h"` finds nothing: as deep in empty folders as the file is in its own.
fn copy(file: &Path, source: &Source) -> io::Result<(tempfile::TempDir, PathBuf)> {
    let root = tempfile::tempdir()?;
    let folder = root.path().join("_/".repeat(path::absolute(file)?.components().count()));
    fs::create_dir_all(&folder)?;
    let copy = folder.join("unit");
    fs::write(&copy, format!("#line 1 \"{}\"\n{}", quoted(source.name()), source.text()))?;
    Ok((root, copy))
}

/// GCC prints the letters of a name that are not ASCII as escapes.
fn unescaped(text: &str) -> String {
    if !text.contains("\\U") {
        return text.to_owned();
    }
    let (mut plain, mut buffer) = (String::with_capacity(text.len()), String::new());
    for (kind, span) in Kind::lexer(text).spanned() {
        buffer.clear();
        let written = &text[span];
        plain.push_str(
            kind.ok().and_then(|kind| kind.spelling(written, &mut buffer)).unwrap_or(written),
        );
    }
    plain
}

/// The inside of a C string with this value.
fn quoted(text: &str) -> String {
    let escape = |character: char| match character {
        '"' | '\\' | '?' => format!("\\{character}"),
        _ if character.is_ascii_control() => format!("\\{:03o}", u32::from(character)),
        _ => character.into(),
    };
    text.chars().map(escape).collect()
}

/// The lines of the form `file:line:column: error: message`, as diagnostics.
fn errors_in(complaint: &str, main: &Source) -> Vec<Diagnostic> {
    let mut last_read = main.clone();
    let mut parse = |text: &str| {
        let (place, message) = text.split_once(" error: ")?;
        let place = place.strip_suffix(" fatal").unwrap_or(place).strip_suffix(':')?;
        let (name, line) = split_number(place)?;
        let (name, line) = split_number(name).unwrap_or((name, line));
        if name == main.name() {
            last_read = main.clone();
        } else if name != last_read.name() && Path::new(name).is_file() {
            last_read = read_source(Path::new(name), Source::MAX_LEN).ok()?;
        }
        let error = Diagnostic::error("c-preprocessor", message);
        Some(match last_read.line_range(line).filter(|_| name == last_read.name()) {
            Some(range) => error.with_primary(last_read.span(range), ""),
            None => error.with_note(format!("at {place}")),
        })
    };
    complaint.lines().filter_map(&mut parse).collect()
}

fn split_number(place: &str) -> Option<(&str, u32)> {
    let (before, number) = place.rsplit_once(':')?;
    Some((before, number.parse().ok()?))
}
