//! A named text, and spans of it.

use std::fmt;
use std::sync::{Arc, LazyLock, OnceLock};

use text_size::{TextRange, TextSize};

use crate::line_index::LineIndex;
use crate::{
    DecodeError, Diagnostic, Encoding, LineMarker, Location, Position, boundary, encoding,
};

/// A named, immutable text. Cloning shares the text, and lines are found on first use.
///
/// Offsets are bytes into the decoded UTF-8 text, which has no byte order mark. One that is past
/// the end or inside a character is moved back to the nearest valid place. Two sources are equal
/// when their names and texts are.
///
/// ```
/// use sympool_diagnostics::Source;
///
/// let source = Source::decode("notes.txt", b"\xEF\xBB\xBFone\r\n\xC3\xA9t\xC3\xA9".to_vec())?;
/// assert_eq!(source.text(), "one\r\nété");
/// assert_eq!(source.location(7.into()).to_string(), "notes.txt:2:2");
/// # Ok::<(), sympool_diagnostics::DecodeError>(())
/// ```
#[derive(Clone)]
pub struct Source {
    file: Arc<File>,
    /// Sorted by offset.
    markers: Option<Arc<LazyLock<Vec<LineMarker>, FindMarkers>>>,
}

type FindMarkers = Box<dyn FnOnce() -> Vec<LineMarker> + Send + std::panic::UnwindSafe>;
type ReadAgain = Box<dyn FnOnce() -> String + Send + std::panic::UnwindSafe>;

enum Text {
    Kept(String),
    Forgotten(LazyLock<String, ReadAgain>),
}

struct File {
    name: String,
    text: Text,
    encoding: Encoding,
    lines: OnceLock<LineIndex>,
}

impl Source {
    /// The longest text in bytes: offsets, lines and columns must all fit in 32 bits.
    pub const MAX_LEN: usize = u32::MAX as usize - 1;

    /// The code of the diagnostic that [`Source::encoding_warning`] gives.
    pub const ENCODING_WARNING: &str = "legacy-encoding";

    /// A source for text that is already decoded.
    ///
    /// # Panics
    ///
    /// When the text is longer than [`Source::MAX_LEN`].
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Source {
        Source::from_parts(name.into(), text.into(), Encoding::Utf8)
            .unwrap_or_else(|error| panic!("{error}"))
    }

    /// Decodes the bytes of a file: UTF-8 with or without a byte order mark, UTF-16 with one, and
    /// otherwise Windows-1252. UTF-8 is not copied.
    ///
    /// # Errors
    ///
    /// When the bytes are binary data, UTF-32 or unmarked UTF-16, break the encoding that their
    /// mark declares, or decode to more than [`Source::MAX_LEN`].
    pub fn decode(name: impl Into<String>, bytes: Vec<u8>) -> Result<Source, DecodeError> {
        let (text, encoding) = encoding::decode(bytes)?;
        Source::from_parts(name.into(), text, encoding)
    }

    /// The same text, with locations that follow the markers which `find` reads from it.
    ///
    /// `find` runs at most once, when a [`Location`] is first needed, so a run that reports nothing
    /// pays nothing.
    ///
    /// ```
    /// use sympool_diagnostics::{LineMarker, Source};
    ///
    /// let source = Source::new("main.i", "# 40 \"list.h\"\nint a;\nint b;\n")
    ///     .with_line_markers(|_text| vec![LineMarker::new(14.into(), "list.h", 40)]);
    /// assert_eq!(source.location(25.into()).to_string(), "list.h:41:5");
    /// assert_eq!(source.position(25.into()).line, 3);
    /// ```
    #[must_use]
    pub fn with_line_markers(
        self,
        find: impl FnOnce(&str) -> Vec<LineMarker> + Send + 'static,
    ) -> Source {
        let file = Arc::clone(&self.file);
        // A panic in `find` poisons the lock, so no half-built state can be seen afterwards.
        let find: FindMarkers = Box::new(std::panic::AssertUnwindSafe(move || {
            let mut markers = find(file.text());
            markers.sort_by_key(|marker| marker.offset);
            markers
        }));
        Source { file: self.file, markers: Some(Arc::new(LazyLock::new(find))) }
    }

    /// Frees the text, unless a clone or a span shares it, or its [line markers](Source::with_line_markers) are yet to
    /// be read. If it is ever needed, `read_again` must give the same.
    ///
    /// ```
    /// let mut source = sympool_diagnostics::Source::new("a", "ha".repeat(1000));
    /// source.forget_text(|| "ha".repeat(1000));
    /// assert_eq!(source.text().len(), 2000);
    /// ```
    #[doc(hidden)]
    pub fn forget_text(&mut self, read_again: impl FnOnce() -> String + Send + 'static) {
        if let Some(file) = Arc::get_mut(&mut self.file) {
            // A panic in `read_again` poisons the lock, as one in `find` does above.
            let read_again: ReadAgain = Box::new(std::panic::AssertUnwindSafe(read_again));
            (file.text, file.lines) = (Text::Forgotten(LazyLock::new(read_again)), OnceLock::new());
        }
    }

    /// The name that diagnostics show, usually a path.
    pub fn name(&self) -> &str {
        &self.file.name
    }

    /// The decoded text.
    #[inline]
    pub fn text(&self) -> &str {
        self.file.text()
    }

    /// The encoding that the text was read in, for writing it back.
    pub fn encoding(&self) -> Encoding {
        self.file.encoding
    }

    /// A range of this source, for a label or a suggestion.
    pub fn span(&self, range: TextRange) -> Span {
        let [start, end] = [range.start(), range.end()].map(|at| self.clamp(at) as u32);
        Span { source: self.clone(), range: TextRange::new(start.into(), end.into()) }
    }

    /// The line and column of an offset in this text.
    pub fn position(&self, offset: TextSize) -> Position {
        let offset = self.clamp(offset);
        let line = self.lines().line_of(offset);
        let width = self.lines().width_before(self.text().as_bytes(), line, offset);
        Position {
            line: line as u32 + 1,
            column: width.characters + 1,
            utf16_column: width.utf16_units + 1,
        }
    }

    /// The file, line and column to show for an offset.
    pub fn location(&self, offset: TextSize) -> Location<'_> {
        let Position { line, column, .. } = self.position(offset);
        let markers: &[LineMarker] = self.markers.as_deref().map_or(&[], |markers| markers);
        let before = markers.partition_point(|marker| marker.offset <= offset);
        let Some(marker) = markers[..before].last() else {
            return Location { file: self.name(), line, column };
        };
        let marked_line = self.lines().line_of(self.clamp(marker.offset)) as u32 + 1;
        // GCC numbers the lines of its built-in files from 0.
        let line = marker.line.saturating_add(line - marked_line).max(1);
        Location { file: &marker.file, line, column }
    }

    /// The range of a line (counted from 1) without its line end, if the text has that line. The
    /// empty text after a final line end is a line.
    pub fn line_range(&self, line: u32) -> Option<TextRange> {
        let index = line.checked_sub(1).filter(|&index| index < self.lines().line_count())?;
        let range = self.lines().line_range(self.text().as_bytes(), index as usize);
        Some(TextRange::new((range.start as u32).into(), (range.end as u32).into()))
    }

    /// A warning if the text was read as Windows-1252 and that guess matters outside comments.
    ///
    /// `comments` yields the ranges of the comments in order. It is not touched for other encodings.
    ///
    /// ```
    /// use sympool_diagnostics::{Source, TextRange};
    ///
    /// let source = Source::decode("a.c", b"/* caf\xE9 */".to_vec())?;
    /// assert!(source.encoding_warning([TextRange::up_to(11.into())]).is_none());
    /// assert!(source.encoding_warning([]).is_some());
    /// # Ok::<(), sympool_diagnostics::DecodeError>(())
    /// ```
    pub fn encoding_warning(
        &self,
        comments: impl IntoIterator<Item = TextRange>,
    ) -> Option<Diagnostic> {
        if self.encoding() != Encoding::Windows1252 {
            return None;
        }
        let range = first_non_ascii_outside(self.text(), comments)?;
        let message = "the file is not valid UTF-8, so it was read as Windows-1252";
        Some(
            Diagnostic::warning(Source::ENCODING_WARNING, message)
                .with_primary(self.span(range), "the first guessed character outside a comment")
                .with_help("save the file as UTF-8"),
        )
    }

    fn from_parts(name: String, text: String, encoding: Encoding) -> Result<Source, DecodeError> {
        if text.len() > Source::MAX_LEN {
            return Err(DecodeError::TooLarge);
        }
        let file =
            Arc::new(File { name, text: Text::Kept(text), encoding, lines: OnceLock::new() });
        Ok(Source { file, markers: None })
    }

    pub(crate) fn lines(&self) -> &LineIndex {
        self.file.lines.get_or_init(|| LineIndex::new(self.text().as_bytes()))
    }

    fn clamp(&self, offset: TextSize) -> usize {
        boundary::floor(self.text(), offset.into())
    }
}

/// `comments` are in order.
fn first_non_ascii_outside(
    text: &str,
    comments: impl IntoIterator<Item = TextRange>,
) -> Option<TextRange> {
    let mut comments = comments.into_iter().peekable();
    for (at, character) in text.char_indices().filter(|(_, character)| !character.is_ascii()) {
        let at = TextSize::new(at as u32);
        while comments.next_if(|comment| comment.end() <= at).is_some() {}
        if !comments.peek().is_some_and(|comment| comment.contains(at)) {
            return Some(TextRange::at(at, TextSize::of(character)));
        }
    }
    None
}

impl File {
    #[inline]
    fn text(&self) -> &str {
        match &self.text {
            Text::Kept(text) => text,
            Text::Forgotten(text) => text,
        }
    }
}

impl PartialEq for Source {
    fn eq(&self, other: &Source) -> bool {
        Arc::ptr_eq(&self.file, &other.file)
            || (self.name() == other.name() && self.text() == other.text())
    }
}

impl Eq for Source {}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Source")
            .field("name", &self.name())
            .field("len", &self.text().len())
            .field("encoding", &self.encoding())
            .finish_non_exhaustive()
    }
}

/// A range of a [`Source`], made by [`Source::span`]. It keeps the source alive.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Span {
    source: Source,
    /// Within the text, and on character boundaries.
    range: TextRange,
}

impl Span {
    /// The source that the range belongs to.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The range, in bytes.
    pub fn range(&self) -> TextRange {
        self.range
    }

    /// The text in the range.
    pub fn text(&self) -> &str {
        &self.source.text()[self.range]
    }

    /// The place to show for the start of the range.
    pub fn location(&self) -> Location<'_> {
        self.source.location(self.range.start())
    }
}
