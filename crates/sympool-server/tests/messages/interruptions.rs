//! Messages that come during long work.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use mini::Mini;
use serde_json::{Value, json};
use sympool_server::{Message, Wire};
use sympool_workspace::{Binder, FrontEnd};

use crate::editor::{Editor, uri};

const FILES: usize = 2000;

/// `mini`, which counts the files that it binds.
struct Counted(Arc<AtomicUsize>);

impl FrontEnd for Counted {
    type Language = Mini;
    type Tree = ();
    const NAME: &str = "counted";
    const EXTENSIONS: &[&str] = &["mini"];
    const ROOT: mini::ScopeKind = mini::ScopeKind::File;

    /// The file `lib` declares its text, and each other imports that and uses its text.
    fn bind(&self, mut file: Binder<'_, Counted>) {
        use sympool_scope::{Declaration, Edge, TextRange, TextSize};
        self.0.fetch_add(1, Relaxed);
        let name = file.pool.intern(file.source.text());
        let range = TextRange::up_to(TextSize::of(file.source.text()));
        if file.source.name().ends_with("lib") {
            file.declare(Declaration::new((), name, range, mini::Meaning::Value).exported());
        } else {
            file.names.add_edge(Edge::new(
                file.imports.add("lib", TextRange::default()),
                TextRange::default(),
            ));
            file.names.refer_later((), name, range);
        }
    }
}

/// Each message comes once so many files were bound, and a millisecond for each.
struct Script {
    bound: Arc<AtomicUsize>,
    messages: VecDeque<(usize, Value)>,
    /// Each with the number of files that were bound by then.
    heard: Vec<(usize, Value)>,
}

impl Wire for Script {
    fn send(&mut self, message: &str) {
        let message: Value = serde_json::from_str(message).unwrap();
        if message["method"] == "window/workDoneProgress/create" {
            self.messages.push_front((0, json!({"id": message["id"], "result": null})));
        }
        self.heard.push((self.bound.load(Relaxed), message));
    }

    fn poll(&mut self) -> Option<Message> {
        let (due, message) =
            self.messages.pop_front_if(|(due, _)| *due <= self.bound.load(Relaxed))?;
        Some(
            Message::parse(message.to_string().as_bytes())
                .with_time(Duration::from_millis(due as u64)),
        )
    }
}

impl Script {
    fn run(messages: &[(usize, Value)]) -> Script {
        let names: Vec<String> =
            (1..FILES).map(|n| n.to_string()).chain(["lib".to_owned()]).collect();
        let files: Vec<(&str, &str)> = names.iter().map(|name| (name.as_str(), "x")).collect();
        let bound = Arc::new(AtomicUsize::new(0));
        let mut editor = Editor::new(Counted(bound.clone()), &files);
        let capabilities = json!({"window": {"workDoneProgress": true}});
        let start = [
            json!({"id": 0, "method": "initialize", "params": {"capabilities": capabilities}}),
            json!({"method": "textDocument/didOpen", "params": {"textDocument": {"uri": uri("1"), "text": "x"}}}),
        ];
        let messages =
            start.map(|it| (0, it)).into_iter().chain(messages.iter().cloned()).collect();
        let mut script = Script { bound, messages, heard: Vec::new() };
        editor.core.work(&mut script);
        assert!(script.messages.is_empty());
        script
    }

    fn reply(&self, id: u32) -> (usize, &Value) {
        let replies: Vec<_> =
            self.heard.iter().filter(|(_, message)| message["id"] == id).collect();
        assert_eq!(replies.len(), 1);
        (replies[0].0, &replies[0].1)
    }

    fn places(&self, id: u32) -> usize {
        self.reply(id).1["result"].as_array().unwrap().len()
    }
}

fn ask(id: u32, method: &str) -> Value {
    let params = json!({"textDocument": {"uri": uri("1")}, "position": {"line": 0, "character": 0}, "newName": "y"});
    json!({"id": id, "method": format!("textDocument/{method}"), "params": params})
}

fn cancel(id: u32) -> Value {
    json!({"method": "$/cancelRequest", "params": {"id": id}})
}

fn shutdown() -> Value {
    json!({"id": 9, "method": "shutdown"})
}

#[test]
fn a_request_that_waits_for_the_load_is_answered_as_soon_as_it_is_cancelled() {
    let script = Script::run(&[(0, ask(1, "hover")), (10, cancel(1)), (20, ask(2, "references"))]);
    assert_eq!((script.reply(1).0, &script.reply(1).1["error"]["code"]), (10, &json!(-32800)));
    assert_eq!((script.places(2), script.bound.load(Relaxed)), (FILES - 1, FILES));
}

#[test]
fn a_shutdown_ends_the_load_and_the_requests_that_wait_for_it() {
    let script = Script::run(&[(0, ask(1, "hover")), (0, ask(2, "hover")), (500, shutdown())]);
    assert_eq!(
        [&script.reply(1).1["error"]["code"], &script.reply(2).1["error"]["code"]],
        [-32800; 2]
    );
    assert_eq!(
        (script.reply(9).1.get("result"), script.bound.load(Relaxed)),
        (Some(&Value::Null), 500)
    );
}

#[test]
fn a_script_that_sends_all_at_once_gets_its_answers_but_waits_for_nothing_else() {
    assert_eq!(Script::run(&[(0, ask(1, "references")), (0, shutdown())]).places(1), FILES - 1);
    assert!(Script::run(&[(0, shutdown())]).reply(9).0 < FILES);
}

#[test]
fn a_cancelled_load_takes_only_the_documents_until_a_question_needs_more() {
    let stop = json!({"method": "window/workDoneProgress/cancel", "params": {"token": "load"}});
    let script = Script::run(&[(10, stop), (12, ask(1, "definition")), (12, ask(2, "references"))]);
    assert_eq!((script.reply(1).0, &script.reply(1).1["result"]["uri"]), (12, &json!(uri("lib"))));
    assert_eq!(script.places(2), FILES - 1);
    assert_eq!(
        script.heard.iter().filter(|(_, it)| it["params"]["value"]["kind"] == "end").count(),
        1
    );
}

#[test]
fn a_stopped_update_leaves_nothing_behind() {
    use std::ops::ControlFlow;

    use sympool_workspace::{Depth, Questions, Work, Workspace};

    let text = |n: usize| {
        format!(
            "import './{}.sol'; contract C{n} is C{0} {{ function f() public {{ g(); }} }}",
            n + 1
        )
    };
    let files: std::collections::HashMap<_, _> =
        (0..6).map(|n| (format!("{n}.sol"), text(n))).collect();
    let stopped_at = |last: usize| {
        let (mut workspace, mut steps) = (Workspace::new(solidity_names::Solidity::default()), 0);
        workspace.add("0.sol");
        workspace.add("3.sol");
        let mut progress = |_, _| {
            steps += 1;
            if steps == last { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        workspace.catch_up(Depth::All, Work::new(&files, &mut progress));
        workspace.update(&files);
        let found: Vec<String> =
            workspace.files().flat_map(|it| it.diagnostics()).map(ToString::to_string).collect();
        (found, workspace.table().files().count())
    };
    assert!(!stopped_at(0).0.is_empty());
    for last in 1..25 {
        assert_eq!(stopped_at(last), stopped_at(0), "{last}");
    }
}

#[test]
fn a_cancelled_rename_stops_and_loses_nothing() {
    let script = Script::run(&[
        (0, ask(1, "rename")),
        (FILES + 10, cancel(1)),
        (FILES + 10, ask(2, "references")),
    ]);
    assert_eq!(script.reply(1).1["error"]["code"], -32800);
    assert_eq!((script.places(2), script.bound.load(Relaxed)), (FILES - 1, FILES + 10));
}
