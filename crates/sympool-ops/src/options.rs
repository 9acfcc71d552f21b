//! What the host tells the compiler.

use crate::Table;

/// The names that the host provides to a program, and the limit on its expansion.
///
/// [`Runtime::options`](crate::Runtime::options) makes these from what a runtime has registered.
///
/// ```
/// use sympool_diagnostics::Source;
/// use sympool_ops::{Options, Program};
///
/// let source = Source::new("dot.ops", "dot(1, 2)");
/// assert!(Program::compile(&source, Options::new()).value().is_none());
/// assert!(Program::compile(&source, Options::new().with_operation("dot")).value().is_some());
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Options {
    pub(crate) table: Table,
    pub(crate) operations: Vec<String>,
    pub(crate) inference: bool,
    pub(crate) max_expansion: u64,
}

impl Options {
    /// The limit on a program's expansion, unless [`Options::with_max_expansion`] sets another.
    pub const DEFAULT_MAX_EXPANSION: u64 = 50_000_000;

    /// No names from the host, no inference, and the default limit.
    pub fn new() -> Options {
        Options {
            table: Table::new(),
            operations: Vec::new(),
            inference: false,
            max_expansion: Options::DEFAULT_MAX_EXPANSION,
        }
    }

    /// Makes a table's operations, characters and labelled values the outermost scope. The
    /// operations take any number of arguments. The table's sequence and rules play no part.
    pub fn with_table(self, table: Table) -> Options {
        Options { table, ..self }
    }

    /// Adds to the outermost scope an operation that has no character.
    pub fn with_operation(mut self, name: impl Into<String>) -> Options {
        self.operations.push(name.into());
        self
    }

    /// Whether each unknown callable is taken for an operation with any number of arguments.
    pub fn with_inference(self, inference: bool) -> Options {
        Options { inference, ..self }
    }

    /// Sets the largest expansion that is accepted. Each call that running would make counts one,
    /// be it of an operation or a `def`, and so does each of its arguments.
    pub fn with_max_expansion(self, max_expansion: u64) -> Options {
        Options { max_expansion, ..self }
    }
}

impl Default for Options {
    fn default() -> Options {
        Options::new()
    }
}
