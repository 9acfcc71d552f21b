//! One process of solc, which is slow to start.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use anyhow::{Context, Result};

use super::{Files, packages};

/// What solc says of a name: what kind of use it is, its file and offset, and those of its declaration.
pub(super) type Row = (String, String, u32, Option<String>, Option<u32>);

pub(super) struct Solc {
    node: Child,
    replies: BufReader<ChildStdout>,
}

impl Solc {
    pub(super) fn start() -> Result<Solc> {
        let mut command = Command::new("node");
        command.args(["-e", include_str!("references.js")]).env("NODE_PATH", packages());
        let spawned = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let mut node = spawned.context("cannot run node")?;
        let replies = BufReader::new(node.stdout.take().expect("it is piped"));
        Ok(Solc { node, replies })
    }

    /// The rows for some files, or solc's errors.
    pub(super) fn ask(&mut self, files: &Files) -> Result<Result<Vec<Row>, String>> {
        writeln!(
            self.node.stdin.as_ref().expect("it is piped"),
            "{}",
            serde_json::to_string(files)?
        )?;
        let mut reply = String::new();
        self.replies.read_line(&mut reply)?;
        serde_json::from_str(&reply).context("node has failed")
    }
}

impl Drop for Solc {
    /// Waiting closes its input, which ends it.
    fn drop(&mut self) {
        let _ = self.node.wait();
    }
}
