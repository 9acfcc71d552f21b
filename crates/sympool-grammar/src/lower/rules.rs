//! Rules and operators.

use sympool_diagnostics::TextRange;

use super::{Lowering, Meaning, Realm, children, is_capitalized, keyword};
use crate::model::{
    Alternative, Choice, Duty, Fixity, Guard, OPERATOR, Operator, Part, Role, Rule, RuleId, START,
    Times,
};
use crate::notation::{IN_RULES, Kind, Node};

impl Lowering<'_, '_> {
    pub(super) fn rules(&mut self, root: Node<'_>) {
        let mut defined = Vec::new();
        for node in children(root, Kind::Rule) {
            let is_node = node.child(Kind::Name).is_some_and(|name| is_capitalized(name.text()));
            let role = if is_node { Role::Node } else { Role::Fragment };
            if let Some(id) = self.define_rule(node, role) {
                defined.push((id, node));
            }
        }
        for &(_, node) in &defined {
            for operator in children(node, Kind::Operator) {
                // The first line that makes a node defines it, and the others use it.
                if self.operation(operator).is_none() {
                    self.define_rule(operator, Role::Operation);
                } else if let Some(name) = operator.child(Kind::Name) {
                    self.mentions.uses.push((Realm::Syntax, name.range()));
                }
            }
        }
        match self.grammar.rules.first() {
            None => self.faults.error("bad-rule", TextRange::default(), "the grammar has no rule"),
            Some(first) if first.role == Role::Fragment => {
                let message =
                    "the first rule is the node for a whole file, so it starts with a capital";
                self.faults.error("bad-rule", first.range, message);
            }
            Some(_) => {}
        }
        for (id, node) in defined {
            self.rule(id, node);
        }
    }

    fn define_rule(&mut self, node: Node<'_>, role: Role) -> Option<RuleId> {
        let (name, id) = (node.child(Kind::Name)?, self.grammar.rules.len());
        if IN_RULES.contains(&name.text()) {
            let message = format!("`{}` is a word of the notation", name.text());
            self.faults.error("bad-name", name.range(), message);
        } else if role == Role::Operation && !is_capitalized(name.text()) {
            self.faults.error("bad-name", name.range(), "the name of a node starts with a capital");
        }
        if !self.define(name, node.range(), Meaning::Rule(id)) {
            return None;
        }
        self.grammar.rules.push(Rule {
            name: name.text().to_owned(),
            range: name.range(),
            extent: node.range(),
            role,
            body: Part::NOTHING,
            operators: Vec::new(),
            marks: Vec::new(),
        });
        Some(id)
    }

    /// The node that an operator makes, once that is defined.
    fn operation(&self, operator: Node<'_>) -> Option<RuleId> {
        match self.meaning(Realm::Syntax, operator.child(Kind::Name)?.text())? {
            Meaning::Rule(id) if self.grammar.rules[id].role == Role::Operation => Some(id),
            _ => None,
        }
    }

    fn rule(&mut self, id: RuleId, node: Node<'_>) {
        let body = self.group(node.child(Kind::Choice));
        self.marks(id, node);
        let operators = self.operators(node);

        let is_one_child = |part: &&Part| match **part {
            Part::Token(token) => !self.grammar.tokens[token].is_fixed(),
            Part::Rule(rule, _) => self.grammar.rules[rule].role != Role::Fragment,
            _ => false,
        };
        let choices = body.plain_choices().filter(|all| all.iter().all(is_one_child));
        let has_operators = keyword(node) == "operators";
        let rule = &mut self.grammar.rules[id];
        let is_enum = choices.is_some_and(|all| all.len() > 1 || has_operators)
            && rule.role == Role::Node
            && rule.marks.is_empty()
            && id != START;
        if is_enum {
            rule.role = Role::Enum;
        } else if has_operators && !self.faults.has_errors {
            let message =
                "a rule with operators only lists its operands, each a node or a named token";
            let help = r#"write it as in `Expression = Number | Group operators { … }`, after the first rule"#;
            self.faults.error_with_help("bad-rule", rule.range, message, help);
        }
        (rule.body, rule.operators) = (body, operators);
    }

    fn operators(&mut self, rule: Node<'_>) -> Vec<Operator> {
        let mut operators: Vec<Operator> = Vec::new();
        for line in children(rule, Kind::Operator) {
            let above = operators.last().map(|it| (it.fixity, it.level));
            let next = above.map_or(0, |(_, level)| level + 1);
            let (fixity, level) = match (keyword(line), above) {
                ("left", _) => (Fixity::Left, next),
                ("right", _) => (Fixity::Right, next),
                ("prefix", _) => (Fixity::Prefix, next),
                ("postfix", _) => (Fixity::Postfix, next),
                (_, Some(above)) => above,
                (_, None) => {
                    self.faults.error(
                        "bad-rule",
                        line.range(),
                        "no operator stands above this `also`",
                    );
                    continue;
                }
            };
            let (Some(node), Some(choice)) = (self.operation(line), line.child(Kind::Choice))
            else {
                continue;
            };
            let mut syntax = self.one_alternative(choice);
            let is_token = |part: &&Part| matches!(part, Part::Token(_));
            if syntax.part.plain_choices().is_some_and(|all| all.iter().all(is_token)) {
                syntax.part = Part::Labelled(OPERATOR, Box::new(syntax.part));
            }
            if let Some(mark) = line.child(Kind::Mark)
                && !self.grammar.rules[node].marks.is_empty()
            {
                let message = "marks hold for a whole kind of node, and this kind has some above";
                self.faults.error("bad-mark", mark.range(), message);
            }
            self.marks(node, line);
            operators.push(Operator { fixity, level, node, syntax });
        }
        operators
    }

    /// What stands in brackets, or after an `=`.
    fn group(&mut self, node: Option<Node<'_>>) -> Part {
        let Some(node) = node else { return Part::NOTHING };
        let mut alternatives = self.alternatives(node);
        if let [only] = &alternatives[..] {
            if only.has_guard() {
                let message = "there is no choice here for `when` or `prefer` to decide";
                let help = "put it at the start of an alternative, or of a group with a `?`, a `*` or a `+`";
                self.faults.error_with_help("bad-rule", only.range, message, help);
            }
            return alternatives.remove(0).part;
        }
        self.choice(alternatives, Times::Once)
    }

    /// The same as one alternative, which keeps its guard.
    fn one_alternative(&mut self, node: Node<'_>) -> Alternative {
        let mut alternatives = self.alternatives(node);
        if alternatives.len() == 1 {
            return alternatives.remove(0);
        }
        let part = self.choice(alternatives, Times::Once);
        Alternative { guard: Guard::Lookahead, part, range: node.range() }
    }

    fn alternatives(&mut self, choice: Node<'_>) -> Vec<Alternative> {
        let mut alternatives = Vec::new();
        for node in children(choice, Kind::Alternative) {
            let guard = node.child(Kind::Guard).map_or(Guard::Lookahead, |it| self.guard(it));
            let parts = children(node, Kind::Item).map(|item| self.item(item)).collect();
            alternatives.push(Alternative { guard, part: sequence(parts), range: node.range() });
        }
        alternatives
    }

    fn guard(&mut self, node: Node<'_>) -> Guard {
        match (node.child(Kind::Rust), node.child(Kind::Choice)) {
            (Some(rust), _) => Guard::Rust(self.hook(rust.child(Kind::Name), Duty::Decide)),
            (None, None) => Guard::Prefer,
            (None, test) => Guard::LooksLike(Box::new(self.group(test))),
        }
    }

    fn item(&mut self, node: Node<'_>) -> Part {
        let suffix = children(node, Kind::Sign).last().map_or("", Node::text);
        let times = match suffix {
            "?" => Times::AtMostOnce,
            "*" => Times::Any,
            "+" => Times::AtLeastOnce,
            _ => return self.labelled(node),
        };
        if let Some(separator) = node.child(Kind::Separator) {
            return self.list(node, separator, times);
        }
        // The alternatives of a group take part in the decision to enter it, so that their guards do.
        let mut alternatives = match node.child(Kind::Choice) {
            Some(group) => self.alternatives(group),
            None => vec![plain(self.atom(node), node.range())],
        };
        for alternative in &mut alternatives {
            let part = std::mem::replace(&mut alternative.part, Part::NOTHING);
            alternative.part = self.with_label(node, part);
        }
        self.choice(alternatives, times)
    }

    /// `a+ by "," trailing` is `a ("," a)* ","?`.
    fn list(&mut self, node: Node<'_>, separator: Node<'_>, times: Times) -> Part {
        let range = node.range();
        let Some(text) = separator.child(Kind::Text) else { return Part::NOTHING };
        if node.child(Kind::Choice).is_some() {
            let help = "make a rule of what is in the brackets";
            self.faults.error_with_help(
                "bad-rule",
                range,
                "the item of a list is one rule or token",
                help,
            );
            return self.labelled(node);
        }
        let (first, sign) = (self.labelled(node), self.fixed_token(text));
        let Some(next) = copy(&first) else { return first };
        let round = Alternative {
            guard: Guard::Greedy,
            part: sequence(vec![Part::Token(sign), next]),
            range,
        };
        let mut parts = vec![first, self.choice(vec![round], Times::Any)];
        if children(separator, Kind::Keyword).any(|word| word.text() == "trailing") {
            parts.push(self.choice(vec![plain(Part::Token(sign), range)], Times::AtMostOnce));
        }
        match times {
            Times::Any => self.choice(vec![plain(sequence(parts), range)], Times::AtMostOnce),
            _ => sequence(parts),
        }
    }

    /// An item without its `?`, `*` or `+`.
    fn labelled(&mut self, item: Node<'_>) -> Part {
        let part = self.atom(item);
        self.with_label(item, part)
    }

    fn with_label(&mut self, item: Node<'_>, part: Part) -> Part {
        match item.child(Kind::Label) {
            Some(label) => Part::Labelled(self.label(label), Box::new(part)),
            None => part,
        }
    }

    fn atom(&mut self, item: Node<'_>) -> Part {
        if let Some(text) = item.child(Kind::Text) {
            return Part::Token(self.fixed_token(text));
        }
        if let Some(rust) = item.child(Kind::Rust) {
            return Part::Rust(self.hook(rust.child(Kind::Name), Duty::Parse));
        }
        let Some(name) = item.child(Kind::Name) else {
            return self.group(item.child(Kind::Choice));
        };
        if keyword(item) == "any" {
            return self.name_token(name).map_or(Part::NOTHING, Part::AnyName);
        }
        let fault = match self.resolve(Realm::Syntax, name) {
            Some(Meaning::Token(id)) => return Part::Token(id),
            Some(Meaning::Rule(START)) => "is the rule for a whole file",
            Some(Meaning::Rule(id)) if self.grammar.rules[id].role == Role::Operation => {
                "is made by an operator"
            }
            Some(Meaning::Rule(id)) => return Part::Rule(id, name.range()),
            _ => return Part::NOTHING,
        };
        let message = format!("`{}` {fault}, so no rule can use it", name.text());
        self.faults.error("bad-rule", name.range(), message);
        Part::NOTHING
    }

    fn choice(&mut self, alternatives: Vec<Alternative>, times: Times) -> Part {
        self.grammar.choice_count += 1;
        Part::Choice(Choice { id: self.grammar.choice_count - 1, alternatives, times })
    }
}

fn plain(part: Part, range: TextRange) -> Alternative {
    Alternative { guard: Guard::Lookahead, part, range }
}

/// No sequence has another directly in it, or has only one part.
fn sequence(parts: Vec<Part>) -> Part {
    let mut flat = Vec::new();
    for part in parts {
        match part {
            Part::Sequence(inner) => flat.extend(inner),
            other => flat.push(other),
        }
    }
    if flat.len() == 1 { flat.remove(0) } else { Part::Sequence(flat) }
}

/// Only of a single token or call. A choice cannot be copied, since each has its own id.
fn copy(part: &Part) -> Option<Part> {
    match part {
        &Part::Token(id) => Some(Part::Token(id)),
        &Part::AnyName(id) => Some(Part::AnyName(id)),
        &Part::Rule(id, range) => Some(Part::Rule(id, range)),
        Part::Rust(function) => Some(Part::Rust(function.clone())),
        Part::Labelled(label, inner) => Some(Part::Labelled(*label, Box::new(copy(inner)?))),
        Part::Sequence(_) | Part::Choice(_) => None,
    }
}
