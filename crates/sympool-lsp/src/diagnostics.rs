//! Translates diagnostics, and works out which the client has yet to be told.

use std::collections::{BTreeMap, BTreeSet};

use lsp_types::{
    DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, NumberOrString,
    PublishDiagnosticsParams, Uri,
};
use sympool_diagnostics::{Diagnostic, Severity, Span};
use sympool_ops::analysis::CheckedFile;

use crate::workspace::Workspace;

/// How many diagnostics one program shows, errors first. An editor has no use for more.
const MAX_SHOWN: usize = 1000;

type ByFile = BTreeMap<Uri, Vec<lsp_types::Diagnostic>>;

/// Each open document starts a program, whose diagnostics may lie in any of its files. A file shows
/// those of all the programs that it is part of.
#[derive(Default)]
pub(crate) struct Publisher {
    programs: BTreeMap<Uri, ByFile>,
}

impl Publisher {
    /// What to publish, now that the files with these names were checked again.
    pub(crate) fn changes(
        &mut self,
        workspace: &Workspace,
        checked: &[String],
    ) -> Vec<PublishDiagnosticsParams> {
        let mut affected: BTreeSet<Uri> = BTreeSet::new();
        for (uri, old) in
            self.programs.extract_if(.., |uri, _| !workspace.documents.contains_key(uri))
        {
            affected.extend(old.into_keys().chain([uri]));
        }
        for (uri, document) in &workspace.documents {
            if checked.iter().any(|name| name == document.source.name())
                && let Ok(file) = workspace.file(uri)
            {
                let new = program_diagnostics(workspace, uri, file);
                let old = self.programs.remove(uri).unwrap_or_default();
                let differing =
                    old.keys().chain(new.keys()).filter(|&key| old.get(key) != new.get(key));
                affected.extend(differing.chain([uri]).cloned());
                self.programs.insert(uri.clone(), new);
            }
        }
        let publish = |uri: Uri| PublishDiagnosticsParams {
            diagnostics: self.merged(&uri),
            version: workspace.documents.get(&uri).map(|document| document.version),
            uri,
        };
        affected.into_iter().map(publish).collect()
    }

    fn merged(&self, uri: &Uri) -> Vec<lsp_types::Diagnostic> {
        let mut merged: Vec<lsp_types::Diagnostic> = Vec::new();
        for found in self.programs.values().filter_map(|program| program.get(uri)) {
            let earlier = merged.len();
            for diagnostic in found {
                if !merged[..earlier].contains(diagnostic) {
                    merged.push(diagnostic.clone());
                }
            }
        }
        merged
    }
}

pub(crate) fn translate(
    workspace: &Workspace,
    diagnostic: &Diagnostic,
    place: &Span,
) -> lsp_types::Diagnostic {
    let fixes = diagnostic.suggestions().iter().map(ToString::to_string);
    let advice = fixes.chain(diagnostic.notes().iter().chain(diagnostic.help()).cloned());
    let lines: Vec<String> = [diagnostic.message().to_owned()].into_iter().chain(advice).collect();
    let others = diagnostic.labels().iter().filter(|label| label.span() != place);
    let related: Vec<DiagnosticRelatedInformation> = others
        .filter_map(|label| {
            let message = if label.message().is_empty() { "here" } else { label.message() };
            Some(DiagnosticRelatedInformation {
                location: workspace.location(label.span())?,
                message: message.into(),
            })
        })
        .collect();
    lsp_types::Diagnostic {
        range: workspace.units.range(place.source(), place.range()),
        severity: Some(match diagnostic.severity() {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            _ => DiagnosticSeverity::INFORMATION,
        }),
        code: Some(NumberOrString::String(diagnostic.code().to_owned())),
        source: Some("sympool".to_owned()),
        message: lines.join("\n"),
        related_information: (!related.is_empty()).then_some(related),
        tags: diagnostic.code().starts_with("unused-").then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..lsp_types::Diagnostic::default()
    }
}

fn program_diagnostics(workspace: &Workspace, uri: &Uri, file: CheckedFile<'_>) -> ByFile {
    let mut diagnostics = file.diagnostics();
    if diagnostics.len() > MAX_SHOWN {
        diagnostics.sort_by_key(|diagnostic| {
            (!diagnostic.is_error(), foreign_file(diagnostic, file).is_some())
        });
        diagnostics.truncate(MAX_SHOWN);
    }
    let mut by_file = ByFile::new();
    let start = file.source().span(Default::default());
    for diagnostic in &diagnostics {
        let place = diagnostic.span().unwrap_or(&start);
        if let Some(location) = workspace.location(place) {
            by_file.entry(location.uri).or_default().push(translate(workspace, diagnostic, place));
        }
    }
    if let Some(echo) = echo_at_import(workspace, file, &diagnostics) {
        by_file.entry(uri.clone()).or_default().push(echo);
    }
    by_file
}

/// An error in an imported file stops this one from running too, so the first is shown at its import.
fn echo_at_import(
    workspace: &Workspace,
    file: CheckedFile<'_>,
    diagnostics: &[Diagnostic],
) -> Option<lsp_types::Diagnostic> {
    let mut errors = diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
    let (error, culprit) = errors.find_map(|error| Some((error, foreign_file(error, file)?)))?;
    let leads_there = |imported: CheckedFile<'_>| {
        imported.program_files().any(|inner| inner.source().name() == culprit)
    };
    let (path, _) = file.imports().find(|&(_, imported)| leads_there(imported))?;
    let echo = translate(workspace, error, &file.source().span(path));
    Some(lsp_types::Diagnostic {
        message: format!("in an imported file: {}", error.message()),
        ..echo
    })
}

/// The name of the file that a diagnostic lies in, unless that is `file`.
fn foreign_file<'a>(diagnostic: &'a Diagnostic, file: CheckedFile<'_>) -> Option<&'a str> {
    Some(diagnostic.span()?.source().name()).filter(|&name| name != file.source().name())
}
