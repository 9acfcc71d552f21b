//! Completion among 100,000 visible names.
//!
//! The core runs in this process, and the times are from a request's JSON to its reply's. A keystroke comes before
//! each, so nothing is left over from the last.

use std::collections::HashMap;
use std::time::Instant;

use mini::Mini;
use proto_names::Proto;
use serde_json::{Value, json};
use solidity_names::Solidity;
use sympool::ops::Options;
use sympool::ops::analysis::OpsFrontEnd;
use sympool::server::Core;
use sympool::workspace::{FrontEnd, Workspace};
use sympool_bench::report_at_most;

const NAMES: usize = 100_000;
const ROUNDS: usize = 21;

/// Nothing, what all names start with, what a few do, what only a few have the letters of, and what none has.
const TYPED: [&str; 5] = ["", "name", "name9999", "n9999", "zz"];

fn main() {
    let library = |head: &str, line: fn(usize) -> String| {
        HashMap::from([(
            "/lib".to_owned(),
            format!("{head}{}", (0..NAMES).map(line).collect::<String>()),
        )])
    };
    let ops = || OpsFrontEnd::new(Options::new());
    let operations = library("", |n| format!("// Draws.\nop name{n}(x, y);\n"));
    measure(".ops, from an import", ops(), operations.clone(), "import \"lib\";\n|");
    measure(".ops, in the same file", ops(), HashMap::new(), &format!("{}|", operations["/lib"]));

    let part = |file: usize| {
        (0..100).map(|n| format!("pub fn name{}(x) {{}}\n", 100 * file + n)).collect::<String>()
    };
    let package =
        (0..NAMES / 100).map(|file| (format!("/{file}"), format!("package p;\n{}", part(file))));
    measure(
        "mini, from 1,000 files of a package",
        Mini::default(),
        package.collect(),
        "package p;\nfn f() { | }",
    );

    let messages =
        library("syntax = 'proto3'; package lib;\n", |n| format!("message name{n} {{}}\n"));
    let proto = Proto { folders: vec![".".to_owned()], protoc_folder: None };
    measure(
        ".proto, after a package",
        proto,
        messages,
        "syntax = 'proto3'; import 'lib';\nmessage M { lib.| }",
    );

    let functions = library("", |n| format!("/// Pays.\nfunction name{n}(uint x) {{}}\n"));
    measure(
        "Solidity, from an import",
        Solidity::default(),
        functions,
        "import './lib';\nfunction f() { | }",
    );
}

fn measure<F: FrontEnd>(case: &str, front_end: F, files: HashMap<String, String>, text: &str) {
    let mut core = Core::new(Workspace::new(front_end), files);
    core.handle(r#"{"id": 1, "method": "initialize", "params": {"capabilities": {}, "rootUri": "file:///"}}"#);
    let before = &text[..text.find('|').unwrap()];
    let (line, column) = (before.matches('\n').count(), before.rsplit('\n').next().unwrap().len());

    let mut times = TYPED.map(|_| Vec::new());
    for round in 0..ROUNDS {
        for (typed, times) in TYPED.iter().zip(&mut times) {
            let document =
                json!({"uri": "file:///main", "version": round, "text": text.replace('|', typed)});
            core.handle(
                &json!({"method": "textDocument/didOpen", "params": {"textDocument": document}})
                    .to_string(),
            );
            let position = json!({"line": line, "character": column + typed.len()});
            let params = json!({"textDocument": {"uri": "file:///main"}, "position": position});
            let request =
                json!({"id": 2, "method": "textDocument/completion", "params": params}).to_string();

            let start = Instant::now();
            let replies = core.handle(&request);
            times.push(start.elapsed().as_secs_f64() * 1e3);
            let reply: Value = serde_json::from_str(&replies[0]).unwrap();
            let items = reply["result"]["items"].as_array().unwrap();
            let has_names =
                items.iter().any(|item| item["label"].as_str().unwrap().starts_with("name"));
            assert_eq!(has_names, *typed != "zz", "{case}: {typed}");
        }
    }
    let medians = times.map(|mut times| {
        times.sort_by(f64::total_cmp);
        times[ROUNDS / 2]
    });
    println!("{case}: median ms after {TYPED:?}: {medians:.1?}");
    report_at_most("  the slowest of those, ms", medians.into_iter().fold(0.0, f64::max), 20.0);
}
