//! Names that several files declare in one shared scope.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::describe::{BindingId, Language, Name, ScopeId};
use crate::remember::{Candidates, Failure, Identity};
use crate::resolve::{Query, Registered, Wanted};
use crate::table::{Binding, File, Scope, Shelf, SymbolTable};

impl<'t, L: Language> File<'t, L> {
    /// This file's members of [shared scopes](crate::Builder::share_scope) whose names are ambiguous, because a part
    /// that it sees has them too. Each comes with all the bindings of its name.
    pub fn clashes(self) -> impl Iterator<Item = (Binding<'t, L>, Box<[BindingId]>)> {
        self.shared_members().filter_map(|binding| Some((binding, binding.rivals()?.in_order())))
    }

    /// The same as [`clashes`](Self::clashes), with each list in no set order. As with
    /// [`Reference::candidates`](crate::Reference::candidates), the thousands of files that declare one name get the
    /// same `Arc`.
    pub fn clashes_unordered(self) -> impl Iterator<Item = (Binding<'t, L>, Arc<[BindingId]>)> {
        self.shared_members().filter_map(|binding| Some((binding, binding.rivals()?.all)))
    }

    /// By scope, and then in the order of declaration.
    fn shared_members(self) -> impl Iterator<Item = Binding<'t, L>> {
        let scopes = self.shared_scopes_in_order().into_iter();
        scopes.flat_map(Scope::bindings).filter(|binding| binding.is_member())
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
        let mut scopes: FxHashMap<Identity<ScopeId>, FxHashMap<Name<L::Namespace>, BindingId>> =
            FxHashMap::default();
        let mut clashes = Vec::new();
        for scope in files.into_iter().flat_map(File::shared_scopes_in_order) {
            let members = scopes.entry(scope.identity()).or_default();
            for binding in scope.bindings().filter(|binding| binding.is_member()) {
                let first = match members.entry(binding.full_name()) {
                    Entry::Occupied(first) => self.binding(*first.get()),
                    Entry::Vacant(none) => {
                        none.insert(binding.id());
                        continue;
                    }
                };
                if first.file != binding.file
                    && first.identity() != binding.identity()
                    && binding.rivals().is_none()
                {
                    clashes.push([first, binding]);
                }
            }
        }
        clashes
    }
}

impl<L: Language> Binding<'_, L> {
    fn rivals(self) -> Option<Candidates> {
        let (scope, name) = (self.scope(), self.full_name());
        if let Some(Registered::Many(candidates)) = scope.registered(self.file, name) {
            return Some(candidates);
        }
        let may_offer_it = |part: &Scope<'_, L>| {
            let mut namesakes = [Shelf::Ordinary, Shelf::Outward]
                .into_iter()
                .flat_map(|it| part.namesakes(name, it));
            part.file == self.file || part.is_open_ended() || namesakes.any(Binding::is_member)
        };
        if !scope
            .other_parts(self.file, Some(Wanted { name, stored_as: None }))
            .iter()
            .any(may_offer_it)
        {
            return None;
        }
        match Query::new(scope, name.namespace).answer(name.symbol) {
            Err(Failure::Ambiguous(candidates)) => Some(candidates),
            _ => None,
        }
    }
}
