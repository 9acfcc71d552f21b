//! The text of a `.ops` file: tokens, a lossless tree with typed accessors, and formatting.
//!
//! Nothing here knows what a name means.
//!
//! [`SyntaxKind`] is a [`sympool_lex::TokenKind`], so a [`sympool_lex::Lexer`] gives the tokens.

pub mod ast;
mod control_flow;
mod expected;
mod format;
mod grammar;
mod kind;
mod landmarks;
mod lexer;
pub(crate) mod literal;
mod parser;
mod recovery;
mod tree;
mod validate;

/// The library of the untyped tree, in the version that [`SyntaxNode`] comes from.
pub use rowan;

pub use self::kind::{OpsLanguage, SyntaxKind, SyntaxNode};
pub use self::lexer::{KEYWORDS, is_name};
pub use self::tree::SyntaxTree;
