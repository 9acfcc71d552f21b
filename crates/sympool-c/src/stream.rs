//! The tokens that the parser sees: no trivia, no directives, and keywords told from names.

use std::hint::select_unpredictable;

use logos::Logos;
use sympool_intern::{Pool, Symbol};
use sympool_lex::{LexError, Lexer, TextRange, TextSize, TokenBuffer, Trivia};

use crate::keyword::{Keyword, Keywords};
use crate::{Kind, Standard};

/// The kind of the token after the last. The stream has no white space of its own.
pub(crate) const END: Kind = Kind::Whitespace;

/// How far [`Stream::peek`] can see.
pub(crate) const LOOKAHEAD: usize = 4;

/// Batches are lexed until there are this many tokens, so memory stays flat.
const ENOUGH: usize = 64;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Token {
    pub(crate) kind: Kind,
    pub(crate) keyword: Option<Keyword>,
    /// Set for an identifier that is not a keyword.
    symbol: Option<Symbol>,
    pub(crate) range: TextRange,
}

/// An identifier where it is written.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Name {
    pub(crate) symbol: Symbol,
    pub(crate) range: TextRange,
}

impl Token {
    #[inline]
    pub(crate) fn name(self) -> Option<Name> {
        self.symbol.map(|symbol| Name { symbol, range: self.range })
    }

    /// Whether a token is a name follows no pattern, so nothing here branches on it.
    #[inline]
    fn of(token: sympool_lex::Token<Kind>, keywords: &Keywords) -> Token {
        let keyword = keywords.get(token.symbol);
        Token {
            kind: select_unpredictable(token.symbol.is_some(), Kind::Identifier, token.kind),
            keyword,
            symbol: select_unpredictable(keyword.is_none(), token.symbol, None),
            range: token.range,
        }
    }

    fn end_at(offset: TextSize) -> Token {
        Token { kind: END, keyword: None, symbol: None, range: TextRange::empty(offset) }
    }
}

pub(crate) struct Stream<'a> {
    lexer: Lexer<'a, 'a, Kind>,
    lexed: TokenBuffer<Kind>,
    keywords: Keywords,
    /// There are always more than `LOOKAHEAD` tokens from `next` on.
    batch: Vec<Token>,
    next: usize,
    stopped: bool,
    /// The first directive that only a preprocessor can obey.
    pub(crate) unobeyed: Option<TextRange>,
}

impl<'a> Stream<'a> {
    pub(crate) fn new(text: &'a str, pool: &'a mut Pool, standard: Standard) -> Stream<'a> {
        let keywords = Keywords::new(standard, pool);
        let lexer = Lexer::new(text, pool).expect("a source is shorter than 4 GiB");
        let (lexed, batch) = Default::default();
        let mut stream =
            Stream { lexer, lexed, keywords, batch, next: 0, stopped: false, unobeyed: None };
        stream.refill();
        stream
    }

    pub(crate) fn pool(&self) -> &Pool {
        self.lexer.interner()
    }

    pub(crate) fn refusal(&self) -> Option<LexError> {
        self.lexer.refusal()
    }

    /// A token that [`next`](Self::next) will return; 0 is the first of them.
    #[inline]
    pub(crate) fn peek(&self, distance: usize) -> Token {
        self.batch[self.next + distance]
    }

    #[inline]
    pub(crate) fn next(&mut self) -> Token {
        let token = self.batch[self.next];
        self.next += 1;
        if self.next + LOOKAHEAD >= self.batch.len() {
            self.refill();
        }
        token
    }

    /// Skips all the rest.
    pub(crate) fn stop(&mut self) {
        self.stopped = true;
        self.next = self.batch.len();
        self.refill();
    }

    #[inline(never)]
    fn refill(&mut self) {
        self.batch.drain(..self.next);
        self.next = 0;
        while self.batch.len() < ENOUGH && self.lex_more() {
            while let Some(token) = self.lexed.advance() {
                if token.kind == Kind::Hash && self.starts_line(token.range.start()) {
                    self.skip_directive(token.range);
                } else {
                    self.batch.push(Token::of(token, &self.keywords));
                }
            }
        }
        let end = Token::end_at(TextSize::of(self.lexer.source()));
        self.batch.resize(self.batch.len().max(ENOUGH), end);
    }

    fn lex_more(&mut self) -> bool {
        !self.stopped && self.lexer.next_batch(&mut self.lexed, Trivia::Skip)
    }

    fn starts_line(&self, offset: TextSize) -> bool {
        self.batch.last().is_none_or(|last| {
            let between = &self.lexer.source()[TextRange::new(last.range.end(), offset)];
            between.rfind(['\n', '\r']).is_some()
        })
    }

    #[inline(never)]
    fn skip_directive(&mut self, hash: TextRange) {
        let (text, mut end) = (self.lexer.source(), hash.end());
        let line_end = loop {
            let next = self.lexed.peek().or_else(|| self.lex_more().then(|| self.lexed.peek())?);
            let trivia = TextRange::new(end, self.lexed.range().start());
            match (line_break_in(&text[trivia]), next) {
                (Some(offset), _) => break end + offset,
                (None, Some(token)) => end = token.range.end(),
                (None, None) => break trivia.end(),
            }
            self.lexed.advance();
        };
        let line = TextRange::new(hash.start(), line_end);
        let rest = text[line].trim_start_matches(['#', '%', ':', ' ', '\t']);
        if ["if", "include", "embed"].iter().any(|directive| rest.starts_with(directive)) {
            self.unobeyed.get_or_insert(line);
        }
    }
}

/// Where the white space that ends a line starts, among white space and comments.
fn line_break_in(trivia: &str) -> Option<TextSize> {
    let mut tokens = Kind::lexer(trivia).spanned();
    let (_, span) = tokens
        .find(|(kind, span)| *kind == Ok(Kind::Whitespace) && ends_a_line(&trivia[span.clone()]))?;
    Some(TextSize::new(span.start as u32))
}

/// Whether white space has a line break that no backslash splices.
fn ends_a_line(space: &str) -> bool {
    let is_break = |character: char| matches!(character, '\n' | '\r');
    let mut parts = space.split('\\');
    parts.next().is_some_and(|first| first.contains(is_break))
        || parts.any(|spliced| spliced.replace("\r\n", "\n").matches(is_break).count() > 1)
}
