//! Places in a text, as people and editors count them.

use std::fmt;
use std::sync::Arc;

use text_size::TextSize;

use crate::escape;

/// Where an offset lies in the text itself, whatever [`LineMarker`]s say. All fields count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Position {
    /// The line. LF, CRLF and CR each end one.
    pub line: u32,
    /// The column, in characters.
    pub column: u32,
    /// The column in UTF-16 units, as the Language Server Protocol and JavaScript count.
    pub utf16_column: u32,
}

/// The place to show to a person: the file and line that [`LineMarker`]s presume, if there are any.
///
/// It displays as `file:line:column`, with the file's name [escaped](escape()).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Location<'a> {
    /// The name of the file.
    pub file: &'a str,
    /// The line, from 1.
    pub line: u32,
    /// The column in characters, from 1.
    pub column: u32,
}

impl fmt::Display for Location<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", escape(self.file), self.line, self.column)
    }
}

/// Says where a part of a generated text came from, like `#line` in C.
///
/// See [`Source::with_line_markers`](crate::Source::with_line_markers).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LineMarker {
    pub(crate) offset: TextSize,
    pub(crate) file: Arc<str>,
    pub(crate) line: u32,
}

impl LineMarker {
    /// The line that starts at `offset` is line `line` of `file`, and those after it count on from
    /// there until the next marker.
    pub fn new(offset: TextSize, file: impl Into<Arc<str>>, line: u32) -> LineMarker {
        LineMarker { offset, file: file.into(), line }
    }
}
