//! The requests that lead to edits: completion, rename, quick fixes and formatting.

use std::collections::HashMap;

use lsp_server::ErrorCode;
use lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, CompletionItem, CompletionItemKind,
    CompletionParams, DocumentFormattingParams, Location, Range, RenameParams,
    TextDocumentPositionParams, TextEdit, Uri, WorkspaceEdit,
};
use sympool_diagnostics::{Span, TextRange, TextSize};
use sympool_ops::analysis::{EntityKind, Namespace, RenameError};

use crate::diagnostics::translate;
use crate::session::Answer;
use crate::transport::failure;
use crate::workspace::Workspace;

impl Workspace {
    pub(crate) fn completion(&self, params: CompletionParams) -> Answer<Vec<CompletionItem>> {
        let (file, offset) = self.cursor(&params.text_document_position)?;
        let is_inside = |range: TextRange| range.start() < offset && offset < range.end();
        let namespaces: &[Namespace] = match file.calls_at(offset) {
            Some((string, _)) if is_inside(string) => &[Namespace::Character],
            _ => &[Namespace::Value, Namespace::Callable],
        };
        let visible =
            namespaces.iter().flat_map(|&namespace| file.symbols().visible_at(offset, namespace));
        let items = visible.map(|(name, binding)| CompletionItem {
            label: self.pool.resolve(name).to_owned(),
            kind: Some(match binding.data().kind() {
                EntityKind::Operation | EntityKind::Def => CompletionItemKind::FUNCTION,
                EntityKind::Parameter => CompletionItemKind::VARIABLE,
                _ => CompletionItemKind::CONSTANT,
            }),
            detail: Some(binding.data().kind().to_string()),
            ..CompletionItem::default()
        });
        Ok(items.collect())
    }

    pub(crate) fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Answer<Option<Range>> {
        let (file, offset) = self.cursor(&params)?;
        let found = file.occurrence_at(offset).filter(|found| {
            let declaration = found.binding.and_then(|binding| self.analysis.declaration(binding));
            declaration.is_some() && found.kind != EntityKind::Character
        });
        Ok(found.map(|found| self.units.range(file.source(), found.range)))
    }

    pub(crate) fn rename(&mut self, params: RenameParams) -> Answer<WorkspaceEdit> {
        self.with_importers(&params.text_document_position, |workspace| {
            let (file, offset) = workspace.cursor(&params.text_document_position)?;
            let binding =
                file.occurrence_at(offset).and_then(|found| found.binding).map(|found| found.id());
            let spans = binding.ok_or(RenameError::NotRenamable).and_then(|binding| {
                workspace.analysis.rename(&mut workspace.pool, binding, &params.new_name)
            });
            let spans = spans.map_err(|error| failure(ErrorCode::RequestFailed, error))?;
            Ok(workspace.replace(&spans, &params.new_name))
        })
    }

    pub(crate) fn quick_fixes(&self, params: CodeActionParams) -> Answer<Vec<CodeAction>> {
        let file = self.file(&params.text_document.uri)?;
        let asked = self.units.text_range(file.source(), params.range);
        let mut actions = Vec::new();
        if params.context.only.is_some_and(|kinds| !kinds.contains(&CodeActionKind::QUICKFIX)) {
            return Ok(actions);
        }
        for diagnostic in file.diagnostics() {
            let is_asked = |span: &&Span| {
                span.source() == file.source() && span.range().intersect(asked).is_some()
            };
            let Some(place) = diagnostic.span().filter(is_asked) else { continue };
            actions.extend(diagnostic.suggestions().iter().map(|fix| CodeAction {
                title: fix.to_string(),
                kind: Some(CodeActionKind::QUICKFIX),
                diagnostics: Some(vec![translate(self, &diagnostic, place)]),
                edit: Some(self.replace(&[fix.span().clone()], fix.replacement())),
                ..CodeAction::default()
            }));
        }
        Ok(actions)
    }

    /// A document with syntax errors gets no edits.
    pub(crate) fn format(&self, params: DocumentFormattingParams) -> Answer<Vec<TextEdit>> {
        let file = self.file(&params.text_document.uri)?;
        let (source, formatted) = (file.source(), file.tree().format().into_result());
        let whole = self.units.range(source, TextRange::up_to(TextSize::of(source.text())));
        let changed = formatted.into_iter().filter(|text| text != source.text());
        Ok(changed.map(|text| TextEdit::new(whole, text)).collect())
    }

    fn replace(&self, spans: &[Span], text: &str) -> WorkspaceEdit {
        let mut changes: HashMap<Uri, Vec<TextEdit>> = HashMap::new();
        for Location { uri, range } in spans.iter().filter_map(|span| self.location(span)) {
            changes.entry(uri).or_default().push(TextEdit::new(range, text.to_owned()));
        }
        WorkspaceEdit::new(changes)
    }
}
