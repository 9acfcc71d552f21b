//! A small language with functions, blocks and imports: lexing, resolution, errors and a purge.

use logos::Logos;
use sympool::diagnostics::{Diagnostic, Format, Source};
use sympool::lex::{Lexer, TextRange, TokenBuffer, TokenKind};
use sympool::scope::{Builder, Declaration, FileId, Import, Language, Suggester, SymbolTable};
use sympool::{Pool, Symbol, SymbolMap};

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"[ \t\r\n]+", skip(r"//[^\n]*", allow_greedy = true))]
#[rustfmt::skip]
enum Kind {
    #[regex("[A-Za-z_][A-Za-z0-9_]*")] Name,
    #[regex("[0-9]+")] Number,
    #[token("import")] Import, #[token("fn")] Fn, #[token("let")] Let,
    #[token("(")] OpenParen, #[token(")")] CloseParen,
    #[token("{")] OpenBrace, #[token("}")] CloseBrace,
    #[token("=")] Equals, #[token(",")] Comma, #[token(";")] Semicolon,
    Error,
}

impl TokenKind for Kind {
    const ERROR: Kind = Kind::Error;
    fn is_name(self) -> bool {
        self == Kind::Name
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Namespace {
    Function,
    Variable,
}

struct Tiny;

impl Language for Tiny {
    type Namespace = Namespace;
    type ScopeKind = ();
    type Data = ();
}

struct Parser<'a> {
    source: &'a Source,
    tokens: TokenBuffer<Kind>,
    names: Builder<'a, Tiny>,
}

type Parsed<T = ()> = Result<T, Diagnostic>;

impl Parser<'_> {
    fn error(&self, message: &str, range: TextRange) -> Diagnostic {
        Diagnostic::error("invalid", message).with_primary(self.source.span(range), "")
    }

    fn expect(&mut self, kind: Kind) -> Parsed<TextRange> {
        let range = self.tokens.eat(kind).map(|token| token.range);
        range.ok_or_else(|| self.error(&format!("expected {kind:?}"), self.tokens.range()))
    }

    fn name(&mut self) -> Parsed<(Symbol, TextRange)> {
        let symbol = self.tokens.peek().and_then(|token| token.symbol);
        self.expect(Kind::Name).map(|range| (symbol.expect("a name has a symbol"), range))
    }

    fn declare(&mut self, declaration: Declaration<Tiny>) -> Parsed {
        let Err(again) = self.names.declare(declaration) else { return Ok(()) };
        let (range, first) = (again.range(), self.source.span(again.earlier().range()));
        Err(self.error("this name is declared twice", range).with_secondary(first, "first here"))
    }

    /// `import name;` and `fn name(a, b) { … }`
    fn file(&mut self, modules: &SymbolMap<FileId>) -> Parsed {
        while self.tokens.eat(Kind::Import).is_some() {
            let (module, range) = self.name()?;
            let file = modules.get(module).ok_or_else(|| self.error("no such module", range))?;
            self.names.import(Import::all(*file, range));
            self.expect(Kind::Semicolon)?;
        }
        while self.tokens.peek().is_some() {
            self.expect(Kind::Fn)?;
            let (name, range) = self.name()?;
            let function = Declaration::new(Namespace::Function, name, range, ());
            self.declare(function.hoisted().exported())?;
            self.names.enter_scope((), range.end());
            self.list(|parser| {
                let (name, range) = parser.name()?;
                parser.declare(Declaration::new(Namespace::Variable, name, range, ()))
            })?;
            self.expect(Kind::OpenBrace)?;
            while self.names.scope().depth() > 0 {
                self.statement()?;
            }
        }
        Ok(())
    }

    fn list(&mut self, item: impl Fn(&mut Self) -> Parsed) -> Parsed {
        self.expect(Kind::OpenParen)?;
        while self.tokens.eat(Kind::CloseParen).is_none() {
            item(self)?;
            if !self.tokens.at(Kind::CloseParen) {
                self.expect(Kind::Comma)?;
            }
        }
        Ok(())
    }

    /// `{`, `}`, `let a = value;` or `value;`
    fn statement(&mut self) -> Parsed {
        if let Some(brace) = self.tokens.eat(Kind::OpenBrace) {
            self.names.enter_scope((), brace.range.start());
        } else if let Some(brace) = self.tokens.eat(Kind::CloseBrace) {
            self.names.leave_scope(brace.range.end());
        } else if self.tokens.eat(Kind::Let).is_some() {
            let (name, range) = self.name()?;
            self.expect(Kind::Equals)?;
            self.value(0)?;
            let end = self.expect(Kind::Semicolon)?.end();
            self.declare(Declaration::new(Namespace::Variable, name, range, ()).visible_from(end))?;
        } else {
            self.value(0)?;
            self.expect(Kind::Semicolon)?;
        }
        Ok(())
    }

    /// `1`, `a` or `f(a, 1)`
    fn value(&mut self, depth: u32) -> Parsed {
        if depth > 256 {
            return Err(self.error("calls are nested too deeply", self.tokens.range()));
        } else if self.tokens.eat(Kind::Number).is_none() {
            let (name, range) = self.name()?;
            if self.tokens.at(Kind::OpenParen) {
                self.names.refer_later(Namespace::Function, name, range);
                return self.list(|parser| parser.value(depth + 1));
            }
            let _ = self.names.refer(Namespace::Variable, name, range);
        }
        Ok(())
    }
}

#[derive(Default)]
pub(crate) struct Compiler {
    pool: Pool,
    table: SymbolTable<Tiny>,
    modules: SymbolMap<FileId>,
}

impl Compiler {
    pub(crate) fn check(&mut self, source: &Source) -> Vec<Diagnostic> {
        let module = self.pool.intern(source.name());
        let file = *self.modules.get_or_insert_with(module, || self.table.add_file(()));
        let tokens = Lexer::new(source.text(), &mut self.pool).and_then(TokenBuffer::new);
        let tokens = tokens.expect("the pool has no limits");
        let parsed = Parser { source, tokens, names: self.table.build(file) }.file(&self.modules);
        if let Err(error) = parsed {
            return vec![error];
        }

        let mut suggester = Suggester::new();
        let errors = self.table.file(file).unresolved_references().map(|unknown| {
            let (name, span) = (&self.pool[unknown.name()], source.span(unknown.range()));
            let error = Diagnostic::error("unresolved", format!("cannot resolve `{name}`"))
                .with_primary(span.clone(), "");
            match suggester.for_reference(&self.pool, unknown) {
                Some(near) => error.with_suggestion(span, &self.pool[near], "a similar name"),
                None => error,
            }
        });
        errors.collect()
    }
}

pub(crate) fn main() {
    let mut compiler = Compiler::default();
    assert!(compiler.check(&Source::new("geometry", "fn area(width, height) {}")).is_empty());

    let text = "import geometry;\nfn main() {\n    let side = 3;\n    \
                { let side = aera(side, side); show(side); }\n}\nfn show(value) {}\n";
    let errors = compiler.check(&Source::new("main", text));
    println!("{}", errors[0].render(Format::Rich));
    assert_eq!((errors.len(), errors[0].suggestions()[0].replacement()), (1, "area"));

    assert!(compiler.check(&Source::new("main", text.replace("aera", "area"))).is_empty());
    compiler.pool.purge(&(&compiler.table, &compiler.modules));
    assert!(compiler.pool.get("aera").is_none() && compiler.pool.get("area").is_some());
}
