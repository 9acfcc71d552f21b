//! Names that several files declare in one shared scope.

use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::describe::{BindingId, BindingIdx, Language, Name};
use crate::remember::{Candidates, Failure};
use crate::resolve::{Query, Registered, Wanted};
use crate::store::Fingerprint;
use crate::table::{Binding, File, Scope, Shelf, SymbolTable};

/// The first member of some name in a shared scope.
struct First {
    slot: u32,
    binding: BindingIdx,
    is_package: bool,
}

impl<'t, L: Language> File<'t, L> {
    /// This file's members of [shared scopes](crate::Builder::share_scope) whose names are ambiguous, because a part
    /// that it sees has them too. Each comes with all the bindings of its name.
    #[doc(alias("duplicates", "conflicts"))]
    pub fn clashes(self) -> impl Iterator<Item = (Binding<'t, L>, Box<[BindingId]>)> {
        self.shared_members().filter_map(|binding| Some((binding, binding.rivals()?.in_order())))
    }

    /// The same as [`clashes`](Self::clashes), with each list in no set order. As with
    /// [`Reference::candidates`](crate::Reference::candidates), the thousands of files that declare one name get the
    /// same `Arc`.
    #[doc(hidden)]
    pub fn clashes_unordered(self) -> impl Iterator<Item = (Binding<'t, L>, Arc<[BindingId]>)> {
        self.shared_members().filter_map(|binding| Some((binding, binding.rivals()?.all)))
    }

    /// Those that may have a rival, by scope and then in the order of declaration.
    fn shared_members(self) -> impl Iterator<Item = Binding<'t, L>> {
        self.roster_parts().flat_map(move |(part, members)| {
            let others = self.names_in_other_parts(part);
            let suspects =
                members.iter().filter(move |it| !it.is_outward && others.may_clash_with(it));
            suspects.map(move |member| self.binding(member.binding))
        })
    }
}

impl<L: Language> SymbolTable<L> {
    /// The members of shared scopes that an earlier one of some files has too, each after that earlier binding. This is
    /// what a linker would find. It leaves out the [clashes](File::clashes) that the later file can see itself.
    pub fn unseen_clashes<'t>(
        &'t self,
        files: impl IntoIterator<Item = File<'t, L>>,
    ) -> Vec<[Binding<'t, L>; 2]> {
        let files: Vec<File<'t, L>> = files.into_iter().collect();
        let count = files.iter().filter_map(|file| file.roster()).map(|it| it.members.len()).sum();
        // Numbering the scopes keeps the keys of the large map short.
        let mut numbers: FxHashMap<Fingerprint, u32> = FxHashMap::default();
        let mut firsts: FxHashMap<(u32, Name<L::Namespace>), First> =
            FxHashMap::with_capacity_and_hasher(count, FxBuildHasher);
        let mut clashes = Vec::new();
        for file in files {
            for (part, members) in file.roster_parts() {
                let next = numbers.len() as u32;
                let scope = *numbers.entry(part.shared.identity).or_insert(next);
                for member in members.iter().filter(|member| !member.is_outward) {
                    let own = First {
                        slot: file.id.slot,
                        binding: member.binding,
                        is_package: member.is_package,
                    };
                    let first = firsts.entry((scope, member.name)).or_insert(own);
                    if first.slot == file.id.slot || first.is_package && member.is_package {
                        continue;
                    }
                    let first = self.pinned_file(first.slot).binding(first.binding);
                    let binding = file.binding(member.binding);
                    if first.identity() != binding.identity() && binding.rivals().is_none() {
                        clashes.push([first, binding]);
                    }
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
        let others = scope.other_parts(self.file, Some(Wanted { name, stored_as: None }));
        if !others.iter().any(may_offer_it) {
            return None;
        }
        match Query::new(scope, name.namespace).answer(name.symbol) {
            Err(Failure::Ambiguous(candidates)) => Some(candidates),
            _ => None,
        }
    }
}
