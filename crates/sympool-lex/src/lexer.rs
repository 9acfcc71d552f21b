//! The loop that takes a token from `logos` and interns it if it is a name.

mod batch;

use std::fmt;
use std::iter::FusedIterator;

use logos::Logos;
use sympool_intern::Pool;
use text_size::TextRange;

use crate::blocks::{Instructions, WINDOW};
use crate::namer::Namer;
use crate::token::{check_length, range_of};
use crate::{Interner, LexError, Token, TokenKind};

/// An iterator of [`Token`]s that interns names as it goes, and allocates nothing per token.
///
/// It never stops early. Text that no pattern matches, and a name that the interner refuses, become tokens of kind
/// [`ERROR`](TokenKind::ERROR), so the tokens cover every byte that the enum does not `skip`.
///
/// Filling a buffer, [whole](Lexer::fill) or [in batches](Lexer::next_batch), is quicker for a language that declares
/// its [`BLOCKS`](TokenKind::BLOCKS). See the [crate's example](crate).
#[doc(alias("tokenizer", "scanner"))]
pub struct Lexer<'source, 'pool, K: TokenKind, I: Interner = Pool> {
    scanner: logos::Lexer<'source, K>,
    interner: &'pool mut I,
    namer: Namer,
    /// What buffers are filled with. `None` is one token at a time.
    instructions: Option<Instructions>,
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
        check_length(source.len())?;
        let has_blocks = const { K::BLOCKS.is_some() } && source.len() >= WINDOW;
        Ok(Lexer {
            scanner: K::lexer_with_extras(source, extras),
            namer: Namer::new(K::KEYWORDS, interner),
            interner,
            instructions: has_blocks.then(Instructions::fastest).flatten(),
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
        self.namer.refusal()
    }
}

impl<K: TokenKind, I: Interner> Iterator for Lexer<'_, '_, K, I> {
    type Item = Token<K, I::Symbol>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let (mut kind, range) = next_token(&mut self.scanner)?;
        if !kind.is_name() {
            return Some(Token::new(kind, range, None));
        }
        let source = self.source();
        let span = self.scanner.span();
        let text = self.scanner.slice();
        let symbol = self.namer.name(self.interner, &mut kind, source, span, Some(text));
        Some(Token::new(kind, range, symbol))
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

/// The next token from `logos`.
#[inline(always)]
pub(crate) fn next_token<K: TokenKind>(
    scanner: &mut logos::Lexer<'_, K>,
) -> Option<(K, TextRange)> {
    let lexed = scanner.next()?;
    let range = range_of(scanner.span());
    Some((lexed.unwrap_or_else(|error| K::on_error(error, range, &mut scanner.extras)), range))
}
