//! Fixture tests for diagnostics.
//!
//! [`assert_fixtures!`] runs your check function over a folder of source files and holds each to
//! two things: the annotations in the file, and an [insta](https://insta.rs) snapshot of the
//! rendered diagnostics beside it. `cargo insta review` and `INSTA_UPDATE` accept a snapshot as
//! usual, but never excuse a missing or an unexpected diagnostic.
//! [`assert_projects!`] does the same for fixtures of several files, and checks where names resolve.
//! [`assert_editor!`] puts cursors in them, and keeps what an editor would get there.
//! [`assert_trials!`] cuts, edits and renames in such files, to find the faults that no fixture foresees.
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
mod cursors;
mod fixtures;
mod mark;
mod project;
mod run;
mod trials;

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

/// Keeps a snapshot of what an editor would get at each cursor, in fixtures of one file or several.
///
/// The first argument is as for [`assert_fixtures!`], and the second makes the front end. A cursor is written `<|>`,
/// and a comment on its line says what to ask there. Both are taken out of the text. Diagnostics are not looked at.
///
/// | comment | the snapshot shows |
/// | --- | --- |
/// | `//~ COMPLETE` | each completion, with its signature and its import |
/// | `//~ HOVER` | the hover |
/// | `//~ SIGNATURE` | each signature, with the parameter that is being written |
/// | `//~ RENAME new` | each edited file after the rename, or the refusal |
/// | `//~ FIX` | each quick fix or other action, with each edited file after it |
///
/// ```
/// # use sympool_ops::{Options, analysis::OpsFrontEnd};
/// # let my_language = || OpsFrontEnd::new(Options::new());
/// sympool_snapshot::assert_editor!("tests/editor", my_language);
/// ```
///
/// # Panics
///
/// As `assert_fixtures!` does, and for a fixture with no cursor, a cursor with no question, or a question with no
/// cursor.
#[macro_export]
macro_rules! assert_editor {
    ($fixtures:expr, $front_end:expr $(,)?) => {
        $crate::__private::run_editor(
            &$crate::Fixtures::from($fixtures),
            ::std::env!("CARGO_MANIFEST_DIR"),
            $front_end,
            |name: &str, rendered: &str| $crate::__private::assert_snapshot!(name, rendered),
        )
    };
}

/// Puts a front end through seeded trials on the files in a folder, which need no annotations.
///
/// The first argument is as for [`assert_fixtures!`], and the second makes the front end. A fixture of several files is
/// one project, and so are all other files together. The environment variable `SYMPOOL_SEEDS` sets how many seeds are
/// tried.
///
/// ```
/// # use sympool_ops::{Options, analysis::OpsFrontEnd};
/// # let my_language = || OpsFrontEnd::new(Options::new());
/// sympool_snapshot::assert_trials!("tests/projects", my_language);
/// ```
///
/// # Panics
///
/// At the first of these, with the smallest fixture that was found to show it:
///
/// - the front end panics on a text that is cut or jumbled, or on an editor's question about one;
/// - after some edits, a diagnostic or the meaning of a name differs from that in a new workspace;
/// - one differs between one thread and several;
/// - a rename is accepted after which a name leads elsewhere, or an error is new.
#[macro_export]
macro_rules! assert_trials {
    ($fixtures:expr, $front_end:expr $(,)?) => {
        $crate::__private::run_trials(
            &$crate::Fixtures::from($fixtures),
            ::std::env!("CARGO_MANIFEST_DIR"),
            $front_end,
        )
    };
}

/// What the macros expand to. Not part of the API.
#[doc(hidden)]
pub mod __private {
    pub use insta::assert_snapshot;

    pub use crate::run::{run, run_editor, run_projects};
    pub use crate::trials::run_trials;
}
