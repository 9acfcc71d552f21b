//! What the ranges of the parser and of the symbol table point into.

use sympool_diagnostics::{Diagnostic, Source, Span, TextRange, TextSize};

use crate::preprocessor::{Expansion, FAULTY, LINE, Token};
use crate::{Kind, codes};

#[derive(Clone, Copy)]
pub(crate) enum Text<'a> {
    /// Text that came preprocessed. A range is one of its bytes.
    Plain(&'a Source),
    /// Token `n` has the range from `2n` to `2n + 1`, so an empty range is just before a token or just after it.
    Expanded(&'a Expansion),
}

#[inline]
pub(crate) fn range_of(index: u32) -> TextRange {
    TextRange::at(TextSize::new(2 * index), TextSize::new(1))
}

#[inline]
pub(crate) fn index_at(offset: TextSize) -> u32 {
    u32::from(offset) / 2
}

fn is_after_token(offset: TextSize) -> bool {
    u32::from(offset) % 2 == 1
}

#[inline]
pub(crate) fn token_at(expansion: &Expansion, offset: TextSize) -> Option<Token> {
    expansion.tokens.get(index_at(offset) as usize).copied()
}

impl<'a> Text<'a> {
    /// Where the text ends, or its last token for the parser.
    pub(crate) fn end(self) -> TextSize {
        match self {
            Text::Plain(source) => TextSize::of(source.text()),
            Text::Expanded(expansion) => {
                let last = expansion.tokens.iter().rposition(|token| token.kind != Kind::Comment);
                last.map_or(TextSize::new(0), |last| range_of(last as u32).end())
            }
        }
    }

    /// The text of a token.
    #[inline]
    pub(crate) fn of(self, range: TextRange) -> &'a str {
        match self {
            Text::Plain(source) => &source.text()[range],
            Text::Expanded(expansion) => {
                token_at(expansion, range.start()).map_or("", |token| expansion.written(token))
            }
        }
    }

    /// Whether a range of length 1, at the end of a token, ends a `}`.
    pub(crate) fn is_brace(self, last: TextRange) -> bool {
        match self {
            Text::Plain(source) => source.text().as_bytes()[usize::from(last.start())] == b'}',
            Text::Expanded(_) => self.of(last) == "}",
        }
    }

    /// Whether a line ends between one token's end and the start of the next.
    pub(crate) fn breaks_line(self, gap: TextRange) -> bool {
        match self {
            Text::Plain(source) => source.text()[gap].contains(['\n', '\r']),
            Text::Expanded(expansion) => {
                is_after_token(gap.end())
                    || token_at(expansion, gap.end()).is_none_or(|next| next.has(LINE))
            }
        }
    }

    /// Where a range is written. The place just after a macro's last token is after the use of that macro.
    pub(crate) fn span(self, range: TextRange) -> Span {
        let expansion = match self {
            Text::Plain(source) => return source.span(range),
            Text::Expanded(expansion) => expansion,
        };
        match token_at(expansion, range.start()) {
            Some(token) if is_after_token(range.start()) => {
                expansion.origins.span(expansion.after(index_at(range.start()), token))
            }
            Some(token) => expansion.origins.span(expansion.site(token)),
            None => expansion.origins.source(Default::default()).span(TextRange::default()),
        }
    }

    /// Whether a range is written in no file, so that no edit at its [span](Self::span) could change it.
    pub(crate) fn is_unwritten(self, range: TextRange) -> bool {
        self.token(range).is_some_and(|(expansion, token)| expansion.is_unwritten(token))
    }

    /// Whether a header that is missing might explain an error here.
    pub(crate) fn is_in_doubt(self, range: TextRange) -> bool {
        let Text::Expanded(expansion) = self else { return false };
        expansion.doubt.is_some_and(|first| index_at(range.start()) >= first)
    }

    /// Whether a limit has cut the tokens short.
    pub(crate) fn is_cut(self) -> bool {
        matches!(self, Text::Expanded(Expansion { is_cut: true, .. }))
    }

    /// Adds how the text at a range came to be read, or drops a diagnostic that is not worth showing there.
    pub(crate) fn explain(self, diagnostic: Diagnostic, range: TextRange) -> Option<Diagnostic> {
        let Some((expansion, token)) = self.token(range) else { return Some(diagnostic) };
        let site = if range.is_empty() {
            expansion.after(index_at(range.start()), token)
        } else {
            expansion.site(token)
        };
        let is_known = token.has(FAULTY) && diagnostic.code() != codes::LIMIT.name();
        expansion.explain(diagnostic, site.origin).filter(|_| !is_known)
    }

    #[inline]
    pub(crate) fn token(self, range: TextRange) -> Option<(&'a Expansion, Token)> {
        let Text::Expanded(expansion) = self else { return None };
        Some((expansion, token_at(expansion, range.start())?))
    }
}
