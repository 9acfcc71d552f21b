//! The diagnostics of a grammar file, as they are found.

use sympool_diagnostics::{Diagnostic, DiagnosticList, Source, Span, TextRange};

pub(crate) struct Faults<'s> {
    pub(crate) source: &'s Source,
    list: DiagnosticList,
    pub(crate) has_errors: bool,
}

impl<'s> Faults<'s> {
    pub(crate) fn new(source: &'s Source) -> Faults<'s> {
        Faults { source, list: DiagnosticList::default(), has_errors: false }
    }

    pub(crate) fn span(&self, range: TextRange) -> Span {
        self.source.span(range)
    }

    pub(crate) fn push(&mut self, diagnostic: Diagnostic) {
        self.has_errors |= diagnostic.is_error();
        self.list.push(diagnostic);
    }

    pub(crate) fn error(
        &mut self,
        code: &'static str,
        range: TextRange,
        message: impl Into<String>,
    ) {
        self.push(Diagnostic::error(code, message).with_primary(self.span(range), ""));
    }

    pub(crate) fn error_with_help(
        &mut self,
        code: &'static str,
        range: TextRange,
        message: impl Into<String>,
        help: impl Into<String>,
    ) {
        self.push(
            Diagnostic::error(code, message).with_primary(self.span(range), "").with_help(help),
        );
    }

    /// In the order of the text.
    pub(crate) fn finish(self) -> Vec<Diagnostic> {
        let mut diagnostics = self.list.finish();
        diagnostics
            .sort_by_key(|it| it.span().map_or(u32::MAX, |span| span.range().start().into()));
        diagnostics
    }
}

/// `a, b or c`
pub(crate) fn one_of(words: &[impl AsRef<str>]) -> String {
    let words: Vec<&str> = words.iter().map(AsRef::as_ref).collect();
    match words.split_last() {
        Some((last, [])) => (*last).to_owned(),
        Some((last, others)) => format!("{} or {last}", others.join(", ")),
        None => String::new(),
    }
}
