//! An editor that drives a server over pipes: on a thread, or as the package's binary.

use std::io::{self, BufRead, BufReader, PipeReader, PipeWriter, Read, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use serde_json::{Value, json};

use super::Scratch;

pub struct Client {
    pub scratch: Scratch,
    input: Box<dyn Write>,
    /// Gives the exit status.
    server: Option<JoinHandle<i32>>,
    messages: Receiver<Value>,
    /// What arrived while something else was awaited.
    unread: Vec<Value>,
}

impl Client {
    /// Calls `serve` on a thread, with the server's input and output. It returns the exit status.
    pub fn connect(serve: impl FnOnce(PipeReader, PipeWriter) -> i32 + Send + 'static) -> Client {
        let (server_input, input) = io::pipe().unwrap();
        let (output, server_output) = io::pipe().unwrap();
        let server = thread::spawn(move || serve(server_input, server_output));
        Client::new(Scratch::new(), input, output, server)
    }

    /// Runs the binary's `lsp` in the scratch folder.
    pub fn spawn(scratch: Scratch, flags: &[&str]) -> Client {
        let mut child = scratch.command(&[&["lsp"], flags].concat()).spawn().unwrap();
        let (input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        let server = thread::spawn(move || child.wait().unwrap().code().unwrap());
        Client::new(scratch, input, output, server)
    }

    fn new(
        scratch: Scratch,
        input: impl Write + 'static,
        output: impl Read + Send + 'static,
        server: JoinHandle<i32>,
    ) -> Client {
        let (sender, messages) = mpsc::channel();
        thread::spawn(move || {
            let (mut output, mut header) = (BufReader::new(output), String::new());
            while output.read_line(&mut header).unwrap() + output.read_line(&mut header).unwrap()
                > 0
            {
                let mut body = vec![0; header["Content-Length:".len()..].trim().parse().unwrap()];
                output.read_exact(&mut body).unwrap();
                let _ = sender.send(serde_json::from_slice(&body).unwrap());
                header.clear();
            }
        });
        let (input, server) = (Box::new(input), Some(server));
        Client { scratch, input, server, messages, unread: Vec::new() }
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
            let path = self.scratch.path(name).display().to_string();
            if cfg!(windows) {
                format!("file:///{}", path.replace('\\', "/"))
            } else {
                format!("file://{path}")
            }
        }
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.input.write_all(bytes).unwrap();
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
        self.wait_for_end()
    }

    /// Gives the exit status. The server's input stays open.
    pub fn wait_for_end(&mut self) -> i32 {
        loop {
            match self.messages.recv_timeout(Duration::from_secs(30)) {
                Ok(message) => self.unread.push(message),
                Err(RecvTimeoutError::Disconnected) => break,
                Err(RecvTimeoutError::Timeout) => panic!("the server goes on"),
            }
        }
        self.server.take().unwrap().join().unwrap()
    }

    /// Closes the server's input, and returns all that it says from here to its end.
    pub fn hang_up(mut self) -> Vec<Value> {
        self.input = Box::new(io::sink());
        self.unread.drain(..).chain(&self.messages).collect()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        // Closing its input ends the server.
        self.input = Box::new(io::sink());
        if let Some(server) = self.server.take() {
            assert!(server.join().is_ok() || thread::panicking(), "the server crashed");
        }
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
