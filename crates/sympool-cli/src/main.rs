//! The `sympool` command. It reads files and prints; the libraries do the work.

mod arguments;
mod console;
mod failure;
mod idents;
mod input;
mod json;
mod lexicon;
mod tokens;

use std::io::Write;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::arguments::{Arguments, Command};
use crate::console::Console;
use crate::failure::Failure;

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let mut console = Console::new(&arguments);
    let outcome = run(&arguments, &mut console);
    console.finish(outcome)
}

fn run(arguments: &Arguments, console: &mut Console) -> Result<(), Failure> {
    let language = arguments.language;
    match &arguments.command {
        Command::Idents(options) => idents::run(options, language, console),
        Command::Tokens { file } => tokens::run(file, language, console),
        Command::Completions { shell } => {
            // The generator panics when it cannot write, so it writes to memory.
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "sympool", &mut script);
            console.print(|out| out.write_all(&script))
        }
    }
}
