//! All that the server knows, and the conversion of places for its client.

use std::path::PathBuf;

use sympool_diagnostics::Span;
use sympool_workspace::{Edit, Questions, Traits};

use crate::Host;
use crate::client::Client;
use crate::documents::Documents;
use crate::files::{Files, Projects};
use crate::protocol::{DocumentEdit, Location, Range, TextEdit, WorkspaceEdit};
use crate::publisher::Publisher;
use crate::settings::Settings;

pub(crate) struct State<Q> {
    pub(crate) questions: Q,
    pub(crate) traits: Traits,
    pub(crate) host: Box<dyn Host>,
    pub(crate) name: String,
    pub(crate) version: Option<String>,
    pub(crate) echoes_at_imports: bool,

    pub(crate) phase: Phase,
    pub(crate) client: Client,
    pub(crate) documents: Documents,
    /// The editor's folders, as it spells them.
    pub(crate) folders: Vec<PathBuf>,
    pub(crate) projects: Projects,
    pub(crate) settings: Settings,
    pub(crate) load: Load,
    pub(crate) needs_look: bool,

    pub(crate) publisher: Publisher,
    /// Whether some diagnostics may differ from those that were published.
    pub(crate) has_news: bool,
    /// Whether a text or a setting has changed since the last update. If not, an update only serves a question.
    pub(crate) has_changes: bool,
    /// Whether a document that was not edited may have other tokens, hints or lenses.
    pub(crate) needs_refresh: bool,
    /// What the user has yet to be told.
    pub(crate) warnings: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Phase {
    Starting,
    /// `initialize` is answered, and the client has said nothing since.
    Waiting,
    Running,
    ShutDown,
}

/// Whether the files that the host has found are loaded.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Load {
    NotYet,
    /// The user has cancelled that, so it waits for a question that needs them.
    PutOff,
    All,
}

impl<Q: Questions> State<Q> {
    pub(crate) fn new(questions: Q, host: Box<dyn Host>) -> State<Q> {
        let traits = questions.traits();
        State {
            questions,
            host,
            name: traits.name.to_owned(),
            traits,
            version: None,
            echoes_at_imports: false,
            phase: Phase::Starting,
            client: Client::default(),
            documents: Documents::default(),
            folders: Vec::new(),
            projects: Projects::default(),
            settings: Settings::default(),
            load: Load::NotYet,
            needs_look: true,
            publisher: Publisher::default(),
            has_news: false,
            has_changes: false,
            needs_refresh: false,
            warnings: Vec::new(),
        }
    }

    pub(crate) fn files(&self) -> Files<'_> {
        Files { host: &*self.host, documents: &self.documents, projects: &self.projects }
    }

    pub(crate) fn questions_and_files(&mut self) -> (&mut Q, Files<'_>) {
        let State { questions, host, documents, projects, .. } = self;
        (questions, Files { host: &**host, documents, projects })
    }

    /// The editor is given the spelling that it has used for a file, or for a folder around it.
    pub(crate) fn uri(&self, name: &str) -> Option<String> {
        self.documents.uri_of(name).map(str::to_owned).or_else(|| self.host.uri(name))
    }

    pub(crate) fn range(&self, span: &Span) -> Range {
        self.client.units.range(span.source(), span.range())
    }

    pub(crate) fn location(&self, span: &Span) -> Option<Location> {
        Some(Location { uri: self.uri(span.source().name())?, range: self.range(span) })
    }

    pub(crate) fn locations(&self, spans: &[Span]) -> Vec<Location> {
        spans.iter().filter_map(|span| self.location(span)).collect()
    }

    pub(crate) fn text_edit(&self, edit: &Edit) -> TextEdit {
        TextEdit { range: self.range(&edit.span), new_text: edit.text.clone() }
    }

    /// Each document that has a file's text gets that file's edits.
    pub(crate) fn workspace_edit(&self, edits: &[Edit]) -> WorkspaceEdit {
        let mut changes: Vec<DocumentEdit> = Vec::new();
        for edits in Edit::by_file(edits) {
            let name = edits[0].span.source().name();
            let text_edits = || edits.iter().map(|edit| self.text_edit(edit)).collect();
            if self.documents.uri_of(name).is_none() {
                changes
                    .extend(self.uri(name).map(|uri| DocumentEdit::new(uri, None, text_edits())));
                continue;
            }
            for (uri, document) in self.documents.of_file(name) {
                if self.documents.is_current(uri, document) {
                    changes.push(DocumentEdit::new(
                        uri.to_owned(),
                        Some(document.version),
                        text_edits(),
                    ));
                }
            }
        }
        WorkspaceEdit::new(changes, self.client.has("/workspace/workspaceEdit/documentChanges"))
    }
}
