//! Between the protocol's lines and columns, and offsets.

use lsp_types::{Position, Range};
use sympool_diagnostics::{Source, TextRange, TextSize};

/// What the client counts columns in.
#[derive(Clone, Copy)]
pub(crate) enum Units {
    Utf8,
    Utf16,
}

impl Units {
    pub(crate) fn range(self, source: &Source, range: TextRange) -> Range {
        Range::new(self.position(source, range.start()), self.position(source, range.end()))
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
        let mut column = 0;
        let before = source.text()[line].chars().take_while(|character| {
            column += match self {
                Units::Utf8 => character.len_utf8(),
                Units::Utf16 => character.len_utf16(),
            };
            column <= position.character as usize
        });
        line.start() + before.map(TextSize::of).sum::<TextSize>()
    }

    fn position(self, source: &Source, offset: TextSize) -> Position {
        let position = source.position(offset);
        let character = match self {
            Units::Utf8 => {
                source.line_range(position.line).map_or(0, |line| (offset - line.start()).into())
            }
            Units::Utf16 => position.utf16_column - 1,
        };
        Position::new(position.line - 1, character)
    }
}
