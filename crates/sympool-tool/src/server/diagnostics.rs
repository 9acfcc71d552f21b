//! Translates diagnostics, and works out which the client has yet to be told.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use serde::Serialize;
use sympool_diagnostics::{Diagnostic, Severity, Span};
use sympool_workspace::{FrontEnd, Listing, SourceFile};

use super::position::{Position, Range};
use super::state::{Location, State};

/// How many diagnostics one file shows, errors first. An editor has no use for more.
const MAX_SHOWN: usize = 1000;

const UNNECESSARY: u8 = 1;

/// The editor is shown the diagnostics of its documents and of all that they import.
#[derive(Default)]
pub(super) struct Publisher {
    /// What was last published for each URI that is open or has diagnostics.
    published: BTreeMap<String, Shown>,
}

#[derive(Clone, PartialEq)]
struct Shown {
    /// For an open document, its version and its last edit. A client may give two edits one version.
    edit: Option<(i64, u64)>,
    diagnostics: Vec<Diagnostic>,
}

#[derive(Serialize)]
pub(super) struct Publication {
    uri: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    version: Option<i64>,
    diagnostics: Vec<Translated>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Translated {
    range: Range,
    severity: u8,
    code: String,
    source: String,
    message: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    related_information: Vec<Related>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tags: Option<[u8; 1]>,
}

#[derive(Serialize)]
struct Related {
    location: Location,
    message: String,
}

impl Publisher {
    pub(super) fn changes<F: FrontEnd>(&mut self, state: &State<F>) -> Vec<Publication> {
        let by_name = by_name(state);
        let mut now: BTreeMap<String, Shown> = BTreeMap::new();
        for (uri, document) in state.documents.iter() {
            let edit = Some((document.version, document.edited));
            let mut shown = Shown { edit, diagnostics: Vec::new() };
            if document.is_view {
                // It is shown none: nothing can be done about them there, and its imports are not of its version.
            } else if state.documents.is_current(uri, document) {
                let file = state
                    .workspace
                    .file(&document.name)
                    .filter(|_| state.settings.echoes_at_imports);
                shown
                    .diagnostics
                    .extend(by_name.get(&document.name).into_iter().flatten().cloned());
                shown.diagnostics.extend(file.and_then(|file| echo_at_import(file, &by_name)));
            } else if let Some(last) = self.published.get(uri) {
                shown = last.clone();
            }
            now.insert(uri.to_owned(), shown);
        }
        for (name, diagnostics) in
            by_name.into_iter().filter(|(name, _)| state.documents.uri_of(name).is_none())
        {
            now.extend(state.uri(&name).map(|uri| (uri, Shown { edit: None, diagnostics })));
        }

        let before = std::mem::replace(&mut self.published, now);
        let gone = before.keys().filter(|&uri| !self.published.contains_key(uri));
        let gone = gone.map(|uri| Publication {
            uri: uri.clone(),
            version: None,
            diagnostics: Vec::new(),
        });
        let changed = self.published.iter().filter(|&(uri, shown)| before.get(uri) != Some(shown));
        let changed = changed.map(|(uri, shown)| Publication {
            uri: uri.clone(),
            version: shown.edit.map(|(version, _)| version),
            diagnostics: shown
                .diagnostics
                .iter()
                .map(|diagnostic| state.translate(diagnostic))
                .collect(),
        });
        gone.chain(changed).collect()
    }
}

impl<F: FrontEnd> State<F> {
    pub(super) fn translate(&self, diagnostic: &Diagnostic) -> Translated {
        let fixes = diagnostic.suggestions().iter().map(ToString::to_string);
        let advice = fixes.chain(diagnostic.notes().iter().chain(diagnostic.help()).cloned());
        let lines: Vec<String> =
            [diagnostic.message().to_owned()].into_iter().chain(advice).collect();
        let labels = diagnostic.labels().iter().filter(|_| self.client.takes_related_information);
        let related =
            labels.filter(|label| Some(label.span()) != diagnostic.span()).filter_map(|label| {
                let message = if label.message().is_empty() { "here" } else { label.message() };
                Some(Related { location: self.location(label.span())?, message: message.into() })
            });
        let start = Position { line: 0, character: 0 };
        let is_faded = self.client.fades_unnecessary && diagnostic.code().starts_with("unused-");
        Translated {
            range: diagnostic.span().map_or(Range { start, end: start }, |span| self.range(span)),
            severity: match diagnostic.severity() {
                Severity::Error => 1,
                Severity::Warning => 2,
                _ => 3,
            },
            code: diagnostic.code().to_owned(),
            source: self.settings.name.clone(),
            message: lines.join("\n"),
            related_information: related.collect(),
            tags: is_faded.then_some([UNNECESSARY]),
        }
    }
}

/// The diagnostics of the documents and their imports, by the name of the file that each lies in.
fn by_name<F: FrontEnd>(state: &State<F>) -> FxHashMap<String, Vec<Diagnostic>> {
    let mut by_name: FxHashMap<String, Vec<Diagnostic>> = FxHashMap::default();
    let names = state.documents.iter().filter(|(_, it)| !it.is_view).map(|(_, it)| &it.name);
    let files: Vec<_> = names.filter_map(|name| state.workspace.file(name)).collect();
    for (file, diagnostics) in files.iter().zip(state.workspace.diagnostics(&files)) {
        for diagnostic in diagnostics {
            let name = diagnostic.span().map_or(file.name(), |span| span.source().name());
            by_name.entry(name.to_owned()).or_default().push(diagnostic);
        }
    }
    for all in by_name.values_mut().filter(|all| all.len() > MAX_SHOWN) {
        all.sort_by_key(|diagnostic| !diagnostic.is_error());
        all.truncate(MAX_SHOWN);
    }
    by_name
}

/// The first error in the files that one imports, at the import that leads there.
fn echo_at_import<F: FrontEnd>(
    file: SourceFile<'_, F>,
    by_name: &FxHashMap<String, Vec<Diagnostic>>,
) -> Option<Diagnostic> {
    let mut listing = Listing::new();
    file.imports().find_map(|(path, imported)| {
        let others =
            listing.files(imported).into_iter().filter(|other| other.name() != file.name());
        let error = others
            .filter_map(|other| by_name.get(other.name()))
            .flatten()
            .find(|it| it.is_error())?;
        let message = format!("in an imported file: {}", error.message());
        let echo = Diagnostic::error(error.code().to_owned(), message)
            .with_primary(file.source().span(path), "");
        Some(
            error
                .span()
                .into_iter()
                .fold(echo, |echo, place: &Span| echo.with_secondary(place.clone(), "")),
        )
    })
}
