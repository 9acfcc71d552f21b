//! The hierarchies of calls and of types. The client hands an item back, and it is found again by its place.

use serde::{Deserialize, Serialize};
use sympool_diagnostics::Span;
use sympool_workspace::{Calls, Item, Kind, Questions};

use crate::protocol::Answer;
use crate::protocol::numbers::symbol;
use crate::state::State;
use crate::{Context, Cursor, Document, Handlers, Range};

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
struct Node {
    name: String,
    kind: u8,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    detail: String,
    uri: String,
    range: Range,
    selection_range: Range,
}

#[derive(Deserialize)]
struct NodeParams {
    item: Node,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Incoming {
    from: Node,
    from_ranges: Vec<Range>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Outgoing {
    to: Node,
    from_ranges: Vec<Range>,
}

pub(super) fn register<'a, Q: Questions + 'a>(handlers: &mut Handlers<'a, Q>) {
    handlers.capability("callHierarchyProvider", |_| true);
    handlers.request("textDocument/prepareCallHierarchy", |context, cursor| {
        prepare(context, cursor, Kind::is_callable)
    });
    handlers.request("callHierarchy/incomingCalls", incoming);
    handlers.request("callHierarchy/outgoingCalls", outgoing);
    handlers.capability("typeHierarchyProvider", |_| true);
    handlers.request("textDocument/prepareTypeHierarchy", |context, cursor| {
        prepare(context, cursor, may_be_extended)
    });
    handlers.request("typeHierarchy/supertypes", supertypes);
    handlers.request("typeHierarchy/subtypes", subtypes);
}

fn may_be_extended(kind: Kind) -> bool {
    matches!(kind, Kind::Type | Kind::Interface | Kind::Enum | Kind::Method)
}

fn prepare<Q: Questions>(
    context: &mut Context<'_, Q>,
    cursor: Cursor,
    fits: fn(Kind) -> bool,
) -> Answer<Option<Vec<Node>>> {
    let place = context.place(&cursor)?;
    let item = context.questions().item_at(&place).filter(|item| fits(item.kind));
    Ok(item.map(|item| nodes(context.state, vec![item])))
}

fn incoming<Q: Questions>(
    context: &mut Context<'_, Q>,
    params: NodeParams,
) -> Answer<Vec<Incoming>> {
    let Some(place) = place_of(context, params.item)? else { return Ok(Vec::new()) };
    context.with_users(&place, |state| {
        let all = state
            .questions
            .callers(&place)
            .into_iter()
            .filter_map(|calls| with_ranges(state, calls));
        all.map(|(from, from_ranges)| Incoming { from, from_ranges }).collect()
    })
}

fn outgoing<Q: Questions>(
    context: &mut Context<'_, Q>,
    params: NodeParams,
) -> Answer<Vec<Outgoing>> {
    let Some(place) = place_of(context, params.item)? else { return Ok(Vec::new()) };
    let all = context
        .questions()
        .callees(&place)
        .into_iter()
        .filter_map(|calls| with_ranges(context.state, calls));
    Ok(all.map(|(to, from_ranges)| Outgoing { to, from_ranges }).collect())
}

fn supertypes<Q: Questions>(context: &mut Context<'_, Q>, params: NodeParams) -> Answer<Vec<Node>> {
    let Some(place) = place_of(context, params.item)? else { return Ok(Vec::new()) };
    Ok(nodes(context.state, context.questions().supertypes(&place)))
}

fn subtypes<Q: Questions>(context: &mut Context<'_, Q>, params: NodeParams) -> Answer<Vec<Node>> {
    let Some(place) = place_of(context, params.item)? else { return Ok(Vec::new()) };
    context.with_users(&place, |state| nodes(state, state.questions.subtypes(&place)))
}

/// A file has no name at its place.
fn place_of<Q: Questions>(context: &mut Context<'_, Q>, node: Node) -> Answer<Option<Span>> {
    if node.kind == symbol::FILE {
        return Ok(None);
    }
    context.span(&Document { uri: node.uri }, node.selection_range).map(Some)
}

fn with_ranges<Q: Questions>(state: &State<Q>, calls: Calls) -> Option<(Node, Vec<Range>)> {
    let ranges = calls.places.iter().map(|place| state.range(place)).collect();
    Some((nodes(state, vec![calls.item]).pop()?, ranges))
}

fn nodes<Q: Questions>(state: &State<Q>, items: Vec<Item>) -> Vec<Node> {
    let kinds = state.client.kinds("/textDocument/documentSymbol/symbolKind");
    let node = |item: Item| {
        Some(Node {
            kind: kinds.symbol(item.kind),
            uri: state.uri(item.span.source().name())?,
            range: state.range(&item.span.source().span(item.extent)),
            selection_range: state.range(&item.span),
            name: item.name,
            detail: item.container,
        })
    };
    items.into_iter().filter_map(node).collect()
}
