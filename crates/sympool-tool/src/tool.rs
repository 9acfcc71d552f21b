//! A language's whole program, where that needs more than flags.

use std::error::Error;
use std::fmt;
use std::process::ExitCode;

use clap::Args;
use sympool_server::{Handlers, Setup};
use sympool_workspace::{FrontEnd, Workspace};

use crate::program::Task;
use crate::{Command, Disk, Failure, Server};

type Make<F, Flags> = fn(&Flags, &mut Setup<'_>) -> Result<F, Box<dyn Error>>;

/// Like [`main_with`](crate::main_with), for a front end that is also made from the project's files or the editor's
/// settings, or whose server has handlers of its own.
///
/// ```no_run
/// # use sympool_ops::{Options, analysis::OpsFrontEnd};
/// use std::error::Error;
///
/// use sympool_server::Setup;
/// use sympool_tool::{Tool, clap};
///
/// #[derive(clap::Args)]
/// struct Flags {
///     #[arg(long)]
///     infer: bool,
/// }
///
/// fn make(flags: &Flags, setup: &mut Setup<'_>) -> Result<OpsFrontEnd, Box<dyn Error>> {
///     let mut infers = flags.infer;
///     for folder in setup.folders() {
///         infers |= setup.read(folder, "infer.txt")?.is_some();
///     }
///     Ok(OpsFrontEnd::new(Options::new().with_inference(infers)))
/// }
///
/// fn main() -> std::process::ExitCode {
///     Tool::new(make).with_handlers(|handlers| handlers.request("mine/ping", |_, ()| Ok("pong"))).main()
/// }
/// ```
#[must_use]
pub struct Tool<F: FrontEnd, Flags> {
    make: Make<F, Flags>,
    register: fn(&mut Handlers<'_, Workspace<F>>),
}

impl<F: FrontEnd + 'static, Flags: Args + 'static> Tool<F, Flags> {
    /// A tool whose front end `make` makes. A command calls that once. The server calls it first with no folder, and
    /// then [whenever the setup changes](Server::with_setup).
    pub fn new(make: Make<F, Flags>) -> Tool<F, Flags> {
        Tool { make, register: |_| {} }
    }

    /// Sets the function that adds to the server's [handlers](Handlers).
    pub fn with_handlers(self, register: fn(&mut Handlers<'_, Workspace<F>>)) -> Tool<F, Flags> {
        Tool { register, ..self }
    }

    /// Runs the command that the process was given.
    pub fn main(self) -> ExitCode {
        let (task, mut console) = Task::<Flags>::of_process(F::NAME);
        let is_server = matches!(task, Task::Common(Command::Lsp { .. }) | Task::Editor(..));
        let folders = if is_server { Vec::new() } else { vec![String::new()] };
        let made = (self.make)(task.flags(), &mut Setup::new(&Disk::new(F::MAX_LEN), &folders));
        let outcome = made.map_err(Failure::new).and_then(|front_end| match task {
            Task::Common(Command::Lsp { server, flags }) => Server::new(front_end)
                .with_setup(move |setup| (self.make)(&flags, setup))
                .with_handlers(self.register)
                .serve_process(&server, &mut console),
            task => task.run(front_end, &mut console),
        });
        console.finish(outcome)
    }
}

impl<F: FrontEnd, Flags> fmt::Debug for Tool<F, Flags> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tool").field("name", &F::NAME).finish_non_exhaustive()
    }
}
