//! The parser: one function for each rule.

mod choices;
mod closures;
mod conditions;
mod descriptions;

use std::collections::BTreeMap;

use heck::ToSnakeCase;

use self::closures::call;
use self::conditions::Tests;
use super::code::comment;
use super::{Code, Emitter};
use crate::analysis::network::{infix_fork, prefix_fork};
use crate::model::{Fixity, OPERAND, Operator, Part, RIGHT, Role, Rule, RuleId, START, TokenId};
use crate::spelling::Identifiers;

const BRACKETS: [(&str, &str); 4] = [("(", ")"), ("[", "]"), ("{", "}"), ("<", ">")];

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
        let tokens = self.emitter.grammar.tokens_for(id, takes_any);
        let kind = self.emitter.token(id);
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
        // How many brackets of this sort are open, and how many of any sort have been opened.
        let (mut depth, mut opened) = (0, 0);
        for (index, part) in parts.iter().enumerate() {
            let Some(sign) = grammar.sign(part) else { continue };
            if sign == open {
                depth += 1;
            } else if sign == close {
                depth -= 1;
            }
            if depth == 0 {
                return Some((open, close, index));
            }
            if BRACKETS.iter().any(|&(open, _)| open == sign) {
                opened += 1;
            }
            if opened > MAX_DEPTH {
                break;
            }
        }
        None
    }
}
