//! What the client is told unasked: warnings, the diagnostics that have changed, and when to ask again.

use std::collections::BTreeMap;
use std::mem;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;
use serde_json::json;
use sympool_diagnostics::{Diagnostic, Severity};
use sympool_workspace::Questions;

use crate::Context;
use crate::protocol::numbers::{message, severity, tag};
use crate::protocol::{Location, Position, Range};
use crate::state::State;

/// How many diagnostics one file shows, errors first. An editor has no use for more.
const MAX_SHOWN: usize = 1000;

/// The editor is shown the diagnostics of its documents and of all that they import.
#[derive(Default)]
pub(crate) struct Publisher {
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
struct Publication {
    uri: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    version: Option<i64>,
    diagnostics: Vec<Translated>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Translated {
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

impl<Q: Questions> Context<'_, Q> {
    /// Tells the client all that is new.
    pub(crate) fn publish(&mut self) {
        let notes = self.state.questions.take_notes();
        for warning in mem::take(&mut self.state.warnings).into_iter().chain(notes) {
            log::warn!("{warning}");
            self.notify(
                "window/showMessage",
                json!({ "type": message::WARNING, "message": warning }),
            );
        }
        if mem::take(&mut self.state.has_news) {
            let mut publisher = mem::take(&mut self.state.publisher);
            for params in publisher.changes(self.state) {
                self.notify("textDocument/publishDiagnostics", params);
            }
            self.state.publisher = publisher;
        }
        if mem::take(&mut self.state.needs_refresh) {
            let traits = &self.state.traits;
            let features = [
                ("semanticTokens", true),
                ("inlayHint", traits.has_hints),
                ("codeLens", traits.has_lenses),
            ];
            for (feature, is_there) in features {
                if is_there
                    && self.state.client.has(&format!("/workspace/{feature}/refreshSupport"))
                {
                    self.request(&format!("workspace/{feature}/refresh"), ());
                }
            }
        }
    }
}

impl Publisher {
    fn changes<Q: Questions>(&mut self, state: &State<Q>) -> Vec<Publication> {
        let by_name = by_name(state);
        let mut now: BTreeMap<String, Shown> = BTreeMap::new();
        for (uri, document) in state.documents.iter() {
            let edit = Some((document.version, document.edited));
            let mut shown = Shown { edit, diagnostics: Vec::new() };
            if document.is_view {
                // It is shown none: nothing can be done about them there, and its imports are not of its version.
            } else if state.documents.is_current(uri, document) {
                shown.diagnostics = by_name.get(&document.name).cloned().unwrap_or_default();
                if state.echoes_at_imports {
                    shown.diagnostics.extend(echo_at_import(
                        &state.questions,
                        &document.name,
                        &by_name,
                    ));
                }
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

        let before = mem::replace(&mut self.published, now);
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

impl<Q: Questions> State<Q> {
    pub(crate) fn translate(&self, diagnostic: &Diagnostic) -> Translated {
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
                Severity::Error => severity::ERROR,
                Severity::Warning => severity::WARNING,
                _ => severity::INFORMATION,
            },
            code: diagnostic.code().to_owned(),
            source: self.name.clone(),
            message: lines.join("\n"),
            related_information: related.collect(),
            tags: is_faded.then_some([tag::UNNECESSARY]),
        }
    }
}

/// The diagnostics of the documents and their imports, by the name of the file that each lies in.
fn by_name<Q: Questions>(state: &State<Q>) -> FxHashMap<String, Vec<Diagnostic>> {
    let mut by_name: FxHashMap<String, Vec<Diagnostic>> = FxHashMap::default();
    let editable = state.documents.iter().filter(|(_, it)| !it.is_view);
    let files: Vec<&str> = editable.map(|(_, it)| it.name.as_str()).collect();
    for (&file, diagnostics) in files.iter().zip(state.questions.diagnostics_of(&files)) {
        for diagnostic in diagnostics {
            let name = diagnostic.span().map_or(file, |span| span.source().name());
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
fn echo_at_import(
    questions: &dyn Questions,
    file: &str,
    by_name: &FxHashMap<String, Vec<Diagnostic>>,
) -> Option<Diagnostic> {
    let mut met = FxHashSet::default();
    for (path, imported) in questions.imports(file) {
        let others =
            with_imports(questions, imported, &mut met).into_iter().filter(|&other| other != file);
        let Some(error) =
            others.filter_map(|it| by_name.get(it)).flatten().find(|it| it.is_error())
        else {
            continue;
        };
        let message = format!("in an imported file: {}", error.message());
        let echo = Diagnostic::error(error.code().to_owned(), message)
            .with_primary(questions.source(file)?.span(path), "");
        return Some(match error.span() {
            Some(place) => echo.with_secondary(place.clone(), ""),
            None => echo,
        });
    }
    None
}

/// A file and all that it imports, each after its own imports, but for those that were `met` before.
fn with_imports<'q>(
    questions: &'q dyn Questions,
    file: &'q str,
    met: &mut FxHashSet<&'q str>,
) -> Vec<&'q str> {
    let (mut files, mut pending) = (Vec::new(), vec![(file, false)]);
    while let Some((file, is_entered)) = pending.pop() {
        if is_entered {
            files.push(file);
        } else if met.insert(file) {
            pending.push((file, true));
            pending
                .extend(questions.imports(file).into_iter().rev().map(|(_, other)| (other, false)));
        }
    }
    files
}
