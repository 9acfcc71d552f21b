//! The commands for `.ops` source and packed tables.

mod arguments;
mod format;
mod host;
mod replace;
mod session;

use std::io::Write;

use sympool::ops::analysis::OpsFrontEnd;
use sympool::ops::{Call, Table, Value};
use sympool::tool::{Console, Editor, Failure};

pub(crate) use self::arguments::{FormatOptions, ProgramFlags, ProgramOptions};
pub(crate) use self::format::format;
pub(crate) use self::host::HostFlags;
pub(crate) use self::session::Session;
use crate::arguments::check_server_flags;
use crate::language::Language;

pub(crate) fn run(
    options: &ProgramOptions,
    asked: Option<Language>,
    console: &mut Console,
) -> Result<(), Failure> {
    let (file, rules) = (&options.file, &options.flags.rules);
    let language = Language::of(file, asked)?;
    let Some(mut session) = session(options, language, console)? else { return Ok(()) };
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
    console.report(&table.as_ref().and_then(Table::opstring_warning))?;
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

pub(crate) fn support(editor: &Editor, console: &mut Console) -> Result<(), Failure> {
    check_server_flags(editor, &["lsp"]);
    editor.run(&OpsFrontEnd::new(sympool::ops::Options::new()), &["lsp"], console)
}

fn session(
    options: &ProgramOptions,
    language: Language,
    console: &mut Console,
) -> Result<Option<Session>, Failure> {
    let programs = Some(options.file.clone()).filter(|_| language == Language::Ops);
    Ok(options
        .flags
        .host
        .options(console)?
        .map(|host| Session::new(host, programs.as_slice(), None, console)))
}

fn checked_table(
    options: &ProgramOptions,
    language: Language,
    console: &mut Console,
) -> Result<Option<Table>, Failure> {
    let Some(mut session) = session(options, language, console)? else { return Ok(None) };
    session.table(&options.file, language, &options.flags.rules, console)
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
