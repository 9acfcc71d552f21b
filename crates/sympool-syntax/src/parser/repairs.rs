//! Mending a statement that lacks one sign.
//!
//! An error often shows a token or two after its cause: `f x + 1)` may start as a declaration. So each sign is tried
//! at each of the last few places, and the one wins with which the statement and those after it get furthest.

use sympool_diagnostics::{Diagnostic, TextRange};

use super::attempts::{Checkpoint, Mode};
use super::window::Repair;
use crate::{Parser, Syntax};

/// How many tokens before an error a sign may be missing.
const MAX_BACK: usize = 3;
/// A repair must get this many tokens past the error, and to the end of its statement.
const MIN_REACH: usize = 3;
/// With this many, it is taken at once.
const FULL_REACH: usize = 48;
/// Moving this many tokens to make room costs about as much as parsing one.
const MOVES_PER_TOKEN: usize = 64;

const BRACKETS: [(&str, &str); 4] = [("(", ")"), ("[", "]"), ("{", "}"), ("<", ">")];

/// What a parser needs to mend statements.
pub(crate) struct Mending<K> {
    is_on: bool,
    /// How many more tokens may be read again.
    pub(super) budget: usize,
    /// How many more `{` than `}` the text has, with the repairs so far.
    brace_surplus: isize,
    /// The kinds of [`Syntax::SIGNS`], each with its index, in the order in which they are tried.
    signs: Vec<(K, u8)>,
}

impl<K: Syntax> Mending<K> {
    pub(crate) fn none() -> Mending<K> {
        Mending { is_on: false, budget: 0, brace_surplus: 0, signs: Vec::new() }
    }

    pub(crate) fn new(text: &str, brace_surplus: isize) -> Mending<K> {
        let mut signs = Vec::new();
        for (sign, index) in K::SIGNS.iter().zip(0..=u8::MAX) {
            signs.extend(kind_of(sign).map(|kind| (kind, index)));
        }
        // A brace is tried only if the text lacks one, and is then the likeliest.
        signs.sort_by_key(|&(_, index)| brace_count(K::SIGNS[usize::from(index)]) == 0);
        Mending { is_on: true, budget: super::allowance(text), brace_surplus, signs }
    }

    pub(super) fn is_on(&self) -> bool {
        self.is_on
    }

    fn spend(&mut self, tokens: usize) {
        self.budget = self.budget.saturating_sub(tokens);
    }
}

impl<K: Syntax> Parser<'_, K> {
    /// Runs a statement, and again after each repair. If none helps, its errors are reported as usual.
    ///
    /// `ends` tells whether the list of statements does.
    #[inline(never)]
    pub(crate) fn mend(
        &mut self,
        statement: &mut dyn FnMut(&mut Self),
        ends: &dyn Fn(&mut Self) -> bool,
    ) {
        let start = self.checkpoint();
        while self.mending.budget > 0 {
            let Some(failed_at) = self.run_in(Mode::Mend, |parser| statement(parser)) else {
                return;
            };
            let cost = self.rewind(start);
            self.mending.spend(cost);
            if !self.repair(start, failed_at, statement, ends) {
                break;
            }
        }
        statement(self);
    }

    /// Tells whether a sign was put in.
    fn repair(
        &mut self,
        start: Checkpoint<K>,
        failed_at: usize,
        statement: &mut dyn FnMut(&mut Self),
        ends: &dyn Fn(&mut Self) -> bool,
    ) -> bool {
        // Where the text stops short, any number of signs may be missing.
        let is_being_typed = self.passed_statements.is_some() && self.window.ends_at(failed_at + 1);
        if self.window.ends_at(failed_at) || is_being_typed {
            return false;
        }
        let (mut best, mut best_reach) = (None, MIN_REACH - 1);
        for position in (failed_at.saturating_sub(MAX_BACK).max(start.position)..=failed_at).rev() {
            for index in 0..self.mending.signs.len() {
                let (kind, sign) = self.mending.signs[index];
                let braces = brace_count(K::SIGNS[usize::from(sign)]);
                let is_needed = braces == 0 || braces * self.mending.brace_surplus < 0;
                // Only a brace can be missing between two statements.
                let is_within = position > start.position || braces != 0;
                if !is_needed || !is_within || best_reach == FULL_REACH || self.mending.budget == 0
                {
                    continue;
                }
                let repair = Repair { sign, is_guess: position < failed_at };
                self.window.insert(position, kind, repair);
                let reach = self.reach(start, failed_at + 1, statement, ends);
                self.window.remove(position);
                self.mending.spend(self.window.count_from(position) / MOVES_PER_TOKEN);
                if reach > best_reach {
                    (best, best_reach) = (Some((position, kind, repair)), reach);
                }
            }
        }
        if let Some((position, kind, repair)) = best {
            self.window.insert(position, kind, repair);
            self.mending.brace_surplus += brace_count(K::SIGNS[usize::from(repair.sign)]);
        }
        self.rewind(start);
        best.is_some()
    }

    /// How many tokens the statements now get past the position of an error, up to `FULL_REACH`.
    fn reach(
        &mut self,
        start: Checkpoint<K>,
        error: usize,
        statement: &mut dyn FnMut(&mut Self),
        ends: &dyn Fn(&mut Self) -> bool,
    ) -> usize {
        let (retries_left, gave_up_at) = (self.retries_left, self.gave_up_at);
        self.retries_left = self.mending.budget;
        self.rewind(start);
        let mut is_finished = false;
        let failed_at = self.run_in(Mode::Try, |parser| {
            while !ends(parser) && parser.window.position() < error + FULL_REACH {
                statement(parser);
                is_finished |= parser.halted_at.is_none() && parser.window.position() >= error;
            }
        });
        // A `}` that ends the list is as good as any, but not if it leaves the error for the list around.
        let is_closed = self.window.position() + 1 >= error;
        let cost = self.rewind(start);
        self.mending.budget = self.retries_left.saturating_sub(cost);
        (self.retries_left, self.gave_up_at) = (retries_left, gave_up_at);
        match failed_at {
            None if is_closed => FULL_REACH,
            Some(position) if position >= error + FULL_REACH => FULL_REACH,
            Some(position) if is_finished => position - error,
            _ => 0,
        }
    }

    /// Takes the current token, which is a repair, and reports it.
    #[cold]
    pub(super) fn take_repair(&mut self) {
        let Repair { sign, is_guess } = self.current.repair;
        let sign = K::SIGNS[usize::from(sign)];
        let opened = self.opening_bracket(sign);
        self.recorder.missing();
        self.previous = self.current;
        self.advance();
        self.report(|parser| {
            let missing = || Diagnostic::error("missing-token", format!("a `{sign}` is missing"));
            // The `(` for the `)` of `a + b)` could be anywhere.
            if BRACKETS.contains(&(sign, parser.text())) && !is_guess {
                return missing().with_primary(parser.span(), "nothing opens this");
            }
            let error = match opened {
                Some(opened) => parser.describe_unclosed(opened, sign, parser.gap()),
                None if is_guess => missing().with_primary(parser.gap(), "probably here"),
                None => parser.describe_unexpected(&format_args!("`{sign}`"), None),
            };
            error.with_suggestion(parser.gap(), sign, "add")
        });
    }

    /// The bracket that a sign would close here, if it is a closing one.
    fn opening_bracket(&mut self, sign: &str) -> Option<TextRange> {
        let (open, close) = BRACKETS.into_iter().find(|&(_, close)| close == sign)?;
        let mut depth = 0_usize;
        let mut found = None;
        let mut passed = 0;
        for (text, range) in self.window.behind() {
            passed += 1;
            if text == open && depth == 0 {
                found = Some(range);
                break;
            }
            depth = depth + usize::from(text == close) - usize::from(text == open);
        }
        self.mending.spend(passed);
        found
    }
}

/// The kind of the one token that a text is.
pub(super) fn kind_of<K: Syntax>(text: &str) -> Option<K> {
    let mut lexer = K::lexer(text);
    let kind = lexer.next()?.ok()?;
    (lexer.span() == (0..text.len())).then_some(kind)
}

/// What a token adds to the number of open braces.
pub(super) fn brace_count(text: &str) -> isize {
    match text {
        "{" => 1,
        "}" => -1,
        _ => 0,
    }
}
