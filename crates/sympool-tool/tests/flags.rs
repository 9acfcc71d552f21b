//! The flags that every command has give way to a language's own.

use sympool_tool::clap::{self, Parser};
use sympool_tool::{Command, Question};

#[derive(clap::Args)]
struct Flags {
    #[arg(long)]
    exclude: Option<u32>,
    #[arg(long)]
    deny_warnings: Option<u32>,
    #[arg(long)]
    kind: Option<u32>,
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

#[test]
fn a_language_keeps_the_flags_that_check_and_the_questions_have_too() {
    #[derive(Parser)]
    struct Asking {
        #[command(subcommand)]
        question: Question<Flags>,
    }
    let arguments = Arguments::parse_from(["mine", "check", ".", "--deny-warnings", "7"]);
    assert_eq!(arguments.command.flags().deny_warnings, Some(7));
    let asking = Asking::parse_from(["mine", "references", "x", "--kind", "7", "--writes"]);
    assert_eq!(asking.question.inputs().kind, Some(7));
}
