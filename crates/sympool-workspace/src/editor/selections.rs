//! The ranges around a place.

use sympool_diagnostics::{TextRange, TextSize};

use crate::pieces::{self, Piece};
use crate::{FrontEnd, SourceFile, words};

impl<F: FrontEnd> SourceFile<'_, F> {
    /// The ranges to which a selection at an offset can grow: the word, then strings, brackets, declarations and
    /// scopes. Each holds the one before.
    pub(crate) fn selections(self, offset: TextSize) -> Vec<TextRange> {
        let (text, symbols) = (self.source().text(), self.symbols());
        let whole = TextRange::up_to(TextSize::of(text));
        let mut ranges = vec![words::around(self.front_end(), text, offset), whole];
        let mut open: Vec<TextRange> = Vec::new();
        for (piece, at) in pieces::within(self.front_end(), text, whole) {
            match piece {
                Piece::Comment { .. } | Piece::String { .. } => ranges.push(at),
                Piece::Open(_) => open.push(at),
                Piece::Close => {
                    let Some(first) = open.pop() else { continue };
                    ranges.extend([TextRange::new(first.end(), at.start()), first.cover(at)]);
                }
                _ => {}
            }
        }
        let extents = symbols.bindings().filter_map(|binding| self.front_end().extent(binding));
        let scopes = symbols.scope_at(offset).ancestors().flat_map(|scope| scope.ranges());
        ranges.extend(extents.chain(scopes).map(|range| self.source().span(range).range()));
        ranges.retain(|range| !range.is_empty() && range.contains_inclusive(offset));
        ranges.sort_by_key(|range| range.len());
        ranges.dedup_by(|next, last| next == last || !next.contains_range(*last));
        ranges
    }
}
