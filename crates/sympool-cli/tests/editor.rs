//! `sympool editor`. `cargo xtask vscode` runs an extension.

#[path = "../../sympool-tool/tests/support/mod.rs"]
mod support;

use serde_json::{Value, json};
use support::Scratch;

fn manifest(scratch: &Scratch) -> Value {
    serde_json::from_slice(&scratch.read("out/package.json")).unwrap()
}

#[test]
fn an_extension_starts_the_server_with_its_flags() {
    let scratch = Scratch::new();
    assert_eq!(scratch.run(&["editor", "vscode", "out", "--", "--table", "a b.json"]).status, 0);
    let ops = manifest(&scratch);
    assert_eq!(ops["server"], json!({"program": "sympool", "command": ["lsp"]}));
    assert_eq!(ops["contributes"]["languages"][0]["extensions"], json!([".ops"]));
    let settings = &ops["contributes"]["configuration"]["properties"];
    assert_eq!(settings["ops-server.flags"]["default"], json!(["--table", "a b.json"]));
    assert!(!scratch.path("out/server").exists());

    let scratch = Scratch::new();
    assert_eq!(scratch.run(&["grammar", "editor", "vscode", "out"]).status, 0);
    assert_eq!(manifest(&scratch)["server"]["command"], json!(["grammar", "lsp"]));
}

#[test]
fn a_flag_that_the_server_lacks_is_refused() {
    let run = Scratch::new().run(&["editor", "helix", "--", "--tabel"]);
    assert!(run.status == 2 && run.stdout.is_empty() && run.stderr.contains("--tabel"), "{run:?}");
}

#[test]
fn only_an_update_replaces_files_and_only_those_that_come_from_the_language() {
    let scratch = Scratch::new();
    assert_eq!(scratch.run(&["editor", "vscode", "out", "--update"]).status, 2);
    assert_eq!(scratch.run(&["editor", "vscode", "out", "--bundle"]).status, 0);
    let server = format!("out/server/sympool{}", std::env::consts::EXE_SUFFIX);
    let generated = ["out/syntax.tmLanguage.json", "out/language-configuration.json", &server];
    let texts = generated.map(|name| scratch.read(name));
    for name in generated.into_iter().chain(["out/package.json"]) {
        scratch.write(name, "mine");
    }

    assert_eq!(scratch.run(&["editor", "vscode", "out", "--bundle"]).status, 2);
    assert!(generated.iter().all(|name| scratch.read(name) == b"mine"));
    assert_eq!(scratch.run(&["editor", "vscode", "out", "--update"]).status, 0);
    assert!(generated.map(|name| scratch.read(name)) == texts);
    assert_eq!(scratch.read("out/package.json"), b"mine");

    // The copy can update its own extension, and is whole afterwards.
    let mut copy = std::process::Command::new(scratch.path(&server));
    copy.args(["editor", "vscode", "--update"]).arg(scratch.path("out"));
    assert!(copy.status().unwrap().success() && scratch.read(&server) == texts[2]);
}
