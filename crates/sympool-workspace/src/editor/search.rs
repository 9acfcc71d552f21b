//! Finding declarations by a part of their names, and the ranges around a place.

use sympool_diagnostics::{TextRange, TextSize};

use crate::pieces::{self, Piece};
use crate::{FrontEnd, Item, OutlineItem, SourceFile, Workspace, catch_panic, words};

impl<F: FrontEnd> Workspace<F> {
    /// See [`Questions::search`](crate::Questions::search).
    pub(crate) fn search_items(&self, query: &str, limit: usize) -> Vec<Item> {
        let query = F::SEPARATORS
            .iter()
            .fold(query.to_owned(), |it, separator| it.replace(separator, "\n"));
        let mut owners: Vec<&str> = query.split('\n').collect();
        let name = owners.pop().unwrap_or_default();

        let mut found: Vec<(u8, SourceFile<'_, F>, OutlineItem<'_>, String)> = Vec::new();
        for file in self.files() {
            // The outline of that file says what went wrong.
            let outline = catch_panic(|| file.outline()).unwrap_or_default();
            for item in &outline {
                let Some(rank) = words::distance(item.name, name) else { continue };
                let mut around = containers(&outline, item);
                if owners
                    .iter()
                    .rev()
                    .all(|owner| around.any(|it| words::distance(it, owner).is_some()))
                {
                    found.push((rank, file, item.clone(), container::<F>(&outline, item)));
                }
            }
            if found.len() > limit.saturating_mul(2) {
                keep_best(&mut found, limit);
            }
        }
        keep_best(&mut found, limit);
        found
            .into_iter()
            .map(|(_, file, item, container)| Item { container, ..file.item(&item) })
            .collect()
    }
}

impl<F: FrontEnd> SourceFile<'_, F> {
    /// The ranges to which a selection at an offset can grow: the word, then strings, brackets, declarations and
    /// scopes. Each holds the one before.
    pub(crate) fn selections(self, offset: TextSize) -> Vec<TextRange> {
        let (text, symbols) = (self.source().text(), self.symbols());
        let whole = TextRange::up_to(TextSize::of(text));
        let mut ranges = vec![words::around(self.front_end(), text, offset), whole];
        let mut open: Vec<TextRange> = Vec::new();
        for (piece, at) in pieces::within(self.front_end(), text, whole) {
            match piece {
                Piece::Comment { .. } | Piece::String { .. } => ranges.push(at),
                Piece::Open(_) => open.push(at),
                Piece::Close => {
                    let Some(first) = open.pop() else { continue };
                    ranges.extend([TextRange::new(first.end(), at.start()), first.cover(at)]);
                }
                _ => {}
            }
        }
        let extents = symbols.bindings().filter_map(|binding| self.front_end().extent(binding));
        let scopes = symbols.scope_at(offset).ancestors().flat_map(|scope| scope.ranges());
        ranges.extend(extents.chain(scopes).map(|range| self.source().span(range).range()));
        ranges.retain(|range| !range.is_empty() && range.contains_inclusive(offset));
        ranges.sort_by_key(|range| range.len());
        ranges.dedup_by(|next, last| next == last || !next.contains_range(*last));
        ranges
    }

    /// An item of the outline, with no container.
    pub(crate) fn item(self, item: &OutlineItem<'_>) -> Item {
        let span = self.source().span(item.range);
        Item { noun: item.noun, extent: item.extent, ..Item::new(item.name, item.kind, span) }
    }
}

fn keep_best<F: FrontEnd>(
    found: &mut Vec<(u8, SourceFile<'_, F>, OutlineItem<'_>, String)>,
    limit: usize,
) {
    found.sort_by_key(|(rank, _, item, _)| (*rank, item.name.len()));
    found.truncate(limit);
}

/// How many containers are looked at. Some outlines nest by the thousand.
const MAX_CONTAINERS: usize = 32;

/// The names of the items around one, innermost first.
fn containers<'a, 'w>(
    outline: &'a [OutlineItem<'w>],
    item: &OutlineItem<'w>,
) -> impl Iterator<Item = &'w str> + use<'a, 'w> {
    let parents = std::iter::successors(item.parent, |&parent| outline[parent].parent);
    parents.take(MAX_CONTAINERS).map(|parent| outline[parent].name)
}

/// The qualified name of the item around one.
pub(super) fn container<F: FrontEnd>(
    outline: &[OutlineItem<'_>],
    item: &OutlineItem<'_>,
) -> String {
    let mut names: Vec<&str> = containers(outline, item).collect();
    names.reverse();
    names.join(words::separator::<F>())
}
