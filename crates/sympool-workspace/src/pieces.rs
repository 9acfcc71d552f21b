//! The comments, strings and brackets of a text, found with no parser.

use memchr::memmem;
use sympool_diagnostics::{TextRange, TextSize};

use crate::{FrontEnd, words};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Piece {
    Comment {
        is_closed: bool,
    },
    String {
        is_closed: bool,
    },
    /// One of `([{`.
    Open(u8),
    Close,
    Comma,
    Semicolon,
    LineBreak,
}

/// The pieces in a range, which must start outside comments and strings. A string ends with its line, and a `\` in it
/// escapes the next character.
pub(crate) fn within<'t, F: FrontEnd>(
    front_end: &F,
    text: &'t str,
    range: TextRange,
) -> impl Iterator<Item = (Piece, TextRange)> + use<'t, F> {
    let (text, quotes) = (&text[..range.end().into()], front_end.assists().quotes);
    let mut may_start = [false; 256];
    let comments = F::LINE_COMMENT.into_iter().chain(F::BLOCK_COMMENT.map(|(open, _)| open));
    for byte in comments.filter_map(|mark| mark.bytes().next()).chain(quotes.bytes()) {
        may_start[usize::from(byte)] = true;
    }
    for &byte in b"([{}]),;\n\r" {
        may_start[usize::from(byte)] = true;
    }
    let mut end = usize::from(range.start());
    std::iter::from_fn(move || {
        loop {
            let start =
                end + text.as_bytes()[end..].iter().position(|&it| may_start[usize::from(it)])?;
            let found = text.get(start..).and_then(|rest| leading_piece::<F>(rest, quotes));
            end = start + found.map_or(1, |(_, len)| len);
            if let Some((piece, _)) = found {
                let [start, end] = [start, end].map(|offset| TextSize::new(offset as u32));
                return Some((piece, TextRange::new(start, end)));
            }
        }
    })
}

/// The comment or the string that a cursor is in.
pub(crate) fn literal_at<F: FrontEnd>(
    front_end: &F,
    text: &str,
    offset: TextSize,
) -> Option<(Piece, TextRange)> {
    // Only a block comment can reach into the line. Unless one may, the text above need not be read.
    let line = words::line(text, offset);
    let may_be_open = F::BLOCK_COMMENT.is_some_and(|(open, close)| {
        let above = &text[..line.start().into()];
        // Searching forwards is many times quicker.
        let last = memmem::find_iter(above.as_bytes(), open).last();
        last.is_some_and(|at| !above[at + open.len()..].contains(close))
    });
    let range = if may_be_open { TextRange::up_to(line.end()) } else { line };
    let (piece, range) =
        within(front_end, text, range).take_while(|(_, it)| it.start() < offset).last()?;
    let (Piece::Comment { is_closed } | Piece::String { is_closed }) = piece else { return None };
    (offset < range.end() || !is_closed).then_some((piece, range))
}

fn leading_piece<F: FrontEnd>(text: &str, quotes: &str) -> Option<(Piece, usize)> {
    if let Some(len) = words::comment_len::<F>(text) {
        let is_closed = F::BLOCK_COMMENT.is_some_and(|(open, close)| {
            text[..len].strip_prefix(open).is_some_and(|inside| inside.ends_with(close))
        });
        return Some((Piece::Comment { is_closed }, len));
    }
    let first = text.chars().next()?;
    let piece = match first {
        _ if quotes.contains(first) => return Some(string(text, first)),
        '(' | '[' | '{' => Piece::Open(first as u8),
        ')' | ']' | '}' => Piece::Close,
        ',' => Piece::Comma,
        ';' => Piece::Semicolon,
        '\n' | '\r' => Piece::LineBreak,
        _ => return None,
    };
    Some((piece, 1))
}

fn string(text: &str, quote: char) -> (Piece, usize) {
    let mut is_escaped = false;
    for (at, character) in text.char_indices().skip(1) {
        if matches!(character, '\n' | '\r') {
            return (Piece::String { is_closed: false }, at);
        }
        if character == quote && !is_escaped {
            return (Piece::String { is_closed: true }, at + quote.len_utf8());
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    (Piece::String { is_closed: false }, text.len())
}
