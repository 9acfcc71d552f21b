//! Runs operation strings and programs against the host's closures.

mod dispatch;
mod error;

use std::convert::Infallible;
use std::error::Error;
use std::fmt;

use rustc_hash::FxHashMap;

pub use self::error::RunError;
use crate::char_map::CharMap;
use crate::table::Meaning;
use crate::{Options, Problem, Program, Table, TableError, Value};

/// What an operation may fail with. `?` and `.into()` make one from any error or string.
pub type HostError = Box<dyn Error + Send + Sync>;

/// An operation's closure in a box, so that different ones fit in one list.
pub type Handler<S, V = Value> =
    Box<dyn FnMut(&mut S, &[Option<&V>]) -> Result<(), HostError> + Send>;

/// A [`Table`] together with a closure for each operation.
///
/// `S` is the host's state, which every closure may change, and `V` its type of values. A closure
/// gets its arguments as a slice, with `None` for a missing one.
///
/// ```
/// use sympool_ops::Runtime;
///
/// let mut runtime: Runtime<Vec<f64>, f64> = Runtime::new();
/// runtime.register_operation('R', "rect", |areas, arguments| {
///     let [Some(width), Some(height)] = arguments else {
///         return Err("expected a width and a height".into());
///     };
///     areas.push(*width * *height);
///     Ok(())
/// })?;
/// runtime.table_mut().register_values([('a', 3.0), ('b', 5.0)])?;
///
/// let mut areas = Vec::new();
/// let warnings = runtime.execute("RabRbb", &mut areas)?;
/// assert_eq!((areas, warnings), (vec![15.0, 25.0], vec![]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Runtime<S, V = Value> {
    table: Table<V>,
    handlers: Handlers<S, V>,
}

struct Handlers<S, V> {
    closures: Vec<Handler<S, V>>,
    /// Indices into `closures`. Binding a name again keeps its index.
    by_name: FxHashMap<String, usize>,
    /// What `by_name` gave for the characters run so far. Dropped when the table may change.
    by_character: Option<CharMap<usize>>,
}

impl<S, V> Runtime<S, V> {
    /// A runtime with an empty table.
    pub fn new() -> Runtime<S, V> {
        Runtime::from(Table::new())
    }

    /// The characters, labels, stored sequence and rules.
    pub fn table(&self) -> &Table<V> {
        &self.table
    }

    /// The table, to register values and labels, edit the sequence, or replace it whole. Closures
    /// are bound to names, so they stay.
    pub fn table_mut(&mut self) -> &mut Table<V> {
        self.handlers.by_character = None;
        &mut self.table
    }

    /// Sets or replaces the closure for the operation with this name, whatever character a table
    /// or a program gives it.
    pub fn bind(
        &mut self,
        name: impl Into<String>,
        handler: impl FnMut(&mut S, &[Option<&V>]) -> Result<(), HostError> + Send + 'static,
    ) {
        self.handlers.bind(name.into(), Box::new(handler));
    }

    /// Makes a character stand for an operation, and [binds](Runtime::bind) the operation.
    ///
    /// # Errors
    ///
    /// When the character stands for a value.
    pub fn register_operation(
        &mut self,
        character: char,
        name: &str,
        handler: impl FnMut(&mut S, &[Option<&V>]) -> Result<(), HostError> + Send + 'static,
    ) -> Result<(), TableError> {
        self.register_operations([(character, name, Box::new(handler) as Handler<S, V>)])
    }

    /// Registers many operations: all of them, or on an error none.
    ///
    /// # Errors
    ///
    /// When one of the characters stands for a value.
    pub fn register_operations<'a>(
        &mut self,
        operations: impl IntoIterator<Item = (char, &'a str, Handler<S, V>)>,
    ) -> Result<(), TableError> {
        let operations: Vec<(char, &str, Handler<S, V>)> = operations.into_iter().collect();
        let characters = operations.iter().map(|&(character, name, _)| (character, name));
        self.table_mut().register_operations(characters)?;
        for (_, name, handler) in operations {
            self.handlers.bind(name.to_owned(), handler);
        }
        Ok(())
    }

    /// Runs an operation string and returns its warnings. Nothing is allocated per call.
    ///
    /// # Errors
    ///
    /// When the table is strict and the string has problems, in which case nothing has run. Or at
    /// the first call whose operation fails or has no closure.
    pub fn execute(&mut self, text: &str, state: &mut S) -> Result<Vec<Problem>, RunError> {
        self.handlers.execute(&self.table, text, state)
    }

    /// Runs the table's stored sequence and returns its warnings.
    ///
    /// # Errors
    ///
    /// As for [`Runtime::execute`].
    pub fn execute_sequence(&mut self, state: &mut S) -> Result<Vec<Problem>, RunError> {
        self.handlers.execute(&self.table, self.table.sequence(), state)
    }

    /// The options that make this runtime's operations, and its values as they are now, the
    /// outermost scope of a program.
    pub fn options(&self) -> Options
    where
        V: Clone + Into<Value>,
    {
        let Ok(table) = self.table.try_map(|value| Ok::<Value, Infallible>(value.clone().into()));
        let mut names: Vec<&String> = self.handlers.by_name.keys().collect();
        names.sort_unstable();
        names.into_iter().fold(Options::new().with_table(table), Options::with_operation)
    }

    /// Makes a program's calls. A `null` that `V` cannot hold is a missing argument.
    ///
    /// ```
    /// use sympool_diagnostics::Source;
    /// use sympool_ops::{Program, Runtime};
    ///
    /// let mut runtime: Runtime<i32, i32> = Runtime::new();
    /// runtime.bind("add", |sum, arguments| {
    ///     *sum += arguments.iter().flatten().copied().sum::<i32>();
    ///     Ok(())
    /// });
    /// let source = Source::new("sum.ops", "def twice(n) { add(n, n) } twice(20); add(2)");
    /// let program = Program::compile(&source, runtime.options()).into_result()?;
    ///
    /// let mut sum = 0;
    /// runtime.run(&program, &mut sum)?;
    /// assert_eq!(sum, 42);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// At the first call whose operation fails or has no closure, or that has an argument which
    /// does not convert to `V`.
    pub fn run(&mut self, program: &Program, state: &mut S) -> Result<(), RunError>
    where
        V: TryFrom<Value, Error: Into<HostError>>,
    {
        let Handlers { closures, by_name, .. } = &mut self.handlers;
        let linked: Vec<Option<usize>> =
            program.operation_names().map(|name| by_name.get(name).copied()).collect();
        let values: Vec<Option<V>> =
            program.constant_values().map(|value| V::try_from(value.clone()).ok()).collect();

        let mut arguments: Vec<Option<&V>> = Vec::new();
        let mut expansion = program.expansion();
        let mut index = 0;
        while let Some((operation, constants)) = expansion.next_call() {
            let name = || program.operation_name(operation).to_owned();
            let failed = |source: HostError| RunError::Failed { operation: name(), index, source };
            arguments.clear();
            for &constant in constants {
                let converted = values[constant.index()].as_ref();
                if converted.is_none() && *program.constant_value(constant) != Value::Null {
                    // Converting again gets the error, which cannot be cloned out of a list.
                    let value = program.constant_value(constant).clone();
                    V::try_from(value).map_err(|error| failed(error.into()))?;
                }
                arguments.push(converted);
            }
            let unbound = || RunError::Unbound { operation: name(), index };
            let closure = linked[operation.index()].ok_or_else(unbound)?;
            dispatch::call(closures, closure, state, &arguments).map_err(failed)?;
            index += 1;
        }
        Ok(())
    }
}

impl<S, V> Handlers<S, V> {
    fn bind(&mut self, name: String, handler: Handler<S, V>) {
        let index = *self.by_name.entry(name).or_insert(self.closures.len());
        match self.closures.get_mut(index) {
            Some(previous) => *previous = handler,
            None => self.closures.push(handler),
        }
    }

    fn execute(
        &mut self,
        table: &Table<V>,
        text: &str,
        state: &mut S,
    ) -> Result<Vec<Problem>, RunError> {
        if table.is_strict() && table.problems(text).next().is_some() {
            return Err(RunError::Refused(table.problems(text).collect()));
        }
        let first = table.find_first_operation(text);
        // A clean string is read only once: problems are looked for only if there is a sign of one.
        let mut is_suspect = first > 0 || table.max_length().is_some_and(|max| text.len() > max);

        let by_character = self.by_character.get_or_insert_default();
        let mut arguments: Vec<Option<&V>> = Vec::new();
        let mut characters = text[first..].chars();
        let mut next = characters.next();
        let mut index = 0;
        while let Some(operation) = next {
            arguments.clear();
            next = loop {
                let Some(character) = characters.next() else { break None };
                match table.meaning(character) {
                    Some(Meaning::Value(value)) => arguments.push(Some(value)),
                    Some(Meaning::Operation(_)) => break Some(character),
                    None => {
                        is_suspect = true;
                        arguments.push(None);
                    }
                }
            };
            let name = || table.operation(operation).unwrap_or_default();
            let closure = match by_character.get(operation) {
                Some(&closure) => closure,
                None => {
                    let unbound = || RunError::Unbound { operation: name().to_owned(), index };
                    let closure = *self.by_name.get(name()).ok_or_else(unbound)?;
                    by_character.insert(operation, closure);
                    closure
                }
            };
            dispatch::call(&mut self.closures, closure, state, &arguments).map_err(|source| {
                RunError::Failed { operation: name().to_owned(), index, source }
            })?;
            index += 1;
        }
        let should_warn = is_suspect && !table.ignores_warnings();
        Ok(if should_warn { table.problems(text).collect() } else { Vec::new() })
    }
}

impl<S, V> Default for Runtime<S, V> {
    fn default() -> Runtime<S, V> {
        Runtime::new()
    }
}

/// A runtime for a table, with no operation [bound](Runtime::bind) yet.
impl<S, V> From<Table<V>> for Runtime<S, V> {
    fn from(table: Table<V>) -> Runtime<S, V> {
        let handlers =
            Handlers { closures: Vec::new(), by_name: FxHashMap::default(), by_character: None };
        Runtime { table, handlers }
    }
}

impl<S, V: fmt::Debug> fmt::Debug for Runtime<S, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bound = self.handlers.by_name.keys();
        f.debug_struct("Runtime").field("table", &self.table).field("bound", &bound).finish()
    }
}
