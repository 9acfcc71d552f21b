//! A language server for any front end. It only translates: all knowledge of names is in the workspace.

mod client;
mod diagnostics;
mod documents;
mod editing;
mod folders;
mod methods;
mod navigation;
mod ownership;
mod position;
mod renaming;
mod session;
mod state;
mod structure;
mod text;
mod transport;
mod uri;

use std::error::Error;
use std::fmt;
use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::path::PathBuf;

use sympool_workspace::{FrontEnd, Workspace};

use self::session::Session;
use self::transport::Connection;
use crate::stamp::Stamp;
use crate::{Console, Failure, ServerFlags};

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
    settings: Settings,
    configuration: Option<Configuration<F>>,
}

struct Settings {
    name: String,
    version: Option<String>,
    echoes_at_imports: bool,
    search_limit: usize,
}

/// The files that the front end is made from, as they looked then, and how to make it again.
struct Configuration<F> {
    files: Vec<(PathBuf, Option<Stamp>)>,
    make: Box<dyn FnMut() -> Result<F, Box<dyn Error>>>,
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
        let (name, search_limit) = (F::NAME.to_owned(), 250_000);
        let settings = Settings { name, version: None, echoes_at_imports: false, search_limit };
        Server { workspace: Workspace::new(front_end), settings, configuration: None }
    }

    /// Sets the name that editors show beside diagnostics, and a version for their logs.
    pub fn with_name(mut self, name: &str, version: &str) -> Server<F> {
        (self.settings.name, self.settings.version) = (name.to_owned(), Some(version.to_owned()));
        self
    }

    /// Whether the pool is purged. Turning that off serves only to measure what it saves.
    pub fn with_purging(self, purges: bool) -> Server<F> {
        Server { workspace: self.workspace.with_purging(purges), ..self }
    }

    /// Whether the first error in a document's imports is also shown at the import that leads to it. That suits a
    /// language in which such an error keeps the document from running.
    pub fn with_errors_at_imports(mut self, echoes: bool) -> Server<F> {
        self.settings.echoes_at_imports = echoes;
        self
    }

    /// Sets how many folders and files of the language are searched, which is 250,000 by default. Past that, a rename
    /// that might reach other files is refused.
    pub fn with_search_limit(mut self, limit: usize) -> Server<F> {
        self.settings.search_limit = limit;
        self
    }

    /// Has the front end made again whenever one of these files changes. If `make` fails, the user is told, and the
    /// old one stays.
    pub fn with_configuration(
        self,
        files: impl IntoIterator<Item = PathBuf>,
        make: impl FnMut() -> Result<F, Box<dyn Error>> + 'static,
    ) -> Server<F> {
        let files = files.into_iter().map(|path| (Stamp::at(&path), path));
        let files = files.map(|(stamp, path)| (path, stamp)).collect();
        Server { configuration: Some(Configuration { files, make: Box::new(make) }), ..self }
    }

    /// Serves one client until it sends `exit` or closes `input`.
    ///
    /// `input` is read on a thread of its own, which ends with `input` or at its next message.
    ///
    /// # Errors
    ///
    /// When reading or writing fails. A malformed message only gets an error reply.
    pub fn serve(
        self,
        input: impl BufRead + Send + 'static,
        mut output: impl Write,
    ) -> io::Result<Exit> {
        Session::new(Connection::new(input, &mut output)?, self).run()
    }

    /// Serves standard input and output, and leaves in `console` the exit status that the protocol asks for.
    ///
    /// # Errors
    ///
    /// When reading or writing fails.
    pub fn serve_process(self, flags: &ServerFlags, console: &mut Console) -> Result<(), Failure> {
        let server = Server { workspace: self.workspace.with_jobs(flags.jobs), ..self };
        let exit = server.serve(BufReader::new(io::stdin()), BufWriter::new(io::stdout()));
        let exit =
            exit.map_err(|error| Failure::new(format_args!("cannot talk to the editor: {error}")))?;
        console.status = console.status.max(u8::from(exit == Exit::WithoutShutdown));
        Ok(())
    }
}

impl<F: FrontEnd> fmt::Debug for Server<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Server").field("name", &self.settings.name).finish_non_exhaustive()
    }
}
