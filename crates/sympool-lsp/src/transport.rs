//! Messages in and out.
//!
//! The messages are `lsp-server`'s, but its reader stops at the first malformed one and allocates
//! whatever length a header claims. So frames are read here.

use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use lsp_server::{ErrorCode, Message, ResponseError};
use serde_json::{Value, json};

const MAX_MESSAGE_LEN: u64 = 256 << 20;
const MAX_HEADER_LEN: u64 = 4096;

pub(crate) struct Connection<'a> {
    events: Receiver<io::Result<Event>>,
    output: &'a mut dyn Write,
}

pub(crate) enum Event {
    Message(Message),
    /// The id is null unless the message had one that could be read.
    Malformed {
        id: Value,
        error: ResponseError,
    },
    Idle,
    Closed,
}

impl<'a> Connection<'a> {
    pub(crate) fn new(
        mut input: impl BufRead + Send + 'static,
        output: &'a mut dyn Write,
    ) -> io::Result<Connection<'a>> {
        // With no bound, a client that writes much before it reads cannot deadlock with us.
        let (sender, events) = mpsc::channel();
        thread::Builder::new().name("lsp-reader".into()).spawn(move || {
            while let Some(event) = read_event(&mut input).transpose() {
                let has_failed = event.is_err();
                if sender.send(event).is_err() || has_failed {
                    break;
                }
            }
        })?;
        Ok(Connection { events, output })
    }

    pub(crate) fn receive(&self, patience: Duration) -> io::Result<Event> {
        match self.events.recv_timeout(patience) {
            Ok(event) => event,
            Err(RecvTimeoutError::Timeout) => Ok(Event::Idle),
            Err(RecvTimeoutError::Disconnected) => Ok(Event::Closed),
        }
    }

    pub(crate) fn send(&mut self, message: impl Into<Message>) -> io::Result<()> {
        message.into().write(&mut self.output)
    }

    /// Replies with an id that a [`Message`] cannot hold.
    pub(crate) fn reject(&mut self, id: Value, error: ResponseError) -> io::Result<()> {
        let body = json!({ "jsonrpc": "2.0", "id": id, "error": error }).to_string();
        write!(self.output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
        self.output.flush()
    }
}

pub(crate) fn failure(code: ErrorCode, message: impl ToString) -> ResponseError {
    ResponseError { code: code as i32, message: message.to_string(), data: None }
}

fn read_event(input: &mut impl BufRead) -> io::Result<Option<Event>> {
    let Some(length) = read_headers(input)? else { return Ok(None) };
    let malformed = |cause: &str| Event::Malformed {
        id: Value::Null,
        error: failure(ErrorCode::ParseError, cause),
    };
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

fn classify(json: Value) -> Event {
    let id = json.get("id").cloned();
    match serde_json::from_value(json) {
        // A request whose id is of the wrong type reads as a notification.
        Ok(message) if id.is_none() || !matches!(message, Message::Notification(_)) => {
            Event::Message(message)
        }
        _ => Event::Malformed {
            id: id.filter(|id| id.is_number() || id.is_string()).unwrap_or_default(),
            error: failure(ErrorCode::InvalidRequest, "this is not a valid JSON-RPC message"),
        },
    }
}
