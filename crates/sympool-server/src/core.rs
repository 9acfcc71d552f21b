//! The life cycle of the protocol: which message is handled when.

use std::error::Error;
use std::fmt;

use serde_json::{Value, json};
use sympool_workspace::{Questions, catch_panic};

use crate::mailbox::{Mailbox, Post};
use crate::protocol::numbers::{error, message};
use crate::protocol::{Answer, Content};
use crate::setup::Configure;
use crate::state::{Phase, State};
use crate::{Context, Handlers, Host, Message, Refusal, Setup, Wire, features};

/// A language server with no input or output. The [crate's page](crate) has an example.
///
/// `Q` knows the names, and is mostly a [`Workspace`](sympool_workspace::Workspace). That may use threads for an
/// update, unless it is given [one job](sympool_workspace::Workspace::with_jobs).
pub struct Core<'a, Q> {
    state: State<Q>,
    mailbox: Mailbox,
    handlers: Handlers<'a, Q>,
    configure: Box<Configure<'a, Q>>,
    has_exited: bool,
}

/// The wire of one message.
struct Exchange {
    incoming: Option<Message>,
    outgoing: Vec<String>,
}

impl<'a, Q: Questions + 'a> Core<'a, Q> {
    /// A server that has the name of its language, and all the built-in features.
    pub fn new(questions: Q, host: impl Host + 'static) -> Core<'a, Q> {
        let mut handlers = Handlers::new();
        features::register(&mut handlers);
        Core {
            state: State::new(questions, Box::new(host)),
            mailbox: Mailbox::default(),
            handlers,
            configure: Box::new(|_, _| Ok(())),
            has_exited: false,
        }
    }

    /// Sets the name that editors show beside diagnostics, and a version for their logs.
    #[must_use]
    pub fn with_name(mut self, name: &str, version: Option<&str>) -> Core<'a, Q> {
        (self.state.name, self.state.version) = (name.to_owned(), version.map(str::to_owned));
        self
    }

    /// Whether the first error in a document's imports is also shown at the import that leads to it.
    #[must_use]
    pub fn with_errors_at_imports(mut self, echoes: bool) -> Core<'a, Q> {
        self.state.echoes_at_imports = echoes;
        self
    }

    /// Has `configure` called before the first load, and whenever the [`Setup`] changes. It would mostly
    /// [set the front end](sympool_workspace::Workspace::set_front_end). If it fails, the user is told.
    #[must_use]
    pub fn with_setup(
        self,
        configure: impl FnMut(&mut Setup<'_>, &mut Q) -> Result<(), Box<dyn Error>> + 'a,
    ) -> Core<'a, Q> {
        Core { configure: Box::new(configure), ..self }
    }

    /// The handlers, to add to.
    pub fn handlers(&mut self) -> &mut Handlers<'a, Q> {
        &mut self.handlers
    }

    /// Handles the JSON of one message, and gives that of each message to send.
    pub fn handle(&mut self, message: &str) -> Vec<String> {
        let mut exchange =
            Exchange { incoming: Some(Message::parse(message.as_bytes())), outgoing: Vec::new() };
        self.work(&mut exchange);
        exchange.outgoing
    }

    /// Handles messages for as long as the wire has any, and then publishes what has changed. Edits are only noted
    /// until a request comes or nothing more is waiting, so a burst of them costs one check.
    pub fn work(&mut self, wire: &mut dyn Wire) {
        let Core { state, mailbox, handlers, configure, has_exited } = self;
        let context = &mut Context { state, post: Post { mailbox, wire }, configure };
        while !*has_exited {
            let Some(content) = context.post.next() else {
                context.catch_up();
                if context.post.has_more() {
                    continue;
                }
                return;
            };
            if context.state.phase == Phase::Waiting {
                context.state.phase = Phase::Running;
            }
            match content {
                Content::Request { id, method, params } => {
                    respond(handlers, context, &id, &method, params)
                }
                Content::Notification { method, params } => {
                    *has_exited = method == "exit";
                    notice(handlers, context, &method, params);
                }
                Content::Malformed { id, error } => {
                    log::warn!("a malformed message: {error}");
                    context.post.reply(&id, Err(error));
                }
                Content::Cancel(_) | Content::Reply { .. } => {}
            }
        }
    }

    /// Has the host look at its files during the next [`work`](Core::work). Many editors watch no files, and none
    /// watches all, so a driver calls this now and then.
    #[doc(hidden)]
    pub fn doubt_files(&mut self) {
        self.state.needs_look = true;
    }

    /// The host.
    #[doc(hidden)]
    pub fn host(&self) -> &dyn Host {
        &*self.state.host
    }

    /// Whether the client has asked for a shutdown.
    pub fn is_shut_down(&self) -> bool {
        self.state.phase == Phase::ShutDown
    }

    /// Whether the client has sent `exit`. No later message is handled.
    pub fn has_exited(&self) -> bool {
        self.has_exited
    }
}

fn respond<'a, Q: Questions + 'a>(
    handlers: &mut Handlers<'a, Q>,
    context: &mut Context<'_, Q>,
    id: &Value,
    method: &str,
    params: Value,
) {
    log::debug!("request {id}: {method}");
    let refuse = |code: i32, cause: &str| Err(Refusal::with_code(code, cause));
    let answer = match (context.state.phase, method) {
        (Phase::Starting, "initialize") => initialize(handlers, context, params),
        (Phase::Starting, _) => {
            context.post.stay();
            refuse(error::SERVER_NOT_INITIALIZED, "send `initialize` first")
        }
        (Phase::ShutDown, _) => refuse(error::INVALID_REQUEST, "the server is shut down"),
        (_, "initialize") => refuse(error::INVALID_REQUEST, "already initialized"),
        (_, "shutdown") => {
            context.post.set_aside();
            context.catch_up();
            let answer = guarded(|| handlers.answer(context, method, params));
            context.state.phase = Phase::ShutDown;
            return context.post.reply(id, answer);
        }
        _ => {
            if !context.is_cancelled() {
                context.catch_up();
            }
            if context.is_cancelled() {
                Err(Refusal::cancelled())
            } else {
                guarded(|| handlers.answer(context, method, params))
            }
        }
    };
    if let Err(refusal) = &answer {
        log::debug!("request {id} is refused: {refusal}");
    }
    context.post.answer(answer);
}

fn initialize<'a, Q: Questions + 'a>(
    handlers: &mut Handlers<'a, Q>,
    context: &mut Context<'_, Q>,
    params: Value,
) -> Answer<String> {
    guarded(|| {
        let result = handlers.answer(context, "initialize", params)?;
        let mut result: Value = serde_json::from_str(&result).unwrap_or_default();
        handlers.announce(context, &mut result);
        context.state.phase = Phase::Waiting;
        Ok(result.to_string())
    })
}

fn notice<'a, Q: Questions + 'a>(
    handlers: &mut Handlers<'a, Q>,
    context: &mut Context<'_, Q>,
    method: &str,
    params: Value,
) {
    log::debug!("notification: {method}");
    if method == "exit" {
        // A script may send its documents, leave, and then read what was found.
        if context.state.documents.iter().next().is_some() {
            context.catch_up();
        }
    } else if context.state.phase != Phase::Running {
        return;
    }
    // A notification cannot be answered, so the editor's log has to say what was wrong with it.
    if let Err(refusal) = guarded(|| handlers.notice(context, method, params)) {
        log::warn!("{method}: {refusal}");
        let params = json!({ "type": message::ERROR, "message": format!("{method}: {refusal}") });
        context.notify("window/logMessage", params);
    }
}

fn guarded<T>(work: impl FnOnce() -> Answer<T>) -> Answer<T> {
    catch_panic(work).unwrap_or_else(|panic| {
        Err(Refusal::with_code(
            error::INTERNAL_ERROR,
            format_args!("the front end panicked: {panic}"),
        ))
    })
}

impl Wire for Exchange {
    fn send(&mut self, message: &str) {
        self.outgoing.push(message.to_owned());
    }

    fn poll(&mut self) -> Option<Message> {
        self.incoming.take()
    }
}

impl<Q> fmt::Debug for Core<'_, Q> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Core").field("name", &self.state.name).finish_non_exhaustive()
    }
}
