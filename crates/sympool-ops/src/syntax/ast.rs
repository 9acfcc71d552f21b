//! Typed views of a [`SyntaxTree`](super::SyntaxTree).
//!
//! Any part of broken code can be missing, so most accessors return an `Option`. The views are
//! `Copy`, and walking them allocates nothing.

use std::sync::Arc;

use sympool_diagnostics::TextRange;
use sympool_intern::Symbol;
use sympool_syntax::views;

use super::SyntaxKind;
use super::kind::Element;
use super::literal::{self, Characters};
use crate::{Number, Value};

views! { SyntaxKind;
    /// Anything that a file or a block holds.
    #[non_exhaustive]
    pub enum Statement {
        /// An import.
        Import,
        /// An operation's declaration.
        Op,
        /// A definition.
        Def,
        /// A value's declaration.
        Let,
        /// A block.
        Block,
        /// A call.
        Call,
        /// An operation string.
        Sequence,
    }
    /// `import "palette.ops";`
    pub struct Import {}
    /// `op circle(x, y, d) as 'A';`
    pub struct Op {
        /// The parameters.
        parameters: Parameters,
    }
    /// `def badge(size) { … }`
    pub struct Def {
        /// The parameters.
        parameters: Parameters,
        /// The body.
        body: Block,
    }
    /// `(x, y, ..)`
    pub struct Parameters {}
    /// `let thirty = 30 as 'a';`
    pub struct Let {}
    /// `{ … }`
    pub struct Block {
        /// The statements, in order.
        statements: [Statement],
    }
    /// `circle(30, 30, size);`
    pub struct Call {}
    /// `` `AaabBabcc`; ``
    pub struct Sequence {}
}

/// An argument, or the value of a `let`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Expression<'a> {
    /// The name of a value.
    Name(Token<'a>),
    /// A JSON value.
    Literal(Literal<'a>),
}

/// A JSON value.
#[derive(Clone, Copy, Debug)]
pub struct Literal<'a>(Element<'a>);

/// One token.
#[derive(Clone, Copy, Debug)]
pub struct Token<'a>(Element<'a>);

/// The kit's views have this method only through `Deref`, so they lack a path such as `Call::range`.
macro_rules! ranges {
    ($($view:ident),*) => {$(
        impl $view<'_> {
            /// Where it is, without the white space and comments around it.
            #[inline]
            pub fn range(self) -> TextRange {
                self.0.range()
            }
        }
    )*};
}

ranges!(Import, Op, Def, Parameters, Let, Block, Call, Sequence, Literal, Token);

impl<'a> Import<'a> {
    /// The string that holds the path.
    pub fn path(self) -> Option<Token<'a>> {
        token(self.0, SyntaxKind::String)
    }
}

impl<'a> Op<'a> {
    /// The name that is declared.
    pub fn name(self) -> Option<Token<'a>> {
        declared_name(self.0)
    }

    /// The character after `as`.
    pub fn character(self) -> Option<Token<'a>> {
        token(self.0, SyntaxKind::Character)
    }
}

impl<'a> Def<'a> {
    /// The name that is declared.
    pub fn name(self) -> Option<Token<'a>> {
        declared_name(self.0)
    }
}

impl<'a> Parameters<'a> {
    /// The names, in order.
    pub fn names(self) -> impl Iterator<Item = Token<'a>> {
        self.0.children().filter(|child| child.kind() == SyntaxKind::Name).map(Token)
    }

    /// Whether `..` allows further arguments.
    pub fn has_rest(self) -> bool {
        self.0.child(SyntaxKind::DotDot).is_some()
    }
}

impl<'a> Let<'a> {
    /// The name that is declared. `let _` has none.
    pub fn name(self) -> Option<Token<'a>> {
        declared_name(self.0)
    }

    /// The value.
    pub fn value(self) -> Option<Expression<'a>> {
        self.0
            .children()
            .skip_while(|child| child.kind() != SyntaxKind::Equals)
            .find_map(expression)
    }

    /// The character after `as`.
    pub fn character(self) -> Option<Token<'a>> {
        token(self.0, SyntaxKind::Character)
    }
}

impl Block<'_> {
    pub(crate) fn is_closed(self) -> bool {
        self.0.child(SyntaxKind::CloseBrace).is_some()
    }
}

impl<'a> Call<'a> {
    /// The name of the operation or `def`.
    #[inline]
    pub fn callee(self) -> Option<Token<'a>> {
        token(self.0, SyntaxKind::Name)
    }

    /// The arguments, in order.
    #[inline]
    pub fn arguments(self) -> impl Iterator<Item = Expression<'a>> {
        self.0.children().skip(1).filter_map(expression)
    }

    /// Whether it has no parentheses, as in `x = 1`, or has a block, as in `f(x) { … }`.
    pub(crate) fn may_be_other_statement(self) -> bool {
        let is_block = |child: Element<'_>| {
            child.kind() == SyntaxKind::Error && child.child(SyntaxKind::OpenBrace).is_some()
        };
        self.0.child(SyntaxKind::OpenParen).is_none() || self.0.children().any(is_block)
    }
}

impl<'a> Sequence<'a> {
    /// The operation string.
    pub fn string(self) -> Option<Token<'a>> {
        token(self.0, SyntaxKind::OpString)
    }
}

impl Statement<'_> {
    /// Whether this has an `as` that no sound character follows, or an error where one could be.
    pub(crate) fn may_hide_character(self) -> bool {
        let (element, character) = match self {
            Statement::Op(op) => (op.0, op.character()),
            Statement::Let(declaration) => (declaration.0, declaration.character()),
            _ => return false,
        };
        (element.is_broken() || character.is_some()) && character.and_then(Token::only).is_none()
    }
}

impl<'a> Literal<'a> {
    /// The value, unless it has a syntax error.
    pub fn value(self) -> Option<Value> {
        let text = self.0.text();
        Some(match self.0.kind() {
            SyntaxKind::Null => Value::Null,
            SyntaxKind::True => Value::Bool(true),
            SyntaxKind::False => Value::Bool(false),
            SyntaxKind::Number => Value::Number(Number::parse(text)?),
            SyntaxKind::String => literal::unquote(text)?.into(),
            _ if self.0.is_broken() => return None,
            SyntaxKind::Array => {
                let items = self.0.children().filter_map(Literal::cast);
                Value::Array(items.map(Literal::value).collect::<Option<_>>()?)
            }
            _ => {
                let member = |(key, value): (Token<'_>, Literal<'_>)| {
                    Some((Arc::from(key.unquoted()?), value.value()?))
                };
                Value::Object(self.members()?.map(member).collect::<Option<_>>()?)
            }
        })
    }

    /// The keys and values, if this is an object.
    pub(crate) fn members(self) -> Option<impl Iterator<Item = (Token<'a>, Literal<'a>)>> {
        let members = self.0.children().filter(|child| child.kind() == SyntaxKind::Member);
        (self.0.kind() == SyntaxKind::Object).then_some(members.filter_map(|member| {
            let value = member.children().skip(1).find_map(Literal::cast)?;
            Some((token(member, SyntaxKind::String)?, value))
        }))
    }

    #[inline]
    pub(super) fn cast(element: Element<'a>) -> Option<Literal<'a>> {
        let kind = element.kind();
        let is_literal = kind.is_scalar() || matches!(kind, SyntaxKind::Array | SyntaxKind::Object);
        is_literal.then_some(Literal(element))
    }
}

impl<'a> Token<'a> {
    /// What kind of token it is.
    pub fn kind(self) -> SyntaxKind {
        self.0.kind()
    }

    /// The text as it is written.
    pub fn text(self) -> &'a str {
        self.0.text()
    }

    /// The symbol of a name. Any other token has none.
    #[inline]
    pub fn symbol(self) -> Option<Symbol> {
        self.0.symbol()
    }

    /// What a string, a character or an operation string holds, unless it has a syntax error.
    pub fn unquoted(self) -> Option<String> {
        self.kind().is_quoted().then(|| literal::unquote(self.text()))?
    }

    pub(crate) fn characters(self) -> Characters<'a> {
        Characters::new(self.text(), self.range().start())
    }

    /// The one character that the quotes hold, and where it is spelled.
    pub(crate) fn only(self) -> Option<(char, TextRange)> {
        let mut characters = self.characters();
        let (character, range) = characters.next()?;
        let is_sound = characters.next().is_none() && literal::is_closed(self.text());
        Some((character.ok().filter(|_| is_sound)?, range))
    }
}

#[inline]
fn expression(element: Element<'_>) -> Option<Expression<'_>> {
    match element.kind() {
        SyntaxKind::Name => Some(Expression::Name(Token(element))),
        _ => Literal::cast(element).map(Expression::Literal),
    }
}

#[inline]
fn token(parent: Element<'_>, kind: SyntaxKind) -> Option<Token<'_>> {
    parent.child(kind).map(Token)
}

/// The first child is the keyword, which is a name too where it is misspelt.
fn declared_name(declaration: Element<'_>) -> Option<Token<'_>> {
    let mut head = declaration.children().skip(1).take_while(|child| {
        !matches!(child.kind(), SyntaxKind::Equals | SyntaxKind::Underscore | SyntaxKind::Error)
    });
    head.find(|child| child.kind() == SyntaxKind::Name).map(Token)
}
