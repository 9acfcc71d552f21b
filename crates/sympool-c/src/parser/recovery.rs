//! Reporting a syntax error and finding a place to go on from.

use sympool_scope::{TextRange, TextSize};

use super::{Failed, Parsed, Parser};
use crate::stream::END;
use crate::{Kind, Namespace};

/// How many of the brackets passed so far are still open.
#[derive(Clone, Copy, Default)]
pub(super) struct Brackets {
    braces: i32,
    parentheses: i32,
}

impl Brackets {
    #[inline]
    pub(super) fn pass(&mut self, kind: Kind) {
        // This runs for every token, and a table takes fewer instructions than four comparisons.
        static STEPS: [Brackets; 256] = {
            let mut steps = [Brackets { braces: 0, parentheses: 0 }; _];
            steps[Kind::LeftBrace as usize].braces = 1;
            steps[Kind::RightBrace as usize].braces = -1;
            steps[Kind::LeftParen as usize].parentheses = 1;
            steps[Kind::RightParen as usize].parentheses = -1;
            steps
        };
        self.braces = self.braces.wrapping_add(STEPS[kind as usize].braces);
        self.parentheses = self.parentheses.wrapping_add(STEPS[kind as usize].parentheses);
    }
}

/// The state to come back to when a production fails halfway.
#[derive(Clone, Copy)]
struct Checkpoint {
    start: TextSize,
    brackets: Brackets,
    levels: usize,
    prefixes: usize,
    openers: usize,
    derivations: usize,
}

pub(super) fn describe(kind: Kind) -> &'static str {
    match kind {
        Kind::LeftParen => "`(`",
        Kind::RightParen => "`)`",
        Kind::LeftBracket => "`[`",
        Kind::RightBracket => "`]`",
        Kind::LeftBrace => "`{`",
        Kind::RightBrace => "`}`",
        Kind::Colon => "`:`",
        Kind::Comma => "`,`",
        Kind::Equal => "`=`",
        Kind::Semicolon => "`;`",
        Kind::String => "a string",
        _ => kind.class(),
    }
}

impl Parser<'_> {
    #[cold]
    pub(super) fn expected(&mut self, what: &str) -> Failed {
        let found = self.token.range;
        match self.token.kind {
            Kind::Error => self.report.bad_token(found, self.stream.refusal()),
            _ if self.may_lack_macro() => self.report.pass_over(found),
            END => self.report.unexpected_end(what, self.previous_end),
            _ => self.report.unexpected(what, found),
        }
        Failed
    }

    /// A `;` that is missing at the end of a line or a block is reported and taken as read.
    #[inline]
    pub(super) fn expect_semicolon(&mut self) -> Parsed {
        if self.eat(Kind::Semicolon) {
            return Ok(());
        }
        if self.at(Kind::RightBrace) || self.starts_line() && !self.at(Kind::Error) {
            if !self.may_lack_macro() {
                self.report.missing_semicolon(self.previous_end, self.token.range);
            }
            return Ok(());
        }
        Err(self.expected("`;`"))
    }

    pub(super) fn starts_line(&self) -> bool {
        self.text.breaks_line(TextRange::new(self.previous_end, self.token.range.start()))
    }

    /// Whether a header is missing, and the statement so far has a name that might be one of its macros.
    #[cold]
    fn may_lack_macro(&self) -> bool {
        let is_unknown = |name| {
            self.table.lookup(Namespace::Ordinary, name).map_or(true, |it| it.range().is_empty())
        };
        self.text.is_in_doubt(self.token.range)
            && self.stream.names_up_to(self.token.range).any(is_unknown)
    }

    /// Parses a statement or a declaration. After an error it skips the rest of that, and at least
    /// one token unless it is at the end of the block.
    #[inline]
    pub(super) fn recovering<T>(
        &mut self,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Option<T> {
        let checkpoint = self.checkpoint();
        let parsed = parse(self).ok();
        if parsed.is_none() {
            self.skip_statement(checkpoint);
        }
        parsed
    }

    /// Parses the `(…)` of an `if`, a `switch` or a loop. After an error it skips to the body.
    #[inline]
    pub(super) fn header(&mut self, inside: impl FnOnce(&mut Self) -> Parsed) -> Parsed {
        let checkpoint = self.checkpoint();
        self.in_parentheses(inside).or_else(|Failed| self.skip_header(checkpoint))
    }

    /// Skips from an opening parenthesis to just after the one that closes it.
    pub(super) fn skip_parentheses(&mut self) -> Parsed {
        self.expect(Kind::LeftParen)?;
        self.skip_to_closing_parenthesis();
        self.expect(Kind::RightParen)
    }

    pub(super) fn skip_to_closing_parenthesis(&mut self) {
        let depth = self.brackets.parentheses;
        while self.before(Kind::RightParen) || !self.at(END) && self.brackets.parentheses > depth {
            self.bump();
        }
    }

    #[inline]
    fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            start: self.token.range.start(),
            brackets: self.brackets,
            levels: self.levels.len(),
            prefixes: self.prefixes.len(),
            openers: self.openers.len(),
            derivations: self.derivations.len(),
        }
    }

    fn restore(&mut self, checkpoint: Checkpoint) {
        self.leave_down_to(checkpoint.levels);
        self.prefixes.truncate(checkpoint.prefixes);
        self.openers.truncate(checkpoint.openers);
        self.derivations.truncate(checkpoint.derivations);
        if self.report.is_closed() {
            self.stop();
        }
    }

    #[cold]
    fn skip_statement(&mut self, checkpoint: Checkpoint) {
        self.restore(checkpoint);
        let level = checkpoint.brackets.braces;
        while self.before(Kind::RightBrace) || !self.at(END) && self.brackets.braces > level {
            let passed = self.bump();
            let ended = match passed.kind {
                Kind::Semicolon => true,
                // An unclosed quote has taken the rest of its line, and so the `;`.
                Kind::Error if self.text(passed.range).ends_with(';') => true,
                Kind::Error => passed.range.start() == checkpoint.start,
                Kind::RightBrace => self.starts_line() || self.token.keyword.is_some(),
                _ => false,
            };
            if ended && self.brackets.braces == level {
                break;
            }
        }
        self.brackets.parentheses = checkpoint.brackets.parentheses;
    }

    #[cold]
    fn skip_header(&mut self, checkpoint: Checkpoint) -> Parsed {
        self.restore(checkpoint);
        let Brackets { braces, parentheses } = checkpoint.brackets;
        while self.brackets.parentheses > parentheses && !self.at(END) {
            if self.brackets.braces == braces {
                if self.at(Kind::LeftBrace) {
                    self.brackets.parentheses = parentheses;
                    break;
                }
                if self.at(Kind::RightBrace) || self.at(Kind::Semicolon) && self.ends_line() {
                    return Err(Failed);
                }
            }
            self.bump();
        }
        if self.token.range.start() == checkpoint.start { Err(Failed) } else { Ok(()) }
    }

    pub(super) fn ends_line(&self) -> bool {
        let after = TextRange::new(self.token.range.end(), self.peek().range.start());
        self.text.breaks_line(after)
    }
}
