//! A kit for hand-written parsers that go on after errors.
//!
//! List your tokens and nodes with [`kinds!`], and write a function for each rule of the grammar, which drives a
//! [`Parser`]. Any text then gives a [`Tree`] with its errors. That is one flat array whose names carry their symbols,
//! which [`views!`] gives typed accessors, and which becomes a lossless [`rowan`] tree when you ask.
//!
//! ```
//! use sympool_diagnostics::Source;
//! use sympool_intern::Pool;
//! use sympool_lex::TokenKind;
//! use sympool_syntax::{Parser, Tree, kinds, views};
//!
//! kinds! {
//!     #[logos(skip " +")]
//!     enum Kind {
//!         #[regex("[a-z]+")] Name,
//!         #[regex("[0-9]+")] Number,
//!         #[regex("[(),;]")] Sign,
//!         Call,
//!     }
//! }
//!
//! impl TokenKind for Kind {
//!     const ERROR: Kind = Kind::Unknown;
//!     fn is_name(self) -> bool { self == Kind::Name }
//! }
//!
//! views! { Kind;
//!     struct Call { callee: Name, arguments: [Number] }
//!     struct Name {}
//!     struct Number {}
//! }
//!
//! fn call(parser: &mut Parser<'_, Kind>) {
//!     parser.node(Kind::Call, |parser| {
//!         parser.expect(Kind::Name);
//!         parser.list("(", ",", ")", |parser| _ = parser.expect(Kind::Number));
//!         parser.expect(";");
//!     });
//! }
//!
//! let (source, mut pool) = (Source::new("a", "move(1 2); turn(90);"), Pool::new());
//! let tree = Tree::parse(&source, &mut pool, |parser| parser.statements(";", Kind::Name, call));
//! assert_eq!(tree.diagnostics()[0].message(), "expected `,` or `)`, found `2`");
//! assert_eq!(tree.syntax().text(), source.text());
//!
//! let calls: Vec<Call> = tree.root().views().collect();
//! assert_eq!(calls[0].arguments().count(), 2);
//! assert_eq!(calls[1].callee().unwrap().symbol(), pool.get("turn"));
//! ```

mod crossing;
mod element;
mod entry;
mod kind;
mod label;
mod lossless;
mod parser;
mod pattern;
mod recorder;
mod tree;
mod view;
mod words;

/// The library of the lexer, in the version that [`kinds!`] derives from.
pub use logos;
/// The library of the lossless tree, in the version that [`SyntaxNode`] comes from.
pub use rowan;

pub use crate::element::Element;
pub use crate::kind::Syntax;
pub use crate::label::Label;
pub use crate::lossless::{RowanLanguage, SyntaxNode};
pub use crate::parser::{Operators, Parser};
pub use crate::pattern::Pattern;
pub use crate::recorder::Marker;
pub use crate::tree::Tree;
pub use crate::view::View;
pub use crate::words::words_after;
