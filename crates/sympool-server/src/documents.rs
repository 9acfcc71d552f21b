//! The documents that are open in the editor, and which of them the workspace has the text of.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use serde::Deserialize;
use sympool_diagnostics::Source;
use sympool_workspace::{Change, Questions};

use crate::Host;
use crate::protocol::{Answer, Range, Refusal, Units, uri};
use crate::text::Text;

/// Several documents can be one file: two links to it, or a view of an older version. The workspace has one text for
/// each file, which is that of the document that was last edited. Another takes its place only while it is asked about.
#[derive(Default)]
pub(crate) struct Documents {
    by_uri: BTreeMap<String, Document>,
    /// For each name that is open in the workspace, the URI of the document whose text it has, and that text.
    lent: FxHashMap<String, (String, Source)>,
    /// The names for which the workspace may have the wrong text.
    unsettled: BTreeSet<String>,
    edits: u64,
}

pub(crate) struct Document {
    /// Its name in the workspace: that of its file, or else its URI.
    pub(crate) name: String,
    /// The path of its file, as the editor spells it.
    pub(crate) path: Option<PathBuf>,
    /// Whether it only shows some version of a file, as `git:` does.
    pub(crate) is_view: bool,
    pub(crate) version: i64,
    pub(crate) text: Text,
    /// The count of all edits at its last one.
    pub(crate) edited: u64,
}

#[derive(Deserialize)]
pub(crate) struct TextChange {
    range: Option<Range>,
    text: String,
}

impl Documents {
    pub(crate) fn open(
        &mut self,
        uri: String,
        text: String,
        version: i64,
        host: &dyn Host,
        extensions: &[&str],
    ) {
        self.close(&uri);
        let (scheme, path) = uri::parse(&uri);
        let is_file = scheme == "file" || scheme == "untitled";
        // Any scheme can have what looks like a path. It is taken for one if it could be a file of the language.
        let path = path.filter(|path| {
            let extension = path.extension().unwrap_or_default();
            let is_ours = extensions.iter().any(|ours| extension.eq_ignore_ascii_case(ours));
            is_file
                || is_ours
                    && path.parent().is_some_and(|it| it.parent().is_some() && host.is_folder(it))
        });
        let name =
            path.as_ref().map_or_else(|| uri.clone(), |path| host.name(&host.real_path(path)));
        self.edits += 1;
        self.unsettled.insert(name.clone());
        let (is_view, text) = (!is_file && path.is_some(), Text::new(text));
        self.by_uri
            .insert(uri, Document { name, path, is_view, version, text, edited: self.edits });
    }

    pub(crate) fn change(
        &mut self,
        uri: &str,
        version: i64,
        changes: Vec<TextChange>,
        units: Units,
    ) -> Answer<()> {
        let document = self.by_uri.get_mut(uri).ok_or_else(|| not_open(uri))?;
        self.edits += 1;
        (document.version, document.edited) = (version, self.edits);
        self.unsettled.insert(document.name.clone());
        for TextChange { range, text } in changes {
            match range {
                None => document.text = Text::new(text),
                Some(range) if document.text.replace(range, &text, units) => {}
                Some(_) => {
                    return Err(Refusal::invalid_params("the text would be longer than 4 GiB"));
                }
            }
        }
        Ok(())
    }

    pub(crate) fn close(&mut self, uri: &str) {
        self.unsettled.extend(self.by_uri.remove(uri).map(|document| document.name));
    }

    /// Finds each document's file again, in case a link has changed.
    pub(crate) fn follow_links(&mut self, host: &dyn Host) {
        for document in self.by_uri.values_mut() {
            let name = document.path.as_ref().map(|path| host.name(&host.real_path(path)));
            if let Some(name) = name.filter(|name| *name != document.name) {
                self.unsettled.extend([std::mem::replace(&mut document.name, name.clone()), name]);
            }
        }
    }

    /// Gives the workspace the newest text of each file, and tells for which that may be another.
    pub(crate) fn settle(&mut self, questions: &mut dyn Questions) -> BTreeSet<String> {
        let names = std::mem::take(&mut self.unsettled);
        for name in &names {
            let newest = self.of_file(name).max_by_key(|(_, document)| document.edited);
            match newest.map(|(uri, _)| uri.to_owned()) {
                Some(uri) => self.lend(&uri, questions),
                None => {
                    self.lent.remove(name);
                    questions.note(Change::Close(name));
                }
            }
        }
        names
    }

    /// Gives the workspace this document's text until the next [`settle`](Self::settle), and tells its name. A file
    /// that is not open is opened for that long, since only an open one is kept up to date.
    pub(crate) fn focus(
        &mut self,
        uri: &str,
        host: &dyn Host,
        questions: &mut dyn Questions,
    ) -> Answer<String> {
        if let Some(document) = self.by_uri.get(uri) {
            let name = document.name.clone();
            if self.uri_of(&name) != Some(uri) {
                self.lend(uri, questions);
                self.unsettled.insert(name.clone());
            }
            return Ok(name);
        }
        let name = host.name(&host.real_path(&uri::to_path(uri).ok_or_else(|| not_open(uri))?));
        if !self.lent.contains_key(&name) {
            let unread =
                |error| Refusal::invalid_params(format_args!("{uri} cannot be read: {error}"));
            questions.note(Change::Open(host.load(&name).map_err(unread)?));
            self.unsettled.insert(name.clone());
        }
        Ok(name)
    }

    pub(crate) fn get(&self, uri: &str) -> Option<&Document> {
        self.by_uri.get(uri)
    }

    /// Whether the workspace's text for a name is that of a view.
    pub(crate) fn is_view(&self, name: &str) -> bool {
        self.uri_of(name).and_then(|uri| self.get(uri)).is_some_and(|document| document.is_view)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&str, &Document)> {
        self.by_uri.iter().map(|(uri, document)| (uri.as_str(), document))
    }

    /// The folders of those that can be edited, as the editor spells them.
    pub(crate) fn folders(&self) -> impl Iterator<Item = &Path> {
        let editable = self.by_uri.values().filter(|document| !document.is_view);
        editable.filter_map(|document| document.path.as_ref()?.parent())
    }

    /// The documents in which a file can be edited.
    pub(crate) fn of_file(&self, name: &str) -> impl Iterator<Item = (&str, &Document)> {
        self.iter().filter(move |(_, document)| document.name == name && !document.is_view)
    }

    /// The document whose text the workspace has for a name.
    pub(crate) fn uri_of(&self, name: &str) -> Option<&str> {
        Some(&self.lent.get(name)?.0)
    }

    /// Whether the workspace has a document's text, be it from that document or another.
    pub(crate) fn is_current(&self, uri: &str, document: &Document) -> bool {
        let lent = self.lent.get(&document.name);
        lent.is_some_and(|(from, source)| from == uri || source.text() == document.text.as_str())
    }

    fn lend(&mut self, uri: &str, questions: &mut dyn Questions) {
        let Document { name, text, .. } = &self.by_uri[uri];
        let same = self.lent.remove(name).filter(|(_, source)| source.text() == text.as_str());
        let source = same.map(|(_, source)| source).unwrap_or_else(|| {
            let source = Source::new(name, text.as_str());
            questions.note(Change::Open(source.clone()));
            source
        });
        self.lent.insert(name.clone(), (uri.to_owned(), source));
    }
}

fn not_open(uri: &str) -> Refusal {
    Refusal::invalid_params(format_args!("{uri} is not open"))
}
