//! The lines around a label. `codespan-reporting` counts their numbers from the label's, and leaves them out of the
//! width of its gutter.

use std::ops::RangeInclusive;

use crate::{Location, Source};

/// How many lines are shown before and after each label, where the source has them.
#[derive(Clone, Copy)]
pub(super) struct Context {
    pub(super) before: usize,
    pub(super) after: usize,
}

impl Context {
    /// Stops short of any line around `labelled` that a line marker numbers differently.
    pub(super) fn narrowed(self, source: &Source, labelled: RangeInclusive<usize>) -> Context {
        let follows = |line: usize| {
            let (previous, this) = (location_of(source, line - 1), location_of(source, line));
            previous.file == this.file && previous.line.checked_add(1) == Some(this.line)
        };
        let shown = self.around(source, labelled.clone());
        let before =
            (shown.start() + 1..labelled.start() + 1).rev().position(|line| !follows(line));
        let after = (labelled.end() + 1..=*shown.end()).position(|line| !follows(line));
        Context { before: before.unwrap_or(self.before), after: after.unwrap_or(self.after) }
    }

    /// The labelled lines with their context. Nothing after the last line end counts as a line.
    pub(super) fn around(
        self,
        source: &Source,
        labelled: RangeInclusive<usize>,
    ) -> RangeInclusive<usize> {
        let (first, last) = labelled.into_inner();
        let last_of_source = source.lines().line_of(source.text().len().saturating_sub(1));
        first.saturating_sub(self.before)
            ..=last.saturating_add(self.after).min(last_of_source).max(last)
    }
}

pub(super) fn location_of(source: &Source, line: usize) -> Location<'_> {
    let start = source.lines().line_range(source.text().as_bytes(), line).start;
    source.location((start as u32).into())
}

/// Indents the lines of a drawing whose gutter is too narrow for the number of a line of context.
pub(super) fn align_gutter(drawing: &str) -> String {
    let leading = |line: &str, is_counted: fn(&char) -> bool| {
        without_colors(line).chars().take_while(is_counted).count()
    };
    let Some((message, snippets)) = drawing.split_once('\n') else { return drawing.to_owned() };
    // The first line has the file's name, after the gutter and a space.
    let gutter = leading(snippets, |&character| character == ' ').saturating_sub(1);
    let width = |line: &str| leading(line, char::is_ascii_digit).max(gutter);
    let widest = snippets.lines().map(width).max().unwrap_or(gutter);
    let mut aligned = format!("{message}\n");
    for line in snippets.split_inclusive('\n') {
        if !matches!(without_colors(line), "" | "\n") {
            aligned += &" ".repeat(widest - width(line));
        }
        aligned += line;
    }
    aligned
}

/// What follows the colours that a line starts with.
fn without_colors(mut line: &str) -> &str {
    while let Some((_, rest)) = line.strip_prefix("\x1B[").and_then(|code| code.split_once('m')) {
        line = rest;
    }
    line
}
