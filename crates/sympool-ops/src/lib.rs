//! Operation strings, and the `.ops` language that is their readable form.
//!
//! An operation string packs calls into characters: with the right [`Table`], `AaabBabcc` means
//! `circle(30, 30, 20); rect(30, 20, 55, 55)`.
//!
//! | to | use |
//! | --- | --- |
//! | hold characters, edit a string, read and write packed JSON | [`Table`] |
//! | run strings and programs against your closures | [`Runtime`] |
//! | compile one source, list its calls, pack it | [`Program`] |
//! | check many files as they change, and ask about names | [`analysis`] |
//! | parse or format | [`syntax`] |
//! | explain a diagnostic | [`CODES`] |
//!
//! ```
//! use sympool_diagnostics::Source;
//! use sympool_ops::{Options, Program};
//!
//! let source = Source::new("shapes.ops", "circle(30,30,20);rect(30,20,55,55)");
//! let program = Program::compile(&source, Options::new().with_inference(true)).into_result()?;
//! let table = program.pack().into_result()?;
//!
//! assert_eq!(table.sequence(), "AaabBabcc");
//! assert!(table.calls("AaabBabcc").eq(program.calls()));
//! # Ok::<(), sympool_ops::InputError>(())
//! ```

pub mod analysis;
mod call;
mod char_map;
mod codes;
mod options;
mod outcome;
mod program;
mod runtime;
mod size;
pub mod syntax;
mod table;
mod value;

#[doc(no_inline)]
#[expect(deprecated, reason = "it was released")]
pub use crate::analysis::Analysis;
pub use crate::call::Call;
pub use crate::codes::CODES;
pub use crate::options::Options;
pub use crate::outcome::{InputError, Outcome};
pub use crate::program::Program;
pub use crate::runtime::{Handler, HostError, RunError, Runtime};
pub use crate::table::{Entry, EntryId, Problem, ProblemKind, Table, TableError};
pub use crate::value::{Number, TypeError, Value};
