//! Finding the place from which parsing can go on.

use super::errors::{self, MAX_FAILURES};
use crate::{Label, Parser, Pattern, Syntax};

impl<K: Syntax> Parser<'_, K> {
    /// Moves tokens into a node of the kind [`Syntax::INVALID`] for as long as `should_skip` says. It reports nothing.
    pub fn skip_while(&mut self, should_skip: impl FnMut(&Self) -> bool) {
        self.skip(should_skip, Parser::bump);
    }

    /// Skips up to a token of a recovery set, or to the end of the statement or the delimiters under way. What is in
    /// `()`, `[]` or `{}` is skipped whole. It reports nothing.
    pub fn skip_to(&mut self, set: impl Pattern<K>) {
        self.skip_groups_while(|parser| !parser.at(set));
    }

    /// Whether the text or some open delimiters end here.
    #[inline]
    pub(super) fn at_closer(&self) -> bool {
        let text = self.bytes();
        let is_here =
            |closer: &&str| closer.as_bytes().first() == text.first() && closer.as_bytes() == text;
        self.current.kind == K::END || self.closers.iter().any(is_here)
    }

    /// Whether, too, the statement may.
    #[inline]
    pub(super) fn at_boundary(&self) -> bool {
        self.at_closer() || self.at_terminator()
    }

    /// Whether one of some texts comes soon, in this statement and at this depth of brackets.
    #[cold]
    pub(super) fn is_ahead<const N: usize>(&self, wanted: [&str; N]) -> bool {
        let mut depth = 0_usize;
        for distance in 0..=self.lookahead().count() {
            match self.window.text_ahead(distance) {
                text if depth == 0 && wanted.contains(&text) => return true,
                text if depth == 0 && self.is_terminator(text) => break,
                "(" | "[" | "{" => depth += 1,
                ")" | "]" | "}" if depth == 0 => break,
                ")" | "]" | "}" => depth -= 1,
                _ => {}
            }
        }
        false
    }

    pub(super) fn skip_groups_while(&mut self, mut should_skip: impl FnMut(&Self) -> bool) {
        self.skip(|parser| !parser.at_boundary() && should_skip(parser), Parser::take_group);
    }

    pub(super) fn skip_group(&mut self) {
        let start = self.window.position();
        self.skip(|parser| parser.window.position() == start, Parser::take_group);
    }

    /// Skips the rest of a statement that has failed, and tells whether it is clear that another starts here.
    pub(super) fn skip_statement(&mut self, starts: impl Pattern<K>) -> bool {
        let has_ended = |parser: &Self| {
            let previous = match &parser.text[parser.previous.range] {
                "" => parser.window.behind().next().map_or("", |(repair, _)| repair),
                text => text,
            };
            previous == "}" || parser.is_terminator(previous)
        };
        self.skip_groups_while(|parser| {
            !has_ended(parser) && !parser.at(starts) && !parser.at_line_start()
        });
        if has_ended(self) || self.at(starts) {
            return true;
        }
        let is_at_end = self.at_terminator();
        if is_at_end {
            self.bump();
        }
        is_at_end
    }

    /// Whether no further rule may start here. If the nesting is too deep, that is reported, and skipped.
    #[cold]
    pub(super) fn refuses_rule(&mut self) -> bool {
        let (position, count) = self.failures;
        if self.max_depth == 0 && position == self.window.position() && count >= MAX_FAILURES {
            self.fail();
            return true;
        }
        self.max_depth = K::MAX_DEPTH;
        if self.depth < K::MAX_DEPTH {
            return false;
        }
        // No sign mends this, and each statement around would try them all.
        self.mending.budget = 0;
        self.fail();
        if self.halted_at.is_none() && !std::mem::replace(&mut self.was_too_deep, true) {
            self.report(|parser| errors::too_deep::<K>(parser.span()));
        }
        self.skip_groups_while(|_| true);
        true
    }

    fn at_terminator(&self) -> bool {
        self.is_terminator(self.text())
    }

    fn is_terminator(&self, text: &str) -> bool {
        match self.statement.terminator {
            Some("\n") => text.ends_with(['\n', '\r']),
            terminator => terminator == Some(text),
        }
    }

    fn skip(&mut self, mut should_skip: impl FnMut(&Self) -> bool, take: fn(&mut Self)) {
        self.label(Label::NONE, |parser| {
            let mut start = None;
            while !parser.at(K::END) && should_skip(parser) {
                start.get_or_insert_with(|| parser.mark());
                take(parser);
            }
            if let Some(start) = start {
                parser.close(start, K::INVALID);
            }
        });
    }

    /// Takes one token, and if that opens a bracket, all up to where it closes. Only braces reach past a statement.
    fn take_group(&mut self) {
        let (mut braces, mut others) = (0_usize, 0_usize);
        loop {
            match self.text() {
                "{" => braces += 1,
                "}" => braces = braces.saturating_sub(1),
                "(" | "[" => others += 1,
                ")" | "]" => others = others.saturating_sub(1),
                _ => {}
            }
            self.bump();
            let is_left_open = self.at("}") || self.at_terminator();
            if self.at(K::END) || braces == 0 && (others == 0 || is_left_open) {
                return;
            }
        }
    }
}
