//! The tokens that the parser sees: no trivia, no directives, and keywords told from names.

use sympool_intern::{Pool, Symbol};
use sympool_lex::{LexError, Lexer, TextRange, TextSize};

use crate::keyword::{Keyword, Keywords};
use crate::{Kind, Standard};

/// The kind of the token after the last. The stream has no white space of its own.
pub(crate) const END: Kind = Kind::Whitespace;

/// How far [`Stream::peek`] can see.
pub(crate) const LOOKAHEAD: usize = 4;

/// Tokens are lexed this many at a time: the lexer keeps its own tight loop, and memory stays flat.
const BATCH: usize = 512;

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

    fn end_at(offset: TextSize) -> Token {
        Token { kind: END, keyword: None, symbol: None, range: TextRange::empty(offset) }
    }
}

pub(crate) struct Stream<'a> {
    lexer: Lexer<'a, 'a, Kind>,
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
        let batch = Vec::with_capacity(BATCH);
        let mut stream = Stream { lexer, keywords, batch, next: 0, stopped: false, unobeyed: None };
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
        while self.batch.len() < BATCH && !self.stopped {
            let Some(token) = self.lexer.next() else { break };
            let (kind, range) = (token.kind, token.range);
            if let Some(symbol) = token.symbol {
                let keyword = self.keywords.get(symbol);
                let symbol = keyword.is_none().then_some(symbol);
                self.batch.push(Token { kind: Kind::Identifier, keyword, symbol, range });
            } else if kind == Kind::Hash && self.starts_line(range.start()) {
                self.skip_directive(range.start());
            } else if !matches!(kind, Kind::Whitespace | Kind::Comment) {
                self.batch.push(Token { kind, keyword: None, symbol: None, range });
            }
        }
        self.batch.resize(BATCH, Token::end_at(TextSize::of(self.lexer.source())));
    }

    fn starts_line(&self, offset: TextSize) -> bool {
        self.batch.last().is_none_or(|last| {
            let between = &self.lexer.source()[TextRange::new(last.range.end(), offset)];
            between.rfind(['\n', '\r']).is_some()
        })
    }

    #[inline(never)]
    fn skip_directive(&mut self, start: TextSize) {
        let text = self.lexer.source();
        let end = self
            .lexer
            .find(|token| token.kind == Kind::Whitespace && ends_a_line(&text[token.range]));
        let line = TextRange::new(start, end.map_or(TextSize::of(text), |end| end.range.start()));
        let rest = text[line].trim_start_matches(['#', '%', ':', ' ', '\t']);
        if ["if", "include", "embed"].iter().any(|directive| rest.starts_with(directive)) {
            self.unobeyed.get_or_insert(line);
        }
    }
}

/// Whether white space has a line break that no backslash splices.
fn ends_a_line(space: &str) -> bool {
    let is_break = |character: char| matches!(character, '\n' | '\r');
    let mut parts = space.split('\\');
    parts.next().is_some_and(|first| first.contains(is_break))
        || parts.any(|spliced| spliced.replace("\r\n", "\n").matches(is_break).count() > 1)
}
