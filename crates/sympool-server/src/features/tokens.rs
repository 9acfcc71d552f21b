//! Semantic tokens: the colour of each name.

use serde::Serialize;
use serde_json::json;
use sympool_diagnostics::TextSize;
use sympool_workspace::{Kind, Mention, Questions};

use crate::client::Client;
use crate::protocol::{Answer, WholeDocument};
use crate::{Context, Handlers, Position, Range};

const TYPES: [&str; 13] = [
    "namespace",
    "type",
    "enum",
    "interface",
    "function",
    "method",
    "macro",
    "variable",
    "property",
    "enumMember",
    "parameter",
    "label",
    "operator",
];
const MODIFIERS: [&str; 4] = ["declaration", "readonly", "defaultLibrary", "modification"];

/// Those of ours that the client knows. A token gives its type and its modifiers by their positions here.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Legend {
    token_types: Vec<&'static str>,
    token_modifiers: Vec<&'static str>,
}

#[derive(Serialize)]
struct Tokens {
    data: Vec<u32>,
}

pub(super) fn register<'a, Q: Questions + 'a>(handlers: &mut Handlers<'a, Q>) {
    handlers.capability(
        "semanticTokensProvider",
        |context| json!({ "legend": Legend::of(&context.state.client), "full": true }),
    );
    handlers.request("textDocument/semanticTokens/full", tokens);
}

fn tokens<Q: Questions>(context: &mut Context<'_, Q>, params: WholeDocument) -> Answer<Tokens> {
    let source = context.source(&params.text_document)?;
    let legend = Legend::of(&context.state.client);
    let mut data = Vec::new();
    let mut last = Position { line: 0, character: 0 };
    let mut last_end = TextSize::new(0);
    for mention in context.questions().mentions(source.name()) {
        let Range { start, end } = context.range(&source, mention.range);
        // Tokens may neither overlap nor span lines.
        let fits = mention.range.start() >= last_end && start.line == end.line;
        let token_type =
            legend.token_types.iter().position(|&known| known == type_of(mention.kind));
        let Some(token_type) = token_type.filter(|_| fits) else { continue };
        let mut modifiers = 0;
        for (bit, modifier) in legend.token_modifiers.iter().enumerate() {
            modifiers |= u32::from(has_modifier(mention, modifier)) << bit;
        }
        let column = if start.line == last.line {
            start.character - last.character
        } else {
            start.character
        };
        data.extend([
            start.line - last.line,
            column,
            end.character - start.character,
            token_type as u32,
            modifiers,
        ]);
        (last, last_end) = (start, mention.range.end());
    }
    Ok(Tokens { data })
}

impl Legend {
    fn of(client: &Client) -> Legend {
        let shared = |ours: &[&'static str], pointer: &str| {
            ours.iter()
                .copied()
                .filter(|&it| client.get(pointer).is_null() || client.lists(pointer, it))
                .collect()
        };
        Legend {
            token_types: shared(&TYPES, "/textDocument/semanticTokens/tokenTypes"),
            token_modifiers: shared(&MODIFIERS, "/textDocument/semanticTokens/tokenModifiers"),
        }
    }
}

fn type_of(kind: Kind) -> &'static str {
    match kind {
        Kind::Module => "namespace",
        Kind::Type => "type",
        Kind::Enum => "enum",
        Kind::Interface => "interface",
        Kind::Function => "function",
        Kind::Method => "method",
        Kind::Macro => "macro",
        Kind::Field => "property",
        Kind::Variant => "enumMember",
        Kind::Parameter => "parameter",
        Kind::Label => "label",
        Kind::Operator => "operator",
        _ => "variable",
    }
}

fn has_modifier(mention: Mention, modifier: &str) -> bool {
    match modifier {
        "declaration" => mention.is_declaration,
        "readonly" => mention.kind == Kind::Constant,
        "defaultLibrary" => mention.is_builtin,
        _ => mention.is_write && !mention.is_declaration,
    }
}
