//! What can be told of a text from its words and comments alone, with no parser.

use sympool_diagnostics::{TextRange, TextSize, boundary};

use crate::FrontEnd;

/// The start and the text of each word outside comments. A string can hold what looks like the start of a comment, and
/// the words after that are then missed.
pub(crate) fn outside_comments<'a, F: FrontEnd>(
    front_end: &'a F,
    text: &'a str,
) -> impl Iterator<Item = (TextSize, &'a str)> {
    let mut rest = text;
    std::iter::from_fn(move || {
        loop {
            let first = rest.chars().next()?;
            let start = TextSize::of(text) - TextSize::of(rest);
            if let Some(len) = comment_len::<F>(rest) {
                rest = &rest[len..];
                continue;
            }
            let word = leading_word(front_end, rest);
            rest = &rest[word.len().max(first.len_utf8())..];
            if !word.is_empty() {
                return Some((start, word));
            }
        }
    })
}

/// The word that an offset is in or touches. It is empty if there is none.
pub(crate) fn around<F: FrontEnd>(front_end: &F, text: &str, offset: TextSize) -> TextRange {
    let (before, after) = text.split_at(boundary::floor(text, offset.into()));
    let start = before.trim_end_matches(|each| front_end.is_name_character(each));
    TextRange::new(
        TextSize::of(start),
        TextSize::of(before) + TextSize::of(leading_word(front_end, after)),
    )
}

/// The start of the line that an offset is in, and its end without the line break.
pub(crate) fn line(text: &str, offset: TextSize) -> TextRange {
    let (before, after) = text.split_at(boundary::floor(text, offset.into()));
    let start = before.trim_end_matches(|each| !matches!(each, '\n' | '\r'));
    let rest = after.split(['\n', '\r']).next().unwrap_or_default();
    TextRange::new(TextSize::of(start), TextSize::of(before) + TextSize::of(rest))
}

/// The segments that lead up to a word. One that is no name, as in `f().`, is empty.
pub(crate) fn path_before<'a, F: FrontEnd>(
    front_end: &F,
    text: &'a str,
    mut start: TextSize,
) -> Vec<&'a str> {
    let mut segments = Vec::new();
    while let Some(before) =
        F::SEPARATORS.iter().find_map(|separator| text[..start.into()].strip_suffix(separator))
    {
        let segment = around(front_end, before, TextSize::of(before));
        segments.push(&text[segment]);
        start = segment.start();
        if segment.is_empty() {
            break;
        }
    }
    segments.reverse();
    segments
}

/// What the language writes between the segments of a path.
pub(crate) fn separator<F: FrontEnd>() -> &'static str {
    F::SEPARATORS.first().unwrap_or(&".")
}

/// Whether a name starts with what is typed, in any case.
pub(crate) fn starts_with(name: &str, typed: &str) -> bool {
    if typed.is_ascii() {
        return name
            .as_bytes()
            .get(..typed.len())
            .is_some_and(|start| start.eq_ignore_ascii_case(typed.as_bytes()));
    }
    name.to_lowercase().starts_with(&typed.to_lowercase())
}

/// How far a name is from what is typed, in any case: it starts with that, holds it, or has its letters in order.
pub(crate) fn distance(name: &str, typed: &str) -> Option<u8> {
    if typed.is_ascii() {
        return distance_of_bytes(name.as_bytes(), typed.as_bytes());
    }
    distance_of_bytes(name.to_lowercase().as_bytes(), typed.to_lowercase().as_bytes())
}

fn distance_of_bytes(name: &[u8], typed: &[u8]) -> Option<u8> {
    let mut rest = name.iter();
    if !typed.iter().all(|wanted| rest.any(|byte| byte.eq_ignore_ascii_case(wanted))) {
        return None;
    }
    let is_at = |start: &usize| name[*start..][..typed.len()].eq_ignore_ascii_case(typed);
    Some((0..=name.len() - typed.len()).find(is_at).map_or(2, |start| u8::from(start > 0)))
}

fn leading_word<'a, F: FrontEnd>(front_end: &F, text: &'a str) -> &'a str {
    text.split(|each| !front_end.is_name_character(each)).next().unwrap_or_default()
}

/// The length of the comment that a text starts with. One that is never closed takes the rest.
pub(crate) fn comment_len<F: FrontEnd>(text: &str) -> Option<usize> {
    if let Some((open, close)) = F::BLOCK_COMMENT
        && let Some(inside) = text.strip_prefix(open)
    {
        return Some(inside.find(close).map_or(text.len(), |at| open.len() + at + close.len()));
    }
    text.starts_with(F::LINE_COMMENT?).then(|| text.find(['\n', '\r']).unwrap_or(text.len()))
}
