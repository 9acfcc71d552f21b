//! What a front end has to say about its input.

use std::borrow::Cow;
use std::error::Error;
use std::fmt;

use crate::{Format, Span, render};

/// How serious a [`Diagnostic`] is, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// Information that asks for no change.
    Note,
    /// The input can be used, but is probably not what was meant.
    Warning,
    /// The input cannot be used.
    Error,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Severity::Note => "note",
            Severity::Warning => "warning",
            Severity::Error => "error",
        })
    }
}

/// One problem: a severity, a stable code and a message, with the places and advice that go with it.
///
/// Give every part its text as it is; rendering escapes it. `Display` gives the short form.
///
/// ```
/// use sympool_diagnostics::{Diagnostic, Source, TextRange};
///
/// let source = Source::new("a.calc", "let x; let x;");
/// let name_at = |offset: u32| source.span(TextRange::at(offset.into(), 1.into()));
/// let diagnostic = Diagnostic::error("redeclared", "`x` is declared twice")
///     .with_primary(name_at(11), "declared again here")
///     .with_secondary(name_at(4), "first declared here")
///     .with_help("rename one of them");
///
/// assert_eq!(diagnostic.to_string(), "a.calc:1:12: error[redeclared]: `x` is declared twice");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Diagnostic {
    /// Boxed, so that a `Result` which may hold a diagnostic stays small.
    parts: Box<Parts>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Parts {
    severity: Severity,
    code: Cow<'static, str>,
    message: String,
    labels: Vec<Label>,
    notes: Vec<String>,
    help: Vec<String>,
    suggestions: Vec<Suggestion>,
}

impl Diagnostic {
    /// A diagnostic with no labels yet. `code` names the kind of problem, such as `unknown-name`.
    pub fn new(
        severity: Severity,
        code: impl Into<Cow<'static, str>>,
        message: impl Into<String>,
    ) -> Diagnostic {
        let parts = Parts {
            severity,
            code: code.into(),
            message: message.into(),
            labels: Vec::new(),
            notes: Vec::new(),
            help: Vec::new(),
            suggestions: Vec::new(),
        };
        Diagnostic { parts: Box::new(parts) }
    }

    /// A new diagnostic with [`Severity::Error`].
    pub fn error(code: impl Into<Cow<'static, str>>, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Error, code, message)
    }

    /// A new diagnostic with [`Severity::Warning`].
    pub fn warning(code: impl Into<Cow<'static, str>>, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Warning, code, message)
    }

    /// Changes the severity, for instance to treat a warning as an error.
    pub fn with_severity(mut self, severity: Severity) -> Diagnostic {
        self.parts.severity = severity;
        self
    }

    /// Labels the place of the problem. The message may be empty.
    pub fn with_primary(mut self, span: Span, message: impl Into<String>) -> Diagnostic {
        self.parts.labels.push(Label { span, message: message.into(), is_primary: true });
        self
    }

    /// Labels a place that explains the problem, in any source.
    pub fn with_secondary(mut self, span: Span, message: impl Into<String>) -> Diagnostic {
        self.parts.labels.push(Label { span, message: message.into(), is_primary: false });
        self
    }

    /// Adds a fact that helps to understand the problem.
    pub fn with_note(mut self, note: impl Into<String>) -> Diagnostic {
        self.parts.notes.push(note.into());
        self
    }

    /// Adds advice on what to do.
    pub fn with_help(mut self, help: impl Into<String>) -> Diagnostic {
        self.parts.help.push(help.into());
        self
    }

    /// Adds a fix that a tool can apply: put `replacement` in place of `span`.
    pub fn with_suggestion(
        mut self,
        span: Span,
        replacement: impl Into<String>,
        message: impl Into<String>,
    ) -> Diagnostic {
        let (replacement, message) = (replacement.into(), message.into());
        self.parts.suggestions.push(Suggestion { span, replacement, message });
        self
    }

    /// How serious the problem is.
    pub fn severity(&self) -> Severity {
        self.parts.severity
    }

    /// Whether the severity is [`Severity::Error`].
    pub fn is_error(&self) -> bool {
        self.severity() == Severity::Error
    }

    /// The stable name of this kind of problem.
    pub fn code(&self) -> &str {
        &self.parts.code
    }

    /// The headline.
    pub fn message(&self) -> &str {
        &self.parts.message
    }

    /// The place of the problem: that of the first primary label, or else of the first label.
    pub fn span(&self) -> Option<&Span> {
        let labels = self.labels();
        labels.iter().find(|label| label.is_primary).or(labels.first()).map(Label::span)
    }

    /// The labels, in the order they were added.
    pub fn labels(&self) -> &[Label] {
        &self.parts.labels
    }

    /// The notes.
    pub fn notes(&self) -> &[String] {
        &self.parts.notes
    }

    /// The pieces of advice.
    pub fn help(&self) -> &[String] {
        &self.parts.help
    }

    /// The fixes, which are alternatives to each other.
    pub fn suggestions(&self) -> &[Suggestion] {
        &self.parts.suggestions
    }

    /// The diagnostic as text without colour, ending in a line feed.
    pub fn render(&self, format: Format) -> String {
        render::render(self, format, render::Style::default())
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.render(Format::Short).trim_end_matches('\n'))
    }
}

impl Error for Diagnostic {}

/// A place that a [`Diagnostic`] points at.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    span: Span,
    message: String,
    is_primary: bool,
}

impl Label {
    /// The place.
    pub fn span(&self) -> &Span {
        &self.span
    }

    /// What is said about it, which may be nothing.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Whether this is the place of the problem, rather than one that explains it.
    pub fn is_primary(&self) -> bool {
        self.is_primary
    }
}

/// A replacement that fixes a [`Diagnostic`]. It displays as its message and its new text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(alias("fixit", "quick fix"))]
pub struct Suggestion {
    span: Span,
    replacement: String,
    message: String,
}

impl Suggestion {
    /// The text to replace, which is empty for an insertion.
    pub fn span(&self) -> &Span {
        &self.span
    }

    /// The new text, which is empty for a deletion.
    pub fn replacement(&self) -> &str {
        &self.replacement
    }

    /// Why the replacement is offered.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Suggestion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.replacement.as_str() {
            "" => f.write_str(&self.message),
            replacement => write!(f, "{}: `{replacement}`", self.message),
        }
    }
}
