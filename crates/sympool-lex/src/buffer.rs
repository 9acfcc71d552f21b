//! A whole source's tokens, with a cursor for a parser.

use sympool_intern::{Symbol, Trace, Tracer};
use text_size::{TextRange, TextSize};

use crate::{Interner, LexError, Lexer, Token, TokenKind};

/// All the tokens of a source, at 12 bytes and a kind each, with a cursor that can look ahead and go back.
///
/// It borrows neither the source nor the pool, and as a root of a purge it keeps its names.
///
/// ```
/// # use logos::Logos;
/// # use sympool_intern::Pool;
/// # use sympool_lex::{Lexer, TokenBuffer, TokenKind};
/// # #[derive(Logos, Clone, Copy, Debug, PartialEq)]
/// # enum Kind { #[regex("[a-z]+")] Name, #[token("=")] Equals, #[regex(" +")] Space, Error }
/// # impl TokenKind for Kind {
/// #     const ERROR: Kind = Kind::Error;
/// #     fn is_name(self) -> bool { self == Kind::Name }
/// #     fn is_trivia(self) -> bool { self == Kind::Space }
/// # }
/// let mut pool = Pool::new();
/// let mut tokens = TokenBuffer::new(Lexer::new("x = y", &mut pool)?)?;
///
/// let start = tokens.mark();
/// assert!(tokens.eat(Kind::Name).is_some());
/// assert!(tokens.at(Kind::Equals));
/// assert_eq!(tokens.peek_nth(1).and_then(|token| token.symbol), pool.get("y"));
/// tokens.rewind(start);
/// assert!(tokens.at(Kind::Name));
/// # Ok::<(), sympool_lex::LexError>(())
/// ```
#[derive(Clone, Debug)]
pub struct TokenBuffer<K, S = Symbol> {
    kinds: Vec<K>,
    /// Beside `kinds`, since a kind in the same struct would be padded to four bytes.
    places: Vec<(TextRange, Option<S>)>,
    source_end: TextSize,
    cursor: usize,
}

/// A place of the cursor in a [`TokenBuffer`], to [rewind](TokenBuffer::rewind) to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Mark(usize);

impl<K: TokenKind, S: Copy> TokenBuffer<K, S> {
    /// Runs `lexer` to the end, and keeps the tokens that are not [trivia](TokenKind::is_trivia).
    ///
    /// # Errors
    ///
    /// If the interner refused a name.
    pub fn new<I: Interner<Symbol = S>>(lexer: Lexer<'_, '_, K, I>) -> Result<Self, LexError> {
        TokenBuffer::fill(lexer, |kind| !kind.is_trivia())
    }

    /// Runs `lexer` to the end, and keeps every token, as a lossless syntax tree needs.
    ///
    /// # Errors
    ///
    /// If the interner refused a name.
    pub fn with_trivia<I: Interner<Symbol = S>>(
        lexer: Lexer<'_, '_, K, I>,
    ) -> Result<Self, LexError> {
        TokenBuffer::fill(lexer, |_| true)
    }

    fn fill<I: Interner<Symbol = S>>(
        mut lexer: Lexer<'_, '_, K, I>,
        keep: impl Fn(K) -> bool,
    ) -> Result<Self, LexError> {
        let (mut kinds, mut places) = (Vec::new(), Vec::new());
        for token in &mut lexer {
            if keep(token.kind) {
                kinds.push(token.kind);
                places.push((token.range, token.symbol));
            }
        }
        match lexer.refusal() {
            Some(error) => Err(error),
            None => Ok(TokenBuffer {
                kinds,
                places,
                source_end: TextSize::of(lexer.source()),
                cursor: 0,
            }),
        }
    }
}

impl<K: Copy, S: Copy> TokenBuffer<K, S> {
    /// The token at the cursor, or `None` at the end.
    #[inline]
    pub fn peek(&self) -> Option<Token<K, S>> {
        self.get(self.cursor)
    }

    /// The token `distance` places after the cursor.
    #[inline]
    pub fn peek_nth(&self, distance: usize) -> Option<Token<K, S>> {
        self.get(self.cursor.checked_add(distance)?)
    }

    /// The token before the cursor.
    #[inline]
    pub fn previous(&self) -> Option<Token<K, S>> {
        self.get(self.cursor.checked_sub(1)?)
    }

    /// The range of the token at the cursor, or an empty one at the end of the source: where to report an error.
    #[inline]
    pub fn range(&self) -> TextRange {
        self.places.get(self.cursor).map_or(TextRange::empty(self.source_end), |&(range, _)| range)
    }

    /// Takes the token at the cursor.
    #[inline]
    pub fn advance(&mut self) -> Option<Token<K, S>> {
        let token = self.peek()?;
        self.cursor += 1;
        Some(token)
    }

    /// Whether the token at the cursor is of this kind.
    #[inline]
    pub fn at(&self, kind: K) -> bool
    where
        K: PartialEq,
    {
        self.kinds.get(self.cursor) == Some(&kind)
    }

    /// Takes the token at the cursor if it is of this kind.
    #[inline]
    pub fn eat(&mut self, kind: K) -> Option<Token<K, S>>
    where
        K: PartialEq,
    {
        if self.at(kind) { self.advance() } else { None }
    }

    /// Where the cursor is.
    #[inline]
    pub fn mark(&self) -> Mark {
        Mark(self.cursor)
    }

    /// Puts the cursor where it was at `mark`.
    #[inline]
    pub fn rewind(&mut self, mark: Mark) {
        self.cursor = mark.0;
    }

    /// The token at `index`, wherever the cursor is.
    #[inline]
    pub fn get(&self, index: usize) -> Option<Token<K, S>> {
        let &(range, symbol) = self.places.get(index)?;
        Some(Token::new(self.kinds[index], range, symbol))
    }

    /// All the tokens, wherever the cursor is.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Token<K, S>> + DoubleEndedIterator {
        self.kinds
            .iter()
            .zip(&self.places)
            .map(|(&kind, &(range, symbol))| Token::new(kind, range, symbol))
    }

    /// The number of tokens.
    pub fn len(&self) -> usize {
        self.kinds.len()
    }

    /// Whether there are no tokens.
    pub fn is_empty(&self) -> bool {
        self.kinds.is_empty()
    }
}

impl<K, S: Trace> Trace for TokenBuffer<K, S> {
    fn trace(&self, tracer: &mut Tracer<'_>) {
        self.places.iter().for_each(|(_, symbol)| symbol.trace(tracer));
    }
}
