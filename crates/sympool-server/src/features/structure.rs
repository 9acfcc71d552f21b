//! The shape of files: the outline, the search for symbols, folding and selections.

use serde::{Deserialize, Serialize};
use sympool_diagnostics::TextRange;
use sympool_workspace::{Item, Questions};

use crate::client::Kinds;
use crate::protocol::{Answer, WholeDocument};
use crate::state::State;
use crate::{Context, Document, Handlers, Location, Position, Range};

/// Clients read JSON to a depth of a hundred or so. Deeper symbols are listed beside their parents, and of more
/// selections the middle ones are left out.
const MAX_DEPTH: usize = 32;

/// How many symbols a search gives, best first. The editor asks again as the query grows.
const MAX_FOUND: usize = 1000;

#[derive(Serialize)]
#[serde(untagged)]
enum Outline {
    Flat(Vec<FlatSymbol>),
    Nested(Vec<NestedSymbol>),
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct FlatSymbol {
    name: String,
    kind: u8,
    location: Location,
    #[serde(skip_serializing_if = "String::is_empty")]
    container_name: String,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct NestedSymbol {
    name: String,
    detail: &'static str,
    kind: u8,
    range: Range,
    selection_range: Range,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    children: Vec<NestedSymbol>,
}

#[derive(Deserialize)]
struct SearchParams {
    query: String,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Fold {
    start_line: u32,
    end_line: u32,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct SelectionParams {
    text_document: Document,
    positions: Vec<Position>,
}

#[derive(Serialize)]
struct Selection {
    range: Range,
    #[serde(skip_serializing_if = "Option::is_none")]
    parent: Option<Box<Selection>>,
}

pub(super) fn register<'a, Q: Questions + 'a>(handlers: &mut Handlers<'a, Q>) {
    handlers.capability("documentSymbolProvider", |_| true);
    handlers.request("textDocument/documentSymbol", outline);
    handlers.capability("workspaceSymbolProvider", |_| true);
    handlers.request("workspace/symbol", search);
    handlers.capability("foldingRangeProvider", |_| true);
    handlers.request("textDocument/foldingRange", folds);
    handlers.capability("selectionRangeProvider", |_| true);
    handlers.request("textDocument/selectionRange", selections);
}

fn outline<Q: Questions>(context: &mut Context<'_, Q>, params: WholeDocument) -> Answer<Outline> {
    let source = context.source(&params.text_document)?;
    let (state, mut items) = (&*context.state, context.questions().outline(source.name()));
    let kinds = state.client.kinds("/textDocument/documentSymbol/symbolKind");
    if state.client.has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport") {
        return Ok(Outline::Nested(nest(state, items, &kinds)));
    }
    for index in 0..items.len() {
        if let Some(parent) = items[index].1 {
            items[index].0.container = items[parent].0.name.clone();
        }
    }
    Ok(Outline::Flat(items.into_iter().filter_map(|(item, _)| flat(state, item, &kinds)).collect()))
}

fn nest<Q: Questions>(
    state: &State<Q>,
    items: Vec<(Item, Option<usize>)>,
    kinds: &Kinds,
) -> Vec<NestedSymbol> {
    // The depth of each item, and the item that it is shown in.
    let mut places: Vec<(usize, Option<usize>)> = Vec::new();
    for (_, parent) in &items {
        places.push(match parent.map(|parent| places[parent]) {
            Some((depth, _)) if depth < MAX_DEPTH => (depth + 1, *parent),
            deepest => deepest.unwrap_or((0, None)),
        });
    }
    // Going backwards, an item's children are done before it. The last list is the top level.
    let top = items.len();
    let mut lists: Vec<Vec<NestedSymbol>> = (0..=top).map(|_| Vec::new()).collect();
    for (index, (item, _)) in items.into_iter().enumerate().rev() {
        let mut children = std::mem::take(&mut lists[index]);
        children.reverse();
        lists[places[index].1.unwrap_or(top)].push(NestedSymbol {
            detail: item.noun,
            kind: kinds.symbol(item.kind),
            range: state.range(&item.span.source().span(item.extent)),
            selection_range: state.range(&item.span),
            name: item.name,
            children,
        });
    }
    lists[top].reverse();
    lists.swap_remove(top)
}

fn flat<Q: Questions>(state: &State<Q>, item: Item, kinds: &Kinds) -> Option<FlatSymbol> {
    let location = state.location(&item.span.source().span(item.extent))?;
    Some(FlatSymbol {
        name: item.name,
        kind: kinds.symbol(item.kind),
        location,
        container_name: item.container,
    })
}

fn search<Q: Questions>(
    context: &mut Context<'_, Q>,
    params: SearchParams,
) -> Answer<Vec<FlatSymbol>> {
    context.resume_load()?;
    let kinds = context.state.client.kinds("/workspace/symbol/symbolKind");
    let found = context.questions().search(&params.query, MAX_FOUND);
    Ok(found.into_iter().filter_map(|item| flat(context.state, item, &kinds)).collect())
}

fn folds<Q: Questions>(context: &mut Context<'_, Q>, params: WholeDocument) -> Answer<Vec<Fold>> {
    let (source, mut folds) = (context.source(&params.text_document)?, Vec::new());
    for fold in context.questions().folds(source.name()) {
        let Range { start, end } = context.range(&source, fold);
        // A last line that starts with a closing bracket stays in sight, as does one that has nothing of the fold.
        let span = source.span(fold);
        let last_line = span.text().rsplit(['\n', '\r']).next().unwrap_or_default().trim_start();
        let stays = last_line.is_empty() || last_line.starts_with([')', ']', '}']);
        let end_line = end.line.saturating_sub(u32::from(stays));
        if start.line < end_line {
            folds.push(Fold { start_line: start.line, end_line });
        }
    }
    if let Some(limit) = context.state.client.get("/textDocument/foldingRange/rangeLimit").as_u64()
    {
        folds.truncate(limit.try_into().unwrap_or(usize::MAX));
    }
    Ok(folds)
}

fn selections<Q: Questions>(
    context: &mut Context<'_, Q>,
    params: SelectionParams,
) -> Answer<Vec<Selection>> {
    let (source, mut selections) = (context.source(&params.text_document)?, Vec::new());
    for position in params.positions {
        if context.is_cancelled() {
            break;
        }
        let place = TextRange::empty(context.state.client.units.offset(&source, position));
        let mut ranges = context.questions().selections(&source.span(place));
        let whole = ranges.pop().unwrap_or(place);
        let mut selection = Selection { range: context.range(&source, whole), parent: None };
        for &range in ranges.iter().take(MAX_DEPTH).rev() {
            selection = Selection {
                range: context.range(&source, range),
                parent: Some(Box::new(selection)),
            };
        }
        selections.push(selection);
    }
    Ok(selections)
}
