//! The `sympool` command. It reads files and prints; the libraries do the work.

mod arguments;
mod c;
mod dispatch;
mod explain;
mod grammar;
mod idents;
mod language;
mod lexicon;
mod lsp;
mod new;
mod ops;
mod questions;
mod tokens;

use std::io::Write;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use sympool::tool::{Console, Failure};

use crate::arguments::{Arguments, Command};

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let mut console = Console::new(&arguments.output, arguments.command.prints_only_diagnostics());
    let outcome = run(&arguments, &mut console);
    console.finish(outcome)
}

fn run(arguments: &Arguments, console: &mut Console) -> Result<(), Failure> {
    let language = arguments.language;
    match &arguments.command {
        Command::New(options) => new::run(options, console),
        Command::Idents(options) => idents::run(options, language, console),
        Command::Tokens { file } => tokens::run(file, language, console),
        Command::Preprocess(options) => c::preprocess(options, console),
        Command::Check(options) => dispatch::check(options, language, console),
        Command::Symbols(options) => dispatch::symbols(options, language, console),
        Command::Index(program) => questions::index(program, language, console),
        Command::Question(question) => questions::answer(question, language, console),
        Command::Run(options) => ops::run(options, language, console),
        Command::Pack(options) => ops::pack(options, language, console),
        Command::Unpack(options) => ops::unpack(options, language, console),
        Command::Fmt(options) => ops::format(options, language, console),
        Command::Explain { code } => explain::run(code.as_deref(), console),
        Command::Lsp(options) => lsp::serve(options, language, console),
        Command::Editor(editor) => ops::support(editor, console),
        Command::Grammar { command } => grammar::run(command, console),
        Command::Completions { shell } => {
            // The generator panics when it cannot write, so it writes to memory.
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "sympool", &mut script);
            console.print(|out| out.write_all(&script))
        }
    }
}
