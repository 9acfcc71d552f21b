//! The names that protoc refuses though they resolve: reserved ones, and those that JSON or generated code would confuse.
//!
//! Only a rename looks for them, so nothing is kept for it, and a file that declares the new name is parsed again.

use sympool::Pool;
use sympool::diagnostics::Diagnostic;
use sympool::syntax::Tree;
use sympool::workspace::{RenameRules, SourceFile};

use crate::syntax::Kind;
use crate::{Proto, grammar};

type Element<'t> = sympool::syntax::Element<'t, Kind>;

/// A field of a message, or a value of an enum.
struct Member<'t> {
    label: Element<'t>,
    name: String,
    /// What its name is made into elsewhere. No other member may have one of these.
    forms: Vec<String>,
}

impl RenameRules<Proto> for Proto {
    fn faults(&self, file: SourceFile<'_, Proto>, name: &str) -> Vec<Diagnostic> {
        let symbol = file.workspace().pool().get(name);
        if !file.symbols().bindings().any(|binding| Some(binding.name()) == symbol) {
            return Vec::new();
        }
        let tree = Tree::parse(file.source(), &mut Pool::new(), grammar::file);
        let mut faults = Vec::new();
        for node in tree.root().descendants() {
            let (members, clash) = match node.kind() {
                Kind::Message | Kind::Group => (fields(node), "in JSON"),
                Kind::Enum => (values(node), "once the enum's name is taken off"),
                _ => continue,
            };
            // The name of an enum bears on all its values.
            let affects_all = node.kind() == Kind::Enum && label(node) == name;
            for member in members.iter().filter(|it| affects_all || it.label.text() == name) {
                let message = if !affects_all && is_reserved(node, &member.name) {
                    format!("the name `{}` is reserved", member.name)
                } else if let Some(other) = members.iter().find(|other| member.is_like(other)) {
                    format!("`{}` and `{}` are alike {clash}", member.name, other.name)
                } else {
                    continue;
                };
                let place = file.source().span(member.label.range());
                faults.push(Diagnostic::error("not-allowed", message).with_primary(place, ""));
            }
        }
        faults
    }
}

impl Member<'_> {
    fn is_like(&self, other: &Member<'_>) -> bool {
        self.label.range() != other.label.range()
            && self.forms.iter().any(|form| other.forms.contains(form))
    }
}

fn fields(parent: Element<'_>) -> Vec<Member<'_>> {
    let mut members = Vec::new();
    for node in parent.children() {
        let name = match node.kind() {
            Kind::Field | Kind::Map => label(node).to_owned(),
            Kind::Group => label(node).to_lowercase(),
            Kind::Oneof => {
                members.extend(fields(node));
                continue;
            }
            _ => continue,
        };
        let mut forms = vec![plain(&name)];
        for option in node.children().filter(|child| child.kind() == Kind::Option) {
            if option.child(Kind::FieldName).is_some_and(|it| it.text() == "json_name") {
                forms.extend(option.child(Kind::String).map(|it| plain(unquoted(it))));
            }
        }
        members.extend(node.child(Kind::Label).map(|label| Member { label, name, forms }));
    }
    members
}

fn values(enumeration: Element<'_>) -> Vec<Member<'_>> {
    let prefix = plain(label(enumeration));
    let mut members = Vec::new();
    for node in enumeration.children().filter(|child| child.kind() == Kind::Value) {
        let (name, whole) = (label(node).to_owned(), plain(label(node)));
        let rest = whole.strip_prefix(&prefix).filter(|rest| !rest.is_empty());
        let forms = vec![rest.unwrap_or(&whole).to_owned()];
        members.extend(node.child(Kind::Label).map(|label| Member { label, name, forms }));
    }
    members
}

fn is_reserved(parent: Element<'_>, name: &str) -> bool {
    let statements = parent.children().filter(|child| child.kind() == Kind::Reserved);
    // The first word of each is `reserved`.
    statements.flat_map(|it| it.children().skip(1)).any(|item| unquoted(item) == name)
}

/// Versions of protoc differ on which names are too alike. None minds two that differ in this form.
fn plain(name: &str) -> String {
    name.replace('_', "").to_lowercase()
}

fn label(node: Element<'_>) -> &str {
    node.child(Kind::Label).map_or("", Element::text)
}

fn unquoted(token: Element<'_>) -> &str {
    token.text().trim_matches(['"', '\''])
}
