//! The requests that only read: definition, references, hover and the outline.

use lsp_types::{
    DocumentSymbol, DocumentSymbolParams, DocumentSymbolResponse, GotoDefinitionParams, Hover,
    HoverContents, HoverParams, Location, MarkupContent, MarkupKind, ReferenceParams,
    SymbolInformation, SymbolKind,
};
use sympool_diagnostics::{Source, TextRange, escape};
use sympool_ops::analysis::{Binding, EntityKind, Namespace};

use crate::session::Answer;
use crate::workspace::Workspace;

/// How much of a long operation string or declaration a hover shows.
const MAX_HOVER_LINES: usize = 50;
const MAX_HOVER_LINE_LEN: usize = 200;

impl Workspace {
    pub(crate) fn definition(&self, params: GotoDefinitionParams) -> Answer<Option<Location>> {
        let (file, offset) = self.cursor(&params.text_document_position_params)?;
        let span = match file.occurrence_at(offset) {
            Some(found) => found.binding.and_then(|binding| self.analysis.declaration(binding)),
            None => {
                let import = file.imports().find(|(path, _)| path.contains(offset));
                import.map(|(_, imported)| imported.source().span(TextRange::default()))
            }
        };
        Ok(span.and_then(|span| self.location(&span)))
    }

    pub(crate) fn references(&mut self, params: ReferenceParams) -> Answer<Option<Vec<Location>>> {
        self.with_importers(&params.text_document_position, |workspace| {
            let (file, offset) = workspace.cursor(&params.text_document_position)?;
            Ok(file.occurrence_at(offset).and_then(|found| found.binding).map(|binding| {
                let declaration = workspace.analysis.declaration(binding);
                let declaration = declaration.filter(|_| params.context.include_declaration);
                let spans = declaration.into_iter().chain(workspace.analysis.references(binding));
                spans.filter_map(|span| workspace.location(&span)).collect()
            }))
        })
    }

    pub(crate) fn hover(&self, params: HoverParams) -> Answer<Option<Hover>> {
        let (file, offset) = self.cursor(&params.text_document_position_params)?;
        let shown = match file.calls_at(offset) {
            Some((range, calls)) => Some((range, code_block(calls.map(|call| call.to_string())))),
            None => file.occurrence_at(offset).and_then(|found| {
                Some((
                    found.range,
                    code_block(self.describe(found.binding?).lines().map(str::to_owned)),
                ))
            }),
        };
        Ok(shown.map(|(range, value)| Hover {
            contents: HoverContents::Markup(MarkupContent { kind: MarkupKind::Markdown, value }),
            range: Some(self.units.range(file.source(), range)),
        }))
    }

    pub(crate) fn symbols(
        &self,
        params: DocumentSymbolParams,
        may_nest: bool,
    ) -> Answer<DocumentSymbolResponse> {
        let uri = params.text_document.uri;
        let file = self.file(&uri)?;
        let mut bindings: Vec<Binding<'_>> = file.symbols().root().bindings().collect();
        bindings.retain(|binding| binding.namespace() != Namespace::Character);
        bindings.sort_by_key(|binding| binding.range().start());
        let symbols =
            bindings.into_iter().filter_map(|binding| self.symbol(binding, file.source()));

        #[expect(deprecated, reason = "the field must be given, and `tags` replaces it")]
        let flatten =
            |DocumentSymbol { name, kind, range, .. }: DocumentSymbol| SymbolInformation {
                name,
                kind,
                location: Location { uri: uri.clone(), range },
                container_name: None,
                tags: None,
                deprecated: None,
            };
        Ok(match may_nest {
            true => DocumentSymbolResponse::Nested(symbols.collect()),
            false => DocumentSymbolResponse::Flat(symbols.map(flatten).collect()),
        })
    }

    /// A binding's declaration as it is written, with its value if that cannot be seen there.
    fn describe(&self, binding: Binding<'_>) -> String {
        let (kind, name) = (binding.data().kind(), self.pool.resolve(binding.name()));
        let declared = self.analysis.declaration(binding).zip(binding.data().extent());
        let text = match &declared {
            Some((span, extent)) if kind != EntityKind::Parameter => {
                span.source().text()[*extent].into()
            }
            _ => format!("{kind} {name}"),
        };
        let value = self.analysis.value(binding).map(ToString::to_string);
        let unseen = value.filter(|value| !text.contains(value));
        unseen.into_iter().fold(text, |text, value| format!("{text} // {value}"))
    }

    #[expect(deprecated, reason = "the field must be given, and `tags` replaces it")]
    fn symbol(&self, binding: Binding<'_>, source: &Source) -> Option<DocumentSymbol> {
        let kind = binding.data().kind();
        Some(DocumentSymbol {
            name: self.pool.resolve(binding.name()).to_owned(),
            detail: Some(kind.to_string()),
            kind: if kind == EntityKind::Value {
                SymbolKind::CONSTANT
            } else {
                SymbolKind::FUNCTION
            },
            range: self.units.range(source, binding.data().extent()?),
            selection_range: self.units.range(source, binding.range()),
            children: None,
            tags: None,
            deprecated: None,
        })
    }
}

fn code_block(mut lines: impl Iterator<Item = String>) -> String {
    let clip = |line: String| {
        let end = line.floor_char_boundary(MAX_HOVER_LINE_LEN);
        let ellipsis = if end < line.len() { "…" } else { "" };
        format!("{}{ellipsis}\n", escape(&line[..end].replace('\t', "    ")))
    };
    let mut code: String = lines.by_ref().take(MAX_HOVER_LINES).map(clip).collect();
    code.extend(lines.next().map(|_| "…\n"));
    // The fence must be longer than any run of backticks inside it.
    let longest = code.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}ops\n{code}{fence}")
}
