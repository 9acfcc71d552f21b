//! The patterns of all tokens as one automaton, like the one that `logos` will make of them.
//!
//! It shows which texts are keywords, what `logos` would refuse or be slow with, and which tokens can be lexed by
//! [blocks].

pub(crate) mod blocks;

use std::collections::{HashMap, VecDeque};

use regex_automata::dfa::{Automaton as _, StartKind, dense};
use regex_automata::nfa::thompson;
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::{Hir, HirKind};
use sympool_diagnostics::{TextRange, TextSize};

use crate::faults::Faults;
use crate::model::{Form, Grammar, Lexeme, Rest, Scanner, TokenId};

/// For each stage of making the automaton, in bytes.
const MAX_SIZE: usize = 4 << 20;

pub(crate) type State = usize;
const FIRST: State = 0;

pub(crate) struct Automaton {
    /// For each state, where its bytes lead. From each of those states some scanner can still match.
    edges: Vec<Vec<(u8, State)>>,
    /// For each state, the first of the scanners that match there.
    matches: Vec<Option<usize>>,
    /// For each scanner, a short text that it matches, unless others always come before it.
    samples: Vec<Option<String>>,
}

impl Automaton {
    /// Gives `None` after a fault.
    pub(crate) fn new(grammar: &Grammar, faults: &mut Faults<'_>) -> Option<Automaton> {
        let parsed: Vec<Option<Hir>> =
            grammar.scanners.iter().map(|it| parse(it, faults)).collect();
        let patterns: Vec<Hir> = parsed.into_iter().collect::<Option<_>>()?;
        let Some(dfa) = build(&patterns) else {
            let message = "the patterns of the tokens make too large an automaton";
            let help = "use fewer or smaller counts, such as `{100}`";
            faults.error_with_help("limit-exceeded", grammar.scanners[0].range, message, help);
            return None;
        };
        Some(Automaton::of(&dfa, patterns.len()))
    }

    /// The scanner whose pattern matches the whole of a text.
    pub(crate) fn scanner_of(&self, text: &str) -> Option<usize> {
        self.matches[self.after(text.as_bytes())?]
    }

    /// Whether some pattern can start with a text.
    pub(crate) fn can_start_with(&self, text: &str) -> bool {
        self.after(text.as_bytes()).is_some()
    }

    /// A text that is lexed as a token.
    pub(crate) fn sample(&self, grammar: &Grammar, token: TokenId) -> String {
        for (scanner, sample) in grammar.scanners.iter().zip(&self.samples) {
            if scanner.gives == Lexeme::Token(token)
                && let Some(start) = sample
            {
                return match &scanner.rest {
                    Rest::Quoted => start.chars().chain(start.chars().last()).collect(),
                    Rest::Through(end) => format!("{start}{end}"),
                    Rest::Rust(_) => format!("{start}…"),
                    Rest::Nothing | Rest::Line => start.clone(),
                };
            }
        }
        grammar.tokens[token].name.clone()
    }

    /// Reports the scanners that never match, and those that take time with the square of a text's length.
    pub(crate) fn check(&self, grammar: &Grammar, faults: &mut Faults<'_>) {
        for (scanner, sample) in grammar.scanners.iter().zip(&self.samples) {
            if sample.is_none() && !scanner.range.is_empty() {
                let message = "this never matches, since what is defined above it matches the same";
                let help = "of two patterns that match as much, the earlier wins";
                faults.error_with_help("bad-token", scanner.range, message, help);
            }
        }
        if let Some(scanner) = self.slow_scanner(grammar) {
            let message = "this can read on without limit, fail, and leave the same to do from the next token";
            let help = r#"match only its start, as in `"/*" to "*/"` or `quoted "'"`"#;
            faults.error_with_help("bad-token", grammar.scanners[scanner].range, message, help);
        }
    }

    fn next(&self, state: State, byte: u8) -> Option<State> {
        let edges = &self.edges[state];
        let index = edges.binary_search_by_key(&byte, |&(byte, _)| byte).ok()?;
        Some(edges[index].1)
    }

    fn after(&self, text: &[u8]) -> Option<State> {
        let mut state = FIRST;
        for &byte in text {
            state = self.next(state, byte)?;
        }
        Some(state)
    }

    fn of(dfa: &dense::DFA<Vec<u32>>, scanner_count: usize) -> Automaton {
        let config = start::Config::new().anchored(Anchored::Yes);
        let first =
            dfa.start_state(&config).expect("the automaton was built for anchored searches");
        let (mut ids, mut states) = (vec![first], HashMap::from([(first, FIRST)]));
        let (mut edges, mut matches) = (Vec::new(), Vec::new());
        while let Some(&id) = ids.get(edges.len()) {
            let mut leaving = Vec::new();
            for byte in 0..=u8::MAX {
                let next = dfa.next_state(id, byte);
                if !dfa.is_dead_state(next) {
                    let state = *states.entry(next).or_insert(ids.len());
                    if state == ids.len() {
                        ids.push(next);
                    }
                    leaving.push((byte, state));
                }
            }
            edges.push(leaving);
            // The library shows a match one step late.
            let end = dfa.next_eoi_state(id);
            let count = if dfa.is_match_state(end) { dfa.match_len(end) } else { 0 };
            matches.push((0..count).map(|index| dfa.match_pattern(end, index).as_usize()).min());
        }
        let mut automaton = Automaton { edges, matches, samples: Vec::new() };
        let can_match =
            automaton.leading_to(automaton.matches.iter().map(Option::is_some).collect());
        for edges in &mut automaton.edges {
            edges.retain(|&(_, state)| can_match[state]);
        }
        automaton.samples = automaton.shortest_matches(scanner_count);
        automaton
    }

    /// The states from which one of some states can be reached.
    fn leading_to(&self, mut is_found: Vec<bool>) -> Vec<bool> {
        let mut sources = vec![Vec::new(); self.edges.len()];
        for (state, edges) in self.edges.iter().enumerate() {
            for &(_, next) in edges {
                sources[next].push(state);
            }
        }
        let mut unvisited: Vec<State> = (0..self.edges.len()).filter(|&it| is_found[it]).collect();
        while let Some(state) = unvisited.pop() {
            for &source in &sources[state] {
                if !std::mem::replace(&mut is_found[source], true) {
                    unvisited.push(source);
                }
            }
        }
        is_found
    }

    fn shortest_matches(&self, scanner_count: usize) -> Vec<Option<String>> {
        let (mut samples, mut is_seen) = (vec![None; scanner_count], vec![false; self.edges.len()]);
        let mut unvisited = VecDeque::from([(FIRST, Vec::new())]);
        while let Some((state, text)) = unvisited.pop_front() {
            if let Some(scanner) = self.matches[state] {
                samples[scanner].get_or_insert_with(|| String::from_utf8_lossy(&text).into_owned());
            }
            let mut edges = self.edges[state].clone();
            edges.sort_by_key(|(byte, _)| (!byte.is_ascii_lowercase(), !byte.is_ascii_graphic()));
            for (byte, next) in edges {
                if !std::mem::replace(&mut is_seen[next], true) {
                    unvisited.push_back((next, [&text[..], &[byte]].concat()));
                }
            }
        }
        samples
    }

    /// After a match, the lexer reads on for a longer one, and goes back if there is none. That is slow if it can
    /// read on in circles, over bytes at which it would do the same again.
    fn slow_scanner(&self, grammar: &Grammar) -> Option<usize> {
        let is_endless = self.endless_states(grammar);
        let leads_there = self.leading_to(is_endless.clone());
        let starts_again =
            |byte: u8| self.next(FIRST, byte).is_some_and(|state| leads_there[state]);
        let circles = |&state: &State| {
            is_endless[state]
                && self.edges[state].iter().any(|&(byte, to)| is_endless[to] && starts_again(byte))
        };
        self.scanner_ahead((0..self.edges.len()).find(circles)?)
    }

    /// The states past a match from which the lexer can read on for ever without another.
    fn endless_states(&self, grammar: &Grammar) -> Vec<bool> {
        let signs = grammar.tokens.iter().filter(|token| token.is_fixed());
        let mut unvisited: Vec<State> =
            signs.filter_map(|it| self.after(it.name.as_bytes())).collect();
        unvisited.extend((0..self.edges.len()).filter(|&state| self.matches[state].is_some()));
        let mut is_beyond = vec![false; self.edges.len()];
        while let Some(state) = unvisited.pop() {
            for &(_, next) in &self.edges[state] {
                if self.matches[next].is_none() && !std::mem::replace(&mut is_beyond[next], true) {
                    unvisited.push(next);
                }
            }
        }
        // What is left once the dead ends are gone can go on for ever.
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for state in (0..self.edges.len()).rev() {
                if is_beyond[state] && !self.edges[state].iter().any(|&(_, next)| is_beyond[next]) {
                    (is_beyond[state], has_changed) = (false, true);
                }
            }
        }
        is_beyond
    }

    /// Some scanner that can still match from a state.
    fn scanner_ahead(&self, state: State) -> Option<usize> {
        let (mut unvisited, mut is_seen) = (vec![state], vec![false; self.edges.len()]);
        while let Some(state) = unvisited.pop() {
            if self.matches[state].is_some() {
                return self.matches[state];
            }
            if !std::mem::replace(&mut is_seen[state], true) {
                unvisited.extend(self.edges[state].iter().map(|&(_, next)| next));
            }
        }
        None
    }

    /// The characters of ASCII that can be in a name.
    pub(crate) fn name_characters(&self, grammar: &Grammar) -> Vec<char> {
        let is_name = |scanner: usize| match grammar.scanners[scanner] {
            Scanner { gives: Lexeme::Token(id), rest: Rest::Nothing, .. } => {
                grammar.tokens[id].form == Form::Name
            }
            _ => false,
        };
        let leads_there =
            self.leading_to(self.matches.iter().map(|it| it.is_some_and(is_name)).collect());
        let mut characters = Vec::new();
        for &(byte, next) in self.edges.iter().flatten() {
            if byte.is_ascii_graphic() && leads_there[next] {
                characters.push(char::from(byte));
            }
        }
        characters.sort_unstable();
        characters.dedup();
        characters
    }
}

fn parse(scanner: &Scanner, faults: &mut Faults<'_>) -> Option<Hir> {
    let (message, span) = match regex_syntax::parse(&scanner.pattern) {
        Ok(hir) if hir.properties().minimum_len() == Some(0) => {
            ("this pattern matches the empty text".to_owned(), None)
        }
        Ok(hir) if !hir.properties().look_set().is_empty() => {
            (r"a pattern cannot look around with `^`, `$` or `\b`".to_owned(), None)
        }
        Ok(hir) if is_lazy(&hir) => {
            (r#"the lexer takes the longest match, so a pattern cannot be lazy: write `"/*" to "*/"`"#.to_owned(), None)
        }
        Ok(hir) => return Some(hir),
        Err(regex_syntax::Error::Parse(error)) => (error.kind().to_string(), Some(*error.span())),
        Err(regex_syntax::Error::Translate(error)) => (error.kind().to_string(), Some(*error.span())),
        Err(error) => (error.to_string(), None),
    };
    let within = |offset: usize| scanner.range.start() + TextSize::new(1 + offset as u32);
    let range = span
        .map_or(scanner.range, |it| TextRange::new(within(it.start.offset), within(it.end.offset)));
    // An empty text has its own error.
    if !scanner.pattern.is_empty() {
        faults.error("bad-token", range, message);
    }
    None
}

fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repetition) if !repetition.greedy)
        || hir.kind().subs().iter().any(is_lazy)
}

fn build(patterns: &[Hir]) -> Option<dense::DFA<Vec<u32>>> {
    let config = thompson::Config::new()
        .which_captures(thompson::WhichCaptures::None)
        .nfa_size_limit(Some(MAX_SIZE));
    let nfa = thompson::Compiler::new().configure(config).build_many_from_hir(patterns).ok()?;
    let config = dense::Config::new()
        .match_kind(MatchKind::All)
        .start_kind(StartKind::Anchored)
        .accelerate(false)
        .dfa_size_limit(Some(MAX_SIZE))
        .determinize_size_limit(Some(MAX_SIZE));
    dense::Builder::new().configure(config).build_from_nfa(&nfa).ok()
}
