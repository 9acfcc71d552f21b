//! Fixture tests for diagnostics.
//!
//! [`assert_fixtures!`] runs your check function over a folder of source files and holds each to
//! two things: the annotations in the file, and an [insta](https://insta.rs) snapshot of the
//! rendered diagnostics beside it. `cargo insta review` and `INSTA_UPDATE` accept a snapshot as
//! usual, but never excuse a missing or an unexpected diagnostic.
//! [`assert_projects!`] does the same for fixtures of several files, and checks where names resolve.
//!
//! # Annotations
//!
//! An annotation is a comment that gives a severity (`ERROR`, `WARNING` or `NOTE`), a code, and
//! optionally a colon and a part of the message: `//~ ERROR unknown-name: widht`.
//!
//! | starts with | expects a diagnostic |
//! | --- | --- |
//! | `//~` | on this line |
//! | `//~^`, `//~^^`, … | one, two, … lines above |
//! | `//~v`, `//~vv`, … | one, two, … lines below |
//! | <code>//~&#124;</code> | on the same line as the annotation before it |
//! | `//~?` | in another file, or with no place |

mod annotation;
mod fixtures;
mod mark;
mod project;
mod run;

pub use crate::fixtures::Fixtures;
pub use crate::project::Findings;

/// Checks every fixture in a folder against its annotations and its snapshot.
///
/// The first argument is the folder, relative to your crate's `Cargo.toml`, or a [`Fixtures`]. The
/// second is your check function. It takes a [`&Source`](sympool_diagnostics::Source), named by the
/// fixture's path within the folder with `/` on every platform, and returns its diagnostics.
///
/// ```
/// use sympool_diagnostics::{Diagnostic, Source, TextRange};
/// use sympool_snapshot::assert_fixtures;
///
/// fn check(source: &Source) -> Vec<Diagnostic> {
///     let found = source.text().match_indices("goto").map(|(start, _)| {
///         let span = source.span(TextRange::at((start as u32).into(), 4.into()));
///         Diagnostic::error("jump", "jumps are not allowed").with_primary(span, "")
///     });
///     found.collect()
/// }
///
/// assert_fixtures!("tests/fixtures", check);
/// ```
///
/// # Panics
///
/// After all fixtures have run, with a list of every failure: a missing or unexpected diagnostic,
/// a malformed annotation, a changed snapshot, a snapshot whose fixture is gone, a panic in the check
/// function, a file that cannot be read, or a folder without fixtures.
#[macro_export]
macro_rules! assert_fixtures {
    ($fixtures:expr, $check:expr $(,)?) => {
        // insta's macro must expand in the caller's crate to find that workspace and its settings.
        $crate::__private::run(
            &$crate::Fixtures::from($fixtures),
            ::std::env!("CARGO_MANIFEST_DIR"),
            $check,
            |name: &str, rendered: &str| $crate::__private::assert_snapshot!(name, rendered),
        )
    };
}

/// Like [`assert_fixtures!`], for fixtures that hold several files and say where their names resolve.
///
/// A line `//- name` starts each file. The check function takes the files, and returns their [`Findings`]. An
/// annotation can also be a mark: `DEF` on a declaration, and `USE` on each name that must lead there.
///
/// ```text
/// //- shapes.ops
/// op dot(x); //~ DEF dot
/// //- main.ops
/// import "shapes.ops";
/// let size = 1; //~ DEF size: outer
/// { let size = size; dot(size); } //~ USE size #2: outer
/// //~| USE dot
/// ```
///
/// A mark gives a name on its line, then `#2` if it means that name's second occurrence there, and then a label if the
/// name alone does not tell which `DEF` is meant.
///
/// ```
/// # use sympool_ops::{Options, analysis::OpsFrontEnd};
/// # let my_language = || OpsFrontEnd::new(Options::new());
/// use sympool_snapshot::{Findings, assert_projects};
///
/// assert_projects!("tests/projects", |files| Findings::of(my_language(), files));
/// ```
///
/// # Panics
///
/// As `assert_fixtures!` does, and for a `USE` that leads elsewhere, or a mark that has no counterpart.
#[macro_export]
macro_rules! assert_projects {
    ($fixtures:expr, $check:expr $(,)?) => {
        $crate::__private::run_projects(
            &$crate::Fixtures::from($fixtures),
            ::std::env!("CARGO_MANIFEST_DIR"),
            $check,
            |name: &str, rendered: &str| $crate::__private::assert_snapshot!(name, rendered),
        )
    };
}

/// What the macros expand to. Not part of the API.
#[doc(hidden)]
pub mod __private {
    pub use insta::assert_snapshot;

    pub use crate::run::{run, run_projects};
}
