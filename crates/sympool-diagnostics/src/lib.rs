//! Source files, and diagnostics that point into them.
//!
//! A [`Source`] is a named text, decoded from the bytes that people really save. A [`Diagnostic`]
//! labels [`Span`]s of sources and holds on to them, so it can be rendered anywhere with no file
//! table at hand. A [`Reporter`] writes many diagnostics, in colour and up to a limit. [`Origins`] add
//! the chain of includes and macros, in a language that has them.
//!
//! ```
//! use sympool_diagnostics::{Diagnostic, Format, Source, TextRange};
//!
//! let source = Source::new("demo.calc", "let width = 3;\nprint(widht);\n");
//! let name = source.span(TextRange::new(21.into(), 26.into()));
//! let diagnostic = Diagnostic::error("unknown-name", "cannot find `widht`")
//!     .with_primary(name.clone(), "not declared")
//!     .with_suggestion(name, "width", "a similar name exists");
//!
//! assert_eq!(
//!     diagnostic.render(Format::Rich),
//!     "\
//! error[unknown-name]: cannot find `widht`
//!   ┌─ demo.calc:2:7
//!   │
//! 2 │ print(widht);
//!   │       ^^^^^ not declared
//!   │
//!   = help: a similar name exists: `width`
//!
//! "
//! );
//! ```
//!
//! With the `trace` feature, which `sympool` turns on, a source, a span or a diagnostic can be a field of a type that
//! derives `Trace`.

#![cfg_attr(docsrs, feature(doc_cfg))]

#[doc(hidden)]
pub mod boundary;
mod code;
mod diagnostic;
mod encoding;
mod escape;
mod line_index;
mod list;
mod location;
mod origin;
mod render;
mod reporter;
mod seen;
mod source;
#[cfg(feature = "trace")]
mod trace;

pub use text_size::{TextRange, TextSize};

pub use crate::code::Code;
pub use crate::diagnostic::{Diagnostic, Label, Severity, Suggestion};
pub use crate::encoding::{DecodeError, EncodeError, Encoding};
pub use crate::escape::{escape, needs_escape};
pub use crate::list::DiagnosticList;
pub use crate::location::{LineMarker, Location, Position};
pub use crate::origin::{Origin, Origins, Site};
pub use crate::render::Format;
pub use crate::reporter::{Omitted, Reporter};
pub use crate::seen::SeenDiagnostics;
pub use crate::source::{Source, Span};
