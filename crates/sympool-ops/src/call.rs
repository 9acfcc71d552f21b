//! One call of an operation, as data.

use std::fmt;

use sympool_diagnostics::escape;

use crate::Value;
use crate::value::write_list;

/// A call that an operation string or a program makes. It displays as `circle(30, 30, 20)`, with
/// `null` for a missing argument.
#[derive(Debug, PartialEq, Eq)]
pub struct Call<'a, V = Value> {
    pub(crate) operation: &'a str,
    pub(crate) arguments: Vec<Option<&'a V>>,
}

impl<'a, V> Call<'a, V> {
    /// The name of the operation.
    pub fn operation(&self) -> &'a str {
        self.operation
    }

    /// The arguments. One is `None` where an operation string has an unknown character.
    pub fn arguments(&self) -> &[Option<&'a V>] {
        &self.arguments
    }
}

impl<V> Clone for Call<'_, V> {
    fn clone(&self) -> Self {
        Call { operation: self.operation, arguments: self.arguments.clone() }
    }
}

impl<V: fmt::Display> fmt::Display for Call<'_, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&escape(self.operation))?;
        write_list(f, ["(", ")"], &self.arguments, |f, argument| match argument {
            Some(value) => value.fmt(f),
            None => f.write_str("null"),
        })
    }
}
