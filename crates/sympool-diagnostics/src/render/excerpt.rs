//! The few lines that a diagnostic shows, as a small file of their own.
//!
//! `codespan-reporting` prints control characters raw and long lines whole, knows only LF, and
//! visits every line that a label covers. So it never sees a real source, only an excerpt: escaped,
//! cut to windows, and of a size that does not depend on the source's.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::{Range, RangeInclusive};

use codespan_reporting::files::{Error, Files, Location};

use super::context::{Context, location_of};
use crate::escape::push_escaped;
use crate::{Source, Span, boundary, escape};

/// The lines shown after the first line of a label that covers many.
pub(super) const LINES_AFTER_START: usize = 2;
/// The lines shown before the last line of a label that covers many.
pub(super) const LINES_BEFORE_END: usize = 1;

/// A line of more bytes than this is shown as windows.
const MAX_LINE_LEN: usize = 240;
/// The bytes shown on each side of a label's ends in such a line.
const WINDOW_RADIUS: usize = 48;

#[derive(Default)]
pub(super) struct Excerpt {
    name: String,
    text: String,
    lines: Vec<Line>,
    /// The real place of each label, by its start in `text`.
    locations: BTreeMap<usize, Location>,
}

struct Line {
    start: usize,
    number: usize,
}

/// Maps the offsets in the source at which labels start and end to offsets in the excerpt.
type Anchors = BTreeMap<usize, usize>;

impl Excerpt {
    /// The excerpt for one or more spans of one source, and the range that each has in it.
    pub(super) fn new(spans: &[&Span], context: Context) -> (Excerpt, Vec<Range<usize>>) {
        let source = spans[0].source();
        let ranges: Vec<Range<usize>> = spans.iter().map(|span| visible_range(span)).collect();
        let mut anchors: Anchors =
            ranges.iter().flat_map(|range| [(range.start, 0), (range.end, 0)]).collect();

        let name = escape(spans[0].location().file).into_owned();
        let mut excerpt = Excerpt { name, ..Excerpt::default() };
        let mut previous: Option<usize> = None;
        for line in shown_lines(spans, context) {
            match previous.map(|previous| line - previous) {
                None | Some(1) => {}
                // The renderer fills a gap of one line with that line, and marks a longer one.
                Some(2) => excerpt.push_line(source, line - 1, &mut anchors),
                Some(_) => excerpt.push_gap(),
            }
            excerpt.push_line(source, line, &mut anchors);
            previous = Some(line);
        }

        let ranges: Vec<Range<usize>> =
            ranges.iter().map(|range| anchors[&range.start]..anchors[&range.end]).collect();
        for (span, range) in spans.iter().zip(&ranges) {
            let place = span.location();
            let (line_number, column_number) = (place.line as usize, place.column as usize);
            excerpt.locations.entry(range.start).or_insert(Location { line_number, column_number });
        }
        (excerpt, ranges)
    }

    /// If a label starts or ends at this offset in the source, that is at the end of the text so far.
    fn place_anchor(&self, offset: usize, anchors: &mut Anchors) {
        if let Some(anchor) = anchors.get_mut(&offset) {
            *anchor = self.text.len();
        }
    }

    /// The renderer leaves out two lines in a row that have no label, and marks the gap.
    fn push_gap(&mut self) {
        for _ in 0..2 {
            self.lines.push(Line { start: self.text.len(), number: 1 });
            self.text.push('\n');
        }
    }

    fn push_line(&mut self, source: &Source, line: usize, anchors: &mut Anchors) {
        let text = source.text();
        let range = source.lines().line_range(text.as_bytes(), line);
        let number = location_of(source, line).line as usize;
        self.lines.push(Line { start: self.text.len(), number });

        let mut copied_to = range.start;
        for window in windows(text, range.clone(), anchors) {
            if window.start > copied_to {
                self.text.push('…');
            }
            for (at, character) in text[window.clone()].char_indices() {
                self.place_anchor(window.start + at, anchors);
                match character {
                    '\t' => self.text.push('\t'),
                    _ => push_escaped(&mut self.text, character),
                }
            }
            self.place_anchor(window.end, anchors);
            copied_to = window.end;
        }
        if copied_to < range.end {
            self.text.push('…');
        }
        self.text.push('\n');
    }
}

/// A span's range with both ends on the visible part of a line. One that ends with a line end stops
/// before it, so that it is not drawn as reaching into the next line.
fn visible_range(span: &Span) -> Range<usize> {
    let (lines, text) = (span.source().lines(), span.source().text().as_bytes());
    let end_of_line_at = |offset: usize| lines.line_range(text, lines.line_of(offset)).end;
    let range: Range<usize> = span.range().into();
    let last_byte = range.end.saturating_sub(1).max(range.start);
    range.start.min(end_of_line_at(range.start))..range.end.min(end_of_line_at(last_byte))
}

/// The lines that a label covers.
pub(super) fn labelled_lines(span: &Span) -> RangeInclusive<usize> {
    let (lines, range) = (span.source().lines(), visible_range(span));
    lines.line_of(range.start)..=lines.line_of(range.end)
}

fn shown_lines(spans: &[&Span], context: Context) -> BTreeSet<usize> {
    let mut shown = BTreeSet::new();
    for span in spans {
        let (first, last) = labelled_lines(span).into_inner();
        let (top, bottom) = context.around(span.source(), first..=last).into_inner();
        shown.extend(top..=last.min(first + LINES_AFTER_START));
        shown.extend(first.max(last.saturating_sub(LINES_BEFORE_END))..=bottom);
    }
    shown
}

/// The parts of a line to show, in order. Every anchor on the line lies in one of them.
fn windows(text: &str, line: Range<usize>, anchors: &Anchors) -> Vec<Range<usize>> {
    if line.len() <= MAX_LINE_LEN {
        return vec![line];
    }
    let mut windows: Vec<Range<usize>> = Vec::new();
    for (&anchor, _) in anchors.range(line.start..=line.end) {
        let start = boundary::floor(text, anchor.saturating_sub(WINDOW_RADIUS)).max(line.start);
        let end = boundary::ceil(text, anchor + WINDOW_RADIUS).min(line.end);
        match windows.last_mut() {
            Some(last) if start <= last.end => last.end = end,
            _ => windows.push(start..end),
        }
    }
    if windows.is_empty() {
        windows.push(line.start..boundary::floor(text, line.start + 2 * WINDOW_RADIUS));
    }
    windows
}

/// The excerpts of one diagnostic, as the files that the renderer reads.
#[derive(Default)]
pub(super) struct Excerpts(Vec<Excerpt>);

impl Excerpts {
    /// Adds an excerpt and returns its file id.
    pub(super) fn push(&mut self, excerpt: Excerpt) -> usize {
        self.0.push(excerpt);
        self.0.len() - 1
    }
}

impl<'a> Files<'a> for Excerpts {
    type FileId = usize;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, file: usize) -> Result<&'a str, Error> {
        Ok(&self.0[file].name)
    }

    fn source(&'a self, file: usize) -> Result<&'a str, Error> {
        Ok(&self.0[file].text)
    }

    fn line_index(&'a self, file: usize, offset: usize) -> Result<usize, Error> {
        Ok(self.0[file].lines.partition_point(|line| line.start <= offset) - 1)
    }

    fn line_number(&'a self, file: usize, line: usize) -> Result<usize, Error> {
        Ok(self.0[file].lines[line].number)
    }

    fn location(&'a self, file: usize, label_start: usize) -> Result<Location, Error> {
        Ok(self.0[file].locations[&label_start])
    }

    fn line_range(&'a self, file: usize, line: usize) -> Result<Range<usize>, Error> {
        let Excerpt { lines, text, .. } = &self.0[file];
        let start =
            lines.get(line).ok_or(Error::LineTooLarge { given: line, max: lines.len() - 1 })?.start;
        Ok(start..lines.get(line + 1).map_or(text.len(), |next| next.start))
    }
}
