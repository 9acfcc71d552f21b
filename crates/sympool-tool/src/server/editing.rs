//! The requests that lead to edits: completion, quick fixes and formatting.

use serde::{Deserialize, Serialize, Serializer};
use serde_json::{Value, json};
use sympool_diagnostics::{Span, TextRange, TextSize};
use sympool_workspace::{Edit, FrontEnd};

use super::position::Range;
use super::state::{At, State};
use super::transport::Answer;

/// How many quick fixes are offered for one selection.
const MAX_FIXES: usize = 100;

#[derive(Deserialize)]
pub(super) struct CodeActionParams {
    range: Range,
    #[serde(default)]
    context: Value,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct CompletionItem {
    label: String,
    kind: u64,
    detail: &'static str,
    text_edit: CompletionEdit,
}

#[derive(Serialize)]
#[serde(untagged, rename_all_fields = "camelCase")]
enum CompletionEdit {
    Plain(TextEdit),
    Choice { new_text: String, insert: Range, replace: Range },
}

#[derive(Clone, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct TextEdit {
    range: Range,
    new_text: String,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum WorkspaceEdit {
    #[serde(serialize_with = "by_uri")]
    Changes(Vec<DocumentEdit>),
    /// With versions, an editor refuses edits for a text that has changed since.
    DocumentChanges(Vec<DocumentEdit>),
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct DocumentEdit {
    text_document: VersionedDocument,
    edits: Vec<TextEdit>,
}

#[derive(Serialize)]
struct VersionedDocument {
    uri: String,
    version: Option<i64>,
}

impl<F: FrontEnd> State<F> {
    pub(super) fn completion(&mut self, name: &str, at: At) -> Answer<Vec<CompletionItem>> {
        let (file, offset) = self.cursor(name, at.position)?;
        let source = file.source().clone();
        let (workspace, disk) = self.workspace_and_disk();
        let found = workspace.complete(name, offset, &disk);
        let client = &self.client;
        let word = found.range.cover_offset(offset);
        let [insert, replace] =
            [TextRange::new(word.start(), offset), word].map(|it| client.units.range(&source, it));
        let items = found.items.into_iter().map(|item| {
            let new_text = item.spelling.unwrap_or_else(|| item.name.clone());
            let text_edit = match client.takes_replace_ranges {
                true => CompletionEdit::Choice { new_text, insert, replace },
                false => CompletionEdit::Plain(TextEdit { range: insert, new_text }),
            };
            CompletionItem {
                label: item.name,
                kind: client.completion_kind(item.kind),
                detail: item.noun,
                text_edit,
            }
        });
        Ok(items.collect())
    }

    pub(super) fn quick_fixes(&self, name: &str, params: CodeActionParams) -> Answer<Vec<Value>> {
        let file = self.file(name)?;
        let asked = self.client.units.text_range(file.source(), params.range);
        let kinds = params.context["only"].as_array();
        let is_wanted =
            kinds.is_none_or(|kinds| kinds.iter().any(|kind| kind == "quickfix" || kind == ""));
        if !is_wanted || !self.client.takes_code_actions || self.is_view(name) {
            return Ok(Vec::new());
        }
        let is_asked =
            |span: &Span| span.source().name() == name && span.range().intersect(asked).is_some();
        let diagnostics = self.workspace.diagnostics(&[file]);
        let asked =
            diagnostics[0].iter().filter(|diagnostic| diagnostic.span().is_some_and(is_asked));
        let fixes = asked.flat_map(|diagnostic| {
            diagnostic.suggestions().iter().map(move |fix| (diagnostic, fix))
        });
        let mut actions = Vec::new();
        for (diagnostic, fix) in fixes.take(MAX_FIXES) {
            let edits = [Edit::new(fix.span().clone(), fix.replacement())];
            let edited = fix.span().source().name();
            if self.workspace.file(edited).is_some_and(|file| file.is_library())
                || edited != name && self.check_edits(&edits).is_err()
            {
                continue;
            }
            actions.push(json!({
                "title": fix.to_string(),
                "kind": "quickfix",
                "diagnostics": [self.translate(diagnostic)],
                "edit": self.workspace_edit(&edits),
            }));
        }
        Ok(actions)
    }

    pub(super) fn format(&self, name: &str) -> Answer<Vec<TextEdit>> {
        let (file, formatter) = (self.file(name)?, self.workspace.front_end().formatter());
        let formatted = formatter.filter(|_| file.tree().is_some()).and_then(|format| format(file));
        let source = file.source();
        let range = self.client.units.range(source, TextRange::up_to(TextSize::of(source.text())));
        let changed = formatted.into_iter().filter(|text| text != source.text());
        Ok(changed.map(|new_text| TextEdit { range, new_text }).collect())
    }

    pub(super) fn is_view(&self, name: &str) -> bool {
        self.documents
            .uri_of(name)
            .is_some_and(|uri| self.documents.get(uri).is_ok_and(|it| it.is_view))
    }

    /// The edits of one file must stand together. Each document that has that file's text gets them.
    pub(super) fn workspace_edit(&self, edits: &[Edit]) -> WorkspaceEdit {
        let mut changes: Vec<DocumentEdit> = Vec::new();
        let translate =
            |edit: &Edit| TextEdit { range: self.range(&edit.span), new_text: edit.text.clone() };
        for edits in edits.chunk_by(|a, b| a.span.source().name() == b.span.source().name()) {
            let name = edits[0].span.source().name();
            let targets: Vec<(String, Option<i64>)> = match self.documents.uri_of(name) {
                None => self.uri(name).map(|uri| (uri, None)).into_iter().collect(),
                Some(_) => (self.documents.of_file(name))
                    .filter(|(uri, document)| self.documents.is_current(uri, document))
                    .map(|(uri, document)| (uri.to_owned(), Some(document.version)))
                    .collect(),
            };
            changes.extend(targets.into_iter().map(|(uri, version)| DocumentEdit {
                text_document: VersionedDocument { uri, version },
                edits: edits.iter().map(translate).collect(),
            }));
        }
        match self.client.takes_versioned_edits {
            true => WorkspaceEdit::DocumentChanges(changes),
            false => WorkspaceEdit::Changes(changes),
        }
    }
}

fn by_uri<S: Serializer>(changes: &[DocumentEdit], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(changes.iter().map(|change| (&change.text_document.uri, &change.edits)))
}
