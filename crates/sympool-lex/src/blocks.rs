//! How a language opts in to lexing by blocks.

mod agreement;
mod byte_set;
mod codes;
mod instructions;
mod kernel;
mod pairs;
mod rules;
mod samples;
mod scanner;

use std::fmt;

pub use self::agreement::assert_blocks_agree;
use self::byte_set::ByteSet;
pub use self::instructions::Instructions;
pub(crate) use self::kernel::WINDOW;
use self::pairs::PairSet;
pub(crate) use self::scanner::{BATCH, Batch, Scanner};

// Each declared token has a code of one byte.
const CODES: usize = 256;
const NAME: u8 = 0;
const NUMBER: u8 = 1;
const SPACE: u8 = 2;
const FIRST_FIXED: u8 = 3;
const MAX_FIXED: u8 = 250;

/// A language's simple tokens, which can be found 64 bytes at a time. See
/// [`TokenKind::BLOCKS`](crate::TokenKind::BLOCKS).
///
/// The `logos` enum still defines the tokens, and lexes whatever is not declared here. A token that touches a byte
/// which starts no declared token goes to `logos` as well. So quotes, backslashes and all that is not ASCII need no
/// mention, and nor do `r"raw"` or `café`. Check a declaration with [`assert_blocks_agree`].
///
/// A set of bytes is written like the inside of a regular expression's `[…]`, without escapes: `a-z` is a range, a
/// `^` at the start negates the set, and a `-` at either end is itself.
///
/// A declared token's callback is not called, and nor is [`spelling`](crate::TokenKind::spelling). So leave out a
/// token whose callback has an effect, such as counting lines, or whose kind depends on the lexer's extras.
///
/// ```
/// # use logos::Logos;
/// # use sympool_lex::{Blocks, TokenKind, assert_blocks_agree};
/// #[derive(Logos, Clone, Copy, Debug, PartialEq)]
/// #[logos(skip r"[ \n]+")]
/// enum Kind {
///     #[regex("[a-z_][a-z0-9_]*")] Name,
///     #[regex(r"[0-9]+(\.[0-9]+)?")] Number,
///     #[regex(r#""[^"]*""#)] String,
///     #[regex("//[^\n]*", allow_greedy = true)] Comment,
///     #[token("let")] Let,
///     #[token("=")] Equal,
///     #[token("/")] Slash,
///     Error,
/// }
///
/// impl TokenKind for Kind {
///     const ERROR: Kind = Kind::Error;
///     const BLOCKS: Option<Blocks<Kind>> = Some(
///         Blocks::names(Kind::Name, "a-z_", "a-z0-9_")
///             .numbers(Kind::Number, "0-9", "0-9")
///             .skip(" \n")
///             .fixed(&[("let", Kind::Let), ("=", Kind::Equal), ("/", Kind::Slash)])
///             .hard("/", "/"),
///     );
///     fn is_name(self) -> bool { self == Kind::Name }
/// }
///
/// assert_blocks_agree::<Kind>(&["let half = 1.0 / 2 // or so"]);
/// ```
///
/// # Panics
///
/// If a set is not ASCII or has a backward range, if a byte is declared as space and as part of a name or a number,
/// or starts both a name and a number, or if there is an empty fixed token or more than 250. In a constant, each
/// of these is an error at compile time.
#[derive(Clone)]
#[doc(alias = "simd")]
pub struct Blocks<K> {
    patterns: Patterns,
    /// By code.
    kinds: [K; CODES],
    skips_space: bool,
}

/// A declaration without its kinds.
#[derive(Clone, Copy)]
struct Patterns {
    names: Run,
    numbers: Run,
    space: ByteSet,
    /// By code, and empty after the last.
    fixed: [&'static str; CODES],
    hard: PairSet,
    hard_after_number: ByteSet,
}

impl Patterns {
    const fn fixed(&self, code: u8) -> Option<&'static [u8]> {
        let text = self.fixed[code as usize];
        if text.is_empty() { None } else { Some(text.as_bytes()) }
    }

    const fn check(&self) {
        assert!(
            self.space.intersection(self.names.rest.union(self.numbers.rest)).is_empty(),
            "a byte is declared as space, and as part of a name or a number"
        );
        assert!(
            self.names.first.intersection(self.numbers.first).is_empty(),
            "a byte is declared to start both a name and a number"
        );
    }
}

/// A token that is a run of the bytes in `rest`. `first` is a part of `rest`.
#[derive(Clone, Copy)]
struct Run {
    first: ByteSet,
    rest: ByteSet,
}

impl Run {
    const fn new(first: &str, rest: &str) -> Run {
        let rest = ByteSet::parse(rest);
        Run { first: ByteSet::parse(first).intersection(rest), rest }
    }
}

impl<K: Copy> Blocks<K> {
    /// Starts a declaration: a byte of `first` and then any number of bytes of `rest` are a token of this kind.
    ///
    /// A name that starts with a byte which is not also in `rest`, like `$total`, is left to `logos`.
    pub const fn names(kind: K, first: &str, rest: &str) -> Blocks<K> {
        let patterns = Patterns {
            names: Run::new(first, rest),
            numbers: Run::new("", ""),
            space: ByteSet::EMPTY,
            fixed: [""; _],
            hard: PairSet::EMPTY,
            hard_after_number: ByteSet::EMPTY,
        };
        Blocks { patterns, kinds: [kind; _], skips_space: true }
    }

    /// Declares numbers in the same way as [names](Blocks::names). A number that runs into a byte of a name, like
    /// `0x1F` where `rest` is `0-9`, is left to `logos`.
    pub const fn numbers(mut self, kind: K, first: &str, rest: &str) -> Blocks<K> {
        (self.patterns.numbers, self.kinds[NUMBER as usize]) = (Run::new(first, rest), kind);
        self.patterns.check();
        self
    }

    /// Declares that a run of these bytes is a token of this kind.
    pub const fn space(mut self, kind: K, bytes: &str) -> Blocks<K> {
        self.kinds[SPACE as usize] = kind;
        Blocks { skips_space: false, ..self.skip(bytes) }
    }

    /// Declares that these bytes are no token, in place of [`space`](Blocks::space), for an enum that skips them.
    pub const fn skip(mut self, bytes: &str) -> Blocks<K> {
        (self.patterns.space, self.skips_space) = (ByteSet::parse(bytes), true);
        self.patterns.check();
        self
    }

    /// Adds tokens that are always written the same: punctuation, and keywords that have patterns of their own.
    ///
    /// The longest match wins, as in `logos`. So with a token, list every longer one that starts with it.
    pub const fn fixed(mut self, tokens: &[(&'static str, K)]) -> Blocks<K> {
        let (mut code, mut rest) = (FIRST_FIXED, tokens);
        while let [(text, kind), after @ ..] = rest {
            assert!(!text.is_empty(), "a fixed token is empty");
            assert!(code < FIRST_FIXED + MAX_FIXED, "there are more than 250 fixed tokens");
            if self.patterns.fixed(code).is_none() {
                (self.patterns.fixed[code as usize], self.kinds[code as usize]) = (text, *kind);
                rest = after;
            }
            code += 1;
        }
        self
    }

    /// Leaves a token to `logos` if it has a byte of `first` that is followed, within the token or not, by a byte of
    /// `second`. C needs `.hard("/", "*/")` for its comments, and `.hard(".", "0-9")` for `.5`.
    pub const fn hard(mut self, first: &str, second: &str) -> Blocks<K> {
        self.patterns.hard.insert_all(ByteSet::parse(first), ByteSet::parse(second));
        self
    }

    /// Leaves a number to `logos` if one of these bytes follows it: `+-` for `1e-9`, or `.` for a fraction where the
    /// dot is also a fixed token.
    pub const fn hard_after_number(mut self, bytes: &str) -> Blocks<K> {
        let set = &mut self.patterns.hard_after_number;
        *set = set.union(ByteSet::parse(bytes));
        self
    }

    const fn space_kind(&self) -> Option<K> {
        if self.skips_space { None } else { Some(self.kinds[SPACE as usize]) }
    }
}

impl<K> Blocks<K> {
    fn fixed_tokens(&self) -> impl Iterator<Item = (&'static str, &K)> {
        self.patterns.fixed.into_iter().zip(&self.kinds).filter(|(text, _)| !text.is_empty())
    }
}

impl<K: fmt::Debug> fmt::Debug for Blocks<K> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Blocks")
            .field("names", &self.kinds[usize::from(NAME)])
            .field("fixed", &Vec::from_iter(self.fixed_tokens()))
            .finish_non_exhaustive()
    }
}
