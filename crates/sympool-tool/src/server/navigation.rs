//! The requests about the name under the cursor that only read: where it is declared, used and implemented, and hover.

use serde::Deserialize;
use serde_json::{Value, json};
use sympool_diagnostics::{Span, escape};
use sympool_scope::Relation;
use sympool_workspace::{FrontEnd, Hover};

use super::position::Position;
use super::state::{At, Location, State};
use super::transport::Answer;

/// How much of a long declaration or comment a hover shows.
const MAX_HOVER_LINES: usize = 50;
const MAX_HOVER_LINE_LEN: usize = 200;

#[derive(Deserialize)]
pub(super) struct ReferenceParams {
    position: Position,
    #[serde(default)]
    context: Value,
}

impl<F: FrontEnd> State<F> {
    pub(super) fn definition(&self, name: &str, at: At) -> Answer<Value> {
        let (file, offset) = self.cursor(name, at.position)?;
        let found = self.locations(&file.definitions(offset));
        Ok(if found.len() > 1 { json!(found) } else { json!(found.first()) })
    }

    pub(super) fn type_definition(&self, name: &str, at: At) -> Answer<Vec<Location>> {
        let (file, offset) = self.cursor(name, at.position)?;
        Ok(self.locations(&file.related(offset, Relation::HasType)))
    }

    pub(super) fn implementation(&mut self, name: &str, at: At) -> Answer<Vec<Location>> {
        self.with_users(name, at.position, |state| {
            let (file, offset) = state.cursor(name, at.position)?;
            Ok(state.locations(&file.implementations(offset)))
        })
    }

    pub(super) fn references(
        &mut self,
        name: &str,
        params: ReferenceParams,
    ) -> Answer<Option<Vec<Location>>> {
        self.with_users(name, params.position, |state| {
            let (file, offset) = state.cursor(name, params.position)?;
            Ok(file.occurrence_at(offset).and_then(|found| found.binding).map(|binding| {
                let spans = state
                    .workspace
                    .references(binding, params.context["includeDeclaration"] == true);
                state.locations(&spans)
            }))
        })
    }

    pub(super) fn highlights(&self, name: &str, at: At) -> Answer<Vec<Value>> {
        let (file, offset) = self.cursor(name, at.position)?;
        let highlights = file.highlights(offset).into_iter().map(|found| {
            let range = self.client.units.range(file.source(), found.range);
            json!({ "range": range, "kind": if found.is_write { 3 } else { 2 } })
        });
        Ok(highlights.collect())
    }

    pub(super) fn hover(&self, name: &str, at: At) -> Answer<Option<Value>> {
        let (file, offset) = self.cursor(name, at.position)?;
        Ok(file.hover(offset).map(|Hover { range, code, documentation, .. }| {
            let (code, documentation) = (clip(&code), clip(&documentation));
            let (kind, mut parts) = match self.client.prefers_markdown {
                true => ("markdown", vec![fenced(&code, F::NAME), literal(&documentation)]),
                false => ("plaintext", vec![code, documentation]),
            };
            parts.retain(|part| !part.is_empty());
            let range = self.client.units.range(file.source(), range);
            json!({ "contents": { "kind": kind, "value": parts.join("\n\n") }, "range": range })
        }))
    }

    fn locations(&self, spans: &[Span]) -> Vec<Location> {
        spans.iter().filter_map(|span| self.location(span)).collect()
    }
}

/// Cuts a text to size, and escapes its control characters.
fn clip(text: &str) -> String {
    let clip_line = |line: &str| {
        let end = line.floor_char_boundary(MAX_HOVER_LINE_LEN);
        let ellipsis = if end < line.len() { "…" } else { "" };
        format!("{}{ellipsis}", escape(&line[..end].replace('\t', "    ")))
    };
    let mut lines = text.lines().flat_map(|line| line.split('\r'));
    let mut shown: Vec<String> = lines.by_ref().take(MAX_HOVER_LINES).map(clip_line).collect();
    shown.extend(lines.next().map(|_| "…".to_owned()));
    shown.join("\n")
}

fn fenced(code: &str, language: &str) -> String {
    // The fence must be longer than any run of backticks inside it.
    let longest = code.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}{language}\n{code}\n{fence}")
}

/// Markdown that shows as this very text, so that a comment can bring no link, image or HTML into the editor.
fn literal(text: &str) -> String {
    let mut markdown = String::new();
    for line in text.split_inclusive('\n').map(|line| line.trim_start_matches(' ')) {
        for (at, character) in line.char_indices() {
            let is_block_mark = at == 0 && "#+-=".contains(character);
            markdown.extend((is_block_mark || "\\`*_[]<>&|~$".contains(character)).then_some('\\'));
            markdown.push(character);
        }
    }
    markdown
}
