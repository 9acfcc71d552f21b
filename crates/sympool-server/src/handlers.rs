//! The way from each method to its handler.

use std::fmt;

use rustc_hash::FxHashMap;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::protocol::Answer;
use crate::protocol::numbers::error;
use crate::{Context, Refusal};

/// It gives its result as JSON.
type Handler<'a, Q> = dyn FnMut(&mut Context<'_, Q>, Value) -> Answer<String> + 'a;

type Capability<'a, Q> = dyn Fn(&Context<'_, Q>) -> Value + 'a;

const EXECUTE_COMMAND: &str = "workspace/executeCommand";

/// What a server does for each method, and what it announces. The built-in features are registered through these very
/// functions, so each can be replaced or wrapped. Only `$/cancelRequest` has no handler.
///
/// ```
/// # use sympool_ops::{Options, analysis::OpsFrontEnd};
/// # use sympool_workspace::{Questions, Workspace};
/// # let workspace = Workspace::new(OpsFrontEnd::new(Options::new()));
/// # let mut core = sympool_server::Core::new(workspace, std::collections::HashMap::new());
/// use sympool_server::Cursor;
///
/// let handlers = core.handlers();
/// handlers.capability("experimental.countUses", |_| true);
/// handlers.request("mine/countUses", |context, cursor: Cursor| {
///     let place = context.place(&cursor)?;
///     context.load_all()?;
///     Ok(context.questions().references_to(&place, false).map(|uses| uses.len()))
/// });
/// handlers.wrap("textDocument/hover", |context, params, inner| {
///     let mut hover = inner.call(context, params)?;
///     if let Some(text) = hover.pointer_mut("/contents/value") {
///         *text = text.as_str().unwrap_or_default().to_uppercase().into();
///     }
///     Ok(hover)
/// });
///
/// let replies = core.handle(r#"{"id": 1, "method": "initialize", "params": {"capabilities": {}}}"#);
/// assert!(replies[0].contains(r#""experimental":{"countUses":true}"#));
/// ```
///
/// A handler that panics fails its own request, and no other.
pub struct Handlers<'a, Q> {
    requests: FxHashMap<String, Box<Handler<'a, Q>>>,
    notifications: FxHashMap<String, Box<Handler<'a, Q>>>,
    capabilities: Vec<(String, Box<Capability<'a, Q>>)>,
    commands: Vec<String>,
}

/// The handler that another has [wrapped](Handlers::wrap).
pub struct Inner<'h, Q>(&'h mut Handler<'h, Q>);

impl<'a, Q: 'a> Handlers<'a, Q> {
    pub(crate) fn new() -> Handlers<'a, Q> {
        let (requests, notifications) = (FxHashMap::default(), FxHashMap::default());
        Handlers { requests, notifications, capabilities: Vec::new(), commands: Vec::new() }
    }

    /// Adds or replaces the handler of a request. All edits are applied before it is called, and parameters that do not
    /// fit their type are refused.
    pub fn request<P: DeserializeOwned, R: Serialize>(
        &mut self,
        method: &str,
        handler: impl FnMut(&mut Context<'_, Q>, P) -> Result<R, Refusal> + 'a,
    ) {
        self.requests.insert(method.to_owned(), boxed(handler));
    }

    /// Adds or replaces the handler of a notification. Edits may still be waiting when it is called, until it asks for
    /// a [document](Context::source). An error goes to the editor's log.
    pub fn notification<P: DeserializeOwned>(
        &mut self,
        method: &str,
        handler: impl FnMut(&mut Context<'_, Q>, P) -> Result<(), Refusal> + 'a,
    ) {
        self.notifications.insert(method.to_owned(), boxed(handler));
    }

    /// Adds or replaces a command, and announces it. `P` is the list of its arguments, such as a tuple. To wrap one,
    /// wrap the request `workspace/executeCommand`.
    pub fn command<P: DeserializeOwned, R: Serialize>(
        &mut self,
        name: &str,
        handler: impl FnMut(&mut Context<'_, Q>, P) -> Result<R, Refusal> + 'a,
    ) {
        let (name, mut handler) = (name.to_owned(), boxed(handler));
        if !self.commands.contains(&name) {
            self.commands.push(name.clone());
        }
        let commands = self.commands.clone();
        self.capability("executeCommandProvider.commands", move |_| commands.clone());
        let mut others = self.requests.remove(EXECUTE_COMMAND);
        let dispatch = move |context: &mut Context<'_, Q>, mut params: Value| {
            if params["command"] == name {
                return handler(
                    context,
                    params.get_mut("arguments").map_or(json!([]), Value::take),
                );
            }
            match &mut others {
                Some(others) => others(context, params),
                None => Err(Refusal::invalid_params(format_args!(
                    "unknown command {}",
                    params["command"]
                ))),
            }
        };
        self.requests.insert(EXECUTE_COMMAND.to_owned(), Box::new(dispatch));
    }

    /// Puts a handler around that of a request or a notification. It has the parameters and the result as JSON, and may
    /// call the inner one or not. A notification's result is null.
    ///
    /// # Panics
    ///
    /// If the method has no handler.
    #[track_caller]
    pub fn wrap(
        &mut self,
        method: &str,
        mut handler: impl FnMut(&mut Context<'_, Q>, Value, &mut Inner<'_, Q>) -> Result<Value, Refusal>
        + 'a,
    ) {
        let table = if self.requests.contains_key(method) {
            &mut self.requests
        } else {
            &mut self.notifications
        };
        let Some(mut inner) = table.remove(method) else {
            panic!("`{method}` has no handler to wrap")
        };
        let outer = boxed(move |context, params| handler(context, params, &mut Inner(&mut *inner)));
        table.insert(method.to_owned(), outer);
    }

    /// Sets one of the server's capabilities, by its keys with a `.` between them. `value` is asked once the client has
    /// told its own. A later one replaces an earlier, and one that is null is left out.
    pub fn capability<V: Serialize>(
        &mut self,
        keys: &str,
        value: impl Fn(&Context<'_, Q>) -> V + 'a,
    ) {
        self.capabilities.push((keys.to_owned(), Box::new(move |context| json!(value(context)))));
    }

    pub(crate) fn answer(
        &mut self,
        context: &mut Context<'_, Q>,
        method: &str,
        params: Value,
    ) -> Answer<String> {
        let unknown = || {
            Refusal::with_code(error::METHOD_NOT_FOUND, format_args!("unknown method `{method}`"))
        };
        self.requests.get_mut(method).ok_or_else(unknown)?(context, params)
    }

    pub(crate) fn notice(
        &mut self,
        context: &mut Context<'_, Q>,
        method: &str,
        params: Value,
    ) -> Answer<()> {
        let Some(handler) = self.notifications.get_mut(method) else { return Ok(()) };
        handler(context, params).map(drop)
    }

    /// Writes the capabilities into the result of `initialize`.
    pub(crate) fn announce(&self, context: &Context<'_, Q>, result: &mut Value) {
        for (keys, value) in &self.capabilities {
            let mut keys: Vec<&str> = ["capabilities"].into_iter().chain(keys.split('.')).collect();
            let (last, mut parent) = (keys.pop().unwrap_or_default(), as_object(result));
            for key in keys {
                parent = as_object(parent.entry(key).or_insert(Value::Null));
            }
            match value(context) {
                Value::Null => parent.remove(last),
                value => parent.insert(last.to_owned(), value),
            };
        }
    }
}

impl<Q> Inner<'_, Q> {
    /// Has it handle some parameters.
    ///
    /// # Errors
    ///
    /// When it refuses them.
    pub fn call(&mut self, context: &mut Context<'_, Q>, params: Value) -> Result<Value, Refusal> {
        serde_json::from_str(&(self.0)(context, params)?).map_err(internal)
    }
}

fn boxed<'a, Q: 'a, P: DeserializeOwned, R: Serialize>(
    mut handler: impl FnMut(&mut Context<'_, Q>, P) -> Answer<R> + 'a,
) -> Box<Handler<'a, Q>> {
    Box::new(move |context, params| {
        let params = serde_json::from_value(params).map_err(Refusal::invalid_params)?;
        serde_json::to_string(&handler(context, params)?).map_err(internal)
    })
}

fn as_object(value: &mut Value) -> &mut serde_json::Map<String, Value> {
    if !value.is_object() {
        *value = json!({});
    }
    value.as_object_mut().expect("it was just made one")
}

fn internal(error: serde_json::Error) -> Refusal {
    Refusal::with_code(error::INTERNAL_ERROR, error)
}

impl<Q> fmt::Debug for Handlers<'_, Q> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.requests.keys().chain(self.notifications.keys())).finish()
    }
}

impl<Q> fmt::Debug for Inner<'_, Q> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Inner").finish_non_exhaustive()
    }
}
