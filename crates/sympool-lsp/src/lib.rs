//! A language server for `.ops`, and a model of sympool in a tool that runs for hours.
//!
//! The server only translates between the protocol and [`sympool_ops::Analysis`]. Each keystroke
//! interns a half-typed name into the one pool of the process, and a purge takes them out again.
//! `workspace.rs` is the part to read for that.

#![expect(
    clippy::mutable_key_type,
    reason = "a `Uri` is compared by its text, which never changes"
)]

mod diagnostics;
mod disk;
mod editing;
mod navigation;
mod position;
mod session;
mod transport;
mod uri;
mod workspace;

use std::io::{self, BufRead, Write};

use sympool_ops::Options;

use crate::session::Session;
use crate::transport::Connection;
use crate::workspace::Workspace;

/// The settings of a server.
///
/// ```
/// use std::io::Cursor;
///
/// use sympool_lsp::{Exit, Server};
///
/// let messages = [
///     r#"{"id": 1, "method": "initialize", "params": {"capabilities": {}}}"#,
///     r#"{"id": 2, "method": "shutdown"}"#,
///     r#"{"method": "exit"}"#,
/// ];
/// let input = messages.map(|body| format!("Content-Length: {}\r\n\r\n{body}", body.len()));
///
/// let mut output = Vec::new();
/// assert_eq!(Server::new().serve(Cursor::new(input.concat()), &mut output)?, Exit::AfterShutdown);
/// assert!(String::from_utf8_lossy(&output).contains("renameProvider"));
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Server {
    options: Options,
    purges: bool,
}

/// How a session ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    /// The client asked for a shutdown first. The process should exit with 0.
    AfterShutdown,
    /// The client left without a shutdown. The process should exit with 1.
    WithoutShutdown,
}

impl Server {
    /// A server for programs that declare all that they use.
    pub fn new() -> Server {
        Server { options: Options::new(), purges: true }
    }

    /// Sets the names that the programs' host provides.
    pub fn with_options(self, options: Options) -> Server {
        Server { options, ..self }
    }

    /// Whether the pool is purged. Turning that off serves only to measure what it saves.
    pub fn with_purging(self, purges: bool) -> Server {
        Server { purges, ..self }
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
        let workspace = Workspace::new(self.options, self.purges);
        Session::new(Connection::new(input, &mut output)?, workspace).run()
    }
}

impl Default for Server {
    fn default() -> Server {
        Server::new()
    }
}
