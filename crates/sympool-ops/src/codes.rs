//! The kinds of diagnostics, and collecting them within a limit.

mod catalog;

use std::fmt;

use sympool_diagnostics::{Diagnostic, Severity, Span};

pub(crate) use self::catalog::*;

/// A kind of diagnostic, with its explanation. It displays as the text of `sympool explain`.
///
/// ```
/// use sympool_ops::Code;
///
/// let code = Code::find("unknown-value").unwrap();
/// assert!(code.example().contains("//~ ERROR unknown-value"));
/// assert!(Code::all().contains(&code));
/// ```
#[derive(Debug, PartialEq, Eq)]
pub struct Code {
    name: &'static str,
    severity: Severity,
    explanation: &'static str,
    /// The code's fixture, which a test holds to its annotations.
    fixture: &'static [u8],
    language: &'static str,
}

impl Code {
    /// Every code that this crate reports.
    pub fn all() -> &'static [&'static Code] {
        ALL
    }

    /// The code with this name.
    pub fn find(name: &str) -> Option<&'static Code> {
        ALL.iter().copied().find(|code| code.name == name)
    }

    /// The name, as in [`Diagnostic::code`].
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The usual severity. The problems of a lenient table's sequence are only warnings.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// What the diagnostic means and what to do about it, in Markdown.
    pub fn explanation(&self) -> String {
        self.explanation.lines().map(str::trim).collect::<Vec<&str>>().join("\n")
    }

    /// A file that causes the diagnostic. Comments that start with `//~` mark where.
    pub fn example(&self) -> String {
        // One example has to be in Windows-1252, and uses only what that shares with Latin-1.
        let latin_1 = || self.fixture.iter().copied().map(char::from).collect();
        str::from_utf8(self.fixture).map_or_else(|_| latin_1(), str::to_owned)
    }

    /// The extension of the example's file: `ops` or `json`.
    pub fn example_language(&self) -> &'static str {
        self.language
    }

    pub(crate) fn at(
        &self,
        span: Span,
        message: impl Into<String>,
        label: impl Into<String>,
    ) -> Diagnostic {
        self.without_place(message).with_primary(span, label)
    }

    pub(crate) fn without_place(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.severity, self.name, message)
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}[{}]\n\n{}\n\nExample:\n", self.severity, self.name, self.explanation())?;
        self.example()
            .lines()
            .try_for_each(|line| write!(f, "\n{}", format!("    {line}").trim_end()))
    }
}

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
            self.kept.push(LIMIT_EXCEEDED.without_place(message).with_severity(last.severity()));
        }
        self.kept
    }
}
