//! Many files of one language, kept checked as they change.
//!
//! Implement [`FrontEnd`], which binds one file. A [`Workspace`] then loads what that imports, works on all cores,
//! checks again only what a change can affect, and frees the names that are no longer used. A [`SourceFile`] has the
//! diagnostics, and answers an editor's questions. Nothing here touches the disk: files come through a [`Loader`].
//!
//! ```
//! use std::collections::HashMap;
//!
//! use sympool_diagnostics::{Source, TextRange, TextSize};
//! use sympool_scope::{Declaration, Edge, Language};
//! use sympool_workspace::{Binder, FrontEnd, Workspace};
//!
//! /// `+name` declares, `<path` imports, and any other word is a use.
//! struct Words;
//!
//! impl Language for Words {
//!     type Namespace = ();
//!     type ScopeKind = ();
//!     type Data = ();
//! }
//!
//! impl FrontEnd for Words {
//!     type Language = Words;
//!     type Tree = ();
//!     const NAME: &str = "words";
//!     const EXTENSIONS: &[&str] = &["words"];
//!     const ROOT: () = ();
//!
//!     fn bind(&self, mut file: Binder<'_, Words>) {
//!         let mut end = TextSize::new(0);
//!         for word in file.source.text().split(' ') {
//!             end += TextSize::of(word);
//!             let text = word.trim_start_matches(['+', '<']);
//!             let (name, range) = (file.pool.intern(text), TextRange::new(end - TextSize::of(text), end));
//!             match word.chars().next() {
//!                 Some('+') => _ = file.declare(Declaration::new((), name, range, ()).exported()),
//!                 Some('<') => file.names.add_edge(Edge::new(file.imports.add(text, range), range)),
//!                 _ => _ = file.names.refer_later((), name, range),
//!             }
//!             end += TextSize::of(' ');
//!         }
//!     }
//! }
//!
//! let files = HashMap::from([("shapes".to_owned(), "+circle +square".to_owned())]);
//! let mut workspace = Workspace::new(Words);
//! workspace.open(Source::new("main", "<shapes cirlce"));
//! assert_eq!(workspace.update(&files), ["shapes", "main"]);
//!
//! let error = workspace.file("main").unwrap().diagnostics()[0];
//! assert_eq!(error.to_string(), "main:1:9: error[unresolved-name]: cannot find `cirlce`");
//! assert_eq!(error.suggestions()[0].replacement(), "circle");
//!
//! // A use is nothing that another file can see, so one file is checked.
//! workspace.open(Source::new("shapes", "+circle +square square"));
//! assert_eq!(workspace.update(&files), ["shapes"]);
//! ```

mod answers;
mod binder;
mod candidates;
mod check;
mod editor;
mod entry;
mod file;
mod front_end;
mod graph;
mod imports;
mod listing;
mod loader;
mod panics;
mod parallel;
mod paths;
mod pieces;
mod problem;
mod questions;
mod records;
mod rename;
mod suggestions;
mod update;
mod visits;
mod words;
mod workspace;

pub use crate::answers::{Answers, Inferred};
pub use crate::binder::{Binder, Imported};
pub use crate::check::Check;
pub use crate::editor::{
    Action, Assists, Call, Completion, Completions, Hint, Hover, Kind, Lens, Occurrence,
    OutlineItem, Signature, TokenClass, TokenShape,
};
pub use crate::file::SourceFile;
pub use crate::front_end::FrontEnd;
pub use crate::imports::{Dependency, Imports};
pub use crate::listing::Listing;
pub use crate::loader::{Loader, Locator, join_path};
pub use crate::panics::catch_panic;
#[doc(hidden)]
pub use crate::parallel::{map_in_order, map_on_threads, thread_count};
pub use crate::paths::path_to_name;
pub use crate::problem::Problem;
pub use crate::questions::{Calls, Change, Depth, Item, Mention, Questions, Traits, Work};
pub use crate::records::{
    Found, Inquiry, Place, Reach, Record, Thing, ThingId, Usage, Wanted, join_records,
};
pub use crate::rename::{Edit, RenameError, RenameRules};
pub use crate::workspace::Workspace;
