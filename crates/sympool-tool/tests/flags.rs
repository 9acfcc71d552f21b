//! The flags that every command has give way to a language's own.

use sympool_tool::Command;
use sympool_tool::clap::{self, Parser};

#[derive(clap::Args)]
struct Flags {
    #[arg(long)]
    exclude: Option<u32>,
}

#[derive(Parser)]
struct Arguments {
    #[command(subcommand)]
    command: Command<Flags>,
}

#[test]
fn a_language_keeps_a_flag_named_exclude() {
    let arguments = Arguments::parse_from(["mine", "check", ".", "--exclude", "7", "--gitignore"]);
    assert_eq!(arguments.command.flags().exclude, Some(7));
}
