//! Reports syntax errors, and finds the place from which parsing can go on.

use logos::Logos;
use sympool_diagnostics::TextRange;

use super::expected::{Expected, describe_unexpected};
use super::landmarks::Landmarks;
use super::parser::Parser;
use super::{SyntaxKind as Kind, SyntaxTree};
use crate::codes;

impl Parser<'_, '_> {
    /// Whether this `;` is followed by more of a list, as in `f(1; 2)`.
    pub(super) fn at_semicolon_for_comma(&self) -> bool {
        let mut ahead = self.kinds_ahead();
        ahead.next().is_some_and(|next| next == Kind::Name || next.is_scalar())
            && matches!(ahead.next(), Some(Kind::Comma | Kind::Semicolon | Kind::CloseParen))
    }

    /// Whether a top-level declaration inside a block is better explained by a missing `}`.
    pub(super) fn at_missing_brace(&mut self) -> bool {
        if !matches!(self.kind(), Kind::ImportKeyword | Kind::OpKeyword | Kind::DefKeyword) {
            return false;
        }
        let text = self.source().text();
        let surplus = self.surplus_braces.get_or_insert_with(|| {
            let count = |brace: Kind| Kind::lexer(text).filter(|kind| *kind == Ok(brace)).count();
            count(Kind::OpenBrace).saturating_sub(count(Kind::CloseBrace))
        });
        if *surplus == 0 {
            return false;
        }
        *surplus -= 1;
        true
    }

    /// After a name that starts a statement: the keyword that it stands in for, as in `var x = 1`.
    #[inline]
    pub(super) fn misspelt_keyword(&mut self, name: TextRange) -> Option<Kind> {
        if self.at(Kind::OpenParen) || self.at(Kind::End) || self.at_line_start() {
            return None;
        }
        let in_parameters = |kind: &Kind| matches!(kind, Kind::Name | Kind::Comma | Kind::DotDot);
        let written = self.source().text()[name].to_ascii_lowercase();
        let keyword = match (self.kind(), self.kinds_ahead().next()) {
            (Kind::String, _) if written.starts_with('i') => Kind::ImportKeyword,
            (Kind::Name | Kind::Underscore, Some(Kind::Equals)) => Kind::LetKeyword,
            (Kind::Name, Some(Kind::OpenParen)) => {
                match self.kinds_ahead().skip(1).skip_while(in_parameters).nth(1) {
                    Some(Kind::OpenBrace) => Kind::DefKeyword,
                    _ if written.contains(['o', 'p']) => Kind::OpKeyword,
                    _ => return None,
                }
            }
            _ => return None,
        };
        self.report(|parser| {
            let span = parser.source().span(name);
            let message = format!("`{}` is not a keyword", span.text());
            let error = codes::UNEXPECTED_TOKEN.at(span.clone(), message, "");
            error.with_suggestion(span, keyword.name(), "this declaration starts with")
        });
        Some(keyword)
    }

    pub(super) fn unexpected(&mut self, expected: Expected) {
        self.has_lost_text |= self.at_unterminated();
        self.error(|parser| describe_unexpected(parser, expected));
    }

    pub(super) fn missing_semicolon(&mut self) {
        let at_call = self.at(Kind::Name) && self.kinds_ahead().next() == Some(Kind::OpenParen);
        let at_block = self.at(Kind::OpenBrace) && self.at_line_start();
        let at_sequence = self.at(Kind::OpString) && !self.is_recovering();
        if at_call || at_block || at_sequence || self.at_statement_boundary() {
            return self.error(|parser| {
                let error = codes::MISSING_SEMICOLON.at(parser.gap(), "expected `;`", "");
                error.with_suggestion(parser.gap(), ";", "end the statement")
            });
        }
        self.unexpected(Expected::Symbol(';'));
        self.skip_rest_of_statement();
    }

    pub(super) fn unclosed_list(&mut self, open: TextRange, close: Kind) {
        self.look_at_end();
        self.unclosed(open, close.closing_symbol());
    }

    pub(super) fn unclosed_block(&mut self, open: TextRange) {
        if self.has_lost_text {
            self.set_recovering(true);
        }
        self.unclosed_list(open, Kind::CloseBrace);
    }

    pub(super) fn report_misplaced(&mut self, range: TextRange, keyword: Kind) {
        self.report(|parser| {
            let message = format!("`{}` is allowed only at the top level", keyword.name());
            codes::MISPLACED_DECLARATION.at(parser.source().span(range), message, "inside a block")
        });
    }

    pub(super) fn report_trailing_comma(&mut self) {
        self.report(|parser| {
            let comma = parser.source().span(parser.previous().range);
            let message = "JSON allows no comma after the last item";
            let error = codes::UNEXPECTED_TOKEN.at(comma.clone(), message, "");
            error.with_suggestion(comma, "", "remove the comma")
        });
    }

    /// Skips from a token that starts no statement. It takes at least that token.
    pub(super) fn skip_non_statement(&mut self) {
        self.has_lost_text |= self.at_unterminated();
        let is_lone = matches!(self.kind(), Kind::Semicolon | Kind::CloseBrace);
        self.error(|parser| match describe_unexpected(parser, Expected::Statement) {
            error if is_lone => error.with_suggestion(parser.span(), "", "remove it"),
            error => error,
        });
        let is_foreign_comment = self.at_foreign_comment();
        self.skip_token();
        if is_foreign_comment {
            self.skip_while(|parser| !parser.at_line_start());
        } else if !is_lone && !self.at_line_start() {
            self.skip_rest_of_statement();
        }
    }

    /// Refuses the bracket here, and takes it with all that it holds.
    pub(super) fn skip_too_deep(&mut self) {
        self.error(|parser| {
            let message = format!("this is nested more than {} levels deep", SyntaxTree::MAX_DEPTH);
            codes::NESTING_TOO_DEEP.at(parser.span(), message, "")
        });
        let start = self.mark();
        let mut depth = 1;
        self.bump();
        while depth > 0 && !self.at(Kind::End) {
            depth = depth_after(depth, self.kind());
            self.bump();
        }
        self.close(start, Kind::Error);
    }

    /// Skips one token, and if it opens a bracket, on to where that closes or the statement ends.
    pub(super) fn skip_group(&mut self) {
        let start = self.mark();
        let mut depth = depth_after(0, self.kind());
        self.bump();
        while depth > 0 && (self.at(Kind::CloseBrace) || !self.at_statement_boundary()) {
            depth = depth_after(depth, self.kind());
            self.bump();
        }
        self.close(start, Kind::Error);
    }

    fn skip_token(&mut self) {
        let start = self.mark();
        self.bump();
        self.close(start, Kind::Error);
    }

    /// Skips through the next `;`, keeping braces balanced.
    fn skip_rest_of_statement(&mut self) {
        let mut braces: usize = 0;
        self.skip_while(|parser| {
            let stops = braces == 0 && parser.at_statement_boundary();
            match parser.kind() {
                Kind::OpenBrace => braces += 1,
                Kind::CloseBrace => braces = braces.saturating_sub(1),
                _ => {}
            }
            !stops
        });
        self.eat(Kind::Semicolon);
    }
}

fn depth_after(depth: usize, kind: Kind) -> usize {
    match kind {
        Kind::OpenParen | Kind::OpenBracket | Kind::OpenBrace => depth + 1,
        _ if kind.is_closer() => depth.saturating_sub(1),
        _ => depth,
    }
}
