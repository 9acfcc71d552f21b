//! The declarations, with one function for each rule.

mod assembly;
mod expressions;
mod statements;
mod types;

use self::expressions::{arguments, expression};
use self::statements::block;
use self::types::{at_name, label, parameters, path, type_name, variable};
use crate::syntax::{DEFINABLE, Kind};

type Parser<'a> = sympool::syntax::Parser<'a, Kind>;

/// Where parsing goes on after an error.
#[rustfmt::skip]
const STARTS: [&str; 12] = [
    "import", "abstract", "contract", "interface", "library", "struct", "enum", "using", "function", "modifier", "event",
    "constructor",
];

#[rustfmt::skip]
const ATTRIBUTES: [&str; 9] = [
    "public", "private", "internal", "external", "pure", "view", "payable", "virtual", "anonymous",
];

pub(crate) fn file(p: &mut Parser<'_>) {
    p.statements(";", STARTS, |p| match p.text() {
        "pragma" => pragma(p),
        "import" => p.node(Kind::Import, import),
        "abstract" | "contract" | "interface" | "library" => p.node(Kind::Contract, contract),
        _ => member(p),
    });
}

fn pragma(p: &mut Parser<'_>) {
    p.bump();
    while !p.at((";", Kind::End)) && !p.at(STARTS) {
        p.bump();
    }
    p.expect(";");
}

fn import(p: &mut Parser<'_>) {
    p.bump();
    if p.eat(Kind::String) {
        if p.eat("as") {
            label(p);
        }
    } else {
        if p.eat("*") {
            p.expect("as");
            label(p);
        } else {
            p.list("{", ",", "}", import_item);
        }
        p.expect("from");
        p.expect(Kind::String);
    }
    p.expect(";");
}

fn import_item(p: &mut Parser<'_>) {
    p.node(Kind::ImportItem, |p| {
        label(p);
        if p.eat("as") {
            label(p);
        }
    });
}

fn contract(p: &mut Parser<'_>) {
    p.eat("abstract");
    p.expect(["contract", "interface", "library"]);
    label(p);
    loop {
        if p.eat("is") {
            p.separated(",", |p| p.node(Kind::Base, invocation));
        } else if p.eat("layout") {
            p.expect("at");
            expression(p);
        } else {
            break;
        }
    }
    p.delimited("{", "}", |p| p.statements(";", STARTS, member));
}

/// What can stand in a contract. Most of it can stand in a file too.
fn member(p: &mut Parser<'_>) {
    match p.text() {
        "struct" => p.node(Kind::Struct, structure),
        "enum" => p.node(Kind::Enum, enumeration),
        "type" => p.node(Kind::ValueType, value_type),
        "using" => p.node(Kind::Using, using),
        "function" if p.next_text() != "(" => p.node(Kind::Function, named_callable),
        "modifier" => p.node(Kind::Modifier, named_callable),
        "event" => p.node(Kind::Event, named_callable),
        "error" if at_error(p) => p.node(Kind::Error, named_callable),
        "constructor" | "receive" | "fallback" => p.node(Kind::Special, special_function),
        _ => p.node(Kind::StateVariable, state_variable),
    }
}

fn structure(p: &mut Parser<'_>) {
    p.bump();
    label(p);
    p.delimited("{", "}", |p| {
        p.statements(";", STARTS, |p| {
            variable(p);
            p.expect(";");
        });
    });
}

fn enumeration(p: &mut Parser<'_>) {
    p.bump();
    label(p);
    p.list("{", ",", "}", label);
}

fn value_type(p: &mut Parser<'_>) {
    p.bump();
    label(p);
    p.expect("is");
    type_name(p);
    p.expect(";");
}

fn using(p: &mut Parser<'_>) {
    p.bump();
    if p.at("{") {
        p.list("{", ",", "}", using_item);
    } else {
        p.node(Kind::UsingItem, path);
    }
    p.expect("for");
    if !p.eat("*") {
        type_name(p);
    }
    if p.at("global") {
        p.node(Kind::Global, Parser::bump);
    }
    p.expect(";");
}

fn using_item(p: &mut Parser<'_>) {
    p.node(Kind::UsingItem, |p| {
        path(p);
        if p.eat("as") && !p.eat(DEFINABLE) {
            p.expected("an operator that can be defined");
        }
    });
}

/// `error` can be the name of a type too.
fn at_error(p: &Parser<'_>) -> bool {
    p.lookahead().nth(1).is_some_and(|token| &p.source().text()[token.range] == "(")
}

fn named_callable(p: &mut Parser<'_>) {
    let is_modifier = p.at("modifier");
    p.bump();
    if p.at(["receive", "fallback"]) {
        p.node(Kind::Label, Parser::bump);
    } else {
        label(p);
    }
    if p.at("(") || !is_modifier {
        parameters(p, Kind::Parameters);
    }
    after_parameters(p);
}

fn special_function(p: &mut Parser<'_>) {
    p.node(Kind::Label, Parser::bump);
    parameters(p, Kind::Parameters);
    after_parameters(p);
}

fn after_parameters(p: &mut Parser<'_>) {
    loop {
        if p.at("override") {
            overrides(p);
        } else if at_name(p) {
            p.node(Kind::Invocation, invocation);
        } else if !p.eat(ATTRIBUTES) {
            break;
        }
    }
    if p.eat("returns") {
        parameters(p, Kind::Returns);
    }
    if p.at("{") {
        block(p);
    } else {
        p.expect(";");
    }
}

fn overrides(p: &mut Parser<'_>) {
    p.node(Kind::Override, |p| {
        p.bump();
        if p.at("(") {
            p.list("(", ",", ")", path);
        }
    });
}

/// Of a modifier, or of the constructor of a base.
fn invocation(p: &mut Parser<'_>) {
    path(p);
    if p.at("(") {
        arguments(p);
    }
}

fn state_variable(p: &mut Parser<'_>) {
    p.node(Kind::Variable, |p| {
        type_name(p);
        loop {
            let is_transient = p.at("transient") && !matches!(p.next_text(), ";" | "=");
            if p.at("override") {
                overrides(p);
            } else if is_transient
                || p.at(["public", "private", "internal", "constant", "immutable"])
            {
                p.bump();
            } else {
                break;
            }
        }
        label(p);
    });
    if p.eat("=") {
        expression(p);
    }
    p.expect(";");
}
