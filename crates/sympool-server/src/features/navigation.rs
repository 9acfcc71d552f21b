//! Where a name is declared, used and implemented, and where an import leads.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use sympool_workspace::Questions;

use crate::protocol::numbers::highlight;
use crate::protocol::{Answer, WholeDocument};
use crate::{Context, Cursor, Handlers, Location, Range};

#[derive(Deserialize)]
struct ReferenceParams {
    #[serde(flatten)]
    cursor: Cursor,
    #[serde(default)]
    context: Value,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Targets {
    AtMostOne(Option<Location>),
    Several(Vec<Location>),
}

#[derive(Serialize)]
struct Highlight {
    range: Range,
    kind: u8,
}

#[derive(Serialize)]
struct Link {
    range: Range,
    target: String,
}

pub(super) fn register<'a, Q: Questions + 'a>(handlers: &mut Handlers<'a, Q>) {
    handlers.capability("declarationProvider", |_| true);
    handlers.request("textDocument/declaration", declaration);
    handlers.capability("definitionProvider", |_| true);
    handlers.request("textDocument/definition", definition);
    handlers.capability("typeDefinitionProvider", |_| true);
    handlers.request("textDocument/typeDefinition", type_definition);
    handlers.capability("implementationProvider", |_| true);
    handlers.request("textDocument/implementation", implementation);
    handlers.capability("referencesProvider", |_| true);
    handlers.request("textDocument/references", references);
    handlers.capability("documentHighlightProvider", |_| true);
    handlers.request("textDocument/documentHighlight", highlights);
    handlers.capability("documentLinkProvider", |_| json!({}));
    handlers.request("textDocument/documentLink", links);
}

fn declaration<Q: Questions>(
    context: &mut Context<'_, Q>,
    cursor: Cursor,
) -> Answer<Vec<Location>> {
    let place = context.place(&cursor)?;
    Ok(context.state.locations(&context.questions().declarations(&place)))
}

fn definition<Q: Questions>(context: &mut Context<'_, Q>, cursor: Cursor) -> Answer<Targets> {
    let place = context.place(&cursor)?;
    let mut found = context.state.locations(&context.questions().definitions(&place));
    Ok(if found.len() > 1 { Targets::Several(found) } else { Targets::AtMostOne(found.pop()) })
}

fn type_definition<Q: Questions>(
    context: &mut Context<'_, Q>,
    cursor: Cursor,
) -> Answer<Vec<Location>> {
    let place = context.place(&cursor)?;
    Ok(context.state.locations(&context.questions().type_definitions(&place)))
}

fn implementation<Q: Questions>(
    context: &mut Context<'_, Q>,
    cursor: Cursor,
) -> Answer<Vec<Location>> {
    let place = context.place(&cursor)?;
    context.with_users(&place, |state| state.locations(&state.questions.implementations(&place)))
}

fn references<Q: Questions>(
    context: &mut Context<'_, Q>,
    params: ReferenceParams,
) -> Answer<Option<Vec<Location>>> {
    let place = context.place(&params.cursor)?;
    let with_declarations = params.context["includeDeclaration"] == true;
    context.with_users(&place, |state| {
        Some(state.locations(&state.questions.references_to(&place, with_declarations)?))
    })
}

fn highlights<Q: Questions>(
    context: &mut Context<'_, Q>,
    cursor: Cursor,
) -> Answer<Vec<Highlight>> {
    let (place, mut highlights) = (context.place(&cursor)?, Vec::new());
    for found in context.questions().highlights(&place) {
        let kind = if found.is_write { highlight::WRITE } else { highlight::READ };
        highlights.push(Highlight { range: context.range(place.source(), found.range), kind });
    }
    Ok(highlights)
}

fn links<Q: Questions>(context: &mut Context<'_, Q>, params: WholeDocument) -> Answer<Vec<Link>> {
    let (source, mut links) = (context.source(&params.text_document)?, Vec::new());
    for (path, file) in context.questions().imports(source.name()) {
        let range = context.range(&source, path);
        links.extend(context.state.uri(file).map(|target| Link { range, target }));
    }
    // One path may be added as several imports.
    links.dedup_by_key(|link| link.range);
    Ok(links)
}
