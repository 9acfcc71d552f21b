//! What comes from the client, and the errors that it can be given.

use std::error::Error;
use std::fmt::{self, Display};
use std::time::Duration;

use serde::Serialize;
use serde_json::Value;
use sympool_diagnostics::boundary;

use super::numbers::error;

pub(crate) type Answer<T> = Result<T, Refusal>;

/// One message from the client. It can be parsed on any thread.
#[derive(Debug)]
pub struct Message {
    pub(crate) content: Content,
    pub(crate) time: Duration,
}

#[derive(Debug)]
pub(crate) enum Content {
    Request {
        id: Value,
        method: String,
        params: Value,
    },
    Notification {
        method: String,
        params: Value,
    },
    /// It has the request's id as JSON.
    Cancel(String),
    /// The result is `None` for an error.
    Reply {
        id: Value,
        result: Option<Value>,
    },
    /// The id is null unless the message had one that could be read.
    Malformed {
        id: Value,
        error: Refusal,
    },
}

/// The error in a reply.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Refusal {
    code: i32,
    message: String,
}

impl Message {
    /// Reads the JSON of one message, without its headers. If it is malformed, the core will reply with an error.
    pub fn parse(body: &[u8]) -> Message {
        match parse(body) {
            Ok(json) => Message { content: classify(json), time: Duration::ZERO },
            Err(error) => Message::unreadable(error),
        }
    }

    /// Stands for a message that could not even be taken from the input.
    pub fn unreadable(cause: impl Display) -> Message {
        let error = Refusal::with_code(error::PARSE_ERROR, cause);
        Message { content: Content::Malformed { id: Value::Null, error }, time: Duration::ZERO }
    }

    /// Says when it came, counted from any fixed moment. A `shutdown` or an `exit` that comes 0.1 s or more after the
    /// last request or edit does not wait for the answers. One that comes sooner is taken for part of a script, and
    /// does.
    #[must_use]
    #[doc(hidden)]
    pub fn with_time(self, time: Duration) -> Message {
        Message { time, ..self }
    }
}

impl Refusal {
    /// Says why a well-formed request has failed. An editor shows the message.
    pub fn new(message: impl Display) -> Refusal {
        Refusal::with_code(error::REQUEST_FAILED, message)
    }

    /// An error with any code.
    pub fn with_code(code: i32, message: impl Display) -> Refusal {
        Refusal { code, message: message.to_string() }
    }

    pub(crate) fn invalid_params(message: impl Display) -> Refusal {
        Refusal::with_code(error::INVALID_PARAMS, message)
    }

    pub(crate) fn cancelled() -> Refusal {
        Refusal::with_code(error::REQUEST_CANCELLED, "cancelled")
    }
}

impl Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl Error for Refusal {}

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
            _ => (boundary::ceil(escape, 2), None),
        };
        mended.extend([before, replacement.unwrap_or(&escape[..len])]);
        json = &escape[len..];
    }
    mended + json
}

fn classify(mut json: Value) -> Content {
    let mut take = |key: &str| json.as_object_mut().and_then(|message| message.remove(key));
    let id = take("id");
    let method = take("method");
    let params = take("params").unwrap_or_default();
    let (result, has_error) = (take("result"), take("error").is_some());
    let is_valid = |id: &Value| id.is_number() || id.is_string();
    match (id, method) {
        (None, Some(method)) if method == "$/cancelRequest" => {
            Content::Cancel(params["id"].to_string())
        }
        (None, Some(Value::String(method))) => Content::Notification { method, params },
        (Some(id), Some(Value::String(method))) if is_valid(&id) => {
            Content::Request { id, method, params }
        }
        (Some(id), None) if result.is_some() || has_error => {
            Content::Reply { id, result: result.filter(|_| !has_error) }
        }
        (id, _) => Content::Malformed {
            id: id.filter(is_valid).unwrap_or_default(),
            error: Refusal::with_code(
                error::INVALID_REQUEST,
                "this is not a valid JSON-RPC message",
            ),
        },
    }
}
