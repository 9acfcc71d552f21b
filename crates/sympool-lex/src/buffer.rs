//! A whole source's tokens, with a cursor for a parser.

use std::fmt;
use std::ops::Range;

use sympool_intern::{Symbol, Trace, Tracer};
use text_size::{TextRange, TextSize};

use crate::{Interner, LexError, Lexer, Token, TokenKind, Trivia};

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
    places: Vec<Place<S>>,
    source_end: TextSize,
    cursor: usize,
}

/// All of a token but its kind. The offsets are plain numbers, so that storing them needs no check of their order.
#[derive(Clone, Copy)]
pub(crate) struct Place<S> {
    pub(crate) start: u32,
    pub(crate) end: u32,
    pub(crate) symbol: Option<S>,
}

impl<S> Place<S> {
    #[inline(always)]
    pub(crate) fn new(range: TextRange, symbol: Option<S>) -> Place<S> {
        Place { start: range.start().into(), end: range.end().into(), symbol }
    }

    #[inline(always)]
    fn range(&self) -> TextRange {
        TextRange::new(self.start.into(), self.end.into())
    }
}

impl<S: fmt::Debug> fmt::Debug for Place<S> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (self.range(), &self.symbol).fmt(formatter)
    }
}

/// A place of the cursor in a [`TokenBuffer`], to [rewind](TokenBuffer::rewind) to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[doc(alias = "checkpoint")]
pub struct Mark(usize);

impl<K: TokenKind, S: Copy> TokenBuffer<K, S> {
    /// Runs `lexer` to the end, and keeps the tokens that are not [trivia](TokenKind::is_trivia).
    ///
    /// # Errors
    ///
    /// If the interner refused a name.
    pub fn new<I: Interner<Symbol = S>>(lexer: Lexer<'_, '_, K, I>) -> Result<Self, LexError> {
        TokenBuffer::of(lexer, Trivia::Skip)
    }

    /// Runs `lexer` to the end, and keeps every token, as a lossless syntax tree needs.
    ///
    /// # Errors
    ///
    /// If the interner refused a name.
    pub fn with_trivia<I: Interner<Symbol = S>>(
        lexer: Lexer<'_, '_, K, I>,
    ) -> Result<Self, LexError> {
        TokenBuffer::of(lexer, Trivia::Keep)
    }

    fn of<I: Interner<Symbol = S>>(
        mut lexer: Lexer<'_, '_, K, I>,
        trivia: Trivia,
    ) -> Result<Self, LexError> {
        let mut tokens = TokenBuffer::default();
        lexer.fill(&mut tokens, trivia)?;
        // Room was reserved by the length of the source, which may have been mostly comments.
        if tokens.len() < tokens.places.capacity() / 4 {
            tokens.kinds.shrink_to_fit();
            tokens.places.shrink_to_fit();
        }
        Ok(tokens)
    }

    /// Prepares to be filled again. The old tokens stay, to be written over.
    pub(crate) fn restart(&mut self, expected: usize, source_end: TextSize) {
        let more = expected.saturating_sub(self.len());
        self.kinds.reserve(more);
        self.places.reserve(more);
        (self.source_end, self.cursor) = (source_end, 0);
    }

    /// The tokens at these indices, which are added as blanks if there are too few.
    #[inline]
    pub(crate) fn room(&mut self, indices: Range<usize>) -> (&mut [K], &mut [Place<S>]) {
        if self.len() < indices.end {
            self.kinds.resize(indices.end, K::ERROR);
            self.places.resize(indices.end, Place::new(TextRange::default(), None));
        }
        (&mut self.kinds[indices.clone()], &mut self.places[indices])
    }

    pub(crate) fn truncate(&mut self, len: usize) {
        self.kinds.truncate(len);
        self.places.truncate(len);
    }
}

impl<K, S> TokenBuffer<K, S> {
    /// The kinds of all the tokens. Kinds that hold symbols must be among the roots of a purge, beside the buffer.
    ///
    /// ```
    /// # use sympool_intern::{Pool, Symbol};
    /// # use sympool_lex::{TextRange, Token, TokenBuffer};
    /// let mut pool = Pool::new();
    /// let unit = pool.intern("px");
    /// let tokens = TokenBuffer::<Symbol>::from_iter([Token::new(unit, TextRange::default(), None)]);
    /// pool.purge(&(&tokens, tokens.kinds()));
    /// assert_eq!(pool.resolve(unit), "px");
    /// ```
    pub fn kinds(&self) -> &[K] {
        &self.kinds
    }

    /// Adds a token at the end, for a lexer of your own. A buffer can also be collected or extended.
    ///
    /// ```
    /// # use sympool_intern::Pool;
    /// # use sympool_lex::{TextRange, Token, TokenBuffer};
    /// let (mut pool, mut tokens) = (Pool::new(), TokenBuffer::default());
    /// tokens.push(Token::new('n', TextRange::up_to(5.into()), Some(pool.intern("width"))));
    /// assert_eq!(tokens.eat('n').and_then(|token| token.symbol), pool.get("width"));
    /// ```
    #[inline(always)]
    pub fn push(&mut self, token: Token<K, S>) {
        self.kinds.push(token.kind);
        self.places.push(Place::new(token.range, token.symbol));
    }

    /// Removes all the tokens, and keeps the memory for the next ones.
    pub fn clear(&mut self) {
        self.kinds.clear();
        self.places.clear();
        self.source_end = 0.into();
        self.cursor = 0;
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

    /// The range of the token at the cursor, or an empty one at the end of the source: where to report an error. If no
    /// [`Lexer`] filled the buffer, the source is taken to end with the last token.
    #[inline]
    pub fn range(&self) -> TextRange {
        if let Some(place) = self.places.get(self.cursor) {
            return place.range();
        }
        let last_end = self.places.last().map_or(0, |last| last.end);
        TextRange::empty(self.source_end.max(last_end.into()))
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
        let place = self.places.get(index)?;
        Some(Token::new(self.kinds[index], place.range(), place.symbol))
    }

    /// All the tokens, wherever the cursor is.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Token<K, S>> + DoubleEndedIterator {
        let parts = self.kinds.iter().zip(&self.places);
        parts.map(|(&kind, place)| Token::new(kind, place.range(), place.symbol))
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

/// The kinds are not traced. If they hold symbols, give [`kinds`](TokenBuffer::kinds) as a root too.
impl<K, S: Trace> Trace for TokenBuffer<K, S> {
    fn trace(&self, tracer: &mut Tracer<'_>) {
        for place in &self.places {
            place.symbol.trace(tracer);
        }
    }
}

impl<K, S> Default for TokenBuffer<K, S> {
    fn default() -> Self {
        TokenBuffer { kinds: Vec::new(), places: Vec::new(), source_end: 0.into(), cursor: 0 }
    }
}

impl<K, S> Extend<Token<K, S>> for TokenBuffer<K, S> {
    fn extend<T: IntoIterator<Item = Token<K, S>>>(&mut self, tokens: T) {
        tokens.into_iter().for_each(|token| self.push(token));
    }
}

impl<K, S> FromIterator<Token<K, S>> for TokenBuffer<K, S> {
    fn from_iter<T: IntoIterator<Item = Token<K, S>>>(tokens: T) -> Self {
        let mut buffer = TokenBuffer::default();
        buffer.extend(tokens);
        buffer
    }
}
