//! The labels, and the typed views of the tree.

use super::{Code, Emitter};
use crate::analysis::shapes::{self, Child, Field};
use crate::model::{LEFT, LabelId, OPERAND, Role, RuleId, START};
use crate::spelling;

impl Emitter<'_> {
    pub(super) fn labels(&self) -> Code {
        let mut body = Code::of("use ::sympool::syntax::Label;");
        body.line("");
        for (id, name) in self.grammar.labels.iter().enumerate() {
            let value = if id == OPERAND {
                "Label::OPERAND".to_owned()
            } else {
                format!("Label({})", id + 1)
            };
            body.line(format!("pub const {}: Label = {value};", name.to_uppercase()));
        }
        Code::block("pub mod label", body)
    }

    /// The label that the children of a rule have, which its grammar calls by this one.
    pub(super) fn label_in(&self, rule: RuleId, label: LabelId) -> String {
        let is_operand = label == LEFT && self.grammar.rules[rule].role == Role::Operation;
        self.label(if is_operand { OPERAND } else { label })
    }

    pub(super) fn tree(&self) -> Code {
        let mut views = Code::default();
        for (id, rule) in self.grammar.rules.iter().enumerate() {
            let name = self.view(Child::Rule(id));
            match rule.role {
                Role::Fragment => {}
                Role::Enum => {
                    let all = shapes::variants(self.grammar, id);
                    let variants: Vec<String> =
                        all.into_iter().map(|child| self.view(child)).collect();
                    views.add(Code::list(&format!("pub enum {name} {{ "), &variants, ", ", " }"));
                }
                Role::Node | Role::Operation => {
                    let mut accessors = Code::default();
                    for (label, field) in &self.analysis.shapes[id] {
                        if let Some(label) = *label {
                            accessors.line(self.accessor(id, label, field));
                        }
                    }
                    let head = format!("pub struct {name}");
                    views.add(if accessors.is_empty() {
                        Code::of(head + " {}")
                    } else {
                        Code::block(head, accessors)
                    });
                }
            }
        }
        for token in self.grammar.tokens.iter().skip(1).filter(|token| !token.is_fixed()) {
            views.line(format!("pub struct {} {{}}", token.name));
        }
        let mut body = Code::of("use super::{Kind, Untyped, label};");
        body.paragraph(format!("pub type {}<'t> = Root<'t>;", self.grammar.rules[START].name));
        body.paragraph(Code::around("::sympool::syntax::views! { Kind;", views, "}"));
        Code::of("/// A type for each node and named token, with a method for each label.")
            .then(Code::block("pub mod tree", body))
    }

    fn accessor(&self, rule: RuleId, label: LabelId, field: &Field) -> String {
        let children: Vec<Child> = field.children.iter().copied().collect();
        let is_fixed =
            |child: Child| matches!(child, Child::Token(id) if self.grammar.tokens[id].is_fixed());
        let view = match children[..] {
            [only] if is_fixed(only) && !field.is_many => "bool".to_owned(),
            [only] if !is_fixed(only) => self.view(only),
            _ => "Untyped".to_owned(),
        };
        let name = &self.grammar.labels[label];
        let raw = if spelling::is_rust_keyword(name) { "r#" } else { "" };
        let view = if field.is_many { format!("[{view}]") } else { view };
        format!("{raw}{name}: {view} = {},", self.label_in(rule, label))
    }

    fn view(&self, child: Child) -> String {
        match child {
            Child::Token(id) => self.grammar.tokens[id].name.clone(),
            Child::Rule(START) => "Root".to_owned(),
            Child::Rule(id) => self.grammar.rules[id].name.clone(),
            Child::Unknown => "Untyped".to_owned(),
        }
    }
}
