//! Statements, delimiters and lists. Each loop here takes a token in every round, whatever the grammar does.

use super::Statement;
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
        mut statement: impl FnMut(&mut Self),
    ) {
        let (outer, terminator) = (self.statement, Some(terminator));
        self.is_recovering = false;
        while !self.at_closer() {
            let start = self.range().start();
            self.statement = Statement { start, terminator, has_failed: false };
            statement(self);
            let end = self.range().start();
            if end == start {
                self.expected("a statement");
                self.skip_group();
            }
            // After tokens were skipped up to a new line, that line may still be part of the broken statement.
            self.is_recovering = self.statement.has_failed
                && (!self.skip_statement(starts) && self.range().start() > end || self.at(K::END));
        }
        self.statement = Statement { has_failed: false, ..outer };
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
            parser.closers.extend((!parser.closers.contains(&close)).then_some(close));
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
                let start = parser.range();
                item(parser);
                if !parser.eat(separator) && !parser.at_boundary() {
                    parser.missing([separator, close]);
                    if !parser.is_ahead([separator, close]) {
                        break;
                    } else if parser.range() == start {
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
}
