//! What a handler is given.

use std::fmt;

use serde::Serialize;
use serde_json::Value;
use sympool_diagnostics::{Source, Span, TextRange};
use sympool_workspace::{Depth, Edit, Questions};

use crate::mailbox::Post;
use crate::protocol::numbers::error;
use crate::setup::Configure;
use crate::state::State;
use crate::{Cursor, Document, Location, Range, Refusal, WorkspaceEdit};

/// What a [handler](crate::Handlers) is given: the names, the conversion of positions, and the client.
pub struct Context<'a, Q> {
    pub(crate) state: &'a mut State<Q>,
    pub(crate) post: Post<'a>,
    pub(crate) configure: &'a mut Configure<'a, Q>,
}

impl<Q: Questions> Context<'_, Q> {
    /// What knows the names. It is up to date for the open documents and what they import, for a file that was just
    /// [asked for](Context::source), and after [`load_all`](Context::load_all) for all.
    pub fn questions(&self) -> &Q {
        &self.state.questions
    }

    /// The text of a document, be it open or not. The questions know its file by that source's name.
    ///
    /// # Errors
    ///
    /// When it is not open and cannot be read, or the server is ending.
    pub fn source(&mut self, document: &Document) -> Result<Source, Refusal> {
        if self.state.has_changes || self.state.needs_look {
            self.catch_up();
        }
        let State { documents, host, questions, .. } = &mut *self.state;
        let name = documents.focus(&document.uri, &**host, questions)?;
        self.update(Depth::Open)?;
        let unknown = || Refusal::with_code(error::INTERNAL_ERROR, "the document was not checked");
        self.questions().source(&name).ok_or_else(unknown)
    }

    /// The position of a request, as an empty span.
    ///
    /// # Errors
    ///
    /// As for [`source`](Context::source).
    pub fn place(&mut self, cursor: &Cursor) -> Result<Span, Refusal> {
        self.span(&cursor.text_document, Range { start: cursor.position, end: cursor.position })
    }

    /// A range of a document. A position past the end of its line or of the text moves back.
    ///
    /// # Errors
    ///
    /// As for [`source`](Context::source).
    pub fn span(&mut self, document: &Document, range: Range) -> Result<Span, Refusal> {
        let source = self.source(document)?;
        Ok(source.span(self.state.client.units.text_range(&source, range)))
    }

    /// A range of a source, as the client counts.
    pub fn range(&self, source: &Source, range: TextRange) -> Range {
        self.state.client.units.range(source, range)
    }

    /// A span, as the client names and counts. It is `None` if its file has no URI.
    pub fn location(&self, span: &Span) -> Option<Location> {
        self.state.location(span)
    }

    /// Some edits, in the form that the client takes. Those of one file must stand together.
    ///
    /// # Errors
    ///
    /// When an editor might make one elsewhere than is meant: its file is a hard link to another, or is closed and in a
    /// legacy encoding.
    pub fn workspace_edit(&self, edits: &[Edit]) -> Result<WorkspaceEdit, Refusal> {
        self.state.check_edits(edits)?;
        Ok(self.state.workspace_edit(edits))
    }

    /// Brings in every file of the editor's folders as it is now, and finds what its names mean.
    ///
    /// # Errors
    ///
    /// When the request was cancelled meanwhile, or the server is ending.
    pub fn load_all(&mut self) -> Result<(), Refusal> {
        self.look(&[]);
        self.update(Depth::Names)
    }

    /// Whether the answer to the request in hand is no longer wanted. A long handler should ask now and then, and give
    /// any result if so. It holds for a notification too, which has no answer.
    pub fn is_cancelled(&mut self) -> bool {
        self.post.is_cancelled()
    }

    /// What the client has announced.
    pub fn client_capabilities(&self) -> &Value {
        &self.state.client.capabilities
    }

    /// Sends a notification to the client.
    pub fn notify(&mut self, method: &str, params: impl Serialize) {
        self.post.notify(method, params);
    }

    /// Sends a request to the client, such as `workspace/applyEdit`. Its reply is passed over.
    pub fn request(&mut self, method: &str, params: impl Serialize) {
        self.post.request(method, params);
    }
}

impl<Q> fmt::Debug for Context<'_, Q> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Context").finish_non_exhaustive()
    }
}
