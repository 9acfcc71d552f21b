//! The parser: one function for each rule.

use std::collections::BTreeMap;

use heck::ToSnakeCase;

use super::code::comment;
use super::conditions::Tests;
use super::{Code, Emitter};
use crate::analysis::decisions::Condition;
use crate::analysis::network::{infix_fork, prefix_fork};
use crate::analysis::statements::StatementList;
use crate::faults::one_of;
use crate::model::{
    Alternative, Choice, END, Fixity, Guard, OPERAND, Operator, Part, RIGHT, Role, Rule, RuleId,
    START, Times, TokenId, TokenSet,
};
use crate::spelling::{self, Identifiers};

const BRACKETS: [(&str, &str); 4] = [("(", ")"), ("[", "]"), ("{", "}"), ("<", ">")];

/// How many alternatives a message lists.
const MAX_DESCRIBED: usize = 6;

/// The names of the generated functions' own variables, and that of the first function.
const LOCALS: [&str; 8] =
    ["p", "start", "loosest", "kind", "next", "has_any", "fits", "whole_file"];

struct Writer<'e> {
    emitter: &'e Emitter<'e>,
    tests: Tests<'e>,
    /// By rule.
    functions: Vec<String>,
    /// The functions that take a name, by its token and by whether any keyword will do.
    name_functions: BTreeMap<(TokenId, bool), String>,
    /// The rule that is being written.
    rule: RuleId,
    /// The bracket at which the innermost `delimited` of that rule ends.
    closer: Option<TokenId>,
}

/// One way out of a choice.
struct Arm {
    condition: Condition,
    /// An expression that must hold too.
    guard: Option<String>,
    body: Code,
}

impl Emitter<'_> {
    pub(super) fn parser(&self) -> Code {
        let mut identifiers = Identifiers::default();
        for name in LOCALS {
            identifiers.claim(name);
        }
        let mut functions = vec!["whole_file".to_owned()];
        functions.extend(
            self.grammar.rules[1..]
                .iter()
                .map(|rule| identifiers.claim(&rule.name.to_snake_case())),
        );
        let tests = Tests::new(self, identifiers);
        let mut writer = Writer {
            emitter: self,
            tests,
            functions,
            name_functions: BTreeMap::new(),
            rule: START,
            closer: None,
        };

        let mut code = Code::of("use super::*;");
        for (id, rule) in self.grammar.rules.iter().enumerate() {
            if rule.role != Role::Operation && self.analysis.structure.is_used(id) {
                code.paragraph(comment(&self.text[rule.extent]).then(writer.rule(id)));
            }
        }
        code.paragraph(writer.tests.functions);
        code
    }
}

impl Writer<'_> {
    fn rule(&mut self, id: RuleId) -> Code {
        let rule = &self.emitter.grammar.rules[id];
        (self.rule, self.tests.rule) = (id, rule.name.to_snake_case());
        if !rule.operators.is_empty() {
            return self.operators(rule);
        }
        let mut body = self.part(&rule.body, false);
        if rule.role == Role::Node && id != START {
            body = call(&format!("p.node({}, ", self.emitter.node(id)), body);
        }
        let visibility = if id == START { "pub " } else { "" };
        Code::block(format!("{visibility}fn {}(p: &mut Parser<'_>)", self.functions[id]), body)
    }

    /// Operators climb by their precedence: each right operand is parsed with only those that bind more tightly.
    fn operators(&mut self, rule: &Rule) -> Code {
        let Emitter { grammar, analysis, .. } = self.emitter;
        let name = self.functions[self.rule].clone();
        let from = self.tests.identifiers.claim(&format!("{}_from", self.tests.rule));
        let (prefixes, others): (Vec<&Operator>, Vec<&Operator>) =
            rule.operators.iter().partition(|operator| operator.fixity == Fixity::Prefix);

        let mut arms = Vec::new();
        for (operator, condition) in
            prefixes.iter().zip(&analysis.conditions[prefix_fork(grammar, self.rule)])
        {
            let mut arm = self.arm(&operator.syntax, condition);
            arm.body.line(format!(
                "p.label({}, |p| {from}(p, {}));",
                self.emitter.label(OPERAND),
                operator.level
            ));
            arm.body = call(&format!("p.node({}, ", self.emitter.node(operator.node)), arm.body);
            arms.push(arm);
        }
        let operand = self.part(&rule.body, false);
        let mut body = Code::of("let start = p.mark();").then(self.branch(arms, operand));

        let mut arms = Vec::new();
        for (operator, condition) in
            others.iter().zip(&analysis.conditions[infix_fork(grammar, self.rule)])
        {
            let mut arm = self.arm(&operator.syntax, condition);
            if operator.fixity != Fixity::Postfix {
                let level = operator.level + usize::from(operator.fixity == Fixity::Left);
                arm.body.line(format!(
                    "p.label({}, |p| {from}(p, {level}));",
                    self.emitter.label(RIGHT)
                ));
            }
            let wrap =
                call(&format!("p.wrap(start, {}, ", self.emitter.node(operator.node)), arm.body);
            arm.body = Code::block(format!("if loosest <= {}", operator.level), wrap);
            arms.push(arm);
        }
        if !arms.is_empty() {
            body.add(call("p.repeat(", self.branch(arms, Code::default())));
        }

        let mut code =
            Code::block(format!("fn {name}(p: &mut Parser<'_>)"), format!("{from}(p, 0);"));
        code.paragraph(Code::block(
            format!("fn {from}(p: &mut Parser<'_>, loosest: usize)"),
            call("p.nested(", body),
        ));
        code
    }

    /// `is_there` says that its first token is known to be there.
    fn part(&mut self, part: &Part, is_there: bool) -> Code {
        let emitter = self.emitter;
        match part {
            &Part::Token(id) => self.token(id, false, is_there),
            &Part::AnyName(id) => self.token(id, true, is_there),
            Part::Rule(id, _) => Code::of(format!("{}(p);", self.functions[*id])),
            Part::Rust(function) => Code::of(format!("rust::{function}(p);")),
            Part::Labelled(label, inner) => {
                call(&format!("p.label({}, ", emitter.label(*label)), self.part(inner, is_there))
            }
            Part::Sequence(parts) => self.sequence(parts, is_there),
            Part::Choice(choice) => self.choice(choice, is_there),
        }
    }

    fn token(&mut self, id: TokenId, takes_any: bool, is_there: bool) -> Code {
        let (tokens, kind) =
            (self.emitter.grammar.tokens_for(id, takes_any), self.emitter.token(id));
        if tokens.count_ones(..) == 1 {
            return Code::of(if is_there {
                "p.bump();".to_owned()
            } else {
                format!("p.expect({kind});")
            });
        }
        if !self.name_functions.contains_key(&(id, takes_any)) {
            let start = if takes_any { "expect_any" } else { "expect" };
            let name = self
                .tests
                .identifiers
                .claim(&format!("{start}_{}", self.emitter.variants[id].to_snake_case()));
            let body = Code::block(
                format!("if {}", self.tests.at(&tokens)),
                format!("p.bump_as({kind});"),
            )
            .join(Code::block(
                " else",
                format!("p.expected({:?});", self.emitter.describe_token(id)),
            ));
            self.tests
                .functions
                .paragraph(Code::block(format!("fn {name}(p: &mut Parser<'_>)"), body));
            self.name_functions.insert((id, takes_any), name);
        }
        Code::of(format!("{}(p);", self.name_functions[&(id, takes_any)]))
    }

    /// A pair of brackets becomes one call, so that the kit knows where to stop after an error.
    fn sequence(&mut self, mut parts: &[Part], mut is_there: bool) -> Code {
        let mut code = Code::default();
        while let [first, rest @ ..] = parts {
            if let Some((open, close, index)) = self.brackets(parts) {
                let Part::Token(closer) = parts[index] else {
                    unreachable!("a bracket is a token")
                };
                let outer = self.closer.replace(closer);
                let inside = self.sequence(&parts[1..index], false);
                self.closer = outer;
                code.add(call(&format!("p.delimited({open:?}, {close:?}, "), inside));
                parts = &parts[index + 1..];
            } else {
                code.add(self.part(first, is_there));
                parts = rest;
            }
            is_there = false;
        }
        code
    }

    /// If some parts start with a bracket that is closed among them: the two brackets, and the index of the second.
    fn brackets(&self, parts: &[Part]) -> Option<(&'static str, &'static str, usize)> {
        /// Deeper brackets in one rule are parsed as plain tokens, which keeps the code shallow.
        const MAX_DEPTH: usize = 4;
        let grammar = self.emitter.grammar;
        let (open, close) = BRACKETS
            .into_iter()
            .find(|&(open, _)| parts.first().and_then(|it| grammar.sign(it)) == Some(open))?;
        let (mut own, mut all) = (0, 0_usize);
        for (index, part) in parts.iter().enumerate() {
            let Some(sign) = grammar.sign(part) else { continue };
            own = own + usize::from(sign == open) - usize::from(sign == close);
            all += usize::from(BRACKETS.iter().any(|&(open, _)| open == sign));
            if own == 0 {
                return Some((open, close, index));
            } else if all > MAX_DEPTH {
                break;
            }
        }
        None
    }

    fn choice(&mut self, choice: &Choice, is_there: bool) -> Code {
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
        match choice.times {
            Times::Once if analysis.structure.can_be_empty(&last.part) => {
                let otherwise = arms.pop().map(|arm| arm.body).unwrap_or_default();
                self.branch(arms, otherwise)
            }
            Times::Once
                if is_there
                    && arms
                        .iter()
                        .all(|arm| arm.guard.is_none() && arm.body == Code::of("p.bump();")) =>
            {
                Code::of("p.bump();")
            }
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

        let starts = self.tests.kinds(&list.starts);
        let name =
            self.tests.identifiers.claim(&format!("STARTS_IN_{}", self.tests.rule.to_uppercase()));
        self.tests.functions.paragraph(Code::list(
            &format!("const {name}: [Kind; {}] = [", starts.len()),
            &starts,
            ", ",
            "];",
        ));
        let head = match follow.is_clear() && !is_in_test {
            true => format!("p.statements({:?}, {name}, ", list.terminator),
            false => format!(
                "p.statements_until({:?}, {name}, |p| {}, ",
                list.terminator,
                ends.join(" && ")
            ),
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
        matches!(parts[0].unlabelled(), Part::Token(_) | Part::AnyName(_))
            && self.brackets(parts).is_none()
    }

    fn arm(&mut self, alternative: &Alternative, condition: &Condition) -> Arm {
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
        Arm { condition: condition.clone(), guard, body: self.part(&alternative.part, is_there) }
    }

    fn test(&mut self, arm: &Arm) -> String {
        let test = self.tests.condition(&arm.condition);
        match &arm.guard {
            Some(guard) => format!("{test} && {guard}"),
            None => test,
        }
    }

    /// An `if` or a `match`.
    fn branch(&mut self, arms: Vec<Arm>, otherwise: Code) -> Code {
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

    fn describe_choice(&self, choice: &Choice) -> String {
        let rule = &self.emitter.grammar.rules[self.rule];
        let is_whole = matches!(&rule.body, Part::Choice(body) if body.id == choice.id)
            && choice.times == Times::Once;
        let mut all: Vec<String> = Vec::new();
        for alternative in choice.alternatives.iter().take(MAX_DESCRIBED + 1) {
            let words = self.describe(&alternative.part);
            if !all.contains(&words) {
                all.push(words);
            }
        }
        if is_whole
            && self.rule != START
            && (rule.role != Role::Fragment || all.len() > MAX_DESCRIBED)
        {
            return spelling::with_article(&rule.name);
        }
        if all.len() > MAX_DESCRIBED {
            all[MAX_DESCRIBED] = "the like".to_owned();
        }
        one_of(&all)
    }

    /// How a part starts.
    fn describe(&self, part: &Part) -> String {
        match part {
            &Part::Token(id) | &Part::AnyName(id) => self.emitter.describe_token(id),
            Part::Rule(id, _) => spelling::with_article(&self.emitter.grammar.rules[*id].name),
            Part::Rust(function) => spelling::with_article(function),
            Part::Labelled(_, inner) => self.describe(inner),
            Part::Sequence(parts) => {
                let is_needed = |part: &&Part| !self.emitter.analysis.structure.can_be_empty(part);
                parts
                    .iter()
                    .find(is_needed)
                    .map_or("nothing".to_owned(), |first| self.describe(first))
            }
            Part::Choice(choice) => self.describe_choice(choice),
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

/// The expression of a body that is one call which gives nothing.
fn only_call(body: &Code) -> Option<&str> {
    let line = body
        .only_line()
        .filter(|line| !line.starts_with("p.expect(") && !line.starts_with("p.repeat("))?;
    line.strip_suffix(';')
}

/// Ends a call of the kit with a closure.
fn call(head: &str, body: Code) -> Code {
    let is_function =
        |name: &&str| name.chars().all(|each| each.is_alphanumeric() || "_:".contains(each));
    if let Some(only) = only_call(&body) {
        return match only.strip_suffix("(p)").filter(is_function) {
            Some(function) => Code::of(format!("{head}{function});")),
            None => Code::of(format!("{head}|p| {only});")),
        };
    }
    match body.only_line() {
        Some(line) => Code::of(format!("{head}|p| {{ {line} }});")),
        None if body.is_empty() => Code::of(format!("{head}|_| {{}});")),
        None => Code::around(format!("{head}|p| {{"), body, "});"),
    }
}

fn match_arm(head: &str, body: Code) -> Code {
    match only_call(&body) {
        Some(only) => Code::of(format!("{head} => {only},")),
        None if body.is_empty() => Code::of(format!("{head} => {{}}")),
        None => Code::block(format!("{head} =>"), body),
    }
}
