//! `sympool lsp`: its flags, statuses and working folder, and the answers that only `.ops` has. The server itself is
//! tested in `sympool-tool`.

#[path = "../../sympool-tool/tests/support/mod.rs"]
mod support;

use std::fs;

use serde_json::{Value, json};
use support::Scratch;
use support::client::{Client, range, strings};

const NONE: [&str; 0] = [];
const LIBRARY: &str = "op dot(x) as '😀';\r\nlet size = 3 as 's';\r\n";
const MAIN: &str = "import \"my lib é.ops\";\ndef mark(at) { dot(at); dot(size); }\n`😀s😀s`;\n";
const LIBRARY_URI: &str = "my%20lib%20%C3%A9.ops";

fn start(capabilities: Value) -> Client {
    let mut client = Client::spawn(Scratch::new(), &[]);
    client.initialize("", capabilities);
    client
}

fn project() -> Client {
    let mut client = start(json!({"textDocument": {"hover": {"contentFormat": ["markdown"]}}}));
    client.scratch.write("my lib é.ops", LIBRARY);
    assert_eq!(client.open("main.ops", MAIN), NONE);
    client
}

#[test]
fn the_flags_of_editors_are_taken_and_the_status_tells_of_a_shutdown() {
    let mut client = Client::spawn(Scratch::new(), &["--stdio", "--clientProcessId=1"]);
    client.initialize("", json!({}));
    client.request("shutdown", Value::Null);
    assert_eq!(client.exit(), 0);
    assert_eq!(start(json!({})).exit(), 1);
}

#[test]
fn an_error_in_an_import_shows_at_the_import() {
    let mut client = start(json!({}));
    client.scratch.write("b.ops", "op f(); g();");
    assert_eq!(client.open("a.ops", "import \"b.ops\"; f()"), ["unknown-operation 0:7-0:14"]);
}

#[test]
fn definition_crosses_imports_from_names_characters_and_paths() {
    let mut client = project();
    for (cursor, target) in
        [((1, 16), "0:3-0:6"), ((2, 1), "0:14-0:16"), ((2, 3), "1:17-1:18"), ((0, 9), "0:0-0:0")]
    {
        let found = client.ask("definition", "main.ops", cursor, json!({}));
        assert_eq!(client.place(&found), format!("{LIBRARY_URI} {target}"));
    }
}

#[test]
fn hover_shows_calls_and_declarations() {
    let mut client = project();
    for (cursor, shown) in
        [((2, 3), "dot(3)\ndot(3)"), ((1, 29), "let size = 3 as 's';"), ((1, 19), "parameter at")]
    {
        let hover = client.ask("hover", "main.ops", cursor, json!({}));
        assert_eq!(hover["contents"]["value"], format!("```ops\n{shown}\n```"));
    }
}

#[test]
fn completion_offers_what_is_in_scope_even_in_broken_code() {
    let mut client = project();
    assert_eq!(
        strings(&client.ask("completion", "main.ops", (2, 3), json!({})), "label"),
        ["😀", "s"]
    );
    client.open("b.ops", "op f(x); { let gone = 1; }\ndef g(near) { let early = 1; f(  ");
    assert_eq!(
        strings(&client.ask("completion", "b.ops", (1, 33), json!({})), "label"),
        ["early", "near", "f", "g"]
    );
}

#[test]
fn a_completion_replaces_the_whole_half_typed_name_and_no_character() {
    let mut client = start(json!({}));
    client.open("a.ops", "op f(x) as 'F'; let fifty-five = 55 as '`';\nf(fifty-f);\n`F`;\n`F");
    let mut edit = |label: &str, cursor| {
        let items = client.ask("completion", "a.ops", cursor, json!({}));
        let edit = &items.as_array().unwrap().iter().find(|item| item["label"] == label).unwrap()["textEdit"];
        format!("{} {}", range(&edit["range"]), edit["newText"].as_str().unwrap())
    };
    assert_eq!(edit("fifty-five", (1, 9)), "1:2-1:9 fifty-five");
    assert_eq!(edit("fifty-five", (1, 8)), "1:2-1:8 fifty-five");
    assert_eq!(edit("`", (2, 2)), r"2:2-2:2 \`");
    assert_eq!(edit("F", (3, 2)), "3:2-3:2 F");
}

#[test]
fn an_untitled_document_cannot_import_by_a_relative_path() {
    let mut client = start(json!({}));
    client.scratch.write("b.ops", "op f();");
    assert_eq!(
        client.open("untitled:Untitled-1", "import \"b.ops\"; f()"),
        ["import-failed 0:7-0:14"]
    );
}

#[test]
fn a_table_that_changes_is_read_again_unless_it_is_broken() {
    let scratch = Scratch::new();
    scratch.write("t.json", r#"{"operations": {"A": "dot"}}"#);
    let mut client = Client::spawn(scratch, &["--table", "t.json"]);
    client.initialize("", json!({}));
    assert_eq!(client.open("a.ops", "ring(1);"), ["unknown-operation 0:0-0:4"]);
    client.scratch.write("next", r#"{"operations": {"A": "ring"}}"#);
    fs::rename(client.scratch.path("next"), client.scratch.path("t.json")).unwrap();
    assert_eq!(client.diagnostics("a.ops"), NONE);

    client.scratch.write("t.json", "{");
    let warning = client.wait_for(|message| message["method"] == "window/showMessage");
    assert!(warning["params"]["message"].as_str().unwrap().contains("t.json:1:"));
    assert_eq!(client.change("a.ops", json!([{"text": "ring(2);"}])), NONE);
}

#[cfg(unix)]
#[test]
fn the_server_ends_with_the_editors_process() {
    let mut editor = std::process::Command::new("sleep").arg("60").spawn().unwrap();
    let mut client = Client::spawn(Scratch::new(), &[]);
    client.request("initialize", json!({"processId": editor.id(), "capabilities": {}}));
    editor.kill().unwrap();
    editor.wait().unwrap();
    assert_eq!(client.wait_for_end(), 1);
}

#[test]
fn the_log_is_off_unless_it_is_asked_for() {
    let body = r#"{"id": 1, "method": "shutdown"}"#;
    let input = format!("Content-Length: {}\r\n\r\n{body}", body.len());
    let log = |level: Option<&str>| {
        let (scratch, level) = (Scratch::new(), level.map(|level| ("SYMPOOL_LOG", level)));
        let mut command = scratch.command(&["lsp"]);
        support::Run::of(command.env_remove("SYMPOOL_LOG").envs(level), input.as_bytes()).stderr
    };
    assert_eq!(log(None), "");
    assert!(log(Some("debug")).contains("request 1: shutdown"));
}
