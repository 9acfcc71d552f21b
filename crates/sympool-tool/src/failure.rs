//! What ends a command, or its work on one file, with exit status 2.

use std::error::Error;
use std::fmt::{self, Display};
use std::io;
use std::path::Path;

use sympool_diagnostics::escape;

use crate::input::display_name;

/// What ends a command, or its work on one file, with exit status 2. It displays as text that is safe for a terminal.
///
/// ```
/// let failure = sympool_tool::Failure::file("read", "a\nb".as_ref(), "it is gone");
/// assert_eq!(failure.to_string(), r"cannot read a\nb: it is gone");
/// ```
#[derive(Debug)]
pub struct Failure(pub(crate) Cause);

#[derive(Debug)]
pub(crate) enum Cause {
    /// Bad usage, or a file that cannot be read or written. Other files can still be done.
    Message(String),
    /// Standard output failed, so there is no point in going on.
    Output(io::Error),
}

impl Failure {
    /// A failure with this message.
    pub fn new(message: impl Display) -> Failure {
        Failure(Cause::Message(message.to_string()))
    }

    /// `cannot <verb> <path>: <cause>`.
    pub fn file(verb: &str, path: &Path, cause: impl Display) -> Failure {
        Failure::new(format_args!("cannot {verb} {}: {cause}", display_name(path)))
    }

    pub(crate) fn output(error: io::Error) -> Failure {
        Failure(Cause::Output(error))
    }
}

impl Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Cause::Message(message) => formatter.write_str(&escape(message)),
            Cause::Output(error) => write!(formatter, "cannot write to standard output: {error}"),
        }
    }
}

impl Error for Failure {}
