//! Trying a rule, and backing out.
//!
//! A rule has no way to return early. So at an error that ends an attempt the parser *halts*: it acts as if the text
//! ended there, and the rules under way fall through.

use std::mem;

use sympool_diagnostics::TextSize;

use super::Statement;
use super::window::Slot;
use crate::{Parser, Syntax, recorder};

/// What an error does.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mode {
    /// It is reported, and the rule goes on.
    Recover,
    /// The parser halts, so that the statement can be mended. The statements within it see to themselves.
    Mend,
    /// The parser halts, however deep in statements it is.
    Try,
}

/// All that the parser needs to be again as it was.
#[derive(Clone, Copy)]
pub(super) struct Checkpoint<K> {
    pub(super) position: usize,
    previous: Slot<K>,
    recorded: recorder::Checkpoint,
    reported: usize,
    is_recovering: bool,
    statement: Statement,
}

impl<K: Syntax> Parser<'_, K> {
    /// Runs a rule, and keeps what it has made if it met no error. Otherwise it is as if the rule had not run, and
    /// this gives false. The rule must not close a marker that was made before it.
    ///
    /// A text has a limit on the tokens that are read again, in line with its length. Past that every attempt fails,
    /// and the tree has an error that says so.
    pub fn attempt(&mut self, rule: impl FnOnce(&mut Self)) -> bool {
        self.try_rule(rule, true)
    }

    /// Whether a rule would meet no error here. It is like [`attempt`](Parser::attempt), but always backs out.
    pub fn looks_like(&mut self, rule: impl FnOnce(&mut Self)) -> bool {
        self.try_rule(rule, false)
    }

    fn try_rule(&mut self, rule: impl FnOnce(&mut Self), keeps: bool) -> bool {
        if self.halted_at.is_some() {
            return false;
        }
        if self.retries_left == 0 {
            self.gave_up_at.get_or_insert(self.current.range);
            return false;
        }
        // Looking again and again at one token is no progress, though each try moves on for a while.
        let (start, looks_left) = (self.checkpoint(), self.looks_left.get());
        let failed_at = self.run_in(Mode::Try, rule);
        if failed_at.is_none() && keeps {
            return true;
        }
        self.retries_left = self.retries_left.saturating_sub(self.rewind(start));
        self.looks_left.set(looks_left);
        self.look();
        failed_at.is_none_or(|position| self.is_hopeful && self.window.ends_at(position))
    }

    /// Gives the position of the error at which the parser has halted. It must then be rewound.
    pub(super) fn run_in(&mut self, mode: Mode, rule: impl FnOnce(&mut Self)) -> Option<usize> {
        let outer = mem::replace(&mut self.mode, mode);
        self.window.holds += 1;
        rule(self);
        self.window.holds -= 1;
        self.mode = outer;
        self.halted_at.take()
    }

    pub(super) fn halt(&mut self) {
        self.halted_at.get_or_insert(self.window.position());
        self.current = Slot::end(TextSize::of(self.text));
    }

    #[inline]
    pub(super) fn checkpoint(&self) -> Checkpoint<K> {
        Checkpoint {
            position: self.window.position(),
            previous: self.previous,
            recorded: self.recorder.checkpoint(),
            reported: self.reported,
            is_recovering: self.is_recovering,
            statement: self.statement,
        }
    }

    /// Gives the cost: one more than the number of tokens that are to be read again.
    #[inline]
    pub(super) fn rewind(&mut self, to: Checkpoint<K>) -> usize {
        let cost = self.window.position() - to.position + 1;
        self.window.go_back(to.position);
        self.current = self.window.current();
        self.previous = to.previous;
        self.recorder.rewind(to.recorded);
        self.diagnostics.truncate(to.reported);
        self.reported = to.reported;
        self.is_recovering = to.is_recovering;
        self.statement = to.statement;
        cost
    }
}
