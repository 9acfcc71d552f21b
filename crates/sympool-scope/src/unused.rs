//! What a file declares or imports and does not need.

use std::cell::LazyCell;

use rustc_hash::FxHashSet;

use crate::contents::ROOT;
use crate::edge::PRELUDE_RANK;
use crate::place::Reach;
use crate::resolve::Resolver;
use crate::slots::Key;
use crate::{Binding, Edge, File, Import, Language, Reference, Scope, Unresolved};

impl<'t, L: Language> File<'t, L> {
    /// The bindings that are not exported and that nothing reads. Writes and [recursive](Reference::is_recursive)
    /// uses do not count, and the path of an alias counts only if the alias is read or exported. Aliases themselves
    /// are left to [`unused_aliases`](Self::unused_aliases).
    pub fn unused_bindings(self) -> impl Iterator<Item = Binding<'t, L>> {
        let is_simple = !self.contents.is_contested
            && self.contents.extras.as_ref().is_none_or(|e| {
                e.bindings.is_empty() && e.extents.is_empty() && e.routes.is_empty()
            });
        let read =
            LazyCell::new(
                move || if is_simple { FxHashSet::default() } else { self.read_bindings() },
            );
        // Only the builder saw the references of a scope that was discarded.
        let trusts_builder = is_simple || self.contents.has_discards;
        self.bindings().filter(move |&binding| {
            let is_spared = trusts_builder && binding.record.used || binding.is_exported();
            !is_spared
                && !read.contains(&binding.key)
                && binding.alias_of().is_none()
                && !binding.is_needed_outside()
        })
    }

    /// The aliases that are not exported and that nothing refers to: imports that can be deleted. One whose path is
    /// unresolved is not listed, and the [readings](crate::Use::optional) of one text count as one.
    pub fn unused_aliases(self) -> impl Iterator<Item = Binding<'t, L>> {
        let named: FxHashSet<_> =
            self.references().filter_map(|r| r.direct_binding().ok()).map(Binding::id).collect();
        let used = (self.aliases())
            .filter(|&(alias, _)| named.contains(&alias.id()) || alias.is_used_unseen())
            .map(|(alias, path)| (alias.range(), path.best_reading().key));
        let mut done: FxHashSet<_> = used.collect();
        self.aliases().filter_map(move |(alias, path)| {
            let is_sound = matches!(path.binding(), Ok(_) | Err(Unresolved::Unknowable));
            (is_sound && done.insert((alias.range(), path.best_reading().key))).then_some(alias)
        })
    }

    /// The edges through which no reference of this file resolves, by scope. Preludes, edges that another file
    /// may use and those that lead nowhere known are never listed. Imports are left to
    /// [`unused_imports`](Self::unused_imports).
    pub fn unused_edges(self) -> impl Iterator<Item = &'t Edge> {
        let mut scopes: Vec<Key> =
            self.contents.extras.iter().flat_map(|it| it.scopes.keys()).copied().collect();
        scopes.sort_unstable();
        scopes.into_iter().flat_map(move |key| self.scope(key).untaken_edges()).filter(
            move |edge| {
                let serves_others = edge.is_passed_on() && self.may_have_dependents();
                edge.import.is_none()
                    && !serves_others
                    && Resolver::new(self.table).reach(edge.target).is_ok()
            },
        )
    }

    /// The imports through which no reference resolves. Preludes, imports that are passed on and
    /// single imports that are themselves unresolved are never listed.
    pub fn unused_imports(self) -> impl Iterator<Item = &'t Import<L>> {
        let imports = self.scope(ROOT).untaken_edges().filter_map(move |edge| self.import_of(edge));
        imports.filter(move |import| {
            import.original().is_none_or(|(namespace, name)| {
                self.table
                    .try_file(import.source)
                    .is_some_and(|file| file.export(namespace, name).is_ok())
            })
        })
    }

    fn has_nested_files(self) -> bool {
        let users = self.table.slot(self.id.slot).into_iter().flat_map(|slot| &slot.users);
        users
            .filter_map(|&user| self.table.file_in_slot(user))
            .any(|user| user.parent() == Some(self))
    }

    /// Each alias, with its path.
    fn aliases(self) -> impl Iterator<Item = (Binding<'t, L>, Reference<'t, L>)> {
        self.bindings().filter_map(|alias| Some((alias, alias.alias_of()?)))
    }

    fn read_bindings(self) -> FxHashSet<Key> {
        let paths: FxHashSet<Key> = self.aliases().map(|(_, path)| path.key).collect();
        let is_read = |r: &Reference<'t, L>| {
            r.access().reads() && !paths.contains(&r.key) && !r.is_recursive()
        };
        let passed_on = self.aliases().filter(|&(alias, _)| alias.is_used_unseen());
        let mut read = FxHashSet::default();
        for reference in self.references().filter(is_read).chain(passed_on.map(|(_, path)| path)) {
            let mut next = Some(reference);
            while let Some(binding) = next.and_then(|reference| reference.direct_binding().ok())
                && binding.file == self
                && read.insert(binding.key)
            {
                next = binding.alias_of();
            }
        }
        read
    }
}

impl<'t, L: Language> Scope<'t, L> {
    fn untaken_edges(self) -> impl Iterator<Item = &'t Edge> {
        (0..).zip(self.edges()).filter_map(move |(index, edge)| {
            let is_exempt = edge.reach.is_exported() || edge.rank == PRELUDE_RANK;
            (!is_exempt && !self.file.links().answers.taken.contains(&(self.key, index)))
                .then_some(edge)
        })
    }
}

impl<L: Language> Binding<'_, L> {
    /// Whether it is used by what its file's references do not show: another file, or a scope that was discarded.
    fn is_used_unseen(self) -> bool {
        self.file.contents.has_discards && self.record.used || self.is_needed_outside()
    }

    fn is_needed_outside(self) -> bool {
        match self.reach() {
            Reach::Inside => false,
            Reach::Within(_) => {
                let is_in_sight = match self.confinement() {
                    Some(scope) => scope.key == ROOT && self.file.has_nested_files(),
                    None => self.file.may_have_dependents(),
                };
                is_in_sight && self.references().any(|r| r.file != self.file)
            }
            Reach::Everywhere | Reach::Outside => true,
        }
    }
}
