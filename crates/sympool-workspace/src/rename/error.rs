//! Why a rename is refused.

use std::error::Error;
use std::fmt;

use sympool_diagnostics::Span;
use sympool_scope::RenameConflict;

/// Why a rename of a name or of a file is refused. It displays as a sentence for the user. Its spans are in the texts
/// as they are, with no edit made.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RenameError {
    /// There is no name here, or it is not declared in any file.
    NotRenamable,
    /// The new name is not valid in the language, is reserved, or is refused by the pool.
    InvalidName,
    /// The new name would collide with another or change what some use means, at this place.
    Conflict(RenameConflict, Option<Span>),
    /// This file could not be read or parsed, and may hold uses of the name.
    Unchecked(String),
    /// This place would have to be edited, and is in a [library](crate::SourceFile::is_library).
    Library(Span),
    /// The old name or the new stands here, in text that is [not understood](crate::Binder::not_understood).
    NotUnderstood(Span),
    /// This may be a use of the name. It is behind an import that has failed, or no answer has settled it.
    Unresolved(Span),
    /// What is written here would lead elsewhere, or override something else.
    ChangesMeaning(Span),
    /// There would be a syntax error here, with this message.
    WouldNotParse(Span, String),
    /// There would be another error here, or a [fault](crate::RenameRules::faults), with this message.
    NewError(Span, String),
    /// A macro that is used here pastes the name together, or into another.
    Pasted(Span),
    /// The [work](crate::Work) was given up.
    Stopped,
}

impl fmt::Display for RenameError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            RenameError::NotRenamable => {
                f.write_str("only a name declared in a file can be renamed")
            }
            RenameError::Stopped => f.write_str("the rename was stopped"),
            RenameError::InvalidName => f.write_str("the new name is not a valid name"),
            RenameError::Conflict(conflict, None) => conflict.fmt(f),
            RenameError::Conflict(conflict, Some(place)) => {
                write!(f, "{conflict}, at {}", place.location())
            }
            RenameError::Unchecked(file) => {
                write!(f, "{file} may use the name, but cannot be read or has syntax errors")
            }
            RenameError::Library(place) => {
                write!(f, "it would edit a library, at {}", place.location())
            }
            RenameError::NotUnderstood(place) => {
                let (word, location) = (place.text(), place.location());
                write!(f, "`{word}` stands in text that is not understood, at {location}")
            }
            RenameError::Unresolved(place) => {
                let (word, location) = (place.text(), place.location());
                write!(f, "`{word}` may mean the same, but cannot be resolved, at {location}")
            }
            RenameError::ChangesMeaning(place) => {
                let (word, location) = (place.text(), place.location());
                write!(f, "`{word}` would change its meaning, at {location}")
            }
            RenameError::Pasted(place) => {
                write!(f, "a macro pastes the name, at {}", place.location())
            }
            RenameError::WouldNotParse(place, message) => {
                write!(f, "there would be a syntax error at {}: {message}", place.location())
            }
            RenameError::NewError(place, message) => {
                write!(f, "there would be an error at {}: {message}", place.location())
            }
        }
    }
}

impl Error for RenameError {}
