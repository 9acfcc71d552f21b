//! Finds the tokens that decide for each alternative.
//!
//! The parser tries alternatives in order. So each needs a condition that holds whenever the text is one of its own,
//! and never when it is one of a *rival's*: a later alternative's, or that of whatever follows if none is taken. Both
//! are followed through the network a token at a time, until only one is left.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use sympool_diagnostics::{Diagnostic, TextRange};

use super::examples::Examples;
use super::network::{Fork, Network, State, Step, infix_fork, prefix_fork};
use super::structure::Structure;
use crate::faults::Faults;
use crate::lexer::Automaton;
use crate::model::{Alternative, END, Fixity, Grammar, Guard, Part, Rule, TokenId, TokenSet};

/// How many tokens a decision may look at.
const MAX_TOKENS: usize = 4;
/// How many different runs of tokens may decide for one alternative.
const MAX_PATHS: usize = 32;
/// How many states may be visited for a whole grammar.
const MAX_VISITS: usize = 2_000_000;

/// The current token must be in the first set, the next in the second, and so on.
pub(crate) type Path = Vec<TokenSet>;

/// It holds if one of its paths does.
pub(crate) type Condition = Vec<Path>;

/// A place that the parser may be at: a state, and those that its calls so far return to, the innermost last.
type Place = (State, Vec<State>);

enum Undecided {
    /// Both sides can go on with these tokens.
    Tokens(Vec<TokenId>),
    TooCostly,
}

/// Where one side is after a token.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct Advanced {
    places: BTreeSet<Place>,
    /// Whether it names the token in quotes, and does not only take it as a name.
    is_written: bool,
}

/// Where an alternative and its rivals are after a token.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Sides {
    own: Advanced,
    rivals: Advanced,
}

struct Decider<'a, 's> {
    grammar: &'a Grammar,
    network: &'a Network,
    examples: Examples<'a>,
    faults: &'a mut Faults<'s>,
    visits_left: usize,
}

/// By fork, and then by alternative.
pub(super) fn decide(
    grammar: &Grammar,
    automaton: &Automaton,
    structure: &Structure,
    network: &Network,
    faults: &mut Faults<'_>,
) -> Vec<Vec<Condition>> {
    let examples = Examples { grammar, automaton, structure };
    let mut decider = Decider { grammar, network, examples, faults, visits_left: MAX_VISITS };
    let mut conditions = vec![Vec::new(); network.forks.len()];
    for (id, rule) in grammar.rules.iter().enumerate() {
        // Nothing follows a rule that is never used, and no code is made for it.
        if !structure.is_used(id) {
            continue;
        }
        let (mut prefixes, mut others) = (Vec::new(), Vec::new());
        for operator in &rule.operators {
            let list = if operator.fixity == Fixity::Prefix { &mut prefixes } else { &mut others };
            list.push(&operator.syntax);
        }
        let mut forks =
            vec![(prefix_fork(grammar, id), prefixes), (infix_fork(grammar, id), others)];
        for part in rule.parts() {
            part.walk(&mut |part| {
                if let Part::Choice(choice) = part {
                    forks.push((choice.id, choice.alternatives.iter().collect()));
                }
            });
        }
        for (fork, alternatives) in forks {
            conditions[fork] = decider.fork(rule, fork, &alternatives);
        }
    }
    conditions
}

impl Decider<'_, '_> {
    fn fork(&mut self, rule: &Rule, id: usize, alternatives: &[&Alternative]) -> Vec<Condition> {
        let Fork { entries, exit } = &self.network.forks[id];
        // For each alternative, the tokens with which a rival can start.
        let mut contested =
            vec![exit.map_or(self.grammar.no_tokens(), |exit| self.network.next(exit))];
        for &entry in entries.iter().skip(1).rev() {
            contested.push(&contested[contested.len() - 1] | &self.network.next(entry));
        }
        contested.reverse();

        let mut conditions = Vec::new();
        // The tokens at which an earlier alternative is sure to be taken.
        let mut taken = self.grammar.no_tokens();
        // One fault of a choice often makes others, so only the first is reported.
        let mut has_failed = false;
        for (index, alternative) in alternatives.iter().enumerate() {
            let mut open = self.network.next(entries[index]);
            open.difference_with(&taken);
            let outcome = if open.is_clear() {
                Ok(Vec::new())
            } else if alternative.has_guard() || open.is_disjoint(&contested[index]) {
                Ok(vec![vec![open]])
            } else {
                let rivals = entries[index + 1..].iter().chain(exit).copied();
                let outcome = self.against(entries[index], rivals, open.clone());
                let is_greedy = matches!(alternative.guard, Guard::Greedy);
                if outcome.is_err() && is_greedy && self.visits_left > 0 {
                    Ok(vec![vec![open]])
                } else {
                    outcome
                }
            };
            match &outcome {
                _ if has_failed => {}
                Ok(paths)
                    if paths.is_empty()
                        && !self.examples.structure.can_be_empty(&alternative.part) =>
                {
                    let message =
                        "this is never taken, since another way always wins at its first token";
                    self.faults.error("undecided-choice", alternative.range, message);
                }
                Ok(_) => {}
                Err(cause) => self.report(rule, id, alternatives, index, cause),
            }
            has_failed |= outcome.is_err();
            let paths = outcome.unwrap_or_default();
            if !matches!(alternative.guard, Guard::LooksLike(_) | Guard::Rust(_)) {
                for path in paths.iter().filter(|path| path.len() == 1) {
                    taken.union_with(&path[0]);
                }
            }
            conditions.push(paths);
        }
        conditions
    }

    /// Splits an alternative from those of its rivals that can start as it does.
    fn against(
        &mut self,
        own: State,
        rivals: impl Iterator<Item = State>,
        open: TokenSet,
    ) -> Result<Condition, Undecided> {
        let mut alike = BTreeSet::new();
        for rival in rivals {
            self.visit(1)?;
            if self.network.can_end[rival] || !self.network.within[rival].is_disjoint(&open) {
                alike.insert((rival, Vec::new()));
            }
        }
        self.split(&[(own, Vec::new())].into(), &alike, open, 1)
    }

    /// The runs of tokens that only `own` can go on with. Each starts with one of `open`, which is the `nth` token.
    fn split(
        &mut self,
        own: &BTreeSet<Place>,
        rivals: &BTreeSet<Place>,
        open: TokenSet,
        nth: usize,
    ) -> Result<Condition, Undecided> {
        let shared = &open & &self.next(rivals);
        let mut sure = open;
        sure.difference_with(&shared);
        // Tokens after which both sides are at the same places are followed together.
        let mut outcomes: BTreeMap<Sides, TokenSet> = BTreeMap::new();
        let (mut own, mut rivals) = (self.advance(own, &shared)?, self.advance(rivals, &shared)?);
        for token in shared.ones() {
            let sides = Sides {
                own: own.remove(&token).unwrap_or_default(),
                rivals: rivals.remove(&token).unwrap_or_default(),
            };
            outcomes.entry(sides).or_insert_with(|| self.grammar.no_tokens()).insert(token);
        }
        let mut outcomes: Vec<(Sides, TokenSet)> = outcomes.into_iter().collect();
        outcomes.sort_by_key(|(_, tokens)| tokens.minimum());

        let mut paths: Condition = Vec::new();
        for (Sides { own, rivals }, tokens) in outcomes {
            let token = tokens.minimum().expect("each outcome is that of some token");
            let rests = if nth == MAX_TOKENS || tokens.contains(END) {
                Err(Undecided::Tokens(Vec::new()))
            } else {
                self.split(&own.places, &rivals.places, self.next(&own.places), nth + 1)
            };
            let are_keywords = tokens.ones().all(|token| self.grammar.tokens[token].is_keyword());
            match rests {
                Ok(rests) => {
                    for rest in rests {
                        match paths.iter_mut().find(|path| path[1..] == rest[..]) {
                            Some(path) => path[0].union_with(&tokens),
                            None => paths.push([vec![tokens.clone()], rest].concat()),
                        }
                    }
                }
                // If what follows does not tell, a word is a keyword rather than a name.
                Err(Undecided::Tokens(_))
                    if are_keywords && own.is_written != rivals.is_written =>
                {
                    if own.is_written {
                        sure.union_with(&tokens);
                    }
                }
                Err(Undecided::Tokens(rest)) => {
                    return Err(Undecided::Tokens([vec![token], rest].concat()));
                }
                Err(Undecided::TooCostly) => return Err(Undecided::TooCostly),
            }
        }
        if !sure.is_clear() {
            paths.insert(0, vec![sure]);
        }
        if paths.len() > MAX_PATHS { Err(Undecided::TooCostly) } else { Ok(paths) }
    }

    /// The tokens that can come next at any of some places.
    fn next(&self, places: &BTreeSet<Place>) -> TokenSet {
        let (network, mut tokens) = (self.network, self.grammar.no_tokens());
        for (state, returns) in places {
            let mut states = returns.iter().rev();
            let mut state = *state;
            loop {
                tokens.union_with(&network.within[state]);
                if !network.can_end[state] {
                    break;
                }
                let Some(&outer) = states.next() else {
                    tokens.union_with(&network.after[network.rules[state]]);
                    break;
                };
                state = outer;
            }
        }
        tokens
    }

    /// Where some places lead, for each of some tokens. A rule that ends with no call known returns to all its calls.
    fn advance(
        &mut self,
        places: &BTreeSet<Place>,
        wanted: &TokenSet,
    ) -> Result<BTreeMap<TokenId, Advanced>, Undecided> {
        let network = self.network;
        let mut advanced: BTreeMap<TokenId, Advanced> = BTreeMap::new();
        let mut unvisited: Vec<Place> = places.iter().cloned().collect();
        let mut seen: HashSet<Place> = HashSet::new();
        while let Some((state, mut returns)) = unvisited.pop() {
            self.visit(1 + returns.len() / 8)?;
            let is_of_use = network.can_end[state] || !network.within[state].is_disjoint(wanted);
            if !is_of_use || !seen.insert((state, returns.clone())) {
                continue;
            }
            match &network.steps[state] {
                Step::Take { tokens, written, to } => {
                    for token in tokens.intersection(wanted) {
                        self.visit(1)?;
                        let advanced = advanced.entry(token).or_default();
                        advanced.places.insert((*to, returns.clone()));
                        advanced.is_written |= *written == Some(token);
                    }
                }
                Step::Call { rule, to } => {
                    returns.push(*to);
                    unvisited.push((network.starts[*rule], returns));
                }
                Step::Branch(states) => {
                    unvisited.extend(states.iter().map(|&next| (next, returns.clone())))
                }
                Step::Return => match returns.pop() {
                    Some(outer) => unvisited.push((outer, returns)),
                    None => unvisited.extend(
                        network.returns[network.rules[state]].iter().map(|&it| (it, Vec::new())),
                    ),
                },
            }
        }
        Ok(advanced)
    }

    fn visit(&mut self, cost: usize) -> Result<(), Undecided> {
        self.visits_left = self.visits_left.saturating_sub(cost);
        if self.visits_left == 0 { Err(Undecided::TooCostly) } else { Ok(()) }
    }

    fn report(
        &mut self,
        rule: &Rule,
        fork: usize,
        alternatives: &[&Alternative],
        index: usize,
        cause: &Undecided,
    ) {
        let range = alternatives[index].range;
        let help = format!(
            "the parser looks at {MAX_TOKENS} tokens. Start this with `prefer` to take it whenever its first token is \
             there, or with a test such as `when (Type Name)`"
        );
        if self.visits_left == 0 {
            let message = "by here, the grammar's choices have taken too long to decide";
            let help =
                "decide some of those whose alternatives start alike with `prefer` or `when`";
            if !self.faults.has_errors {
                self.faults.error_with_help("limit-exceeded", range, message, help);
            }
            return;
        }
        let Undecided::Tokens(tokens) = cause else {
            let message = "there are too many ways to tell this from what else can stand here";
            return self.faults.error_with_help("undecided-choice", range, message, help);
        };
        let entries = &self.network.forks[fork].entries;
        let rival = (index + 1..entries.len()).find(|&other| self.can_take(entries[other], tokens));
        let (before, input) = (self.examples.before(rule, fork), self.examples.text(tokens));
        let after = if before.is_empty() { String::new() } else { format!("after `{before}`, ") };
        let (doubt, other): (&str, Option<TextRange>) = match rival {
            Some(other) => ("another alternative", Some(alternatives[other].range)),
            None => ("what comes without it", None),
        };
        let message = format!("{after}{input} could be this or {doubt}");
        let mut error = Diagnostic::error("undecided-choice", message)
            .with_primary(self.faults.span(range), "");
        if let Some(other) = other {
            error = error.with_secondary(self.faults.span(other), "it could be this too");
        }
        self.faults.push(error.with_help(help));
    }

    fn can_take(&mut self, state: State, tokens: &[TokenId]) -> bool {
        let mut places: BTreeSet<Place> = [(state, Vec::new())].into();
        for &token in tokens {
            let mut wanted = self.grammar.no_tokens();
            wanted.insert(token);
            let advanced =
                self.advance(&places, &wanted).ok().and_then(|mut all| all.remove(&token));
            places = advanced.unwrap_or_default().places;
        }
        !places.is_empty()
    }
}
