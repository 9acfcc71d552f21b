//! An editor with one document, which drives the real server over pipes.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

use crate::sympool_binary;

pub struct Editor {
    server: Child,
    output: BufReader<ChildStdout>,
    uri: String,
    version: u32,
}

impl Editor {
    /// Returns once the document's first diagnostics have come.
    pub fn open(flags: &[&str], root: Option<&Path>, uri: &str, text: &str) -> Editor {
        let mut command = Command::new(sympool_binary());
        command.arg("lsp").args(flags).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = command.spawn().unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        let mut editor = Editor { server, output, uri: uri.to_owned(), version: 0 };
        let root = root.map(|root| format!("file://{}", root.display()));
        editor.send(json!({"id": 1, "method": "initialize", "params": {"capabilities": {}, "rootUri": root}}));
        editor.receive();
        let document = json!({"uri": uri, "languageId": "ops", "version": 0, "text": text});
        editor
            .send(json!({"method": "textDocument/didOpen", "params": {"textDocument": document}}));
        editor.receive();
        editor
    }

    /// Waits for the diagnostics, and returns their number.
    pub fn replace_line(&mut self, line: usize, text: &str) -> usize {
        self.type_line(line, text);
        let published: Value = serde_json::from_slice(&self.receive()).unwrap();
        assert_eq!(published["params"]["version"], self.version);
        published["params"]["diagnostics"].as_array().unwrap().len()
    }

    /// Replaces a line, and waits for nothing.
    pub fn type_line(&mut self, line: usize, text: &str) {
        self.version += 1;
        let range = json!({"start": {"line": line, "character": 0}, "end": {"line": line, "character": 1 << 20}});
        let params = json!({
            "textDocument": {"uri": self.uri, "version": self.version},
            "contentChanges": [{"range": range, "text": text}],
        });
        self.send(json!({"method": "textDocument/didChange", "params": params}));
    }

    /// The reply to a request about a place. It is left as text, since reading it is the editor's time.
    pub fn ask(&mut self, method: &str, line: usize, column: usize) -> String {
        let params = json!({
            "textDocument": {"uri": self.uri},
            "position": {"line": line, "character": column},
            "context": {"includeDeclaration": true},
            "newName": "renamed",
        });
        self.send(json!({"id": 2, "method": format!("textDocument/{method}"), "params": params}));
        let mut messages = std::iter::repeat_with(|| String::from_utf8(self.receive()).unwrap());
        messages
            .find(|message| {
                !message[..message.floor_char_boundary(80)].contains("publishDiagnostics")
            })
            .unwrap()
    }

    pub fn resident_megabytes(&self) -> f64 {
        let status = fs::read_to_string(format!("/proc/{}/status", self.server.id())).unwrap();
        let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:")).unwrap();
        line.trim_end_matches("kB").trim().parse::<f64>().unwrap() * 1024.0 / 1e6
    }

    fn send(&mut self, message: Value) {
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
