//! Collecting diagnostics within a limit.

use crate::{Diagnostic, Severity};

/// The diagnostics of one pass over one file. Past a limit they are only counted, because each takes hundreds of bytes
/// and a byte of input can cause one.
///
/// ```
/// use sympool_diagnostics::{Diagnostic, DiagnosticList};
///
/// let mut list = DiagnosticList::default();
/// for _ in 0..DiagnosticList::MAX_LEN {
///     list.push(Diagnostic::warning("loud", "no need to shout"));
/// }
/// assert!(list.is_full());
/// list.push(Diagnostic::error("jump", "jumps are not allowed"));
///
/// let last = list.finish().pop().unwrap();
/// assert_eq!(last.to_string(), "error[limit-exceeded]: 1 more diagnostics, past the first 250000, are left out");
/// ```
#[derive(Debug, Default)]
pub struct DiagnosticList {
    kept: Vec<Diagnostic>,
    dropped: usize,
    worst_dropped: Option<Severity>,
}

impl DiagnosticList {
    /// How many diagnostics are kept.
    pub const MAX_LEN: usize = 250_000;

    /// Whether any more would only be counted.
    pub fn is_full(&self) -> bool {
        self.kept.len() >= DiagnosticList::MAX_LEN
    }

    /// Adds a diagnostic.
    pub fn push(&mut self, diagnostic: Diagnostic) {
        self.push_with(diagnostic.severity(), || diagnostic);
    }

    /// Adds a diagnostic of this severity, which is not even worded if the list is full.
    pub fn push_with(&mut self, severity: Severity, describe: impl FnOnce() -> Diagnostic) {
        if !self.is_full() {
            self.kept.push(describe());
        } else {
            self.dropped += 1;
            self.worst_dropped = self.worst_dropped.max(Some(severity));
        }
    }

    /// Adds all that another list was [finished](DiagnosticList::finish) with, even past the limit.
    pub fn append(&mut self, finished: &[Diagnostic]) {
        self.kept.extend_from_slice(finished);
    }

    /// Those that were kept, and then one that counts the others, if there are any. It is as serious as the worst of
    /// them.
    pub fn finish(mut self) -> Vec<Diagnostic> {
        if let Some(severity) = self.worst_dropped {
            let (limit, dropped) = (DiagnosticList::MAX_LEN, self.dropped);
            let message =
                format!("{dropped} more diagnostics, past the first {limit}, are left out");
            self.kept.push(Diagnostic::new(severity, "limit-exceeded", message));
        }
        self.kept
    }
}
