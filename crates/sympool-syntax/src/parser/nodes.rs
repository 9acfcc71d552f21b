//! Making nodes, and counting how deep the rules are.

use std::mem;

use crate::{Label, Marker, Parser, Syntax};

impl<'a, K: Syntax> Parser<'a, K> {
    /// Makes a node of the tokens that `inside` takes. It counts as [nested](Parser::nested).
    #[inline]
    pub fn node(&mut self, kind: K, inside: impl FnOnce(&mut Self)) {
        self.nested(|parser| {
            let start = parser.mark();
            parser.label(Label::NONE, inside);
            parser.close(start, kind);
        });
    }

    /// Runs a rule, unless [`Syntax::MAX_DEPTH`] others are under way. Then it reports that, and skips what the rule
    /// would have taken.
    ///
    /// A rule that calls itself must go through this, or through a method that does: [`node`](Parser::node),
    /// [`delimited`](Parser::delimited), [`list`](Parser::list) or [`expression`](Parser::expression).
    #[inline]
    pub fn nested(&mut self, rule: impl FnOnce(&mut Self)) {
        if self.depth >= self.max_depth && self.refuses_rule() {
            return;
        }
        self.depth += 1;
        rule(self);
        self.depth -= 1;
    }

    /// Notes the current token as the start of nodes whose kind is not yet known, or that may not be needed.
    #[inline]
    pub fn mark(&mut self) -> Marker {
        self.recorder.mark(self.range().start())
    }

    /// Makes a node of all that was taken since a marker. Each further call wraps the nodes that came before, as in
    /// `a.b.c`. The markers that were made in between must not be used again.
    #[inline]
    pub fn close(&mut self, start: Marker, kind: K) {
        self.recorder.close(start, kind);
    }

    /// Calls `rest`, and makes a node of that and of the operand that was taken since a marker, which gets
    /// [`Label::OPERAND`]. It is otherwise like [`close`](Parser::close).
    #[inline]
    pub fn wrap(&mut self, start: Marker, kind: K, rest: impl FnOnce(&mut Self)) {
        self.recorder.label_operand(start);
        self.label(Label::NONE, rest);
        self.close(start, kind);
    }

    /// Gives a label to the nodes that `part` makes, and to the tokens that it takes outside those. Such tokens are
    /// always [recorded](Syntax::is_recorded).
    #[inline]
    pub fn label(&mut self, label: Label, part: impl FnOnce(&mut Self)) {
        let outer = mem::replace(&mut self.recorder.label, label);
        part(self);
        self.recorder.label = outer;
    }
}
