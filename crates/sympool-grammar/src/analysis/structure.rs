//! How the rules call one another. Past these checks, every walk over them ends.

use sympool_diagnostics::{Diagnostic, TextRange};

use super::cycles::{self, Call, Wording};
use crate::faults::Faults;
use crate::model::{
    Alternative, Choice, Fixity, Form, Grammar, Part, Role, Rule, RuleId, START, Times,
};

/// How many steps the shortest text of a rule may take. After an error, the parser takes them all at one token.
const MAX_STEPS: usize = 1000;
/// How much of the stack may lie between two nodes, where a label or a fragment takes 1 and a list 3.
const MAX_STACK: usize = 48;
/// How much the kit's limit of nesting allows for at each level. A grammar that takes more gets a lower limit.
const USUAL_STACK: usize = 12;
const USUAL_DEPTH: usize = 500;

const LEFT_RECURSION: Wording = Wording {
    code: "left-recursion",
    verb: "starts with",
    help: "repeat with `*` or `+`, or list the operators in `operators { … }`",
};
const NESTED_FRAGMENT: Wording = Wording {
    code: "bad-rule",
    verb: "contains",
    help: "start the name of one of them with a capital, so that it makes a node",
};

pub(crate) struct Structure {
    /// For each rule, whether it can match no token at all.
    can_be_empty: Vec<bool>,
    /// For each rule, the steps of its shortest text, or `usize::MAX` if it has none.
    steps: Vec<usize>,
    /// The rules, each after those with which it can start.
    pub(super) by_start: Vec<RuleId>,
    /// The rules, each after the fragments and enums that it uses.
    pub(super) by_nesting: Vec<RuleId>,
    /// For each rule, those that it calls, and the nodes that its operators make.
    callees: Vec<Vec<RuleId>>,
    /// For each rule, whether a file can have it.
    is_used: Vec<bool>,
    /// The most of the stack that lies between two nodes.
    stack: usize,
}

impl Structure {
    pub(super) fn of(grammar: &Grammar, faults: &mut Faults<'_>) -> Option<Structure> {
        let count = grammar.rules.len();
        let mut structure = Structure {
            can_be_empty: vec![false; count],
            steps: vec![usize::MAX; count],
            by_start: Vec::new(),
            by_nesting: Vec::new(),
            callees: grammar.rules.iter().map(callees).collect(),
            is_used: Vec::new(),
            stack: 0,
        };
        structure.is_used = structure.called_from(&[START]);
        structure.is_used[START] = true;
        structure.settle(grammar, |structure, id, rule| {
            let can_be_empty = structure.can_be_empty(&rule.body);
            std::mem::replace(&mut structure.can_be_empty[id], can_be_empty) != can_be_empty
        });
        structure.report_unused(grammar, faults);

        let first_calls: Vec<Vec<Call>> =
            grammar.rules.iter().map(|it| structure.first_calls_of(it)).collect();
        structure.by_start = cycles::order(grammar, &first_calls, LEFT_RECURSION, faults)?;

        let mut inner_calls: Vec<Vec<Call>> = grammar.rules.iter().map(calls).collect();
        for calls in &mut inner_calls {
            calls.retain(|&(id, _)| is_inlined(&grammar.rules[id]));
        }
        structure.by_nesting = cycles::order(grammar, &inner_calls, NESTED_FRAGMENT, faults)?;

        structure.settle(grammar, |structure, id, rule| {
            let steps = structure.steps(&rule.body);
            std::mem::replace(&mut structure.steps[id], steps) != steps
        });
        structure.check_sizes(grammar, faults);
        structure.check_empty_parts(grammar, faults);
        if faults.has_errors { None } else { Some(structure) }
    }

    pub(crate) fn can_be_empty(&self, part: &Part) -> bool {
        match part {
            Part::Token(_) | Part::AnyName(_) | Part::Rust(_) => false,
            Part::Rule(id, _) => self.can_be_empty[*id],
            Part::Labelled(_, inner) => self.can_be_empty(inner),
            Part::Sequence(parts) => parts.iter().all(|part| self.can_be_empty(part)),
            Part::Choice(choice) => {
                choice.times.may_skip()
                    || choice.alternatives.iter().any(|it| self.can_be_empty(&it.part))
            }
        }
    }

    /// How deep nodes may nest, if that is less than usual.
    pub(crate) fn max_depth(&self) -> Option<usize> {
        (self.stack > USUAL_STACK).then(|| USUAL_DEPTH * USUAL_STACK / self.stack)
    }

    pub(crate) fn is_used(&self, id: RuleId) -> bool {
        self.is_used[id]
    }

    pub(super) fn rule_can_be_empty(&self, id: RuleId) -> bool {
        self.can_be_empty[id]
    }

    /// The alternative that a choice takes for its shortest text, unless it takes none.
    pub(super) fn shortest<'c>(&self, choice: &'c Choice) -> Option<&'c Alternative> {
        if choice.times.may_skip() {
            return None;
        }
        choice.alternatives.iter().min_by_key(|alternative| self.cost(alternative))
    }

    /// By which alternatives are compared for the shortest text. One that can match nothing comes before all others.
    fn cost(&self, alternative: &Alternative) -> (bool, usize) {
        (!self.can_be_empty(&alternative.part), self.steps(&alternative.part))
    }

    /// For each rule, whether one of some rules calls it, directly or not.
    pub(super) fn called_from(&self, rules: &[RuleId]) -> Vec<bool> {
        let (mut is_called, mut unvisited) = (vec![false; self.callees.len()], rules.to_vec());
        while let Some(id) = unvisited.pop() {
            for &callee in &self.callees[id] {
                if !std::mem::replace(&mut is_called[callee], true) {
                    unvisited.push(callee);
                }
            }
        }
        is_called
    }

    /// Calls `update` for each rule, and again for the callers of one for which it tells of a change.
    fn settle(
        &mut self,
        grammar: &Grammar,
        update: impl Fn(&mut Structure, RuleId, &Rule) -> bool,
    ) {
        let mut callers = vec![Vec::new(); grammar.rules.len()];
        for (id, callees) in self.callees.iter().enumerate() {
            for &callee in callees {
                callers[callee].push(id);
            }
        }
        let mut is_due = vec![true; grammar.rules.len()];
        while is_due.contains(&true) {
            for (id, rule) in grammar.rules.iter().enumerate().rev() {
                if std::mem::take(&mut is_due[id]) && update(self, id, rule) {
                    for &caller in &callers[id] {
                        is_due[caller] = true;
                    }
                }
            }
        }
    }

    /// Past the limit it does not matter by how much.
    fn steps(&self, part: &Part) -> usize {
        let add = |left: usize, right: usize| match left.max(right) {
            usize::MAX => usize::MAX,
            _ => (left + right).min(MAX_STEPS + 1),
        };
        match part {
            Part::Token(_) | Part::AnyName(_) | Part::Rust(_) => 1,
            Part::Rule(id, _) => add(1, self.steps[*id]),
            Part::Labelled(_, inner) => self.steps(inner),
            Part::Sequence(parts) => parts.iter().map(|part| self.steps(part)).fold(0, add),
            Part::Choice(choice) if choice.times.may_skip() => 1,
            Part::Choice(choice) => {
                let costs = choice.alternatives.iter().map(|alternative| self.cost(alternative));
                add(1, costs.min().map_or(0, |(_, steps)| steps))
            }
        }
    }

    fn first_calls_of(&self, rule: &Rule) -> Vec<Call> {
        let mut calls = Vec::new();
        self.first_calls(&rule.body, &mut calls);
        for operator in rule.operators.iter().filter(|it| it.fixity == Fixity::Prefix) {
            for part in operator.syntax.parts() {
                self.first_calls(part, &mut calls);
            }
        }
        calls
    }

    /// The calls that can come before any token is taken.
    fn first_calls(&self, part: &Part, calls: &mut Vec<Call>) {
        match part {
            &Part::Rule(id, range) => calls.push((id, range)),
            Part::Labelled(_, inner) => self.first_calls(inner, calls),
            Part::Sequence(parts) => {
                for part in parts {
                    self.first_calls(part, calls);
                    if !self.can_be_empty(part) {
                        break;
                    }
                }
            }
            Part::Choice(choice) => {
                for part in choice.alternatives.iter().flat_map(Alternative::parts) {
                    self.first_calls(part, calls);
                }
            }
            Part::Token(_) | Part::AnyName(_) | Part::Rust(_) => {}
        }
    }

    fn report_unused(&self, grammar: &Grammar, faults: &mut Faults<'_>) {
        let mut is_used = vec![false; grammar.tokens.len()];
        let mut warn = |sort: &str, name: &str, range: TextRange| {
            let warning =
                Diagnostic::warning("unused-name", format!("the {sort} `{name}` is never used"));
            faults.push(warning.with_primary(faults.span(range), ""));
        };
        for (id, rule) in grammar.rules.iter().enumerate() {
            if !self.is_used[id] && rule.role != Role::Operation {
                warn("rule", &rule.name, rule.range);
            }
            for part in rule.parts() {
                part.walk(&mut |part| {
                    if let Part::Token(id) | Part::AnyName(id) = *part {
                        is_used[id] = true;
                    }
                });
            }
        }
        // Rust may take any token.
        for (token, is_used) in grammar.tokens.iter().zip(is_used) {
            if !is_used
                && matches!(token.form, Form::Pattern | Form::Picked { .. })
                && !grammar.has_rust_rules()
            {
                warn("token", &token.name, token.range);
            }
        }
    }

    fn check_sizes(&mut self, grammar: &Grammar, faults: &mut Faults<'_>) {
        // A rule that is at fault makes those that call it so too, so only the last one is reported.
        let endless = |id: &RuleId| self.steps[*id] == usize::MAX;
        let is_cause = |id: &RuleId| self.called_from(&[*id])[*id];
        if let Some(id) = (0..grammar.rules.len()).rev().filter(endless).find(is_cause) {
            let Rule { name, range, .. } = &grammar.rules[id];
            let message = format!("`{name}` can never end: each way through it needs it again");
            faults.error_with_help(
                "bad-rule",
                *range,
                message,
                "give it an alternative that does not",
            );
        } else if let Some(id) = self.steps.iter().rposition(|&steps| steps > MAX_STEPS) {
            let message = format!(
                "the shortest text of a rule has at most {MAX_STEPS} tokens, calls and choices"
            );
            faults.error("limit-exceeded", grammar.rules[id].range, message);
        }
        let mut stacks = vec![0; grammar.rules.len()];
        for &id in &self.by_nesting {
            let rule = &grammar.rules[id];
            let most = rule.parts().into_iter().map(|part| stack(part, &stacks)).max().unwrap_or(0);
            if most > MAX_STACK {
                let message = "lists, labels and fragments nest too deeply within this one node";
                let help = "start the name of one of its fragments with a capital";
                return faults.error_with_help("limit-exceeded", rule.range, message, help);
            }
            stacks[id] = if is_inlined(rule) { most + 1 } else { 0 };
            self.stack = self.stack.max(most);
        }
    }

    /// What can match nothing is taken if all else fails, and so must be the last way out.
    fn check_empty_parts(&self, grammar: &Grammar, faults: &mut Faults<'_>) {
        for rule in &grammar.rules {
            let mut check = |part: &Part, range: TextRange, reason: &str| {
                if self.can_be_empty(part) {
                    faults.error("bad-rule", range, format!("this can match nothing, so {reason}"));
                }
            };
            if !rule.operators.is_empty() {
                check(&rule.body, rule.range, "it cannot have operators");
            }
            for operator in &rule.operators {
                check(&operator.syntax.part, operator.syntax.range, "it is no operator");
            }
            for part in rule.parts() {
                part.walk(&mut |part| {
                    let Part::Choice(choice) = part else { return };
                    for (index, alternative) in choice.alternatives.iter().enumerate() {
                        let reason = match choice.times {
                            Times::Once if index + 1 < choice.alternatives.len() => {
                                "it must be the last alternative"
                            }
                            Times::Once if alternative.has_guard() => {
                                "it needs no `when` or `prefer`"
                            }
                            Times::Once => continue,
                            Times::AtMostOnce => "it cannot be optional too",
                            Times::Any | Times::AtLeastOnce => "it could be repeated for ever",
                        };
                        check(&alternative.part, alternative.range, reason);
                    }
                });
            }
        }
    }
}

/// Whether a parser does not count a call of the rule towards its limit of nesting.
fn is_inlined(rule: &Rule) -> bool {
    matches!(rule.role, Role::Fragment | Role::Enum) && rule.operators.is_empty()
}

fn calls(rule: &Rule) -> Vec<Call> {
    let mut calls = Vec::new();
    for part in rule.parts() {
        part.walk(&mut |part| {
            if let Part::Rule(id, range) = *part {
                calls.push((id, range));
            }
        });
    }
    calls
}

fn callees(rule: &Rule) -> Vec<RuleId> {
    let mut callees: Vec<RuleId> = calls(rule).into_iter().map(|(id, _)| id).collect();
    callees.extend(rule.operators.iter().map(|operator| operator.node));
    callees.sort_unstable();
    callees.dedup();
    callees
}

/// See [`MAX_STACK`].
fn stack(part: &Part, of_rules: &[usize]) -> usize {
    let most =
        |parts: Vec<&Part>| parts.into_iter().map(|it| stack(it, of_rules)).max().unwrap_or(0);
    match part {
        Part::Token(_) | Part::AnyName(_) | Part::Rust(_) => 0,
        Part::Rule(id, _) => of_rules[*id],
        Part::Labelled(_, inner) => 1 + stack(inner, of_rules),
        Part::Sequence(parts) => most(parts.iter().collect()),
        Part::Choice(choice) => {
            let own = if choice.times.repeats() { 3 } else { 0 };
            own + most(choice.alternatives.iter().flat_map(Alternative::parts).collect())
        }
    }
}
