//! From a binding back to the references that lead to it.

use rustc_hash::{FxHashMap, FxHashSet};
use sympool_intern::Symbol;

use crate::contents::{Mode, Name, Target};
use crate::dependents::Through;
use crate::resolve::{EdgeKey, Resolver};
use crate::shared::Identity;
use crate::slots::Key;
use crate::{Binding, BindingId, File, Import, Language, Reference};

/// Where those references of one file lead that the builder could not settle.
pub(crate) struct Links {
    by_target: FxHashMap<Identity<BindingId>, Vec<Key>>,
    /// The edges through which some reference finds a binding.
    pub(crate) taken: FxHashSet<EdgeKey>,
}

impl<'t, L: Language> File<'t, L> {
    pub(crate) fn links(self) -> &'t Links {
        self.contents.links.get_or_init(|| {
            self.note_link();
            Box::new(self.make_links())
        })
    }

    fn make_links(self) -> Links {
        let mut links = Links { by_target: FxHashMap::default(), taken: FxHashSet::default() };
        // In a plain file, a free name means the same wherever it is written.
        let mut free: FxHashMap<Name<L>, Option<Identity<BindingId>>> = FxHashMap::default();
        for reference in self.references().filter(|reference| reference.settled().is_none()) {
            let mut trace = || {
                let answer = Resolver::new(self.table).trace(reference, &mut links.taken);
                answer.ok().map(|found| found.target.identity())
            };
            let record = reference.record;
            let target = if self.contents.is_plain
                && record.target() == Target::Free
                && !reference.is_support()
            {
                *free.entry((record.namespace, record.name)).or_insert_with(trace)
            } else {
                trace()
            };
            if let Some(target) = target {
                links.by_target.entry(target).or_default().push(reference.key);
            }
        }
        links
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
            .flat_map(|file| {
                let keys = file.links().by_target.get(&target).into_iter().flatten();
                keys.map(move |&key| file.reference(key))
            })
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
