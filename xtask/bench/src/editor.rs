//! An editor with one document, which drives a real server over pipes.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

pub struct Editor {
    server: Child,
    output: BufReader<ChildStdout>,
    uri: String,
    version: u32,
    /// Whether the server may publish the diagnostics of an earlier version once more, as buf's does.
    pub may_repeat: bool,
}

impl Editor {
    /// Returns once the document's first diagnostics have come.
    pub fn open(mut server: Command, root: Option<&Path>, uri: &str, text: &str) -> Editor {
        let mut server = server.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        let mut editor =
            Editor { server, output, uri: String::new(), version: 0, may_repeat: false };
        let root = root.map(|root| format!("file://{}", root.display()));
        editor.send(json!({"id": 1, "method": "initialize", "params": {"capabilities": {}, "rootUri": root}}));
        editor.receive();
        editor.send(json!({"method": "initialized", "params": {}}));
        editor.switch_to(uri, text);
        editor.receive();
        editor
    }

    /// Opens a document in place of the one before, and waits for nothing.
    pub fn switch_to(&mut self, uri: &str, text: &str) {
        let before = std::mem::replace(&mut self.uri, uri.to_owned());
        if !before.is_empty() {
            self.send(json!({"method": "textDocument/didClose", "params": {"textDocument": {"uri": before}}}));
        }
        let language = uri.rsplit('.').next();
        let document =
            json!({"uri": uri, "languageId": language, "version": self.version, "text": text});
        self.send(json!({"method": "textDocument/didOpen", "params": {"textDocument": document}}));
    }

    /// Like the next, for all of the text.
    pub fn replace_text(&mut self, text: &str) -> usize {
        self.change(json!({"text": text}));
        self.diagnostics()
    }

    /// Waits for the diagnostics, and returns their number.
    pub fn replace_line(&mut self, line: usize, text: &str) -> usize {
        self.type_line(line, text);
        self.diagnostics()
    }

    /// Replaces a line, and waits for nothing.
    pub fn type_line(&mut self, line: usize, text: &str) {
        let range = json!({"start": {"line": line, "character": 0}, "end": {"line": line, "character": 1 << 20}});
        self.change(json!({"range": range, "text": text}));
    }

    /// The reply to a request about a place. It is left as text, since reading it is the editor's time.
    pub fn ask(&mut self, method: &str, line: usize, column: usize) -> String {
        self.request(method, line, column, "renamed")
    }

    pub fn rename(&mut self, line: usize, column: usize, new_name: &str) -> String {
        self.request("rename", line, column, new_name)
    }

    pub fn resident_megabytes(&self) -> f64 {
        process_megabytes(self.server.id(), "VmRSS:")
    }

    fn change(&mut self, change: Value) {
        self.version += 1;
        let document = json!({"uri": self.uri, "version": self.version});
        let params = json!({"textDocument": document, "contentChanges": [change]});
        self.send(json!({"method": "textDocument/didChange", "params": params}));
    }

    fn diagnostics(&mut self) -> usize {
        loop {
            let published: Value = serde_json::from_slice(&self.receive()).unwrap();
            let version = published["params"]["version"].as_u64().unwrap();
            if self.may_repeat && version < u64::from(self.version) {
                continue;
            }
            assert_eq!(version, u64::from(self.version));
            return published["params"]["diagnostics"].as_array().unwrap().len();
        }
    }

    fn request(&mut self, method: &str, line: usize, column: usize, new_name: &str) -> String {
        let params = json!({
            "textDocument": {"uri": self.uri},
            "position": {"line": line, "character": column},
            "context": {"includeDeclaration": true},
            "newName": new_name,
        });
        self.send(json!({"id": 2, "method": format!("textDocument/{method}"), "params": params}));
        let mut messages = std::iter::repeat_with(|| String::from_utf8(self.receive()).unwrap());
        messages
            .find(|message| {
                !message[..message.floor_char_boundary(80)].contains("publishDiagnostics")
            })
            .unwrap()
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = json!("2.0");
        let body = message.to_string();
        let frame = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        self.server.stdin.as_ref().unwrap().write_all(frame.as_bytes()).unwrap();
    }

    fn receive(&mut self) -> Vec<u8> {
        let mut header = String::new();
        while self.output.read_line(&mut header).unwrap() > "\r\n".len() {}
        let mut body = vec![0; header["Content-Length:".len()..].trim().parse().unwrap()];
        self.output.read_exact(&mut body).unwrap();
        body
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        self.server.wait().unwrap();
    }
}

/// One figure of a process's memory, by its label in Linux's status file: `VmRSS:` for now, `VmHWM:` for the peak.
pub fn process_megabytes(process: u32, label: &str) -> f64 {
    let status = fs::read_to_string(format!("/proc/{process}/status")).unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix(label)).unwrap();
    line.trim_end_matches("kB").trim().parse::<f64>().unwrap() * 1024.0 / 1e6
}
