//! A command line and a language server for any [`FrontEnd`](sympool_workspace::FrontEnd).
//!
//! ```no_run
//! # use sympool_ops::{Options, analysis::OpsFrontEnd};
//! # let my_language = OpsFrontEnd::new(Options::new());
//! # let _ =
//! sympool_tool::main(my_language)
//! # ;
//! ```
//!
//! That line, as the body of `fn main() -> ExitCode`, gives the commands `check`, `symbols`, `lsp` and `editor`, and
//! the questions from `definition` to `unused`. [`main_with`] adds flags of your own, and a [`Tool`] adds settings and
//! requests. For a program of your own, take the pieces:
//!
//! | to | use |
//! | --- | --- |
//! | put those commands among your own | [`Command`], [`Question`], [`Editor`], [`OutputFlags`] |
//! | check files on the disk, or list their names | [`Search`], [`SearchFlags`], [`Project`] |
//! | print results and diagnostics, and get the exit status | [`Console`], [`Failure`], [`Progress`] |
//! | print `symbols` for names that are in no workspace | [`SymbolRecord`], [`print_scope_tree`] |
//! | serve an editor | [`Server`], [`serve_questions`] |
//! | keep names in an index on the disk | the module `index`, with that feature |
//! | give a workspace of your own its files | [`Disk`], [`read_source`] |

mod command;
mod console;
mod disk;
mod editors;
mod failure;
mod forgetful;
mod ignores;
#[cfg(feature = "index")]
pub mod index;
mod input;
mod json;
mod new_files;
mod paths;
mod program;
mod progress;
mod project;
mod question;
mod scope_tree;
mod search;
mod server;
mod stamp;
mod symbols;
mod tool;
mod yielding;

/// For `#[derive(clap::Args)]`, with no dependency of your own on it.
pub use clap;

pub use crate::command::{CheckFlags, Command, ServerFlags};
pub use crate::console::{Console, Output, OutputFlags};
pub use crate::disk::Disk;
pub use crate::editors::Editor;
pub use crate::failure::Failure;
pub use crate::input::{is_standard_input, read_source};
#[doc(hidden)]
pub use crate::new_files::create_files;
pub use crate::program::{main, main_with};
pub use crate::progress::Progress;
pub use crate::project::Project;
pub use crate::question::Question;
pub use crate::scope_tree::print_scope_tree;
pub use crate::search::{Search, SearchFlags};
pub use crate::server::{Exit, Server, serve_questions};
pub use crate::symbols::SymbolRecord;
pub use crate::tool::Tool;
