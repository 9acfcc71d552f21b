//! The life cycle of the protocol, and when to check and to look at the disk.

use std::io;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use sympool_workspace::{FrontEnd, catch_panic};

use super::client::Client;
use super::diagnostics::Publisher;
use super::methods::{answer, note, paths, reply};
use super::state::State;
use super::transport::{Answer, Code, Connection, Event};
use super::{Exit, Server, uri};

/// Many editors watch no files, and none watches all. So the disk is looked at this often, or less if that would take
/// more than this share of the time, and only after the client has been quiet for a moment.
const SCAN_INTERVAL: Duration = Duration::from_millis(500);
const SCAN_SHARE: u32 = 50;
const QUIET: Duration = Duration::from_millis(100);

/// A scan that is as quick as this comes before every check.
const QUICK_SCAN: Duration = Duration::from_millis(1);

pub(super) struct Session<'a, F: FrontEnd> {
    connection: Connection<'a>,
    state: State<F>,
    publisher: Publisher,
    phase: Phase,
    /// When the disk was last looked at, if it was.
    scanned: Option<Instant>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    /// `initialize` is answered, and the client has said nothing since.
    Waiting,
    Running,
    ShutDown,
}

impl<'a, F: FrontEnd> Session<'a, F> {
    pub(super) fn new(connection: Connection<'a>, server: Server<F>) -> Session<'a, F> {
        let (state, publisher) = (State::new(server), Publisher::default());
        Session { connection, state, publisher, phase: Phase::Starting, scanned: None }
    }

    /// Edits are only noted until a request comes or nothing more is waiting, so a burst of them costs one check.
    pub(super) fn run(mut self) -> io::Result<Exit> {
        loop {
            let mut event = self.connection.receive(Duration::ZERO)?;
            if event.is_none() {
                self.refresh()?;
                event = self.connection.receive(self.time_to_next_scan())?;
            }
            if self.phase == Phase::Waiting && event.is_some() {
                self.phase = Phase::Running;
            }
            match event {
                None => self.state.needs_scan = true,
                Some(Event::Closed) => break,
                Some(Event::Notification { method, .. }) if method == "exit" => break,
                Some(Event::Notification { method, params }) => self.notice(&method, params)?,
                Some(Event::Request { id, method, params }) => {
                    self.respond(&id, &method, params)?
                }
                Some(Event::Malformed { id, error }) => self.connection.reply(&id, Err(error))?,
                Some(Event::Cancel(_) | Event::Reply { .. }) => {}
            }
        }
        // A script may send its documents, close its end, and then read what was found. An editor is gone by now.
        if self.state.documents.iter().next().is_some() {
            let _ = self.refresh();
        }
        Ok(if self.phase == Phase::ShutDown { Exit::AfterShutdown } else { Exit::WithoutShutdown })
    }

    fn time_to_next_scan(&self) -> Duration {
        let interval = SCAN_INTERVAL.max(self.state.scan_time * SCAN_SHARE);
        self.scanned.map_or(interval, |last| interval.saturating_sub(last.elapsed())).max(QUIET)
    }

    /// Catches up with the editor and the disk, and publishes what that changes.
    fn refresh(&mut self) -> io::Result<()> {
        if self.phase != Phase::Running {
            return Ok(());
        }
        let token = json!({ "token": "load" });
        let shows_progress = self.scanned.is_none()
            && self.state.client.shows_progress
            && self.connection.is_granted("window/workDoneProgress/create", token)?;
        let mut tell = |value: Value| match shows_progress {
            true => {
                self.connection.notify("$/progress", json!({ "token": "load", "value": value }))
            }
            false => Ok(()),
        };
        let title = format!("Loading {} files", F::NAME);
        tell(json!({ "kind": "begin", "title": title, "percentage": 0 }))?;
        if std::mem::take(&mut self.state.needs_scan) || self.state.scan_time < QUICK_SCAN {
            self.state.scan(Vec::new());
            self.scanned = Some(Instant::now());
        }
        let mut told = 0;
        self.state.update(&mut |done, total| {
            let percentage = done * 100 / total.max(1);
            if shows_progress && percentage > told {
                told = percentage;
                // If the client is gone, the next message finds that out.
                let _ = tell(json!({ "kind": "report", "percentage": percentage }));
            }
        });
        tell(json!({ "kind": "end" }))?;

        for message in std::mem::take(&mut self.state.warnings) {
            self.connection
                .notify("window/showMessage", json!({ "type": 2, "message": message }))?;
        }
        if std::mem::take(&mut self.state.has_news) {
            for params in self.publisher.changes(&self.state) {
                self.connection.notify("textDocument/publishDiagnostics", params)?;
            }
        }
        Ok(())
    }

    fn respond(&mut self, id: &Value, method: &str, params: Value) -> io::Result<()> {
        if !self.connection.is_cancelled(id)? {
            self.refresh()?;
        }
        let answer = match (self.phase, method) {
            (Phase::Starting, "initialize") => self.initialize(&params),
            (Phase::Starting, _) => {
                Err(Code::ServerNotInitialized.because("send `initialize` first"))
            }
            (Phase::ShutDown, _) => Err(Code::InvalidRequest.because("the server is shut down")),
            (_, "initialize") => Err(Code::InvalidRequest.because("already initialized")),
            (_, "shutdown") => {
                self.phase = Phase::ShutDown;
                reply(Ok(()))
            }
            _ if self.connection.is_cancelled(id)? => {
                Err(Code::RequestCancelled.because("cancelled"))
            }
            _ => catch_panic(|| answer(&mut self.state, method, &params)).unwrap_or_else(|panic| {
                Err(Code::InternalError.because(format_args!("the front end panicked: {panic}")))
            }),
        };
        self.connection.reply(id, answer)
    }

    fn notice(&mut self, method: &str, params: Value) -> io::Result<()> {
        let outcome = match method {
            _ if self.phase != Phase::Running => Ok(()),
            "initialized" => return self.ask_to_watch_files(),
            _ => note(&mut self.state, method, params),
        };
        // A notification cannot be answered, so the log has to say what was wrong with it.
        let Err(refusal) = outcome else { return Ok(()) };
        let message = format!("{method}: {}", refusal.message);
        self.connection.notify("window/logMessage", json!({ "type": 1, "message": message }))
    }

    fn initialize(&mut self, params: &Value) -> Answer<String> {
        if !params.is_object() {
            return Err(Code::InvalidParams.because("the parameters must be an object"));
        }
        let State { client, folders, settings, workspace, .. } = &mut self.state;
        *client = Client::new(&params["capabilities"]);
        let root = params["rootUri"].as_str().and_then(uri::to_path);
        let root = root.or_else(|| params["rootPath"].as_str().map(PathBuf::from));
        *folders =
            paths(&params["workspaceFolders"]).chain(root.filter(|it| it.is_absolute())).collect();
        self.phase = Phase::Waiting;

        let mut about = json!({ "name": settings.name });
        settings.version.iter().for_each(|version| about["version"] = json!(version));
        let has_formatter = catch_panic(|| workspace.front_end().formatter().is_some()) == Ok(true);
        reply(Ok(
            json!({ "serverInfo": about, "capabilities": client.server_capabilities::<F>(has_formatter) }),
        ))
    }

    fn ask_to_watch_files(&mut self) -> io::Result<()> {
        if !std::mem::take(&mut self.state.client.watches_files) {
            return Ok(());
        }
        let watchers =
            F::EXTENSIONS.iter().map(|it| json!({ "globPattern": format!("**/*.{it}") }));
        let params = json!({ "registrations": [{
            "id": "watch",
            "method": "workspace/didChangeWatchedFiles",
            "registerOptions": { "watchers": watchers.collect::<Vec<Value>>() },
        }] });
        self.connection.request("client/registerCapability", params)
    }
}
