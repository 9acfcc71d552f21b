//! The commands that every language gets. The doc comments of their flags are the help text.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, Subcommand};
use sympool_workspace::FrontEnd;

use crate::project::Texts;
use crate::yielding::Yielding;
use crate::{Console, Failure, Project, Search, SearchFlags, Server};

/// The commands `check`, `symbols` and `lsp`, each with the `Flags` of a language.
///
/// ```
/// use sympool_tool::clap::{self, Parser};
///
/// #[derive(clap::Args)]
/// struct Flags {
///     #[arg(long)]
///     strict: bool,
/// }
///
/// #[derive(Parser)]
/// enum Mine {
///     Build,
///     #[command(flatten)]
///     Standard(sympool_tool::Command<Flags>),
/// }
///
/// let Mine::Standard(command) = Mine::parse_from(["mine", "check", "src", "--strict"]) else { panic!() };
/// assert!(command.flags().strict);
/// ```
#[derive(Debug, Subcommand)]
#[command(about = None::<&str>, long_about = None)]
#[non_exhaustive]
pub enum Command<Flags: Args> {
    /// Report errors and warnings
    #[non_exhaustive]
    Check {
        /// Files, and folders to search
        #[arg(value_name = "PATH", required = true)]
        paths: Vec<PathBuf>,
        /// The number of threads, which changes no result. The default is one for each core
        #[arg(long, short, value_name = "N")]
        jobs: Option<NonZeroUsize>,
        /// The language's own flags.
        #[command(flatten)]
        flags: Flags,
        /// What to leave out of the folders.
        #[command(flatten)]
        search: SearchFlags,
        /// What makes it fail.
        #[command(flatten)]
        check: CheckFlags,
    },
    /// Print the scope trees with their bindings, or the declarations and uses of one name
    #[non_exhaustive]
    Symbols {
        /// Files, and folders to search
        #[arg(value_name = "PATH", required = true)]
        paths: Vec<PathBuf>,
        /// List the declarations and uses of this name only
        #[arg(long, value_name = "N")]
        name: Option<String>,
        /// The number of threads, which changes no result. The default is one for each core
        #[arg(long, short, value_name = "N")]
        jobs: Option<NonZeroUsize>,
        /// The language's own flags.
        #[command(flatten)]
        flags: Flags,
        /// What to leave out of the folders.
        #[command(flatten)]
        search: SearchFlags,
    },
    /// Serve an editor, by the Language Server Protocol on standard input and output
    #[non_exhaustive]
    Lsp {
        /// The flags that every server takes.
        #[command(flatten)]
        server: ServerFlags,
        /// The language's own flags.
        #[command(flatten)]
        flags: Flags,
    },
}

/// The flag `--deny-warnings`. Flatten it after your own flags: if they have one of that name, theirs comes first.
#[derive(Clone, Debug, Args)]
#[command(about = None::<&str>, long_about = None)]
#[group(skip)]
pub struct CheckFlags {
    #[command(flatten)]
    deny: Yielding<DenyFlag>,
}

#[derive(Clone, Debug, Args)]
#[group(skip)]
struct DenyFlag {
    /// Exit with 1 after a warning too
    #[arg(id = "sympool-deny-warnings", long = "deny-warnings")]
    warnings: bool,
}

impl CheckFlags {
    /// Has the console's exit status follow the flag.
    pub fn apply(&self, console: &mut Console) {
        console.denies_warnings = self.deny.0.warnings;
    }
}

impl ServerFlags {
    /// The number of threads, if that was given.
    pub fn jobs(&self) -> Option<NonZeroUsize> {
        self.jobs
    }
}

/// The flags of `lsp`, for [`Server::serve_process`].
#[derive(Debug, Args)]
#[command(about = None::<&str>, long_about = None)]
pub struct ServerFlags {
    /// The number of threads. The default is one for each core
    #[arg(long, short, value_name = "N")]
    pub(crate) jobs: Option<NonZeroUsize>,
    /// Some editors always pass this. There is no other transport.
    #[arg(long, hide = true)]
    stdio: bool,
    /// Some editors always pass this. The server ends when that process does.
    #[arg(long = "clientProcessId", hide = true)]
    pub(crate) client_process_id: Option<String>,
}

impl<Flags: Args> Command<Flags> {
    /// The language's own flags.
    pub fn flags(&self) -> &Flags {
        let (Command::Check { flags, .. }
        | Command::Symbols { flags, .. }
        | Command::Lsp { flags, .. }) = self;
        flags
    }

    /// Whether diagnostics are what the command is for. [`Console::new`] asks.
    pub fn prints_only_diagnostics(&self) -> bool {
        matches!(self, Command::Check { .. })
    }

    /// Runs the command.
    ///
    /// ```
    /// # use sympool_ops::{Options, analysis::OpsFrontEnd};
    /// # let my_language = OpsFrontEnd::new(Options::new());
    /// # use sympool_tool::{Command, Console, OutputFlags, clap::{self, Parser}};
    /// # #[derive(clap::Args)]
    /// # struct Flags {}
    /// #[derive(Parser)]
    /// struct Arguments {
    ///     #[command(subcommand)]
    ///     command: Command<Flags>,
    ///     #[command(flatten)]
    ///     output: OutputFlags,
    /// }
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("a.ops");
    /// std::fs::write(&path, "unknown(1);")?;
    /// let Arguments { command, output } = Arguments::parse_from(["mine", "check", path.to_str().unwrap()]);
    /// let mut console = Console::new(&output, command.prints_only_diagnostics());
    /// let outcome = command.run(my_language, &mut console);
    /// assert_eq!(console.finish(outcome), 1.into());
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// When the output fails. A file that cannot be read is reported, and the others are still done.
    pub fn run<F: FrontEnd>(&self, front_end: F, console: &mut Console) -> Result<(), Failure> {
        self.run_then(front_end, console, drop)
    }

    pub(crate) fn run_then<F: FrontEnd>(
        &self,
        front_end: F,
        console: &mut Console,
        dispose: fn(Project<F>),
    ) -> Result<(), Failure> {
        let (paths, jobs, search) = match self {
            Command::Check { paths, jobs, search, .. }
            | Command::Symbols { paths, jobs, search, .. } => (paths, *jobs, search),
            Command::Lsp { server, .. } => {
                return Server::new(front_end).serve_process(server, console);
            }
        };
        if let Command::Check { check, .. } = self {
            check.apply(console);
        }
        let entries =
            Search::for_language::<F>().with_flags(search).entries(paths, jobs, console)?;
        let texts = if self.prints_only_diagnostics() { Texts::Quoted } else { Texts::All };
        let mut project = Project::load_entries(front_end, &entries, jobs, console.limit, texts);
        let files: Vec<PathBuf> = entries.into_iter().map(|(path, _)| path).collect();
        let outcome = match self {
            Command::Symbols { name, .. } => {
                project.symbols(&files, name.as_deref().as_slice(), console)
            }
            _ => files.iter().try_for_each(|file| {
                let outcome = project.check(file, console);
                console.recover(outcome)
            }),
        };
        dispose(project);
        outcome
    }
}
