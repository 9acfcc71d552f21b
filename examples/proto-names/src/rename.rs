//! The names that protoc refuses though they resolve: reserved ones, and those that JSON or generated code would confuse.
//!
//! Only a rename looks for them, so nothing is kept for it, and a file that declares the new name is parsed again.

use sympool::Pool;
use sympool::diagnostics::Diagnostic;
use sympool::syntax::View;
use sympool::workspace::{RenameRules, SourceFile};

use crate::syntax::tree::{self, AnyField};
use crate::syntax::{Kind, Untyped};
use crate::{Proto, syntax, text};

/// A field of a message, or a value of an enum.
struct Member<'t> {
    label: tree::Name<'t>,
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
        let tree = syntax::parse(file.source(), &mut Pool::new());
        let mut faults = Vec::new();
        for node in tree.root().descendants() {
            let enumeration = tree::Enum::cast(node);
            let (members, clash) = match enumeration {
                Some(enumeration) => (values(enumeration), "once the enum's name is taken off"),
                None if matches!(node.kind(), Kind::Message | Kind::Group) => {
                    (fields(node), "in JSON")
                }
                None => continue,
            };
            // The name of an enum bears on all its values.
            let affects_all =
                enumeration.and_then(|it| it.name()).is_some_and(|it| it.text() == name);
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

fn fields(parent: Untyped<'_>) -> Vec<Member<'_>> {
    let mut members = Vec::new();
    for node in parent.children() {
        let label = match AnyField::cast(node) {
            Some(AnyField::Field(field)) => field.name(),
            Some(AnyField::Map(map)) => map.name(),
            Some(AnyField::Group(group)) => group.name(),
            None => None,
        };
        if node.kind() == Kind::Oneof {
            members.extend(fields(node));
        }
        let Some(label) = label else { continue };
        let name = if node.kind() == Kind::Group {
            label.text().to_lowercase()
        } else {
            label.text().to_owned()
        };
        let mut forms = vec![plain(&name)];
        for option in node.views::<tree::Assignment<'_>>() {
            if option.parts().next().is_some_and(|part| part.text() == "json_name") {
                forms.extend(
                    option.value().and_then(tree::Text::cast).map(|it| plain(&text::value(it))),
                );
            }
        }
        members.push(Member { label, name, forms });
    }
    members
}

fn values(enumeration: tree::Enum<'_>) -> Vec<Member<'_>> {
    let prefix = plain(enumeration.name().map_or("", |name| name.text()));
    let mut members = Vec::new();
    for label in enumeration.values().filter_map(|value| value.name()) {
        let whole = plain(label.text());
        let rest = whole.strip_prefix(&prefix).filter(|rest| !rest.is_empty());
        let forms = vec![rest.unwrap_or(&whole).to_owned()];
        members.push(Member { label, name: label.text().to_owned(), forms });
    }
    members
}

fn is_reserved(parent: Untyped<'_>, name: &str) -> bool {
    parent.views::<tree::Reserved<'_>>().any(|reserved| {
        reserved.names().any(|it| it.text() == name)
            || reserved.texts().any(|it| text::value(it) == name)
    })
}

/// Versions of protoc differ on which names are too alike. None minds two that differ in this form.
fn plain(name: &str) -> String {
    name.replace('_', "").to_lowercase()
}
