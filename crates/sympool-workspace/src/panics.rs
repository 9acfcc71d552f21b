//! Keeping a front end's panic to one file or one question.

use std::panic::{AssertUnwindSafe, catch_unwind};

use sympool_diagnostics::{Diagnostic, Source, TextRange};

/// Runs a front end's code. A workspace stays whole if that panics, so a server can go on.
///
/// ```
/// let outcome = sympool_workspace::catch_panic(|| panic!("no {} here", "tree"));
/// assert_eq!(outcome, Err::<(), _>("no tree here".to_owned()));
/// ```
///
/// # Errors
///
/// The message of the panic, if there is one.
pub fn catch_panic<R>(work: impl FnOnce() -> R) -> Result<R, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let formatted = panic.downcast_ref::<String>().map(String::as_str);
        formatted.or(panic.downcast_ref::<&str>().copied()).unwrap_or("(no message)").to_owned()
    })
}

pub(crate) fn describe(source: &Source, message: &str) -> Diagnostic {
    Diagnostic::error("internal-error", format!("the front end panicked on this file: {message}"))
        .with_primary(source.span(TextRange::default()), "")
        .with_note("this is a fault in the tool, not in the file")
}
