//! The children that each node can have, by their labels.

use std::collections::{BTreeMap, BTreeSet};

use super::structure::Structure;
use crate::faults::Faults;
use crate::model::{Fixity, Grammar, LEFT, LabelId, OPERAND, Part, RIGHT, Role, RuleId, TokenId};

/// What has no label is listed under `None`.
pub(crate) type Shape = BTreeMap<Option<LabelId>, Field>;

#[derive(Clone, Default)]
pub(crate) struct Field {
    pub(crate) children: BTreeSet<Child>,
    pub(crate) is_many: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Child {
    Token(TokenId),
    /// A node, or any of an enum's.
    Rule(RuleId),
    /// Whatever a Rust function takes.
    Unknown,
}

/// By rule.
pub(super) fn of(grammar: &Grammar, structure: &Structure, faults: &mut Faults<'_>) -> Vec<Shape> {
    let mut shapes = vec![Shape::new(); grammar.rules.len()];
    for &id in &structure.by_nesting {
        shapes[id] = shape(&grammar.rules[id].body, grammar, &shapes);
    }
    for (id, rule) in grammar.rules.iter().enumerate() {
        for operator in &rule.operators {
            let mut line = shape(&operator.syntax.part, grammar, &shapes);
            if line.contains_key(&Some(LEFT)) || line.contains_key(&Some(OPERAND)) {
                let message =
                    "in an operator, the labels `left` and `operand` are those of its operand";
                faults.error("bad-name", operator.syntax.range, message);
            }
            let operands: &[LabelId] = match operator.fixity {
                Fixity::Left | Fixity::Right => &[LEFT, RIGHT],
                Fixity::Prefix | Fixity::Postfix => &[OPERAND],
            };
            for &label in operands {
                add(&mut line, single(Some(label), Child::Rule(id)), true);
            }
            add(&mut shapes[operator.node], line, false);
        }
    }
    shapes
}

/// The nodes and tokens that an enum can be, with those of the enums among them.
pub(crate) fn variants(grammar: &Grammar, id: RuleId) -> Vec<Child> {
    let mut variants = Vec::new();
    let mut seen = BTreeSet::new();
    let mut unvisited = vec![Child::Rule(id)];
    while let Some(child) = unvisited.pop() {
        match child {
            _ if !seen.insert(child) => {}
            Child::Rule(id) if grammar.rules[id].role == Role::Enum => {
                let rule = &grammar.rules[id];
                unvisited
                    .extend(rule.operators.iter().rev().map(|operator| Child::Rule(operator.node)));
                for part in rule.body.plain_choices().unwrap_or_default().into_iter().rev() {
                    match *part {
                        Part::Token(id) => unvisited.push(Child::Token(id)),
                        Part::Rule(id, _) => unvisited.push(Child::Rule(id)),
                        _ => unreachable!("a plain choice is a token or a rule"),
                    }
                }
            }
            _ => variants.push(child),
        }
    }
    variants
}

fn shape(part: &Part, grammar: &Grammar, of_rules: &[Shape]) -> Shape {
    let mut whole = Shape::new();
    match part {
        &Part::Token(id) | &Part::AnyName(id) => return single(None, Child::Token(id)),
        &Part::Rule(id, _) if grammar.rules[id].role == Role::Fragment => {
            return of_rules[id].clone();
        }
        &Part::Rule(id, _) => return single(None, Child::Rule(id)),
        Part::Rust(_) => {
            whole.insert(None, Field { children: [Child::Unknown].into(), is_many: true });
        }
        Part::Labelled(label, inner) => {
            whole = shape(inner, grammar, of_rules);
            if let Some(field) = whole.remove(&None) {
                add(&mut whole, [(Some(*label), field)].into(), true);
            }
        }
        Part::Sequence(parts) => {
            for part in parts {
                add(&mut whole, shape(part, grammar, of_rules), true);
            }
        }
        Part::Choice(choice) => {
            for alternative in &choice.alternatives {
                add(&mut whole, shape(&alternative.part, grammar, of_rules), false);
            }
            for field in whole.values_mut() {
                field.is_many |= choice.times.repeats();
            }
        }
    }
    whole
}

fn single(label: Option<LabelId>, child: Child) -> Shape {
    [(label, Field { children: [child].into(), is_many: false })].into()
}

/// `comes_too` says whether one node can have both, or only either.
fn add(shape: &mut Shape, other: Shape, comes_too: bool) {
    for (label, more) in other {
        let field = shape.entry(label).or_default();
        field.is_many |= more.is_many || comes_too && !field.children.is_empty();
        field.children.extend(more.children);
    }
}
