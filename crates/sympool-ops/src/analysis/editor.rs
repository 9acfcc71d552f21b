//! Where an editor's questions have other answers in `.ops` than by default.

use sympool_diagnostics::{TextRange, TextSize};
use sympool_workspace::{Assists, Completions, Hover, Signature, TokenClass, TokenShape};

use super::{CheckedFile, EntityKind, Namespace, OpsFrontEnd};
use crate::syntax::literal;

/// More of a long operation string's calls than any hover shows.
const MAX_CALLS: usize = 100;

pub(super) fn assists() -> Assists<OpsFrontEnd> {
    let mut assists = Assists::default();
    assists.quotes = "\"'`";
    assists.tokens = &[
        (TokenClass::Number, TokenShape::Pattern(r"[-+]?\.?[0-9]([eE][-+]|[0-9A-Za-z._])*")),
        (
            TokenClass::Sign,
            TokenShape::Texts(&["(", ")", "{", "}", "[", "]", ",", ":", ";", "=", ".."]),
        ),
    ];
    assists.write_import = Some(|_, _, path| Some(format!("import \"{path}\";")));
    assists.signatures = Some(Signature::at);
    assists
}

pub(super) fn complete(checked: CheckedFile<'_>, offset: TextSize) -> Completions {
    let is_inside = |string: &TextRange| {
        let is_open = || !literal::is_closed(&checked.source().text()[*string]);
        string.start() < offset && (offset < string.end() || is_open())
    };
    if checked.tree().operation_string_at(offset).filter(is_inside).is_none() {
        let namespaces = [Namespace::Value, Namespace::Callable];
        return Completions::in_namespaces(checked.file, offset, &namespaces);
    }
    let characters = checked.symbols().visible_at(offset, Namespace::Character);
    let mut completions = Completions::new(checked.file, TextRange::empty(offset), characters);
    for item in &mut completions.items {
        item.spelling = Some(literal::sequence_character(&item.name));
    }
    completions
}

/// The calls of an operation string, or a declaration as it is written, with its value if that
/// cannot be seen there.
pub(super) fn hover(checked: CheckedFile<'_>, offset: TextSize) -> Option<Hover> {
    if let Some((range, calls)) = checked.calls_at(offset) {
        let lines: Vec<String> = calls.take(MAX_CALLS).map(|call| call.to_string()).collect();
        return Some(Hover::new(range, lines.join("\n")));
    }
    let (workspace, mut hover) = (checked.file.workspace(), Hover::at(checked.file, offset)?);
    let binding = checked.occurrence_at(offset)?.binding?;
    let (kind, name) = (binding.data().kind(), workspace.pool().resolve(binding.name()));
    hover.code = match workspace.declaration(binding).zip(binding.data().extent()) {
        Some((span, extent)) if kind != EntityKind::Parameter => {
            span.source().text()[extent].into()
        }
        _ => format!("{kind} {name}"),
    };
    let value = checked.value(binding).map(ToString::to_string);
    if let Some(unseen) = value.filter(|value| !hover.code.contains(value)) {
        hover.code += &format!(" // {unseen}");
    }
    Some(hover)
}
