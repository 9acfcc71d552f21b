//! Runs the system's C preprocessor. No shell is involved.

use std::ffi::OsString;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::{env, thread};

use sympool::Pool;
use sympool::c::Standard;
use sympool::diagnostics::{DecodeError, Diagnostic, Encoding, Source};
use sympool::lex::Trivia;
use sympool::tool::{Console, Failure, is_standard_input, read_source};

use crate::language::Language;
use crate::lexicon::lex;

/// How much of the preprocessor's standard error is kept.
const LONGEST_COMPLAINT: u64 = 1 << 20;

/// Preprocesses `source`, which was read from `file`. Errors in it are reported, and give `None`.
pub(super) fn run(
    file: &Path,
    source: &Source,
    standard: Standard,
    arguments: &[OsString],
    console: &mut Console,
) -> Result<Option<Source>, Failure> {
    let mut command = compiler();
    // GCC before 14 knows C23 only by its provisional name. `LC_ALL` keeps its errors recognisable.
    command.arg("-E").arg(format!("-std={standard}").replace("23", "2x")).env("LC_ALL", "C");
    command.args(arguments).args(["-x", "c"]);

    // A preprocessor reads only UTF-8, and cannot read a pipe a second time.
    let is_utf8 = matches!(source.encoding(), Encoding::Utf8 | Encoding::Utf8Bom);
    let input = if is_utf8 && !is_standard_input(file) && file.is_file() {
        command.arg(not_an_option(file));
        String::new()
    } else {
        let folder =
            file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        command.arg("-iquote").arg(not_an_option(folder)).arg("-");
        format!("#line 1 \"{}\"\n{}", quoted(source.name()), source.text())
    };
    if source.encoding() == Encoding::Windows1252 {
        console.report(&lex(source, Language::C, &mut Pool::new(), Trivia::Skip, |_| Ok(()))?)?;
    }

    let program = command.get_program().to_string_lossy().into_owned();
    let failure = |cause: String| Failure::file("preprocess", file, cause);
    let output = communicate(&mut command, input).map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => failure(format!(
            "there is no C preprocessor `{program}`; install a C compiler, name one in CC, or give a preprocessed .i file"
        )),
        _ => failure(format!("`{program}`: {error}")),
    })?;
    if output.status.success() {
        // One odd byte in a path or in a header's string must not change how the rest is read.
        let text = String::from_utf8(output.stdout)
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned());
        let preprocessed = Source::decode(source.name(), text.into_bytes());
        return preprocessed
            .map(Some)
            .map_err(|error| failure(format!("the output of `{program}`: {error}")));
    }

    let complaint = String::from_utf8_lossy(&output.stderr);
    let errors = errors_in(&complaint, source);
    if errors.is_empty() {
        let cause =
            complaint.lines().next().map_or_else(|| output.status.to_string(), str::to_owned);
        return Err(failure(format!("`{program}` failed: {cause}")));
    }
    console.report(&errors).map(|()| None)
}

/// `$CC`, or else `cc`. As in make, `$CC` may have arguments after the program, split at blanks.
fn compiler() -> Command {
    let value = env::var_os("CC").unwrap_or_default();
    let Some(text) = value.to_str().filter(|_| !Path::new(&value).is_file()) else {
        return Command::new(value);
    };
    let mut words = text.split_whitespace();
    let mut command = Command::new(words.next().unwrap_or("cc"));
    command.args(words);
    command
}

/// A compiler takes `-name` for an option, and `@name` for a file of options.
fn not_an_option(path: &Path) -> PathBuf {
    match path.as_os_str().as_encoded_bytes() {
        [b'-' | b'@', ..] => Path::new(".").join(path),
        _ => path.to_owned(),
    }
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

/// Like [`Command::output`], with input, and without holding more than a source may have.
fn communicate(command: &mut Command, input: String) -> io::Result<Output> {
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    let pipes = (child.stdin.take(), child.stdout.take(), child.stderr.take());
    let (Some(mut stdin), Some(stdout), Some(mut stderr)) = pipes else {
        unreachable!("all three are piped")
    };
    thread::scope(|scope| {
        // A preprocessor that stops reading early says why in its exit status.
        scope.spawn(move || drop(stdin.write_all(input.as_bytes())));
        let complaint = scope.spawn(move || {
            let mut kept = Vec::new();
            stderr.by_ref().take(LONGEST_COMPLAINT).read_to_end(&mut kept)?;
            io::copy(&mut stderr, &mut io::sink()).map(|_| kept)
        });
        // When this gives up it closes the pipe, which ends the preprocessor.
        let stdout = read_text(stdout);
        let status = child.wait()?;
        let stderr = complaint.join().expect("reading a pipe does not panic")?;
        Ok(Output { status, stdout: stdout?, stderr })
    })
}

fn read_text(output: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    output.take(Source::MAX_LEN as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > Source::MAX_LEN {
        Err(io::Error::other(DecodeError::TooLarge))
    } else {
        Ok(bytes)
    }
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
