//! A language's whole program.

use std::error::Error;
use std::mem::{self, ManuallyDrop};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand};
use sympool_workspace::FrontEnd;

use crate::project::Texts;
use crate::{
    Command, Console, Editor, Failure, OutputFlags, Project, Question, Search, SearchFlags,
};

/// Check files, ask about their names, or serve them to an editor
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

/// The later ones are not part of [`Command`], since a program that has those among its own may have their names.
#[derive(Subcommand)]
enum AnyCommand<Flags: Args> {
    #[command(flatten)]
    Common(Command<Flags>),
    #[command(flatten)]
    Question(Question<Program<Flags>>),
    /// Write what an editor needs for the language
    Editor(Editor),
}

/// Where the program is that a question is about.
#[derive(Args)]
#[group(skip)]
pub(crate) struct Program<Flags: Args> {
    /// Files, and folders to search
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
    /// The number of threads, which changes no result. The default is one for each core
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    flags: Flags,
    #[command(flatten)]
    search: SearchFlags,
}

#[derive(Args)]
struct NoFlags {}

/// Runs the command that the process was given. The [crate's page](crate) shows it.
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
    let (task, mut console) = Task::<Flags>::of_process(F::NAME);
    let outcome = make(task.flags())
        .map_err(Failure::new)
        .and_then(|front_end| task.run(front_end, &mut console));
    console.finish(outcome)
}

/// What the process was asked to do.
pub(crate) enum Task<Flags: Args> {
    Common(Command<Flags>),
    Question(Question<Program<Flags>>),
    /// It comes with the `lsp` that the editor will run.
    Editor(Editor, Command<Flags>),
}

impl<Flags: Args> Task<Flags> {
    /// Bad usage ends the process.
    pub(crate) fn of_process(name: &'static str) -> (Task<Flags>, Console) {
        let Arguments { command, output } = Arguments::<Flags>::named(name, std::env::args_os());
        let task = match command {
            AnyCommand::Common(command) => Task::Common(command),
            AnyCommand::Question(question) => Task::Question(question),
            AnyCommand::Editor(editor) => {
                let more = editor.server_arguments().iter().map(String::as_str);
                let served = Arguments::<Flags>::named(name, [name, "lsp"].into_iter().chain(more));
                let AnyCommand::Common(command) = served.command else {
                    unreachable!("`lsp` is a common command")
                };
                Task::Editor(editor, command)
            }
        };
        let prints_only_diagnostics =
            matches!(&task, Task::Common(it) if it.prints_only_diagnostics());
        (task, Console::new(&output, prints_only_diagnostics))
    }

    pub(crate) fn flags(&self) -> &Flags {
        match self {
            Task::Common(command) | Task::Editor(_, command) => command.flags(),
            Task::Question(question) => &question.inputs().flags,
        }
    }

    /// It frees no project, since the system takes the memory back quicker.
    pub(crate) fn run<F: FrontEnd>(
        &self,
        front_end: F,
        console: &mut Console,
    ) -> Result<(), Failure> {
        match self {
            Task::Common(command) => command.run_then(front_end, console, mem::forget),
            Task::Editor(editor, _) => editor.run(&front_end, &["lsp"], console),
            Task::Question(question) => {
                let Program { paths, jobs, search, .. } = question.inputs();
                let entries = Search::for_language::<F>()
                    .with_flags(search)
                    .entries(paths, *jobs, console)?;
                ManuallyDrop::new(Project::load_entries(front_end, &entries, *jobs, 0, Texts::All))
                    .answer(question, console)
            }
        }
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
