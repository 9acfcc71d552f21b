//! The command line. Its doc comments are the help text.

use std::path::PathBuf;

use clap::{Parser, Subcommand};
use sympool::tool::{Editor, OutputFlags, Question};

use crate::dispatch::{CheckOptions, SymbolsOptions};
use crate::idents::IdentsOptions;
use crate::language::Language;
use crate::lsp::LspOptions;
use crate::new::NewOptions;
use crate::questions::Program;
use crate::{c, grammar, ops};

/// Start a language, cross-reference C, and run, pack and format operation strings
#[derive(Debug, Parser)]
#[command(name = "sympool", version, after_help = AFTER_HELP)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
    /// The language of the input, in place of the one that its extension implies
    #[arg(long, global = true, display_order = 100)]
    pub(crate) language: Option<Language>,
    #[command(flatten)]
    pub(crate) output: OutputFlags,
}

const AFTER_HELP: &str = "\
Examples:
  sympool new calc                  a crate for a language of your own
  sympool idents src --top 10       the commonest identifiers in a tree
  sympool check main.c -- -Iinclude find undeclared and conflicting names
  sympool symbols main.c --name i   where a name is declared and used
  sympool callers open --project .  who calls a function, from an index
  sympool run shapes.ops            the calls that a program makes
  sympool pack shapes.ops           the same program as an operation string

A FILE of `-` is standard input. The exit status is 0 without errors, 1 with errors in the input,
and 2 for bad usage or a file that cannot be read or written.";

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Write a crate for a new language, with a grammar, a sample and tests
    #[command(after_help = "Examples:\n  sympool new calc\n  sympool new calc --path ../sympool")]
    New(NewOptions),
    /// Lex files and folders, intern their identifiers, and print counts
    #[command(
        after_help = "Examples:\n  sympool idents src --top 10\n  sympool idents include --save names.pool\n  sympool idents src --load names.pool --format json"
    )]
    Idents(IdentsOptions),
    /// Print a file's tokens
    #[command(
        after_help = "Examples:\n  sympool tokens main.c\n  echo 'int x;' | sympool tokens - --language c --format json"
    )]
    Tokens {
        /// The file to lex, without preprocessing
        file: PathBuf,
    },
    /// Print a C file with its headers included and its macros expanded
    #[command(after_help = "Example:\n  sympool preprocess main.c -- -Iinclude -DNDEBUG")]
    Preprocess(c::PreprocessOptions),
    /// Report errors and warnings, and nothing else
    #[command(
        after_help = "Examples:\n  sympool check shapes.ops table.json\n  sympool check src\n  sympool check *.c --format short -- -Iinclude -DNDEBUG\n  sympool check --project build/compile_commands.json"
    )]
    Check(CheckOptions),
    /// Print the scope tree with its bindings, or the declarations and uses of one name
    #[command(
        after_help = "Examples:\n  sympool symbols shapes.ops\n  sympool symbols shapes.ops --name circle --format json\n  sympool symbols main.c util.c --name count\n  sympool symbols --project build --name count"
    )]
    Symbols(SymbolsOptions),
    /// Build or renew the index that the questions about a project are answered from
    #[command(
        after_help = "Examples:\n  sympool index --project build\n  sympool index src --index .sympool -- -Iinclude"
    )]
    Index(Program),
    #[command(flatten)]
    Question(Question<Program>),
    /// Print the calls that a .ops program or a packed table makes
    #[command(
        after_help = "Examples:\n  sympool run shapes.ops\n  sympool run table.json --sequence AaabBabcc --strict"
    )]
    Run(ops::ProgramOptions),
    /// Print a .ops program as a packed table
    #[command(
        after_help = "Examples:\n  sympool pack shapes.ops > table.json\n  echo 'circle(30,30,20)' | sympool pack --infer -"
    )]
    Pack(ops::ProgramOptions),
    /// Print a packed table as a .ops program
    #[command(after_help = "Example:\n  sympool unpack table.json > shapes.ops")]
    Unpack(ops::ProgramOptions),
    /// Format .ops files in place
    #[command(after_help = "Examples:\n  sympool fmt shapes.ops\n  sympool fmt --check src")]
    Fmt(ops::FormatOptions),
    /// Say what a diagnostic means, with an example
    #[command(after_help = "Example:\n  sympool explain unknown-value")]
    Explain {
        /// The code in a diagnostic's brackets; without one, all are listed
        code: Option<String>,
    },
    /// Serve .ops and C to an editor, by the Language Server Protocol on standard input and output
    #[command(
        after_help = "Examples:\n  sympool lsp\n  sympool lsp --table host.json\n  sympool lsp --project build"
    )]
    Lsp(LspOptions),
    /// Write what an editor needs for .ops
    #[command(
        after_help = "Examples:\n  sympool editor vscode ops-extension\n  sympool editor helix -- --table host.json"
    )]
    Editor(Editor),
    /// Check, print and serve the grammar files of languages
    #[command(
        after_help = "Examples:\n  sympool grammar check src/tiny.grammar\n  sympool grammar print src/tiny.grammar\n  sympool grammar lsp"
    )]
    Grammar {
        #[command(subcommand)]
        command: grammar::Command,
    },
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(sympool completions bash)")]
    Completions {
        /// The shell to complete in
        shell: clap_complete::Shell,
    },
}

/// Ends the process, as bad usage does, unless the server takes the flags that an editor is to give it.
pub(crate) fn check_server_flags(editor: &Editor, server_command: &[&str]) {
    let mut words = [&["sympool"], server_command].concat();
    words.extend(editor.server_arguments().iter().map(String::as_str));
    Arguments::parse_from(words);
}

impl Command {
    /// Whether diagnostics are what the command is for, so that as JSON they go to standard output.
    pub(crate) fn prints_only_diagnostics(&self) -> bool {
        match self {
            Command::Grammar { command: grammar::Command::Common(command) } => {
                command.prints_only_diagnostics()
            }
            _ => matches!(self, Command::Check(_)),
        }
    }
}
