//! The requests about whole files: the outline, the search for symbols, folding and semantic tokens.

use serde_json::{Value, json};
use sympool_scope::Role;
use sympool_workspace::{FrontEnd, Kind, OutlineItem, SourceFile, catch_panic};

use super::state::State;
use super::transport::Answer;

/// Deeper symbols are listed beside their parents. Clients read JSON to a depth of a hundred or so.
const MAX_OUTLINE_DEPTH: usize = 32;

/// How many symbols a search gives, best first. The editor asks again as the query grows.
const MAX_FOUND: usize = 1000;

impl<F: FrontEnd> State<F> {
    pub(super) fn outline(&self, name: &str) -> Answer<Vec<Value>> {
        let file = self.file(name)?;
        let items = file.outline();
        if !self.client.nests_symbols {
            let flat = |item: &OutlineItem<'_>| {
                let container = item.parent.map(|parent| items[parent].name);
                self.symbol_information(file, item, container, self.client.outline_kind(item.kind))
            };
            return Ok(items.iter().map(flat).collect());
        }
        // The depth of each item, and the item that it is shown in.
        let mut places: Vec<(usize, Option<usize>)> = Vec::new();
        for item in &items {
            places.push(match item.parent.map(|parent| (parent, places[parent])) {
                Some((parent, (depth, _))) if depth < MAX_OUTLINE_DEPTH => {
                    (depth + 1, Some(parent))
                }
                deepest => deepest.map_or((0, None), |(_, place)| place),
            });
        }
        // Going backwards, an item's children are done before it. The last list is the top level.
        let mut children: Vec<Vec<Value>> = vec![Vec::new(); items.len() + 1];
        for (index, item) in items.iter().enumerate().rev() {
            let mut symbol = json!({
                "name": item.name,
                "detail": item.noun,
                "kind": self.client.outline_kind(item.kind),
                "range": self.client.units.range(file.source(), item.extent),
                "selectionRange": self.client.units.range(file.source(), item.range),
            });
            if !children[index].is_empty() {
                symbol["children"] = children[index].drain(..).rev().collect();
            }
            children[places[index].1.unwrap_or(items.len())].push(symbol);
        }
        Ok(children[items.len()].drain(..).rev().collect())
    }

    /// The symbols that have the letters of the query in order, in any case.
    pub(super) fn search(&self, query: &str) -> Vec<Value> {
        let query = query.to_lowercase();
        let mut found = Vec::new();
        for file in self.workspace.files() {
            // The outline of that file says what went wrong.
            let items = catch_panic(|| file.outline()).unwrap_or_default();
            for item in &items {
                let container = item.parent.map(|parent| items[parent].name);
                found.extend(
                    distance(item.name, &query).map(|rank| (rank, file, item.clone(), container)),
                );
            }
        }
        found.sort_by_key(|(rank, _, item, _)| (*rank, item.name.len()));
        let best = found.iter().take(MAX_FOUND).map(|(_, file, item, container)| {
            self.symbol_information(*file, item, *container, self.client.search_kind(item.kind))
        });
        best.collect()
    }

    pub(super) fn folds(&self, name: &str) -> Answer<Vec<Value>> {
        let file = self.file(name)?;
        let folds = file.folds().into_iter().filter_map(|fold| {
            let lines = self.client.units.range(file.source(), fold);
            // A last line that starts with a closing bracket stays in sight, as does one that has nothing of the fold.
            let last = file.source().text()[fold].rsplit(['\n', '\r']).next()?.trim_start();
            let end =
                lines.end.line - u32::from(last.is_empty() || last.starts_with([')', ']', '}']));
            (lines.start.line < end)
                .then(|| json!({ "startLine": lines.start.line, "endLine": end }))
        });
        Ok(folds.take(self.client.max_folds.unwrap_or(usize::MAX)).collect())
    }

    pub(super) fn semantic_tokens(&self, name: &str) -> Answer<Value> {
        let (file, mut data) = (self.file(name)?, Vec::<u32>::new());
        let (mut line, mut column, mut end) = (0, 0, 0.into());
        for found in file.occurrences() {
            let Some(binding) = found.binding.map(|binding| binding.target()) else { continue };
            let kind = self.workspace.front_end().kind(binding);
            let range = self.client.units.range(file.source(), found.range);
            // Tokens may neither overlap nor span lines.
            let fits = found.range.start() >= end && range.start.line == range.end.line;
            let Some(token_type) = self.client.token_type(kind).filter(|_| fits) else { continue };
            let modifiers =
                self.client.token_modifiers.iter().rev().map(|&modifier| match modifier {
                    "declaration" => found.role == Role::Declaration,
                    "readonly" => kind == Kind::Constant,
                    "modification" => found.role != Role::Declaration && found.is_write,
                    _ => self.workspace.file_by_id(binding.file().id()).is_none(),
                });
            data.extend([
                range.start.line - line,
                range.start.character - if range.start.line == line { column } else { 0 },
                range.end.character - range.start.character,
                token_type as u32,
                modifiers.fold(0, |bits, is_set| bits << 1 | u32::from(is_set)),
            ]);
            (line, column, end) = (range.start.line, range.start.character, found.range.end());
        }
        Ok(json!({ "data": data }))
    }

    fn symbol_information(
        &self,
        file: SourceFile<'_, F>,
        item: &OutlineItem<'_>,
        container: Option<&str>,
        kind: u64,
    ) -> Value {
        let location = self.location(&file.source().span(item.extent));
        let mut symbol = json!({ "name": item.name, "kind": kind, "location": location });
        container.into_iter().for_each(|container| symbol["containerName"] = container.into());
        symbol
    }
}

/// How far a name is from a query in lower case: it starts with it, holds it, or has its letters in order.
fn distance(name: &str, query: &str) -> Option<u8> {
    let mut letters = name.chars().flat_map(char::to_lowercase);
    if !query.chars().all(|wanted| letters.any(|letter| letter == wanted)) {
        return None;
    }
    Some(name.to_lowercase().find(query).map_or(2, |at| u8::from(at > 0)))
}
