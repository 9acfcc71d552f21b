//! Tells which tokens belong to directives, which the parser never sees.

use logos::Logos;
use sympool_lex::{TextRange, TextSize};

use crate::Kind;

/// It is shown, in order, each `#` and each token that comes while a directive is open, but no trivia.
pub(crate) struct Directives<'a> {
    text: &'a str,
    /// From its `#` to the end of its last token so far.
    open: Option<TextRange>,
    /// The first directive that only a preprocessor can obey.
    pub(crate) unobeyed: Option<TextRange>,
}

impl<'a> Directives<'a> {
    pub(crate) fn new(text: &'a str) -> Directives<'a> {
        Directives { text, open: None, unobeyed: None }
    }

    /// Whether the last token was part of a directive.
    #[inline]
    pub(crate) fn is_open(&self) -> bool {
        self.open.is_some()
    }

    /// Whether a token is part of a directive. `last_end` is that of the last token which was not.
    pub(crate) fn take(
        &mut self,
        kind: Kind,
        range: TextRange,
        last_end: Option<TextSize>,
    ) -> bool {
        self.pass_trivia_before(range.start());
        let follows_break =
            |end| self.text[TextRange::new(end, range.start())].rfind(['\n', '\r']).is_some();
        self.open = match self.open {
            Some(line) => Some(line.cover(range)),
            None => (kind == Kind::Hash && last_end.is_none_or(follows_break)).then_some(range),
        };
        self.is_open()
    }

    /// The end of the text also ends a directive.
    pub(crate) fn finish(&mut self) {
        let end = TextSize::of(self.text);
        self.pass_trivia_before(end);
        self.close(end);
    }

    fn pass_trivia_before(&mut self, offset: TextSize) {
        if let Some(line) = self.open
            && let Some(distance) = line_break_in(&self.text[TextRange::new(line.end(), offset)])
        {
            self.close(line.end() + distance);
        }
    }

    fn close(&mut self, end: TextSize) {
        let Some(line) = self.open.take().map(|line| line.cover_offset(end)) else { return };
        let rest = self.text[line].trim_start_matches(['#', '%', ':', ' ', '\t']);
        if ["if", "include", "embed"].iter().any(|directive| rest.starts_with(directive)) {
            self.unobeyed.get_or_insert(line);
        }
    }
}

/// Where the white space that ends a line starts, among white space and comments.
fn line_break_in(trivia: &str) -> Option<TextSize> {
    let start = match trivia.as_bytes() {
        // A line marker has no other trivia, and there is one for every few lines.
        [] | [b' '] => return None,
        [b'\n' | b'\r', ..] => 0,
        _ => {
            let spaces =
                Kind::lexer(trivia).spanned().filter(|(kind, _)| *kind == Ok(Kind::Whitespace));
            spaces.map(|(_, span)| span).find(|span| ends_a_line(&trivia[span.clone()]))?.start
        }
    };
    Some(TextSize::new(start as u32))
}

/// Whether white space has a line break that no backslash splices.
#[inline]
pub(crate) fn ends_a_line(space: &str) -> bool {
    match space.as_bytes() {
        [b' '] => return false,
        [b'\n', ..] => return true,
        _ => {}
    }
    let is_break = |character: char| matches!(character, '\n' | '\r');
    let mut parts = space.split('\\');
    parts.next().is_some_and(|first| first.contains(is_break))
        || parts.any(|spliced| spliced.replace("\r\n", "\n").matches(is_break).count() > 1)
}
