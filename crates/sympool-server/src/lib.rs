//! The core of a language server. It takes messages and gives messages, and has no thread, disk or clock of its own.
//!
//! ```
//! # use sympool_ops::{Options, analysis::OpsFrontEnd};
//! # let my_language = OpsFrontEnd::new(Options::new());
//! use std::collections::HashMap;
//!
//! use sympool_server::Core;
//! use sympool_workspace::Workspace;
//!
//! let files = HashMap::from([("/lib.ops".to_owned(), "op dot(x);".to_owned())]);
//! let mut core = Core::new(Workspace::new(my_language), files);
//! core.handle(r#"{"id": 1, "method": "initialize", "params": {"capabilities": {}}}"#);
//!
//! let replies = core.handle(r#"{"id": 2, "method": "workspace/symbol", "params": {"query": "dt"}}"#);
//! assert!(replies[0].contains(r#""name":"dot""#));
//! ```
//!
//! | to | use |
//! | --- | --- |
//! | add, replace or wrap a request, a notification or a command | [`Handlers`], [`Context`] |
//! | make the front end from the editor's settings and the project's files | [`Setup`] |
//! | drive it, with progress and cancellation | [`Core::work`], [`Wire`], [`Message`] |
//! | give it files of your own | [`Host`] |
//!
//! `sympool-tool` has the driver for standard input and output, and the host for the disk.

mod catching_up;
mod client;
mod context;
mod core;
mod documents;
mod features;
mod files;
mod handlers;
mod host;
mod looking;
mod mailbox;
mod protocol;
mod publisher;
mod settings;
mod setup;
mod state;
mod text;

/// For the parameters and results of your own handlers, with no dependency of your own on it.
pub use serde_json;

pub use crate::context::Context;
pub use crate::core::Core;
pub use crate::handlers::{Handlers, Inner};
pub use crate::host::Host;
#[doc(hidden)]
pub use crate::host::{Area, Changes};
pub use crate::mailbox::Wire;
#[doc(hidden)]
pub use crate::protocol::path_to_uri;
pub use crate::protocol::{
    Cursor, Document, Location, Message, Position, Range, Refusal, WorkspaceEdit,
};
pub use crate::setup::Setup;
