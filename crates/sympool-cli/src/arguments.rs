//! The command line. Its doc comments are the help text.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::input::Language;
use crate::{c, ops};

/// Count identifiers, cross-reference C, and run, pack and format operation strings
#[derive(Debug, Parser)]
#[command(name = "sympool", version, after_help = AFTER_HELP)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
    /// The language of the input, in place of the one that its extension implies
    #[arg(long, global = true, display_order = 100)]
    pub(crate) language: Option<Language>,
    /// The form of the results and diagnostics
    #[arg(long, global = true, default_value = "text", display_order = 101)]
    pub(crate) format: OutputFormat,
    /// Show this many errors and count the rest; 0 shows all
    #[arg(long, global = true, value_name = "N", default_value_t = 100, display_order = 102)]
    pub(crate) max_errors: usize,
}

const AFTER_HELP: &str = "\
Examples:
  sympool idents src --top 10       the commonest identifiers in a tree
  sympool check main.c -- -Iinclude find undeclared and conflicting names
  sympool symbols main.c --name i   where a name is declared and used
  sympool run shapes.ops            the calls that a program makes
  sympool pack shapes.ops           the same program as an operation string

A FILE of `-` is standard input. The exit status is 0 without errors, 1 with errors in the input,
and 2 for bad usage or a file that cannot be read or written.";

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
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
    /// Report errors and warnings, and nothing else
    #[command(
        after_help = "Examples:\n  sympool check shapes.ops table.json\n  sympool check *.c --format short -- -Iinclude -DNDEBUG"
    )]
    Check(CheckOptions),
    /// Print the scope tree with its bindings, or the declarations and uses of one name
    #[command(
        after_help = "Examples:\n  sympool symbols shapes.ops\n  sympool symbols shapes.ops --name circle --format json\n  sympool symbols main.c --name count"
    )]
    Symbols(SymbolsOptions),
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
    #[command(after_help = "Examples:\n  sympool fmt shapes.ops\n  sympool fmt --check *.ops")]
    Fmt(ops::FormatOptions),
    /// Say what a diagnostic means, with an example
    #[command(after_help = "Example:\n  sympool explain unknown-value")]
    Explain {
        /// The code in a diagnostic's brackets; without one, all are listed
        code: Option<String>,
    },
    /// Serve .ops to an editor, by the Language Server Protocol on standard input and output
    #[command(after_help = "Examples:\n  sympool lsp\n  sympool lsp --table host.json")]
    Lsp(ops::LspOptions),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(sympool completions bash)")]
    Completions {
        /// The shell to complete in
        shell: clap_complete::Shell,
    },
}

impl Command {
    /// Whether diagnostics are what the command is for, so that as JSON they go to standard output.
    pub(crate) fn prints_only_diagnostics(&self) -> bool {
        matches!(self, Command::Check(_))
    }
}

#[derive(Debug, Args)]
pub(crate) struct IdentsOptions {
    /// Files, and folders to search for .c, .h, .i and .ops files
    #[arg(value_name = "PATH", required_unless_present = "load")]
    pub(crate) paths: Vec<PathBuf>,
    /// Also list the N commonest identifiers
    #[arg(long, value_name = "N")]
    pub(crate) top: Option<usize>,
    /// Start from the names in a saved pool
    #[arg(long, value_name = "IMAGE")]
    pub(crate) load: Option<PathBuf>,
    /// Save the pool afterwards
    #[arg(long, value_name = "IMAGE")]
    pub(crate) save: Option<PathBuf>,
    /// The number of threads, which changes no result [default: one for each core]
    #[arg(long, short, value_name = "N")]
    pub(crate) jobs: Option<NonZeroUsize>,
}

#[derive(Debug, Args)]
pub(crate) struct CheckOptions {
    /// The files to check
    #[arg(value_name = "FILE", required = true)]
    pub(crate) files: Vec<PathBuf>,
    #[command(flatten)]
    pub(crate) ops: ops::ProgramFlags,
    #[command(flatten)]
    pub(crate) c: c::Flags,
}

#[derive(Debug, Args)]
pub(crate) struct SymbolsOptions {
    /// The file whose names are listed
    pub(crate) file: PathBuf,
    /// List the declarations and uses of this name only
    #[arg(long, value_name = "N")]
    pub(crate) name: Option<String>,
    #[command(flatten)]
    pub(crate) ops: ops::HostFlags,
    #[command(flatten)]
    pub(crate) c: c::Flags,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum OutputFormat {
    /// For people, with excerpts of the source in diagnostics
    Text,
    /// As text, with one line for each diagnostic
    Short,
    /// One JSON object on each line
    Json,
}
