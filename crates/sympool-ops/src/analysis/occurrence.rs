//! The places where names and characters are written, and what each means.

use sympool_diagnostics::{TextRange, TextSize};
use sympool_intern::Symbol;
use sympool_scope::Role;

use super::entity::Sense;
use super::{Binding, CheckedFile, EntityKind, Ops, front_end};
use crate::Call;
use crate::syntax::literal::Characters;

/// One place where a name or a character is written.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Occurrence<'a> {
    /// The name in NFC, or the character.
    pub name: Symbol,
    /// Whether it is declared or used here.
    pub role: Role,
    /// The kind of its binding, or else the kind that its place calls for.
    pub kind: EntityKind,
    /// Where it is. For a character, that is inside the quotes.
    pub range: TextRange,
    /// What it means, if it resolves.
    pub binding: Option<Binding<'a>>,
}

impl<'a> CheckedFile<'a> {
    /// Every declaration and use in this file, in the order of the text.
    pub fn occurrences(self) -> Vec<Occurrence<'a>> {
        self.file.occurrences().into_iter().map(with_kind).collect()
    }

    /// The declaration or use at an offset. A cursor just after a name counts.
    ///
    /// ```
    /// use sympool_diagnostics::Source;
    /// use sympool_ops::Options;
    /// use sympool_ops::analysis::{CheckedFile, NoImports, OpsFrontEnd};
    /// use sympool_workspace::Workspace;
    ///
    /// let mut workspace = Workspace::new(OpsFrontEnd::new(Options::new()));
    /// workspace.open(Source::new("a.ops", "let _ = 30 as 'a'; op dot(x) as 'D'; `DaDa`"));
    /// workspace.update(&NoImports);
    ///
    /// let file = workspace.file("a.ops").and_then(CheckedFile::new).unwrap();
    /// let character = file.occurrence_at(39.into()).unwrap().binding.unwrap();
    /// assert_eq!(file.value(character), Some(&30.into()));
    /// assert_eq!(workspace.references(character, false).len(), 2);
    /// ```
    pub fn occurrence_at(self, offset: TextSize) -> Option<Occurrence<'a>> {
        self.file.occurrence_at(offset).map(with_kind)
    }

    /// The operation string around an offset, if there is one, and the calls that it stands for. An
    /// unknown character is a missing argument.
    pub fn calls_at(self, offset: TextSize) -> Option<(TextRange, impl Iterator<Item = Call<'a>>)> {
        let range = self.tree().operation_string_at(offset)?;
        let workspace = self.file.workspace();
        let operation = move |binding: Option<Binding<'a>>| match binding?.data().sense {
            Sense::Callable(index, _) => {
                front_end::module(workspace, binding?)?.operation_name(index)
            }
            Sense::Value(_) => None,
        };
        let mut bindings = Characters::new(&self.source().text()[range], range.start())
            .map(move |(_, at)| {
                self.occurrence_at(at.start()).filter(|found| found.range == at)?.binding
            })
            .peekable();
        let calls = std::iter::from_fn(move || {
            let name = bindings.find_map(operation)?;
            let rest = std::iter::from_fn(|| bindings.next_if(|&next| operation(next).is_none()));
            let arguments = rest.map(|binding| self.value(binding?)).collect();
            Some(Call { operation: name, arguments })
        });
        Some((range, calls))
    }
}

fn with_kind(found: sympool_workspace::Occurrence<'_, Ops>) -> Occurrence<'_> {
    let sympool_workspace::Occurrence { name, namespace, role, range, binding, .. } = found;
    Occurrence { name, role, kind: EntityKind::of(namespace, binding), range, binding }
}
