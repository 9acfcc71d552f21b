//! What the characters of an operation string mean.

mod error;
mod problem;
mod read_json;
mod sequence;
mod unpack;
mod write_json;

use std::collections::BTreeMap;

pub use self::error::TableError;
pub use self::problem::{Problem, ProblemKind};
use self::sequence::Sequence;
pub use self::sequence::{Entry, EntryId};
use crate::char_map::CharMap;
use crate::{Call, Value};

/// Everything in a packed table: characters that stand for operations and for values of type `V`,
/// labels for them, a stored sequence, and the rules for running a string.
///
/// A table is plain data. A [`Runtime`](crate::Runtime) pairs one with closures.
///
/// ```
/// use sympool_ops::Table;
///
/// let mut table = Table::new();
/// table.register_operations([('A', "circle"), ('B', "rect")])?;
/// table.register_values([('a', 30), ('b', 20), ('c', 55)])?;
///
/// table.append('B', "abcc".chars())?;
/// let circle = table.prepend('A', ['a', 'a', 'b'])?;
/// assert_eq!((table.sequence(), table.index_of(circle)), ("AaabBabcc", Some(0)));
///
/// let calls: Vec<String> = table.calls("AaabBabcc").map(|call| call.to_string()).collect();
/// assert_eq!(calls, ["circle(30, 30, 20)", "rect(30, 20, 55, 55)"]);
/// # Ok::<(), sympool_ops::TableError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Table<V = Value> {
    meanings: CharMap<Meaning<V>>,
    labels: BTreeMap<String, char>,
    sequence: Sequence,
    rules: Rules,
}

/// What one character stands for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Meaning<V = Value> {
    Operation(String),
    Value(V),
}

impl<V> Meaning<V> {
    fn map<W>(&self, convert: impl FnOnce(&V) -> W) -> Meaning<W> {
        match self {
            Meaning::Operation(name) => Meaning::Operation(name.clone()),
            Meaning::Value(value) => Meaning::Value(convert(value)),
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Rules {
    max_length: Option<usize>,
    strict: bool,
    ignore_warnings: bool,
}

impl<V> Table<V> {
    /// An empty, lenient table with no maximum length.
    pub fn new() -> Table<V> {
        Table {
            meanings: CharMap::default(),
            labels: BTreeMap::new(),
            sequence: Sequence::default(),
            rules: Rules::default(),
        }
    }

    /// Makes a character stand for an operation, and returns the operation that it replaces.
    ///
    /// # Errors
    ///
    /// When the character stands for a value.
    pub fn register_operation(
        &mut self,
        character: char,
        name: impl Into<String>,
    ) -> Result<Option<String>, TableError> {
        self.require_no_value(character)?;
        match self.meanings.insert(character, Meaning::Operation(name.into())) {
            Some(Meaning::Operation(previous)) => Ok(Some(previous)),
            _ => Ok(None),
        }
    }

    /// Registers many operations: all of them, or on an error none.
    ///
    /// # Errors
    ///
    /// When one of the characters stands for a value.
    pub fn register_operations<N: Into<String>>(
        &mut self,
        operations: impl IntoIterator<Item = (char, N)>,
    ) -> Result<(), TableError> {
        let operations: Vec<(char, N)> = operations.into_iter().collect();
        operations.iter().try_for_each(|&(character, _)| self.require_no_value(character))?;
        for (character, name) in operations {
            self.define(character, Meaning::Operation(name.into()));
        }
        Ok(())
    }

    /// Makes a character stand for a value, and returns the value that it replaces.
    ///
    /// # Errors
    ///
    /// When the character stands for an operation.
    pub fn register_value(&mut self, character: char, value: V) -> Result<Option<V>, TableError> {
        self.require_no_operation(character)?;
        match self.meanings.insert(character, Meaning::Value(value)) {
            Some(Meaning::Value(previous)) => Ok(Some(previous)),
            _ => Ok(None),
        }
    }

    /// Registers many values: all of them, or on an error none.
    ///
    /// # Errors
    ///
    /// When one of the characters stands for an operation.
    pub fn register_values(
        &mut self,
        values: impl IntoIterator<Item = (char, V)>,
    ) -> Result<(), TableError> {
        let values: Vec<(char, V)> = values.into_iter().collect();
        values.iter().try_for_each(|&(character, _)| self.require_no_operation(character))?;
        for (character, value) in values {
            self.define(character, Meaning::Value(value));
        }
        Ok(())
    }

    /// Gives a character a label, and returns the character that had it before. To a program, the
    /// label of a value is that value's name.
    pub fn register_label(&mut self, label: impl Into<String>, character: char) -> Option<char> {
        self.labels.insert(label.into(), character)
    }

    /// Registers many labels.
    pub fn register_labels<L: Into<String>>(
        &mut self,
        labels: impl IntoIterator<Item = (L, char)>,
    ) {
        self.labels.extend(labels.into_iter().map(|(label, character)| (label.into(), character)));
    }

    /// Takes away a character's meaning, and tells whether it had one. Its labels stay.
    pub fn unregister(&mut self, character: char) -> bool {
        self.meanings.remove(character).is_some()
    }

    /// The name of the operation that a character stands for.
    pub fn operation(&self, character: char) -> Option<&str> {
        match self.meaning(character)? {
            Meaning::Operation(name) => Some(name),
            Meaning::Value(_) => None,
        }
    }

    /// The value that a character stands for.
    pub fn value(&self, character: char) -> Option<&V> {
        match self.meaning(character)? {
            Meaning::Operation(_) => None,
            Meaning::Value(value) => Some(value),
        }
    }

    /// The operations, in the order of their characters.
    pub fn operations(&self) -> impl Iterator<Item = (char, &str)> {
        self.meanings().filter_map(|(character, _)| Some((character, self.operation(character)?)))
    }

    /// The values, in the order of their characters.
    pub fn values(&self) -> impl Iterator<Item = (char, &V)> {
        self.meanings().filter_map(|(character, _)| Some((character, self.value(character)?)))
    }

    /// The labels, in their own order.
    pub fn labels(&self) -> impl Iterator<Item = (&str, char)> {
        self.labels.iter().map(|(label, &character)| (label.as_str(), character))
    }

    /// The lowest character that stands for an operation. This searches the table.
    pub fn character_for_operation(&self, name: &str) -> Option<char> {
        self.operations().find(|&(_, other)| other == name).map(|(character, _)| character)
    }

    /// The lowest character that stands for a value. This searches the table.
    pub fn character_for_value(&self, value: &V) -> Option<char>
    where
        V: PartialEq,
    {
        self.values().find(|&(_, other)| other == value).map(|(character, _)| character)
    }

    /// The character that has a label.
    pub fn character_for_label(&self, label: &str) -> Option<char> {
        self.labels.get(label).copied()
    }

    /// The most characters that a string should have.
    pub fn max_length(&self) -> Option<usize> {
        self.rules.max_length
    }

    /// Sets or removes the maximum length.
    pub fn set_max_length(&mut self, max_length: Option<usize>) {
        self.rules.max_length = max_length;
    }

    /// Whether a [`Problem`] is an error that stops a string from running, rather than a warning.
    pub fn is_strict(&self) -> bool {
        self.rules.strict
    }

    /// Chooses strict or lenient mode.
    pub fn set_strict(&mut self, strict: bool) {
        self.rules.strict = strict;
    }

    /// Whether problems go unreported in lenient mode.
    pub fn ignores_warnings(&self) -> bool {
        self.rules.ignore_warnings
    }

    /// Turns warnings off or on.
    pub fn set_ignore_warnings(&mut self, ignore: bool) {
        self.rules.ignore_warnings = ignore;
    }

    /// The calls that a string stands for, read leniently. [`Table::problems`] tells what is wrong
    /// with it.
    pub fn calls<'a>(&'a self, text: &'a str) -> impl Iterator<Item = Call<'a, V>> {
        let mut characters = text.chars().peekable();
        std::iter::from_fn(move || {
            let operation = characters.find_map(|character| self.operation(character))?;
            let rest = std::iter::from_fn(|| characters.next_if(|&next| !self.is_operation(next)));
            Some(Call { operation, arguments: rest.map(|argument| self.value(argument)).collect() })
        })
    }

    /// A copy of the table with values of another type, such as the host's own.
    ///
    /// # Errors
    ///
    /// The first error that `convert` returns.
    pub fn try_map<W, E>(
        &self,
        mut convert: impl FnMut(&V) -> Result<W, E>,
    ) -> Result<Table<W>, E> {
        let mut meanings = CharMap::default();
        for (character, meaning) in self.meanings() {
            let converted = match meaning {
                Meaning::Operation(name) => Meaning::Operation(name.clone()),
                Meaning::Value(value) => Meaning::Value(convert(value)?),
            };
            meanings.insert(character, converted);
        }
        let (labels, sequence) = (self.labels.clone(), self.sequence.clone());
        Ok(Table { meanings, labels, sequence, rules: self.rules })
    }

    #[inline]
    pub(crate) fn meaning(&self, character: char) -> Option<&Meaning<V>> {
        self.meanings.get(character)
    }

    pub(crate) fn meanings(&self) -> impl Iterator<Item = (char, &Meaning<V>)> {
        self.meanings.iter()
    }

    /// Gives a character a meaning, whatever it had.
    pub(crate) fn define(&mut self, character: char, meaning: Meaning<V>) {
        self.meanings.insert(character, meaning);
    }

    pub(crate) fn is_operation(&self, character: char) -> bool {
        self.operation(character).is_some()
    }

    fn require_no_operation(&self, character: char) -> Result<(), TableError> {
        if self.is_operation(character) { Err(TableError::IsOperation(character)) } else { Ok(()) }
    }

    fn require_no_value(&self, character: char) -> Result<(), TableError> {
        self.value(character).map_or(Ok(()), |_| Err(TableError::IsValue(character)))
    }
}

impl<V> Default for Table<V> {
    fn default() -> Table<V> {
        Table::new()
    }
}
