//! What ends a command, or its work on one file, with exit status 2.

use std::fmt::{self, Display};
use std::io;
use std::path::Path;

use sympool::diagnostics::escape;

use crate::input::display_name;

#[derive(Debug)]
pub(crate) enum Failure {
    /// Bad usage, or a file that cannot be read or written. Other files can still be done.
    Message(String),
    /// Standard output failed, so there is no point in going on.
    Output(io::Error),
}

impl Failure {
    pub(crate) fn new(message: impl Display) -> Failure {
        Failure::Message(message.to_string())
    }

    /// `cannot <verb> <path>: <cause>`.
    pub(crate) fn file(verb: &str, path: &Path, cause: impl Display) -> Failure {
        Failure::new(format_args!("cannot {verb} {}: {cause}", display_name(path)))
    }
}

impl Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Failure::Message(message) => formatter.write_str(&escape(message)),
            Failure::Output(error) => write!(formatter, "cannot write to standard output: {error}"),
        }
    }
}
