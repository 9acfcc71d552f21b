//! A language server for `.ops`: [`sympool_tool::Server`] with [`OpsFrontEnd`].

#![deprecated(note = "use `sympool_tool::Server::new(OpsFrontEnd::new(options))`")]

use std::io::{self, BufRead, Write};

use sympool_ops::Options;
use sympool_ops::analysis::OpsFrontEnd;

/// The settings of a server.
///
/// ```
/// # #![expect(deprecated)]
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
        output: impl Write,
    ) -> io::Result<Exit> {
        Ok(match self.into_general().serve(input, output)? {
            sympool_tool::Exit::AfterShutdown => Exit::AfterShutdown,
            sympool_tool::Exit::WithoutShutdown => Exit::WithoutShutdown,
        })
    }

    /// The same server as the type that serves any language, which has more settings.
    pub fn into_general(self) -> sympool_tool::Server<OpsFrontEnd> {
        sympool_tool::Server::new(OpsFrontEnd::new(self.options))
            .with_name("sympool", env!("CARGO_PKG_VERSION"))
            .with_errors_at_imports(true)
            .with_purging(self.purges)
    }
}

impl Default for Server {
    fn default() -> Server {
        Server::new()
    }
}
