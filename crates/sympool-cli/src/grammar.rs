//! `sympool grammar`: the commands for grammar files.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::{Args, Subcommand};
use heck::ToUpperCamelCase;
use sympool::tool::{self, Console, Editor, Failure, read_source};
use sympool::workspace::FrontEnd;
use sympool_grammar::{Grammar, GrammarFiles};

use crate::arguments::check_server_flags;

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Print the Rust that a grammar compiles to
    Print {
        /// The grammar
        file: PathBuf,
    },
    #[command(flatten)]
    Common(tool::Command<NoFlags>),
    /// Write what an editor needs for grammar files
    Editor(Editor),
}

#[derive(Debug, Args)]
pub(crate) struct NoFlags {}

pub(crate) fn run(command: &Command, console: &mut Console) -> Result<(), Failure> {
    match command {
        Command::Print { file } => print(file, console),
        Command::Common(command) => command.run(GrammarFiles::default(), console),
        Command::Editor(editor) => {
            check_server_flags(editor, &["grammar", "lsp"]);
            editor.run(&GrammarFiles::default(), &["grammar", "lsp"], console)
        }
    }
}

/// The front end's type is named after the language.
fn print(file: &Path, console: &mut Console) -> Result<(), Failure> {
    let (grammar, diagnostics) = Grammar::read(&read_source(file, GrammarFiles::MAX_LEN)?);
    console.report(&diagnostics)?;
    let Some(grammar) = grammar else { return Ok(()) };
    let code = grammar.front_end(&grammar.name().to_upper_camel_case(), &[]);
    if console.is_json() {
        return console.print_json(&serde_json::json!({ "code": code }));
    }
    console.print(|out| out.write_all(code.as_bytes()))
}
