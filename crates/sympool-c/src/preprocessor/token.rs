//! A token as the preprocessor moves it about.

use std::borrow::Cow;

use logos::Logos;
use sympool_diagnostics::{Origin, TextRange, TextSize};
use sympool_intern::Symbol;

use crate::Kind;
use crate::token::without_splices;

/// White space or a comment comes before it.
pub(crate) const SPACE: u8 = 1;
/// It is the first on its line.
pub(crate) const LINE: u8 = 2;
/// It was met inside the expansion of the macro that it names, and is never expanded.
pub(super) const PAINTED: u8 = 4;
/// It is written nowhere. Its offset is into the text that the preprocessor has made.
pub(crate) const MADE: u8 = 8;
/// It has line splices or trigraphs in it.
pub(super) const DIRTY: u8 = 16;
/// It names a macro whose use has been reported as wrong.
pub(crate) const FAULTY: u8 = 32;

/// It had [`SPACE`] where it is written. That flag changes as the token takes the place of others, and this does not.
pub(super) const WRITTEN_SPACE: u8 = 64;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Token {
    pub(crate) kind: Kind,
    pub(crate) flags: u8,
    /// The written length, or the most that fits here.
    len: u16,
    /// Set for an identifier.
    pub(crate) symbol: Option<Symbol>,
    offset: TextSize,
    pub(crate) origin: Origin,
}

impl Token {
    pub(super) fn new(kind: Kind, flags: u8, symbol: Option<Symbol>, range: TextRange) -> Token {
        let len = u32::from(range.len()).try_into().unwrap_or(u16::MAX);
        Token { kind, flags, len, symbol, offset: range.start(), origin: Origin::default() }
    }

    #[inline]
    pub(crate) fn has(self, flags: u8) -> bool {
        self.flags & flags != 0
    }

    #[inline]
    pub(super) fn from(self, origin: Origin) -> Token {
        Token { origin, ..self }
    }

    #[inline]
    pub(super) fn of_kind(self, kind: Kind) -> Token {
        Token { kind, ..self }
    }

    /// Where it is written. Of a token of 64 KiB or more, this is only the start.
    #[inline]
    pub(crate) fn range(self) -> TextRange {
        TextRange::at(self.offset, u32::from(self.len).into())
    }

    /// All of it, as it stands in the text that its offset is into.
    #[inline]
    pub(super) fn written(self, text: &str) -> &str {
        if self.len < u16::MAX { &text[self.range()] } else { self.lexed_again(text) }
    }

    /// What [`written`](Self::written) means, with no splices or trigraphs.
    #[inline]
    pub(super) fn spelling(self, text: &str) -> Cow<'_, str> {
        let written = self.written(text);
        if self.has(DIRTY) { without_splices(written).into() } else { written.into() }
    }

    #[cold]
    fn lexed_again(self, text: &str) -> &str {
        let mut lexer = Kind::lexer(&text[self.offset.into()..]);
        lexer.next();
        lexer.slice()
    }
}

/// How many tokens reach from the `(` that these start with through its `)`.
pub(super) fn parenthesized(tokens: &[Token]) -> Option<usize> {
    tokens.first().filter(|open| open.kind == Kind::LeftParen)?;
    let mut depth: usize = 0;
    let last = tokens.iter().position(|token| {
        depth += usize::from(token.kind == Kind::LeftParen);
        depth -= usize::from(token.kind == Kind::RightParen);
        depth == 0
    });
    Some(last? + 1)
}
