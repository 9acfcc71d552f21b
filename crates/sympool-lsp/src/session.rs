//! The life cycle of the protocol, and the way from each method to its handler.

use std::io;
use std::time::Duration;

use lsp_server::{ErrorCode, Message, Notification, Request, Response, ResponseError};
use lsp_types::notification::{self, Notification as _};
use lsp_types::request::{self, Request as _};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::Exit;
use crate::diagnostics::Publisher;
use crate::position::Units;
use crate::transport::{Connection, Event, failure};
use crate::workspace::Workspace;

/// How often imported files are looked at while the client is silent. Many editors watch no files.
const POLL_INTERVAL: Duration = Duration::from_millis(500);

pub(crate) type Answer<T> = Result<T, ResponseError>;

pub(crate) struct Session<'a> {
    connection: Connection<'a>,
    workspace: Workspace,
    publisher: Publisher,
    phase: Phase,
    client_watches_files: bool,
    client_nests_symbols: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

impl<'a> Session<'a> {
    pub(crate) fn new(connection: Connection<'a>, workspace: Workspace) -> Session<'a> {
        Session {
            connection,
            workspace,
            publisher: Publisher::default(),
            phase: Phase::Starting,
            client_watches_files: false,
            client_nests_symbols: false,
        }
    }

    pub(crate) fn run(mut self) -> io::Result<Exit> {
        loop {
            match self.connection.receive(POLL_INTERVAL)? {
                Event::Closed => break,
                Event::Message(Message::Notification(exit)) if exit.method == "exit" => break,
                Event::Message(Message::Notification(notification)) => self.notice(notification)?,
                Event::Message(Message::Request(Request { id, method, params })) => {
                    self.refresh()?;
                    let response_result = self.answer(&method, params);
                    self.connection.send(Response { id, response_result })?;
                }
                Event::Malformed { id, error } => self.connection.reject(id, error)?,
                Event::Message(Message::Response(_)) | Event::Idle => {}
            }
            self.refresh()?;
        }
        Ok(if self.phase == Phase::ShutDown { Exit::AfterShutdown } else { Exit::WithoutShutdown })
    }

    /// Catches up with the editor and the disk, and publishes what that changes.
    fn refresh(&mut self) -> io::Result<()> {
        if self.phase == Phase::Running {
            let checked = self.workspace.update();
            for params in self.publisher.changes(&self.workspace, &checked) {
                let method = notification::PublishDiagnostics::METHOD;
                self.connection.send(Notification::new(method.into(), params))?;
            }
        }
        Ok(())
    }

    fn answer(&mut self, method: &str, params: Value) -> Answer<Value> {
        use request::*;
        let (workspace, nests) = (&mut self.workspace, self.client_nests_symbols);
        match (self.phase, method) {
            (Phase::Starting, Initialize::METHOD) => self.initialize(&params),
            (Phase::Starting, _) => {
                Err(failure(ErrorCode::ServerNotInitialized, "send `initialize` first"))
            }
            (Phase::ShutDown, _) => {
                Err(failure(ErrorCode::InvalidRequest, "the server is shut down"))
            }
            (_, Initialize::METHOD) => {
                Err(failure(ErrorCode::InvalidRequest, "already initialized"))
            }
            (_, Shutdown::METHOD) => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (_, GotoDefinition::METHOD) => reply(workspace.definition(parse(params)?)),
            (_, References::METHOD) => reply(workspace.references(parse(params)?)),
            (_, HoverRequest::METHOD) => reply(workspace.hover(parse(params)?)),
            (_, DocumentSymbolRequest::METHOD) => reply(workspace.symbols(parse(params)?, nests)),
            (_, Completion::METHOD) => reply(workspace.completion(parse(params)?)),
            (_, PrepareRenameRequest::METHOD) => reply(workspace.prepare_rename(parse(params)?)),
            (_, Rename::METHOD) => reply(workspace.rename(parse(params)?)),
            (_, CodeActionRequest::METHOD) => reply(workspace.quick_fixes(parse(params)?)),
            (_, Formatting::METHOD) => reply(workspace.format(parse(params)?)),
            _ => Err(failure(ErrorCode::MethodNotFound, format_args!("unknown method `{method}`"))),
        }
    }

    fn notice(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        use notification::*;
        let workspace = &mut self.workspace;
        let outcome = match method.as_str() {
            _ if self.phase != Phase::Running => Ok(()),
            Initialized::METHOD => return self.ask_to_watch_files(),
            DidOpenTextDocument::METHOD => parse(params).map(|params| workspace.open(params)),
            DidChangeTextDocument::METHOD => {
                parse(params).and_then(|params| workspace.change(params))
            }
            DidCloseTextDocument::METHOD => parse(params).map(|params| workspace.close(params)),
            DidChangeWatchedFiles::METHOD => parse(params).map(|params| workspace.reload(params)),
            _ => Ok(()),
        };
        // A notification cannot be answered, so the log has to say what was wrong with it.
        let Err(ResponseError { message, .. }) = outcome else { return Ok(()) };
        let (typ, message) = (lsp_types::MessageType::ERROR, format!("{method}: {message}"));
        let params = lsp_types::LogMessageParams { typ, message };
        self.connection.send(lsp_server::Notification::new(LogMessage::METHOD.into(), params))
    }

    /// Reads only what it needs, so that a capability from a newer protocol cannot make it fail.
    fn initialize(&mut self, params: &Value) -> Answer<Value> {
        if !params.is_object() {
            return Err(failure(ErrorCode::InvalidParams, "the parameters must be an object"));
        }
        let client = &params["capabilities"];
        let offered = client["general"]["positionEncodings"].as_array();
        let offers_utf8 = offered.is_some_and(|encodings| encodings.contains(&json!("utf-8")));
        self.workspace.units = if offers_utf8 { Units::Utf8 } else { Units::Utf16 };
        self.client_watches_files =
            client["workspace"]["didChangeWatchedFiles"]["dynamicRegistration"] == true;
        self.client_nests_symbols =
            client["textDocument"]["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true;

        let folders = params["workspaceFolders"].as_array().into_iter().flatten();
        let uris = folders.map(|folder| &folder["uri"]).chain([&params["rootUri"]]);
        self.workspace.folders =
            uris.filter_map(|uri| crate::uri::to_path(uri.as_str()?)).collect();
        self.workspace.folders.dedup();

        self.phase = Phase::Running;
        Ok(json!({
            "serverInfo": { "name": "sympool", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": if offers_utf8 { "utf-8" } else { "utf-16" },
                "textDocumentSync": {
                    "openClose": true,
                    "change": lsp_types::TextDocumentSyncKind::INCREMENTAL,
                },
                "definitionProvider": true,
                "referencesProvider": true,
                "hoverProvider": true,
                "documentSymbolProvider": true,
                "completionProvider": {},
                "renameProvider": match client["textDocument"]["rename"]["prepareSupport"] == true {
                    true => json!({ "prepareProvider": true }),
                    false => json!(true),
                },
                "codeActionProvider": true,
                "documentFormattingProvider": true,
            },
        }))
    }

    fn ask_to_watch_files(&mut self) -> io::Result<()> {
        if !std::mem::take(&mut self.client_watches_files) {
            return Ok(());
        }
        let params = json!({ "registrations": [{
            "id": "watch-ops",
            "method": notification::DidChangeWatchedFiles::METHOD,
            "registerOptions": { "watchers": [{ "globPattern": "**/*.ops" }] },
        }] });
        let method = request::RegisterCapability::METHOD.into();
        self.connection.send(Request::new("watch-ops".to_owned().into(), method, params))
    }
}

fn parse<P: DeserializeOwned>(params: Value) -> Answer<P> {
    serde_json::from_value(params).map_err(|error| failure(ErrorCode::InvalidParams, error))
}

fn reply(result: Answer<impl Serialize>) -> Answer<Value> {
    serde_json::to_value(result?).map_err(|error| failure(ErrorCode::InternalError, error))
}
