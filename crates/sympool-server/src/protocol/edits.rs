//! Changes to documents.

use serde::{Serialize, Serializer};

use super::Range;

/// Edits to any number of documents, in the form that the client takes.
/// [`Context::workspace_edit`](crate::Context::workspace_edit) makes one.
#[derive(Debug, Serialize)]
pub struct WorkspaceEdit(Form);

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
enum Form {
    #[serde(serialize_with = "by_uri")]
    Changes(Vec<DocumentEdit>),
    /// With versions, an editor refuses edits for a text that has changed since.
    DocumentChanges(Vec<DocumentEdit>),
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct DocumentEdit {
    text_document: VersionedDocument,
    edits: Vec<TextEdit>,
}

#[derive(Debug, Serialize)]
struct VersionedDocument {
    uri: String,
    version: Option<i64>,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct TextEdit {
    pub(crate) range: Range,
    pub(crate) new_text: String,
}

impl WorkspaceEdit {
    pub(crate) fn new(changes: Vec<DocumentEdit>, with_versions: bool) -> WorkspaceEdit {
        WorkspaceEdit(if with_versions {
            Form::DocumentChanges(changes)
        } else {
            Form::Changes(changes)
        })
    }
}

impl DocumentEdit {
    pub(crate) fn new(uri: String, version: Option<i64>, edits: Vec<TextEdit>) -> DocumentEdit {
        DocumentEdit { text_document: VersionedDocument { uri, version }, edits }
    }
}

fn by_uri<S: Serializer>(changes: &[DocumentEdit], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(changes.iter().map(|change| (&change.text_document.uri, &change.edits)))
}
