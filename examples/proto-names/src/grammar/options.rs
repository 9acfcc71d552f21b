//! Options, and their values in the text format.

use super::{Parser, path, strings};
use crate::syntax::Kind;

pub(super) fn options(p: &mut Parser<'_>) {
    if p.at("[") {
        p.delimited("[", "]", |p| p.separated(",", option));
    }
}

pub(super) fn option(p: &mut Parser<'_>) {
    p.node(Kind::Option, |p| {
        p.separated(".", |p| {
            if p.at("(") {
                p.delimited("(", ")", |p| path(p, Kind::OptionPath));
            } else {
                field_name(p);
            }
        });
        p.expect("=");
        if p.at("{") {
            aggregate(p, "{", "}");
        } else {
            scalar(p);
        }
    });
}

fn field_name(p: &mut Parser<'_>) {
    p.node(Kind::FieldName, |p| {
        p.expect(Kind::Name);
    });
}

fn scalar(p: &mut Parser<'_>) {
    if p.at(Kind::String) {
        strings(p);
    } else if p.at(Kind::Name) && !p.at(["true", "false"]) {
        p.node(Kind::Constant, Parser::bump);
    } else {
        p.eat("-");
        p.expect([Kind::Name, Kind::Integer, Kind::Float]);
    }
}

fn aggregate(p: &mut Parser<'_>, open: &'static str, close: &'static str) {
    p.node(Kind::Aggregate, |p| {
        p.delimited(open, close, |p| {
            while p.at((Kind::Name, "[")) {
                p.node(Kind::Entry, entry);
                p.eat([",", ";"]);
            }
        });
    });
}

fn entry(p: &mut Parser<'_>) {
    if p.at("[") {
        p.delimited("[", "]", bracketed_name);
    } else {
        field_name(p);
    }
    // Only a message can do without the colon.
    if !p.eat(":") && !p.at(["{", "<", "["]) {
        p.expect(":");
    }
    if p.at("[") {
        p.list("[", ",", "]", value);
    } else {
        value(p);
    }
}

fn bracketed_name(p: &mut Parser<'_>) {
    let mut kind = Kind::ExtensionPath;
    while p.at("/") || is_slash_ahead(p) {
        kind = Kind::AnyPath;
        p.bump();
    }
    path(p, kind);
}

fn is_slash_ahead(p: &Parser<'_>) -> bool {
    let mut texts = p.lookahead().map(|token| &p.source().text()[token.range]);
    !p.at("]") && texts.find(|&text| text == "/" || text == "]") == Some("/")
}

fn value(p: &mut Parser<'_>) {
    match p.text() {
        "{" => aggregate(p, "{", "}"),
        "<" => aggregate(p, "<", ">"),
        _ => scalar(p),
    }
}
