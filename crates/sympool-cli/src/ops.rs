//! The commands for `.ops` source and packed tables.

mod arguments;
mod format;
mod loader;
mod session;
mod symbols;

use std::io::{self, BufReader, BufWriter, Read, Write};
use std::path::Path;

use sympool::diagnostics::Source;
use sympool::ops::syntax::SyntaxTree;
use sympool::ops::{Call, Table, Value};
use sympool_lsp::{Exit, Server};

pub(crate) use self::arguments::{
    FormatOptions, HostFlags, LspOptions, ProgramFlags, ProgramOptions,
};
pub(crate) use self::format::format;
pub(crate) use self::session::Session;
pub(crate) use self::symbols::symbols;
use crate::console::Console;
use crate::failure::Failure;
use crate::input::{Language, display_name, is_standard_input, read_source};

/// UTF-16 takes up to twice the bytes of the decoded text, after its byte order mark.
const MAX_FILE_LEN: u64 = 2 * SyntaxTree::MAX_LEN as u64 + 2;

pub(crate) fn run(
    options: &ProgramOptions,
    asked: Option<Language>,
    console: &mut Console,
) -> Result<(), Failure> {
    let (file, rules) = (&options.file, &options.flags.rules);
    let language = Language::of(file, asked)?;
    let Some(mut session) = Session::new(&options.flags.host, console)? else { return Ok(()) };
    if language == Language::Ops && !rules.need_table() {
        let program = session.program(file, console)?;
        print_calls(program.iter().flat_map(|program| program.calls()), console)
    } else {
        let table = session.table(file, language, rules, console)?;
        print_calls(table.iter().flat_map(|table| table.calls(table.sequence())), console)
    }
}

pub(crate) fn pack(
    options: &ProgramOptions,
    asked: Option<Language>,
    console: &mut Console,
) -> Result<(), Failure> {
    let table = checked_table(options, Language::of(&options.file, asked)?, console)?;
    print_text(table.map(|table| table.to_json()).as_ref(), console)
}

pub(crate) fn unpack(
    options: &ProgramOptions,
    asked: Option<Language>,
    console: &mut Console,
) -> Result<(), Failure> {
    let language = asked.or(Language::from_extension(&options.file)).unwrap_or(Language::Json);
    let Some(table) = checked_table(options, language, console)? else { return Ok(()) };
    let unpacked = table.unpack();
    // The sequence's own problems were reported with the table, and can only be warnings by now.
    console.report(unpacked.diagnostics().iter().filter(|diagnostic| diagnostic.is_error()))?;
    print_text(unpacked.value(), console)
}

pub(crate) fn serve(options: &LspOptions, console: &mut Console) -> Result<(), Failure> {
    let Some(session) = Session::new(&options.host, console)? else { return Ok(()) };
    let server = Server::new().with_options(session.options).with_purging(!options.no_purge);
    match server.serve(BufReader::new(io::stdin()), BufWriter::new(io::stdout())) {
        Ok(Exit::AfterShutdown) => Ok(()),
        // The protocol demands this status, and all output is flushed already.
        Ok(Exit::WithoutShutdown) => std::process::exit(1),
        Err(error) => Err(Failure::new(format_args!("cannot talk to the editor: {error}"))),
    }
}

fn checked_table(
    options: &ProgramOptions,
    language: Language,
    console: &mut Console,
) -> Result<Option<Table>, Failure> {
    let Some(mut session) = Session::new(&options.flags.host, console)? else { return Ok(None) };
    session.table(&options.file, language, &options.flags.rules, console)
}

fn read(path: &Path) -> Result<Source, Failure> {
    let cannot_read = |cause: io::Error| Failure::file("read", path, cause);
    if !is_standard_input(path) {
        refuse_oversized(path).map_err(cannot_read)?;
        return read_source(path);
    }
    let mut bytes = Vec::new();
    io::stdin().take(MAX_FILE_LEN + 1).read_to_end(&mut bytes).map_err(cannot_read)?;
    require_within_limit(bytes.len() as u64).map_err(cannot_read)?;
    Source::decode(display_name(path), bytes).map_err(|cause| Failure::file("read", path, cause))
}

/// Spares reading a file whose size alone shows that the parser would refuse it.
fn refuse_oversized(path: &Path) -> io::Result<()> {
    require_within_limit(path.metadata().map_or(0, |metadata| metadata.len()))
}

fn require_within_limit(file_len: u64) -> io::Result<()> {
    if file_len > MAX_FILE_LEN {
        let limit = SyntaxTree::MAX_LEN >> 20;
        return Err(io::Error::other(format!("it is larger than the limit of {limit} MiB")));
    }
    Ok(())
}

fn print_text(text: Option<&String>, console: &mut Console) -> Result<(), Failure> {
    console.print(|out| out.write_all(text.map_or(&[], |text| text.as_bytes())))
}

fn print_calls<'a>(
    mut calls: impl Iterator<Item = Call<'a>>,
    console: &mut Console,
) -> Result<(), Failure> {
    if !console.is_json() {
        return console.print(|out| calls.try_for_each(|call| writeln!(out, "{call}")));
    }
    // A value displays as JSON that is safe for a terminal.
    console.print(|out| {
        calls.try_for_each(|call| {
            write!(out, r#"{{"op":{},"args":["#, Value::from(call.operation()))?;
            for (index, argument) in call.arguments().iter().enumerate() {
                write!(
                    out,
                    "{}{}",
                    if index == 0 { "" } else { "," },
                    argument.unwrap_or(&Value::Null)
                )?;
            }
            out.write_all(b"]}\n")
        })
    })
}
