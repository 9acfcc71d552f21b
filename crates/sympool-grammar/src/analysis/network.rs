//! The rules as states and the steps between them, from which the next tokens can be read off.

use std::ops::Range;

use super::structure::Structure;
use crate::model::{
    Alternative, END, Fixity, Grammar, Guard, Part, Rule, RuleId, START, Times, TokenId, TokenSet,
};

pub(crate) type State = usize;

pub(super) enum Step {
    /// `written` is the token as the grammar names it, if that is a sign or a keyword.
    Take {
        tokens: TokenSet,
        written: Option<TokenId>,
        to: State,
    },
    Call {
        rule: RuleId,
        to: State,
    },
    Branch(Vec<State>),
    /// The end of a rule.
    Return,
}

/// A place at which the parser decides. Those of the choices come first, by their ids.
#[derive(Clone, Default)]
pub(crate) struct Fork {
    /// Where each alternative starts.
    pub(crate) entries: Vec<State>,
    /// Where the parser goes on if it takes none, and may do that.
    pub(crate) exit: Option<State>,
}

pub(crate) struct Network {
    pub(super) steps: Vec<Step>,
    /// For each state, the rule that it is in.
    pub(super) rules: Vec<RuleId>,
    pub(super) starts: Vec<State>,
    /// For each rule, the states that its calls return to.
    pub(super) returns: Vec<Vec<State>>,
    pub(crate) forks: Vec<Fork>,
    /// For each state, the tokens that can come next within its rule, and whether the rule can end before any.
    pub(super) within: Vec<TokenSet>,
    pub(super) can_end: Vec<bool>,
    /// For each rule, the tokens that can come after it, wherever it is called.
    pub(super) after: Vec<TokenSet>,
}

/// The fork among a rule's prefix operators. Its exit leads to the operand.
pub(crate) fn prefix_fork(grammar: &Grammar, rule: RuleId) -> usize {
    grammar.choice_count + 2 * rule
}

/// The fork among the operators that follow an operand. It has no exit: an operator is always taken.
pub(crate) fn infix_fork(grammar: &Grammar, rule: RuleId) -> usize {
    prefix_fork(grammar, rule) + 1
}

impl Network {
    pub(super) fn of(grammar: &Grammar, structure: &Structure) -> Network {
        let count = grammar.rules.len();
        let mut builder = Builder {
            grammar,
            rule: START,
            network: Network {
                steps: Vec::new(),
                rules: Vec::new(),
                starts: Vec::new(),
                returns: vec![Vec::new(); count],
                forks: vec![Fork::default(); prefix_fork(grammar, count)],
                within: Vec::new(),
                can_end: Vec::new(),
                after: vec![grammar.no_tokens(); count],
            },
        };
        let states: Vec<Range<State>> =
            grammar.rules.iter().map(|rule| builder.rule(rule)).collect();
        let mut network = builder.network;
        network.within = vec![grammar.no_tokens(); network.steps.len()];
        network.can_end = vec![false; network.steps.len()];
        // After the first round the start of every rule is right, and so the second gets all the rest.
        for &rule in structure.by_start.iter().chain(&structure.by_start) {
            while network.spread(states[rule].clone(), structure) {}
        }
        network.find_what_follows();
        network
    }

    /// The tokens that can come next, even if the rule ends before them.
    pub(crate) fn next(&self, state: State) -> TokenSet {
        let mut tokens = self.within[state].clone();
        if self.can_end[state] {
            tokens.union_with(&self.after[self.rules[state]]);
        }
        tokens
    }

    /// The tokens with which a rule can start.
    pub(crate) fn first(&self, rule: RuleId) -> &TokenSet {
        &self.within[self.starts[rule]]
    }

    /// Tells whether anything has changed.
    fn spread(&mut self, states: Range<State>, structure: &Structure) -> bool {
        let mut has_changed = false;
        for state in states {
            let (mut tokens, mut can_end) = (self.within[state].clone(), false);
            let mut onwards: &[State] = &[];
            match &self.steps[state] {
                Step::Take { tokens: taken, .. } => tokens.union_with(taken),
                Step::Call { rule, to } => {
                    tokens.union_with(self.first(*rule));
                    if structure.rule_can_be_empty(*rule) {
                        onwards = std::slice::from_ref(to);
                    }
                }
                Step::Branch(states) => onwards = states,
                Step::Return => can_end = true,
            }
            for &next in onwards {
                tokens.union_with(&self.within[next]);
                can_end |= self.can_end[next];
            }
            has_changed |= tokens != self.within[state] || can_end != self.can_end[state];
            (self.within[state], self.can_end[state]) = (tokens, can_end);
        }
        has_changed
    }

    fn find_what_follows(&mut self) {
        let mut last_calls = vec![Vec::new(); self.after.len()];
        for (rule, returns) in self.returns.iter().enumerate() {
            for &state in returns {
                self.after[rule].union_with(&self.within[state]);
                if self.can_end[state] {
                    last_calls[self.rules[state]].push(rule);
                }
            }
        }
        let mut unvisited: Vec<RuleId> = (0..self.after.len()).rev().collect();
        while let Some(caller) = unvisited.pop() {
            let tokens = self.after[caller].clone();
            for &rule in &last_calls[caller] {
                if !tokens.is_subset(&self.after[rule]) {
                    self.after[rule].union_with(&tokens);
                    unvisited.push(rule);
                }
            }
        }
    }
}

/// Each part is built after what follows it, so most steps lead to a lower state.
struct Builder<'g> {
    grammar: &'g Grammar,
    rule: RuleId,
    network: Network,
}

impl Builder<'_> {
    /// Builds the next rule, and gives its states.
    fn rule(&mut self, rule: &Rule) -> Range<State> {
        self.rule = self.network.starts.len();
        let mut end = self.add(Step::Return);
        let first = end;
        if self.rule == START {
            let mut tokens = self.grammar.no_tokens();
            tokens.insert(END);
            end = self.add(Step::Take { tokens, written: None, to: end });
        }
        let start = if rule.operators.is_empty() {
            self.part(&rule.body, end)
        } else {
            self.operators(rule, end)
        };
        self.network.starts.push(start);
        first..self.network.steps.len()
    }

    /// Precedence does not change which texts there are, so it plays no part here.
    fn operators(&mut self, rule: &Rule, end: State) -> State {
        let (before, after) = (self.add(Step::Return), self.add(Step::Return));
        let operand = self.part(&rule.body, after);
        let (mut prefixes, mut others) = (Vec::new(), Vec::new());
        for operator in &rule.operators {
            match operator.fixity {
                Fixity::Prefix => prefixes.push(self.alternative(&operator.syntax, before)),
                Fixity::Left | Fixity::Right => {
                    others.push(self.alternative(&operator.syntax, before))
                }
                Fixity::Postfix => others.push(self.alternative(&operator.syntax, after)),
            }
        }
        self.network.steps[before] = Step::Branch([&prefixes[..], &[operand]].concat());
        self.network.steps[after] = Step::Branch([&others[..], &[end]].concat());
        self.network.forks[prefix_fork(self.grammar, self.rule)] =
            Fork { entries: prefixes, exit: Some(operand) };
        self.network.forks[infix_fork(self.grammar, self.rule)] =
            Fork { entries: others, exit: None };
        before
    }

    fn part(&mut self, part: &Part, to: State) -> State {
        match part {
            &Part::Token(id) => {
                let written = Some(id).filter(|&id| self.grammar.tokens[id].is_fixed());
                self.add(Step::Take { tokens: self.grammar.tokens_for(id, false), written, to })
            }
            &Part::AnyName(id) => self.add(Step::Take {
                tokens: self.grammar.tokens_for(id, true),
                written: None,
                to,
            }),
            &Part::Rule(rule, _) => {
                self.network.returns[rule].push(to);
                self.add(Step::Call { rule, to })
            }
            // It may take any tokens.
            Part::Rust(_) => {
                let mut tokens = self.grammar.no_tokens();
                tokens.insert_range(END + 1..);
                let again = self.add(Step::Return);
                let start = self.add(Step::Take { tokens, written: None, to: again });
                self.network.steps[again] = Step::Branch(vec![start, to]);
                start
            }
            Part::Labelled(_, inner) => self.part(inner, to),
            Part::Sequence(parts) => {
                let mut state = to;
                for part in parts.iter().rev() {
                    state = self.part(part, state);
                }
                state
            }
            Part::Choice(choice) => {
                let round_end = if choice.times.repeats() { self.add(Step::Return) } else { to };
                let entries: Vec<State> =
                    choice.alternatives.iter().map(|it| self.alternative(it, round_end)).collect();
                let with_exit = [&entries[..], &[to]].concat();
                if choice.times.repeats() {
                    self.network.steps[round_end] = Step::Branch(with_exit.clone());
                }
                let start = self.add(Step::Branch(if choice.times.may_skip() {
                    with_exit
                } else {
                    entries.clone()
                }));
                self.network.forks[choice.id] =
                    Fork { entries, exit: (choice.times != Times::Once).then_some(to) };
                start
            }
        }
    }

    fn alternative(&mut self, alternative: &Alternative, to: State) -> State {
        // Nothing follows a test, so it takes all that it can.
        if let Guard::LooksLike(test) = &alternative.guard {
            let end = self.add(Step::Branch(Vec::new()));
            self.part(test, end);
        }
        self.part(&alternative.part, to)
    }

    fn add(&mut self, step: Step) -> State {
        self.network.steps.push(step);
        self.network.rules.push(self.rule);
        self.network.steps.len() - 1
    }
}
