//! From a name to its type, its bases and subtypes, and the members that it overrides or that override it.

use rustc_hash::FxHashSet;
use sympool_diagnostics::{Span, TextSize};
use sympool_scope::{Binding, Relation};

use crate::{FrontEnd, SourceFile};

impl<'w, F: FrontEnd> SourceFile<'w, F> {
    /// Where those bindings are declared that the name at an offset is [related](Binding::related) to: its type, its
    /// direct bases, or what it directly overrides. Like the next two, it gives them by file and then by offset.
    pub fn related(self, offset: TextSize, relation: Relation) -> Vec<Span> {
        self.places(self.target_at(offset).map_or(Vec::new(), |binding| binding.related(relation)))
    }

    /// Where those are declared that are [related by](Binding::related_by) it: its direct subtypes, what directly
    /// overrides it, or the values that have it as their type.
    pub fn related_by(self, offset: TextSize, relation: Relation) -> Vec<Span> {
        self.places(
            self.target_at(offset).map_or(Vec::new(), |binding| binding.related_by(relation)),
        )
    }

    /// Where all is declared that overrides or extends the name at an offset, directly or not.
    pub fn implementations(self, offset: TextSize) -> Vec<Span> {
        let Some(first) = self.target_at(offset) else { return Vec::new() };
        let mut met = FxHashSet::from_iter([first.id()]);
        let mut pending = vec![first];
        let mut found = Vec::new();
        while let Some(binding) = pending.pop() {
            for relation in [Relation::Overrides, Relation::Extends] {
                for other in binding.related_by(relation) {
                    if met.insert(other.id()) {
                        pending.push(other);
                        found.push(other);
                    }
                }
            }
        }
        self.places(found)
    }

    pub(super) fn target_at(self, offset: TextSize) -> Option<Binding<'w, F::Language>> {
        Some(self.occurrence_at(offset)?.binding?.target())
    }

    fn places(self, bindings: Vec<Binding<'w, F::Language>>) -> Vec<Span> {
        self.workspace
            .spans(bindings.into_iter().map(|binding| (binding.file().id(), binding.range())))
    }
}
