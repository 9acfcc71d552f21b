//! Reports the names that stayed unresolved, and then the declarations that stayed unused.

use rustc_hash::FxHashSet;
use sympool_diagnostics::{Diagnostic, TextSize};
use sympool_intern::Symbol;
use sympool_scope::{Reference, Suggester, Unresolved};

use super::Resolver;
use crate::analysis::entity::{EntityKind, Namespace, Ops, ScopeKind};
use crate::analysis::report::{self, Hint};
use crate::codes::DiagnosticList;

impl Resolver<'_> {
    pub(super) fn report_leftovers(&mut self, suggester: &mut Suggester) {
        let mut diagnostics = std::mem::take(&mut self.diagnostics);
        // A name that an error points to is unused only because of that error.
        let mut meant: FxHashSet<Symbol> = FxHashSet::default();
        let mut is_sound = !self.has_syntax_errors && !self.doubts.has_failed_import;
        if self.doubts.has_unresolved {
            let unplaced = self.unplaced_names();
            for reference in self.builder.file().references() {
                let Err(cause) = reference.binding() else { continue };
                if self.is_own_mistake(reference, &cause, &unplaced) {
                    is_sound = false;
                    diagnostics.push(|| self.unresolved(reference, cause, suggester, &mut meant));
                }
            }
        }
        if !self.has_syntax_errors {
            self.report_unused_bindings(&meant, &mut diagnostics);
        }
        if is_sound && self.builder.file().imports().nth(1).is_some() {
            for import in self.builder.file().unused_imports() {
                diagnostics.push(|| report::unused_import(self.span(import.range())));
            }
        }
        self.diagnostics = diagnostics;
    }

    /// The names in text that did not parse. Any of them may have been meant as a declaration.
    fn unplaced_names(&self) -> FxHashSet<Symbol> {
        if !self.has_syntax_errors {
            return FxHashSet::default();
        }
        let file = self.builder.file();
        let uses = file.references().map(|reference| reference.range().start());
        let placed: FxHashSet<TextSize> = uses
            .filter(|start| !self.doubts.excused.contains(start))
            .chain(file.bindings().map(|binding| binding.range().start()))
            .collect();
        let names = self.tree.names();
        names.filter(|(start, _)| !placed.contains(start)).map(|(_, name)| name).collect()
    }

    fn is_own_mistake(
        &self,
        reference: Reference<'_, Ops>,
        cause: &Unresolved,
        unplaced: &FxHashSet<Symbol>,
    ) -> bool {
        let (doubts, is_character) = (&self.doubts, reference.namespace() == Namespace::Character);
        match cause {
            Unresolved::Ambiguous(_) => !is_character,
            _ if doubts.has_failed_import || (is_character && doubts.has_hidden_character) => false,
            _ => is_character || !unplaced.contains(&reference.name()),
        }
    }

    fn unresolved(
        &self,
        reference: Reference<'_, Ops>,
        cause: Unresolved,
        suggester: &mut Suggester,
        meant: &mut FxHashSet<Symbol>,
    ) -> Diagnostic {
        let (place, name) = (self.span(reference.range()), reference.name());
        if let Unresolved::Ambiguous(bindings) = cause {
            let offers = bindings.iter().filter_map(|&binding| self.declaration_span(binding));
            return report::ambiguous(place, offers);
        }
        let (namespace, scope) = (reference.namespace(), reference.scope());
        if namespace == Namespace::Character {
            return report::unknown_character(place, self.pool.resolve(name));
        }
        let other =
            if namespace == Namespace::Value { Namespace::Callable } else { Namespace::Value };

        let hint = if let Ok(later) = scope.lookup(namespace, name) {
            meant.insert(name);
            Hint::DeclaredLater(self.span(later.range()))
        } else if let Ok(namesake) = scope.lookup(other, name) {
            meant.insert(name);
            Hint::OtherKind(namesake.data().kind(), self.declaration_span(namesake.id()))
        } else if let Some(similar) = suggester.for_reference(self.pool, reference) {
            meant.insert(similar);
            Hint::Similar(self.pool.resolve(similar))
        } else if let Some((first, _)) = place.text().split_once('-')
            && let Some(first) = self.pool.get(first).filter(|_| namespace == Namespace::Value)
            && scope.lookup(namespace, first).is_ok()
        {
            meant.insert(first);
            Hint::Subtraction
        } else {
            Hint::None
        };
        report::unknown_name(namespace, place, hint)
    }

    fn report_unused_bindings(&self, meant: &FxHashSet<Symbol>, diagnostics: &mut DiagnosticList) {
        for binding in self.builder.file().unused_bindings() {
            let kind = binding.data().kind();
            let is_local = match kind {
                EntityKind::Parameter => binding.scope().kind() == ScopeKind::Def,
                _ => kind == EntityKind::Value,
            };
            let name = binding.name();
            if is_local && !self.pool.resolve(name).starts_with('_') && !meant.contains(&name) {
                diagnostics.push(|| report::unused_binding(kind, self.span(binding.range())));
            }
        }
    }
}
