//! What the editor's user sees.

use serde_json::json;

use crate::languages::start_ops;
use crate::support::client::{Client, between, range, strings};

const NONE: [&str; 0] = [];
const LIBRARY: &str = "op dot(x) as '😀';\r\nlet size = 3 as 's';\r\n";
const MAIN: &str = "import \"my lib é.ops\";\ndef mark(at) { dot(at); dot(size); }\n`😀s😀s`;\n";
const LIBRARY_URI: &str = "my%20lib%20%C3%A9.ops";

fn project() -> Client {
    let mut client = start_ops(json!({}));
    client.scratch.write("my lib é.ops", LIBRARY);
    assert_eq!(client.open("main.ops", MAIN), NONE);
    client
}

#[test]
fn references_and_rename_reach_importers_that_are_not_open() {
    let mut client = project();
    client.scratch.write("sub/other.ops", "import \"../my lib é.ops\"; let wide = size;");
    let found = client.ask(
        "references",
        "main.ops",
        (1, 29),
        json!({"context": {"includeDeclaration": false}}),
    );
    let places: Vec<_> = found.as_array().unwrap().iter().map(|it| client.place(it)).collect();
    assert_eq!(places, ["main.ops 1:28-1:32", "sub/other.ops 0:37-0:41"]);

    let edit = client.ask("rename", "main.ops", (1, 29), json!({"newName": "größe"}));
    assert_eq!(edit["changes"].as_object().unwrap().len(), 3);
    assert_eq!(
        edit["changes"][client.uri(LIBRARY_URI)],
        json!([{"range": between((1, 4), (1, 8)), "newText": "größe"}])
    );
}

#[test]
fn rename_refuses_an_invalid_name_a_capture_and_a_collision() {
    let mut client = project();
    for (cursor, name) in [
        ((1, 29), "2d"),
        ((1, 29), "let"),
        ((1, 29), "at"),
        ((1, 9), "size"),
        ((1, 5), "dot"),
        ((2, 3), "t"),
    ] {
        assert_eq!(
            client.ask("rename", "main.ops", cursor, json!({"newName": name}))["code"],
            -32803,
            "{name}"
        );
    }
}

#[test]
fn importers_follow_the_editor_and_then_the_disk_again() {
    let mut client = project();
    // The same file, spelled with other escapes.
    let library = "my%20%6Cib%20%c3%a9.ops";
    client.open(library, &LIBRARY.replace("size", "width"));
    assert_eq!(client.diagnostics("main.ops"), ["unknown-value 1:28-1:32"]);
    client.close(library);
    assert_eq!(client.diagnostics("main.ops"), NONE);
}

#[test]
fn a_file_that_appears_on_disk_is_noticed_unprompted() {
    let mut client = start_ops(json!({}));
    assert_eq!(client.open("a.ops", "import \"new/b.ops\"; f()"), ["import-failed 0:7-0:18"]);
    client.scratch.write("draft", "op f();").write("new/other", "");
    std::fs::rename(client.scratch.path("draft"), client.scratch.path("new/b.ops")).unwrap();
    assert_eq!(client.diagnostics("a.ops"), NONE);
}

#[test]
fn a_client_that_can_watch_files_is_asked_to() {
    let mut client =
        start_ops(json!({"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}}));
    client.wait_for(|message| message["method"] == "client/registerCapability");
    client.scratch.write("b.ops", "op f();");
    assert_eq!(client.open("a.ops", "import \"b.ops\"; f()"), NONE);
    client.scratch.write("b.ops", "op g();");
    client.notify(
        "workspace/didChangeWatchedFiles",
        json!({"changes": [{"uri": client.uri("b.ops"), "type": 2}]}),
    );
    assert_eq!(client.diagnostics("a.ops"), ["unknown-operation 0:16-0:17"]);
}

#[test]
fn an_error_in_an_import_shows_there_and_at_the_import_until_the_importer_closes() {
    let mut client = start_ops(json!({}));
    client.scratch.write("b.ops", "import \"a.ops\"; op f();");
    assert_eq!(client.open("a.ops", "\nimport \"b.ops\"; f()"), ["import-cycle 1:7-1:14"]);
    assert_eq!(client.diagnostics("b.ops"), ["import-cycle 0:7-0:14"]);
    client.close("a.ops");
    assert_eq!([client.diagnostics("a.ops"), client.diagnostics("b.ops")], [NONE, NONE]);
}

#[test]
fn a_suggestion_is_a_quick_fix() {
    let mut client =
        start_ops(json!({"textDocument": {"codeAction": {"codeActionLiteralSupport": {}}}}));
    client.open("a.ops", "op circle();\n/*😀*/ cirlce();\ncricle()");
    let params = json!({"range": between((1, 8), (1, 8)), "context": {"diagnostics": []}});
    let actions = client.ask("codeAction", "a.ops", (0, 0), params);
    assert_eq!(strings(&actions, "kind"), ["quickfix"]);
    assert_eq!(
        actions[0]["edit"]["changes"][client.uri("a.ops")],
        json!([{"range": between((1, 7), (1, 13)), "newText": "circle"}])
    );
}

#[test]
fn the_outline_takes_the_form_that_the_client_supports() {
    let text = "let a = 1;\nop f(x) as 'F';";
    let mut client = start_ops(json!({}));
    client.open("a.ops", text);
    let flat = client.ask("documentSymbol", "a.ops", (0, 0), json!({}));
    assert_eq!(strings(&flat, "name"), ["a", "f"]);
    assert_eq!(client.place(&flat[1]["location"]), "a.ops 1:0-1:15");

    let mut client = start_ops(
        json!({"textDocument": {"documentSymbol": {"hierarchicalDocumentSymbolSupport": true}}}),
    );
    client.open("a.ops", text);
    assert_eq!(
        range(&client.ask("documentSymbol", "a.ops", (0, 0), json!({}))[1]["selectionRange"]),
        "1:3-1:4"
    );
}

#[test]
fn formatting_edits_the_text_unless_it_is_broken() {
    let mut client = start_ops(json!({}));
    let options = json!({"options": {"tabSize": 2, "insertSpaces": true}});
    client.open("a.ops", "f( );\r\nf(\"😀\")");
    let edits = client.ask("formatting", "a.ops", (0, 0), options.clone());
    assert_eq!(
        edits,
        json!([{"range": between((0, 2), (0, 3)), "newText": ""}, {"range": between((1, 7), (1, 7)), "newText": ";\r\n"}])
    );
    client.change("a.ops", json!([{"text": "f( "}]));
    assert_eq!(client.ask("formatting", "a.ops", (0, 0), options), json!([]));
}

#[test]
fn a_client_gets_nothing_that_it_has_not_announced() {
    let mut client = start_ops(json!({}));
    client.open("a.ops", "");
    let document = json!({"uri": client.uri("a.ops"), "version": 2});
    let text = "// Draws *one*.\nop dot(x); op dot(y); let one = 1; { let idle = 2; } dto(one);";
    client.notify(
        "textDocument/didChange",
        json!({"textDocument": document, "contentChanges": [{"text": text}]}),
    );
    let published = client.wait_for(|message| message["params"]["version"] == 2).to_string();
    assert!(published.contains("duplicate") && published.contains("unused-local"));
    assert!(!published.contains("relatedInformation") && !published.contains("tags"));

    let hover = client.ask("hover", "a.ops", (1, 4), json!({}));
    assert_eq!(
        hover["contents"],
        json!({"kind": "plaintext", "value": "op dot(x);\n\nDraws *one*."})
    );
    let params = json!({"range": between((1, 54), (1, 54)), "context": {"diagnostics": []}});
    assert_eq!(client.ask("codeAction", "a.ops", (0, 0), params), json!([]));
    let items = client.ask("completion", "a.ops", (1, 57), json!({}));
    assert_eq!([&items[0]["kind"], &items[1]["kind"]], [12, 3]);
}
