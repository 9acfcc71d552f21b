//! Why running stopped.

use std::error::Error;
use std::fmt;

use sympool_diagnostics::escape;

use crate::{HostError, Problem};

/// Why a [`Runtime`](crate::Runtime) did not make every call.
#[derive(Debug)]
#[non_exhaustive]
pub enum RunError {
    /// The table is strict and the string has these problems. Nothing has run.
    Refused(Vec<Problem>),
    /// An operation has no closure.
    #[non_exhaustive]
    Unbound {
        /// The name of the operation.
        operation: String,
        /// How many calls were made before this one.
        index: usize,
    },
    /// A closure failed, or an argument did not convert to the host's type of values.
    #[non_exhaustive]
    Failed {
        /// The name of the operation.
        operation: String,
        /// How many calls were made before this one.
        index: usize,
        /// The host's error.
        source: HostError,
    },
}

impl fmt::Display for RunError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            RunError::Refused(problems) => Problem::write_refusal(problems, f),
            RunError::Unbound { operation, index } => {
                write!(f, "call {} is to `{}`, which has no closure", index + 1, escape(operation))
            }
            RunError::Failed { operation, index, .. } => {
                write!(f, "call {}, to `{}`, failed", index + 1, escape(operation))
            }
        }
    }
}

impl Error for RunError {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        match self {
            RunError::Failed { source, .. } => Some(&**source),
            RunError::Refused(_) | RunError::Unbound { .. } => None,
        }
    }
}
