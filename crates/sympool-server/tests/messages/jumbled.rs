//! Valid and malformed messages in any order.

use std::collections::{HashMap, VecDeque};
use std::time::Duration;

use fastrand::Rng;
use serde_json::{Value, json};
use solidity_names::Solidity;
use sympool_diagnostics::boundary;
use sympool_server::{Message, Wire};

use crate::editor::{Editor, all_capabilities, uri};
use crate::specification;

const LIBRARY: &str = "/// 😀 *a*\r\ncontract A { function f(uint x) public virtual { f(x); } }";
const MAIN: &str = "import {A} from './a.sol';\ncontract B is A { A a; function f(uint é) public override { a.f(1); } }";

const REQUESTS: &str = "initialize workspace/symbol workspace/willRenameFiles callHierarchy/incomingCalls \
    callHierarchy/outgoingCalls typeHierarchy/supertypes typeHierarchy/subtypes no/such";
const ABOUT_DOCUMENTS: &str = "declaration definition typeDefinition implementation references documentHighlight \
    documentLink hover completion signatureHelp documentSymbol foldingRange selectionRange semanticTokens/full \
    inlayHint codeLens codeAction formatting prepareRename rename prepareCallHierarchy prepareTypeHierarchy";
const NOTIFICATIONS: &str = "initialized textDocument/didOpen textDocument/didOpen textDocument/didChange \
    textDocument/didChange textDocument/didClose workspace/didChangeWatchedFiles workspace/didChangeConfiguration \
    workspace/didChangeWorkspaceFolders window/workDoneProgress/cancel $/cancelRequest $/cancelRequest no/such";

/// It lets each message through at a random moment, be that between two others or in the middle of some work.
struct Jumbler {
    rng: Rng,
    pending: VecDeque<String>,
    time: Duration,
    heard: Vec<Value>,
}

impl Wire for Jumbler {
    fn send(&mut self, message: &str) {
        let message: Value = serde_json::from_str(message).unwrap();
        if message["method"].is_string() && message["id"].is_string() && self.rng.bool() {
            let result = self.rng.choice([Value::Null, json!([{"a": 1}]), json!(3)]);
            self.pending.push_front(json!({"id": message["id"], "result": result}).to_string());
        }
        self.heard.push(message);
    }

    fn poll(&mut self) -> Option<Message> {
        let message = self.pending.pop_front_if(|_| self.rng.u8(..4) == 0)?;
        self.time += Duration::from_millis(self.rng.u64(..150));
        Some(Message::parse(message.as_bytes()).with_time(self.time))
    }
}

/// Parameters that fit every method.
fn params(rng: &mut Rng, id: usize) -> Value {
    let mut position = || json!({"line": rng.u32(..3), "character": rng.u32(..75)});
    let (position, range) = (position(), json!({"start": position(), "end": position()}));
    let uris = [
        uri("a.sol"),
        uri("b.sol"),
        uri("b.sol"),
        uri("none.sol"),
        "git:/root/a.sol".into(),
        "untitled:1".into(),
    ];
    let (uri, other) = (rng.choice(&uris), rng.choice(&uris));
    let text = rng.choice([LIBRARY, MAIN]).unwrap();
    let text = &text[..boundary::floor(text, rng.usize(..200))];
    json!({
        "textDocument": {"uri": uri, "version": id, "text": text},
        "contentChanges": [{"range": range, "text": rng.choice(["", ".", "(", "\"", "/*", "\n", "x"])}],
        "position": position, "positions": [position], "range": range, "newName": "n", "query": "f",
        "item": {"name": "f", "kind": 6, "uri": uri, "range": range, "selectionRange": range},
        "files": [{"oldUri": uri, "newUri": other}], "changes": [{"uri": uri}], "settings": rng.choice([json!({"a": id}), Value::Null]),
        "event": {"added": [{"uri": "file:///root/inner"}]}, "id": id.saturating_sub(rng.usize(..3)),
        "capabilities": all_capabilities(),
    })
}

fn damage(rng: &mut Rng, value: &mut Value) {
    let part = match value {
        Value::Object(parts) if !parts.is_empty() && rng.u8(..8) > 0 => {
            rng.choice(parts.values_mut())
        }
        Value::Array(parts) if !parts.is_empty() && rng.bool() => rng.choice(parts),
        _ => {
            let others = [
                Value::Null,
                json!(-1),
                json!(i32::MAX),
                json!(1e99),
                json!(""),
                json!([]),
                json!({}),
            ];
            return *value = rng.choice(others).unwrap();
        }
    };
    damage(rng, part.unwrap());
}

#[test]
fn each_request_gets_exactly_one_answer() {
    let seeds = std::env::var("SYMPOOL_SEEDS").map_or(150, |count| count.parse().unwrap());
    let mut answered = HashMap::<String, usize>::new();
    for seed in 0..seeds {
        let mut rng = Rng::with_seed(seed);
        let mut capabilities = all_capabilities();
        capabilities["window"] = json!({"workDoneProgress": true});
        capabilities["workspace"]["configuration"] = json!(true);
        // The method of each request, by its id, and how many messages have no id that can be read.
        let (mut methods, mut unreadable, mut pending) = (HashMap::new(), 0, VecDeque::new());
        for id in 0..60 {
            let pick = |rng: &mut Rng, list: &str| {
                rng.choice(list.split(' ').collect::<Vec<_>>()).unwrap().to_owned()
            };
            let mut params = params(&mut rng, id);
            for _ in 0..rng.u8(..3) * rng.u8(..4) {
                damage(&mut rng, &mut params);
            }
            let message = match rng.u8(..100) {
                _ if id == seed as usize % 3 => {
                    json!({"id": id, "method": "initialize", "params": {"capabilities": capabilities}})
                }
                0 => json!({"id": id, "method": "shutdown"}),
                1 => json!({"id": id, "method": 3}),
                2 => json!({"id": format!("unasked {id}"), "error": {}}),
                3..6 => {
                    unreadable += 1;
                    pending.push_back(
                        rng.choice(["", "{\"id\": 1", "[]", "{\"id\": [], \"method\": \"a\"}"])
                            .unwrap()
                            .to_owned(),
                    );
                    continue;
                }
                6..20 => json!({"id": id, "method": pick(&mut rng, REQUESTS), "params": params}),
                20..65 => {
                    json!({"id": id, "method": format!("textDocument/{}", pick(&mut rng, ABOUT_DOCUMENTS)), "params": params})
                }
                _ => json!({"method": pick(&mut rng, NOTIFICATIONS), "params": params}),
            };
            methods.extend(
                message["id"]
                    .as_u64()
                    .map(|id| (id, message["method"].to_string().replace('"', ""))),
            );
            pending.push_back(message.to_string());
        }

        let mut editor = Editor::new(Solidity::default(), &[("a.sol", LIBRARY), ("b.sol", MAIN)]);
        let mut wire = Jumbler { rng, pending, time: Duration::ZERO, heard: Vec::new() };
        while !wire.pending.is_empty() {
            editor.core.work(&mut wire);
        }
        for message in wire.heard {
            assert!(!message.to_string().contains("panicked"), "seed {seed}: {message}");
            if message["method"].is_string() {
                specification::check_call(&message);
            } else if let Some(id) = message["id"].as_u64() {
                let method = methods
                    .remove(&id)
                    .unwrap_or_else(|| panic!("seed {seed}: {id} is answered twice"));
                assert_ne!(message.get("result").is_some(), message.get("error").is_some());
                assert_ne!(message["error"]["code"], -32603, "seed {seed}: {message}");
                if let Some(result) = message.get("result") {
                    specification::check_result(&method, result);
                    *answered.entry(method).or_default() += 1;
                }
            } else {
                unreadable -= 1;
            }
        }
        assert_eq!((methods, unreadable), (HashMap::new(), 0), "seed {seed}");
    }
    // All but the unknown method, and `shutdown` in its place.
    assert_eq!(
        answered.len(),
        REQUESTS.split(' ').count() + ABOUT_DOCUMENTS.split(' ').count(),
        "{answered:?}"
    );
}
