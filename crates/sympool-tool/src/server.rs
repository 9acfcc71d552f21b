//! The language server on a pair of streams: the driver of [`Core`], with its thread, its clock and the disk.

mod folders;
mod host;
mod parent;
mod transport;

use std::cell::Cell;
use std::error::Error;
use std::fmt;
use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::path::{self, PathBuf};
use std::rc::Rc;
use std::time::{Duration, Instant};

use sympool_server::{Core, Handlers, Setup};
use sympool_workspace::{FrontEnd, Questions, Workspace};

use self::host::DiskHost;
use self::parent::Parent;
use self::transport::Connection;
use crate::disk::LONGEST_FILE;
use crate::stamp::Stamp;
use crate::{Console, Disk, Failure, Search, ServerFlags};

/// Many editors watch no files, and none watches all. So the disk is looked at this often, or less if that would take
/// more than this share of the time, and only after the client has been quiet for a moment.
const LOOK_INTERVAL: Duration = Duration::from_millis(500);
const LOOK_SHARE: u32 = 50;
const QUIET: Duration = Duration::from_millis(100);

/// How many folders and files are searched, unless a server says otherwise.
const SEARCH_LIMIT: usize = 250_000;

/// The environment variable that turns the log on.
const LOG_VARIABLE: &str = "SYMPOOL_LOG";

/// Gives a new front end, or `None` if the old one is still right.
type Make<F> = dyn FnMut(&mut Setup<'_>) -> Result<Option<F>, Box<dyn Error>>;

type Register<F> = dyn FnOnce(&mut Handlers<'_, Workspace<F>>);

/// The settings of a language server.
///
/// ```
/// # use sympool_ops::{Options, analysis::OpsFrontEnd};
/// # let my_language = OpsFrontEnd::new(Options::new());
/// use std::io::Cursor;
///
/// use sympool_tool::{Exit, Server};
///
/// let messages = [
///     r#"{"id": 1, "method": "initialize", "params": {"capabilities": {}}}"#,
///     r#"{"id": 2, "method": "shutdown"}"#,
///     r#"{"method": "exit"}"#,
/// ];
/// let input = messages.map(|body| format!("Content-Length: {}\r\n\r\n{body}", body.len()));
///
/// let mut output = Vec::new();
/// assert_eq!(Server::new(my_language).serve(Cursor::new(input.concat()), &mut output)?, Exit::AfterShutdown);
/// assert!(String::from_utf8_lossy(&output).contains("renameProvider"));
/// # Ok::<(), std::io::Error>(())
/// ```
#[must_use]
pub struct Server<F: FrontEnd> {
    workspace: Workspace<F>,
    name: String,
    version: Option<String>,
    echoes_at_imports: bool,
    search_limit: usize,
    make: Box<Make<F>>,
    registrations: Vec<Box<Register<F>>>,
}

/// How a session ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    /// The client asked for a shutdown first. The process should exit with 0.
    AfterShutdown,
    /// The client left without a shutdown. The process should exit with 1.
    WithoutShutdown,
}

impl<F: FrontEnd> Server<F> {
    /// A server that has the name of its language.
    pub fn new(front_end: F) -> Server<F> {
        Server {
            workspace: Workspace::new(front_end),
            name: F::NAME.to_owned(),
            version: None,
            echoes_at_imports: false,
            search_limit: SEARCH_LIMIT,
            make: Box::new(|_| Ok(None)),
            registrations: Vec::new(),
        }
    }

    /// Sets the name that editors show beside diagnostics, and a version for their logs.
    pub fn with_name(mut self, name: &str, version: &str) -> Server<F> {
        (self.name, self.version) = (name.to_owned(), Some(version.to_owned()));
        self
    }

    /// Whether the pool is purged. Turning that off serves only to measure what it saves.
    pub fn with_purging(self, purges: bool) -> Server<F> {
        Server { workspace: self.workspace.with_purging(purges), ..self }
    }

    /// Whether the first error in a document's imports is also shown at the import that leads to it. That suits a
    /// language in which such an error keeps the document from running.
    pub fn with_errors_at_imports(mut self, echoes: bool) -> Server<F> {
        self.echoes_at_imports = echoes;
        self
    }

    /// Sets how many folders and files of the language are searched, which is 250,000 by default. Past that, a rename
    /// that might reach other files is refused.
    pub fn with_search_limit(mut self, limit: usize) -> Server<F> {
        self.search_limit = limit;
        self
    }

    /// Has the front end made again whenever one of these files changes. If `make` fails, the user is told, and the
    /// old one stays.
    pub fn with_configuration(
        self,
        files: impl IntoIterator<Item = PathBuf>,
        mut make: impl FnMut() -> Result<F, Box<dyn Error>> + 'static,
    ) -> Server<F> {
        let paths: Vec<PathBuf> =
            files.into_iter().map(|it| path::absolute(&it).unwrap_or(it)).collect();
        let look = |paths: &[PathBuf]| paths.iter().map(|it| Stamp::at(it)).collect::<Vec<_>>();
        let mut stamps = look(&paths);
        let make = move |setup: &mut Setup<'_>| {
            for path in &paths {
                setup.watch(&path.to_string_lossy())?;
            }
            let before = std::mem::replace(&mut stamps, look(&paths));
            if before == stamps { Ok(None) } else { make().map(Some) }
        };
        Server { make: Box::new(make), ..self }
    }

    /// Has the front end made again from the editor's folders and settings: before the first load, and whenever they or
    /// the files that `make` has read change. If it fails, the user is told, and the old one stays. This takes the
    /// place of any earlier call, and of [`with_configuration`](Server::with_configuration).
    pub fn with_setup(
        self,
        mut make: impl FnMut(&mut Setup<'_>) -> Result<F, Box<dyn Error>> + 'static,
    ) -> Server<F> {
        Server { make: Box::new(move |setup| make(setup).map(Some)), ..self }
    }

    /// Has `register` add, replace or wrap requests, notifications and commands. [`Handlers`] has an example.
    pub fn with_handlers(
        mut self,
        register: impl FnOnce(&mut Handlers<'_, Workspace<F>>) + 'static,
    ) -> Server<F> {
        self.registrations.push(Box::new(register));
        self
    }

    /// Serves one client until it sends `exit` or closes `input`, or on Unix until its process ends.
    ///
    /// `input` is read on a thread of its own, which ends with `input` or at its next message.
    ///
    /// # Errors
    ///
    /// When reading or writing fails. A malformed message only gets an error reply.
    pub fn serve(
        self,
        input: impl BufRead + Send + 'static,
        output: impl Write,
    ) -> io::Result<Exit> {
        drive(self.into_core(), None, input, output)
    }

    /// Serves standard input and output, and leaves in `console` the exit status that the protocol asks for. If
    /// `SYMPOOL_LOG` is set to a level such as `debug`, it logs to standard error.
    ///
    /// # Errors
    ///
    /// When reading or writing fails.
    pub fn serve_process(self, flags: &ServerFlags, console: &mut Console) -> Result<(), Failure> {
        let server = Server { workspace: self.workspace.with_jobs(flags.jobs), ..self };
        drive_process(server.into_core(), flags, console)
    }

    fn into_core<'a>(mut self) -> Core<'a, Workspace<F>>
    where
        F: 'a,
    {
        let host =
            DiskHost::new(Disk::new(F::MAX_LEN), Search::for_language::<F>(), self.search_limit);
        let mut core = Core::new(self.workspace, host)
            .with_name(&self.name, self.version.as_deref())
            .with_errors_at_imports(self.echoes_at_imports)
            .with_setup(move |setup, workspace| {
                if let Some(front_end) = (self.make)(setup)? {
                    workspace.set_front_end(front_end);
                }
                Ok(())
            });
        for register in self.registrations {
            register(core.handlers());
        }
        core
    }
}

/// Like [`Server::serve_process`], for any [`Questions`] in place of one front end's workspace.
///
/// The questions are told of the files that `search` finds in the editor's folders. `adjust` gets the [`Core`] before it
/// starts, to give it a name, a setup or handlers.
///
/// # Errors
///
/// When reading or writing fails.
pub fn serve_questions<'a, Q: Questions + 'a>(
    questions: Q,
    search: Search<'static>,
    adjust: impl FnOnce(Core<'a, Q>) -> Core<'a, Q>,
    flags: &ServerFlags,
    console: &mut Console,
) -> Result<(), Failure> {
    let host = DiskHost::new(Disk::new(LONGEST_FILE), search, SEARCH_LIMIT);
    drive_process(adjust(Core::new(questions, host)), flags, console)
}

fn drive_process<'a, Q: Questions + 'a>(
    core: Core<'a, Q>,
    flags: &ServerFlags,
    console: &mut Console,
) -> Result<(), Failure> {
    if let Ok(filters) = std::env::var(LOG_VARIABLE) {
        // A program that has a logger of its own keeps it.
        let _ = env_logger::Builder::new().parse_filters(&filters).try_init();
    }
    let parent = flags.client_process_id.as_ref().and_then(|id| Parent::watch(id.parse().ok()?));
    let exit = drive(core, parent, BufReader::new(io::stdin()), BufWriter::new(io::stdout()));
    let exit =
        exit.map_err(|error| Failure::new(format_args!("cannot talk to the editor: {error}")))?;
    console.status = console.status.max(u8::from(exit == Exit::WithoutShutdown));
    Ok(())
}

fn drive<'a, Q: Questions + 'a>(
    mut core: Core<'a, Q>,
    parent: Option<Parent>,
    input: impl BufRead + Send + 'static,
    mut output: impl Write,
) -> io::Result<Exit> {
    let parent = Rc::new(Cell::new(parent));
    let named = Rc::clone(&parent);
    core.handlers().wrap("initialize", move |context, params, inner| {
        named.set(params["processId"].as_i64().and_then(Parent::watch).or(named.get()));
        inner.call(context, params)
    });
    let mut connection = Connection::new(input, &mut output, &parent)?;
    let mut looked = Instant::now();
    while !core.has_exited() && !connection.is_closed {
        let interval = LOOK_INTERVAL.max(core.host().look_time() * LOOK_SHARE);
        if connection.pause(interval.saturating_sub(looked.elapsed()).max(QUIET)) {
            core.doubt_files();
            looked = Instant::now();
        }
        core.work(&mut connection);
    }
    match connection.failure {
        Some(error) => Err(error),
        None if core.is_shut_down() => Ok(Exit::AfterShutdown),
        None => Ok(Exit::WithoutShutdown),
    }
}

impl<F: FrontEnd> fmt::Debug for Server<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Server").field("name", &self.name).finish_non_exhaustive()
    }
}
