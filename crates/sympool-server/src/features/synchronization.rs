//! The notifications about documents, files and folders. They are only noted, and nothing is checked yet.

use std::path::PathBuf;

use serde::Deserialize;
use serde_json::{Value, json};
use sympool_workspace::{Change, Questions};

use crate::documents::TextChange;
use crate::protocol::numbers::sync;
use crate::protocol::{Answer, WholeDocument, uri};
use crate::state::State;
use crate::{Context, Handlers};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct OpenParams {
    text_document: OpenedDocument,
}

#[derive(Deserialize)]
struct OpenedDocument {
    uri: String,
    version: Option<i64>,
    text: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct ChangeParams {
    text_document: ChangedDocument,
    content_changes: Vec<TextChange>,
}

#[derive(Deserialize)]
struct ChangedDocument {
    uri: String,
    version: Option<i64>,
}

pub(super) fn register<'a, Q: Questions + 'a>(handlers: &mut Handlers<'a, Q>) {
    handlers.capability(
        "textDocumentSync",
        |_| json!({ "openClose": true, "change": sync::INCREMENTAL }),
    );
    handlers.notification("textDocument/didOpen", open);
    handlers.notification("textDocument/didChange", change);
    handlers.notification("textDocument/didClose", close);
    handlers.notification("workspace/didChangeWatchedFiles", change_files);
    handlers.capability(
        "workspace.workspaceFolders",
        |_| json!({ "supported": true, "changeNotifications": true }),
    );
    handlers.notification("workspace/didChangeWorkspaceFolders", change_folders);
}

/// The paths of a list of things that each have a `uri`.
pub(super) fn paths(list: &Value) -> impl Iterator<Item = PathBuf> {
    list.as_array().into_iter().flatten().filter_map(|item| uri::to_path(item["uri"].as_str()?))
}

fn open<Q: Questions>(context: &mut Context<'_, Q>, params: OpenParams) -> Answer<()> {
    let OpenedDocument { uri, version, text } = params.text_document;
    let State { documents, host, traits, folders, needs_look, has_changes, .. } =
        &mut *context.state;
    documents.open(uri.clone(), text, version.unwrap_or(0), &**host, traits.extensions);
    *has_changes = true;
    // If no search has found it, the files beside it may be new.
    if let Some(document) = documents.get(&uri).filter(|document| document.path.is_some()) {
        *needs_look |= folders.is_empty() || host.why_library(&document.name, false).is_some();
    }
    Ok(())
}

fn change<Q: Questions>(context: &mut Context<'_, Q>, params: ChangeParams) -> Answer<()> {
    let (state, ChangedDocument { uri, version }) = (&mut *context.state, params.text_document);
    state.has_changes = true;
    state.documents.change(&uri, version.unwrap_or(0), params.content_changes, state.client.units)
}

fn close<Q: Questions>(context: &mut Context<'_, Q>, params: WholeDocument) -> Answer<()> {
    context.state.has_changes = true;
    context.state.documents.close(&params.text_document.uri);
    Ok(())
}

fn change_files<Q: Questions>(context: &mut Context<'_, Q>, params: Value) -> Answer<()> {
    let State { questions, host, needs_look, has_changes, .. } = &mut *context.state;
    for path in paths(&params["changes"]) {
        questions.note(Change::Reload(&host.name(&host.real_path(&path))));
    }
    (*needs_look, *has_changes) = (true, true);
    Ok(())
}

fn change_folders<Q: Questions>(context: &mut Context<'_, Q>, params: Value) -> Answer<()> {
    let (state, event) = (&mut *context.state, &params["event"]);
    state.folders.retain(|folder| paths(&event["removed"]).all(|removed| removed != *folder));
    state.folders.extend(paths(&event["added"]));
    state.needs_look = true;
    Ok(())
}
