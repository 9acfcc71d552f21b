//! What a language tells the lexer about its tokens.

use logos::Logos;
use sympool_intern::{Predefined, Symbol};
use text_size::TextRange;

use crate::Blocks;

/// A `logos` enum whose names are interned. Only [`ERROR`](TokenKind::ERROR) and [`is_name`](TokenKind::is_name)
/// are required.
///
/// Keywords need no patterns of their own: they lex as names, and are told by their predefined symbols.
///
/// ```
/// # use logos::Logos;
/// # use sympool_intern::{Pool, Predefined, Symbol, predefined};
/// # use sympool_lex::{Lexer, TokenKind};
/// predefined! { mod keyword { SELECT = "select" } }
///
/// #[derive(Logos, Clone, Copy, Debug, PartialEq)]
/// enum Sql {
///     #[regex("[A-Za-z]+")] Name,
///     #[regex(" +")] Space,
///     Select,
///     Error,
/// }
///
/// impl TokenKind for Sql {
///     const ERROR: Sql = Sql::Error;
///     const KEYWORDS: Predefined = keyword::ALL;
///     const FOLD_CASE: bool = true;
///
///     fn is_name(self) -> bool { self == Sql::Name }
///     fn is_trivia(self) -> bool { self == Sql::Space }
///     fn keyword(symbol: Symbol) -> Option<Sql> {
///         (symbol == keyword::SELECT).then_some(Sql::Select)
///     }
/// }
///
/// let mut pool = Pool::with_predefined(keyword::ALL);
/// let kinds: Vec<Sql> = Lexer::new("SeLeCT Total", &mut pool)?.map(|token| token.kind).collect();
/// assert_eq!(kinds, [Sql::Select, Sql::Space, Sql::Name]);
/// assert!(pool.get("total").is_some());
/// # Ok::<(), sympool_lex::LexError>(())
/// ```
pub trait TokenKind: Copy + for<'source> Logos<'source, Source = str> {
    /// The kind given to text that no pattern matches. Lexing goes on after it.
    const ERROR: Self;

    /// The names that [`keyword`](TokenKind::keyword) is asked about.
    ///
    /// In a pool made with these, telling a keyword costs one comparison. In any other interner the kinds come out
    /// the same, but each name is looked up a second time and the constants do not hold for the tokens' symbols.
    const KEYWORDS: Predefined = Predefined::NONE;

    /// Whether names are interned in Unicode's Normalization Form C, so that `é` is one name however it was typed.
    const NORMALIZE: bool = false;

    /// Whether names are interned with their case folded, by Unicode's full case folding. List the keywords in
    /// lower case.
    const FOLD_CASE: bool = false;

    /// The language's simple tokens. With these declared, a [`TokenBuffer`](crate::TokenBuffer) is filled by vector
    /// code, with the same tokens and symbols.
    const BLOCKS: Option<Blocks<Self>> = None;

    /// Whether tokens of this kind are interned.
    fn is_name(self) -> bool;

    /// Whether tokens of this kind are white space or comments, which a [`TokenBuffer`](crate::TokenBuffer) leaves out.
    #[inline]
    fn is_trivia(self) -> bool {
        false
    }

    /// The kind for one of the [`KEYWORDS`](TokenKind::KEYWORDS), or `None` to leave it a name.
    #[inline]
    fn keyword(symbol: Symbol) -> Option<Self> {
        let _ = symbol;
        None
    }

    /// The name that a token spells, where that is not its text: without quotes, escapes or line splices.
    ///
    /// Return a part of `text`, or write to `buffer`, which is empty, and return that. The result is still
    /// normalized and folded. Give such tokens a kind of their own, and return `None` for the plain ones, which
    /// keeps them on the quickest path.
    #[inline]
    fn spelling<'a>(self, text: &'a str, buffer: &'a mut String) -> Option<&'a str> {
        let _ = (text, buffer);
        None
    }

    /// Whether a name of this kind is exempt from case folding and is never a keyword, like SQL's `"Order"`.
    #[inline]
    fn is_quoted_name(self) -> bool {
        false
    }

    /// The kind for text on which `logos` gave an error: [`ERROR`](TokenKind::ERROR), unless this is replaced.
    ///
    /// An enum with an error type of its own can return a kind that tells the cause, or keep the error in its extras.
    ///
    /// ```
    /// # use logos::Logos;
    /// # use sympool_intern::Pool;
    /// # use sympool_lex::{Lexer, TextRange, TokenKind};
    /// #[derive(Logos, Clone, Copy, Debug, PartialEq)]
    /// #[logos(error = String, extras = Vec<(TextRange, String)>)]
    /// enum Kind {
    ///     #[regex("[0-9]+", |lexer| lexer.slice().parse().map_err(|_| "too large".to_owned()))] Byte(u8),
    ///     Error,
    /// }
    ///
    /// impl TokenKind for Kind {
    ///     const ERROR: Kind = Kind::Error;
    ///     fn is_name(self) -> bool { false }
    ///     fn on_error<'s>(
    ///         error: <Kind as Logos<'s>>::Error,
    ///         range: TextRange,
    ///         errors: &mut <Kind as Logos<'s>>::Extras,
    ///     ) -> Kind {
    ///         errors.push((range, error));
    ///         Kind::Error
    ///     }
    /// }
    ///
    /// let mut pool = Pool::new();
    /// let mut lexer = Lexer::<Kind>::new("256", &mut pool)?;
    /// assert_eq!(lexer.next().map(|token| token.kind), Some(Kind::Error));
    /// assert_eq!(lexer.extras()[0].1, "too large");
    /// # Ok::<(), sympool_lex::LexError>(())
    /// ```
    #[inline]
    fn on_error<'source>(
        error: <Self as Logos<'source>>::Error,
        range: TextRange,
        extras: &mut <Self as Logos<'source>>::Extras,
    ) -> Self {
        let _ = (error, range, extras);
        Self::ERROR
    }
}

/// What becomes of [white space and comments](TokenKind::is_trivia) when a buffer is filled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Trivia {
    /// They are left out.
    Skip,
    /// They are tokens like any other, as a lossless syntax tree needs.
    Keep,
}

impl Trivia {
    #[inline(always)]
    pub(crate) fn keeps(self, kind: impl TokenKind) -> bool {
        self == Trivia::Keep || !kind.is_trivia()
    }
}
