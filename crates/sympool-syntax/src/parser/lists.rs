//! Statements, delimiters and lists. Each loop here takes a token in every round, whatever the grammar does.

use std::mem;

use sympool_diagnostics::{TextRange, TextSize};

use super::Statement;
use super::attempts::Mode;
use crate::{Parser, Pattern, Syntax};

impl<K: Syntax> Parser<'_, K> {
    /// Calls `statement` up to the end of the text, or of the delimiters around.
    ///
    /// After an error, the rest of that statement is skipped: past its `terminator` or a block in braces, or up to a
    /// new line or a token in the recovery set `starts`. Errors are then reported again.
    pub fn statements(
        &mut self,
        terminator: &'static str,
        starts: impl Pattern<K>,
        statement: impl FnMut(&mut Self),
    ) {
        self.statements_until(terminator, starts, |_| false, statement);
    }

    /// Like [`statements`](Parser::statements), but it also stops where `ends` says so: at an `end` or a `case`, or at
    /// what cannot stand in this block and shows that it was left open. An empty `terminator` is none, and `"\n"` is
    /// any token that ends a line.
    pub fn statements_until(
        &mut self,
        terminator: &'static str,
        starts: impl Pattern<K>,
        ends: impl Fn(&mut Self) -> bool,
        mut statement: impl FnMut(&mut Self),
    ) {
        let ends = |parser: &mut Self| parser.at_closer() || ends(parser);
        let mut statement = |parser: &mut Self| {
            let start = parser.window.position();
            statement(parser);
            if parser.window.position() == start {
                parser.expected("a statement");
            }
        };
        let (outer, outer_mode) = (self.statement, self.mode);
        let terminator = Some(terminator).filter(|text| !text.is_empty());
        let mut previous_start = None;
        self.is_recovering = false;
        while !ends(self) {
            let (start, position) = (self.range().start(), self.window.position());
            self.statement = Statement { start, terminator, has_failed: false };
            if outer_mode == Mode::Try {
                statement(self);
                continue;
            }
            self.pass_statement(previous_start.replace(start), start);
            self.mode = Mode::Recover;
            self.failures = (position, 0);
            if self.mending.budget > 0 && !self.is_recovering {
                // With no terminator, what is missing may have ended an earlier statement of the line too soon.
                let mut line = |parser: &mut Self| {
                    statement(parser);
                    while terminator.is_none()
                        && !parser.statement.has_failed
                        && !parser.at_line_start()
                        && !ends(parser)
                    {
                        statement(parser);
                    }
                };
                self.mend(&mut line, &ends);
            } else {
                statement(self);
            }
            let end = self.window.position();
            if end == position && !self.at_closer() {
                self.skip_group();
            }
            // After tokens were skipped up to a new line, that line may still be part of the broken statement.
            self.is_recovering = self.statement.has_failed
                && (!self.skip_statement(starts) && self.window.position() > end
                    || self.at(K::END));
        }
        self.statement = Statement { has_failed: false, ..outer };
        // With nothing left for repairs, the statement around has no reason to halt and start again.
        let is_spent = outer_mode == Mode::Mend && self.mending.budget == 0;
        self.mode = if is_spent && self.halted_at.is_none() { Mode::Recover } else { outer_mode };
    }

    /// Calls `round` until it takes no token, and tells whether it took any.
    #[inline]
    pub fn repeat(&mut self, mut round: impl FnMut(&mut Self)) -> bool {
        let start = self.window.position();
        let mut position = start;
        loop {
            round(self);
            if mem::replace(&mut position, self.window.position()) == self.window.position() {
                return position != start;
            }
        }
    }

    /// Expects `open`, calls `inside`, and expects `close`. It counts as [nested](Parser::nested).
    ///
    /// Stray tokens on the line before either are skipped. If `open` is not found, `inside` is not called.
    #[inline]
    pub fn delimited(
        &mut self,
        open: &'static str,
        close: &'static str,
        inside: impl FnOnce(&mut Self),
    ) {
        self.nested(|parser| {
            if !parser.at(open) {
                parser.missing(open);
                parser
                    .skip_groups_while(|parser| !parser.at([open, "{"]) && !parser.at_line_start());
            }
            let (opened, outer) = (parser.range(), parser.closers.len());
            if !parser.eat(open) {
                return;
            }
            if !parser.closers.contains(&close) {
                parser.closers.push(close);
            }
            inside(parser);
            if !parser.at_boundary() && !parser.at_line_start() {
                parser.missing(close);
                if parser.is_ahead([close]) {
                    parser.skip_groups_while(|parser| !parser.at_line_start());
                }
            }
            parser.closers.truncate(outer);
            if !parser.eat(close) {
                parser.unclosed(opened, close);
            }
        });
    }

    /// Any number of items between delimiters, with a `separator` after each but perhaps the last. It goes on past
    /// anything else, so that later items stay in the tree, unless the list seems to have been left open.
    pub fn list(
        &mut self,
        open: &'static str,
        separator: &'static str,
        close: &'static str,
        mut item: impl FnMut(&mut Self),
    ) {
        self.delimited(open, close, |parser| {
            while !parser.at_boundary() {
                let start = parser.window.position();
                item(parser);
                if !parser.eat(separator) && !parser.at_boundary() {
                    parser.missing([separator, close]);
                    if !parser.is_ahead([separator, close]) {
                        break;
                    } else if parser.window.position() == start {
                        parser.skip_group();
                        parser.eat(separator);
                    }
                }
            }
        });
    }

    /// One or more items, with a `separator` between them and none after the last.
    #[inline]
    pub fn separated(&mut self, separator: impl Pattern<K>, mut item: impl FnMut(&mut Self)) {
        item(self);
        while !self.at(K::END) && self.eat(separator) {
            item(self);
        }
    }

    fn pass_statement(&mut self, start: Option<TextSize>, next: TextSize) {
        if let (Some(passed), Some(start)) = (&mut self.passed_statements, start) {
            passed.push(TextRange::new(start, next));
        }
    }
}
