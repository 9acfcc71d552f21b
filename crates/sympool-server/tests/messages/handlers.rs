//! A user's own requests, notifications and commands, and questions that no workspace answers.

use std::collections::HashMap;

use mini::Mini;
use serde_json::{Value, json};
use solidity_names::Solidity;
use sympool_diagnostics::{Source, Span, TextRange};
use sympool_server::{Core, Cursor, Refusal};
use sympool_workspace::{Change, Depth, Edit, Questions, Traits, Work};

use crate::editor::{Editor, strings, uri};

#[test]
fn a_request_can_be_added_replaced_and_wrapped() {
    let mut editor = Editor::new(Mini::default(), &[("a.mini", "//😀..\nfn f() {}")]);
    let handlers = editor.core.handlers();
    handlers.capability("experimental.offset", |context| {
        context.client_capabilities()["textDocument"].is_object()
    });
    handlers.request("mine/offset", |context, cursor: Cursor| {
        Ok(u32::from(context.place(&cursor)?.range().start()))
    });
    handlers.request("mine/panic", |_, ()| -> Result<(), Refusal> { panic!("no such luck") });
    handlers.capability("foldingRangeProvider", |_| ());
    handlers
        .request("textDocument/foldingRange", |_, _: Value| Err::<(), _>(Refusal::new("not here")));
    for _ in 0..2 {
        handlers.wrap("textDocument/documentSymbol", |context, params, inner| {
            let mut symbols = inner.call(context, params)?;
            symbols[0]["name"] = json!(format!("<{}>", symbols[0]["name"].as_str().unwrap()));
            Ok(symbols)
        });
    }
    let announced = editor.initialize(json!({}));
    assert_eq!(
        (&announced["experimental"], announced.get("foldingRangeProvider")),
        (&json!({"offset": true}), None)
    );

    let cursor =
        json!({"textDocument": {"uri": uri("a.mini")}, "position": {"line": 0, "character": 6}});
    assert_eq!(editor.request("mine/panic", Value::Null)["code"], -32603);
    assert_eq!(editor.request("mine/offset", cursor), 8);
    assert_eq!(editor.request("mine/offset", json!({}))["code"], -32602);
    assert_eq!(
        editor.ask("foldingRange", "a.mini", "|"),
        json!({"code": -32803, "message": "not here"})
    );
    assert_eq!(strings(&editor.ask("documentSymbol", "a.mini", "|"), "/name"), ["<<f>>"]);
}

#[test]
fn a_notification_can_be_added_and_wrapped_and_sees_the_edits_before_it() {
    let mut editor = Editor::new(Mini::default(), &[]);
    editor.core.handlers().wrap("textDocument/didOpen", |context, params, inner| {
        let document = serde_json::from_value(params["textDocument"].clone()).unwrap();
        inner.call(context, params)?;
        let source = context.source(&document)?;
        context.notify("mine/opened", [context.questions().outline(source.name()).len()]);
        Ok(Value::Null)
    });
    editor.core.handlers().notification("mine/fail", |_, _: Value| Err(Refusal::new("no")));
    editor.initialize(json!({}));
    editor.open("a.mini", "fn f() {} fn g() {}");
    assert_eq!(editor.heard.pop().unwrap()["params"], json!([2]));
    editor.notify("mine/fail", json!({}));
    assert_eq!(editor.heard.pop().unwrap()["params"]["message"], "mine/fail: no");
}

#[test]
fn commands_are_announced_and_can_edit() {
    let mut editor = Editor::new(Mini::default(), &[("a.mini", "f();")]);
    editor.core.handlers().command("mine.add", |_, (a, b): (u32, u32)| Ok(a + b));
    editor.core.handlers().command("mine.mark", |context, (cursor,): (Cursor,)| {
        let place = context.place(&cursor)?;
        let edit = context.workspace_edit(&[Edit::new(place, "!")])?;
        context.request("workspace/applyEdit", json!({"edit": edit}));
        Ok(())
    });
    assert_eq!(
        editor.initialize(json!({}))["executeCommandProvider"]["commands"],
        json!(["mine.add", "mine.mark"])
    );
    let cursor = editor.cursor("a.mini", "f|");
    let mut run = |command: &str, arguments: Value| {
        editor.request(
            "workspace/executeCommand",
            json!({"command": command, "arguments": arguments}),
        )
    };
    assert_eq!(run("mine.add", json!([1, 2])), 3);
    assert_eq!(run("other", json!([]))["message"], "unknown command \"other\"");
    assert_eq!(run("mine.mark", json!([cursor])), Value::Null);
    let asked = editor.heard.pop().unwrap();
    assert_eq!(
        editor.edited(
            "a.mini",
            asked["params"]["edit"]["changes"][uri("a.mini")].as_array().unwrap()
        ),
        "f!();"
    );
}

#[test]
fn solidity_has_a_request_of_its_own() {
    let text = "contract A {}\ncontract B is A {}\ncontract C is A {}\ncontract D is B, C {}";
    let mut editor = Editor::new(Solidity::default(), &[("a.sol", text)]);
    solidity_names::add_handlers(editor.core.handlers());
    assert_eq!(editor.initialize(json!({}))["experimental"]["lineage"], true);
    let lineage = editor.request("solidity/lineage", editor.cursor("a.sol", "|D"));
    let names: Vec<_> =
        lineage.as_array().unwrap().iter().map(|it| editor.text("a.sol", &it["range"])).collect();
    assert_eq!(names, ["D", "C", "B", "A"]);
}

/// Every name is declared at the start of its file.
#[derive(Default)]
struct Starts(HashMap<String, Source>);

impl Questions for Starts {
    fn traits(&self) -> Traits {
        Traits::default()
    }

    fn note(&mut self, change: Change<'_>) {
        if let Change::Open(source) = change {
            self.0.insert(source.name().to_owned(), source);
        }
    }

    fn catch_up(&mut self, _: Depth, _: Work<'_>) -> Option<Vec<String>> {
        Some(Vec::new())
    }

    fn source(&self, file: &str) -> Option<Source> {
        self.0.get(file).cloned()
    }

    fn definitions(&self, place: &Span) -> Vec<Span> {
        vec![place.source().span(TextRange::up_to(1.into()))]
    }
}

#[test]
fn anything_that_answers_the_questions_can_be_served() {
    let mut core =
        Core::new(Starts::default(), HashMap::from([("/a".to_owned(), "x x".to_owned())]));
    core.handle(r#"{"id": 1, "method": "initialize", "params": {}}"#);
    let params =
        json!({"textDocument": {"uri": "file:///a"}, "position": {"line": 0, "character": 2}});
    let replies = core.handle(
        &json!({"id": 2, "method": "textDocument/definition", "params": params}).to_string(),
    );
    let reply: Value = serde_json::from_str(&replies[0]).unwrap();
    assert_eq!(reply["result"]["range"]["end"], json!({"line": 0, "character": 1}));
}
