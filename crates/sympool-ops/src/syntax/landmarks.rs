//! What the tokens around the parser say about where it is.

use super::parser::Cursor;
use super::{SyntaxKind as Kind, literal};

pub(super) trait Landmarks {
    /// The text from the start of the current token on.
    fn rest(&self) -> &str;

    /// The kinds of the next few tokens, with keywords as names.
    fn kinds_ahead(&self) -> impl Iterator<Item = Kind>;

    /// Whether the statement under way cannot go on here.
    fn at_statement_boundary(&self) -> bool;

    /// Whether this is quoted text that is left open.
    fn at_unterminated(&self) -> bool;

    /// Three backticks come along when code is copied out of Markdown.
    fn at_code_fence(&self) -> bool;

    /// Whether the rest of the line is not meant as code.
    fn at_foreign_comment(&self) -> bool;
}

impl Landmarks for Cursor<'_> {
    fn rest(&self) -> &str {
        &self.source().text()[self.range().start().into()..]
    }

    fn kinds_ahead(&self) -> impl Iterator<Item = Kind> {
        self.lookahead().map(|token| if token.kind.is_keyword() { Kind::Name } else { token.kind })
    }

    #[inline]
    fn at_statement_boundary(&self) -> bool {
        match self.kind() {
            Kind::End | Kind::Semicolon | Kind::CloseBrace => true,
            Kind::Name => {
                self.at_line_start() && self.kinds_ahead().next() == Some(Kind::OpenParen)
            }
            Kind::OpString => self.at_line_start(),
            Kind::Unknown => self.at_foreign_comment() && self.at_line_start(),
            kind if kind.is_declaration_keyword() => {
                matches!(self.kinds_ahead().next(), Some(Kind::Name | Kind::String))
            }
            _ => false,
        }
    }

    fn at_unterminated(&self) -> bool {
        self.kind().is_quoted() && !literal::is_closed(self.text())
    }

    fn at_code_fence(&self) -> bool {
        self.rest().starts_with("```")
    }

    fn at_foreign_comment(&self) -> bool {
        self.text() == "#" || self.at_code_fence()
    }
}
