//! The places where names and characters are written, and what each means.

use sympool_diagnostics::{TextRange, TextSize};
use sympool_intern::Symbol;
use sympool_scope::{Reference, Role, Unresolved};

use super::entity::Sense;
use super::{Binding, CheckedFile, EntityKind, Namespace, Ops};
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
        let declarations = self.symbols().bindings().filter_map(declaration);
        let uses = self.symbols().references().map(|reference| self.usage(reference));
        let mut all: Vec<Occurrence<'a>> = declarations.chain(uses).collect();
        all.sort_by_key(|occurrence| occurrence.range.start());
        all
    }

    /// The declaration or use at an offset. A cursor just after a name counts.
    ///
    /// ```
    /// use sympool_diagnostics::Source;
    /// use sympool_intern::Pool;
    /// use sympool_ops::analysis::{Analysis, NoImports};
    ///
    /// let mut analysis = Analysis::default();
    /// analysis.open(Source::new("a.ops", "op dot() as 'D'; `DD`"));
    /// analysis.update(&mut Pool::new(), &mut NoImports);
    ///
    /// let character = analysis.file("a.ops").unwrap().occurrence_at(19.into()).unwrap();
    /// let binding = character.binding.unwrap();
    /// assert_eq!(analysis.declaration(binding).unwrap().location().column, 14);
    /// assert_eq!(analysis.references(binding).len(), 2);
    /// ```
    pub fn occurrence_at(self, offset: TextSize) -> Option<Occurrence<'a>> {
        let used = self.symbols().reference_at(offset).map(|reference| self.usage(reference));
        used.or_else(|| declaration(self.symbols().binding_at(offset)?))
    }

    /// The operation string around an offset, if there is one, and the calls that it stands for. An
    /// unknown character is a missing argument.
    pub fn calls_at(self, offset: TextSize) -> Option<(TextRange, impl Iterator<Item = Call<'a>>)> {
        let range = self.tree().operation_string_at(offset)?;
        let analysis = self.analysis;
        let operation = move |binding: Option<Binding<'a>>| match binding?.data().sense {
            Sense::Callable(index, _) => {
                analysis.module(binding?.file().id())?.operation_name(index)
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
            let arguments = rest.map(|binding| analysis.value(binding?)).collect();
            Some(Call { operation: name, arguments })
        });
        Some((range, calls))
    }

    fn usage(self, reference: Reference<'a, Ops>) -> Occurrence<'a> {
        let binding = match (reference.binding(), reference.namespace()) {
            (Err(Unresolved::Ambiguous(alike)), Namespace::Character) => {
                alike.first().map(|&first| self.analysis.symbols.binding(first))
            }
            (resolved, _) => resolved.ok(),
        };
        let expected = match reference.namespace() {
            Namespace::Callable => EntityKind::Operation,
            Namespace::Value => EntityKind::Value,
            Namespace::Character => EntityKind::Character,
        };
        let kind = binding.map_or(expected, |binding| binding.data().kind());
        let (name, range) = (reference.name(), reference.range());
        Occurrence { name, role: Role::Reference, kind, range, binding }
    }
}

fn declaration(binding: Binding<'_>) -> Option<Occurrence<'_>> {
    binding.data().extent().map(|_| Occurrence {
        name: binding.name(),
        role: Role::Declaration,
        kind: binding.data().kind(),
        range: binding.range(),
        binding: Some(binding),
    })
}
