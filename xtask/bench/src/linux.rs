//! A default build of Linux, and clangd on it.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::editor::process_megabytes;
use crate::root;

/// A server that has indexed some units.
pub struct Clangd {
    child: Child,
    output: BufReader<ChildStdout>,
    folder: TempDir,
}

pub fn build() -> PathBuf {
    root().join("target/corpus/linux-build")
}

/// The entries of its database, by their files. If there is none, it says so.
pub fn entries() -> Option<Vec<Value>> {
    let Ok(database) = fs::read(build().join("compile_commands.json")) else {
        println!("\nLinux as a project is skipped: run `cargo xtask corpus --linux-build` first");
        return None;
    };
    let mut entries: Vec<Value> = serde_json::from_slice(&database).unwrap();
    entries.sort_by_key(|entry| entry["file"].to_string());
    Some(entries)
}

/// The words of a command, less its compiler and what would write a file.
pub fn flags(entry: &Value) -> Vec<String> {
    let mut words = shlex::split(entry["command"].as_str().unwrap()).unwrap().split_off(1);
    let output = words.iter().position(|word| word == "-o").unwrap();
    words.drain(output..output + 2);
    words.retain(|word| word != "-c" && !word.starts_with("-Wp,"));
    words
}

/// TCC and Clang refuse many flags of GCC.
pub fn portable_flags(entry: &Value) -> Vec<String> {
    let is_portable = |word: &String| {
        ["-D", "-I", "-include", "-nostdinc", "/", "./"].iter().any(|start| word.starts_with(start))
    };
    flags(entry).into_iter().filter(is_portable).collect()
}

impl Clangd {
    /// It returns once every unit is indexed in the background, with nothing cached.
    pub fn index(entries: &[&Value], jobs: usize) -> Clangd {
        let folder = tempfile::tempdir().unwrap();
        let entry = |entry: &&Value| {
            let mut arguments = ["clang", "-w", "-std=gnu11", "-O2"].map(String::from).to_vec();
            arguments.extend(portable_flags(entry));
            json!({"directory": entry["directory"], "file": entry["file"], "arguments": arguments})
        };
        let database: Vec<Value> = entries.iter().map(entry).collect();
        fs::write(folder.path().join("compile_commands.json"), json!(database).to_string())
            .unwrap();

        let mut command = Command::new("clangd-19");
        command.args([
            &format!("-j={jobs}"),
            "--background-index",
            "--background-index-priority=normal",
            "--limit-references=0",
        ]);
        command
            .arg(format!("--compile-commands-dir={}", folder.path().display()))
            .env("XDG_CACHE_HOME", folder.path());
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let output = BufReader::new(child.stdout.take().unwrap());
        let mut log = BufReader::new(child.stderr.take().unwrap()).lines();
        let mut clangd = Clangd { child, output, folder };
        clangd.request("initialize", json!({"capabilities": {}}));
        // It reads the database when a file is first opened.
        clangd.open(&clangd.folder().join("empty.c"), "");

        let mut files: Vec<_> = entries.iter().map(|entry| entry["file"].as_str()).collect();
        files.dedup();
        let indexed = log.by_ref().map(Result::unwrap).filter(|line| line.contains("] Indexed /"));
        assert_eq!(indexed.take(files.len()).count(), files.len());
        std::thread::spawn(move || log.count());
        clangd
    }

    /// It has the index.
    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    pub fn peak_megabytes(&self) -> f64 {
        process_megabytes(self.child.id(), "VmHWM:")
    }

    /// The median time for the references of a function that a file calls, and their number.
    pub fn references(&mut self, file: &Path, name: &str) -> (Duration, usize) {
        let (file, text) = (file.canonicalize().unwrap(), fs::read_to_string(file).unwrap());
        let find = |(line, text): (usize, &str)| {
            Some(json!({"line": line, "character": text.find(&format!(" {name}("))? + 1}))
        };
        let position = text.lines().enumerate().find_map(find).unwrap();
        self.open(&file, &text);
        let params = json!({"textDocument": {"uri": uri(&file)}, "position": position, "context": {"includeDeclaration": true}});
        // It makes its index in memory anew once the last unit is done.
        std::thread::sleep(Duration::from_secs(20));
        let ask = |_| {
            let start = Instant::now();
            let count =
                self.request("textDocument/references", params.clone()).as_array().unwrap().len();
            (start.elapsed(), count)
        };
        let mut rounds: Vec<(Duration, usize)> = (0..9).map(ask).collect();
        rounds.sort();
        rounds[rounds.len() / 2]
    }

    fn open(&mut self, file: &Path, text: &str) {
        let document = json!({"uri": uri(file), "languageId": "c", "version": 1, "text": text});
        self.send(json!({"jsonrpc": "2.0", "method": "textDocument/didOpen", "params": {"textDocument": document}}));
    }

    fn request(&mut self, method: &str, params: Value) -> Value {
        self.send(json!({"jsonrpc": "2.0", "id": 1, "method": method, "params": params}));
        loop {
            let mut header = String::new();
            self.output
                .read_line(&mut header)
                .and_then(|_| self.output.read_line(&mut header))
                .unwrap();
            let mut body = vec![0; header["Content-Length:".len()..].trim().parse().unwrap()];
            self.output.read_exact(&mut body).unwrap();
            let mut message: Value = serde_json::from_slice(&body).unwrap();
            if message["id"] == 1 && message["method"].is_null() {
                return message["result"].take();
            }
        }
    }

    fn send(&mut self, message: Value) {
        let body = message.to_string();
        write!(self.child.stdin.as_ref().unwrap(), "Content-Length: {}\r\n\r\n{body}", body.len())
            .unwrap();
    }
}

impl Drop for Clangd {
    fn drop(&mut self) {
        self.child.kill().and_then(|()| self.child.wait()).unwrap();
    }
}

fn uri(path: &Path) -> String {
    format!("file://{}", path.display())
}
