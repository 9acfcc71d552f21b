//! Names that several files declare in one shared scope.

use rustc_hash::FxHashMap;

use crate::{Binding, BindingId, File, Language, SymbolTable, Unresolved};

impl<'t, L: Language> File<'t, L> {
    /// This file's members of [shared scopes](crate::Builder::share_scope) whose names are ambiguous, because a part
    /// that it sees has them too. Each comes with all the bindings of its name.
    pub fn clashes(self) -> impl Iterator<Item = (Binding<'t, L>, Box<[BindingId]>)> {
        self.shared_members().filter_map(|binding| Some((binding, binding.rivals()?)))
    }

    /// By scope, and then in the order of declaration.
    fn shared_members(self) -> impl Iterator<Item = Binding<'t, L>> {
        let mut scopes: Vec<_> = self.shared_scopes().map(|(scope, _)| scope).collect();
        scopes.sort_unstable_by_key(|scope| scope.key);
        scopes.into_iter().flat_map(|scope| scope.bindings()).filter(|binding| binding.is_member())
    }
}

impl<L: Language> SymbolTable<L> {
    /// The members of shared scopes that an earlier one of some files has too, each after that earlier binding. This is
    /// what a linker would find. It leaves out the [clashes](File::clashes) that the later file can see itself.
    pub fn unseen_clashes<'t>(
        &'t self,
        files: impl IntoIterator<Item = File<'t, L>>,
    ) -> Vec<[Binding<'t, L>; 2]> {
        // A small map for each scope stays in the cache while the files of that scope pass.
        let mut scopes: FxHashMap<_, FxHashMap<_, BindingId>> = FxHashMap::default();
        let mut clashes = Vec::new();
        for binding in files.into_iter().flat_map(File::shared_members) {
            let members = scopes.entry(binding.scope().identity()).or_default();
            let first = self.binding(*members.entry(binding.full_name()).or_insert(binding.id()));
            if first.file != binding.file
                && first.identity() != binding.identity()
                && binding.rivals().is_none()
            {
                clashes.push([first, binding]);
            }
        }
        clashes
    }
}

impl<L: Language> Binding<'_, L> {
    fn rivals(self) -> Option<Box<[BindingId]>> {
        let (scope, name) = (self.scope(), self.full_name());
        if scope.other_parts(self.file, Some([name; 2])).is_empty() {
            return None;
        }
        let Err(Unresolved::Ambiguous(all)) = scope.lookup(name.0, name.1) else { return None };
        Some(all)
    }
}
