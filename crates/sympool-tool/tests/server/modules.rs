//! What a language with modules gets from its scopes alone.

use serde_json::{Value, json};

use crate::languages::connect_to_mini;
use crate::support::client::{Client, range, strings};

const SHAPES: &str = "\
/// Round things.
pub mod circle {
    // Draws <b>one</b>.
    // [Twice](http://x).
    pub fn arc(radius) {
        print(radius, turn);
    }
    let turn = 1;
    pub mod inner { pub let deep = 1; }
}
";
const MAIN: &str = "import \"shapes.mini\" as shapes;\nshapes.circle.arc(1);\n";

fn project(capabilities: Value) -> Client {
    let mut client = connect_to_mini();
    client.scratch.write("shapes.mini", SHAPES);
    client.initialize("", capabilities);
    assert_eq!(client.open("main.mini", MAIN), [""; 0]);
    client
}

#[test]
fn completion_follows_a_path_that_is_still_being_typed() {
    let mut client = project(json!({}));
    for (typed, names) in [
        ("", &["shapes", "print"][..]),
        ("shapes.", &["circle"]),
        ("print(shapes.circle.", &["arc", "inner"]),
        ("shapes.circle.inner.de", &["deep"]),
        ("nothing.", &[]),
        ("print(1).", &[]),
    ] {
        client.change("main.mini", json!([{"text": format!("{MAIN}{typed}")}]));
        let items = client.ask("completion", "main.mini", (2, 99), json!({}));
        assert_eq!(strings(&items, "label"), names, "{typed}");
    }
}

#[test]
fn hover_shows_the_declaration_and_its_comment_as_plain_text() {
    let mut client = project(json!({"textDocument": {"hover": {"contentFormat": ["markdown"]}}}));
    client.open("shapes.mini", SHAPES);
    for (name, cursor, shown) in [
        ("main.mini", (1, 8), "```mini\npub mod circle\n```\n\nRound things."),
        (
            "main.mini",
            (1, 15),
            "```mini\npub fn arc(radius)\n```\n\nDraws \\<b\\>one\\</b\\>.\n\\[Twice\\](http://x).",
        ),
        ("shapes.mini", (5, 15), "```mini\npub fn arc(radius) {\n```"),
        ("shapes.mini", (5, 9), "```mini\nconstant print\n```"),
    ] {
        assert_eq!(client.ask("hover", name, cursor, json!({}))["contents"]["value"], shown);
    }
}

#[test]
fn the_structure_of_a_file_comes_from_its_scopes() {
    let mut client = project(json!({"textDocument": {
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
        "semanticTokens": {"tokenTypes": ["function", "parameter"], "tokenModifiers": ["declaration"]},
    }}));
    let found = client.request("workspace/symbol", json!({"query": "RC"}))["result"].take();
    assert_eq!(strings(&found, "name"), ["arc", "circle"]);
    assert_eq!(
        (client.place(&found[0]["location"]), &found[0]["containerName"]),
        ("shapes.mini 4:4-6:5".into(), &json!("circle"))
    );

    client.open("shapes.mini", SHAPES);
    let mut ask = |method: &str| client.ask(method, "shapes.mini", (4, 16), json!({}));
    let outline = ask("documentSymbol");
    assert_eq!(strings(&outline[0]["children"], "name"), ["arc", "turn", "inner"]);
    assert_eq!(strings(&outline[0]["children"][2]["children"], "name"), ["deep"]);
    assert_eq!(
        ask("foldingRange"),
        json!([{"startLine": 1, "endLine": 8}, {"startLine": 4, "endLine": 5}])
    );
    assert_eq!(
        ask("semanticTokens/full")["data"],
        json!([4, 11, 3, 0, 1, 0, 4, 6, 1, 1, 1, 14, 6, 1, 0])
    );
    let highlights = ask("documentHighlight");
    let highlights: Vec<_> = highlights
        .as_array()
        .unwrap()
        .iter()
        .map(|it| format!("{} {}", range(&it["range"]), it["kind"]))
        .collect();
    assert_eq!(highlights, ["4:15-4:21 3", "5:14-5:20 2"]);
}

#[test]
fn a_rename_has_versions_if_the_client_takes_them() {
    let mut client = project(json!({"workspace": {"workspaceEdit": {"documentChanges": true}}}));
    let edit = client.ask("rename", "main.mini", (1, 15), json!({"newName": "bow"}));
    let documents: Vec<_> = edit["documentChanges"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| it["textDocument"].clone())
        .collect();
    assert_eq!(
        documents,
        [
            json!({"uri": client.uri("main.mini"), "version": 1}),
            json!({"uri": client.uri("shapes.mini"), "version": null})
        ]
    );
    let refusal = client.ask("rename", "main.mini", (1, 15), json!({"newName": "turn"}));
    assert!(refusal["message"].as_str().unwrap().ends_with("shapes.mini:8:9"), "{refusal}");
}

#[test]
fn loading_shows_progress_and_finds_a_package_that_nothing_imports() {
    let mut client = connect_to_mini();
    for n in 0..20 {
        client.scratch.write(format!("p/{n}.mini"), format!("package p; pub let v{n} = 1;"));
    }
    let announced = client.initialize("", json!({"window": {"workDoneProgress": true}}));
    assert_eq!(announced["documentFormattingProvider"], false);
    let request = client.wait_for(|message| message["method"] == "window/workDoneProgress/create");
    client.send(json!({"id": request["id"], "result": null}));
    let mut kinds = Vec::new();
    while kinds.last() != Some(&json!("end")) {
        let progress = client.wait_for(|message| message["method"] == "$/progress");
        assert_eq!(progress["params"]["token"], request["params"]["token"]);
        kinds.push(progress["params"]["value"]["kind"].clone());
    }
    assert_eq!(
        (&kinds[0], client.open("a.mini", "package p; print(v7, v20);")),
        (&json!("begin"), vec!["unresolved-name 0:21-0:24".to_owned()])
    );
}
