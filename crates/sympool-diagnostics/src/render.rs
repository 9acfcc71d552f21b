//! Turns a diagnostic into text, in one of three formats.

mod context;
mod excerpt;
mod json;
mod rich;

use crate::{Diagnostic, boundary, escape};

/// The ways to write a [`Diagnostic`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// The message, the labelled source lines, and the notes, followed by an empty line.
    #[default]
    Rich,
    /// One line: `file:line:column: severity[code]: message`.
    Short,
    /// One line that holds a JSON object with `severity`, `code`, `message`, a place, `labels`,
    /// `notes`, `help` and `suggestions`.
    ///
    /// A place is the keys `file`, `line`, `column`, `offset` and `end`, which are null in a
    /// diagnostic without labels. A label has `primary`, `message` and a place. A suggestion has
    /// `replacement`, `message` and a place.
    Json,
}

/// Messages quote the input, where one name can be megabytes long. Past this many bytes, the
/// formats for people leave out the middle.
const MAX_MESSAGE_LEN: usize = 600;

/// What only the rich format heeds.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Style {
    pub(crate) color: bool,
    /// Before and after each label.
    pub(crate) context_lines: usize,
}

pub(crate) fn render(diagnostic: &Diagnostic, format: Format, style: Style) -> String {
    match format {
        Format::Rich => rich::render(diagnostic, style),
        Format::Short => short(diagnostic),
        Format::Json => json::render(diagnostic),
    }
}

fn short(diagnostic: &Diagnostic) -> String {
    let place = diagnostic.span().map_or(String::new(), |span| format!("{}: ", span.location()));
    let (severity, code) = (diagnostic.severity(), escape(diagnostic.code()));
    format!("{place}{severity}[{code}]: {}\n", printable(diagnostic.message()))
}

/// A message as one escaped line of bounded length.
fn printable(message: &str) -> String {
    if message.len() <= MAX_MESSAGE_LEN {
        return escape(message).into_owned();
    }
    let head = &message[..boundary::floor(message, MAX_MESSAGE_LEN / 2)];
    let tail = &message[boundary::ceil(message, message.len() - MAX_MESSAGE_LEN / 2)..];
    format!("{}…{}", escape(head), escape(tail))
}
