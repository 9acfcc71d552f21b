//! Statements. Only those that open a scope or declare something have a node.

use sympool::lex::Token;

use super::expressions::expression;
use super::types::{at_elementary, at_name, parameters, variable};
use super::{Parser, assembly};
use crate::syntax::Kind;

/// Where parsing goes on after an error.
const STARTS: [&str; 9] =
    ["if", "for", "while", "do", "try", "return", "emit", "unchecked", "assembly"];

pub(super) fn block(p: &mut Parser<'_>) {
    p.node(Kind::Block, |p| p.delimited("{", "}", |p| p.statements(";", STARTS, statement)));
}

fn statement(p: &mut Parser<'_>) {
    match p.text() {
        "{" => block(p),
        "unchecked" => {
            p.bump();
            block(p);
        }
        "assembly" => assembly::statement(p),
        "if" => p.nested(if_statement),
        "while" => {
            p.bump();
            condition(p);
            p.nested(statement);
        }
        "do" => {
            p.bump();
            p.nested(statement);
            p.expect("while");
            condition(p);
            p.expect(";");
        }
        "for" => p.node(Kind::Block, for_statement),
        "try" => try_statement(p),
        "break" | "continue" => {
            p.bump();
            p.expect(";");
        }
        "return" | "emit" => {
            p.bump();
            expression_statement(p);
        }
        "revert" if p.lookahead().next().is_some_and(|next| next.kind == Kind::Name) => {
            p.bump();
            expression_statement(p);
        }
        _ => simple_statement(p),
    }
}

/// A chain of `else if` is a loop, so that it can be any length.
fn if_statement(p: &mut Parser<'_>) {
    while p.eat("if") {
        condition(p);
        statement(p);
        if !p.eat("else") {
            return;
        }
    }
    statement(p);
}

fn condition(p: &mut Parser<'_>) {
    p.delimited("(", ")", expression);
}

fn for_statement(p: &mut Parser<'_>) {
    p.bump();
    p.delimited("(", ")", |p| {
        if !p.eat(";") {
            simple_statement(p);
        }
        expression_statement(p);
        if !p.at(")") {
            expression(p);
        }
    });
    statement(p);
}

/// Each clause is a scope, for its variables.
fn try_statement(p: &mut Parser<'_>) {
    p.bump();
    expression(p);
    p.node(Kind::Block, |p| {
        if p.eat("returns") {
            parameters(p, Kind::Locals);
        }
        block(p);
    });
    if !p.at("catch") {
        p.expected("`catch`");
    }
    while p.eat("catch") {
        p.eat(["Error", "Panic"]);
        p.node(Kind::Block, |p| {
            if p.at("(") {
                parameters(p, Kind::Locals);
            }
            block(p);
        });
    }
}

fn expression_statement(p: &mut Parser<'_>) {
    if !p.at(";") {
        expression(p);
    }
    p.expect(";");
}

fn simple_statement(p: &mut Parser<'_>) {
    if at_variable(p) {
        p.node(Kind::Locals, |p| {
            variable(p);
            if p.eat("=") {
                expression(p);
            }
        });
    } else if at_variables(p) {
        p.node(Kind::Locals, |p| {
            p.delimited("(", ")", |p| p.separated(",", variable_or_hole));
            p.expect("=");
            expression(p);
        });
    } else {
        expression(p);
    }
    p.expect(";");
}

fn variable_or_hole(p: &mut Parser<'_>) {
    if !p.at([",", ")"]) {
        variable(p);
    }
}

fn at_variable(p: &Parser<'_>) -> bool {
    p.at(["mapping", "function"])
        || (at_name(p) || at_elementary(p)) && is_rest_of_variable(p, p.lookahead())
}

/// `(uint a, , uint b) = …`
fn at_variables(p: &Parser<'_>) -> bool {
    if !p.at("(") {
        return false;
    }
    let mut tokens = p.lookahead().skip_while(|&token| text(p, token) == ",");
    match tokens.next() {
        Some(first) if matches!(text(p, first), "mapping" | "function") => true,
        Some(first) => first.kind == Kind::Name && is_rest_of_variable(p, tokens),
        None => false,
    }
}

/// `a.b[c]` could start an expression too. It is a type if another word follows it.
fn is_rest_of_variable(p: &Parser<'_>, mut tokens: impl Iterator<Item = Token<Kind>>) -> bool {
    let mut depth = 0;
    while let Some(token) = tokens.next() {
        match text(p, token) {
            "[" => depth += 1,
            "]" if depth > 0 => depth -= 1,
            _ if depth > 0 => {}
            "." => {
                tokens.next();
            }
            _ => return token.kind == Kind::Name,
        }
    }
    false
}

fn text<'a>(p: &Parser<'a>, token: Token<Kind>) -> &'a str {
    &p.source().text()[token.range]
}
