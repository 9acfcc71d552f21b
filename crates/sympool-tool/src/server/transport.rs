//! Messages in and out of a pair of streams.

use std::cell::Cell;
use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use sympool_server::{Message, Wire};

use super::parent::{self, Parent};

const MAX_MESSAGE_LEN: u64 = 256 << 20;
const MAX_HEADER_LEN: u64 = 4096;

/// How long the client may take, in all, over the replies that are waited for.
const REPLY_PATIENCE: Duration = Duration::from_secs(2);

pub(super) struct Connection<'a> {
    arriving: Receiver<io::Result<Message>>,
    /// What has ended a [`pause`](Connection::pause).
    next: Option<Message>,
    output: &'a mut dyn Write,
    parent: &'a Cell<Option<Parent>>,
    reply_deadline: Option<Instant>,
    pub(super) is_closed: bool,
    /// The first failure to read or write.
    pub(super) failure: Option<io::Error>,
}

impl<'a> Connection<'a> {
    pub(super) fn new(
        mut input: impl BufRead + Send + 'static,
        output: &'a mut dyn Write,
        parent: &'a Cell<Option<Parent>>,
    ) -> io::Result<Connection<'a>> {
        // With no bound, a client that writes much before it reads cannot deadlock with us.
        let (sender, arriving) = mpsc::channel();
        let start = Instant::now();
        thread::Builder::new().name("lsp-reader".into()).spawn(move || {
            while let Some(message) = read_message(&mut input).transpose() {
                let has_failed = message.is_err();
                if sender.send(message.map(|it| it.with_time(start.elapsed()))).is_err()
                    || has_failed
                {
                    break;
                }
            }
        })?;
        Ok(Connection {
            arriving,
            next: None,
            output,
            parent,
            reply_deadline: None,
            is_closed: false,
            failure: None,
        })
    }

    /// Waits for a message, or for the end of the input. It tells whether the time was up first.
    pub(super) fn pause(&mut self, time: Duration) -> bool {
        let deadline = Instant::now() + time;
        while self.next.is_none() && !self.is_closed {
            let rest = deadline.saturating_duration_since(Instant::now());
            if rest.is_zero() {
                return true;
            }
            self.next = self.receive(rest.min(parent::INTERVAL));
        }
        false
    }

    fn receive(&mut self, patience: Duration) -> Option<Message> {
        if self.next.is_some() || self.is_closed {
            return self.next.take();
        }
        let mut parent = self.parent.get();
        if parent.as_mut().is_some_and(Parent::is_gone) {
            log::info!("the editor's process has ended");
            self.leave();
            return self.next.take();
        }
        self.parent.set(parent);
        match self.arriving.recv_timeout(patience) {
            Ok(Ok(message)) => return Some(message),
            Ok(Err(error)) => (self.failure, self.is_closed) = (Some(error), true),
            Err(RecvTimeoutError::Disconnected) => self.is_closed = true,
            Err(RecvTimeoutError::Timeout) => {}
        }
        None
    }

    /// Has the core give up its work, since no one is left to read the results.
    fn leave(&mut self) {
        self.next = Some(Message::parse(br#"{"method": "exit"}"#).with_time(Duration::MAX));
        self.is_closed = true;
    }
}

impl Wire for Connection<'_> {
    fn send(&mut self, message: &str) {
        let mut write = || {
            write!(self.output, "Content-Length: {}\r\n\r\n{message}", message.len())?;
            self.output.flush()
        };
        // An editor that has closed the input may be gone altogether.
        if let Err(error) = write()
            && !self.is_closed
        {
            self.failure = Some(error);
            self.leave();
        }
    }

    fn poll(&mut self) -> Option<Message> {
        self.receive(Duration::ZERO)
    }

    fn wait(&mut self) -> Option<Message> {
        let deadline = *self.reply_deadline.get_or_insert_with(|| Instant::now() + REPLY_PATIENCE);
        self.receive(deadline.saturating_duration_since(Instant::now()))
    }
}

fn read_message(input: &mut impl BufRead) -> io::Result<Option<Message>> {
    let Some(length) = read_headers(input)? else { return Ok(None) };
    Ok(match length {
        None => Some(Message::unreadable("the message has no valid Content-Length")),
        Some(length) if length > MAX_MESSAGE_LEN => {
            io::copy(&mut input.take(length), &mut io::sink())?;
            Some(Message::unreadable("the message is larger than the limit of 256 MiB"))
        }
        Some(length) => {
            let mut body = Vec::new();
            input.take(length).read_to_end(&mut body)?;
            (body.len() as u64 == length).then(|| Message::parse(&body))
        }
    })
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
