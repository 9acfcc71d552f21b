//! Why a table refuses a change.

use std::error::Error;
use std::fmt;

use crate::Problem;
use crate::syntax::literal::quoted_character;

/// A change that a [`Table`](crate::Table) refused. The table is as it was.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TableError {
    /// The character stands for an operation, so it cannot be a value or an argument.
    IsOperation(char),
    /// The character stands for a value, so it cannot be an operation.
    IsValue(char),
    /// The character stands for nothing.
    UnknownCharacter(char),
    /// The sequence would grow past the maximum length.
    #[non_exhaustive]
    TooLong {
        /// The characters that it would have.
        length: usize,
        /// The maximum.
        max_length: usize,
    },
    /// The table is strict, and the new sequence has these problems.
    Refused(Vec<Problem>),
}

impl fmt::Display for TableError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut describe = |character: &char, meaning: &str| {
            write!(f, "the character {} stands for {meaning}", quoted_character(*character))
        };
        match self {
            TableError::IsOperation(character) => describe(character, "an operation"),
            TableError::IsValue(character) => describe(character, "a value"),
            TableError::UnknownCharacter(character) => describe(character, "nothing"),
            TableError::TooLong { length, max_length } => write!(
                f,
                "the sequence's length would be {length}, but the maximum is {max_length}"
            ),
            TableError::Refused(problems) => Problem::write_refusal(problems, f),
        }
    }
}

impl Error for TableError {}
