//! All that the server knows: the open documents, their analysis, and the pool.

use std::collections::BTreeMap;
use std::path::PathBuf;

use lsp_server::ErrorCode;
use lsp_types::{
    DidChangeTextDocumentParams, DidChangeWatchedFilesParams, DidCloseTextDocumentParams,
    DidOpenTextDocumentParams, Location, TextDocumentPositionParams, Uri,
};
use sympool_diagnostics::{Source, Span, TextSize};
use sympool_intern::Pool;
use sympool_ops::analysis::{Binding, CheckedFile};
use sympool_ops::syntax::KEYWORDS;
use sympool_ops::{Analysis, Options};

use crate::disk::{self, Disk};
use crate::position::Units;
use crate::session::Answer;
use crate::transport::failure;

pub(crate) struct Workspace {
    pub(crate) pool: Pool,
    pub(crate) analysis: Analysis,
    pub(crate) documents: BTreeMap<Uri, Document>,
    pub(crate) units: Units,
    /// Where to look for importers that are not open.
    pub(crate) folders: Vec<PathBuf>,
    disk: Disk,
    purges: bool,
}

pub(crate) struct Document {
    pub(crate) source: Source,
    pub(crate) version: i32,
}

impl Workspace {
    pub(crate) fn new(options: Options, purges: bool) -> Workspace {
        Workspace {
            pool: Pool::with_predefined(KEYWORDS),
            analysis: Analysis::new(options),
            documents: BTreeMap::new(),
            units: Units::Utf16,
            folders: Vec::new(),
            disk: Disk::default(),
            purges,
        }
    }

    /// Applies all changes, and returns the names of the files that were checked again.
    pub(crate) fn update(&mut self) -> Vec<String> {
        self.disk.changed_files().for_each(|name| self.analysis.reload(name));
        let checked = self.analysis.update(&mut self.pool, &mut self.disk);
        self.disk.retain(self.analysis.file_names());

        // Only the analysis holds symbols, so it is the only root. The names that earlier
        // keystrokes made went out of it with their trees.
        if self.purges && self.pool.should_purge() {
            self.pool.purge(&self.analysis);
        }
        checked
    }

    pub(crate) fn open(
        &mut self,
        DidOpenTextDocumentParams { text_document }: DidOpenTextDocumentParams,
    ) {
        let uri = text_document.uri;
        self.forget(&uri);
        // Two links to one file can both be open, each with its own text.
        let mut name = disk::name_of(&uri);
        while self.uri_of_open(&name).is_some() {
            name.push('#');
        }
        self.store(uri, Source::new(name, text_document.text), text_document.version);
    }

    pub(crate) fn change(&mut self, params: DidChangeTextDocumentParams) -> Answer<()> {
        let mut source = self.document(&params.text_document.uri)?.source.clone();
        for change in params.content_changes {
            let mut text = change.text;
            if let Some(range) = change.range {
                let range: std::ops::Range<usize> = self.units.text_range(&source, range).into();
                text = [&source.text()[..range.start], &text, &source.text()[range.end..]].concat();
            }
            source = Source::new(source.name(), text);
        }
        self.store(params.text_document.uri, source, params.text_document.version);
        Ok(())
    }

    pub(crate) fn close(&mut self, params: DidCloseTextDocumentParams) {
        self.forget(&params.text_document.uri);
    }

    pub(crate) fn reload(&mut self, params: DidChangeWatchedFilesParams) {
        params.changes.iter().for_each(|change| self.analysis.reload(&disk::name_of(&change.uri)));
    }

    /// Answers a question about a name with the folders' other files in the analysis too, because
    /// one that is neither open nor imported may still use it. The next update drops them.
    pub(crate) fn with_importers<T>(
        &mut self,
        at: &TextDocumentPositionParams,
        ask: impl FnOnce(&mut Workspace) -> Answer<T>,
    ) -> Answer<T> {
        let (file, offset) = self.cursor(at)?;
        if !file
            .occurrence_at(offset)
            .and_then(|found| found.binding)
            .is_some_and(Binding::is_exported)
        {
            return ask(self);
        }
        let mut guests = self.disk.possible_importers(&self.folders, &at.text_document.uri);
        guests.retain(|guest| self.analysis.file(guest.name()).is_none());
        guests.iter().for_each(|guest| self.analysis.open(guest.clone()));
        self.analysis.update(&mut self.pool, &mut self.disk);
        let answer = ask(self);
        guests.iter().for_each(|guest| self.analysis.close(guest.name()));
        answer
    }

    pub(crate) fn file(&self, uri: &Uri) -> Answer<CheckedFile<'_>> {
        let file = self.analysis.file(self.document(uri)?.source.name());
        file.ok_or_else(|| failure(ErrorCode::InternalError, "the document was not checked"))
    }

    pub(crate) fn cursor(
        &self,
        at: &TextDocumentPositionParams,
    ) -> Answer<(CheckedFile<'_>, TextSize)> {
        let file = self.file(&at.text_document.uri)?;
        Ok((file, self.units.offset(file.source(), at.position)))
    }

    pub(crate) fn location(&self, span: &Span) -> Option<Location> {
        let name = span.source().name();
        let uri = self.uri_of_open(name).cloned().or_else(|| self.disk.uri(name))?;
        Some(Location { uri, range: self.units.range(span.source(), span.range()) })
    }

    fn document(&self, uri: &Uri) -> Answer<&Document> {
        let not_open =
            || failure(ErrorCode::InvalidParams, format_args!("{} is not open", uri.as_str()));
        self.documents.get(uri).ok_or_else(not_open)
    }

    fn uri_of_open(&self, name: &str) -> Option<&Uri> {
        self.documents
            .iter()
            .find(|(_, document)| document.source.name() == name)
            .map(|(uri, _)| uri)
    }

    fn store(&mut self, uri: Uri, source: Source, version: i32) {
        self.disk.remember(source.name(), &uri);
        self.analysis.open(source.clone());
        self.documents.insert(uri, Document { source, version });
    }

    fn forget(&mut self, uri: &Uri) {
        if let Some(document) = self.documents.remove(uri) {
            self.analysis.close(document.source.name());
        }
    }
}
