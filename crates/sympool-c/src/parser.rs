//! One pass over a translation unit that binds and resolves as it parses. It builds no tree.
//!
//! This file has the state and the steps over tokens. Each submodule has one part of the grammar.
//! Chains that generated code makes long (operators, `else if`, labels, pointers) are loops. What
//! truly nests goes through [`Parser::nested`].

mod asm;
mod attribute;
mod call;
mod declaration;
mod declarator;
mod expression;
mod initializer;
mod label;
mod logging;
mod macros;
mod member;
mod ordinary;
mod overload;
mod primary;
mod recovery;
mod scopes;
mod specifier;
mod statement;
mod tag;

use rustc_hash::{FxHashMap, FxHashSet};
use sympool_diagnostics::Diagnostic;
use sympool_intern::{LentPool, Symbol};
use sympool_scope::{Builder, ReferenceId, ScopeId, Suggester, TextRange, TextSize};

use self::declarator::Derivation;
use self::expression::Prefix;
use self::ordinary::Linked;
use self::recovery::Brackets;
use self::scopes::Level;
use crate::dialect::Dialect;
use crate::keyword::Keyword;
use crate::log::{Log, Mark};
use crate::report::Report;
use crate::stack::{self, LEVELS_PER_CHECK};
use crate::stream::{END, Name, Stream, Token};
use crate::text::Text;
use crate::types::Types;
use crate::{C, Kind, NameKind, ScopeKind};

/// How deep brackets, statements and declarations may nest, counted together.
pub(crate) const NESTING_LIMIT: u32 = 4096;

/// A syntax error has been reported, and the caller must recover or pass this on.
#[derive(Debug)]
struct Failed;

type Parsed<T = ()> = Result<T, Failed>;

/// How much of what the parser learns is kept, apart from the diagnostics.
#[derive(Clone, Copy)]
pub(crate) struct Keep {
    /// Without it, the table gets no uses, and each function's scopes are dropped at its end.
    pub(crate) table: bool,
    pub(crate) log: bool,
}

/// What the symbol table does not hold. Unless that is kept, there are only diagnostics.
#[derive(Default)]
pub(crate) struct Outcome {
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// The uses that mean nothing known, and that no lookup in a scope would show to be so.
    pub(crate) unresolved: Vec<(Name, NameKind)>,
}

struct Parser<'a> {
    text: Text<'a>,
    dialect: &'a Dialect,
    keep: Keep,

    stream: Stream<'a>,
    token: Token,
    previous_end: TextSize,
    brackets: Brackets,
    nesting: u32,

    table: Builder<'a, C>,
    log: &'a mut Log,
    levels: Vec<Level>,
    function: Option<Function>,
    /// The entities with linkage that have been declared in blocks only.
    linked: FxHashMap<Symbol, Linked>,
    /// The names in the strings of attributes such as `alias`, which are looked up at the end.
    aliased: Vec<Name>,
    /// The members that attributes name, which are looked up at the end of their record.
    awaited_members: Vec<(Name, Mark)>,
    entities: u32,
    types: Types,

    /// Stacks that nested expressions and declarators share, each from its own mark up.
    prefixes: Vec<Prefix>,
    openers: Vec<Option<Derivation>>,
    derivations: Vec<Derivation>,

    report: Report<'a>,
    suggester: Suggester,
    /// The undeclared names that were reported in this function, or outside any.
    reported: FxHashSet<Symbol>,
    outcome: Outcome,
}

/// The function whose body is being parsed.
struct Function {
    scope: ScopeId,
    label_uses: Vec<(ReferenceId, Mark)>,
}

pub(crate) fn parse<'a>(
    text: Text<'a>,
    pool: &'a mut LentPool<'a>,
    table: Builder<'a, C>,
    dialect: &'a Dialect,
    keep: Keep,
    log: &'a mut Log,
) -> Outcome {
    let mut stream = Stream::new(text, pool, dialect);
    let mut parser = Parser {
        text,
        dialect,
        keep,
        token: stream.next(),
        stream,
        previous_end: TextSize::new(0),
        brackets: Brackets::default(),
        nesting: 0,
        levels: vec![Level::opened(ScopeKind::File, table.scope().id())],
        table,
        log,
        function: None,
        linked: FxHashMap::default(),
        aliased: Vec::new(),
        awaited_members: Vec::new(),
        entities: 0,
        types: Types::new(dialect.target),
        prefixes: Vec::new(),
        openers: Vec::new(),
        derivations: Vec::new(),
        report: Report::new(text),
        suggester: Suggester::new(),
        reported: FxHashSet::default(),
        outcome: Outcome::default(),
    };
    parser.translation_unit();
    parser.refer_to_aliased();
    parser.log.end_section(text.end(), text.end());
    parser.bind_macros();
    let diagnostics = parser.report.finish(parser.stream.directives.unobeyed);
    Outcome { diagnostics, ..parser.outcome }
}

impl<'a> Parser<'a> {
    #[inline]
    fn bump(&mut self) -> Token {
        let token = std::mem::replace(&mut self.token, self.stream.next());
        self.previous_end = token.range.end();
        self.brackets.pass(token.kind);
        token
    }

    /// The token after the current one.
    #[inline]
    fn peek(&self) -> Token {
        self.stream.peek(0)
    }

    #[inline]
    fn at(&self, kind: Kind) -> bool {
        self.token.kind == kind
    }

    #[inline]
    fn at_keyword(&self, keyword: Keyword) -> bool {
        self.token.keyword == Some(keyword)
    }

    #[inline]
    fn eat(&mut self, kind: Kind) -> bool {
        self.at(kind) && {
            self.bump();
            true
        }
    }

    #[inline]
    fn eat_keyword(&mut self, keyword: Keyword) -> bool {
        self.at_keyword(keyword) && {
            self.bump();
            true
        }
    }

    #[inline]
    fn eat_name(&mut self) -> Option<Name> {
        let name = self.token.name()?;
        self.bump();
        Some(name)
    }

    #[inline]
    fn expect(&mut self, kind: Kind) -> Parsed {
        if self.eat(kind) { Ok(()) } else { Err(self.expected(recovery::describe(kind))) }
    }

    fn expect_name(&mut self, what: &str) -> Parsed<Name> {
        self.eat_name().ok_or_else(|| self.expected(what))
    }

    /// Parses `(`, then `inside`, then `)`.
    fn in_parentheses<T>(&mut self, inside: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.expect(Kind::LeftParen)?;
        let parsed = inside(self)?;
        self.expect(Kind::RightParen)?;
        Ok(parsed)
    }

    /// Whether a list that ends with `close` has more in it.
    #[inline]
    fn before(&self, close: Kind) -> bool {
        !self.at(close) && !self.at(END)
    }

    fn text(&self, range: TextRange) -> &'a str {
        self.text.of(range)
    }

    fn spelling(&self, name: Name) -> &str {
        self.stream.pool().resolve(name.symbol)
    }

    /// Runs a production that can reach itself again. Every cycle in the grammar passes through here.
    #[inline]
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.nesting += 1;
        let parsed = if self.nesting.is_multiple_of(LEVELS_PER_CHECK) {
            self.checked(parse)
        } else {
            parse(self)
        };
        self.nesting -= 1;
        parsed
    }

    #[inline(never)]
    fn checked<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.nesting >= NESTING_LIMIT {
            self.report.too_deep(self.token.range);
            self.stop();
            return Err(Failed);
        }
        stack::with_room(|| parse(self))
    }

    /// Goes straight to the end of the text.
    fn stop(&mut self) {
        self.stream.stop();
        self.bump();
    }
}
