//! Finding declarations by a part of their names.

use crate::{FrontEnd, Item, OutlineItem, SourceFile, Workspace, catch_panic, words};

/// How many containers are looked at. Some outlines nest by the thousand.
const MAX_CONTAINERS: usize = 32;

struct Match<'w, F: FrontEnd> {
    /// The [distance](words::distance) of its name from the query.
    distance: u8,
    file: SourceFile<'w, F>,
    item: OutlineItem<'w>,
    container: String,
}

impl<F: FrontEnd> Workspace<F> {
    /// See [`Questions::search`](crate::Questions::search).
    pub(crate) fn search_items(&self, query: &str, limit: usize) -> Vec<Item> {
        let mut query = query.to_owned();
        for separator in F::SEPARATORS {
            query = query.replace(separator, "\n");
        }
        let mut owners: Vec<&str> = query.split('\n').collect();
        let name = owners.pop().unwrap_or_default();

        let mut found: Vec<Match<'_, F>> = Vec::new();
        for file in self.files() {
            // The outline of that file says what went wrong.
            let outline = catch_panic(|| file.outline()).unwrap_or_default();
            for item in &outline {
                let Some(distance) = words::distance(item.name, name) else { continue };
                let mut around = containers(&outline, item);
                let is_around =
                    |owner: &&str| around.any(|it| words::distance(it, owner).is_some());
                if owners.iter().rev().all(is_around) {
                    let container = container::<F>(&outline, item);
                    found.push(Match { distance, file, item: item.clone(), container });
                }
            }
            if found.len() > limit.saturating_mul(2) {
                keep_best(&mut found, limit);
            }
        }
        keep_best(&mut found, limit);
        let mut items = Vec::new();
        for Match { file, item, container, .. } in found {
            items.push(Item { container, ..file.item(&item) });
        }
        items
    }
}

impl<F: FrontEnd> SourceFile<'_, F> {
    /// An item of the outline, with no container.
    pub(crate) fn item(self, item: &OutlineItem<'_>) -> Item {
        let span = self.source().span(item.range);
        Item { noun: item.noun, extent: item.extent, ..Item::new(item.name, item.kind, span) }
    }
}

fn keep_best<F: FrontEnd>(found: &mut Vec<Match<'_, F>>, limit: usize) {
    found.sort_by_key(|it| (it.distance, it.item.name.len()));
    found.truncate(limit);
}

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
