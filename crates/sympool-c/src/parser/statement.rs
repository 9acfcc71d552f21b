//! Statements.

use super::attribute::Attributes;
use super::{Parsed, Parser};
use crate::keyword::Keyword;
use crate::types::Ty;
use crate::{Kind, ScopeKind};

/// The type of a statement that is an expression. The last one is that of a statement expression.
type Value = Option<Ty>;

impl Parser<'_> {
    pub(super) fn block(&mut self) -> Parsed<Value> {
        self.enter(ScopeKind::Block);
        let value = self.block_items()?;
        self.leave();
        Ok(value)
    }

    /// Parses `{ … }` in the current scope.
    pub(super) fn block_items(&mut self) -> Parsed<Value> {
        self.expect(Kind::LeftBrace)?;
        let mut value = None;
        while self.before(Kind::RightBrace) {
            if !self.eat(Kind::Semicolon) {
                value = self.statement();
            }
        }
        self.expect(Kind::RightBrace)?;
        Ok(value)
    }

    /// A statement or a declaration, with its labels.
    fn statement(&mut self) -> Value {
        self.recovering(|parser| parser.nested(Self::labelled_statement))
            .unwrap_or(Some(self.types.unknown))
    }

    fn labelled_statement(&mut self) -> Parsed<Value> {
        let start = self.token.range;
        loop {
            match self.token.keyword {
                Some(Keyword::Case) => {
                    self.bump();
                    self.constant_expression()?;
                    if self.eat(Kind::Ellipsis) {
                        self.constant_expression()?;
                    }
                    self.expect(Kind::Colon)?;
                }
                Some(Keyword::Default) => {
                    self.bump();
                    self.expect(Kind::Colon)?;
                }
                Some(Keyword::Extension) => _ = self.bump(),
                _ if self.at_attribute() => {
                    let attributes = self.attributes()?;
                    if self.at_declaration() && self.peek().kind != Kind::Colon {
                        return self.declaration(attributes).map(|()| None);
                    }
                }
                _ => match self.token.name() {
                    Some(name) if self.peek().kind == Kind::Colon => {
                        self.define_label(name);
                        self.bump();
                        self.bump();
                    }
                    // A label may end a block.
                    _ if self.at(Kind::RightBrace) && self.token.range != start => return Ok(None),
                    _ => return self.unlabelled_statement(),
                },
            }
        }
    }

    fn unlabelled_statement(&mut self) -> Parsed<Value> {
        match self.token.keyword {
            Some(Keyword::If) => self.if_chain()?,
            Some(keyword @ (Keyword::While | Keyword::Switch | Keyword::For | Keyword::Do)) => {
                let levels = self.enter_since_c99(ScopeKind::Statement);
                self.bump();
                self.controlled(keyword)?;
                self.leave_down_to(levels);
            }
            Some(keyword @ (Keyword::Return | Keyword::Goto | Keyword::Jump)) => {
                self.bump();
                if keyword == Keyword::Goto && !self.at(Kind::Star) {
                    self.label_use()?;
                } else if keyword != Keyword::Jump && !self.at(Kind::Semicolon) {
                    self.expression()?;
                }
                self.expect_semicolon()?;
            }
            Some(Keyword::Try) => self.try_statement()?,
            Some(Keyword::Asm) => self.asm_statement()?,
            Some(Keyword::StaticAssert) => self.static_assertion()?,
            Some(Keyword::LocalLabel) => self.local_labels()?,
            _ if self.at(Kind::LeftBrace) => _ = self.block()?,
            _ if self.at(Kind::Semicolon) => _ = self.bump(),
            _ if self.at_declaration() => self.declaration(Attributes::default())?,
            _ => {
                let value = self.expression()?;
                self.expect_semicolon()?;
                return Ok(Some(value.ty));
            }
        }
        Ok(None)
    }

    /// Each `if` of a chain lies in the scope of the one before, and all end together.
    fn if_chain(&mut self) -> Parsed {
        let levels = self.levels.len();
        loop {
            self.enter_since_c99(ScopeKind::Statement);
            self.bump();
            self.condition()?;
            self.body();
            if !self.eat_keyword(Keyword::Else) {
                break;
            }
            if !self.at_keyword(Keyword::If) {
                self.body();
                break;
            }
        }
        self.leave_down_to(levels);
        Ok(())
    }

    /// A loop or a `switch`, after its keyword.
    fn controlled(&mut self, keyword: Keyword) -> Parsed {
        match keyword {
            Keyword::For => self.header(Self::for_clauses)?,
            Keyword::Do => {}
            _ => self.condition()?,
        }
        self.body();
        if keyword == Keyword::Do {
            if !self.eat_keyword(Keyword::While) {
                return Err(self.expected("`while`"));
            }
            self.condition()?;
            self.expect_semicolon()?;
        }
        Ok(())
    }

    /// Microsoft's `__try { … } __except (…) { … }`, or the same with `__finally`.
    fn try_statement(&mut self) -> Parsed {
        self.bump();
        self.block()?;
        if self.eat_keyword(Keyword::Except) {
            self.condition()?;
        } else if !self.eat_keyword(Keyword::Finally) {
            return Err(self.expected("`__except` or `__finally`"));
        }
        self.block().map(drop)
    }

    fn for_clauses(&mut self) -> Parsed {
        while self.eat_keyword(Keyword::Extension) {}
        if self.at_keyword(Keyword::StaticAssert) {
            self.static_assertion()?;
        } else if self.at_declaration() || self.at_attribute() {
            // Compilers give this declaration its own scope even in C89, which does not allow it.
            if self.dialect.standard.year() < 1999 {
                self.enter(ScopeKind::Statement);
            }
            self.declaration(Attributes::default())?;
        } else {
            self.expression_before(Kind::Semicolon)?;
            self.expect(Kind::Semicolon)?;
        }
        self.expression_before(Kind::Semicolon)?;
        self.expect(Kind::Semicolon)?;
        self.expression_before(Kind::RightParen)
    }

    fn expression_before(&mut self, end: Kind) -> Parsed {
        if self.at(end) { Ok(()) } else { self.expression().map(drop) }
    }

    fn condition(&mut self) -> Parsed {
        self.header(|parser| parser.expression().map(drop))
    }

    fn body(&mut self) {
        let levels = self.enter_since_c99(ScopeKind::Block);
        self.statement();
        self.leave_down_to(levels);
    }

    /// Returns the number of levels to go back to.
    #[inline]
    fn enter_since_c99(&mut self, kind: ScopeKind) -> usize {
        let levels = self.levels.len();
        if self.dialect.standard.year() >= 1999 {
            self.enter(kind);
        }
        levels
    }
}
