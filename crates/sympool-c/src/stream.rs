//! The tokens that the parser sees: no trivia, no directives, and keywords told from names.

use sympool_intern::{Pool, Symbol};
use sympool_lex::{LexError, Lexer, TextRange, TextSize, TokenBuffer, Trivia};

use crate::directives::Directives;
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
    /// Set for an identifier, which may be a keyword.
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
        self.symbol
            .filter(|_| self.keyword.is_none())
            .map(|symbol| Name { symbol, range: self.range })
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
    pub(crate) directives: Directives<'a>,
}

impl<'a> Stream<'a> {
    pub(crate) fn new(text: &'a str, pool: &'a mut Pool, standard: Standard) -> Stream<'a> {
        let keywords = Keywords::new(standard, pool);
        let lexer = Lexer::new(text, pool).expect("a source is shorter than 4 GiB");
        let (lexed, batch) = Default::default();
        let directives = Directives::new(text);
        let mut stream =
            Stream { lexer, lexed, keywords, batch, next: 0, stopped: false, directives };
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
        while self.batch.len() < ENOUGH && !self.stopped {
            if self.lexer.next_batch(&mut self.lexed, Trivia::Skip) {
                self.take_lexed();
            } else {
                self.directives.finish();
                self.stopped = true;
            }
        }
        let end = Token::end_at(TextSize::of(self.lexer.source()));
        self.batch.resize(self.batch.len().max(ENOUGH), end);
    }

    /// Appends all that was lexed in one tight loop, and then sees to the few tokens that need more.
    fn take_lexed(&mut self) {
        let (batch, directives, keywords) = (&mut self.batch, &mut self.directives, &self.keywords);
        let (mut read, mut kept) = (batch.len(), batch.len());
        batch.extend(self.lexed.iter().map(|token| Token {
            kind: token.kind,
            keyword: keywords.get(token.symbol),
            symbol: token.symbol,
            range: token.range,
        }));
        while read < batch.len() {
            if !directives.is_open() {
                let is_plain =
                    |token: &&Token| !matches!(token.kind, Kind::Hash | Kind::EscapedIdentifier);
                let plain = batch[read..].iter().take_while(is_plain).count();
                batch.copy_within(read..read + plain, kept);
                (read, kept) = (read + plain, kept + plain);
            }
            let Some(&token) = batch.get(read) else { break };
            read += 1;
            if !directives.take(
                token.kind,
                token.range,
                batch[..kept].last().map(|last| last.range.end()),
            ) {
                let kind = if token.symbol.is_some() { Kind::Identifier } else { token.kind };
                batch[kept] = Token { kind, ..token };
                kept += 1;
            }
        }
        batch.truncate(kept);
    }
}
