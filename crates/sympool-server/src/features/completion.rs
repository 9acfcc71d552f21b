//! Completion.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use sympool_diagnostics::TextRange;
use sympool_workspace::{Kind, Questions, Traits};

use super::hover::{clip, documentation};
use crate::protocol::numbers::insert_format;
use crate::protocol::{Answer, Markup, TextEdit};
use crate::{Context, Cursor, Handlers, Range};

/// How many names are given. Of more, the editor asks again as the word grows.
const MAX_NAMES: usize = 200;

#[derive(Deserialize)]
struct Params {
    #[serde(flatten)]
    cursor: Cursor,
    #[serde(default)]
    context: Value,
}

#[derive(Serialize)]
#[serde(untagged, rename_all_fields = "camelCase")]
enum List {
    Whole(Vec<Item>),
    Cut { is_incomplete: bool, items: Vec<Item> },
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Item {
    label: String,
    kind: u8,
    detail: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    documentation: Option<Markup>,
    sort_text: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    insert_text_format: Option<u8>,
    text_edit: Insertion,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    additional_text_edits: Vec<TextEdit>,
}

#[derive(Serialize)]
#[serde(untagged, rename_all_fields = "camelCase")]
enum Insertion {
    Plain(TextEdit),
    Choice { new_text: String, insert: Range, replace: Range },
}

pub(super) fn register<'a, Q: Questions + 'a>(handlers: &mut Handlers<'a, Q>) {
    handlers.capability("completionProvider", |context| {
        let traits = &context.state.traits;
        let mut triggers: Vec<char> =
            ends_of_separators(traits).chain(traits.quotes.chars()).chain(['/']).collect();
        triggers.sort_unstable();
        triggers.dedup();
        json!({ "triggerCharacters": triggers })
    });
    handlers.request("textDocument/completion", complete);
}

fn ends_of_separators(traits: &Traits) -> impl Iterator<Item = char> {
    traits.separators.iter().filter_map(|separator| separator.chars().next_back())
}

fn complete<Q: Questions>(context: &mut Context<'_, Q>, params: Params) -> Answer<List> {
    let place = context.place(&params.cursor)?;
    let (questions, files) = context.state.questions_and_files();
    let mut found = questions.completions_at(&place, MAX_NAMES, &files);
    let state = &*context.state;
    let source = place.source();
    let offset = place.range().start();

    // A `/`, a quote or half a separator is no reason to show names.
    let is_after_separator =
        state.traits.separators.iter().any(|it| source.text()[..offset.into()].ends_with(it));
    if params.context["triggerCharacter"].is_string()
        && found.range.is_empty()
        && !is_after_separator
    {
        found.items.retain(|item| matches!(item.kind, Kind::File | Kind::Folder));
        found.depends_on_word = false;
    }
    // A client that says nothing of completion is a script, to which a plain list is of more use.
    let would_ask_again = state.client.get("/textDocument/completion").is_object();
    let is_incomplete = found.is_cut || found.depends_on_word && would_ask_again;

    let prefix = "/textDocument/completion/completionItem";
    let takes_snippets = state.client.has(&format!("{prefix}/snippetSupport"));
    let takes_choices = state.client.has(&format!("{prefix}/insertReplaceSupport"));
    let is_markdown = state.client.prefers_markdown(&format!("{prefix}/documentationFormat"));
    let kinds = state.client.kinds("/textDocument/completion/completionItemKind");
    let word = found.range.cover_offset(offset);
    let [insert, replace] =
        [TextRange::new(word.start(), offset), word].map(|it| context.range(source, it));

    let mut items: Vec<Item> = Vec::new();
    for mut item in found.items {
        if item.kind == Kind::Snippet && !takes_snippets {
            (item.kind, item.noun, item.spelling) = (Kind::Keyword, Kind::Keyword.as_str(), None);
        }
        let mut new_text = item.spelling.unwrap_or_else(|| item.name.clone());
        // Two edits may not start at one place.
        if let Some(import) =
            item.import.take_if(|import| import.span.range().start() == word.start())
        {
            new_text.insert_str(0, &import.text);
        }
        items.push(Item {
            label: item.name,
            kind: kinds.completion(item.kind),
            detail: if item.signature.is_empty() {
                item.noun.to_owned()
            } else {
                clip(&item.signature)
            },
            documentation: documentation(&item.documentation, is_markdown),
            sort_text: format!("{:04}", items.len()),
            insert_text_format: (item.kind == Kind::Snippet).then_some(insert_format::SNIPPET),
            text_edit: if takes_choices {
                Insertion::Choice { new_text, insert, replace }
            } else {
                Insertion::Plain(TextEdit { range: insert, new_text })
            },
            additional_text_edits: item
                .import
                .iter()
                .map(|import| state.text_edit(import))
                .collect(),
        });
    }
    Ok(if is_incomplete { List::Cut { is_incomplete, items } } else { List::Whole(items) })
}
