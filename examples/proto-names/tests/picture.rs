//! The manual's picture of two diagnostics is drawn from what a terminal gets. `UPDATE_DOCS=1` draws it again.

use std::collections::HashMap;
use std::{env, fs};

use proto_names::Proto;
use sympool::diagnostics::{Reporter, Source};
use sympool::workspace::Workspace;

const ITEM: &str = "syntax = \"proto3\";\npackage shop;\n\nmessage Item {}\nmessage Price {}\n";
const ORDER: &str = "syntax = \"proto3\";\npackage shop;\nimport \"item.proto\";\n\n\
    message Order {\n  repeated shop.Itme items = 1;\n}\nmessage Price {}\n";

/// A line as spans of SVG. A colour lasts until the next escape sequence.
fn spans(line: &str) -> String {
    let (mut spans, mut colour, mut weight) = (String::new(), "#d0d7de", "normal");
    for piece in format!("0m{line}").split("\x1b[") {
        let (code, text) = piece.split_once('m').unwrap();
        match code {
            "0" => (colour, weight) = ("#d0d7de", "normal"),
            "1" => weight = "bold",
            "31" | "38;5;9" => colour = "#ff7b72",
            "34" | "36" => colour = "#79c0ff",
            _ => panic!("no colour is chosen for {code}"),
        }
        if !text.is_empty() {
            let text = text.replace('&', "&amp;").replace('<', "&lt;");
            spans += &format!(r#"<tspan fill="{colour}" font-weight="{weight}">{text}</tspan>"#);
        }
    }
    spans
}

#[test]
fn the_picture_shows_what_is_reported() {
    let mut workspace =
        Workspace::new(Proto { folders: vec![".".to_owned()], protoc_folder: None });
    workspace.open(Source::new("order.proto", ORDER));
    workspace.update(&HashMap::from([("item.proto".to_owned(), ITEM.to_owned())]));
    let mut reporter = Reporter::new(Vec::new()).with_color(true);
    for diagnostic in workspace.file("order.proto").unwrap().diagnostics() {
        reporter.report(diagnostic).unwrap();
    }
    let output = String::from_utf8(reporter.into_inner()).unwrap();

    let lines: Vec<&str> = output.trim_end().lines().collect();
    let height = 17 * lines.len() + 24;
    let mut picture = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"600\" height=\"{height}\" font-size=\"14\" \
         font-family=\"Menlo, Consolas, 'DejaVu Sans Mono', monospace\">\n\
         <rect width=\"600\" height=\"{height}\" rx=\"6\" fill=\"#161b22\"/>\n"
    );
    for (row, line) in lines.iter().enumerate() {
        picture += &format!(
            "<text xml:space=\"preserve\" x=\"14\" y=\"{}\">{}</text>\n",
            17 * row + 25,
            spans(line)
        );
    }
    picture += "</svg>\n";

    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/images/diagnostic.svg");
    if env::var_os("UPDATE_DOCS").is_some() {
        fs::write(path, &picture).unwrap();
    }
    assert!(fs::read_to_string(path).unwrap() == picture, "stale: run this with UPDATE_DOCS=1");
}
