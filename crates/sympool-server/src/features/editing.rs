//! Quick fixes and other actions, and formatting.

use imara_diff::{Algorithm, Diff, Hunk, InternedInput};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use sympool_diagnostics::{Source, TextRange, TextSize};
use sympool_workspace::{Edit, Questions};

use super::hover::clip;
use crate::protocol::{Answer, TextEdit, WholeDocument};
use crate::publisher::Translated;
use crate::{Context, Document, Handlers, Range, WorkspaceEdit};

const ACTION_LITERALS: &str = "/textDocument/codeAction/codeActionLiteralSupport";

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct ActionParams {
    text_document: Document,
    range: Range,
    #[serde(default)]
    context: Value,
}

#[derive(Serialize)]
struct Action {
    title: String,
    kind: &'static str,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    diagnostics: Vec<Translated>,
    edit: WorkspaceEdit,
}

pub(super) fn register<'a, Q: Questions + 'a>(handlers: &mut Handlers<'a, Q>) {
    handlers.capability("codeActionProvider", |context| {
        context.state.client.get(ACTION_LITERALS).is_object()
    });
    handlers.request("textDocument/codeAction", actions);
    handlers.capability("documentFormattingProvider", |context| context.state.traits.has_formatter);
    handlers.request("textDocument/formatting", format);
}

fn actions<Q: Questions>(
    context: &mut Context<'_, Q>,
    params: ActionParams,
) -> Answer<Vec<Action>> {
    let (selection, state) = (context.span(&params.text_document, params.range)?, &*context.state);
    let (name, mut actions) = (selection.source().name(), Vec::new());
    if !state.client.get(ACTION_LITERALS).is_object() || state.documents.is_view(name) {
        return Ok(actions);
    }
    let only = params.context["only"].as_array();
    for action in state.questions.actions(&selection, &state.files()) {
        let kind = if action.fixes.is_some() { "quickfix" } else { "refactor" };
        let is_wanted = only.is_none_or(|kinds| kinds.iter().any(|it| it == kind || it == ""));
        let is_own = |edit: &Edit| {
            edit.span.source().name() == name && state.documents.uri_of(name).is_some()
        };
        if is_wanted
            && (action.edits.iter().all(is_own) || state.check_edits(&action.edits).is_ok())
        {
            actions.push(Action {
                title: clip(&action.title),
                kind,
                diagnostics: action
                    .fixes
                    .iter()
                    .map(|diagnostic| state.translate(diagnostic))
                    .collect(),
                edit: state.workspace_edit(&action.edits),
            });
        }
    }
    Ok(actions)
}

fn format<Q: Questions>(
    context: &mut Context<'_, Q>,
    params: WholeDocument,
) -> Answer<Vec<TextEdit>> {
    let source = context.source(&params.text_document)?;
    let Some(formatted) = context.questions().formatted(source.name()) else {
        return Ok(Vec::new());
    };
    Ok(differences(&source, &formatted).iter().map(|edit| context.state.text_edit(edit)).collect())
}

/// The edits that lead from a source to another text. Lines that stay are left out, so an editor keeps its marks there.
fn differences(source: &Source, new: &str) -> Vec<Edit> {
    let old = source.text();
    let diff = Diff::compute(Algorithm::Myers, &InternedInput::new(old, new));
    let [old_starts, new_starts] = [old, new].map(|text| {
        let after_breaks = text.match_indices('\n').map(|(at, _)| at + 1);
        [0].into_iter().chain(after_breaks).chain([text.len()]).collect::<Vec<usize>>()
    });
    let mut edits = Vec::new();
    let mut replace = |before: [u32; 2], after: [u32; 2]| {
        let [start, end] = before.map(|line| old_starts[line as usize]);
        let before = &old[start..end];
        let after = &new[new_starts[after[0] as usize]..new_starts[after[1] as usize]];
        let head = shared_len(before.chars(), after.chars(), '\r');
        let tail = shared_len(before[head..].chars().rev(), after[head..].chars().rev(), '\n');
        let [from, to] = [start + head, end - tail].map(|it| TextSize::new(it as u32));
        edits.push(Edit::new(
            source.span(TextRange::new(from, to)),
            &after[head..after.len() - tail],
        ));
    };
    for Hunk { before, after } in diff.hunks() {
        if before.len() != after.len() {
            replace([before.start, before.end], [after.start, after.end]);
            continue;
        }
        for (old_line, new_line) in before.zip(after) {
            replace([old_line, old_line + 1], [new_line, new_line + 1]);
        }
    }
    edits
}

/// The bytes that two texts start with alike. They do not end in `half`, since no position lies within a CRLF.
fn shared_len(
    one: impl Iterator<Item = char>,
    other: impl Iterator<Item = char>,
    half: char,
) -> usize {
    let (mut len, mut last) = (0, None);
    for (character, _) in one.zip(other).take_while(|(a, b)| a == b) {
        (len, last) = (len + character.len_utf8(), Some(character));
    }
    len - usize::from(last == Some(half))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_differences_lead_to_the_new_text_and_split_no_line_break() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut text = || {
            (0..rng.usize(..12))
                .flat_map(|_| rng.choice(['a', '😀', ' ', '\r', '\n']))
                .collect::<String>()
        };
        for _ in 0..5000 {
            let (old, new) = (text(), text());
            let edits = differences(&Source::new("", &old), &new);
            assert_eq!(Edit::apply(&edits).first().map_or(&*old, Source::text), new);
            for at in
                edits.iter().flat_map(|edit| [edit.span.range().start(), edit.span.range().end()])
            {
                let (before, after) = old.split_at(at.into());
                assert!(!(before.ends_with('\r') && after.starts_with('\n')), "{old:?} {new:?}");
            }
        }
    }
}
