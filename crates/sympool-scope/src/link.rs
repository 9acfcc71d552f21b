//! From a binding back to the references that lead to it.

use rustc_hash::{FxHashMap, FxHashSet};
use sympool_intern::Symbol;

use crate::contents::Mode;
use crate::dependents::Through;
use crate::resolve::Answers;
use crate::shared::Identity;
use crate::slots::Key;
use crate::sync::OnceLock;
use crate::{Binding, BindingId, File, Import, Language, Reference};

/// What one file has worked out about its references.
pub(crate) struct Links {
    pub(crate) answers: Answers,
    by_target: OnceLock<FxHashMap<Identity<BindingId>, Vec<Key>>>,
}

impl<'t, L: Language> File<'t, L> {
    pub(crate) fn links(self) -> &'t Links {
        self.contents.links.get_or_init(|| {
            self.note_link();
            Box::new(Links { answers: Answers::new(self), by_target: OnceLock::new() })
        })
    }

    /// The references that lead to something, apart from those that the builder settled.
    fn links_to(self, target: Identity<BindingId>) -> &'t [Key] {
        let Links { answers, by_target } = self.links();
        let by_target = by_target.get_or_init(|| {
            let mut by_target: FxHashMap<_, Vec<Key>> = FxHashMap::default();
            for reference in self.references() {
                if let Some(binding) = answers.target(reference) {
                    by_target.entry(binding.identity()).or_default().push(reference.key);
                }
            }
            by_target
        });
        by_target.get(&target).map_or(&[], Vec::as_slice)
    }
}

impl<'t, L: Language> Binding<'t, L> {
    /// Every reference that leads to this binding, through any aliases: those in its own file, then those in others.
    /// For an alias, they are the references that pass through it.
    pub fn references(self) -> impl Iterator<Item = Reference<'t, L>> {
        let local = self.mentions().filter(|mention| mention.record.mode != Mode::Merged);
        let local = local.filter(|reference| reference.settled().is_some());
        // Most of the work is put off until the local ones are used up.
        local.chain([self].into_iter().flat_map(Self::linked_references))
    }

    /// The [`references`](Self::references) of this binding's [`target`](Self::target), in no set order.
    ///
    /// `references` resolves every name in the files that might use the binding, and keeps the answers until the next
    /// edit. This resolves only the names that could lead here, which is quicker for one question and slower for many.
    pub fn search_references(self) -> Vec<Reference<'t, L>> {
        let target = self.target();
        let files = self.file.table.with_users(target.parts().map(Binding::file), Through::Passing);
        let leads_here = |binding: Binding<'t, L>| binding.identity() == target.identity();
        let search = |file: File<'t, L>, is_spelled: &dyn Fn(Symbol) -> bool| {
            let spelled = file.references().filter(|reference| is_spelled(reference.name()));
            spelled
                .filter(|reference| reference.binding().is_ok_and(leads_here))
                .collect::<Vec<_>>()
        };
        // Most bindings have no other names, and then each file is fetched from memory only once.
        let (mut found, mut others) = (Vec::new(), FxHashSet::default());
        for &file in &files {
            let described = file.contents.extras.iter().flat_map(|extras| extras.bindings.keys());
            let aliases =
                described.map(|&key| file.binding(key)).filter(|it| leads_here(it.target()));
            others
                .extend(aliases.map(Binding::name).chain(file.imports().filter_map(Import::name)));
            found.extend(search(file, &|name| name == target.name()));
        }
        others.remove(&target.name());
        for &file in files.iter().filter(|_| !others.is_empty()) {
            found.extend(search(file, &|name| others.contains(&name)));
        }
        found
    }

    fn linked_references(self) -> Vec<Reference<'t, L>> {
        let target = self.target().identity();
        let files = self.file.table.with_users(self.parts().map(Binding::file), Through::Passing);
        let mut references: Vec<_> = (files.into_iter())
            .flat_map(|file| file.links_to(target).iter().map(move |&key| file.reference(key)))
            .collect();
        if self.target() != self {
            let through = self.aliases_among(&references);
            references.retain(|reference| {
                reference.direct_binding().is_ok_and(|b| through.contains(&b.id()))
            });
        }
        references
    }

    /// This binding, and the aliases that lead through it among those that some references name.
    fn aliases_among(self, references: &[Reference<'t, L>]) -> FxHashSet<BindingId> {
        let mut aliases: FxHashMap<BindingId, Vec<BindingId>> = FxHashMap::default();
        for alias in references.iter().filter_map(|reference| reference.direct_binding().ok()) {
            if let Some(next) = alias.alias_of().and_then(|path| path.direct_binding().ok()) {
                aliases.entry(next.id()).or_default().push(alias.id());
            }
        }
        let (mut through, mut pending) = (FxHashSet::default(), vec![self.id()]);
        while let Some(binding) = pending.pop() {
            through.insert(binding);
            pending.extend(aliases.remove(&binding).into_iter().flatten());
        }
        through
    }
}
