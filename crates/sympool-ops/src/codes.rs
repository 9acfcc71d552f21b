//! The kinds of diagnostics, and collecting them within a limit.

mod catalog;

use sympool_diagnostics::Diagnostic;

pub use self::catalog::CODES;
pub(crate) use self::catalog::*;

/// The diagnostics of one pass over one file. Past a limit they are only counted, because each takes
/// hundreds of bytes and a byte of input can cause one.
///
/// A pass pushes its errors before its warnings, so one that is dropped is never more serious than
/// the last that is kept.
#[derive(Debug, Default)]
pub(crate) struct DiagnosticList {
    kept: Vec<Diagnostic>,
    dropped: usize,
}

impl DiagnosticList {
    const MAX_LEN: usize = 250_000;

    pub(crate) fn push(&mut self, describe: impl FnOnce() -> Diagnostic) {
        if self.kept.len() < DiagnosticList::MAX_LEN {
            self.kept.push(describe());
        } else {
            self.dropped += 1;
        }
    }

    pub(crate) fn finish(mut self) -> Vec<Diagnostic> {
        if let Some(last) = self.kept.last().filter(|_| self.dropped > 0) {
            let (limit, dropped) = (DiagnosticList::MAX_LEN, self.dropped);
            let message =
                format!("{dropped} more diagnostics, past the first {limit}, are left out");
            self.kept.push(LIMIT_EXCEEDED.diagnostic(message).with_severity(last.severity()));
        }
        self.kept
    }
}
