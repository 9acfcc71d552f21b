//! An editor that hands messages straight to a core. All that it gets back is held to the specification.

use std::collections::HashMap;

use serde_json::{Value, json};
use sympool_server::Core;
use sympool_workspace::{FrontEnd, Workspace};

use crate::specification;

pub(crate) struct Editor<F: FrontEnd + 'static> {
    pub(crate) core: Core<'static, Workspace<F>>,
    /// The text of each file, by its path below the root.
    pub(crate) texts: HashMap<String, String>,
    /// The requests and notifications that the server has sent.
    pub(crate) heard: Vec<Value>,
}

/// A client that takes all that the server can give.
pub(crate) fn all_capabilities() -> Value {
    let (markdown, refresh) = (json!(["markdown"]), json!({"refreshSupport": true}));
    json!({
        "textDocument": {
            "hover": {"contentFormat": markdown},
            "completion": {"completionItem": {"snippetSupport": true, "documentationFormat": markdown}},
            "signatureHelp": {"signatureInformation": {"parameterInformation": {"labelOffsetSupport": true}}},
            "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
            "codeAction": {"codeActionLiteralSupport": {}},
            "rename": {"prepareSupport": true},
            "publishDiagnostics": {"relatedInformation": true, "tagSupport": {"valueSet": [1]}},
        },
        "workspace": {
            "semanticTokens": refresh, "inlayHint": refresh, "codeLens": refresh,
            "didChangeWatchedFiles": {"dynamicRegistration": true},
            "didChangeConfiguration": {"dynamicRegistration": true},
        },
    })
}

pub(crate) fn uri(path: &str) -> String {
    format!("file:///root/{path}")
}

impl<F: FrontEnd> Editor<F> {
    /// It is not yet initialized.
    pub(crate) fn new(front_end: F, files: &[(&str, &str)]) -> Editor<F> {
        let texts: HashMap<_, _> =
            files.iter().map(|&(path, text)| (path.to_owned(), text.to_owned())).collect();
        let host: HashMap<_, _> =
            texts.iter().map(|(path, text)| (format!("/root/{path}"), text.clone())).collect();
        let workspace = Workspace::new(front_end).with_jobs(Some(1.try_into().unwrap()));
        Editor { core: Core::new(workspace, host), texts, heard: Vec::new() }
    }

    pub(crate) fn start(front_end: F, files: &[(&str, &str)]) -> Editor<F> {
        let mut editor = Editor::new(front_end, files);
        editor.initialize(json!({}));
        editor
    }

    /// Gives the server's capabilities. `more` replaces some of the parameters.
    pub(crate) fn initialize(&mut self, more: Value) -> Value {
        let mut params = json!({"rootUri": "file:///root", "capabilities": all_capabilities()});
        params.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
        let capabilities = self.request("initialize", params)["capabilities"].take();
        self.notify("initialized", json!({}));
        capabilities
    }

    /// Gives the replies.
    pub(crate) fn send(&mut self, message: Value) -> Vec<Value> {
        let mut replies = Vec::new();
        for text in self.core.handle(&message.to_string()) {
            let message: Value = serde_json::from_str(&text).unwrap();
            assert_eq!(message["jsonrpc"], "2.0");
            if message["method"].is_string() {
                specification::check_call(&message);
                self.heard.push(message);
            } else {
                replies.push(message);
            }
        }
        replies
    }

    pub(crate) fn notify(&mut self, method: &str, params: Value) {
        assert_eq!(self.send(json!({"method": method, "params": params})), [""; 0]);
    }

    /// The result, or else the error.
    pub(crate) fn request(&mut self, method: &str, params: Value) -> Value {
        let [mut reply] =
            self.send(json!({"id": 1, "method": method, "params": params})).try_into().unwrap();
        let Some(result) = reply.get_mut("result") else { return reply["error"].take() };
        specification::check_result(method, result);
        result.take()
    }

    /// Opens a file with the text that it has, or with another.
    pub(crate) fn open<'t>(&mut self, path: &str, text: impl Into<Option<&'t str>>) {
        self.texts.extend(text.into().map(|text| (path.to_owned(), text.to_owned())));
        let document = json!({"uri": uri(path), "version": 1, "text": self.texts[path]});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    /// The parameters for a position. It is the `|` in some text that the file has, and its lines are ASCII.
    pub(crate) fn cursor(&self, path: &str, around: &str) -> Value {
        let text = &self.texts[path];
        let offset = text.find(&around.replace('|', "")).expect(around) + around.find('|').unwrap();
        let lines: Vec<&str> = text[..offset].split('\n').collect();
        let position = json!({"line": lines.len() - 1, "character": lines[lines.len() - 1].len()});
        json!({"textDocument": {"uri": uri(path)}, "position": position, "range": {"start": position, "end": position}})
    }

    pub(crate) fn ask(&mut self, method: &str, path: &str, around: &str) -> Value {
        self.request(&format!("textDocument/{method}"), self.cursor(path, around))
    }

    /// Opens a text, and gives what completion offers at its `|`.
    pub(crate) fn complete(&mut self, path: &str, text: &str) -> Value {
        self.open(path, &*text.replace('|', ""));
        self.ask("completion", path, text)
    }

    /// The codes that were last published for a file.
    pub(crate) fn diagnostics(&self, path: &str) -> Vec<String> {
        let last = self.heard.iter().rfind(|message| message["params"]["uri"] == uri(path));
        strings(&last.unwrap()["params"]["diagnostics"], "/code")
    }

    /// The methods that were heard since the last call.
    pub(crate) fn take_methods(&mut self) -> Vec<String> {
        strings(&Value::Array(std::mem::take(&mut self.heard)), "/method")
    }

    /// The text of a range in a file.
    pub(crate) fn text(&self, path: &str, range: &Value) -> &str {
        let text = &self.texts[path.trim_start_matches(&uri(""))];
        &text[offset(text, &range["start"])..offset(text, &range["end"])]
    }

    /// A file's text after some edits.
    pub(crate) fn edited(&self, path: &str, edits: &[Value]) -> String {
        let mut text = self.texts[path].clone();
        let mut edits = edits.to_vec();
        edits.sort_by_key(|edit| offset(&text, &edit["range"]["start"]));
        for edit in edits.iter().rev() {
            let range =
                offset(&text, &edit["range"]["start"])..offset(&text, &edit["range"]["end"]);
            text.replace_range(range, edit["newText"].as_str().unwrap());
        }
        text
    }
}

/// What each item of a list has at a JSON pointer.
pub(crate) fn strings(list: &Value, pointer: &str) -> Vec<String> {
    let items = list.get("items").unwrap_or(list).as_array().unwrap_or_else(|| panic!("{list}"));
    items.iter().map(|item| item.pointer(pointer).unwrap().as_str().unwrap().to_owned()).collect()
}

fn offset(text: &str, position: &Value) -> usize {
    let lines = text.split_inclusive('\n').take(position["line"].as_u64().unwrap() as usize);
    lines.map(str::len).sum::<usize>() + position["character"].as_u64().unwrap() as usize
}
