//! The syntax of directives.

use sympool_diagnostics::{TextRange, TextSize};

use super::definition::Definition;
use super::token::Token;
use crate::Kind;

pub(super) struct Directive {
    /// How many tokens of its file's text come before it.
    pub(super) text_before: u32,
    /// From its `#` to the end of its last token.
    pub(super) range: TextRange,
    pub(super) action: Action,
}

pub(super) enum Action {
    Define(Definition),
    Undefine(Token),
    Branch(Branch),
    /// `#endif`
    End,
    /// Any other directive, with the tokens after its name.
    Other(Verb, Box<[Token]>),
    /// It is reported unless it is skipped.
    Invalid(Fault),
}

/// `#if`, `#elif`, `#else` and their kin.
pub(super) struct Branch {
    pub(super) test: Test,
    pub(super) is_first: bool,
    /// The index of the next branch or of the `#endif`, or else past the last directive.
    pub(super) next: u32,
}

pub(super) enum Test {
    Expression(Box<[Token]>),
    Defined(Token),
    Undefined(Token),
    Otherwise,
    Invalid(Fault),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verb {
    Include,
    IncludeNext,
    Import,
    Embed,
    Line,
    Error,
    Warning,
    Pragma,
    Assert,
    Unassert,
}

pub(super) struct Fault {
    pub(super) range: TextRange,
    pub(super) message: &'static str,
}

impl Fault {
    pub(super) fn at(token: Token, message: &'static str) -> Fault {
        Fault { range: token.range(), message }
    }
}

/// `line` starts with its `#`. A directive that does nothing gives `None`.
pub(super) fn parse(line: &[Token], text: &str, text_before: usize) -> Option<Directive> {
    let (&word, rest) = line[1..].split_first()?;
    let name = || match rest.first() {
        Some(&name) if name.symbol.is_some() => Ok(name),
        other => Err(Fault::at(*other.unwrap_or(&word), "expected the name of a macro")),
    };
    let changed = || match name()? {
        name if name.written(text) == "defined" => {
            Err(Fault::at(name, "`defined` cannot be a macro"))
        }
        name => Ok(name),
    };
    let spelling = word.spelling(text);
    let branch = |test: Test| {
        Action::Branch(Branch { test, is_first: spelling.starts_with("if"), next: u32::MAX })
    };
    let other = |verb: Verb| Action::Other(verb, rest.into());
    let action = match &*spelling {
        "define" => changed()
            .and_then(|name| Definition::parse(name, &rest[1..], text))
            .map_or_else(Action::Invalid, Action::Define),
        "undef" => changed().map_or_else(Action::Invalid, Action::Undefine),
        "if" | "elif" => branch(condition(rest, text)),
        "ifdef" | "elifdef" => branch(name().map_or_else(Test::Invalid, Test::Defined)),
        "ifndef" | "elifndef" => branch(name().map_or_else(Test::Invalid, Test::Undefined)),
        "else" => branch(Test::Otherwise),
        "endif" => Action::End,
        "include" => other(Verb::Include),
        "include_next" => other(Verb::IncludeNext),
        "import" => other(Verb::Import),
        "embed" => other(Verb::Embed),
        "line" => other(Verb::Line),
        "error" => other(Verb::Error),
        "warning" => other(Verb::Warning),
        "pragma" => other(Verb::Pragma),
        "assert" => other(Verb::Assert),
        "unassert" => other(Verb::Unassert),
        "ident" | "sccs" => return None,
        _ if word.kind == Kind::Number => Action::Other(Verb::Line, line[1..].into()),
        _ => Action::Invalid(Fault::at(word, "there is no such directive")),
    };
    let last = line[line.len() - 1];
    let range = TextRange::new(
        line[0].range().start(),
        last.range().start() + TextSize::of(last.written(text)),
    );
    Some(Directive { text_before: text_before as u32, range, action })
}

/// `!defined(NAME)` is an `#ifndef`, and may be a guard.
fn condition(tokens: &[Token], text: &str) -> Test {
    let (not, defined, name) = match *tokens {
        [not, defined, name] => (not, defined, name),
        [not, defined, open, name, close]
            if (open.kind, close.kind) == (Kind::LeftParen, Kind::RightParen) =>
        {
            (not, defined, name)
        }
        _ => return Test::Expression(tokens.into()),
    };
    if not.kind == Kind::Bang && defined.written(text) == "defined" && name.symbol.is_some() {
        Test::Undefined(name)
    } else {
        Test::Expression(tokens.into())
    }
}
