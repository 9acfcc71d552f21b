//! Binds every declaration and resolves every name in C, on the sympool framework.
//!
//! It reads C89 to C23 with the extensions of GCC and Clang. It is no compiler: it follows types only as
//! far as names need them, and reports only what is wrong with names, syntax and directives.
//!
//! | to | use |
//! | --- | --- |
//! | preprocess and resolve C as it is written | [`Project`], [`Options`], [`Compiler`] |
//! | list the names of many units, each where it is written | [`Index`] |
//! | get the records for an index on the disk, or for an editor | [`Recording`] |
//! | resolve text that is already preprocessed | [`Analyzer`] |
//! | lex any C | [`Kind`] |
//!
//! ```
//! use sympool_c::{Analyzer, NameKind};
//! use sympool_diagnostics::Source;
//! use sympool_intern::Pool;
//!
//! let source = Source::new("main.i", "typedef struct { int T; } T; int get(T *T) { return T->T; }");
//! let analysis = Analyzer::new().analyze(&source, &mut Pool::new());
//! assert!(analysis.diagnostics().is_empty());
//!
//! let kinds: Vec<NameKind> = analysis.occurrences().map(|occurrence| occurrence.kind).collect();
//! use NameKind::*;
//! assert_eq!(kinds, [Member, Typedef, Function, Typedef, Parameter, Parameter, Member]);
//! ```

mod analysis;
mod builtin;
mod codes;
mod compiler;
mod dialect;
mod directives;
mod index;
mod keyword;
mod line_marker;
mod log;
mod names;
mod options;
mod parser;
mod preprocessor;
mod project;
mod recording;
mod report;
mod stack;
mod standard;
mod stream;
mod text;
mod token;
mod types;
mod unit;

pub use sympool_scope::Role;

pub use crate::analysis::{Analysis, Analyzer, Occurrence};
pub use crate::codes::CODES;
pub use crate::compiler::Compiler;
pub use crate::index::{Index, Mention, Mentions};
pub use crate::names::{C, Entity, Meaning, NameKind, Namespace, ScopeKind};
pub use crate::options::{Feature, Folder, Options};
pub use crate::project::Project;
pub use crate::recording::Recording;
pub use crate::standard::{ParseStandardError, Standard};
pub use crate::token::Kind;
pub use crate::unit::{Place, Unit};
