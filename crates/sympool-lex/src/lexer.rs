//! The loop that takes a token from `logos` and interns it if it is a name.

use std::fmt;
use std::iter::FusedIterator;
use std::ops::Range;

use logos::Logos;
use sympool_intern::{InternError, Pool, Symbol};
use text_size::{TextRange, TextSize};

use crate::spelling::Speller;
use crate::{Interner, LexError, Token, TokenKind};

/// An iterator of [`Token`]s that interns names as it goes, and allocates nothing per token.
///
/// It never stops early. Text that no pattern matches, and a name that the interner refuses, become tokens of kind
/// [`ERROR`](TokenKind::ERROR), so the tokens cover every byte that the enum does not `skip`.
///
/// See the [crate's example](crate).
pub struct Lexer<'source, 'pool, K: TokenKind, I: Interner = Pool> {
    scanner: logos::Lexer<'source, K>,
    interner: &'pool mut I,
    speller: Speller,
    /// The keywords alone, when the interner does not start with them.
    keywords: Option<Box<Pool>>,
    refusal: Option<LexError>,
}

impl<'source, 'pool, K: TokenKind, I: Interner> Lexer<'source, 'pool, K, I> {
    /// Starts lexing `source` into `interner`.
    ///
    /// # Errors
    ///
    /// If the source has 4 GiB or more.
    pub fn new(source: &'source str, interner: &'pool mut I) -> Result<Self, LexError>
    where
        <K as Logos<'source>>::Extras: Default,
    {
        Lexer::with_extras(source, interner, Default::default())
    }

    /// Like [`new`](Lexer::new), with the state that the enum's `logos` callbacks start from.
    ///
    /// # Errors
    ///
    /// If the source has 4 GiB or more.
    pub fn with_extras(
        source: &'source str,
        interner: &'pool mut I,
        extras: <K as Logos<'source>>::Extras,
    ) -> Result<Self, LexError> {
        if u32::try_from(source.len()).is_err() {
            return Err(LexError::SourceTooLong { length: source.len() });
        }
        Ok(Lexer {
            scanner: K::lexer_with_extras(source, extras),
            keywords: (!interner.starts_with(K::KEYWORDS))
                .then(|| Box::new(Pool::with_predefined(K::KEYWORDS))),
            interner,
            speller: Speller::default(),
            refusal: None,
        })
    }

    /// The text being lexed.
    #[inline]
    pub fn source(&self) -> &'source str {
        self.scanner.source()
    }

    /// The interner, for resolving symbols while lexing goes on.
    #[inline]
    pub fn interner(&self) -> &I {
        self.interner
    }

    /// The interner, for adding names while lexing goes on.
    #[inline]
    pub fn interner_mut(&mut self) -> &mut I {
        self.interner
    }

    /// The state of the enum's `logos` callbacks.
    pub fn extras(&self) -> &<K as Logos<'source>>::Extras {
        &self.scanner.extras
    }

    /// The state of the enum's `logos` callbacks, to change.
    pub fn extras_mut(&mut self) -> &mut <K as Logos<'source>>::Extras {
        &mut self.scanner.extras
    }

    /// The first name so far that the interner refused, and why.
    pub fn refusal(&self) -> Option<LexError> {
        self.refusal
    }

    #[inline(always)]
    fn intern(&mut self, kind: K, span: Range<usize>) -> Result<(K, I::Symbol), InternError> {
        let (source, span) = match self.speller.respell(kind, self.scanner.slice()) {
            Some(name) => (name, 0..name.len()),
            None => (self.scanner.source(), span),
        };
        let symbol = self.interner.intern_name(source, span.clone())?;
        let count = K::KEYWORDS.names().len();
        if count == 0 || kind.is_quoted_name() {
            return Ok((kind, symbol));
        }
        let keyword = match &self.keywords {
            None => Some(I::index_of(symbol))
                .filter(|&index| index < count)
                .map(|index| K::KEYWORDS.symbol(index)),
            Some(keywords) => look_up(keywords, &source[span]),
        };
        Ok((keyword.and_then(K::keyword).unwrap_or(kind), symbol))
    }
}

#[inline(never)]
fn look_up(keywords: &Pool, name: &str) -> Option<Symbol> {
    keywords.get(name)
}

impl<K: TokenKind, I: Interner> Iterator for Lexer<'_, '_, K, I> {
    type Item = Token<K, I::Symbol>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let kind = self.scanner.next()?.unwrap_or(K::ERROR);
        let span = self.scanner.span();
        // The length of the source was checked at the start.
        let range =
            TextRange::new(TextSize::new(span.start as u32), TextSize::new(span.end as u32));
        if !kind.is_name() {
            return Some(Token::new(kind, range, None));
        }
        Some(match self.intern(kind, span) {
            Ok((kind, symbol)) => Token::new(kind, range, Some(symbol)),
            Err(cause) => {
                self.refusal.get_or_insert(LexError::NameRefused { range, cause });
                Token::new(K::ERROR, range, None)
            }
        })
    }
}

impl<K: TokenKind, I: Interner> FusedIterator for Lexer<'_, '_, K, I> {}

impl<K: TokenKind, I: Interner> fmt::Debug for Lexer<'_, '_, K, I> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Lexer")
            .field("offset", &self.scanner.span().end)
            .finish_non_exhaustive()
    }
}
