//! Runs any [`logos`] token enum, and interns the names as it goes.
//!
//! Implement [`TokenKind`] for the enum, then read [`Token`]s one at a time from a [`Lexer`], or all at once into a
//! [`TokenBuffer`]. Declaring its simple tokens as [`Blocks`] makes the latter about twice as fast. For an enum that
//! borrows from the source or lexes bytes, there is [`AnyLexer`].
//!
//! ```
//! use logos::Logos;
//! use sympool_intern::Pool;
//! use sympool_lex::{Lexer, TokenKind};
//!
//! #[derive(Logos, Clone, Copy, Debug, PartialEq)]
//! enum Kind {
//!     #[regex("[a-z]+")] Name,
//!     #[token("=")] Equals,
//!     Error,
//! }
//!
//! impl TokenKind for Kind {
//!     const ERROR: Kind = Kind::Error;
//!     fn is_name(self) -> bool { self == Kind::Name }
//! }
//!
//! let mut pool = Pool::new();
//! let tokens: Vec<_> = Lexer::<Kind>::new("x=?x", &mut pool)?.collect();
//! assert_eq!(tokens[2].kind, Kind::Error);
//! assert_eq!(tokens[0].symbol, pool.get("x"));
//! assert_eq!(tokens[0].symbol, tokens[3].symbol);
//! # Ok::<(), sympool_lex::LexError>(())
//! ```

#![cfg_attr(docsrs, feature(doc_cfg))]

mod any_lexer;
mod blocks;
mod buffer;
mod error;
mod interner;
mod kind;
mod lexer;
mod namer;
pub mod scan;
mod spelling;
mod token;

pub use text_size::{TextRange, TextSize};

pub use crate::any_lexer::AnyLexer;
#[doc(hidden)]
pub use crate::blocks::Instructions;
pub use crate::blocks::{Blocks, assert_blocks_agree};
pub use crate::buffer::{Mark, TokenBuffer};
pub use crate::error::LexError;
pub use crate::interner::Interner;
pub use crate::kind::{TokenKind, Trivia};
pub use crate::lexer::Lexer;
pub use crate::token::Token;
