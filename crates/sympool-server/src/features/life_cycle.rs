//! The start and the end of a session, and the editor's settings.

use std::path::PathBuf;

use serde_json::{Map, Value, json};
use sympool_workspace::Questions;

use super::synchronization::paths;
use crate::client::Client;
use crate::protocol::{Answer, Units, uri};
use crate::settings::Settings;
use crate::{Context, Handlers};

pub(super) fn register<'a, Q: Questions + 'a>(handlers: &mut Handlers<'a, Q>) {
    handlers.request("initialize", initialize);
    handlers.notification("initialized", initialized);
    handlers.notification("workspace/didChangeConfiguration", change_settings);
    handlers.request("shutdown", |_, _: Value| Ok(()));
    handlers.notification("exit", |_, _: Value| Ok(()));
    handlers.capability("positionEncoding", |context| match context.state.client.units {
        Units::Utf8 => "utf-8",
        Units::Utf16 => "utf-16",
    });
}

fn initialize<Q: Questions>(
    context: &mut Context<'_, Q>,
    params: Map<String, Value>,
) -> Answer<Value> {
    let (state, mut params) = (&mut *context.state, Value::Object(params));
    state.client = Client::new(params["capabilities"].take());
    state.settings.initial =
        Settings::own(params["initializationOptions"].take(), state.traits.name);
    let root = params["rootUri"].as_str().and_then(uri::to_path);
    let root = root.or_else(|| params["rootPath"].as_str().map(PathBuf::from));
    state.folders = paths(&params["workspaceFolders"]).collect();
    if let Some(root) = root.filter(|root| root.has_root() && !state.folders.contains(root)) {
        state.folders.push(root);
    }
    let mut about = json!({ "name": state.name });
    if let Some(version) = &state.version {
        about["version"] = json!(version);
    }
    Ok(json!({ "serverInfo": about }))
}

fn initialized<Q: Questions>(context: &mut Context<'_, Q>, _: Value) -> Answer<()> {
    ask_for_settings(context);
    if context.state.client.has("/workspace/didChangeWatchedFiles/dynamicRegistration") {
        let watcher = |extension: &&str| json!({ "globPattern": format!("**/*.{extension}") });
        let watchers: Vec<Value> = context.state.traits.extensions.iter().map(watcher).collect();
        let registration = json!({
            "id": "watch",
            "method": "workspace/didChangeWatchedFiles",
            "registerOptions": { "watchers": watchers },
        });
        context.request("client/registerCapability", json!({ "registrations": [registration] }));
    }
    if context.state.client.has("/workspace/didChangeConfiguration/dynamicRegistration") {
        let registration = json!({
            "id": "settings",
            "method": "workspace/didChangeConfiguration",
            "registerOptions": { "section": context.state.traits.name },
        });
        context.request("client/registerCapability", json!({ "registrations": [registration] }));
    }
    Ok(())
}

/// Some editors send the settings, and others only say that they have changed.
fn change_settings<Q: Questions>(
    context: &mut Context<'_, Q>,
    mut params: Map<String, Value>,
) -> Answer<()> {
    match params.remove("settings") {
        Some(settings) if settings.is_object() => {
            context.state.settings.later = Settings::own(settings, context.state.traits.name);
        }
        _ => ask_for_settings(context),
    }
    Ok(())
}

fn ask_for_settings<Q: Questions>(context: &mut Context<'_, Q>) {
    if context.state.client.has("/workspace/configuration") {
        context
            .post
            .ask(Settings::REQUEST, json!({ "items": [{ "section": context.state.traits.name }] }));
    }
}
