//! Interning for the `logos` enums that cannot be a [`TokenKind`](crate::TokenKind).

use std::fmt;
use std::iter::FusedIterator;

use logos::Logos;
use sympool_intern::{InternError, Pool};

use crate::spelling::{Form, Speller};
use crate::token::{check_length, range_of};
use crate::{Interner, LexError, Token};

/// Interns the names of any `logos` lexer: one whose tokens borrow from the source or are not `Copy`, or that lexes
/// bytes.
///
/// Each token's kind is what `logos` gave, errors included. Like a [`Lexer`](crate::Lexer) it never stops early: a name
/// that the interner refuses becomes the enum's default error. Keywords are best given patterns of their own here.
///
/// A name of bytes must be UTF-8, unless the interner is a [`BytePool`](sympool_intern::BytePool).
///
/// ```
/// # use logos::Logos;
/// # use sympool_intern::Pool;
/// # use sympool_lex::{AnyLexer, TokenBuffer};
/// #[derive(Logos, Clone, Copy, Debug, PartialEq)]
/// #[logos(skip " +")]
/// enum Kind<'source> {
///     #[regex("[A-Za-z]+")] Name,
///     #[regex("[0-9]+")] Digits(&'source str),
/// }
///
/// let mut pool = Pool::new();
/// let lexer = AnyLexer::new(Kind::lexer("Width 30"), &mut pool, |kind| *kind == Kind::Name)?;
/// let mut tokens: TokenBuffer<_> = lexer.fold_case().collect();
/// assert_eq!(tokens.eat(Ok(Kind::Name)).and_then(|token| token.symbol), pool.get("width"));
/// assert!(tokens.at(Ok(Kind::Digits("30"))));
/// # Ok::<(), sympool_lex::LexError>(())
/// ```
pub struct AnyLexer<'source, 'pool, K: Logos<'source>, I: Interner = Pool> {
    scanner: logos::Lexer<'source, K>,
    interner: &'pool mut I,
    is_name: fn(&K) -> bool,
    form: Form,
    speller: Speller,
    refusal: Option<LexError>,
}

impl<'source, 'pool, K: Logos<'source, Source: AsRef<[u8]>>, I: Interner>
    AnyLexer<'source, 'pool, K, I>
{
    /// Goes on with `scanner`, and interns the text of each token for which `is_name` is true.
    ///
    /// # Errors
    ///
    /// If the source has 4 GiB or more.
    pub fn new(
        scanner: logos::Lexer<'source, K>,
        interner: &'pool mut I,
        is_name: fn(&K) -> bool,
    ) -> Result<Self, LexError> {
        check_length(scanner.source().as_ref().len())?;
        let (form, speller) = (Form::default(), Speller::default());
        Ok(AnyLexer { scanner, interner, is_name, form, speller, refusal: None })
    }

    /// Interns names as [`NORMALIZE`](crate::TokenKind::NORMALIZE) does. A name that is not UTF-8 is left as it is.
    pub fn normalize(mut self) -> Self {
        self.form.normalizes = true;
        self
    }

    /// Interns names as [`FOLD_CASE`](crate::TokenKind::FOLD_CASE) does. A name that is not UTF-8 is left as it is.
    pub fn fold_case(mut self) -> Self {
        self.form.folds_case = true;
        self
    }

    /// The interner, for resolving symbols while lexing goes on.
    pub fn interner(&self) -> &I {
        self.interner
    }

    /// The interner, for adding names while lexing goes on.
    pub fn interner_mut(&mut self) -> &mut I {
        self.interner
    }

    /// The state of the enum's `logos` callbacks.
    pub fn extras(&self) -> &K::Extras {
        &self.scanner.extras
    }

    /// The state of the enum's `logos` callbacks, to change.
    pub fn extras_mut(&mut self) -> &mut K::Extras {
        &mut self.scanner.extras
    }

    /// The first name so far that the interner refused, and why.
    pub fn refusal(&self) -> Option<LexError> {
        self.refusal
    }

    fn intern_token(&mut self) -> Result<I::Symbol, InternError> {
        let bytes = &self.scanner.source().as_ref()[self.scanner.span()];
        let Ok(text) = str::from_utf8(bytes) else { return self.interner.intern_bytes(bytes) };
        let name = self.speller.canonical(text, self.form).unwrap_or(text);
        self.interner.intern_name(name, 0..name.len())
    }
}

impl<'source, K: Logos<'source, Source: AsRef<[u8]>>, I: Interner> Iterator
    for AnyLexer<'source, '_, K, I>
{
    type Item = Token<Result<K, K::Error>, I::Symbol>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let kind = self.scanner.next()?;
        let range = range_of(self.scanner.span());
        if !kind.as_ref().is_ok_and(self.is_name) {
            return Some(Token::new(kind, range, None));
        }
        Some(match self.intern_token() {
            Ok(symbol) => Token::new(kind, range, Some(symbol)),
            Err(cause) => {
                self.refusal.get_or_insert(LexError::NameRefused { range, cause });
                Token::new(Err(K::Error::default()), range, None)
            }
        })
    }
}

impl<'source, K: Logos<'source, Source: AsRef<[u8]>>, I: Interner> FusedIterator
    for AnyLexer<'source, '_, K, I>
{
}

impl<'source, K: Logos<'source>, I: Interner> fmt::Debug for AnyLexer<'source, '_, K, I> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("AnyLexer")
            .field("offset", &self.scanner.span().end)
            .finish_non_exhaustive()
    }
}
