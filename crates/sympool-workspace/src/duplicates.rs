//! Names that one package has in two files, neither of which sees the other.

use rustc_hash::FxHashMap;
use sympool_diagnostics::{Diagnostic, Span};
use sympool_intern::Symbol;
use sympool_scope::{Binding, Language, Unresolved};

use crate::{FrontEnd, Listing, SourceFile, Workspace};

impl<F: FrontEnd> Workspace<F> {
    /// An error for each member of a [shared scope](sympool_scope::Builder::share_scope) that another of some files, or
    /// of all that they import, has too. It is for [`FrontEnd::check_programs`], and leaves out what
    /// [`Check::duplicates`](crate::Check::duplicates) can see from one file.
    pub fn duplicates(&self, roots: &[SourceFile<'_, F>]) -> Vec<Diagnostic> {
        let (mut listing, mut errors) = (Listing::new(), Vec::new());
        let mut packages: FxHashMap<Vec<Symbol>, FxHashMap<_, _>> = FxHashMap::default();
        for file in roots.iter().flat_map(|&root| listing.files(root)) {
            for scope in file.symbols().scopes().filter(|scope| scope.sharing().is_some()) {
                let name = scope.owner().map(Binding::qualified_name).unwrap_or_default();
                let members = packages.entry(name).or_default();
                for binding in scope.bindings().filter(|binding| binding.is_member()) {
                    let (namespace, name) = (binding.namespace(), binding.name());
                    let first = *members.entry((namespace, name)).or_insert(binding);
                    if first.file() != binding.file()
                        && !(is_package(first) && is_package(binding))
                        && !matches!(scope.lookup(namespace, name), Err(Unresolved::Ambiguous(_)))
                    {
                        errors
                            .push(self.word_duplicate(first, file.source().span(binding.range())));
                    }
                }
            }
        }
        errors
    }

    pub(crate) fn word_duplicate(
        &self,
        other: Binding<'_, F::Language>,
        again: Span,
    ) -> Diagnostic {
        let message = format!("`{}` is declared twice in one scope", &self.pool[other.name()]);
        let error = Diagnostic::error("duplicate-name", message).with_primary(again, "");
        let first = self.declaration(other).into_iter();
        first.fold(error, |error, span| error.with_secondary(span, "also declared here"))
    }
}

fn is_package<L: Language>(binding: Binding<'_, L>) -> bool {
    binding.owned_scope().is_some_and(|scope| scope.sharing().is_some())
}
