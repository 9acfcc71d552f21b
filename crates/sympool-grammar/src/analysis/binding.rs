//! Finds the marks that cannot work.

use sympool_diagnostics::TextRange;

use super::shapes::{Child, Field, Shape};
use super::structure::Structure;
use crate::faults::{Faults, one_of};
use crate::marks::{Effect, KindId, Mark, Subject, Verb};
use crate::model::{Form, Grammar, Role, Rule, RuleId, START};

/// What the marks of a grammar do with one kind of name.
#[derive(Clone, Copy, Default)]
struct Treatment {
    is_declared: bool,
    is_exported: bool,
    has_members: bool,
}

struct Checker<'a, 's> {
    grammar: &'a Grammar,
    shapes: &'a [Shape],
    faults: &'a mut Faults<'s>,
    /// By kind. Where Rust binds a node, it may do anything with any.
    treatments: Option<Vec<Treatment>>,
    /// For each rule, whether it can stand in a scope that a mark opens.
    is_in_scope: Vec<bool>,
}

pub(super) fn check(
    grammar: &Grammar,
    structure: &Structure,
    shapes: &[Shape],
    faults: &mut Faults<'_>,
) {
    let with_scopes: Vec<RuleId> =
        (0..grammar.rules.len()).filter(|&id| grammar.rules[id].opens_scope()).collect();
    let mut checker = Checker {
        grammar,
        shapes,
        faults,
        treatments: treatments(grammar),
        is_in_scope: structure.called_from(&with_scopes),
    };
    for (id, rule) in grammar.rules.iter().enumerate() {
        for index in 0..rule.marks.len() {
            if checker.has_parts(id, &rule.marks[index]) {
                checker.verb(id, index);
                checker.options(id, index);
            }
        }
    }
}

/// `None` if Rust binds some node.
fn treatments(grammar: &Grammar) -> Option<Vec<Treatment>> {
    let mut treatments = Vec::new();
    for kind in &grammar.kinds {
        let is_declared = !kind.builtins.is_empty();
        treatments.push(Treatment {
            is_declared,
            is_exported: kind.is_exported,
            has_members: false,
        });
    }
    for rule in &grammar.rules {
        for mark in &rule.marks {
            match mark.verb {
                Verb::Rust(_) => return None,
                Verb::Package(kind, _) => {
                    treatments[kind] =
                        Treatment { is_declared: true, is_exported: true, has_members: true };
                }
                Verb::Declare(kind, part) => {
                    let treatment = &mut treatments[kind];
                    treatment.is_declared = true;
                    treatment.has_members |= rule.gives_scope_to(part.label);
                    for effect in mark.effects() {
                        treatment.has_members |= matches!(effect, Effect::MembersOf(_));
                        treatment.is_exported |= matches!(
                            effect,
                            Effect::Exported | Effect::ExportedOnly | Effect::Private
                        );
                    }
                }
                _ => {}
            }
        }
    }
    Some(treatments)
}

impl<'a> Checker<'a, '_> {
    /// Tells whether the rule has all the parts that a mark names.
    fn has_parts(&mut self, id: RuleId, mark: &Mark) -> bool {
        let labels = self.shapes[id].keys().flatten();
        let known: Vec<String> =
            labels.map(|&label| format!("`{}`", self.grammar.labels[label])).collect();
        let mut has_all = true;
        for part in mark.subjects() {
            if !self.shapes[id].contains_key(&Some(part.label)) {
                let label = &self.grammar.labels[part.label];
                let help = match known[..] {
                    [] => format!("label one, as in `{label}:Name`"),
                    _ => format!("a mark can name {}", one_of(&known)),
                };
                let message = format!("`{}` has no part `{label}`", self.grammar.rules[id].name);
                self.faults.error_with_help("bad-mark", part.range, message, help);
                has_all = false;
            }
        }
        has_all
    }

    fn verb(&mut self, id: RuleId, index: usize) {
        let rule = &self.grammar.rules[id];
        let mark = &rule.marks[index];
        match &mark.verb {
            &Verb::Declare(_, part) | &Verb::Alias(part) => self.needs_names(id, part),
            Verb::Use(kinds, part) => {
                self.needs_names(id, *part);
                self.needs(kinds, mark.range, |it| it.is_declared, "no mark declares");
                let is_member = mark
                    .effects()
                    .any(|it| matches!(it, Effect::In(_) | Effect::InFile | Effect::Through(_)));
                if is_member && self.has(kinds, |it| it.is_declared) {
                    self.needs(
                        kinds,
                        mark.range,
                        |it| it.is_exported,
                        "a member must be `exported`, and that is never so of",
                    );
                }
            }
            &Verb::Import(part) => {
                let is_text = |child: &Child| match *child {
                    Child::Token(id) => self.grammar.tokens[id].form == Form::Pattern,
                    _ => false,
                };
                if !self.field(id, part).children.iter().all(is_text) {
                    self.needs_names(id, part);
                }
            }
            &Verb::Scope(Some(owner)) => {
                let declares = |it: &Mark| matches!(it.verb, Verb::Declare(_, part) if part.label == owner.label);
                if !rule.marks[..index].iter().any(|it| declares(it) && !it.is_afterwards()) {
                    self.fault(owner.range, "no mark before this one declares it");
                } else if self.field(id, owner).is_many {
                    self.fault(owner.range, "this can be several names, and a scope has one owner");
                }
            }
            &Verb::Package(_, part) => {
                self.needs_names(id, part);
                if self.is_in_scope[id] || rule.opens_scope() {
                    self.fault(
                        mark.range,
                        "a package holds the rest of its file, so it cannot be in another scope",
                    );
                }
            }
            &Verb::Bind(part) => {
                if !self.has_nodes(id, part) {
                    self.fault(part.range, "this is never a node, so there is nothing to bind");
                } else if rule.marks[..index].iter().any(|it| it.binds(part.label)) {
                    self.fault(part.range, "a mark before this one has bound it");
                }
            }
            Verb::Rust(_) if rule.marks.len() > 1 => {
                self.fault(mark.range, "Rust binds the whole node, so it can have no other mark");
            }
            Verb::Rust(_) | Verb::Scope(None) | Verb::Include(_) => {}
        }
    }

    fn options(&mut self, id: RuleId, index: usize) {
        let rule: &Rule = &self.grammar.rules[id];
        let mark = &rule.marks[index];
        for part in mark.places() {
            let is_known =
                rule.marks[..index].iter().any(|earlier| earlier.leads() == Some(part.label));
            if !is_known && !self.has_nodes(id, part) {
                let help = "put a `use` or an `import` of it before this mark";
                self.faults.error_with_help(
                    "bad-mark",
                    part.range,
                    "nothing says where this leads",
                    help,
                );
            }
        }
        for effect in mark.effects() {
            match effect {
                &Effect::As(part) | &Effect::Except(part) => self.needs_names(id, part),
                Effect::Through(kinds) => {
                    let lack =
                        "a path needs members, and no `scope of` or `members of` gives any to";
                    self.needs(kinds, mark.range, |it| it.has_members, lack);
                }
                &Effect::InScopeOf(other)
                    if other != START && !self.grammar.rules[other].opens_scope() =>
                {
                    self.fault(
                        mark.range,
                        &format!("`{}` opens no scope", self.grammar.rules[other].name),
                    );
                }
                _ => {}
            }
        }
    }

    /// A part must be names, or nodes that have names directly in them.
    fn needs_names(&mut self, id: RuleId, part: Subject) {
        let (grammar, field) = (self.grammar, self.field(id, part));
        let is_name = |child: &Child| matches!(*child, Child::Token(id) if grammar.tokens[id].form == Form::Name);
        let holds_names = |child: &Child| match *child {
            Child::Rule(id) if grammar.rules[id].role == Role::Node => {
                self.shapes[id].values().any(|field| field.children.iter().any(is_name))
            }
            _ => false,
        };
        if !field.children.iter().all(is_name) && !field.children.iter().all(holds_names) {
            let message = format!("`{}` is not always a name", grammar.labels[part.label]);
            let help =
                "label a token that is defined with `name`, or a node that is a path of those";
            self.faults.error_with_help("bad-mark", part.range, message, help);
        }
    }

    fn has(&self, kinds: &[KindId], is_so: fn(&Treatment) -> bool) -> bool {
        self.treatments.as_ref().is_none_or(|all| kinds.iter().any(|&kind| is_so(&all[kind])))
    }

    /// Something must hold for one of some kinds.
    fn needs(
        &mut self,
        kinds: &[KindId],
        range: TextRange,
        is_so: fn(&Treatment) -> bool,
        lack: &str,
    ) {
        if !self.has(kinds, is_so) {
            let names: Vec<String> =
                kinds.iter().map(|&id| format!("`{}`", self.grammar.kinds[id].name)).collect();
            self.fault(range, &format!("this can never resolve: {lack} {}", one_of(&names)));
        }
    }

    fn has_nodes(&self, id: RuleId, part: Subject) -> bool {
        self.field(id, part).children.iter().any(|child| !matches!(child, Child::Token(_)))
    }

    fn field(&self, id: RuleId, part: Subject) -> &'a Field {
        &self.shapes[id][&Some(part.label)]
    }

    fn fault(&mut self, range: TextRange, message: &str) {
        self.faults.error("bad-mark", range, message);
    }
}
