//! The shape of a file: what it declares, and what can be folded away.

use std::cmp::Reverse;

use sympool_diagnostics::{TextRange, TextSize};
use sympool_scope::Binding;

use crate::{FrontEnd, Kind, SourceFile};

/// One declaration in a file's outline.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OutlineItem<'w> {
    /// The name.
    pub name: &'w str,
    /// What kind of thing it is.
    pub kind: Kind,
    /// The language's word for that.
    pub noun: &'static str,
    /// Where the name is written.
    pub range: TextRange,
    /// The whole declaration, which holds `range`.
    pub extent: TextRange,
    /// The index of the item whose extent holds this one's. It comes earlier.
    pub parent: Option<usize>,
}

impl<'w, F: FrontEnd> SourceFile<'w, F> {
    /// What the file declares, in the order of the text: the names of its outermost scope, members, and whatever else
    /// has an extent. Aliases are left out.
    pub fn outline(self) -> Vec<OutlineItem<'w>> {
        let listed = self.symbols().bindings().filter_map(|it| Some((self.outline_item(it)?, it)));
        let mut items: Vec<_> = listed.collect();
        items.sort_by_key(|(item, _)| (item.extent.start(), Reverse(item.extent.end())));
        let mut around: Vec<usize> = Vec::new();
        for index in 0..items.len() {
            let (extent, scope) = (items[index].0.extent, items[index].1.scope());
            let is_left = |outer: &mut usize| match &items[*outer] {
                (item, binding) if item.extent == extent => binding.owned_scope() != Some(scope),
                (item, _) => !item.extent.contains_range(extent),
            };
            while around.pop_if(is_left).is_some() {}
            items[index].0.parent = around.last().copied();
            around.push(index);
        }
        items.into_iter().map(|(item, _)| item).collect()
    }

    /// The text of the scopes and declarations that span lines, outermost first. No two start on one line.
    pub fn folds(self) -> Vec<TextRange> {
        let (source, symbols) = (self.source(), self.symbols());
        let scopes = symbols.scopes().skip(1).flat_map(|scope| scope.ranges());
        let extents = symbols.bindings().filter_map(|binding| self.front_end().extent(binding));
        let line = |offset: TextSize| source.position(offset).line;
        let mut folds: Vec<TextRange> =
            scopes.chain(extents).map(|it| source.span(it).range()).collect();
        folds.retain(|fold| line(fold.start()) < line(fold.end()));
        folds.sort_by_cached_key(|fold| (line(fold.start()), Reverse(fold.end())));
        folds.dedup_by_key(|fold| line(fold.start()));
        folds
    }

    fn outline_item(self, binding: Binding<'w, F::Language>) -> Option<OutlineItem<'w>> {
        let front_end = self.front_end();
        let scope = binding.scope();
        let range = binding.range();
        let extent = front_end.extent(binding).filter(|_| binding.alias_of().is_none())?;
        let kind = front_end.kind(binding);
        let is_listed = (scope.depth() == 0 || scope.owner().is_some() || extent != range)
            && !matches!(kind, Kind::Parameter | Kind::Label | Kind::Operator);
        is_listed.then(|| OutlineItem {
            name: self.workspace.pool.resolve(binding.name()),
            kind,
            noun: front_end.noun(binding.namespace(), Some(binding)),
            range,
            extent: self.source().span(extent.cover(range)).range(),
            parent: None,
        })
    }
}
