//! The documents that are open in the editor, and which of them the workspace has the text of.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use serde::Deserialize;
use sympool_diagnostics::Source;
use sympool_workspace::{FrontEnd, Workspace};

use super::position::{Range, Units};
use super::text::Text;
use super::transport::{Answer, Code, Refusal};
use super::uri;
use crate::paths::real_path;
use crate::{Disk, Search};

/// Several documents can be one file: two links to it, or a view of an older version. The workspace has one text for
/// each file, which is that of the document that was last edited. Another takes its place only while it is asked about.
#[derive(Default)]
pub(super) struct Documents {
    by_uri: BTreeMap<String, Document>,
    /// For each name that is open in the workspace, the URI of the document whose text it has, and that text.
    lent: FxHashMap<String, (String, Source)>,
    /// The names for which the workspace may have the wrong text.
    unsettled: BTreeSet<String>,
    edits: u64,
}

pub(super) struct Document {
    /// Its name in the workspace: that of its file, or else its URI.
    pub(super) name: String,
    /// The path of its file, as the editor spells it.
    pub(super) path: Option<PathBuf>,
    /// Whether it only shows some version of a file, as `git:` does.
    pub(super) is_view: bool,
    pub(super) version: i64,
    pub(super) text: Text,
    /// The count of all edits at its last one.
    pub(super) edited: u64,
}

#[derive(Deserialize)]
pub(super) struct Change {
    range: Option<Range>,
    text: String,
}

impl Documents {
    pub(super) fn open(
        &mut self,
        uri: String,
        text: String,
        version: i64,
        disk: &Disk,
        search: Search<'_>,
    ) {
        self.close(&uri);
        let (scheme, path) = uri::parse(&uri);
        let is_file = scheme == "file" || scheme == "untitled";
        // Any scheme can have what looks like a path. It is taken for one if it could be a file of the language.
        let path = path.filter(|path| {
            let is_ours = || path.file_name().is_some_and(|name| search.takes(name));
            is_file
                || is_ours() && path.parent().is_some_and(|it| it.parent().is_some() && it.is_dir())
        });
        let name = path.as_ref().map_or_else(|| uri.clone(), |path| disk.name(&real_path(path)));
        self.edits += 1;
        self.unsettled.insert(name.clone());
        let (is_view, text) = (!is_file && path.is_some(), Text::new(text));
        self.by_uri
            .insert(uri, Document { name, path, is_view, version, text, edited: self.edits });
    }

    pub(super) fn change(
        &mut self,
        uri: &str,
        version: i64,
        changes: Vec<Change>,
        units: Units,
    ) -> Answer<()> {
        let document = self.by_uri.get_mut(uri).ok_or_else(|| not_open(uri))?;
        self.edits += 1;
        (document.version, document.edited) = (version, self.edits);
        self.unsettled.insert(document.name.clone());
        for Change { range, text } in changes {
            match range {
                None => document.text = Text::new(text),
                Some(range) if document.text.replace(range, &text, units) => {}
                Some(_) => {
                    return Err(Code::InvalidParams.because("the text would be longer than 4 GiB"));
                }
            }
        }
        Ok(())
    }

    pub(super) fn close(&mut self, uri: &str) {
        self.unsettled.extend(self.by_uri.remove(uri).map(|document| document.name));
    }

    /// Finds each document's file again, in case a link has changed.
    pub(super) fn follow_links(&mut self, disk: &Disk) {
        for document in self.by_uri.values_mut() {
            let name = document.path.as_ref().map(|path| disk.name(&real_path(path)));
            if let Some(name) = name.filter(|name| *name != document.name) {
                self.unsettled.extend([std::mem::replace(&mut document.name, name.clone()), name]);
            }
        }
    }

    /// Gives the workspace the newest text of each file. It tells whether any document has changed.
    pub(super) fn settle<F: FrontEnd>(&mut self, workspace: &mut Workspace<F>) -> bool {
        let names = std::mem::take(&mut self.unsettled);
        for name in &names {
            let newest = self.of_file(name).max_by_key(|(_, document)| document.edited);
            match newest.map(|(uri, _)| uri.to_owned()) {
                Some(uri) => self.lend(&uri, workspace),
                None if self.lent.remove(name).is_some() => workspace.close(name),
                None => {}
            }
        }
        !names.is_empty()
    }

    /// Gives the workspace this document's text until the next [`settle`](Self::settle), and tells its name.
    pub(super) fn focus<F: FrontEnd>(
        &mut self,
        uri: &str,
        workspace: &mut Workspace<F>,
    ) -> Answer<String> {
        let name = self.get(uri)?.name.clone();
        if self.uri_of(&name) != Some(uri) {
            self.lend(uri, workspace);
            self.unsettled.insert(name.clone());
        }
        Ok(name)
    }

    pub(super) fn get(&self, uri: &str) -> Answer<&Document> {
        self.by_uri.get(uri).ok_or_else(|| not_open(uri))
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (&str, &Document)> {
        self.by_uri.iter().map(|(uri, document)| (uri.as_str(), document))
    }

    /// The folders of those that can be edited, as the editor spells them.
    pub(super) fn folders(&self) -> impl Iterator<Item = &Path> {
        let editable = self.by_uri.values().filter(|document| !document.is_view);
        editable.filter_map(|document| document.path.as_ref()?.parent())
    }

    /// The documents in which a file can be edited.
    pub(super) fn of_file(&self, name: &str) -> impl Iterator<Item = (&str, &Document)> {
        self.iter().filter(move |(_, document)| document.name == name && !document.is_view)
    }

    /// The document whose text the workspace has for a name.
    pub(super) fn uri_of(&self, name: &str) -> Option<&str> {
        Some(&self.lent.get(name)?.0)
    }

    /// Whether the workspace has a document's text, be it from that document or another.
    pub(super) fn is_current(&self, uri: &str, document: &Document) -> bool {
        let lent = self.lent.get(&document.name);
        lent.is_some_and(|(from, source)| from == uri || source.text() == document.text.as_str())
    }

    fn lend<F: FrontEnd>(&mut self, uri: &str, workspace: &mut Workspace<F>) {
        let Document { name, text, .. } = &self.by_uri[uri];
        let same = self.lent.remove(name).filter(|(_, source)| source.text() == text.as_str());
        let source = same.map(|(_, source)| source).unwrap_or_else(|| {
            let source = Source::new(name, text.as_str());
            workspace.open(source.clone());
            source
        });
        self.lent.insert(name.clone(), (uri.to_owned(), source));
    }
}

fn not_open(uri: &str) -> Refusal {
    Code::InvalidParams.because(format_args!("{uri} is not open"))
}
