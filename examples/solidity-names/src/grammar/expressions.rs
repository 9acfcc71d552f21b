//! Expressions.

use sympool::syntax::Operators;

use super::Parser;
use super::types::{at_elementary, at_name, name, type_name};
use crate::syntax::Kind;

const OPERATORS: &[Operators<Kind>] = &[
    Operators::Right(
        &["=", "+=", "-=", "*=", "/=", "%=", "|=", "&=", "^=", "<<=", ">>="],
        Kind::Assignment,
    ),
    Operators::Postfix(&["?"], Kind::Conditional, branches),
    Operators::Left(&["||"], Kind::Binary),
    Operators::Left(&["&&"], Kind::Binary),
    Operators::Left(&["==", "!="], Kind::Binary),
    Operators::Left(&["<", ">", "<=", ">="], Kind::Binary),
    Operators::Left(&["|"], Kind::Binary),
    Operators::Left(&["^"], Kind::Binary),
    Operators::Left(&["&"], Kind::Binary),
    Operators::Left(&["<<", ">>"], Kind::Binary),
    Operators::Left(&["+", "-"], Kind::Binary),
    Operators::Left(&["*", "/", "%"], Kind::Binary),
    Operators::Right(&["**"], Kind::Binary),
    Operators::Prefix(&["!", "~", "-", "++", "--", "delete"], Kind::Unary),
    Operators::Postfix(&["++", "--"], Kind::Unary, |p| p.bump()),
];

const UNITS: [&str; 8] = ["wei", "gwei", "ether", "seconds", "minutes", "hours", "days", "weeks"];

pub(super) fn expression(p: &mut Parser<'_>) {
    p.expression(OPERATORS, operand);
}

fn branches(p: &mut Parser<'_>) {
    p.bump();
    expression(p);
    p.expect(":");
    expression(p);
}

fn operand(p: &mut Parser<'_>) {
    let start = p.mark();
    primary(p);
    loop {
        let kind = match p.text() {
            "." => {
                p.bump();
                if !p.eat("address") {
                    name(p);
                }
                Kind::Member
            }
            "(" => {
                arguments(p);
                Kind::Call
            }
            "{" if at_options(p) => {
                named_arguments(p);
                Kind::Options
            }
            "[" => index(p),
            _ => return,
        };
        p.close(start, kind);
    }
}

/// `f{value: 1}`, and not the block of `try f() {`.
fn at_options(p: &Parser<'_>) -> bool {
    p.lookahead().nth(1).is_some_and(|token| &p.source().text()[token.range] == ":")
}

/// `[i]`, `[]` or `[from:to]`.
fn index(p: &mut Parser<'_>) -> Kind {
    let mut kind = Kind::Index;
    p.delimited("[", "]", |p| {
        if !p.at([":", "]"]) {
            expression(p);
        }
        if p.eat(":") {
            kind = Kind::Slice;
            if !p.at("]") {
                expression(p);
            }
        }
    });
    kind
}

pub(super) fn arguments(p: &mut Parser<'_>) {
    p.node(Kind::Arguments, |p| {
        if p.next_text() == "{" {
            p.delimited("(", ")", named_arguments);
        } else {
            p.list("(", ",", ")", expression);
        }
    });
}

fn named_arguments(p: &mut Parser<'_>) {
    p.list("{", ",", "}", |p| {
        p.node(Kind::NamedArgument, |p| {
            name(p);
            p.expect(":");
            expression(p);
        });
    });
}

fn primary(p: &mut Parser<'_>) {
    match p.text() {
        _ if at_name(p) => p.node(Kind::Identifier, Parser::bump),
        _ if at_elementary(p) || p.at("payable") => p.node(Kind::Elementary, Parser::bump),
        _ if p.at(Kind::Number) => p.node(Kind::NumberLiteral, |p| {
            p.bump();
            p.eat(UNITS);
        }),
        _ if p.at(Kind::String) => p.node(Kind::StringLiteral, |p| while p.eat(Kind::String) {}),
        "true" | "false" => p.node(Kind::BooleanLiteral, Parser::bump),
        "new" => p.node(Kind::New, |p| {
            p.bump();
            type_name(p);
        }),
        "type" => p.node(Kind::Metadata, |p| {
            p.bump();
            p.delimited("(", ")", type_name);
        }),
        "[" => p.node(Kind::Array, |p| p.list("[", ",", "]", expression)),
        "(" => p.node(Kind::Tuple, |p| p.delimited("(", ")", |p| p.separated(",", component))),
        _ => p.expected("a value"),
    }
}

fn component(p: &mut Parser<'_>) {
    if p.at([",", ")"]) {
        p.node(Kind::Hole, |_| {});
    } else {
        expression(p);
    }
}
