//! The life cycle, malformed messages, positions and text sync.

use serde_json::{Value, json};

use crate::languages::{connect_to_ops, start_ops};
use crate::support::client::between;

const NONE: [&str; 0] = [];

#[test]
fn the_life_cycle_follows_the_specification() {
    let mut client = connect_to_ops();
    assert_eq!(client.request("shutdown", Value::Null)["error"]["code"], -32002);
    let initialized = client.request("initialize", json!({"capabilities": {}}));
    assert_eq!(initialized["result"]["capabilities"]["positionEncoding"], "utf-16");
    assert_eq!(client.request("initialize", json!({"capabilities": {}}))["error"]["code"], -32600);
    assert_eq!(client.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(client.request("textDocument/hover", json!({}))["error"]["code"], -32600);
    assert_eq!(client.exit(), 0);
    assert_eq!(start_ops(json!({})).exit(), 1);
}

#[test]
fn bad_messages_get_errors_and_the_server_lives_on() {
    let mut client = start_ops(json!({}));
    assert_eq!(client.request("no/such", json!({}))["error"]["code"], -32601);
    assert_eq!(
        client.request("textDocument/hover", json!({"position": 1}))["error"]["code"],
        -32602
    );
    assert_eq!(client.ask("hover", "closed.ops", (0, 0), json!({}))["code"], -32602);

    let deep = "[".repeat(100_000);
    for (body, id, code) in [
        ("{not json", Value::Null, -32700),
        (&deep, Value::Null, -32700),
        ("[]", Value::Null, -32600),
        (r#"{"id": 7}"#, json!(7), -32600),
        (r#"{"id": 8, "method": 3}"#, json!(8), -32600),
        (r#"{"id": {}, "method": "shutdown"}"#, Value::Null, -32600),
    ] {
        client.send(body);
        let reply = client.wait_for(|message| message["error"].is_object());
        assert_eq!((&reply["id"], &reply["error"]["code"]), (&id, &json!(code)));
    }
    client.send_bytes(b"Content-Length: many\r\n\r\n{\xFF}");
    assert_eq!(client.wait_for(|message| message["error"].is_object())["error"]["code"], -32700);
    client.notify("textDocument/didOpen", json!({}));
    client.wait_for(|message| message["method"] == "window/logMessage");
    assert_eq!(client.open("untitled:Untitled-1", "op f(); f()"), NONE);
}

#[test]
fn columns_are_utf16_unless_utf8_is_offered() {
    for (encodings, column) in [(json!(["utf-16"]), 9), (json!(["utf-16", "utf-8"]), 12)] {
        let mut client = start_ops(json!({"general": {"positionEncodings": encodings}}));
        let found = client.open("a.ops", "op f(..);\r\nlet 𐐀 = 1;\rf(\"😀é\", x);\r\n");
        assert_eq!(found, [format!("unknown-value 2:{column}-2:{}", column + 1)]);
        let edit = json!([{"range": between((2, column), (2, column + 1)), "text": "𐐀"}]);
        assert_eq!(client.change("a.ops", edit), NONE);
        let target = client.ask("definition", "a.ops", (2, column), json!({}));
        assert_eq!(
            client.place(&target),
            format!("a.ops 1:4-1:{}", if column == 9 { 6 } else { 8 })
        );
    }
}

#[test]
fn changes_apply_in_order_and_out_of_range_ones_are_clamped() {
    let mut client = start_ops(json!({}));
    client.open("a.ops", "old");
    let changes = json!([
        {"text": "op f(x)\r\nf()"},
        {"range": between((0, 99), (0, 99)), "text": ";\r\n"},
        {"range": between((2, 2), (2, 2)), "text": "1"},
        {"range": between((50, 0), (u32::MAX, 0)), "text": "; g()"},
    ]);
    assert_eq!(client.change("a.ops", changes), ["unknown-operation 2:6-2:7"]);
}

#[test]
fn every_request_works_at_every_stage_of_typing() {
    let text = "import \"no\"; op f(x) as '😀';\r\ndef g(é) { let a = [é]; f(a); `😀\\u{1}` } /* ";
    let mut client = start_ops(json!({}));
    client.open("a.ops", "");
    for (end, _) in text.char_indices() {
        client.change("a.ops", json!([{"text": text[..end]}]));
        let cursor = (text[..end].matches('\n').count() as u32, end as u32 % 41);
        for method in [
            "hover",
            "definition",
            "references",
            "completion",
            "documentSymbol",
            "codeAction",
            "formatting",
            "prepareRename",
            "documentHighlight",
            "foldingRange",
            "semanticTokens/full",
        ] {
            let params = json!({
                "context": {"includeDeclaration": true, "diagnostics": [], "triggerKind": 1},
                "range": between((0, 0), (9, 0)),
                "options": {"tabSize": 4, "insertSpaces": true},
            });
            assert!(
                client.ask(method, "a.ops", cursor, params).get("code").is_none(),
                "{method} {end}"
            );
        }
    }
}

#[test]
fn names_survive_the_purges_that_typing_causes() {
    let mut client = start_ops(json!({}));
    client.scratch.write("lib.ops", "op from-library();");
    client.open("a.ops", "");
    for round in 0..60 {
        let names: String = (0..500).map(|n| format!("let name-{round}-{n} = 1;")).collect();
        let text = format!("import \"lib.ops\"; from-library(); {names}");
        assert_eq!(client.change("a.ops", json!([{"text": text}])), NONE);
    }
    assert_eq!(client.ask("completion", "a.ops", (0, 18), json!({}))[0]["label"], "from-library");
}

#[test]
fn invalid_text_in_a_buffer_keeps_its_place() {
    let mut client = start_ops(json!({}));
    client.open("untitled:a", "");
    let head = br#"{"method": "textDocument/didChange", "params": {"textDocument":
        {"uri": "untitled:a", "version": 2}, "contentChanges": [{"text": "#;
    let text: [&[u8]; 3] = [br#""/*\ud83d\ud83d\ude00\\ud83d\ude00"#, b"\xFF", br#"*/f()"}]}}"#];
    let body = [head, &text.concat()[..]].concat();
    client.send_bytes(
        &[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), &body].concat(),
    );
    assert_eq!(client.diagnostics("untitled:a"), ["unknown-operation 0:15-0:16"]);
}
