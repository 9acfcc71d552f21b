//! Parses a file and binds its names, in one pass.

use logos::Logos;
use sympool::Symbol;
use sympool::lex::{Blocks, Lexer, TokenBuffer, TokenKind};
use sympool::scope::{
    BindingId, Declaration, Edge, ReferenceId, Sharing, TextRange, TextSize, Use,
};
use sympool::workspace::Binder;

use crate::{Meaning, Mini, ScopeKind};

const MAX_DEPTH: usize = 200;

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"[ \t\r\n]+", skip(r"//[^\r\n]*", allow_greedy = true))]
#[rustfmt::skip]
enum Token {
    #[regex("[A-Za-z_][A-Za-z0-9_]*")] Name,
    #[regex("[0-9]+")] Number,
    #[regex(r#""[^"\r\n]*""#)] Path,
    #[token("as")] As, #[token("fn")] Fn, #[token("import")] Import, #[token("let")] Let,
    #[token("mod")] Mod, #[token("package")] Package, #[token("pub")] Pub, #[token("use")] Use,
    #[token("(")] OpenParen, #[token(")")] CloseParen, #[token("{")] OpenBrace, #[token("}")] CloseBrace,
    #[token("=")] Equals, #[token(",")] Comma, #[token(".")] Dot, #[token(";")] Semicolon,
    #[token(".*")] DotStar,
    Error,
}

impl TokenKind for Token {
    const ERROR: Token = Token::Error;
    #[rustfmt::skip]
    const BLOCKS: Option<Blocks<Token>> = Some(
        Blocks::names(Token::Name, "A-Za-z_", "A-Za-z0-9_")
            .numbers(Token::Number, "0-9", "0-9")
            .skip(" \t\r\n")
            .fixed(&[
                ("as", Token::As), ("fn", Token::Fn), ("import", Token::Import), ("let", Token::Let),
                ("mod", Token::Mod), ("package", Token::Package), ("pub", Token::Pub), ("use", Token::Use),
                ("(", Token::OpenParen), (")", Token::CloseParen), ("{", Token::OpenBrace), ("}", Token::CloseBrace),
                ("=", Token::Equals), (",", Token::Comma), (".", Token::Dot), (";", Token::Semicolon),
                (".*", Token::DotStar),
            ]),
    );

    fn is_name(self) -> bool {
        self == Token::Name
    }
}

struct Parser<'a> {
    file: Binder<'a, Mini>,
    tokens: TokenBuffer<Token>,
    calls: Vec<(TextRange, u32)>,
}

/// A name, and where it is written.
type Name = (Symbol, TextRange);

pub(crate) fn parse(mut file: Binder<'_, Mini>) -> Vec<(TextRange, u32)> {
    let tokens = Lexer::new(file.source.text(), &mut file.pool).and_then(TokenBuffer::new);
    let tokens = tokens.unwrap_or_else(|error| {
        file.syntax_error(TextRange::default(), error.to_string());
        TokenBuffer::default()
    });
    let mut parser = Parser { file, tokens, calls: Vec::new() };
    if parser.tokens.eat(Token::Package).is_some() {
        parser.package();
    }
    while parser.tokens.peek().is_some() {
        parser.statement();
    }
    parser.calls
}

/// A method that gives `None` has reported an error.
impl Parser<'_> {
    fn package(&mut self) -> Option<TextRange> {
        let name = self.name()?;
        let package = self.file.declare(declaration(name, Meaning::Module).exported());
        self.file.names.enter_scope_of(package, ScopeKind::Package, name.1.end());
        self.file.names.share_scope(Sharing::Everywhere);
        self.expect(Token::Semicolon, "`;`")
    }

    /// After an error it goes on past the next `;`, or at the next `}`.
    fn statement(&mut self) {
        let start = self.tokens.range().start();
        if self.try_statement(start).is_none() {
            while !(self.tokens.at(Token::CloseBrace) && self.tokens.range().start() > start)
                && self.tokens.advance().is_some_and(|token| token.kind != Token::Semicolon)
            {
            }
        }
    }

    fn try_statement(&mut self, start: TextSize) -> Option<()> {
        let is_public = self.tokens.eat(Token::Pub).is_some();
        let binding = if self.tokens.eat(Token::Import).is_some() {
            let range = self.expect(Token::Path, "a path in quotes")?;
            let source =
                self.file.imports.add(self.file.source.text()[range].trim_matches('"'), range);
            if self.tokens.eat(Token::As).is_some() {
                Some(declaration(self.name()?, Meaning::Module).with_members(source))
            } else {
                self.add_edge(Edge::new(source, range), is_public);
                None
            }
        } else if self.tokens.eat(Token::Use).is_some() {
            let (path, last) = self.path()?;
            if let Some(star) = self.tokens.eat(Token::DotStar) {
                self.add_edge(Edge::new(path, last.1.cover(star.range)), is_public);
                None
            } else {
                let name = if self.tokens.eat(Token::As).is_some() { self.name()? } else { last };
                Some(declaration(name, Meaning::Value).alias_of(path))
            }
        } else if self.tokens.eat(Token::Let).is_some() {
            let name = self.name()?;
            self.expect(Token::Equals, "`=`")?;
            self.expression(0)?;
            Some(declaration(name, Meaning::Value))
        } else if self.tokens.at(Token::Fn) || self.tokens.at(Token::Mod) {
            return self.item_with_body(start, is_public);
        } else {
            self.expression(0).map(|()| None)?
        };
        if let Some(binding) = binding {
            self.declare(binding, is_public);
        }
        self.expect(Token::Semicolon, "`;`").map(drop)
    }

    fn item_with_body(&mut self, start: TextSize, is_public: bool) -> Option<()> {
        let is_function = self.tokens.advance()?.kind == Token::Fn;
        let name = self.name()?;
        let parameters = if is_function { Some(self.list(Self::name)?) } else { None };
        self.refuse_depth(self.file.names.scope().depth())?;
        self.expect(Token::OpenBrace, "`{`")?;
        let count = parameters.as_ref().map(|names| names.len() as u32);
        let meaning = count.map_or(Meaning::Module, |parameters| Meaning::Function { parameters });
        let binding = self.declare(declaration(name, meaning), is_public);
        match is_function {
            true => self.file.names.enter_scope(ScopeKind::Function, name.1.end()),
            false => self.file.names.enter_scope_of(binding, ScopeKind::Module, name.1.end()),
        };
        for parameter in parameters.into_iter().flatten() {
            self.file.declare(declaration(parameter, Meaning::Parameter));
        }
        while self.tokens.peek().is_some_and(|token| token.kind != Token::CloseBrace) {
            self.statement();
        }
        // A body that is never closed reaches to the end of the text.
        let end = self.expect(Token::CloseBrace, "`}`")?.end();
        self.file.names.leave_scope(end);
        self.file.names.set_extent(binding, TextRange::new(start, end));
        Some(())
    }

    fn expression(&mut self, depth: usize) -> Option<()> {
        self.refuse_depth(depth)?;
        if self.tokens.eat(Token::Number).is_none() {
            let (_, (_, callee)) = self.path()?;
            if self.tokens.at(Token::OpenParen) {
                let arguments = self.list(|parser| parser.expression(depth + 1))?;
                self.calls.push((callee, arguments.len() as u32));
            }
        }
        Some(())
    }

    /// The last segment's reference, and its name.
    fn path(&mut self) -> Option<(ReferenceId, Name)> {
        let mut name = self.name()?;
        let mut path = self.file.names.record(Use::new((), name.0, name.1));
        while self.tokens.eat(Token::Dot).is_some() {
            name = self.name()?;
            path = self.file.names.record(Use::new((), name.0, name.1).member_of(path));
        }
        Some((path, name))
    }

    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        self.expect(Token::OpenParen, "`(`")?;
        let mut items = Vec::new();
        while self.tokens.eat(Token::CloseParen).is_none() {
            if !items.is_empty() {
                self.expect(Token::Comma, "`,` or `)`")?;
            }
            items.push(item(self)?);
        }
        Some(items)
    }

    /// What is not public in a file or a module is private to it. In a function or a package it is no member at all.
    fn declare(&mut self, binding: Declaration<Mini>, is_public: bool) -> BindingId {
        let scope = self.file.names.scope();
        self.file.declare(match (is_public, scope.kind()) {
            (true, _) => binding.exported(),
            (false, ScopeKind::File | ScopeKind::Module) => binding.exported_to(scope.id()),
            (false, ScopeKind::Function | ScopeKind::Package) => binding,
        })
    }

    fn add_edge(&mut self, edge: Edge, is_public: bool) {
        self.file.names.add_edge(if is_public { edge.exported() } else { edge });
    }

    fn name(&mut self) -> Option<Name> {
        let symbol = self.tokens.peek().and_then(|token| token.symbol);
        let range = self.expect(Token::Name, "a name")?;
        Some((symbol?, range))
    }

    fn expect(&mut self, kind: Token, what: &str) -> Option<TextRange> {
        let found = self.tokens.eat(kind).map(|token| token.range);
        found.or_else(|| self.fail(format!("expected {what}")))
    }

    fn refuse_depth(&mut self, depth: usize) -> Option<()> {
        if depth < MAX_DEPTH {
            Some(())
        } else {
            self.fail(format!("this is nested over {MAX_DEPTH} deep"))
        }
    }

    fn fail<T>(&mut self, message: String) -> Option<T> {
        self.file.syntax_error(self.tokens.range(), message);
        None
    }
}

fn declaration((name, range): Name, meaning: Meaning) -> Declaration<Mini> {
    Declaration::new((), name, range, meaning).hoisted()
}

#[test]
fn blocks_agree_with_logos() {
    let text =
        "package p; import \"a.mini\" as a; use a.*; pub fn f(x, y) { let z = a.g(1); } // the end";
    sympool::lex::assert_blocks_agree::<Token>(&[text]);
}
