//! A language's whole program.

use std::error::Error;
use std::mem;
use std::process::ExitCode;

use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand};
use sympool_workspace::FrontEnd;

use crate::{Command, Console, Editor, Failure, OutputFlags};

/// Check files, list their names, or serve them to an editor
#[derive(Parser)]
#[command(after_help = AFTER_HELP)]
struct Arguments<Flags: Args> {
    #[command(subcommand)]
    command: AnyCommand<Flags>,
    #[command(flatten)]
    output: OutputFlags,
}

const AFTER_HELP: &str = "\
A PATH of `-` is standard input. The exit status is 0 without errors, 1 with errors in the input,
and 2 for bad usage or a file that cannot be read.";

/// `editor` is not part of [`Command`], since a program that has those among its own may have one of that name.
#[derive(Subcommand)]
enum AnyCommand<Flags: Args> {
    #[command(flatten)]
    Common(Command<Flags>),
    /// Write what an editor needs for the language
    Editor(Editor),
}

#[derive(Args)]
struct NoFlags {}

/// Runs the command that the process was given: `check`, `symbols`, `lsp` or `editor`. The [crate's page](crate) shows
/// it.
pub fn main<F: FrontEnd>(front_end: F) -> ExitCode {
    main_with(|_: &NoFlags| Ok(front_end))
}

/// Like [`main`], with flags of your own, from which `make` makes the front end. If that fails, its error is printed
/// and the exit status is 2. For settings from the editor or the project, use a [`Tool`](crate::Tool).
///
/// ```no_run
/// # use sympool_ops::{Options, analysis::OpsFrontEnd};
/// use sympool_tool::clap;
///
/// #[derive(clap::Args)]
/// struct Flags {
///     /// Take unknown names for operations
///     #[arg(long)]
///     infer: bool,
/// }
///
/// fn main() -> std::process::ExitCode {
///     sympool_tool::main_with(|flags: &Flags| Ok(OpsFrontEnd::new(Options::new().with_inference(flags.infer))))
/// }
/// ```
pub fn main_with<F: FrontEnd, Flags: Args>(
    make: impl FnOnce(&Flags) -> Result<F, Box<dyn Error>>,
) -> ExitCode {
    let Invocation { command, editor, mut console } = Invocation::<Flags>::of_process(F::NAME);
    let outcome = match (make(command.flags()), editor) {
        (Err(error), _) => Err(Failure::new(error)),
        (Ok(front_end), Some(editor)) => editor.run(&front_end, &["lsp"], &mut console),
        // The system takes the memory back quicker than it could be freed.
        (Ok(front_end), None) => command.run_then(front_end, &mut console, mem::forget),
    };
    console.finish(outcome)
}

/// What the process was asked to do.
pub(crate) struct Invocation<Flags: Args> {
    /// With an `editor`, it is the `lsp` that the editor will run, and is not to be run now.
    pub(crate) command: Command<Flags>,
    pub(crate) editor: Option<Editor>,
    pub(crate) console: Console,
}

impl<Flags: Args> Invocation<Flags> {
    /// Bad usage ends the process.
    pub(crate) fn of_process(name: &'static str) -> Invocation<Flags> {
        let Arguments { command, output } = Arguments::<Flags>::named(name, std::env::args_os());
        let (command, editor) = match command {
            AnyCommand::Common(command) => (command, None),
            AnyCommand::Editor(editor) => {
                let more = editor.server_arguments().iter().map(String::as_str);
                let served = Arguments::<Flags>::named(name, [name, "lsp"].into_iter().chain(more));
                let AnyCommand::Common(command) = served.command else {
                    unreachable!("`lsp` is a common command")
                };
                (command, Some(editor))
            }
        };
        let console = Console::new(&output, command.prints_only_diagnostics());
        Invocation { command, editor, console }
    }
}

impl<Flags: Args> Arguments<Flags> {
    fn named(
        name: &'static str,
        words: impl IntoIterator<Item: Into<std::ffi::OsString> + Clone>,
    ) -> Arguments<Flags> {
        let matches = Arguments::<Flags>::command().name(name).get_matches_from(words);
        Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit())
    }
}
