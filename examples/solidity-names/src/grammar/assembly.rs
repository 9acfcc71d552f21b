//! Yul, the language inside `assembly`.

use super::Parser;
use crate::syntax::Kind;

/// Where parsing goes on after an error.
const STARTS: [&str; 5] = ["function", "let", "if", "switch", "for"];

const OTHER_KEYWORDS: [&str; 7] =
    ["case", "default", "break", "continue", "leave", "true", "false"];

pub(super) fn statement(p: &mut Parser<'_>) {
    p.bump();
    p.eat(Kind::String);
    if p.at("(") {
        p.list("(", ",", ")", |p| {
            p.expect(Kind::String);
        });
    }
    block(p);
}

fn block(p: &mut Parser<'_>) {
    p.node(Kind::AssemblyBlock, statements_in_braces);
}

fn statements_in_braces(p: &mut Parser<'_>) {
    p.delimited("{", "}", |p| p.statements(";", STARTS, inner_statement));
}

fn inner_statement(p: &mut Parser<'_>) {
    match p.text() {
        "{" => block(p),
        "function" => p.node(Kind::AssemblyFunction, function),
        "let" => p.node(Kind::AssemblyLocals, |p| {
            p.bump();
            p.separated(",", label);
            if p.eat(":=") {
                expression(p);
            }
        }),
        "if" => {
            p.bump();
            expression(p);
            block(p);
        }
        "switch" => switch(p),
        // What the first block declares holds for the whole loop.
        "for" => p.node(Kind::AssemblyBlock, |p| {
            p.bump();
            statements_in_braces(p);
            expression(p);
            block(p);
            block(p);
        }),
        "break" | "continue" | "leave" => p.bump(),
        _ if p.next_text() == "(" => expression(p),
        _ => {
            p.node(Kind::AssemblyAssignment, |p| p.separated(",", variable));
            p.expect(":=");
            expression(p);
        }
    }
}

fn function(p: &mut Parser<'_>) {
    p.bump();
    label(p);
    p.list("(", ",", ")", label);
    if p.eat("->") {
        p.separated(",", label);
    }
    block(p);
}

fn switch(p: &mut Parser<'_>) {
    p.bump();
    expression(p);
    if !p.at(["case", "default"]) {
        p.expected("`case` or `default`");
    }
    while p.eat("case") {
        if !eat_literal(p) {
            p.expected("a literal");
        }
        block(p);
    }
    if p.eat("default") {
        block(p);
    }
}

fn expression(p: &mut Parser<'_>) {
    if eat_literal(p) {
        return;
    }
    if p.next_text() == "(" {
        p.node(Kind::AssemblyCall, |p| {
            name(p);
            p.list("(", ",", ")", expression);
        });
    } else {
        variable(p);
    }
}

fn eat_literal(p: &mut Parser<'_>) -> bool {
    p.eat([Kind::Number, Kind::String]) || p.eat(["true", "false"])
}

fn variable(p: &mut Parser<'_>) {
    p.node(Kind::AssemblyVariable, name);
    if p.eat(".") {
        p.expect(["slot", "offset", "length", "selector", "address"]);
    }
}

fn label(p: &mut Parser<'_>) {
    p.node(Kind::Label, name);
}

fn name(p: &mut Parser<'_>) {
    if p.at(Kind::Name) && !p.at(STARTS) && !p.at(OTHER_KEYWORDS) {
        p.bump();
    } else {
        p.expected("a name");
    }
}
