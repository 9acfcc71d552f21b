//! What is shown only if the language provides it: signatures, hints and lenses.

use serde::{Deserialize, Serialize};
use serde_json::json;
use sympool_diagnostics::TextRange;
use sympool_workspace::Questions;

use super::hover::{clip, documentation};
use crate::protocol::{Answer, Markup, WholeDocument};
use crate::{Context, Cursor, Document, Handlers, Position, Range};

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct SignatureHelp {
    signatures: Vec<Signature>,
    active_signature: usize,
    active_parameter: usize,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Signature {
    label: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    documentation: Option<Markup>,
    parameters: Vec<Parameter>,
    active_parameter: usize,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Parameter {
    Text {
        label: String,
    },
    /// They count UTF-16, whatever positions do.
    Offsets {
        label: [usize; 2],
    },
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct HintParams {
    text_document: Document,
    range: Range,
}

#[derive(Serialize)]
struct Hint {
    position: Position,
    label: String,
}

#[derive(Serialize)]
struct Lens {
    range: Range,
    command: Command,
}

#[derive(Serialize)]
struct Command {
    title: String,
    /// A lens has its title only in a command. Editors take an empty one for none.
    command: String,
    arguments: [Cursor; 1],
}

pub(super) fn register<'a, Q: Questions + 'a>(handlers: &mut Handlers<'a, Q>) {
    handlers.capability("signatureHelpProvider", |context| {
        context.state.traits.has_signatures.then(|| json!({ "triggerCharacters": ["(", ","] }))
    });
    handlers.request("textDocument/signatureHelp", signatures);
    handlers.capability("inlayHintProvider", |context| context.state.traits.has_hints);
    handlers.request("textDocument/inlayHint", hints);
    handlers.capability("codeLensProvider", |context| {
        context.state.traits.has_lenses.then(|| json!({}))
    });
    handlers.request("textDocument/codeLens", lenses);
}

fn signatures<Q: Questions>(
    context: &mut Context<'_, Q>,
    cursor: Cursor,
) -> Answer<Option<SignatureHelp>> {
    let (place, client) = (context.place(&cursor)?, &context.state.client);
    let prefix = "/textDocument/signatureHelp/signatureInformation";
    let takes_offsets = client.has(&format!("{prefix}/parameterInformation/labelOffsetSupport"));
    let is_markdown = client.prefers_markdown(&format!("{prefix}/documentationFormat"));
    let mut signatures = Vec::new();
    for found in context.questions().signatures(&place) {
        let parameter = |&range: &TextRange| {
            let before = found.label.get(..range.start().into())?;
            let text = found.label.get(std::ops::Range::from(range))?;
            let start = before.encode_utf16().count();
            Some(if takes_offsets {
                Parameter::Offsets { label: [start, start + text.encode_utf16().count()] }
            } else {
                Parameter::Text { label: text.to_owned() }
            })
        };
        signatures.push(Signature {
            // Like for like, so that the offsets hold.
            label: found.label.replace(char::is_control, " "),
            documentation: documentation(&found.documentation, is_markdown),
            parameters: found.parameters.iter().filter_map(parameter).collect(),
            active_parameter: found.active,
        });
    }
    let active = signatures.first().map(|best| best.active_parameter);
    Ok(active.map(|active_parameter| SignatureHelp {
        signatures,
        active_signature: 0,
        active_parameter,
    }))
}

fn hints<Q: Questions>(context: &mut Context<'_, Q>, params: HintParams) -> Answer<Vec<Hint>> {
    let (span, mut hints) = (context.span(&params.text_document, params.range)?, Vec::new());
    for hint in context.questions().hints(&span).into_iter().filter(|hint| !hint.label.is_empty()) {
        let position = context.state.client.units.position(span.source(), hint.offset);
        hints.push(Hint { position, label: clip(&hint.label) });
    }
    Ok(hints)
}

fn lenses<Q: Questions>(context: &mut Context<'_, Q>, params: WholeDocument) -> Answer<Vec<Lens>> {
    let (source, mut lenses) = (context.source(&params.text_document)?, Vec::new());
    for lens in context.questions().lenses(source.name()) {
        let range = context.range(&source, lens.range);
        let arguments =
            [Cursor { text_document: params.text_document.clone(), position: range.start }];
        let command = Command {
            title: clip(&lens.title),
            command: lens.command.unwrap_or_default(),
            arguments,
        };
        lenses.push(Lens { range, command });
    }
    Ok(lenses)
}
