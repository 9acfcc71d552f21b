//! The places where names are written, and what each means.

use std::fmt;

use sympool_diagnostics::{Span, TextRange, TextSize};
use sympool_intern::Symbol;
use sympool_scope::{Binding, Language, Reference, Role, Unresolved};

use crate::{FrontEnd, SourceFile, Workspace};

/// One place where a name is written.
#[non_exhaustive]
pub struct Occurrence<'w, L: Language> {
    /// The name.
    pub name: Symbol,
    /// Its namespace.
    pub namespace: L::Namespace,
    /// Where it is written.
    pub range: TextRange,
    /// Whether it is declared or used here.
    pub role: Role,
    /// Whether it is declared or assigned here.
    pub is_write: bool,
    /// The binding of this very name, if it resolves. That may be an alias, which leads on to its
    /// [target](Binding::target). If the language has picked another overload than that, it is the overload.
    pub binding: Option<Binding<'w, L>>,
}

impl<'w, F: FrontEnd> SourceFile<'w, F> {
    /// Every declaration and use in this file, in the order of the text.
    pub fn occurrences(self) -> Vec<Occurrence<'w, F::Language>> {
        let symbols = self.symbols();
        let written =
            symbols.declarations().filter(|&(it, _)| self.front_end().extent(it).is_some());
        let declarations = written.map(|(binding, range)| Occurrence::declaring(binding, range));
        let mut all: Vec<_> =
            declarations.chain(symbols.references().map(|it| self.usage(it))).collect();
        all.retain(|occurrence| !occurrence.range.is_empty());
        all.sort_by_key(|occurrence| (occurrence.range.start(), occurrence.binding.is_none()));
        // A text that is read in several namespaces is unresolved only if it resolves in none.
        all.dedup_by(|this, last| {
            this.binding.is_none() && (this.range, this.role) == (last.range, last.role)
        });
        all
    }

    /// The declaration or use at an offset. A cursor just after a name counts.
    pub fn occurrence_at(self, offset: TextSize) -> Option<Occurrence<'w, F::Language>> {
        let symbols = self.symbols();
        let used = symbols.reference_at(offset).map(|reference| self.usage(reference));
        let declared =
            symbols.binding_at(offset).filter(|&it| self.front_end().extent(it).is_some());
        let declared = declared.and_then(|binding| {
            let range = binding.declarations().find(|range| range.contains_inclusive(offset))?;
            Some(Occurrence::declaring(binding, range))
        });
        // One text can be both, like the `x` of `import x from`, which also uses a name that is not written.
        let is_written = |it: &Occurrence<'w, F::Language>| {
            self.workspace.pool.try_resolve(it.name) == Some(self.source().span(it.range).text())
        };
        let (used, declared) = match (used, declared) {
            (Some(used), Some(declared)) => (used, declared),
            (used, declared) => return used.or(declared),
        };
        let score = |it| (is_written(it), it.range.contains(offset));
        Some(if score(&declared) > score(&used) { declared } else { used })
    }

    /// Where the name at an offset is declared, at the end of any aliases. An ambiguous name has several places, and so
    /// has a package. An import's path leads to the start of its file.
    pub fn definitions(self, offset: TextSize) -> Vec<Span> {
        let workspace = self.workspace;
        let Some(found) = self.occurrence_at(offset) else {
            let imports = self.imports().filter(|(path, _)| path.contains(offset));
            return imports.map(|(_, file)| file.source().span(TextRange::default())).collect();
        };
        let cause = self.symbols().reference_at(offset).and_then(|it| it.binding().err());
        let bindings = match (found.binding, cause) {
            (Some(binding), _) => binding.target().parts().collect(),
            (None, Some(Unresolved::Ambiguous(all))) => {
                all.iter().map(|&id| workspace.table.binding(id)).collect()
            }
            (None, Some(Unresolved::Private(id))) => vec![workspace.table.binding(id)],
            (None, _) => Vec::new(),
        };
        // What has no name, such as a default export, still has a place.
        let has_place = |it: &Binding<'w, F::Language>| {
            it.range().is_empty() || self.front_end().extent(*it).is_some()
        };
        workspace
            .spans(bindings.into_iter().filter(has_place).map(|it| (it.file().id(), it.range())))
    }

    /// The occurrences in this file of what is at an offset.
    pub fn highlights(self, offset: TextSize) -> Vec<Occurrence<'w, F::Language>> {
        let target = |it: &Occurrence<'w, F::Language>| it.binding.map(Binding::target);
        let Some(wanted) = self.occurrence_at(offset).and_then(|it| target(&it)) else {
            return Vec::new();
        };
        let mut all = self.occurrences();
        all.retain(|occurrence| target(occurrence) == Some(wanted));
        all.dedup_by_key(|occurrence| occurrence.range);
        all
    }

    fn usage(self, reference: Reference<'w, F::Language>) -> Occurrence<'w, F::Language> {
        let binding = match reference.direct_binding() {
            Err(Unresolved::Ambiguous(all)) => {
                self.front_end().choose(reference, &all).map(|id| self.workspace.table.binding(id))
            }
            Ok(alias) if alias.alias_of().is_some() && reference.is_picked() => reference
                .binding()
                .ok()
                .map(|target| if target == alias.target() { alias } else { target }),
            resolved => resolved.ok(),
        };
        Occurrence {
            name: reference.name(),
            namespace: reference.namespace(),
            range: reference.range(),
            role: Role::Reference,
            is_write: reference.access().writes(),
            binding,
        }
    }
}

impl<F: FrontEnd> Workspace<F> {
    /// Where a binding, or the target of an alias, is used: by file and then by offset. If asked, the places where it
    /// is declared are among them.
    pub fn references(
        &self,
        binding: Binding<'_, F::Language>,
        with_declarations: bool,
    ) -> Vec<Span> {
        let uses = binding
            .search_references()
            .into_iter()
            .map(|reference| (reference.file().id(), reference.range()));
        let parts = binding
            .target()
            .parts()
            .filter(|&it| with_declarations && self.front_end.extent(it).is_some());
        let declared =
            parts.flat_map(|part| part.declarations().map(move |at| (part.file().id(), at)));
        let places = uses.chain(declared).filter(|(_, range)| !range.is_empty());
        self.spans(places)
    }
}

impl<'w, L: Language> Occurrence<'w, L> {
    /// Whether a file other than its binding's could use it. If not, references and renames need no other file.
    pub fn may_be_used_elsewhere(&self) -> bool {
        self.binding.map(Binding::target).is_some_and(|binding| {
            let passes_it_on =
                |alias: Binding<'w, L>| alias.is_member() && alias.target() == binding;
            // A language can refer to what a scope with an owner holds, be it a member or not.
            binding.is_member()
                || binding.scope().owner().is_some()
                || binding.file().bindings().any(passes_it_on)
                || binding.is_picked_elsewhere()
        })
    }

    fn declaring(binding: Binding<'w, L>, range: TextRange) -> Occurrence<'w, L> {
        let (name, namespace) = (binding.name(), binding.namespace());
        let (role, binding) = (Role::Declaration, Some(binding));
        Occurrence { name, namespace, range, role, is_write: true, binding }
    }
}

impl<L: Language> Clone for Occurrence<'_, L> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<L: Language> Copy for Occurrence<'_, L> {}

impl<L: Language> fmt::Debug for Occurrence<'_, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Occurrence")
            .field("role", &self.role)
            .field("range", &self.range)
            .field("binding", &self.binding)
            .finish_non_exhaustive()
    }
}
