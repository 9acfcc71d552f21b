//! An editor that drives the real binary over pipes.

#![allow(dead_code, reason = "the tests of each binary use their own part of this")]

use std::io::{BufRead, BufReader, Read, Write};
use std::process::Child;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};

use crate::support::Scratch;

pub struct Client {
    pub scratch: Scratch,
    child: Child,
    messages: Receiver<Value>,
    /// What arrived while something else was awaited.
    unread: Vec<Value>,
}

impl Client {
    pub fn spawn(scratch: Scratch, flags: &[&str]) -> Client {
        let mut child = scratch.command(&[&["lsp"], flags].concat()).spawn().unwrap();
        let mut output = BufReader::new(child.stdout.take().unwrap());
        let (sender, messages) = mpsc::channel();
        std::thread::spawn(move || {
            let mut header = String::new();
            while output.read_line(&mut header).unwrap() + output.read_line(&mut header).unwrap()
                > 0
            {
                let mut body = vec![0; header["Content-Length:".len()..].trim().parse().unwrap()];
                output.read_exact(&mut body).unwrap();
                let _ = sender.send(serde_json::from_slice(&body).unwrap());
                header.clear();
            }
        });
        Client { scratch, child, messages, unread: Vec::new() }
    }

    pub fn start(capabilities: Value) -> Client {
        let mut client = Client::spawn(Scratch::new(), &[]);
        client.initialize("", capabilities);
        client
    }

    /// Returns the server's capabilities.
    pub fn initialize(&mut self, root: &str, capabilities: Value) -> Value {
        let params = json!({"capabilities": capabilities, "rootUri": self.uri(root)});
        let announced = self.request("initialize", params)["result"]["capabilities"].take();
        assert!(announced.is_object());
        self.notify("initialized", json!({}));
        announced
    }

    /// `name` is percent-encoded already, or is a whole URI.
    pub fn uri(&self, name: &str) -> String {
        if name.contains(':') {
            name.into()
        } else {
            format!("file://{}", self.scratch.path(name).display())
        }
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.child.stdin.as_ref().unwrap().write_all(bytes).unwrap();
    }

    pub fn send(&mut self, body: impl ToString) {
        let body = body.to_string();
        self.send_bytes(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({"jsonrpc": "2.0", "method": method, "params": params}));
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.send(json!({"jsonrpc": "2.0", "id": 1, "method": method, "params": params}));
        self.wait_for(|message| message["id"] == 1)
    }

    pub fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(index) = self.unread.iter().position(&is_wanted) {
                return self.unread.remove(index);
            }
            self.unread.push(self.messages.recv_timeout(Duration::from_secs(30)).unwrap());
        }
    }

    /// The code and range of each diagnostic in the next batch for a file.
    pub fn diagnostics(&mut self, name: &str) -> Vec<String> {
        let uri = self.uri(name);
        let batch = self.wait_for(|message| message["params"]["uri"] == uri);
        let found = batch["params"]["diagnostics"].as_array().unwrap().iter();
        found
            .map(|it| format!("{} {}", it["code"].as_str().unwrap(), range(&it["range"])))
            .collect()
    }

    pub fn open(&mut self, name: &str, text: &str) -> Vec<String> {
        let document =
            json!({"uri": self.uri(name), "languageId": "ops", "version": 1, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
        self.diagnostics(name)
    }

    pub fn change(&mut self, name: &str, changes: Value) -> Vec<String> {
        let document = json!({"uri": self.uri(name), "version": 2});
        self.notify(
            "textDocument/didChange",
            json!({"textDocument": document, "contentChanges": changes}),
        );
        self.diagnostics(name)
    }

    /// The result of a request about a place, or else its error.
    pub fn ask(
        &mut self,
        method: &str,
        name: &str,
        (line, character): (u32, u32),
        mut params: Value,
    ) -> Value {
        params["textDocument"] = json!({"uri": self.uri(name)});
        params["position"] = json!({"line": line, "character": character});
        let response = self.request(&format!("textDocument/{method}"), params);
        response.get("result").unwrap_or(&response["error"]).clone()
    }

    /// Where a rename edits, as `file range`, or why it is refused.
    pub fn rename(&mut self, name: &str, cursor: (u32, u32)) -> Result<Vec<String>, String> {
        let reply = self.ask("rename", name, cursor, json!({"newName": "renamed"}));
        let changes =
            reply["changes"].as_object().ok_or(reply["message"].as_str().unwrap_or_default())?;
        let edits = changes.iter().flat_map(|(uri, edits)| {
            edits
                .as_array()
                .unwrap()
                .iter()
                .map(move |edit| json!({"uri": uri, "range": edit["range"]}))
        });
        Ok(edits.map(|edit| self.place(&edit)).collect())
    }

    pub fn close(&mut self, name: &str) {
        self.notify("textDocument/didClose", json!({"textDocument": {"uri": self.uri(name)}}));
    }

    pub fn place(&self, location: &Value) -> String {
        format!(
            "{} {}",
            location["uri"].as_str().unwrap().replace(&self.uri(""), ""),
            range(&location["range"])
        )
    }

    pub fn exit(&mut self) -> i32 {
        self.notify("exit", Value::Null);
        self.child.wait().unwrap().code().unwrap()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        // Waiting closes the server's input, which ends it.
        self.child.wait().unwrap();
    }
}

pub fn range(range: &Value) -> String {
    let [start, end] =
        ["start", "end"].map(|end| format!("{}:{}", range[end]["line"], range[end]["character"]));
    format!("{start}-{end}")
}

pub fn strings(list: &Value, key: &str) -> Vec<String> {
    list.as_array().unwrap().iter().map(|item| item[key].as_str().unwrap().to_owned()).collect()
}

pub fn between(start: (u32, u32), end: (u32, u32)) -> Value {
    json!({"start": {"line": start.0, "character": start.1}, "end": {"line": end.0, "character": end.1}})
}
