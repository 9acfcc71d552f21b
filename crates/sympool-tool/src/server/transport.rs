//! Messages in and out.

use std::collections::{HashSet, VecDeque};
use std::fmt::Display;
use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use serde::Serialize;
use serde_json::{Value, json};

const MAX_MESSAGE_LEN: u64 = 256 << 20;
const MAX_HEADER_LEN: u64 = 4096;

/// How long the client may take to answer a request whose answer is waited for.
const REPLY_PATIENCE: Duration = Duration::from_secs(2);

pub(super) type Answer<T> = Result<T, Refusal>;

/// The error in a reply.
#[derive(Debug, Serialize)]
pub(super) struct Refusal {
    code: i32,
    pub(super) message: String,
}

#[derive(Clone, Copy)]
pub(super) enum Code {
    ParseError = -32700,
    InvalidRequest = -32600,
    MethodNotFound = -32601,
    InvalidParams = -32602,
    InternalError = -32603,
    ServerNotInitialized = -32002,
    RequestCancelled = -32800,
    RequestFailed = -32803,
}

pub(super) struct Connection<'a> {
    arriving: Receiver<io::Result<Event>>,
    /// What has arrived and is not yet handled.
    queue: VecDeque<Event>,
    /// The ids, as JSON, of the cancellations in `queue`. A request is cancelled only by one that comes after it.
    cancelled: HashSet<String>,
    output: &'a mut dyn Write,
}

pub(super) enum Event {
    Request {
        id: Value,
        method: String,
        params: Value,
    },
    Notification {
        method: String,
        params: Value,
    },
    Cancel(String),
    Reply {
        id: Value,
        is_ok: bool,
    },
    /// The id is null unless the message had one that could be read.
    Malformed {
        id: Value,
        error: Refusal,
    },
    Closed,
}

impl Code {
    pub(super) fn because(self, message: impl Display) -> Refusal {
        Refusal { code: self as i32, message: message.to_string() }
    }
}

impl<'a> Connection<'a> {
    pub(super) fn new(
        mut input: impl BufRead + Send + 'static,
        output: &'a mut dyn Write,
    ) -> io::Result<Connection<'a>> {
        // With no bound, a client that writes much before it reads cannot deadlock with us.
        let (sender, arriving) = mpsc::channel();
        thread::Builder::new().name("lsp-reader".into()).spawn(move || {
            while let Some(event) = read_event(&mut input).transpose() {
                let has_failed = event.is_err();
                if sender.send(event).is_err() || has_failed {
                    break;
                }
            }
        })?;
        Ok(Connection { arriving, queue: VecDeque::new(), cancelled: HashSet::new(), output })
    }

    /// The next event, if one comes in time.
    pub(super) fn receive(&mut self, patience: Duration) -> io::Result<Option<Event>> {
        if self.queue.is_empty() {
            self.wait(patience)?;
        }
        let event = self.queue.pop_front();
        if let Some(Event::Cancel(id)) = &event {
            self.cancelled.remove(id);
        }
        Ok(event)
    }

    pub(super) fn is_cancelled(&mut self, id: &Value) -> io::Result<bool> {
        while self.wait(Duration::ZERO)? {}
        Ok(self.cancelled.contains(&id.to_string()))
    }

    /// `result` is JSON already, which spares a large one being built as a tree.
    pub(super) fn reply(&mut self, id: &Value, result: Answer<String>) -> io::Result<()> {
        match result {
            Ok(result) => self.send(&format!(r#"{{"jsonrpc":"2.0","id":{id},"result":{result}}}"#)),
            Err(error) => {
                self.send(&json!({ "jsonrpc": "2.0", "id": id, "error": error }).to_string())
            }
        }
    }

    pub(super) fn notify(&mut self, method: &str, params: impl Serialize) -> io::Result<()> {
        let params = serde_json::to_string(&params)?;
        self.send(&format!(r#"{{"jsonrpc":"2.0","method":"{method}","params":{params}}}"#))
    }

    /// Each method is asked at most once, so it serves as the id.
    pub(super) fn request(&mut self, method: &str, params: Value) -> io::Result<()> {
        let request = json!({ "jsonrpc": "2.0", "id": method, "method": method, "params": params });
        self.send(&request.to_string())
    }

    /// Whether the client grants a request. What else it sends meanwhile waits its turn.
    pub(super) fn is_granted(&mut self, method: &str, params: Value) -> io::Result<bool> {
        self.request(method, params)?;
        let deadline = Instant::now() + REPLY_PATIENCE;
        while self.wait(deadline.saturating_duration_since(Instant::now()))? {
            if let Some(Event::Reply { id, is_ok }) = self.queue.back()
                && id == method
            {
                return Ok(*is_ok);
            }
        }
        Ok(false)
    }

    /// Tells whether a message came in time, and if so, queues it.
    fn wait(&mut self, patience: Duration) -> io::Result<bool> {
        match self.arriving.recv_timeout(patience) {
            Ok(event) => self.queue.push_back(event?),
            Err(RecvTimeoutError::Timeout) => return Ok(false),
            Err(RecvTimeoutError::Disconnected) => {
                self.queue.push_back(Event::Closed);
                return Ok(false);
            }
        }
        if let Some(Event::Cancel(id)) = self.queue.back() {
            self.cancelled.insert(id.clone());
        }
        Ok(true)
    }

    fn send(&mut self, body: &str) -> io::Result<()> {
        write!(self.output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
        self.output.flush()
    }
}

fn read_event(input: &mut impl BufRead) -> io::Result<Option<Event>> {
    let Some(length) = read_headers(input)? else { return Ok(None) };
    let malformed =
        |cause: &str| Event::Malformed { id: Value::Null, error: Code::ParseError.because(cause) };
    Ok(match length {
        None => Some(malformed("the message has no valid Content-Length")),
        Some(length) if length > MAX_MESSAGE_LEN => {
            io::copy(&mut input.take(length), &mut io::sink())?;
            Some(malformed("the message is larger than the limit of 256 MiB"))
        }
        Some(length) => {
            let mut body = Vec::new();
            input.take(length).read_to_end(&mut body)?;
            (body.len() as u64 == length).then(|| match parse(&body) {
                Ok(json) => classify(json),
                Err(error) => malformed(&error.to_string()),
            })
        }
    })
}

/// An editor's buffer can hold invalid UTF-8 or half a surrogate pair. Dropping the message would
/// leave the document out of step, so these become U+FFFD.
fn parse(body: &[u8]) -> serde_json::Result<Value> {
    serde_json::from_slice(body)
        .or_else(|_| serde_json::from_str(&without_lone_surrogates(&String::from_utf8_lossy(body))))
}

fn without_lone_surrogates(mut json: &str) -> String {
    const ESCAPE_LEN: usize = r"\u0000".len();
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix(r"\u")?.get(..4)?, 16).ok();
    let mut mended = String::with_capacity(json.len());
    while let Some(at) = json.find('\\') {
        let (before, escape) = json.split_at(at);
        let (len, replacement) = match (unit(escape), escape.get(ESCAPE_LEN..).and_then(unit)) {
            (Some(0xD800..0xDC00), Some(0xDC00..0xE000)) => (2 * ESCAPE_LEN, None),
            (Some(0xD800..0xE000), _) => (ESCAPE_LEN, Some("\u{fffd}")),
            _ => (escape.ceil_char_boundary(2), None),
        };
        mended.extend([before, replacement.unwrap_or(&escape[..len])]);
        json = &escape[len..];
    }
    mended + json
}

/// The Content-Length in a block of headers, or `None` at the end of the input.
fn read_headers(input: &mut impl BufRead) -> io::Result<Option<Option<u64>>> {
    let mut length = None;
    let mut has_headers = false;
    loop {
        let mut line = Vec::new();
        if input.take(MAX_HEADER_LEN).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&line).trim().to_ascii_lowercase();
        if line.is_empty() && has_headers {
            return Ok(Some(length));
        }
        has_headers |= !line.is_empty();
        // The unread body of a frame that had no length may stand before the header's name.
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            length = value.trim().parse().ok();
        }
    }
}

fn classify(mut json: Value) -> Event {
    let mut take = |key: &str| json.as_object_mut().and_then(|message| message.remove(key));
    let (id, method, params) = (take("id"), take("method"), take("params").unwrap_or_default());
    let is_valid = |id: &Value| id.is_number() || id.is_string();
    match (id, method, take("result").is_some(), take("error").is_some()) {
        (None, Some(method), ..) if method == "$/cancelRequest" => {
            Event::Cancel(params["id"].to_string())
        }
        (None, Some(Value::String(method)), ..) => Event::Notification { method, params },
        (Some(id), Some(Value::String(method)), ..) if is_valid(&id) => {
            Event::Request { id, method, params }
        }
        (Some(id), None, has_result, has_error) if has_result || has_error => {
            Event::Reply { id, is_ok: !has_error }
        }
        (id, ..) => Event::Malformed {
            id: id.filter(is_valid).unwrap_or_default(),
            error: Code::InvalidRequest.because("this is not a valid JSON-RPC message"),
        },
    }
}
