//! Works out which tokens can be lexed by blocks. Whatever is in doubt is left to `logos`, which only costs time.

use std::collections::{BTreeMap, BTreeSet};

use super::{Automaton, FIRST, State};
use crate::model::{Case, Form, Grammar, Lexeme, Rest, Scanner, TokenId};

/// As many fixed tokens as `Blocks` takes.
const MAX_FIXED: usize = 250;

pub(crate) type Bytes = BTreeSet<u8>;

/// The arguments for the methods of `sympool_lex::Blocks`.
pub(crate) struct Blocks {
    pub(crate) names: Run,
    pub(crate) numbers: Option<Run>,
    pub(crate) space: Bytes,
    pub(crate) fixed: Vec<TokenId>,
    /// For some second bytes, the first bytes.
    pub(crate) hard: BTreeMap<Bytes, Bytes>,
    pub(crate) hard_after_number: Bytes,
}

/// A byte of `first` and then any number of `rest` are always one thing.
pub(crate) struct Run {
    pub(crate) gives: Lexeme,
    pub(crate) first: Bytes,
    pub(crate) rest: Bytes,
    /// The states on the way, each with the bytes that lead to it.
    states: BTreeMap<State, Bytes>,
}

/// Whether keywords are lexed as names, and then told by their text.
pub(crate) fn picks_keywords(grammar: &Grammar) -> bool {
    grammar.case != Case::Nowhere
        || grammar.tokens.iter().filter(|it| it.is_fixed()).count() > MAX_FIXED
}

impl Automaton {
    pub(crate) fn blocks(&self, grammar: &Grammar) -> Option<Blocks> {
        // Blocks would find such a sign only in lower case, and take the rest for other tokens.
        if grammar.tokens.iter().any(|token| grammar.is_caseless_sign(token)) {
            return None;
        }
        let is_name = |gives: Lexeme| matches!(gives, Lexeme::Token(id) if grammar.tokens[id].form == Form::Name);
        let names = (*b"aA")
            .into_iter()
            .find_map(|byte| self.run(grammar, byte).filter(|it| is_name(it.gives)))?;
        let numbers = self.run(grammar, b'1').filter(|run| {
            matches!(run.gives, Lexeme::Token(_))
                && !is_name(run.gives)
                && run.first.is_disjoint(&names.first)
        });
        let is_apart = |run: &Run| {
            [Some(&names), numbers.as_ref()]
                .into_iter()
                .flatten()
                .all(|it| it.rest.is_disjoint(&run.rest))
        };
        let space = self
            .run(grammar, b' ')
            .filter(|it| it.gives == Lexeme::Space && it.first == it.rest && is_apart(it));

        let (mut fixed, picks_keywords) = (Vec::new(), picks_keywords(grammar));
        for (id, token) in grammar.tokens.iter().enumerate() {
            // With a `/` declared, a block would be tried in vain between any two lines of `//`.
            let starts_comment = |scanner: &Scanner| {
                scanner.rest == Rest::Line
                    && scanner.text.as_ref().is_some_and(|text| text.get(..1) == Some(&token.name))
            };
            if grammar.scanners.iter().any(starts_comment) {
                continue;
            }
            if token.form == Form::Sign || token.is_keyword() && !picks_keywords {
                fixed.push(id);
            }
        }
        if fixed.len() > MAX_FIXED {
            return None;
        }

        // Where a pattern goes on past the end of a run or of a sign, the token may be a longer one.
        let mut after: BTreeMap<u8, Bytes> = BTreeMap::new();
        let mut hard_after_number = Bytes::new();
        for run in [Some(&names), space.as_ref()].into_iter().flatten() {
            for (&state, lasts) in &run.states {
                for &last in lasts {
                    after
                        .entry(last)
                        .or_default()
                        .extend(self.ascii_from(state).difference(&run.rest));
                }
            }
        }
        if let Some(run) = &numbers {
            for &state in run.states.keys() {
                hard_after_number.extend(self.ascii_from(state).difference(&run.rest));
            }
        }
        let mut openers: Bytes = names.rest.clone();
        for run in [numbers.as_ref(), space.as_ref()].into_iter().flatten() {
            openers.extend(&run.rest);
        }
        for &id in fixed.iter().filter(|&&id| grammar.tokens[id].form == Form::Sign) {
            let text = grammar.tokens[id].name.as_bytes();
            openers.insert(text[0]);
            if text.is_ascii()
                && let Some(state) = self.after(text)
            {
                after.entry(text[text.len() - 1]).or_default().extend(self.ascii_from(state));
            }
        }

        // A token that touches any other byte is left to `logos` anyway.
        let mut hard: BTreeMap<Bytes, Bytes> = BTreeMap::new();
        for (first, seconds) in after {
            let seconds = &seconds & &openers;
            if !seconds.is_empty() {
                hard.entry(seconds).or_default().insert(first);
            }
        }
        let hard_after_number = &(&hard_after_number & &openers) - &names.rest;
        let space = space.map(|run| run.rest).unwrap_or_default();
        Some(Blocks { names, numbers, space, fixed, hard, hard_after_number })
    }

    /// The run of whatever one byte is by itself, if that is one.
    fn run(&self, grammar: &Grammar, byte: u8) -> Option<Run> {
        let whole = |state: State| {
            let scanner = &grammar.scanners[self.matches[state]?];
            (scanner.rest == Rest::Nothing).then_some(scanner.gives)
        };
        let state = self.next(FIRST, byte)?;
        let gives = whole(state)?;
        let mut rest = self.ascii_from(state);
        rest.retain(|&next| self.next(state, next).and_then(whole) == Some(gives));

        let mut run = Run { gives, first: Bytes::new(), rest, states: BTreeMap::new() };
        let mut found: BTreeMap<State, Option<BTreeMap<State, Bytes>>> = BTreeMap::new();
        for &first in &run.rest {
            let Some(start) = self.next(FIRST, first) else { continue };
            let states = found.entry(start).or_insert_with(|| {
                self.states_from(start, &run.rest)
                    .filter(|all| all.keys().all(|&it| whole(it) == Some(gives)))
            });
            let Some(states) = states else { continue };
            run.first.insert(first);
            run.states.entry(start).or_default().insert(first);
            for (state, lasts) in std::mem::take(states) {
                run.states.entry(state).or_default().extend(lasts);
            }
        }
        if run.first.is_empty() { None } else { Some(run) }
    }

    /// Where any number of some bytes lead, each state with the bytes that lead to it. `None` if some lead nowhere.
    fn states_from(&self, start: State, bytes: &Bytes) -> Option<BTreeMap<State, Bytes>> {
        let (mut states, mut unvisited) = (BTreeMap::from([(start, Bytes::new())]), vec![start]);
        while let Some(state) = unvisited.pop() {
            for &byte in bytes {
                let next = self.next(state, byte)?;
                if !states.contains_key(&next) {
                    unvisited.push(next);
                }
                states.entry(next).or_default().insert(byte);
            }
        }
        Some(states)
    }

    fn ascii_from(&self, state: State) -> Bytes {
        self.edges[state].iter().map(|&(byte, _)| byte).filter(u8::is_ascii).collect()
    }
}
