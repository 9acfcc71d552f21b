//! Names, types and variables.

use super::Parser;
use super::expressions::expression;
use crate::elementary::Elementary;
use crate::syntax::{Kind, keyword};

pub(super) fn at_name(p: &Parser<'_>) -> bool {
    p.symbol().is_some_and(|name| !keyword::ALL.contains(name)) && !at_elementary(p)
}

pub(super) fn at_elementary(p: &Parser<'_>) -> bool {
    Elementary::named(p.text()).is_some()
}

pub(super) fn name(p: &mut Parser<'_>) {
    if at_name(p) {
        p.bump();
    } else {
        p.expected("a name");
    }
}

pub(super) fn label(p: &mut Parser<'_>) {
    p.node(Kind::Label, name);
}

pub(super) fn path(p: &mut Parser<'_>) {
    p.node(Kind::Path, |p| p.separated(".", name));
}

pub(super) fn type_name(p: &mut Parser<'_>) {
    let start = p.mark();
    if at_elementary(p) {
        let is_address = p.at("address");
        p.node(Kind::Elementary, Parser::bump);
        if is_address {
            p.eat("payable");
        }
    } else if at_name(p) {
        path(p);
    } else if p.at("mapping") {
        p.node(Kind::MappingType, mapping);
    } else if p.at("function") {
        p.node(Kind::FunctionType, function_type);
    } else {
        return p.expected("a type");
    }
    while p.at("[") {
        p.delimited("[", "]", |p| {
            if !p.at("]") {
                expression(p);
            }
        });
        p.close(start, Kind::ArrayType);
    }
}

fn mapping(p: &mut Parser<'_>) {
    p.bump();
    p.delimited("(", ")", |p| {
        parameter(p);
        p.expect("=>");
        parameter(p);
    });
}

fn function_type(p: &mut Parser<'_>) {
    p.bump();
    parameters(p, Kind::Parameters);
    // A second visibility is that of the variable.
    let mut has_visibility = false;
    loop {
        if !has_visibility && p.eat(["internal", "external"]) {
            has_visibility = true;
        } else if !p.eat(["pure", "view", "payable"]) {
            break;
        }
    }
    if p.eat("returns") {
        parameters(p, Kind::Returns);
    }
}

pub(super) fn parameters(p: &mut Parser<'_>, kind: Kind) {
    p.node(kind, |p| p.list("(", ",", ")", parameter));
}

fn parameter(p: &mut Parser<'_>) {
    p.node(Kind::Variable, |p| {
        type_name(p);
        p.eat(["memory", "storage", "calldata", "indexed"]);
        if at_name(p) {
            label(p);
        }
    });
}

pub(super) fn variable(p: &mut Parser<'_>) {
    p.node(Kind::Variable, |p| {
        type_name(p);
        p.eat(["memory", "storage", "calldata"]);
        label(p);
    });
}
