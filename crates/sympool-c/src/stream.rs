//! The tokens that the parser sees: no trivia, no directives, and keywords told from names.

use sympool_intern::{LentPool, Symbol};
use sympool_lex::{LexError, Lexer, TextRange, TextSize, TokenBuffer, Trivia};

use crate::Kind;
use crate::dialect::Dialect;
use crate::directives::Directives;
use crate::keyword::{Keyword, Keywords};
use crate::preprocessor;
use crate::text::{Text, index_at, range_of};

/// The kind of the token after the last. The stream has no white space of its own.
pub(crate) const END: Kind = Kind::Whitespace;

/// How far [`Stream::peek`] can see.
pub(crate) const LOOKAHEAD: usize = 4;

/// Batches are lexed until there are this many tokens, so memory stays flat.
const ENOUGH: usize = 64;
/// How many of the preprocessor's tokens are taken at once.
const BATCH: usize = 512;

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

impl Name {
    /// For a declaration that a use of the name implies. It is written nowhere, so its range is empty.
    pub(crate) fn unwritten(self) -> Name {
        Name { range: TextRange::empty(self.range.start()), ..self }
    }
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
    /// For a unit that our preprocessor has expanded, it has no text and only holds the pool.
    lexer: Lexer<'a, 'a, Kind, LentPool<'a>>,
    lexed: TokenBuffer<Kind>,
    /// The tokens of such a unit, and how many of them have been taken.
    expanded: &'a [preprocessor::Token],
    taken: usize,
    end: TextSize,
    keywords: Keywords,
    /// There are always more than `LOOKAHEAD` tokens from `next` on.
    batch: Vec<Token>,
    next: usize,
    stopped: bool,
    pub(crate) directives: Directives<'a>,
}

impl<'a> Stream<'a> {
    pub(crate) fn new(text: Text<'a>, pool: &'a mut LentPool<'a>, dialect: &Dialect) -> Stream<'a> {
        let (plain, expanded) = match text {
            Text::Plain(source) => (source.text(), &[][..]),
            Text::Expanded(expansion) => ("", &expansion.tokens[..]),
        };
        let mut stream = Stream {
            keywords: Keywords::new(dialect, pool),
            lexer: Lexer::new(plain, pool).expect("a source is shorter than 4 GiB"),
            lexed: TokenBuffer::default(),
            expanded,
            taken: 0,
            end: text.end(),
            batch: Vec::new(),
            next: 0,
            stopped: false,
            directives: Directives::new(plain),
        };
        stream.refill();
        stream
    }

    pub(crate) fn pool(&self) -> &LentPool<'a> {
        self.lexer.interner()
    }

    pub(crate) fn intern(&mut self, name: &str) -> Option<Symbol> {
        self.lexer.interner_mut().try_intern(name).ok()
    }

    pub(crate) fn refusal(&self) -> Option<LexError> {
        self.lexer.refusal()
    }

    /// Of an expanded unit: the names from the token at `last` back to the start of its statement, members apart.
    pub(crate) fn names_up_to(&self, last: TextRange) -> impl Iterator<Item = Symbol> {
        /// Without a bound, many errors in one long statement would take quadratic time.
        const FARTHEST: usize = 256;
        let end = self.expanded.len().min(index_at(last.start()) as usize + 1);
        let mut tokens = self.expanded[..end]
            .iter()
            .rev()
            .filter(|token| token.kind != Kind::Comment)
            .peekable();
        let mut passed = 0;
        let statement = std::iter::from_fn(move || {
            let token = tokens.next()?;
            passed += 1;
            let has_ended = passed > 1
                && matches!(token.kind, Kind::Semicolon | Kind::LeftBrace | Kind::RightBrace);
            let is_member =
                tokens.peek().is_some_and(|before| matches!(before.kind, Kind::Dot | Kind::Arrow));
            (!has_ended && passed < FARTHEST).then_some(token.symbol.filter(|_| !is_member))
        });
        statement.flatten().filter(|&name| self.keywords.get(Some(name)).is_none())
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
            if self.taken < self.expanded.len() {
                self.take_expanded();
            } else if self.lexer.next_batch(&mut self.lexed, Trivia::Skip) {
                self.take_lexed();
            } else {
                self.directives.finish();
                self.stopped = true;
            }
        }
        let end = Token::end_at(self.end);
        self.batch.resize(self.batch.len().max(ENOUGH), end);
    }

    fn take_expanded(&mut self) {
        let (first, keywords) = (self.taken, &self.keywords);
        self.taken = self.expanded.len().min(first + BATCH);
        let tokens = &self.expanded[first..self.taken];
        self.batch.extend(tokens.iter().zip(first as u32..).map(|(token, index)| Token {
            kind: token.kind,
            keyword: keywords.get(token.symbol),
            symbol: token.symbol,
            range: range_of(index),
        }));
        if tokens.iter().any(|token| token.kind == Kind::Comment) {
            self.batch.retain(|token| token.kind != Kind::Comment);
        }
    }

    /// Appends all that was lexed in one tight loop, and then sees to the few tokens that need more.
    fn take_lexed(&mut self) {
        let batch = &mut self.batch;
        let directives = &mut self.directives;
        let keywords = &self.keywords;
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
