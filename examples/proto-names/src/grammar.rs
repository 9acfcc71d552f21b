//! One function for each rule.

mod options;

use sympool::diagnostics::Diagnostic;

use self::options::{option, options};
use crate::syntax::{Kind, SCALARS};

type Parser<'a> = sympool::syntax::Parser<'a, Kind>;

/// Where parsing goes on after an error.
const STARTS: [&str; 6] = ["message", "enum", "service", "extend", "oneof", "rpc"];

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Dialect {
    Proto2,
    Proto3,
    Edition2023,
    Edition2024,
}

pub(crate) fn file(p: &mut Parser<'_>) {
    let (mut dialect, mut has_package) = (Dialect::Proto2, false);
    p.statements(";", STARTS, |p| match p.text() {
        "package" => p.node(Kind::Package, |p| {
            forbid(p, std::mem::replace(&mut has_package, true), "a file has only one package");
            p.bump();
            forbid(p, p.at("."), "a package does not start with a dot");
            path(p, Kind::Path);
            p.expect(";");
        }),
        "import" => p.node(Kind::Import, |p| {
            p.bump();
            let _ = p.eat(["public", "weak"]) || dialect >= Dialect::Edition2024 && p.eat("option");
            strings(p);
            p.expect(";");
        }),
        "service" => block(p, Kind::Service, |p| _ = setting(p) || method(p)),
        "syntax" | "edition" => dialect = header(p),
        _ if definition(p, dialect) => {}
        _ => p.expected("a definition, such as a `message`"),
    });
}

fn header(p: &mut Parser<'_>) -> Dialect {
    let is_edition = p.at("edition");
    forbid(p, p.previous().kind != Kind::End, "this must be the first statement");
    p.bump();
    p.expect("=");
    let dialect = match (is_edition, p.text().trim_matches(['"', '\''])) {
        (false, "proto2") => Dialect::Proto2,
        (false, "proto3") => Dialect::Proto3,
        (true, "2023") => Dialect::Edition2023,
        (true, "2024") => Dialect::Edition2024,
        _ => {
            p.expected(if is_edition { r#""2023" or "2024""# } else { r#""proto2" or "proto3""# });
            if is_edition { Dialect::Edition2024 } else { Dialect::Proto3 }
        }
    };
    p.expect(Kind::String);
    p.expect(";");
    dialect
}

/// What can stand both in a file and in a message. Like the next two, it tells whether there was one.
fn definition(p: &mut Parser<'_>, dialect: Dialect) -> bool {
    let has_visibility = dialect >= Dialect::Edition2024 && p.at(["export", "local"]);
    match if has_visibility { p.next_text() } else { p.text() } {
        "message" => block(p, Kind::Message, |p| member(p, dialect)),
        "enum" => block(p, Kind::Enum, |p| _ = setting(p) || reserved(p, dialect) || value(p)),
        "extend" if !has_visibility => p.node(Kind::Extend, |p| {
            p.bump();
            path(p, Kind::Path);
            body(p, |p| field(p, dialect, Kind::Extend));
        }),
        _ => return setting(p),
    }
    true
}

/// An option, or an empty statement.
fn setting(p: &mut Parser<'_>) -> bool {
    if !p.at("option") {
        return p.eat(";");
    }
    p.node(Kind::Setting, |p| {
        p.bump();
        option(p);
        p.expect(";");
    });
    true
}

fn reserved(p: &mut Parser<'_>, dialect: Dialect) -> bool {
    if !p.at("reserved") {
        return false;
    }
    let start = p.mark();
    p.bump();
    let name = if dialect > Dialect::Proto3 { Kind::Name } else { Kind::String };
    let item = if p.at(name) {
        |p: &mut Parser<'_>| _ = p.expect([Kind::Name, Kind::String])
    } else {
        range
    };
    p.separated(",", item);
    p.expect(";");
    p.close(start, Kind::Reserved);
    true
}

fn member(p: &mut Parser<'_>, dialect: Dialect) {
    match p.text() {
        "oneof" => block(p, Kind::Oneof, |p| match p.at("option") {
            true => _ = setting(p),
            false => field(p, dialect, Kind::Oneof),
        }),
        "extensions" => p.node(Kind::Ranges, |p| {
            forbid(p, dialect == Dialect::Proto3, "proto3 has no extension ranges");
            p.bump();
            p.separated(",", range);
            options(p);
            p.expect(";");
        }),
        _ if definition(p, dialect) || reserved(p, dialect) => {}
        _ => field(p, dialect, Kind::Message),
    }
}

fn field(p: &mut Parser<'_>, dialect: Dialect, parent: Kind) {
    let start = p.mark();
    let has_label = p.at(["optional", "repeated", "required"]);
    if has_label {
        let is_gone = p.at("required") && dialect > Dialect::Proto2
            || p.at("optional") && dialect > Dialect::Proto3;
        forbid(p, is_gone || parent == Kind::Oneof, "this label is not allowed here");
        p.bump();
    }
    let kind = match p.text() {
        "map" if p.next_text() == "<" => Kind::Map,
        "group" => Kind::Group,
        _ => Kind::Field,
    };
    if kind == Kind::Map {
        forbid(p, has_label || parent != Kind::Message, "a map is a plain field of a message");
        p.bump();
        p.delimited("<", ">", |p| {
            if p.at(["double", "float", "bytes"]) || !p.eat(SCALARS) {
                p.expected("`string`, `bool` or a type of integers");
            }
            p.skip_to([",", ">"]);
            p.expect(",");
            field_type(p);
        });
    } else {
        if dialect == Dialect::Proto2 && !has_label && parent != Kind::Oneof {
            p.expect(["optional", "repeated", "required"]);
        }
        forbid(p, kind == Kind::Group && dialect > Dialect::Proto2, "only proto2 has groups");
        if !p.eat("group") {
            field_type(p);
        }
    }
    let is_small = kind == Kind::Group && p.text().starts_with(|first: char| !first.is_uppercase());
    forbid(p, is_small, "a group's name starts with a capital letter");
    label(p);
    p.expect("=");
    p.expect(Kind::Integer);
    options(p);
    if kind == Kind::Group {
        body(p, |p| member(p, dialect))
    } else {
        _ = p.expect(";")
    }
    p.close(start, kind);
}

fn field_type(p: &mut Parser<'_>) {
    if !p.eat(SCALARS) {
        path(p, Kind::Path);
    }
}

fn value(p: &mut Parser<'_>) -> bool {
    p.node(Kind::Value, |p| {
        label(p);
        p.expect("=");
        integer(p);
        options(p);
        p.expect(";");
    });
    true
}

fn method(p: &mut Parser<'_>) -> bool {
    let message = |p: &mut Parser<'_>| {
        p.eat("stream");
        path(p, Kind::Path);
    };
    p.node(Kind::Method, |p| {
        p.expect("rpc");
        label(p);
        p.delimited("(", ")", message);
        p.expect("returns");
        p.delimited("(", ")", message);
        if p.at("{") {
            body(p, |p| _ = setting(p) || p.expect("option"))
        } else {
            _ = p.expect(";")
        }
    });
    true
}

/// Keywords, a name, and statements in braces.
fn block(p: &mut Parser<'_>, kind: Kind, statement: impl FnMut(&mut Parser<'_>)) {
    p.node(kind, |p| {
        p.eat(["export", "local"]);
        p.bump();
        label(p);
        body(p, statement);
    });
}

fn body(p: &mut Parser<'_>, statement: impl FnMut(&mut Parser<'_>)) {
    p.delimited("{", "}", |p| p.statements(";", STARTS, statement));
}

fn label(p: &mut Parser<'_>) {
    p.node(Kind::Label, |p| _ = p.expect(Kind::Name));
}

fn path(p: &mut Parser<'_>, kind: Kind) {
    p.node(kind, |p| {
        p.eat(".");
        p.separated(".", |p| _ = p.expect(Kind::Name));
    });
}

fn range(p: &mut Parser<'_>) {
    integer(p);
    if p.eat("to") && !p.eat("max") {
        integer(p);
    }
}

fn integer(p: &mut Parser<'_>) {
    p.eat("-");
    p.expect(Kind::Integer);
}

fn strings(p: &mut Parser<'_>) {
    p.expect(Kind::String);
    while p.eat(Kind::String) {}
}

fn forbid(p: &mut Parser<'_>, is_wrong: bool, message: &str) {
    if is_wrong {
        p.report(|p| Diagnostic::error("not-allowed", message).with_primary(p.span(), ""));
    }
}
