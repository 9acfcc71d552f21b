//! The text of an open document, as edits arrive.

use sympool_diagnostics::Source;

use crate::protocol::{Position, Range, Units};

/// A text that takes a burst of edits without being copied or indexed for each.
pub(crate) struct Text {
    text: String,
    /// A line near the last edit, and the offset where it starts.
    mark: (u32, usize),
}

impl Text {
    pub(crate) fn new(text: String) -> Text {
        Text { text, mark: (0, 0) }
    }

    pub(crate) fn as_str(&self) -> &str {
        &self.text
    }

    /// A position past the end of its line or of the text, or inside a character, moves back. It tells whether the
    /// text is still short enough for a source.
    pub(crate) fn replace(&mut self, range: Range, new: &str, units: Units) -> bool {
        let mut ends = [range.start, range.end];
        ends.sort_by_key(|position| (position.line, position.character));
        // An edit can join its line's break to the one before, so the mark stays a line above.
        self.seek(ends[0].line.saturating_sub(1));
        let mark = self.mark;
        let [start, end] = ends.map(|position| self.offset(position, units));
        self.mark = if mark.1 < start { mark } else { (0, 0) };
        let fits = self.text.len() - (end - start) + new.len() <= Source::MAX_LEN;
        if fits {
            self.text.replace_range(start..end, new);
        }
        fits
    }

    fn offset(&mut self, position: Position, units: Units) -> usize {
        self.seek(position.line);
        let (line, start) = self.mark;
        if line < position.line {
            return self.text.len();
        }
        start + usize::from(units.width(&self.text[start..], position.character))
    }

    /// Moves the mark to a line, or to the last if there are fewer.
    fn seek(&mut self, line: u32) {
        if line < self.mark.0 {
            self.mark = (0, 0);
        }
        let bytes = self.text.as_bytes();
        while self.mark.0 < line
            && let Some(len) = memchr::memchr2(b'\n', b'\r', &bytes[self.mark.1..])
        {
            let end = self.mark.1 + len;
            self.mark = (self.mark.0 + 1, end + 1 + usize::from(bytes[end..].starts_with(b"\r\n")));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn edits_land_where_a_source_would_put_them() {
        let mut rng = fastrand::Rng::with_seed(1);
        for units in [Units::Utf8, Units::Utf16].repeat(100) {
            let (mut text, mut expected) = (Text::new(String::new()), String::new());
            for _ in 0..50 {
                let mut position = || Position { line: rng.u32(..7), character: rng.u32(..4) };
                let range = Range { start: position(), end: position() };
                let new: String =
                    (0..rng.usize(..9)).flat_map(|_| rng.choice(['a', '😀', '\r', '\n'])).collect();
                let old = units.text_range(&Source::new("", &expected), range);
                expected.replace_range(std::ops::Range::<usize>::from(old), &new);
                assert!(text.replace(range, &new, units));
                assert_eq!(text.as_str(), expected);
            }
        }
    }
}
