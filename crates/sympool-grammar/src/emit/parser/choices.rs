//! The places at which a parser decides: alternatives, optional parts, lists and statements.

use super::Writer;
use super::closures::{call, match_arm};
use crate::analysis::decisions::Condition;
use crate::analysis::statements::StatementList;
use crate::emit::Code;
use crate::model::{Alternative, Choice, END, Guard, Part, Role, Times, TokenSet};

/// One way out of a choice.
pub(super) struct Arm {
    condition: Condition,
    /// An expression that must hold too.
    guard: Option<String>,
    pub(super) body: Code,
}

impl Writer<'_> {
    pub(super) fn choice(&mut self, choice: &Choice, is_there: bool) -> Code {
        let analysis = self.emitter.analysis;
        let mut arms: Vec<Arm> = Vec::new();
        for (alternative, condition) in
            choice.alternatives.iter().zip(&analysis.conditions[choice.id])
        {
            arms.push(self.arm(alternative, condition));
        }
        let last = choice.alternatives.last().expect("a choice has an alternative");
        let expected = Code::of(format!("p.expected({:?});", self.describe_choice(choice)));
        if let Some(list) = analysis.statement_lists.get(&choice.id) {
            return self.statements(choice, list, arms, expected);
        }
        let only_bumps = |arm: &Arm| arm.guard.is_none() && arm.body == Code::of("p.bump();");
        match choice.times {
            Times::Once if analysis.structure.can_be_empty(&last.part) => {
                let otherwise = arms.pop().map(|arm| arm.body).unwrap_or_default();
                self.branch(arms, otherwise)
            }
            Times::Once if is_there && arms.iter().all(only_bumps) => Code::of("p.bump();"),
            Times::Once => self.branch(arms, expected),
            Times::AtMostOnce => self.branch(arms, Code::default()),
            Times::Any if arms.len() == 1 && self.takes_token_first(&last.part) => {
                let arm = arms.remove(0);
                Code::block(format!("while {}", self.test(&arm)), arm.body)
            }
            Times::Any => call("p.repeat(", self.branch(arms, Code::default())),
            Times::AtLeastOnce => {
                call("let has_any = p.repeat(", self.branch(arms, Code::default()))
                    .then(Code::block("if !has_any", expected))
            }
        }
    }

    fn statements(
        &mut self,
        choice: &Choice,
        list: &StatementList,
        arms: Vec<Arm>,
        expected: Code,
    ) -> Code {
        let network = &self.emitter.analysis.network;
        let mut code = Code::default();
        if choice.times == Times::AtLeastOnce {
            let tests: Vec<String> = arms.iter().map(|arm| self.test(arm)).collect();
            code.add(Code::block(format!("if !({})", tests.join(" || ")), expected.clone()));
        }

        // It ends at what can follow it. Any other token is a statement, if only a broken one.
        let mut follow: TokenSet =
            network.next(network.forks[choice.id].exit.expect("a list can end"));
        for path in arms.iter().filter(|arm| arm.guard.is_none()).flat_map(|arm| &arm.condition) {
            if let [sure] = &path[..] {
                follow.difference_with(sure);
            }
        }
        // In a test nothing is known to follow, so anything may.
        let is_in_test = follow.is_clear();
        follow.remove(END);
        if let Some(closer) = self.closer {
            follow.remove(closer);
        }
        let mut ends = if is_in_test { Vec::new() } else { vec![self.tests.at(&follow)] };
        for arm in &arms {
            if is_in_test || arm.condition.iter().any(|path| !path[0].is_disjoint(&follow)) {
                ends.push(format!("!({})", self.test(arm)));
            }
        }

        let name = self.tests.starts(&list.starts);
        let terminator = list.terminator;
        let head = if follow.is_clear() && !is_in_test {
            format!("p.statements({terminator:?}, {name}, ")
        } else {
            format!("p.statements_until({terminator:?}, {name}, |p| {}, ", ends.join(" && "))
        };
        // A rule that chooses has its own words for what is missing.
        let statement = match (&choice.alternatives[..], &arms[..]) {
            ([only], [arm]) if arm.guard.is_none() && self.is_choosing_rule(&only.part) => {
                arm.body.clone()
            }
            _ => self.branch(arms, expected),
        };
        code.then(call(&head, statement))
    }

    fn is_choosing_rule(&self, part: &Part) -> bool {
        matches!(*part.unlabelled(), Part::Rule(id, _) if self.emitter.grammar.rules[id].role == Role::Enum)
    }

    /// Whether a part is sure to take the token for which it was chosen, so that a plain loop of it ends.
    fn takes_token_first(&self, part: &Part) -> bool {
        let parts = part.unlabelled().in_sequence();
        parts[0].is_token() && self.brackets(parts).is_none()
    }

    pub(super) fn arm(&mut self, alternative: &Alternative, condition: &Condition) -> Arm {
        let guard = match &alternative.guard {
            Guard::Lookahead | Guard::Greedy | Guard::Prefer => None,
            Guard::Rust(function) => Some(format!("rust::{function}(p)")),
            Guard::LooksLike(test) => {
                let name = self.tests.identifiers.claim(&format!("tests_in_{}", self.tests.rule));
                let outer = self.closer.take();
                let body = call("let fits = p.looks_like(", self.part(test, false)).then("fits");
                self.closer = outer;
                self.tests
                    .functions
                    .paragraph(Code::block(format!("fn {name}(p: &mut Parser<'_>) -> bool"), body));
                Some(format!("{name}(p)"))
            }
        };
        let is_there = !self.emitter.analysis.structure.can_be_empty(&alternative.part);
        let mut body = self.part(&alternative.part, is_there);
        // In a language with no statements, such as JSON, nothing else would have errors reported again.
        if matches!(alternative.guard, Guard::Greedy)
            && self.emitter.analysis.statement_lists.is_empty()
        {
            body = Code::of("p.set_recovering(false);").then(body);
        }
        Arm { condition: condition.clone(), guard, body }
    }

    fn test(&mut self, arm: &Arm) -> String {
        let test = self.tests.condition(&arm.condition);
        match &arm.guard {
            Some(guard) => format!("{test} && {guard}"),
            None => test,
        }
    }

    /// An `if` or a `match`.
    pub(super) fn branch(&mut self, arms: Vec<Arm>, otherwise: Code) -> Code {
        match &merged(arms)[..] {
            [] => otherwise,
            [only] => {
                let code = Code::block(format!("if {}", self.test(only)), only.body.clone());
                if otherwise.is_empty() { code } else { code.join(Code::block(" else", otherwise)) }
            }
            arms => {
                let mut code = Code::default();
                for arm in arms {
                    let head = match (self.tests.pattern(&arm.condition), &arm.guard) {
                        (Some(pattern), Some(guard)) => format!("{pattern} if {guard}"),
                        (Some(pattern), None) => pattern,
                        (None, _) => format!("_ if {}", self.test(arm)),
                    };
                    code.add(match_arm(&head, arm.body.clone()));
                }
                Code::block("match p.kind()", code.then(match_arm("_", otherwise)))
            }
        }
    }
}

/// Makes one of the neighbours that do the same, and go by the current token alone.
fn merged(arms: Vec<Arm>) -> Vec<Arm> {
    let is_plain =
        |arm: &Arm| arm.guard.is_none() && matches!(&arm.condition[..], [path] if path.len() == 1);
    let mut merged: Vec<Arm> = Vec::new();
    for arm in arms {
        match merged.last_mut() {
            Some(last) if last.body == arm.body && is_plain(last) && is_plain(&arm) => {
                last.condition[0][0].union_with(&arm.condition[0][0]);
            }
            _ => merged.push(arm),
        }
    }
    merged
}
