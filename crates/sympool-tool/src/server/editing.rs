//! The requests that lead to edits: completion, rename, quick fixes and formatting.

use serde::{Deserialize, Serialize, Serializer};
use serde_json::{Value, json};
use sympool_diagnostics::{Span, TextRange, TextSize};
use sympool_workspace::FrontEnd;

use super::position::{Position, Range};
use super::state::{At, State};
use super::transport::{Answer, Code};

/// How many quick fixes are offered for one selection.
const MAX_FIXES: usize = 100;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct RenameParams {
    position: Position,
    new_name: String,
}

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
        let (source, client) = (file.source().clone(), &self.client);
        let found = self.workspace.complete(name, offset, &self.disk);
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

    pub(super) fn prepare_rename(&self, name: &str, at: At) -> Answer<Option<Range>> {
        let (file, offset) = self.cursor(name, at.position)?;
        let found = file.renamable_at(offset).filter(|_| !self.is_view(name));
        Ok(found.map(|found| self.client.units.range(file.source(), found.range)))
    }

    pub(super) fn rename(&mut self, name: &str, params: RenameParams) -> Answer<WorkspaceEdit> {
        self.with_users(name, params.position, |state, is_wide| {
            state.rename_whole(name, &params, is_wide)
        })
    }

    /// `is_wide` says whether other files may use the name.
    fn rename_whole(
        &self,
        name: &str,
        params: &RenameParams,
        is_wide: bool,
    ) -> Answer<WorkspaceEdit> {
        let refuse = |cause: String| Err(Code::RequestFailed.because(cause));
        if self.is_view(name) {
            return refuse("this document is only a view of a file".into());
        }
        if is_wide && self.found.is_past_limit {
            return refuse(format!("{}, so some uses might be missed", self.describe_limit()));
        }
        let (file, offset) = self.cursor(name, params.position)?;
        let spans =
            file.rename(offset, &params.new_name).map_err(|it| Code::RequestFailed.because(it))?;

        // A text that the workspace does not have may use the name too.
        let mut documents =
            self.documents.iter().filter(|(_, it)| !it.is_view && (is_wide || it.name == name));
        if let Some((uri, _)) = documents.find(|(uri, it)| !self.documents.is_current(uri, it)) {
            return refuse(format!(
                "{uri} is also open under another name, with another text; close one"
            ));
        }
        let hard_links = self.disk.hard_links();
        let is_linked = |span: &Span| hard_links.get_key_value(span.source().name());
        if let Some((one, other)) = spans.iter().find_map(is_linked) {
            return refuse(format!("{one} and {other} are hard links to one file"));
        }
        Ok(self.replace(&spans, &params.new_name))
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
        let actions = fixes.take(MAX_FIXES).map(|(diagnostic, fix)| {
            json!({
                "title": fix.to_string(),
                "kind": "quickfix",
                "diagnostics": [self.translate(diagnostic)],
                "edit": self.replace(&[fix.span().clone()], fix.replacement()),
            })
        });
        Ok(actions.collect())
    }

    pub(super) fn format(&self, name: &str) -> Answer<Vec<TextEdit>> {
        let (file, formatter) = (self.file(name)?, self.workspace.front_end().formatter());
        let formatted = formatter.filter(|_| file.tree().is_some()).and_then(|format| format(file));
        let source = file.source();
        let range = self.client.units.range(source, TextRange::up_to(TextSize::of(source.text())));
        let changed = formatted.into_iter().filter(|text| text != source.text());
        Ok(changed.map(|new_text| TextEdit { range, new_text }).collect())
    }

    fn is_view(&self, name: &str) -> bool {
        self.documents
            .uri_of(name)
            .is_some_and(|uri| self.documents.get(uri).is_ok_and(|it| it.is_view))
    }

    /// The spans of one file must stand together. Each document that has that file's text gets the edits.
    fn replace(&self, spans: &[Span], text: &str) -> WorkspaceEdit {
        let mut changes: Vec<DocumentEdit> = Vec::new();
        for spans in spans.chunk_by(|left, right| left.source().name() == right.source().name()) {
            let name = spans[0].source().name();
            let edit =
                |span: &Span| TextEdit { range: self.range(span), new_text: text.to_owned() };
            let targets: Vec<(String, Option<i64>)> = match self.documents.uri_of(name) {
                None => self.uri(name).map(|uri| (uri, None)).into_iter().collect(),
                Some(_) => (self.documents.of_file(name))
                    .filter(|(uri, document)| self.documents.is_current(uri, document))
                    .map(|(uri, document)| (uri.to_owned(), Some(document.version)))
                    .collect(),
            };
            changes.extend(targets.into_iter().map(|(uri, version)| DocumentEdit {
                text_document: VersionedDocument { uri, version },
                edits: spans.iter().map(edit).collect(),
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
