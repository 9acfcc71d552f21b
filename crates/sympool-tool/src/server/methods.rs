//! The way from each method to its handler.

use std::path::PathBuf;

use serde::{Deserialize, Deserializer, Serialize};
use serde_json::Value;
use sympool_workspace::FrontEnd;

use super::state::State;
use super::transport::{Answer, Code};
use super::uri;
use crate::Search;
use crate::paths::real_path;

#[derive(Deserialize)]
struct Document {
    uri: String,
    version: Option<i64>,
    text: Option<String>,
}

/// Takes note of a notification. Nothing is checked yet.
pub(super) fn note<F: FrontEnd>(
    state: &mut State<F>,
    method: &str,
    mut params: Value,
) -> Answer<()> {
    let mut take = |key: &str| params.get_mut(key).map(Value::take).unwrap_or_default();
    let State { documents, disk, client, workspace, folders, found, needs_scan, .. } = state;
    match method {
        "textDocument/didOpen" => {
            let Document { uri, version, text } = parse(take("textDocument"))?;
            let text = text.ok_or_else(|| Code::InvalidParams.because("missing field `text`"))?;
            // The files beside it may be new.
            let is_outside = |path: PathBuf| {
                path.parent().is_some_and(|it| !found.inside.contains(&real_path(it)))
            };
            *needs_scan |= uri::to_path(&uri).is_some_and(is_outside);
            documents.open(uri, text, version.unwrap_or(0), disk, Search::for_language::<F>());
        }
        "textDocument/didChange" => {
            let Document { uri, version, .. } = parse(take("textDocument"))?;
            let changes = parse(take("contentChanges"))?;
            documents.change(&uri, version.unwrap_or(0), changes, client.units)?;
        }
        "textDocument/didClose" => documents.close(&parse::<Document>(take("textDocument"))?.uri),
        "workspace/didChangeWatchedFiles" => {
            for path in paths(&take("changes")) {
                workspace.reload(&disk.name(&real_path(&path)));
            }
            *needs_scan = true;
        }
        "workspace/didChangeWorkspaceFolders" => {
            let event = take("event");
            folders.retain(|folder| paths(&event["removed"]).all(|removed| removed != *folder));
            folders.extend(paths(&event["added"]));
            *needs_scan = true;
        }
        _ => {}
    }
    Ok(())
}

pub(super) fn answer<F: FrontEnd>(
    state: &mut State<F>,
    method: &str,
    params: &Value,
) -> Answer<String> {
    type Handler<F> = fn(&mut State<F>, &str, &Value) -> Answer<String>;
    let handler: Handler<F> = match method.strip_prefix("textDocument/") {
        Some("definition") => |state, name, params| reply(state.definition(name, parse(params)?)),
        Some("typeDefinition") => {
            |state, name, params| reply(state.type_definition(name, parse(params)?))
        }
        Some("implementation") => {
            |state, name, params| reply(state.implementation(name, parse(params)?))
        }
        Some("references") => |state, name, params| reply(state.references(name, parse(params)?)),
        Some("documentHighlight") => {
            |state, name, params| reply(state.highlights(name, parse(params)?))
        }
        Some("hover") => |state, name, params| reply(state.hover(name, parse(params)?)),
        Some("documentSymbol") => |state, name, _| reply(state.outline(name)),
        Some("foldingRange") => |state, name, _| reply(state.folds(name)),
        Some("semanticTokens/full") => |state, name, _| reply(state.semantic_tokens(name)),
        Some("completion") => |state, name, params| reply(state.completion(name, parse(params)?)),
        Some("prepareRename") => {
            |state, name, params| reply(state.prepare_rename(name, parse(params)?))
        }
        Some("rename") => |state, name, params| reply(state.rename(name, parse(params)?)),
        Some("codeAction") => |state, name, params| reply(state.quick_fixes(name, parse(params)?)),
        Some("formatting") => |state, name, _| reply(state.format(name)),
        _ if method == "workspace/symbol" => {
            return reply(Ok(state.search(&parse::<String>(&params["query"])?)));
        }
        _ if method == "workspace/willRenameFiles" => {
            return reply(state.will_rename_files(&parse::<Vec<_>>(&params["files"])?));
        }
        _ => return Err(Code::MethodNotFound.because(format_args!("unknown method `{method}`"))),
    };
    let Document { uri, .. } = parse(&params["textDocument"])?;
    let name = state.documents.focus(&uri, &mut state.workspace)?;
    state.apply(&mut |_, _| {});
    handler(state, &name, params)
}

/// The paths of a list of things that each have a `uri`.
pub(super) fn paths(list: &Value) -> impl Iterator<Item = PathBuf> {
    list.as_array().into_iter().flatten().filter_map(|item| uri::to_path(item["uri"].as_str()?))
}

fn parse<'de, P: Deserialize<'de>>(params: impl Deserializer<'de>) -> Answer<P> {
    P::deserialize(params).map_err(|error| Code::InvalidParams.because(error))
}

pub(super) fn reply(result: Answer<impl Serialize>) -> Answer<String> {
    serde_json::to_string(&result?).map_err(|error| Code::InternalError.because(error))
}
