//! What a file declares or imports and does not need.

use std::cell::LazyCell;

use rustc_hash::FxHashSet;
use text_size::TextRange;

use crate::describe::{
    BindingIdx, Edge, Import, Language, Name, Numbered, PRELUDE_RANK, Reach, ReferenceIdx, ScopeId,
};
use crate::remember::{EdgeRef, Failure, Identity};
use crate::resolve::Resolver;
use crate::store::{ROOT, Trust};
use crate::table::{Binding, File, Reference, Scope};

/// The same for all the overloads of a name.
type ScopedName<L> = (Identity<ScopeId>, Name<<L as Language>::Namespace>);

/// A binding that is an alias, and its path.
struct Alias<'t, L: Language> {
    binding: Binding<'t, L>,
    path: Reference<'t, L>,
}

impl<'t, L: Language> File<'t, L> {
    /// The bindings that are not exported and that nothing reads. Writes and [recursive](Reference::is_recursive)
    /// uses do not count, and the path of an alias counts only if the alias is read or exported. Aliases themselves
    /// are left to [`unused_aliases`](Self::unused_aliases).
    pub fn unused_bindings(self) -> impl Iterator<Item = Binding<'t, L>> {
        let builder_saw_all = self.contents.trust > Trust::None
            && self.given().is_none()
            && self.contents.extras.as_ref().is_none_or(|extras| {
                extras.details.is_empty() && extras.extents.is_empty() && !extras.has_routes
            });
        // Only the builder saw the references of a scope that was discarded.
        let trusts_builder = builder_saw_all || self.contents.has_discards;
        let read = LazyCell::new(move || self.read_bindings());
        self.bindings().filter(move |&binding| {
            let is_needed = binding.is_exported()
                || binding.alias_of().is_some()
                || trusts_builder && binding.record.used
                || !builder_saw_all && read.contains(binding)
                || binding.is_needed_outside();
            !is_needed
        })
    }

    /// The aliases that are not exported and that nothing refers to: imports that can be deleted. One whose path is
    /// unresolved is not listed, and the [readings](crate::Use::optional) of one text count as one.
    pub fn unused_aliases(self) -> impl Iterator<Item = Binding<'t, L>> {
        let named = LazyCell::new(|| self.named_bindings());
        let picked = LazyCell::new(|| self.picked_names());
        let is_picked = |binding: Binding<'t, L>| picked.contains(&binding.scoped_name());
        let is_used = |it: &Alias<'t, L>| {
            it.binding.is_exported()
                || named.contains(&it.binding.idx)
                || it.binding.is_used_unseen()
                || is_picked(it.binding.target())
        };
        let mut done: FxHashSet<_> = self.aliases().filter(is_used).map(|it| it.text()).collect();
        let unused = self.aliases().filter(move |alias| {
            matches!(alias.path.target(), Ok(_) | Err(Failure::Unknowable))
                && done.insert(alias.text())
        });
        unused.map(|alias| alias.binding)
    }

    /// The edges through which no reference of this file resolves, by scope. Preludes, edges that another file
    /// may use and those that lead nowhere known are never listed. Imports are left to
    /// [`unused_imports`](Self::unused_imports).
    pub fn unused_edges(self) -> impl Iterator<Item = &'t Edge> {
        self.untaken_edges(self.scopes()).filter(move |edge| {
            let serves_others = edge.is_passed_on() && self.may_have_dependents();
            edge.import.is_none()
                && !serves_others
                && Resolver::new(self.table).scope_of(edge.target).is_ok()
        })
    }

    /// The imports through which no reference resolves. Preludes, imports that are passed on and
    /// single imports that are themselves unresolved are never listed.
    pub fn unused_imports(self) -> impl Iterator<Item = &'t Import<L>> {
        let imports =
            self.untaken_edges([self.root()]).filter_map(move |edge| self.import_of(edge));
        imports.filter(move |import| {
            let Some(name) = import.original() else { return true };
            let source = self.table.try_file(import.source);
            source.is_some_and(|file| file.export(name.namespace, name.symbol).is_ok())
        })
    }

    fn untaken_edges(
        self,
        scopes: impl IntoIterator<Item = Scope<'t, L>>,
    ) -> impl Iterator<Item = &'t Edge> {
        let to_picked = LazyCell::new(move || self.edges_to_picked());
        let numbered = scopes.into_iter().flat_map(|scope| {
            (0..)
                .zip(scope.edges())
                .map(move |(number, edge)| (EdgeRef { scope: scope.idx, number }, edge))
        });
        let untaken = numbered.filter(move |(place, edge)| {
            let is_exempt = edge.reach.is_exported() || edge.rank == PRELUDE_RANK;
            !is_exempt && !self.answers().used_edges.contains(place) && !to_picked.contains(place)
        });
        untaken.map(|(_, edge)| edge)
    }

    /// The language may have picked a binding because it is in sight, as with an overload or an extension method.
    fn edges_to_picked(self) -> FxHashSet<EdgeRef> {
        let (mut edges, mut asked) = (FxHashSet::default(), FxHashSet::default());
        for reference in self.references() {
            for binding in reference.picked() {
                if asked.insert((reference.record.scope, binding.id())) {
                    edges.extend(reference.scope().edges_to(binding));
                }
            }
        }
        edges
    }

    fn picked_names(self) -> FxHashSet<ScopedName<L>> {
        let picked = self.references().flat_map(Reference::picked);
        picked.map(|binding| binding.target().scoped_name()).collect()
    }

    fn aliases(self) -> impl Iterator<Item = Alias<'t, L>> {
        // Far fewer bindings have details than there are.
        let mut details = self.contents.extras.iter().flat_map(|extras| extras.details.values());
        let bindings = details.any(|it| it.alias_of.is_some()).then(|| self.bindings());
        let alias = |binding: Binding<'t, L>| Some(Alias { binding, path: binding.alias_of()? });
        bindings.into_iter().flatten().filter_map(alias)
    }

    /// This file's bindings that its references name, be they aliases or not.
    fn named_bindings(self) -> FxHashSet<BindingIdx> {
        let named = self.references().filter_map(Reference::named);
        named.filter(|binding| binding.file == self).map(|binding| binding.idx).collect()
    }

    /// This file's bindings that something reads, directly or through its aliases, and those that it exports.
    fn read_bindings(self) -> BindingSet {
        let paths: FxHashSet<ReferenceIdx> = self.aliases().map(|alias| alias.path.idx).collect();
        let mut read = BindingSet::for_file(self);
        // It is not asked of these, and counting them as read spares a look at each of their uses.
        for binding in self.bindings().filter(|it| it.is_exported() && it.alias_of().is_none()) {
            read.insert(binding);
        }
        for reference in self.references() {
            if !reference.access().reads() || paths.contains(&reference.idx) {
                continue;
            }
            let is_news = |binding: Binding<'t, L>| binding.file == self && !read.contains(binding);
            let has_news = reference.named().is_some_and(is_news)
                || reference.is_picked() && reference.picked().any(is_news);
            if has_news && !reference.is_recursive() {
                self.note_read(reference, &mut read);
            }
        }
        for alias in self.aliases().filter(|alias| alias.binding.is_used_unseen()) {
            self.note_read(alias.path, &mut read);
        }
        read
    }

    fn note_read(self, reference: Reference<'t, L>, read: &mut BindingSet) {
        let mut next = reference.named();
        while let Some(binding) = next
            && binding.file == self
            && !read.contains(binding)
        {
            read.insert(binding);
            next = binding.alias_of().and_then(Reference::named);
        }
        for picked in reference.picked() {
            if picked.file == self && picked.alias_of().is_none() {
                read.insert(picked);
            }
        }
    }
}

/// Some of one file's bindings.
struct BindingSet(Vec<bool>);

impl BindingSet {
    fn for_file<L: Language>(file: File<'_, L>) -> BindingSet {
        BindingSet(vec![false; file.contents.bindings.len() as usize])
    }

    fn contains<L: Language>(&self, binding: Binding<'_, L>) -> bool {
        self.0[binding.idx.number() as usize]
    }

    fn insert<L: Language>(&mut self, binding: Binding<'_, L>) {
        self.0[binding.idx.number() as usize] = true;
    }
}

impl<L: Language> Alias<'_, L> {
    /// The same for all the readings of one text.
    fn text(&self) -> (TextRange, ReferenceIdx) {
        (self.binding.range(), self.path.best_reading().idx)
    }
}

impl<'t, L: Language> Reference<'t, L> {
    /// If the language could not pick a binding, what the lookup finds still counts as used.
    fn named(self) -> Option<Binding<'t, L>> {
        match self.direct() {
            Err(_) if self.given().is_some() => self.looked_up_direct().ok(),
            direct => direct.ok(),
        }
    }
}

impl<L: Language> Binding<'_, L> {
    fn scoped_name(self) -> ScopedName<L> {
        (self.scope().identity(), self.full_name())
    }

    /// Whether it is used by what its file's references do not show: another file, or a scope that was discarded.
    fn is_used_unseen(self) -> bool {
        self.file.contents.has_discards && self.record.used || self.is_needed_outside()
    }

    fn is_needed_outside(self) -> bool {
        match self.reach() {
            Reach::Inside => false,
            Reach::Within(_) => self.may_be_seen_outside() && self.is_used_elsewhere(),
            Reach::Everywhere | Reach::Outside => true,
        }
    }

    /// For a binding that is exported to a place.
    fn may_be_seen_outside(self) -> bool {
        let Some(scope) = self.confinement() else { return self.file.may_have_dependents() };
        scope.idx == ROOT && self.file.has_nested_files()
    }
}
