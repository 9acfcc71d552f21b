//! Reporting a problem once, though its text is read many times.

use std::collections::HashSet;

use crate::Diagnostic;

/// The problems that have been met. One in a header, or in a macro's argument, is met each time that is read.
///
/// Two diagnostics are one problem if their codes, their messages and the places of their labels are the same. Notes,
/// such as the chain of includes, may differ.
///
/// ```
/// use sympool_diagnostics::{Diagnostic, SeenDiagnostics};
///
/// let error = Diagnostic::error("jump", "jumps are not allowed");
/// let mut seen = SeenDiagnostics::default();
/// assert!(seen.insert(&error));
/// assert!(!seen.insert(&error.with_note("included from main:1")));
/// ```
#[derive(Debug, Default)]
#[doc(alias = "deduplicate")]
pub struct SeenDiagnostics(HashSet<String>);

impl SeenDiagnostics {
    /// Notes a diagnostic, and tells whether its problem is new.
    pub fn insert(&mut self, diagnostic: &Diagnostic) -> bool {
        let mut problem = format!("{}\n{}", diagnostic.code(), diagnostic.message());
        for label in diagnostic.labels() {
            problem += &format!("\n{}", label.span().location());
        }
        self.0.insert(problem)
    }
}
