//! The server with a front end that counts its work, gives up on errors, and panics where it is told to.

use std::io::{self, BufReader, Read};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use serde_json::{Value, json};
use sympool_diagnostics::{TextRange, TextSize};
use sympool_scope::{Declaration, Edge, Language};
use sympool_tool::Server;
use sympool_workspace::{Binder, Check, FrontEnd, Hover, SourceFile};

use crate::support::client::Client;

/// `+name` declares, `<path` imports, `(` is a syntax error, and any other word is a use.
#[derive(Clone, Default)]
struct Words {
    bound: Arc<AtomicUsize>,
    /// Binding waits for this, as if the client had typed ahead of a slow check.
    has_sent_all: Arc<OnceLock<()>>,
}

impl Language for Words {
    type Namespace = ();
    type ScopeKind = ();
    type Data = ();
}

impl FrontEnd for Words {
    type Language = Words;
    type Tree = ();
    const NAME: &str = "words";
    const EXTENSIONS: &[&str] = &["words"];
    const ROOT: () = ();

    fn bind(&self, mut file: Binder<'_, Words>) {
        self.has_sent_all.wait();
        self.bound.fetch_add(1, Ordering::Relaxed);
        let text = file.source.text();
        assert!(!text.contains("crash_binding"), "no such luck");
        if text.contains('(') {
            return file.syntax_error(TextRange::default(), "no brackets");
        }
        let mut end = TextSize::new(0);
        for word in text.split([' ', '\n']) {
            end += TextSize::of(word);
            let text = word.trim_start_matches(['+', '<']);
            let name = file.pool.intern(text);
            let range = TextRange::new(end - TextSize::of(text), end);
            match word.chars().next() {
                Some('+') => _ = file.declare(Declaration::new((), name, range, ()).exported()),
                Some('<') => file.names.add_edge(Edge::new(file.imports.add(text, range), range)),
                Some(_) => _ = file.names.refer_later((), name, range),
                None => {}
            }
            end += TextSize::of(' ');
        }
    }

    fn check(&self, check: &mut Check<'_, Words>) {
        assert!(!check.file().source().text().contains("crash_checking"), "no such luck");
        check.defaults();
    }

    fn hover(&self, file: SourceFile<'_, Words>, offset: TextSize) -> Option<Hover> {
        assert!(offset > 0.into(), "no such luck");
        Hover::at(file, offset)
    }
}

struct End(Arc<OnceLock<()>>);

impl Read for End {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        self.0.get_or_init(|| ());
        Ok(0)
    }
}

/// All that the server says to these messages.
fn talk(
    words: &Words,
    search_limit: usize,
    messages: impl IntoIterator<Item = Value>,
) -> Vec<Value> {
    let words = words.clone();
    let mut client = Client::connect(move |input, output| {
        let input = BufReader::new(input.chain(End(words.has_sent_all.clone())));
        Server::new(words).with_search_limit(search_limit).serve(input, output).unwrap();
        0
    });
    client.send(json!({"id": 0, "method": "initialize", "params": {"capabilities": {}}}));
    for message in messages {
        client.send(message);
    }
    client.hang_up()
}

fn open(uri: &str, text: &str) -> Value {
    json!({"method": "textDocument/didOpen", "params": {"textDocument": {"uri": uri, "version": 0, "text": text}}})
}

fn ask(id: u32, method: &str, uri: &str, (line, character): (u32, u32)) -> Value {
    let params = json!({"textDocument": {"uri": uri}, "position": {"line": line, "character": character}, "newName": "n"});
    json!({"id": id, "method": format!("textDocument/{method}"), "params": params})
}

fn reply(said: &[Value], id: u32) -> &Value {
    said.iter().find(|message| message["id"] == id).unwrap()
}

#[test]
fn a_panic_fails_one_file_or_one_request() {
    let files = [("a:1", "crash_binding"), ("a:2", "crash_checking"), ("a:3", "+fine fine")];
    let asks = [
        ask(1, "hover", "a:3", (0, 0)),
        ask(2, "hover", "a:3", (0, 7)),
        ask(3, "completion", "a:1", (0, 1)),
    ];
    let said = talk(
        &Words::default(),
        9,
        files.map(|(uri, text)| open(uri, text)).into_iter().chain(asks),
    );
    let last = |uri: &str| &said.iter().rfind(|it| it["params"]["uri"] == uri).unwrap()["params"]["diagnostics"];
    for uri in ["a:1", "a:2"] {
        let message = last(uri)[0]["message"].as_str().unwrap();
        assert!(
            message.starts_with("the front end panicked on this file: no such luck"),
            "{message}"
        );
    }
    assert_eq!(*last("a:3"), json!([]));
    assert_eq!(
        reply(&said, 1)["error"],
        json!({"code": -32603, "message": "the front end panicked: no such luck"})
    );
    assert_eq!(reply(&said, 2)["result"]["contents"]["value"], "+fine fine");
    assert_eq!(reply(&said, 3)["result"], json!([]));
}

#[test]
fn queued_edits_are_merged_and_cancelled_requests_cost_no_check() {
    let keystroke = |version: u32| {
        let end = json!({"line": 0, "character": 999});
        let changes = json!([{"range": {"start": end, "end": end}, "text": "a"}]);
        let params =
            json!({"textDocument": {"uri": "a:1", "version": version}, "contentChanges": changes});
        [
            json!({"method": "textDocument/didChange", "params": params}),
            ask(version, "hover", "a:1", (0, 1)),
            json!({"method": "$/cancelRequest", "params": {"id": version}}),
        ]
    };
    let (words, first) = (Words::default(), [open("a:1", "+a"), ask(998, "hover", "a:1", (0, 1))]);
    let said = talk(
        &words,
        9,
        first.into_iter().chain((1..=200).flat_map(keystroke)).chain([ask(
            999,
            "hover",
            "a:1",
            (0, 1),
        )]),
    );
    assert_eq!(words.bound.load(Ordering::Relaxed), 2);
    assert!((1..=200).all(|id| reply(&said, id)["error"]["code"] == -32800));
    assert_eq!(reply(&said, 999)["result"]["range"]["end"]["character"], 202);
}

#[test]
fn completion_works_with_a_parser_that_gives_up() {
    let asks = [ask(1, "completion", "a:1", (1, 3)), ask(2, "hover", "a:1", (0, 2))];
    let said = talk(&Words::default(), 9, [open("a:1", "+width\n(wi")].into_iter().chain(asks));
    let range = json!({"start": {"line": 1, "character": 1}, "end": {"line": 1, "character": 3}});
    assert_eq!(
        reply(&said, 1)["result"][0]["textEdit"],
        json!({"range": range, "newText": "width"})
    );
    assert_eq!(reply(&said, 2)["result"], Value::Null);
}

#[test]
fn a_rename_to_a_name_that_does_not_parse_is_refused() {
    let mut rename = ask(1, "rename", "a:1", (0, 1));
    rename["params"]["newName"] = json!("crash_binding");
    let said =
        talk(&Words::default(), 9, [open("a:1", "+x x"), rename, ask(2, "rename", "a:1", (0, 1))]);
    let refusal = "there would be a syntax error at a:1:1:1: the front end panicked on this file: no such luck";
    assert_eq!(reply(&said, 1)["error"]["message"], refusal);
    assert_eq!(reply(&said, 2)["result"]["changes"]["a:1"].as_array().unwrap().len(), 2);
}

#[cfg(unix)]
#[test]
fn past_the_search_limit_a_rename_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    for n in 0..5 {
        std::fs::write(folder.path().join(format!("{n}.words")), "<a.words x").unwrap();
    }
    let uri = format!("file://{}/a.words", folder.path().display());
    let rename =
        |limit| talk(&Words::default(), limit, [open(&uri, "+x"), ask(1, "rename", &uri, (0, 1))]);
    assert_eq!(reply(&rename(6), 1)["result"]["changes"].as_object().unwrap().len(), 6);
    let refusal =
        "the search stopped at its limit of 5 folders and files, so some uses might be missed";
    assert_eq!(reply(&rename(5), 1)["error"]["message"], refusal);
}
