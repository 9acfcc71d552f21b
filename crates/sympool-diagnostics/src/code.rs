//! A kind of diagnostic, and what an `explain` command says of it.

use std::fmt;

use crate::{Diagnostic, Severity, Source, Span};

/// A kind of diagnostic: its stable name, its usual severity, an explanation and an example.
///
/// Keeping these together gives a language one source for its diagnostics, its `explain` command and its manual. It
/// displays as the text of such a command.
///
/// ```
/// use sympool_diagnostics::{Code, Severity};
///
/// static JUMP: Code = Code::new("jump", Severity::Error, "Jumps are not allowed. Use a loop.")
///     .with_example("txt", b"goto end;");
///
/// assert_eq!(JUMP.diagnostic("this jumps").code(), "jump");
/// assert_eq!(
///     JUMP.to_string(),
///     "error[jump]\n\nJumps are not allowed. Use a loop.\n\nExample:\n\n    goto end;"
/// );
/// ```
#[derive(Debug, PartialEq, Eq)]
pub struct Code {
    name: &'static str,
    severity: Severity,
    explanation: &'static str,
    example_language: &'static str,
    example: &'static [u8],
}

impl Code {
    /// A code with no example. The lines of `explanation` may be indented.
    pub const fn new(name: &'static str, severity: Severity, explanation: &'static str) -> Code {
        Code { name, severity, explanation, example_language: "", example: b"" }
    }

    /// Adds a file that causes the diagnostic, with its extension. A fixture suits, through `include_bytes!`.
    #[must_use]
    pub const fn with_example(self, language: &'static str, example: &'static [u8]) -> Code {
        Code { example_language: language, example, ..self }
    }

    /// The name, as in [`Diagnostic::code`].
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The usual severity.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// What the diagnostic means and what to do about it.
    pub fn explanation(&self) -> String {
        self.explanation.lines().map(str::trim).collect::<Vec<&str>>().join("\n")
    }

    /// The example, [decoded](Source::decode). It is empty if there is none, or if it is not text.
    pub fn example(&self) -> String {
        Source::decode(self.name, self.example.to_vec())
            .map_or_else(|_| String::new(), |source| source.text().to_owned())
    }

    /// The extension of the example's file.
    pub fn example_language(&self) -> &'static str {
        self.example_language
    }

    /// A diagnostic of this kind, with no place yet.
    pub fn diagnostic(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.severity, self.name, message)
    }

    /// A diagnostic of this kind, with its primary label.
    pub fn at(
        &self,
        span: Span,
        message: impl Into<String>,
        label: impl Into<String>,
    ) -> Diagnostic {
        self.diagnostic(message).with_primary(span, label)
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}[{}]\n\n{}", self.severity, self.name, self.explanation())?;
        let example = self.example();
        if !example.is_empty() {
            f.write_str("\n\nExample:\n")?;
        }
        for line in example.lines() {
            write!(f, "\n{}", format!("    {line}").trim_end())?;
        }
        Ok(())
    }
}
