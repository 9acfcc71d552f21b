//! Between the protocol's lines and columns, and offsets.

use serde::{Deserialize, Serialize};
use sympool_diagnostics::{Source, TextRange, TextSize};

/// A position in a document. A [`Context`](crate::Context) converts it to and from an offset.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
pub struct Position {
    /// The line, from 0.
    pub line: u32,
    /// The column, from 0, in the units that the client has agreed to.
    pub character: u32,
}

/// A range in a document.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
pub struct Range {
    /// Where it starts.
    pub start: Position,
    /// Where the text after it starts.
    pub end: Position,
}

/// What the client counts columns in.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Units {
    Utf8,
    #[default]
    Utf16,
}

impl Units {
    pub(crate) fn range(self, source: &Source, range: TextRange) -> Range {
        Range {
            start: self.position(source, range.start()),
            end: self.position(source, range.end()),
        }
    }

    pub(crate) fn text_range(self, source: &Source, range: Range) -> TextRange {
        let [start, end] = [range.start, range.end].map(|position| self.offset(source, position));
        TextRange::new(start.min(end), start.max(end))
    }

    /// A position past the end of its line or of the text, or inside a character, moves back.
    pub(crate) fn offset(self, source: &Source, position: Position) -> TextSize {
        let Some(line) = source.line_range(position.line.saturating_add(1)) else {
            return TextSize::of(source.text());
        };
        line.start() + self.width(&source.text()[line], position.character)
    }

    /// The bytes that so many columns take at the start of a text, up to its first line break.
    pub(crate) fn width(self, text: &str, columns: u32) -> TextSize {
        let mut column = 0;
        let before = text.chars().take_while(|character| {
            column += match self {
                Units::Utf8 => character.len_utf8(),
                Units::Utf16 => character.len_utf16(),
            };
            column <= columns as usize && !matches!(character, '\n' | '\r')
        });
        before.map(TextSize::of).sum()
    }

    pub(crate) fn position(self, source: &Source, offset: TextSize) -> Position {
        let position = source.position(offset);
        let character = match self {
            Units::Utf8 => {
                let offset = source.span(TextRange::empty(offset)).range().start();
                source.line_range(position.line).map_or(0, |line| (offset - line.start()).into())
            }
            Units::Utf16 => position.utf16_column - 1,
        };
        Position { line: position.line - 1, character }
    }
}
