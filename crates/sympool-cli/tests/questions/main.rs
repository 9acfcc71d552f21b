//! The questions, the index that answers them, and C in an editor.

#![cfg(unix)]

#[path = "../../../sympool-tool/tests/support/mod.rs"]
mod support;

mod answers;
mod editor;
mod index;

use serde_json::{Value, json};
use support::Scratch;

/// Writes some files, and a database in which each .c file is a unit.
fn project(files: &[(&str, &str)]) -> Scratch {
    let scratch = Scratch::new();
    let mut entries: Vec<Value> = Vec::new();
    for (name, text) in files {
        scratch.write(name, text);
        if name.ends_with(".c") {
            entries.push(
                json!({"directory": ".", "file": name, "command": format!("cc -Iinc -c {name}")}),
            );
        }
    }
    scratch.write("compile_commands.json", json!(entries).to_string());
    scratch
}

fn words(command: &str) -> Vec<&str> {
    command.split_whitespace().collect()
}

/// The lines of the answer, without the source that they quote.
fn ask(scratch: &Scratch, command: &str) -> Vec<String> {
    let run = scratch.run(&words(command));
    assert_eq!(run.status, 0, "{run:?}");
    let without_source = |line: &str| line.splitn(3, ": ").take(2).collect::<Vec<_>>().join(" ");
    run.stdout.lines().map(without_source).collect()
}
