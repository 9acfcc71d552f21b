//! Writes a run's diagnostics to a stream, and counts them.

use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::{env, fmt};

use crate::render::{self, Style};
use crate::{Diagnostic, Format};

/// Writes diagnostics in one format, up to a limit, and counts them all.
///
/// ```
/// use sympool_diagnostics::{Diagnostic, Format, Reporter};
///
/// let mut output = Vec::new();
/// let mut reporter = Reporter::new(&mut output).with_format(Format::Short).with_limit(1);
/// for message in ["first", "second", "third"] {
///     reporter.report(&Diagnostic::error("demo", message))?;
/// }
///
/// assert_eq!(reporter.error_count(), 3);
/// assert_eq!(reporter.omitted().unwrap().to_string(), "2 more errors not shown");
/// assert_eq!(output, b"error[demo]: first\n");
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
#[doc(alias = "emitter")]
pub struct Reporter<W> {
    writer: W,
    format: Format,
    style: Style,
    limit: usize,
    errors: usize,
    warnings: usize,
}

impl<W: Write> Reporter<W> {
    /// A reporter that writes the rich format, with no colour and no limit.
    pub fn new(writer: W) -> Reporter<W> {
        let format = Format::default();
        Reporter {
            writer,
            format,
            style: Style::default(),
            limit: usize::MAX,
            errors: 0,
            warnings: 0,
        }
    }

    /// Sets the format.
    #[must_use]
    pub fn with_format(self, format: Format) -> Reporter<W> {
        Reporter { format, ..self }
    }

    /// Turns ANSI colours on or off. Only the rich format has any.
    #[must_use]
    pub fn with_color(self, color: bool) -> Reporter<W> {
        Reporter { style: Style { color, ..self.style }, ..self }
    }

    /// Shows up to this many lines of source before and after each label in the rich format. The default is none.
    /// There are fewer where a [line marker](crate::LineMarker) is near.
    ///
    /// ```
    /// # use sympool_diagnostics::{Diagnostic, Reporter, Source, TextRange};
    /// let span = Source::new("demo", "one\ntwo\nthree\n").span(TextRange::up_to(3.into()));
    /// let mut reporter = Reporter::new(Vec::new()).with_context_lines(1);
    /// reporter.report(&Diagnostic::error("demo", "here").with_primary(span, ""))?;
    /// let output = String::from_utf8(reporter.into_inner())?;
    /// assert!(output.contains("2 │ two") && !output.contains("three"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_context_lines(self, context_lines: usize) -> Reporter<W> {
        Reporter { style: Style { context_lines, ..self.style }, ..self }
    }

    /// Uses colour if `stream` is a terminal, `NO_COLOR` is unset or empty, and `TERM` is not
    /// `dumb`.
    #[must_use]
    pub fn with_color_for(self, stream: &impl IsTerminal) -> Reporter<W> {
        let allowed = allows_color(env::var_os("NO_COLOR"), env::var_os("TERM"));
        self.with_color(allowed && stream.is_terminal())
    }

    /// Writes only the first `limit` errors. Lesser diagnostics have an allowance of the same size
    /// to themselves, so that they never crowd out an error.
    #[must_use]
    pub fn with_limit(self, limit: usize) -> Reporter<W> {
        Reporter { limit, ..self }
    }

    /// Counts a diagnostic, and writes it if the limit allows.
    ///
    /// # Errors
    ///
    /// When the writer fails.
    pub fn report(&mut self, diagnostic: &Diagnostic) -> io::Result<()> {
        let count = if diagnostic.is_error() { &mut self.errors } else { &mut self.warnings };
        *count += 1;
        if *count > self.limit {
            return Ok(());
        }
        self.writer.write_all(render::render(diagnostic, self.format, self.style).as_bytes())
    }

    /// How many errors were reported, written or not.
    pub fn error_count(&self) -> usize {
        self.errors
    }

    /// How many warnings and notes were reported, written or not.
    pub fn warning_count(&self) -> usize {
        self.warnings
    }

    /// What the limit held back, if anything.
    pub fn omitted(&self) -> Option<Omitted> {
        let [errors, warnings] = [self.errors, self.warnings].map(|n| n.saturating_sub(self.limit));
        (errors + warnings > 0).then_some(Omitted { errors, warnings })
    }

    /// Gives the writer back, for instance to flush it.
    pub fn into_inner(self) -> W {
        self.writer
    }
}

/// The diagnostics that a [`Reporter`] counted without writing. It displays as a line for the user.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Omitted {
    /// The number of errors.
    pub errors: usize,
    /// The number of warnings and notes.
    pub warnings: usize,
}

impl fmt::Display for Omitted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counts: Vec<String> = [(self.errors, "error"), (self.warnings, "warning")]
            .into_iter()
            .filter(|&(count, _)| count > 0)
            .map(|(count, noun)| {
                format!("{count} more {noun}{}", if count == 1 { "" } else { "s" })
            })
            .collect();
        write!(f, "{} not shown", counts.join(" and "))
    }
}

fn allows_color(no_color: Option<OsString>, term: Option<OsString>) -> bool {
    no_color.is_none_or(|value| value.is_empty()) && term.is_none_or(|term| term != "dumb")
}

#[cfg(test)]
mod tests {
    use super::allows_color;

    #[test]
    fn color_follows_the_environment() {
        assert!(allows_color(None, Some("xterm".into())));
        assert!(allows_color(Some("".into()), None));
        assert!(!allows_color(Some("1".into()), Some("xterm".into())));
        assert!(!allows_color(None, Some("dumb".into())));
    }
}
