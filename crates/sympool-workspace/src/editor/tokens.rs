//! A language's tokens, as far as an editor needs them for colours.

/// Which colour a token gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TokenClass {
    /// A comment.
    Comment,
    /// A string or a character.
    String,
    /// A number.
    Number,
    /// Any other literal.
    Constant,
    /// A keyword, reserved or not.
    Keyword,
    /// An operator, a bracket or a separator.
    Sign,
    /// A name. Its colour comes from the server, which knows what it names.
    Name,
}

/// How some tokens are written. A pattern is one of the [regex](https://docs.rs/regex) crate, without `^`, `$` or `\b`.
///
/// ```
/// # use sympool_workspace::{Assists, FrontEnd, TokenClass, TokenShape};
/// # fn assists<F: FrontEnd>() -> Assists<F> {
/// let mut assists = Assists::default();
/// assists.tokens = &[
///     (TokenClass::Number, TokenShape::Pattern("[0-9]+|#[0-9a-f]+")),
///     (TokenClass::String, TokenShape::Through("<<<", ">>>")),
///     (TokenClass::Sign, TokenShape::Texts(&["(", ")", "+", "+="])),
/// ];
/// # assists
/// # }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TokenShape {
    /// One of these texts.
    Texts(&'static [&'static str]),
    /// One of these texts, in any case.
    CaselessTexts(&'static [&'static str]),
    /// What a pattern matches.
    Pattern(&'static str),
    /// A pattern, and the rest of the line.
    Line(&'static str),
    /// A pattern that ends in a quote, and all up to the same quote or the end of the line. A `\` escapes what follows.
    Quoted(&'static str),
    /// A pattern, and all up to a text, over any lines.
    Through(&'static str, &'static str),
}
