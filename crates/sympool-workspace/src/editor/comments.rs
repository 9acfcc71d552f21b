//! The comment above a declaration. It is found in the text, since a front end may have any parser.

use sympool_diagnostics::{TextRange, TextSize};
use sympool_scope::Binding;

use super::hover::lead;
use crate::{FrontEnd, SourceFile, words};

/// How a language writes comments.
#[derive(Clone, Copy)]
pub(crate) struct CommentMarks {
    pub(crate) line: Option<&'static str>,
    pub(crate) block: Option<(&'static str, &'static str)>,
}

impl<'w, F: FrontEnd> SourceFile<'w, F> {
    /// The text of the comment that stands directly above the declaration of one of this file's bindings, without its
    /// marks. It belongs to the first thing that is declared on the line below it.
    pub(super) fn doc_comment(self, binding: Binding<'w, F::Language>) -> String {
        let text = self.source().text();
        let Some(extent) = self.front_end().extent(binding) else { return String::new() };
        let line = lead(text, self.source().span(extent).range().start()).start();
        let comment = CommentMarks::of::<F>().text_above(text, line);
        let name = self.source().span(binding.range()).range().start().max(line);
        let is_declared = |(at, _): (TextSize, &str)| {
            self.symbols().binding_at(line + at).is_some_and(|it| it.range().start() == line + at)
        };
        if comment.is_empty()
            || words::outside_comments(self.front_end(), &text[TextRange::new(line, name)])
                .any(is_declared)
        {
            return String::new();
        }
        comment
    }
}

impl CommentMarks {
    pub(super) fn of<F: FrontEnd>() -> CommentMarks {
        CommentMarks { line: F::LINE_COMMENT, block: F::BLOCK_COMMENT }
    }

    /// The comment that has the lines above this one to itself, without its marks.
    pub(super) fn text_above(self, text: &str, line: TextSize) -> String {
        let comment = &text[TextRange::new(self.start_above(text, line), line)];
        let lines = match self.block {
            Some((open, close)) if comment.trim_start().starts_with(open) => {
                block(comment, open, close)
            }
            _ => remarks(comment, self.line.unwrap_or_default()),
        };
        lines.join("\n").trim_matches('\n').to_owned()
    }

    /// Where that comment starts. If there is none, it is `line`.
    pub(super) fn start_above(self, text: &str, line: TextSize) -> TextSize {
        let above = |line: TextSize| {
            let before = &text[..line.into()];
            let before = before.strip_suffix("\r\n").or(before.strip_suffix(['\n', '\r']))?;
            Some(words::line(text, TextSize::of(before)))
        };
        let mut lines = std::iter::successors(above(line), |last| above(last.start())).peekable();
        if let Some((open, close)) = self.block
            && lines.peek().is_some_and(|&last| text[last].trim_end().ends_with(close))
        {
            // After code, a comment is about that code.
            let first = lines.find(|&it| text[it].contains(open));
            return first
                .filter(|&it| text[it].trim_start().starts_with(open))
                .map_or(line, TextRange::start);
        }
        let is_remark =
            |&it: &TextRange| self.line.is_some_and(|mark| text[it].trim_start().starts_with(mark));
        lines.take_while(is_remark).last().map_or(line, TextRange::start)
    }
}

/// Some lines without the indentation that they share. A blank one becomes empty.
pub(super) fn dedented(lines: Vec<&str>) -> Vec<&str> {
    let indentation = |line: &&str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let shared = lines.iter().filter(|line| !line.trim().is_empty()).map(indentation).min();
    lines.into_iter().map(|line| line.get(shared.unwrap_or(0)..).unwrap_or("").trim_end()).collect()
}

pub(super) fn split_lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().flat_map(|line| line.split('\r'))
}

fn remarks<'a>(comment: &'a str, mark: &str) -> Vec<&'a str> {
    let lines = split_lines(comment).filter_map(|line| line.trim_start().strip_prefix(mark));
    dedented(lines.map(|line| without_marks(line, mark)).collect())
}

fn block<'a>(comment: &'a str, open: &str, close: &str) -> Vec<&'a str> {
    let inside = comment.trim().strip_prefix(open).and_then(|rest| rest.strip_suffix(close));
    let mut lines = split_lines(inside.unwrap_or_default());
    let first = lines.next().map(|line| without_marks(line, open).trim());
    let margin = |line: &'a str| {
        let rest = without_marks(line.trim_start(), open);
        if rest.len() < line.trim_start().len() { rest } else { line }
    };
    first.into_iter().chain(dedented(lines.map(margin).collect())).collect()
}

/// Drops what repeats the end of a comment's mark, as in `///` and ` * `.
fn without_marks<'a>(line: &'a str, mark: &str) -> &'a str {
    line.trim_start_matches(|each| mark.ends_with(each))
}
