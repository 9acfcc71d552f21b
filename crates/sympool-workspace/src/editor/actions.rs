//! What can be done to a selection: the fixes for its diagnostics, and the language's own actions.

use sympool_diagnostics::{Span, TextRange};

use crate::{Action, Edit, FrontEnd, Loader, SourceFile};

/// How many quick fixes are offered for one selection.
const MAX_FIXES: usize = 100;

/// For how many names of one selection an import is looked for. Each search passes every file.
const MAX_SEARCHES: usize = 5;

impl<F: FrontEnd> SourceFile<'_, F> {
    /// None of them edits a library.
    pub(crate) fn actions(self, selection: TextRange, loader: &dyn Loader) -> Vec<Action> {
        let is_selected = |span: &&Span| {
            span.source().name() == self.name() && span.range().intersect(selection).is_some()
        };
        let (mut actions, mut searches) = (Vec::new(), 0);
        for diagnostic in &self.workspace.diagnostics(&[self])[0] {
            let Some(span) = diagnostic.span().filter(is_selected) else { continue };
            let mut fixes = Vec::new();
            let reference = self.symbols().reference_at(span.range().start());
            if let Some(reference) = reference.filter(|it| it.binding().is_err())
                && searches < MAX_SEARCHES
            {
                searches += 1;
                fixes = self.missing_imports(reference, loader);
            }
            for fix in diagnostic.suggestions() {
                let edit = Edit::new(fix.span().clone(), fix.replacement());
                fixes.push(Action::new(fix.to_string(), vec![edit]));
            }
            for fix in fixes.into_iter().take(MAX_FIXES - actions.len()) {
                actions.push(Action { fixes: Some(diagnostic.clone()), ..fix });
            }
        }
        if let (Some(provide), Some(_)) = (self.front_end().assists().actions, self.tree()) {
            actions.extend(provide(self, selection));
        }
        let is_in_library = |edit: &Edit| {
            self.workspace.file(edit.span.source().name()).is_some_and(SourceFile::is_library)
        };
        actions.retain(|action| !action.edits.iter().any(is_in_library));
        actions
    }
}
