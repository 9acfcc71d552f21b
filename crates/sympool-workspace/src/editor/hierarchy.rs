//! Who calls a function and what it calls, and the types above and below a type.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use sympool_diagnostics::{Span, TextRange, TextSize};
use sympool_scope::{Access, Binding, Reference, Relation};

use super::search::container;
use crate::paths::last_segment;
use crate::{Calls, FrontEnd, Item, Kind, OutlineItem, SourceFile, Workspace};

impl<'w, F: FrontEnd> SourceFile<'w, F> {
    /// What the name at an offset leads to.
    pub(crate) fn item_at(self, offset: TextSize) -> Option<Item> {
        self.workspace.item_of(self.target_at(offset)?)
    }

    /// What extends or overrides the name at an offset, or the other way round, as `step` has it.
    pub(crate) fn relatives(
        self,
        offset: TextSize,
        step: impl Fn(Binding<'w, F::Language>, Relation) -> Vec<Binding<'w, F::Language>>,
    ) -> Vec<Item> {
        let Some(binding) = self.target_at(offset) else { return Vec::new() };
        let all =
            [Relation::Extends, Relation::Overrides].into_iter().flat_map(|it| step(binding, it));
        all.filter_map(|other| self.workspace.item_of(other)).collect()
    }

    /// The definitions that call what is at an offset, by file and then by their first call.
    pub(crate) fn callers(self, offset: TextSize) -> Vec<Calls> {
        let Some(binding) = self.target_at(offset) else { return Vec::new() };
        let calls =
            binding.search_references().into_iter().filter(|&it| self.workspace.is_call(it));
        let places = self.workspace.spans(calls.map(|it| (it.file().id(), it.range())));
        let mut all = Vec::new();
        for places in places.chunk_by(|a, b| a.source().name() == b.source().name()) {
            let Some(file) = self.workspace.file(places[0].source().name()) else { continue };
            let outline = file.outline();
            let mut by_caller: IndexMap<Option<usize>, Vec<Span>, FxBuildHasher> =
                IndexMap::default();
            for place in places {
                by_caller.entry(caller(&outline, place.range())).or_default().push(place.clone());
            }
            for (caller, places) in by_caller {
                let item = match caller.map(|index| &outline[index]) {
                    Some(it) => Item { container: container::<F>(&outline, it), ..file.item(it) },
                    None => file.as_item(),
                };
                all.push(Calls::new(item, places));
            }
        }
        all
    }

    /// What is called in the definition of the name at an offset, by its first call.
    pub(crate) fn callees(self, offset: TextSize) -> Vec<Calls> {
        let Some(binding) = self.target_at(offset) else { return Vec::new() };
        let home = self.workspace.file_by_id(binding.file().id());
        let Some((file, extent)) = home.zip(self.front_end().extent(binding)) else {
            return Vec::new();
        };
        let mut inside: Vec<_> =
            file.symbols().references().filter(|it| extent.contains_range(it.range())).collect();
        inside.sort_by_key(|reference| reference.range().start());
        let mut by_callee: IndexMap<_, Vec<Span>, FxBuildHasher> = IndexMap::default();
        for reference in inside.into_iter().filter(|&it| self.workspace.is_call(it)) {
            if let Ok(callee) = reference.binding() {
                by_callee.entry(callee).or_default().push(file.source().span(reference.range()));
            }
        }
        let calls = |(callee, places)| Some(Calls::new(self.workspace.item_of(callee)?, places));
        by_callee.into_iter().filter_map(calls).collect()
    }

    fn as_item(self) -> Item {
        Item::new(last_segment(self.name()), Kind::File, self.source().span(TextRange::default()))
    }
}

impl<F: FrontEnd> Workspace<F> {
    fn item_of(&self, binding: Binding<'_, F::Language>) -> Option<Item> {
        let (span, names) = (self.declaration(binding)?, binding.qualified_name());
        Some(Item {
            noun: self.front_end.noun(binding.namespace(), Some(binding)),
            extent: span.source().span(self.front_end.extent(binding)?.cover(span.range())).range(),
            container: self.join(&names[..names.len() - 1]),
            ..Item::new(&self.pool[binding.name()], self.front_end.kind(binding), span)
        })
    }

    /// Many a language does not say which of its uses are calls. A function with a `(` after it is taken for one.
    pub(crate) fn is_call(&self, reference: Reference<'_, F::Language>) -> bool {
        let is_before_bracket = || {
            let text = self.file_by_id(reference.file().id()).map_or("", |it| it.source().text());
            text.get(reference.range().end().into()..)
                .is_some_and(|rest| rest.trim_start().starts_with('('))
        };
        reference.binding().is_ok_and(|callee| self.front_end.kind(callee).is_callable())
            && (reference.access() == Access::Call || is_before_bracket())
    }
}

/// The innermost function around a place, or else the innermost item that is no module. A name is not in its own item.
pub(crate) fn caller(outline: &[OutlineItem<'_>], place: TextRange) -> Option<usize> {
    let last_begun =
        outline.partition_point(|item| item.extent.start() <= place.start()).checked_sub(1);
    let around = std::iter::successors(last_begun, |&index| outline[index].parent);
    let mut around = around.filter(|&index| {
        outline[index].extent.contains_range(place) && outline[index].range != place
    });
    let function = around.clone().find(|&index| outline[index].kind.is_callable());
    function.or_else(|| around.find(|&index| outline[index].kind != Kind::Module))
}
