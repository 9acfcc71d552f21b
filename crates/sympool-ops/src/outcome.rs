//! A result that comes with diagnostics.

use std::error::Error;
use std::fmt;

use sympool_diagnostics::Diagnostic;

/// What came of reading some input: all its diagnostics, and a value unless one of them is an error.
///
/// ```
/// use sympool_diagnostics::Source;
/// use sympool_ops::Table;
///
/// let outcome = Table::from_json(&Source::new("t.json", r#"{"valeus": {}}"#));
/// assert!(outcome.value().is_none());
/// assert_eq!(outcome.diagnostics()[0].suggestions()[0].replacement(), r#""values""#);
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Outcome<T> {
    value: Option<T>,
    diagnostics: Vec<Diagnostic>,
}

impl<T> Outcome<T> {
    /// Calls `make` only if there is no error.
    pub(crate) fn new(diagnostics: Vec<Diagnostic>, make: impl FnOnce() -> T) -> Outcome<T> {
        let value = (!diagnostics.iter().any(Diagnostic::is_error)).then(make);
        Outcome { value, diagnostics }
    }

    /// Like [`Outcome::new`], where making the value can fail too.
    pub(crate) fn try_new(
        diagnostics: Vec<Diagnostic>,
        make: impl FnOnce() -> Result<T, Diagnostic>,
    ) -> Outcome<T> {
        let Outcome { value, mut diagnostics } = Outcome::new(diagnostics, make);
        let value = match value {
            Some(Ok(made)) => Some(made),
            Some(Err(error)) => {
                diagnostics.push(error);
                None
            }
            None => None,
        };
        Outcome { value, diagnostics }
    }

    /// The value, if there was no error.
    pub fn value(&self) -> Option<&T> {
        self.value.as_ref()
    }

    /// The errors and warnings.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The value, dropping any warnings.
    ///
    /// # Errors
    ///
    /// When there was an error. All diagnostics come with it.
    pub fn into_result(self) -> Result<T, InputError> {
        self.value.ok_or(InputError { diagnostics: self.diagnostics })
    }
}

/// The input has errors. It displays as a short line for each diagnostic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InputError {
    diagnostics: Vec<Diagnostic>,
}

impl InputError {
    /// The errors and warnings.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<String> = self.diagnostics.iter().map(Diagnostic::to_string).collect();
        f.write_str(&lines.join("\n"))
    }
}

impl Error for InputError {}
