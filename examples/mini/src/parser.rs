//! Parses a file and binds its names, in one pass.

use sympool::Symbol;
use sympool::lex::{Lexer, TokenBuffer};
use sympool::scope::{
    BindingId, Declaration, Edge, ReferenceId, Sharing, TextRange, TextSize, Use,
};
use sympool::workspace::Binder;

use crate::token::Token;
use crate::{Call, Meaning, Mini, ScopeKind};

const MAX_DEPTH: usize = 200;

struct Parser<'a> {
    file: Binder<'a, Mini>,
    tokens: TokenBuffer<Token>,
    calls: Vec<Call>,
}

/// A name, and where it is written.
#[derive(Clone, Copy)]
struct Name {
    symbol: Symbol,
    range: TextRange,
}

/// A syntax error, which has been reported.
struct Failed;

pub(crate) fn parse(mut file: Binder<'_, Mini>) -> Vec<Call> {
    let tokens = match Lexer::new(file.source.text(), &mut file.pool).and_then(TokenBuffer::new) {
        Ok(tokens) => tokens,
        Err(error) => {
            file.syntax_error(TextRange::default(), error.to_string());
            return Vec::new();
        }
    };
    let mut parser = Parser { file, tokens, calls: Vec::new() };
    if parser.eat(Token::Package) {
        // After an error, what follows is taken for a statement.
        let _ = parser.package();
    }
    while parser.tokens.peek().is_some() {
        parser.statement_or_skip();
    }
    parser.calls
}

impl Parser<'_> {
    fn package(&mut self) -> Result<(), Failed> {
        let name = self.name()?;
        let package = self.file.declare(name.declaration(Meaning::Module).exported());
        self.file.names.enter_scope_of(package, ScopeKind::Package, name.range.end());
        self.file.names.share_scope(Sharing::Everywhere);
        self.expect(Token::Semicolon, "`;`")?;
        Ok(())
    }

    /// After an error it goes on past the next `;`, or at the next `}`.
    fn statement_or_skip(&mut self) {
        let start = self.tokens.range().start();
        if self.statement(start).is_ok() {
            return;
        }
        while let Some(token) = self.tokens.peek() {
            if token.kind == Token::CloseBrace && token.range.start() > start {
                return;
            }
            self.tokens.advance();
            if token.kind == Token::Semicolon {
                return;
            }
        }
    }

    fn statement(&mut self, start: TextSize) -> Result<(), Failed> {
        let is_public = self.eat(Token::Pub);
        if self.eat(Token::Fn) {
            return self.function(start, is_public);
        }
        if self.eat(Token::Mod) {
            return self.module(start, is_public);
        }
        if self.eat(Token::Import) {
            self.import(is_public)?;
        } else if self.eat(Token::Use) {
            self.use_statement(is_public)?;
        } else if self.eat(Token::Let) {
            self.let_statement(is_public)?;
        } else {
            self.expression(0)?;
        }
        self.expect(Token::Semicolon, "`;`")?;
        Ok(())
    }

    fn import(&mut self, is_public: bool) -> Result<(), Failed> {
        let range = self.expect(Token::Path, "a path in quotes")?;
        let path = self.file.source.text()[range].trim_matches('"');
        let imported = self.file.imports.add(path, range);
        if self.eat(Token::As) {
            let name = self.name()?;
            self.declare(name.declaration(Meaning::Module).with_members(imported), is_public);
        } else {
            self.add_edge(Edge::new(imported, range), is_public);
        }
        Ok(())
    }

    fn use_statement(&mut self, is_public: bool) -> Result<(), Failed> {
        let (path, last) = self.path()?;
        if let Some(star) = self.tokens.eat(Token::DotStar) {
            self.add_edge(Edge::new(path, last.range.cover(star.range)), is_public);
        } else {
            let name = if self.eat(Token::As) { self.name()? } else { last };
            self.declare(name.declaration(Meaning::Value).alias_of(path), is_public);
        }
        Ok(())
    }

    fn let_statement(&mut self, is_public: bool) -> Result<(), Failed> {
        let name = self.name()?;
        self.expect(Token::Equals, "`=`")?;
        self.expression(0)?;
        self.declare(name.declaration(Meaning::Value), is_public);
        Ok(())
    }

    fn function(&mut self, start: TextSize, is_public: bool) -> Result<(), Failed> {
        let name = self.name()?;
        let parameters = self.list(Self::name)?;
        self.open_body()?;
        let meaning = Meaning::Function { parameters: parameters.len() as u32 };
        let function = self.declare(name.declaration(meaning), is_public);
        self.file.names.enter_scope(ScopeKind::Function, name.range.end());
        for parameter in parameters {
            self.file.declare(parameter.declaration(Meaning::Parameter));
        }
        self.rest_of_body(function, start)
    }

    fn module(&mut self, start: TextSize, is_public: bool) -> Result<(), Failed> {
        let name = self.name()?;
        self.open_body()?;
        let module = self.declare(name.declaration(Meaning::Module), is_public);
        self.file.names.enter_scope_of(module, ScopeKind::Module, name.range.end());
        self.rest_of_body(module, start)
    }

    fn open_body(&mut self) -> Result<(), Failed> {
        self.check_depth(self.file.names.scope().depth())?;
        self.expect(Token::OpenBrace, "`{`")?;
        Ok(())
    }

    /// It leaves the body's scope, unless the `}` is missing: the scope then reaches to the end of the text.
    fn rest_of_body(&mut self, owner: BindingId, start: TextSize) -> Result<(), Failed> {
        while self.tokens.peek().is_some() && !self.tokens.at(Token::CloseBrace) {
            self.statement_or_skip();
        }
        let end = self.expect(Token::CloseBrace, "`}`")?.end();
        self.file.names.leave_scope(end);
        self.file.names.set_extent(owner, TextRange::new(start, end));
        Ok(())
    }

    fn expression(&mut self, depth: usize) -> Result<(), Failed> {
        self.check_depth(depth)?;
        if self.eat(Token::Number) {
            return Ok(());
        }
        let (_, last) = self.path()?;
        if self.tokens.at(Token::OpenParen) {
            let arguments = self.list(|parser| parser.expression(depth + 1))?;
            self.calls.push(Call { callee: last.range, arguments: arguments.len() as u32 });
        }
        Ok(())
    }

    /// The last segment's reference, and its name.
    fn path(&mut self) -> Result<(ReferenceId, Name), Failed> {
        let mut name = self.name()?;
        let mut path = self.file.names.record(name.usage());
        while self.eat(Token::Dot) {
            name = self.name()?;
            path = self.file.names.record(name.usage().member_of(path));
        }
        Ok((path, name))
    }

    /// Items in round brackets, with commas between them.
    fn list<T>(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Result<T, Failed>,
    ) -> Result<Vec<T>, Failed> {
        self.expect(Token::OpenParen, "`(`")?;
        let mut items = Vec::new();
        while !self.eat(Token::CloseParen) {
            if !items.is_empty() {
                self.expect(Token::Comma, "`,` or `)`")?;
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// What is not public in a file or a module is private to it. In a function or a package it is no member at all.
    fn declare(&mut self, declaration: Declaration<Mini>, is_public: bool) -> BindingId {
        let scope = self.file.names.scope();
        let declaration = match scope.kind() {
            _ if is_public => declaration.exported(),
            ScopeKind::File | ScopeKind::Module => declaration.exported_to(scope.id()),
            ScopeKind::Function | ScopeKind::Package => declaration,
        };
        self.file.declare(declaration)
    }

    fn add_edge(&mut self, edge: Edge, is_public: bool) {
        self.file.names.add_edge(if is_public { edge.exported() } else { edge });
    }

    fn name(&mut self) -> Result<Name, Failed> {
        let Some(token) = self.tokens.eat(Token::Name) else {
            return Err(self.fail("expected a name"));
        };
        Ok(Name { symbol: token.symbol.expect("the lexer interns each name"), range: token.range })
    }

    fn eat(&mut self, kind: Token) -> bool {
        self.tokens.eat(kind).is_some()
    }

    fn expect(&mut self, kind: Token, what: &str) -> Result<TextRange, Failed> {
        match self.tokens.eat(kind) {
            Some(token) => Ok(token.range),
            None => Err(self.fail(&format!("expected {what}"))),
        }
    }

    fn check_depth(&mut self, depth: usize) -> Result<(), Failed> {
        if depth >= MAX_DEPTH {
            return Err(self.fail(&format!("this is nested over {MAX_DEPTH} deep")));
        }
        Ok(())
    }

    fn fail(&mut self, message: &str) -> Failed {
        self.file.syntax_error(self.tokens.range(), message);
        Failed
    }
}

impl Name {
    fn declaration(self, meaning: Meaning) -> Declaration<Mini> {
        Declaration::new((), self.symbol, self.range, meaning).hoisted()
    }

    fn usage(self) -> Use<Mini> {
        Use::new((), self.symbol, self.range)
    }
}
