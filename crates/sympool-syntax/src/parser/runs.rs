//! The ways to run a whole grammar, and what is left to do after it.

use sympool_diagnostics::{Diagnostic, DiagnosticList, Severity, TextRange};
use sympool_lex::LexError;

use super::attempts::Mode;
use super::errors;
use crate::entry::Entry;
use crate::words::OpenEnded;
use crate::{Parser, Syntax, lossless};

impl<K: Syntax> Parser<'_, K> {
    /// Tells whether there was none.
    pub(crate) fn run_to_first_error(&mut self, grammar: &dyn Fn(&mut Parser<'_, K>)) -> bool {
        self.mode = Mode::Try;
        grammar(self);
        self.halted_at.is_none() && self.at(K::END)
    }

    /// What lies outside all statements is mended as one.
    pub(crate) fn run_mending(&mut self, grammar: &dyn Fn(&mut Parser<'_, K>)) {
        self.window.holds += 1;
        let mut whole = |parser: &mut Self| {
            grammar(parser);
            parser.expect_end();
        };
        self.mend(&mut whole, &|parser| parser.at(K::END));
    }

    /// For a text that may go on.
    pub(crate) fn run_open_ended(
        mut self,
        grammar: &dyn Fn(&mut Parser<'_, K>),
        is_hopeful: bool,
    ) -> OpenEnded<K> {
        self.is_hopeful = is_hopeful;
        self.passed_statements = Some(Vec::new());
        self.window.holds += 1;
        grammar(&mut self);
        self.expect_end();
        OpenEnded {
            entries: self.recorder.finish().0,
            passed_statements: self.passed_statements.unwrap_or_default(),
            end_of_tokens: self.previous.range.end(),
        }
    }

    pub(crate) fn finish(mut self) -> (Vec<Entry<K>>, Vec<Diagnostic>) {
        self.expect_end();
        let mut list = DiagnosticList::default();
        let left_out = self.reported - self.diagnostics.len();
        for diagnostic in self.diagnostics {
            list.push(diagnostic);
        }
        for _ in 0..left_out {
            list.push_with(Severity::Error, || unreachable!("the list is full"));
        }
        if let Some(range) = self.gave_up_at {
            list.push(errors::too_many_attempts(self.source.span(range)));
        }
        let (entries, too_deep) = self.recorder.finish();
        if let Some(offset) = too_deep.filter(|_| !self.was_too_deep) {
            list.push(errors::too_deep::<K>(self.source.span(TextRange::empty(offset))));
        }
        let mut diagnostics = list.finish();
        // The errors are those of names that lexed as unknown tokens, and would only mislead.
        if let Some(LexError::NameRefused { range, cause }) = self.window.lexer.refusal() {
            diagnostics = vec![errors::refused(self.source.span(range), &cause)];
        }
        diagnostics.extend(self.source.encoding_warning(lossless::comments::<K>(self.text)));
        (entries, diagnostics)
    }

    fn expect_end(&mut self) {
        if !self.at(K::END) {
            self.expected("the end of the file");
            self.skip_while(|_| true);
        }
    }
}
