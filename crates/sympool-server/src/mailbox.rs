//! Messages in and out. Those that wait their turn are known, so a cancellation or a shutdown shows during long work.

use std::collections::VecDeque;
use std::time::Duration;

use rustc_hash::FxHashSet;
use serde::Serialize;
use serde_json::{Value, json};

use crate::protocol::{Answer, Content, Message, Refusal};

/// See [`Message::with_time`].
const PAUSE: Duration = Duration::from_millis(100);

/// Work of fewer steps is finished before a script's shutdown, so that the script gets its diagnostics.
const SHORT_WORK: usize = 1000;

/// What a [`Core`](crate::Core) talks through.
pub trait Wire {
    /// Sends the JSON of one message.
    fn send(&mut self, message: &str);

    /// The next message, if one has come. It must not wait, since it is also called between the steps of long work.
    fn poll(&mut self) -> Option<Message>;

    /// The same, while a reply is due that decides how the files are first loaded. It may wait a little.
    fn wait(&mut self) -> Option<Message> {
        self.poll()
    }
}

#[derive(Default)]
pub(crate) struct Mailbox {
    /// What has come and is not yet handled.
    queue: VecDeque<Content>,
    /// The ids, as JSON, of the cancellations in `queue`. A request is cancelled only by one that comes after it.
    cancelled: FxHashSet<String>,
    /// The id of the request in hand, and the same as JSON, until it is answered.
    current: Option<(Value, String)>,
    /// When the client last gave the server work: a request, or a text.
    last_task: Duration,
    ending: Ending,
    pub(crate) is_load_cancelled: bool,
    /// How many requests the client was sent.
    asked: u64,
    /// The ids of those whose replies are waited for.
    awaited: Vec<String>,
    /// The method of each request that the client has granted, and its result.
    pub(crate) replies: Vec<(String, Value)>,
}

/// Whether a `shutdown` or an `exit` has come.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Ending {
    #[default]
    No,
    /// The requests before it are to be answered.
    InTurn,
    /// All work is given up.
    Now,
}

/// The mailbox with its wire.
pub(crate) struct Post<'a> {
    pub(crate) mailbox: &'a mut Mailbox,
    pub(crate) wire: &'a mut dyn Wire,
}

impl Post<'_> {
    pub(crate) fn next(&mut self) -> Option<Content> {
        self.collect();
        let content = self.mailbox.queue.pop_front();
        match &content {
            Some(Content::Cancel(id)) => _ = self.mailbox.cancelled.remove(id),
            Some(Content::Request { id, .. }) => {
                self.mailbox.current = Some((id.clone(), id.to_string()))
            }
            _ => {}
        }
        content
    }

    pub(crate) fn has_more(&mut self) -> bool {
        self.collect();
        !self.mailbox.queue.is_empty() || !self.mailbox.replies.is_empty()
    }

    /// Whether the request in hand is unwanted. It is then answered at once.
    pub(crate) fn is_cancelled(&mut self) -> bool {
        self.collect();
        let Mailbox { current, cancelled, .. } = &*self.mailbox;
        if current.as_ref().is_some_and(|(_, id)| cancelled.contains(id)) {
            self.answer(Err(Refusal::cancelled()));
        }
        self.mailbox.current.is_none() || self.mailbox.ending == Ending::Now
    }

    /// Whether the server is ending, so that work which has taken so many steps is of no use.
    pub(crate) fn is_leaving(&mut self, steps: usize) -> bool {
        self.is_cancelled();
        let is_long = steps > 0 && steps.is_multiple_of(SHORT_WORK);
        if self.mailbox.ending == Ending::InTurn && is_long && !self.mailbox.owes_answers() {
            self.mailbox.ending = Ending::Now;
        }
        self.mailbox.ending == Ending::Now
    }

    /// Leaves the request in hand to the caller to answer, so that nothing cancels it or waits for it.
    pub(crate) fn set_aside(&mut self) {
        self.mailbox.current = None;
    }

    /// The session goes on after all, as when a `shutdown` came before `initialize`.
    pub(crate) fn stay(&mut self) {
        let is_ending = self.mailbox.queue.iter().any(is_end);
        self.mailbox.ending = if is_ending { Ending::InTurn } else { Ending::No };
    }

    /// Answers the request in hand, unless that was done. `result` is JSON already, which spares building a tree.
    pub(crate) fn answer(&mut self, result: Answer<String>) {
        if let Some((id, _)) = self.mailbox.current.take() {
            self.reply(&id, result);
        }
    }

    pub(crate) fn reply(&mut self, id: &Value, result: Answer<String>) {
        match result {
            Ok(mut result) => {
                result.insert_str(0, &format!(r#"{{"jsonrpc":"2.0","id":{id},"result":"#));
                result.push('}');
                self.send(&result);
            }
            Err(error) => {
                self.send(&json!({ "jsonrpc": "2.0", "id": id, "error": error }).to_string())
            }
        }
    }

    pub(crate) fn notify(&mut self, method: &str, params: impl Serialize) {
        self.call(None, method, params);
    }

    /// Gives the request's id.
    pub(crate) fn request(&mut self, method: &str, params: impl Serialize) -> String {
        self.mailbox.asked += 1;
        let id = format!("{method} {}", self.mailbox.asked);
        self.call(Some(&id), method, params);
        id
    }

    /// Sends a request whose result will be among the [`replies`](Mailbox::replies).
    pub(crate) fn ask(&mut self, method: &str, params: Value) {
        // Only the last reply is up to date.
        self.mailbox.awaited.retain(|id| !id.starts_with(method));
        let id = self.request(method, params);
        self.mailbox.awaited.push(id);
    }

    /// What else the client sends meanwhile waits its turn.
    pub(crate) fn wait_for_replies(&mut self) {
        while !self.mailbox.awaited.is_empty()
            && self.mailbox.ending == Ending::No
            && let Some(message) = self.wire.wait()
        {
            self.mailbox.take_in(message);
        }
    }

    fn collect(&mut self) {
        while let Some(message) = self.wire.poll() {
            self.mailbox.take_in(message);
        }
    }

    fn call(&mut self, id: Option<&str>, method: &str, params: impl Serialize) {
        let id = id.map(|id| format!(r#""id":{},"#, json!(id))).unwrap_or_default();
        // JSON-RPC has no null parameters.
        let params = match serde_json::to_string(&params) {
            Ok(params) if params == "null" => String::new(),
            Ok(params) => format!(r#","params":{params}"#),
            Err(error) => return log::error!("{method} is not sent: {error}"),
        };
        self.send(&format!(r#"{{"jsonrpc":"2.0",{id}"method":{}{params}}}"#, json!(method)));
    }

    fn send(&mut self, message: &str) {
        log::trace!("sending {message}");
        self.wire.send(message);
    }
}

impl Mailbox {
    fn take_in(&mut self, Message { content, time }: Message) {
        log::trace!("received {content:?}");
        match &content {
            _ if is_end(&content) => {
                let has_paused = time.saturating_sub(self.last_task) >= PAUSE;
                self.ending =
                    self.ending.max(if has_paused { Ending::Now } else { Ending::InTurn });
            }
            Content::Request { .. } => self.last_task = time,
            Content::Notification { method, .. }
                if method == "textDocument/didOpen" || method == "textDocument/didChange" =>
            {
                self.last_task = time
            }
            Content::Cancel(id) => _ = self.cancelled.insert(id.clone()),
            Content::Notification { method, .. } if method == "window/workDoneProgress/cancel" => {
                self.is_load_cancelled = true;
            }
            Content::Reply { id, result } => {
                for awaited in self.awaited.extract_if(.., |awaited| id == awaited) {
                    let method = awaited.split(' ').next().unwrap_or_default();
                    self.replies.extend(result.clone().map(|result| (method.to_owned(), result)));
                }
            }
            _ => {}
        }
        self.queue.push_back(content);
    }

    /// Whether a request before the end still waits for its answer.
    fn owes_answers(&self) -> bool {
        let is_wanted = |content: &Content| match content {
            Content::Request { id, .. } => !self.cancelled.contains(&id.to_string()),
            _ => false,
        };
        self.current.is_some() || self.queue.iter().take_while(|it| !is_end(it)).any(is_wanted)
    }
}

fn is_end(content: &Content) -> bool {
    match content {
        Content::Request { method, .. } => method == "shutdown",
        Content::Notification { method, .. } => method == "exit",
        _ => false,
    }
}
