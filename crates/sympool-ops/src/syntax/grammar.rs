//! One function for each production.
//!
//! Every loop here takes at least one token in each round. Recursion, and with it the depth of the
//! tree, is bounded by [`SyntaxTree::MAX_DEPTH`] for blocks and as much again for values.

use rustc_hash::FxHashMap;
use sympool_diagnostics::TextRange;

use super::expected::Expected;
use super::landmarks::Landmarks;
use super::parser::Parser;
use super::{SyntaxKind as Kind, SyntaxTree, literal};
use crate::codes;

impl Parser<'_, '_> {
    pub(super) fn file(&mut self) {
        while !self.at(Kind::End) {
            self.statement(0);
        }
    }

    /// A packed table. Its values lie two objects deep, and may nest as far as any others.
    pub(super) fn json_file(&mut self) {
        if !self.literal(SyntaxTree::MAX_DEPTH + 2) {
            self.unexpected(Expected::Symbol('{'));
        } else if !self.at(Kind::End) {
            self.unexpected(Expected::End);
        }
        self.skip_while(|_| true);
    }

    fn statement(&mut self, depth: usize) {
        let follows_statement = matches!(self.previous().kind, Kind::Semicolon | Kind::CloseBrace);
        let is_fresh = follows_statement || self.at(Kind::Unknown);
        if self.kind().starts_statement() || (is_fresh && self.at_line_start()) {
            self.set_recovering(false);
        }
        match self.kind() {
            Kind::OpenBrace => return self.block(depth),
            Kind::OpString if self.at_code_fence() => return self.skip_non_statement(),
            Kind::Name => {
                if let Some(lacking) = self.at_control_flow() {
                    return self.skip_control_flow(lacking);
                }
            }
            kind if !kind.starts_statement() => return self.skip_non_statement(),
            _ => {}
        }
        let (start, first) = (self.mark(), self.range());
        let kind = match self.kind() {
            Kind::OpString => {
                self.bump_quoted();
                self.end_statement();
                Kind::Sequence
            }
            Kind::Name => {
                self.bump();
                match self.misspelt_keyword(first) {
                    Some(keyword) => self.declaration(keyword, first, depth),
                    None => self.call(),
                }
            }
            keyword => {
                self.bump();
                self.declaration(keyword, first, depth)
            }
        };
        self.close(start, kind);
    }

    /// What follows a keyword.
    fn declaration(&mut self, keyword: Kind, keyword_range: TextRange, depth: usize) -> Kind {
        if depth > 0 && keyword != Kind::LetKeyword {
            self.report_misplaced(keyword_range, keyword);
        }
        match keyword {
            Kind::ImportKeyword => self.import(),
            Kind::OpKeyword => self.op(),
            Kind::DefKeyword => self.def(depth),
            _ => self.let_statement(depth),
        }
    }

    fn import(&mut self) -> Kind {
        self.expect_quoted(Kind::String, Expected::Path);
        self.end_statement();
        Kind::Import
    }

    fn op(&mut self) -> Kind {
        self.declared_name();
        self.parameters(true);
        self.character_clause();
        self.end_statement();
        Kind::Op
    }

    fn def(&mut self, depth: usize) -> Kind {
        self.declared_name();
        self.parameters(false);
        if !self.at(Kind::OpenBrace) {
            self.unexpected(Expected::Symbol('{'));
            self.skip_while(|parser| {
                !parser.at(Kind::OpenBrace) && !parser.at_statement_boundary()
            });
        }
        if self.at(Kind::OpenBrace) {
            self.block(depth);
        } else {
            self.end_statement();
        }
        Kind::Def
    }

    fn let_statement(&mut self, depth: usize) -> Kind {
        if !self.eat(Kind::Underscore) {
            self.declared_name();
        }
        if !self.eat(Kind::Equals) {
            self.unexpected(Expected::Symbol('='));
        }
        if (self.at(Kind::Name) && self.at_statement_boundary()) || !self.value() {
            self.unexpected(Expected::Value);
            self.skip_while(|parser| {
                !parser.at(Kind::AsKeyword) && !parser.at_statement_boundary()
            });
        }
        if depth > 0 && self.at(Kind::AsKeyword) {
            self.report_misplaced(self.range(), Kind::AsKeyword);
        }
        self.character_clause();
        self.end_statement();
        Kind::Let
    }

    fn declared_name(&mut self) {
        if !self.eat(Kind::Name) {
            self.unexpected(Expected::Name);
            self.skip_while(|parser| {
                !matches!(parser.kind(), Kind::OpenParen | Kind::Equals | Kind::OpenBrace)
                    && !parser.at_statement_boundary()
            });
        }
    }

    fn parameters(&mut self, allows_rest: bool) {
        if !self.at(Kind::OpenParen) {
            return self.unexpected(Expected::Symbol('('));
        }
        let start = self.mark();
        let rules = List { close: Kind::CloseParen, item: Expected::Name };
        self.list(rules, |parser| {
            if allows_rest && parser.eat(Kind::DotDot) {
                if !parser.at(Kind::CloseParen) {
                    parser.unexpected(Expected::Symbol(')'));
                }
                return true;
            }
            parser.eat(Kind::Name)
        });
        self.close(start, Kind::Parameters);
    }

    fn character_clause(&mut self) {
        if self.eat(Kind::AsKeyword) {
            self.expect_quoted(Kind::Character, Expected::Character);
        }
    }

    fn expect_quoted(&mut self, kind: Kind, expected: Expected) {
        if self.at(kind) { self.bump_quoted() } else { self.unexpected(expected) }
    }

    fn block(&mut self, depth: usize) {
        if depth == SyntaxTree::MAX_DEPTH {
            return self.skip_too_deep();
        }
        let (start, open) = (self.mark(), self.range());
        self.bump();
        while !matches!(self.kind(), Kind::CloseBrace | Kind::End) && !self.at_missing_brace() {
            self.statement(depth + 1);
        }
        if !self.eat(Kind::CloseBrace) {
            self.unclosed_block(open);
        }
        self.close(start, Kind::Block);
    }

    /// What follows the callable's name.
    fn call(&mut self) -> Kind {
        if self.at(Kind::OpenParen) {
            let rules = List { close: Kind::CloseParen, item: Expected::Value };
            self.list(rules, Parser::value);
        } else {
            self.unexpected(Expected::Symbol('('));
        }
        self.end_statement();
        Kind::Call
    }

    fn end_statement(&mut self) {
        if !self.eat(Kind::Semicolon) && !matches!(self.kind(), Kind::CloseBrace | Kind::End) {
            self.missing_semicolon();
        }
    }

    #[inline]
    fn value(&mut self) -> bool {
        self.eat(Kind::Name) || self.literal(SyntaxTree::MAX_DEPTH)
    }

    /// A JSON value that may open `levels` more brackets, if one starts here.
    fn literal(&mut self, levels: usize) -> bool {
        match self.kind() {
            Kind::Number => self.bump_number(),
            Kind::String => self.bump_quoted(),
            Kind::True | Kind::False | Kind::Null => self.bump(),
            Kind::OpenBracket | Kind::OpenBrace if levels == 0 => self.skip_too_deep(),
            Kind::OpenBracket => self.array(levels - 1),
            Kind::OpenBrace => self.object(levels - 1),
            _ => return false,
        }
        true
    }

    fn array(&mut self, levels: usize) {
        let start = self.mark();
        let rules = List { close: Kind::CloseBracket, item: Expected::JsonValue };
        self.list(rules, |parser| parser.literal(levels));
        self.close(start, Kind::Array);
    }

    fn object(&mut self, levels: usize) {
        let start = self.mark();
        let mut keys: FxHashMap<String, TextRange> = FxHashMap::default();
        let rules = List { close: Kind::CloseBrace, item: Expected::Key };
        self.list(rules, |parser| parser.member(levels, &mut keys));
        self.close(start, Kind::Object);
    }

    fn member(&mut self, levels: usize, keys: &mut FxHashMap<String, TextRange>) -> bool {
        if !self.at(Kind::String) {
            return false;
        }
        let key = literal::unquote(self.text()).filter(|_| !self.is_recovering());
        if let Some(first) = key.and_then(|key| keys.insert(key, self.range())) {
            self.report(|parser| {
                let message = format!("the key {} appears twice", parser.text());
                let error = codes::DUPLICATE_KEY.at(parser.span(), message, "again here");
                error.with_secondary(parser.source().span(first), "first here")
            });
        }
        let start = self.mark();
        self.bump_quoted();
        if !self.eat(Kind::Colon) {
            self.unexpected(Expected::Symbol(':'));
        }
        if !self.literal(levels) {
            self.unexpected(Expected::JsonValue);
        }
        self.close(start, Kind::Member);
        true
    }

    /// Items between the current token and its closer. `item` takes one, or returns false and takes
    /// nothing. The list goes on past anything else, so that later items stay in the tree.
    #[inline]
    fn list(&mut self, rules: List, mut item: impl FnMut(&mut Self) -> bool) {
        let open = self.range();
        self.bump();
        while !self.at_list_end(rules) {
            if !item(self) {
                self.unexpected(rules.item);
                self.skip_group();
                self.eat(Kind::Comma);
            } else if self.eat(Kind::Comma) {
                if rules.close != Kind::CloseParen && self.at(rules.close) {
                    self.report_trailing_comma();
                }
            } else if !self.at_list_end(rules) {
                self.unexpected(Expected::CommaOr(rules.close.closing_symbol()));
            }
        }
        if !self.eat(rules.close) {
            self.unclosed_list(open, rules.close);
        }
    }

    #[inline]
    fn at_list_end(&self, rules: List) -> bool {
        match self.kind() {
            Kind::Number | Kind::String => false,
            // After parameters, this is the body.
            Kind::OpenBrace => rules.item == Expected::Name,
            Kind::AsKeyword => self.kinds_ahead().next() == Some(Kind::Character),
            Kind::Semicolon => !self.at_semicolon_for_comma(),
            kind => kind.is_closer() || self.at_statement_boundary(),
        }
    }
}

#[derive(Clone, Copy)]
struct List {
    close: Kind,
    item: Expected,
}
