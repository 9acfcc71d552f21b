//! Holds each message to the types of lsp-types, which others have written from the specification.

use lsp_types::notification::Notification;
use lsp_types::request::Request;
use lsp_types::{lsp_notification, lsp_request};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

pub(crate) fn check_result(method: &str, result: &Value) {
    let mut result = result.clone();
    // The specification has this since 3.17, and lsp-types lacks it.
    if let Some(Value::Object(capabilities)) = result.get_mut("capabilities") {
        capabilities.remove("typeHierarchyProvider");
    }
    let result = &result;
    macro_rules! by_method {
        ($($method:tt)*) => {
            match method {
                $($method => check::<<lsp_request!($method) as Request>::Result>(result),)*
                _ => assert!(method.starts_with("mine/") || method.starts_with("solidity/"), "{method}"),
            }
        };
    }
    by_method!(
        "initialize" "shutdown" "workspace/symbol" "workspace/executeCommand" "workspace/willRenameFiles"
        "textDocument/declaration" "textDocument/definition" "textDocument/typeDefinition"
        "textDocument/implementation" "textDocument/references" "textDocument/documentHighlight"
        "textDocument/documentLink" "textDocument/hover" "textDocument/completion" "textDocument/signatureHelp"
        "textDocument/documentSymbol" "textDocument/foldingRange" "textDocument/selectionRange"
        "textDocument/semanticTokens/full" "textDocument/inlayHint" "textDocument/codeLens" "textDocument/codeAction"
        "textDocument/formatting" "textDocument/prepareRename" "textDocument/rename"
        "textDocument/prepareCallHierarchy" "callHierarchy/incomingCalls" "callHierarchy/outgoingCalls"
        "textDocument/prepareTypeHierarchy" "typeHierarchy/supertypes" "typeHierarchy/subtypes"
    );
}

/// For a request or a notification from the server.
pub(crate) fn check_call(message: &Value) {
    fn request<R: Request>(message: &Value) {
        assert!(message["id"].is_string(), "{message}");
        check::<R::Params>(&message["params"]);
    }
    fn notification<N: Notification>(message: &Value) {
        assert!(message.get("id").is_none(), "{message}");
        check::<N::Params>(&message["params"]);
    }
    assert_ne!(message.get("params"), Some(&Value::Null));
    let check = match message["method"].as_str().unwrap() {
        "client/registerCapability" => request::<lsp_request!("client/registerCapability")>,
        "window/workDoneProgress/create" => {
            request::<lsp_request!("window/workDoneProgress/create")>
        }
        "workspace/applyEdit" => request::<lsp_request!("workspace/applyEdit")>,
        "workspace/configuration" => request::<lsp_request!("workspace/configuration")>,
        "workspace/semanticTokens/refresh" => {
            request::<lsp_request!("workspace/semanticTokens/refresh")>
        }
        "workspace/inlayHint/refresh" => request::<lsp_request!("workspace/inlayHint/refresh")>,
        "workspace/codeLens/refresh" => request::<lsp_request!("workspace/codeLens/refresh")>,
        "$/progress" => notification::<lsp_notification!("$/progress")>,
        "window/logMessage" => notification::<lsp_notification!("window/logMessage")>,
        "window/showMessage" => notification::<lsp_notification!("window/showMessage")>,
        "textDocument/publishDiagnostics" => {
            notification::<lsp_notification!("textDocument/publishDiagnostics")>
        }
        other => return assert!(other.starts_with("mine/"), "{other}"),
    };
    check(message);
}

/// It must be of the type, and have no key that the type does not know.
fn check<T: DeserializeOwned + Serialize>(ours: &Value) {
    let typed: T =
        serde_json::from_value(ours.clone()).unwrap_or_else(|error| panic!("{error}: {ours}"));
    let theirs = serde_json::to_value(typed).unwrap();
    assert!(is_within(ours, &theirs), "{ours}\nwas read as\n{theirs}");
}

fn is_within(ours: &Value, theirs: &Value) -> bool {
    match (ours, theirs) {
        (Value::Object(ours), _) => {
            ours.iter().all(|(key, it)| theirs.get(key).is_some_and(|other| is_within(it, other)))
        }
        (Value::Array(ours), Value::Array(theirs)) => {
            ours.len() == theirs.len()
                && ours.iter().zip(theirs).all(|(it, other)| is_within(it, other))
        }
        _ => ours == theirs,
    }
}

#[test]
#[should_panic = "was read as"]
fn a_misspelt_key_is_found() {
    check_result(
        "textDocument/foldingRange",
        &serde_json::json!([{"startLine": 1, "endLine": 2, "knid": "region"}]),
    );
}
