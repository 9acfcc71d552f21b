//! Scopes that are open in many files.

use std::collections::BTreeSet;
use std::hash::{BuildHasher, DefaultHasher, Hash, Hasher};

use rustc_hash::FxBuildHasher;

use crate::contents::Name;
use crate::place::Reach;
use crate::{Binding, BindingId, File, Language, Scope, ScopeId, SymbolTable};

/// Which files' parts of a [shared scope](crate::Builder::share_scope) a lookup sees.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Sharing {
    /// Those of every file in the table: a package in Java or Go.
    Everywhere,
    /// Those of the files that the asking file imports whole, and of the files that those pass on: a package in
    /// Protocol Buffers, or a namespace in C++.
    Imported,
}

#[derive(Clone, Copy)]
pub(crate) struct Shared {
    pub(crate) sharing: Sharing,
    /// Stands for the qualified name.
    pub(crate) identity: Fingerprint,
}

/// A hash that is long enough to stand for what was hashed.
pub(crate) type Fingerprint = [u64; 2];

pub(crate) struct Fingerprinter([DefaultHasher; 2]);

impl Fingerprinter {
    pub(crate) fn new() -> Fingerprinter {
        let mut halves = [DefaultHasher::new(), DefaultHasher::new()];
        halves[1].write_u8(1);
        Fingerprinter(halves)
    }

    pub(crate) fn add(&mut self, value: impl Hash) -> &mut Fingerprinter {
        self.0.iter_mut().for_each(|half| value.hash(half));
        self
    }

    pub(crate) fn finish(&self) -> Fingerprint {
        self.0.each_ref().map(Hasher::finish)
    }
}

/// A scope or a binding, with those of other files that are the same one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Identity<Id> {
    Alone(Id),
    Shared(Fingerprint),
}

/// Which files have what in each shared scope. A file is listed from when it is finished until it is built again.
#[derive(Default)]
pub(crate) struct Registry(BTreeSet<(Fingerprint, Holding, Option<Fingerprint>, Holder)>);

/// The shared scope, what a file has in it, and the shared scope that this owns if any.
pub(crate) type Entry = (Fingerprint, Holding, Option<Fingerprint>);

/// A file's rank, and its slot.
pub(crate) type Holder = (u64, u32);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Holding {
    Part,
    Edges,
    /// A member whose name has this hash. Names that collide only cost a look at the file.
    Member(u64),
}

impl Registry {
    pub(crate) fn add(&mut self, holder: Holder, entries: Vec<Entry>) {
        self.0.extend(entries.into_iter().map(|(scope, held, owned)| (scope, held, owned, holder)));
    }

    pub(crate) fn remove(&mut self, holder: Holder, entries: Vec<Entry>) {
        for (scope, held, owned) in entries {
            self.0.remove(&(scope, held, owned, holder));
        }
    }

    /// The files that hold something, but of the many that open one inner scope, only the first.
    pub(crate) fn holders(
        &self,
        scope: Fingerprint,
        holding: Holding,
    ) -> impl Iterator<Item = Holder> {
        use std::ops::Bound::{Excluded, Included, Unbounded};
        let first = self.0.range((Included((scope, holding, None, (0, 0))), Unbounded)).next();
        let entries = std::iter::successors(first, move |&&(scope, holding, owned, holder)| {
            let last = if owned.is_some() { (u64::MAX, u32::MAX) } else { holder };
            self.0.range((Excluded((scope, holding, owned, last)), Unbounded)).next()
        });
        entries.take_while(move |entry| (entry.0, entry.1) == (scope, holding)).map(|entry| entry.3)
    }
}

impl<L: Language> SymbolTable<L> {
    pub(crate) fn parts(&self, identity: Fingerprint) -> impl Iterator<Item = Scope<'_, L>> {
        let files = self
            .registry
            .holders(identity, Holding::Part)
            .filter_map(|(_, slot)| self.file_in_slot(slot));
        files.flat_map(move |file| file.parts_of(identity))
    }
}

impl<'t, L: Language> File<'t, L> {
    pub(crate) fn shared_scopes(self) -> impl Iterator<Item = (Scope<'t, L>, Shared)> {
        let parts = self.contents.extras.iter().flat_map(|extras| extras.parts.values().flatten());
        parts.filter_map(move |&key| Some((self.scope(key), self.scope(key).shared()?)))
    }

    /// What the parts of a package are ordered by.
    pub(crate) fn holder(self) -> Holder {
        (self.table.slot(self.id.slot).map_or(0, |slot| slot.rank), self.id.slot)
    }

    pub(crate) fn registry_entries(self) -> Vec<Entry> {
        let mut entries = Vec::new();
        for (scope, Shared { sharing, identity }) in self.shared_scopes() {
            let mut add = |holding, owned| entries.push((identity, holding, owned));
            add(Holding::Part, None);
            if sharing == Sharing::Everywhere {
                if scope.passes_on() {
                    add(Holding::Edges, None);
                }
                for member in scope.all_bindings().filter(|b| b.is_member()) {
                    let owned = member.shared().filter(|_| member.reach() == Reach::Everywhere);
                    let hash = FxBuildHasher.hash_one(member.full_name());
                    add(Holding::Member(hash), owned.map(|owned| owned.identity));
                }
            }
        }
        entries
    }

    fn parts_of(self, identity: Fingerprint) -> impl Iterator<Item = Scope<'t, L>> {
        let parts = self.contents.extras.as_ref().and_then(|extras| extras.parts.get(&identity));
        parts.into_iter().flatten().map(move |&key| self.scope(key))
    }
}

impl<'t, L: Language> Scope<'t, L> {
    pub(crate) fn shared(self) -> Option<Shared> {
        self.extras()?.shared
    }

    pub(crate) fn identity(self) -> Identity<ScopeId> {
        self.shared().map_or(Identity::Alone(self.id()), |shared| Identity::Shared(shared.identity))
    }

    /// What stands for this scope's qualified name, if its owner has this one. The scope around is shared, or
    /// outermost.
    pub(crate) fn fingerprint(self, owner: Option<Name<L>>) -> Fingerprint {
        let Some(parent) = self.parent() else { return [0; 2] };
        Fingerprinter::new()
            .add((parent.shared().map_or([0; 2], |outer| outer.identity), owner))
            .finish()
    }

    pub(crate) fn shared_as(self, sharing: Sharing) -> Shared {
        Shared { sharing, identity: self.fingerprint(self.owner().map(Binding::full_name)) }
    }

    /// The other parts of this scope that `asker` sees, each with the edge of its root by which it does. With a name
    /// and its spelling before a rename, parts that cannot offer it may be left out.
    pub(crate) fn other_parts(
        self,
        asker: File<'t, L>,
        names: Option<[Name<L>; 2]>,
    ) -> Vec<(Self, Option<u32>)> {
        let Some(Shared { sharing, identity }) = self.shared() else { return Vec::new() };
        let mut parts: Vec<_> = asker
            .parts_of(identity)
            .filter(|&part| part != self)
            .map(|part| (part, None))
            .collect();
        if sharing == Sharing::Imported {
            asker.seen_parts(identity, names, |part, edge| {
                parts.extend((part != self).then_some((part, Some(edge))))
            });
            return parts;
        }
        let table = self.file.table;
        let member = |name: Name<L>| Holding::Member(FxBuildHasher.hash_one(name));
        let mut holdings = names.map_or(vec![Holding::Part], |[name, old]| {
            vec![member(name), member(old), Holding::Edges]
        });
        holdings.dedup();
        let holders = holdings.into_iter().flat_map(|held| table.registry.holders(identity, held));
        let holders: BTreeSet<Holder> =
            holders.filter(|&(_, slot)| slot != asker.id.slot).collect();
        let files = holders.into_iter().filter_map(|(_, slot)| table.file_in_slot(slot));
        let others = files.flat_map(|file| file.parts_of(identity));
        let open =
            others.filter(|&part| part != self && part.sharing() == Some(Sharing::Everywhere));
        parts.extend(open.map(|part| (part, None)));
        parts
    }

    pub(crate) fn sharing(self) -> Option<Sharing> {
        Some(self.shared()?.sharing)
    }

    /// This scope and, if it is [shared](crate::Builder::share_scope), its other parts in the whole table, by file.
    pub(crate) fn parts(self) -> impl Iterator<Item = Self> {
        let others =
            self.shared().into_iter().flat_map(|shared| self.file.table.parts(shared.identity));
        [self].into_iter().chain(others.filter(move |&part| part != self))
    }
}

impl<'t, L: Language> Binding<'t, L> {
    /// This binding and, if it owns a [shared scope](crate::Builder::share_scope), the owners of the other parts:
    /// each place where a package is declared.
    pub fn parts(self) -> impl Iterator<Item = Self> {
        let others = self.package().into_iter().flat_map(|scope| scope.parts().skip(1));
        [self].into_iter().chain(others.filter_map(Scope::owner))
    }

    /// The shared scope that it owns.
    pub(crate) fn package(self) -> Option<Scope<'t, L>> {
        Some(self.file.scope(*self.file.contents.extras.as_ref()?.packages.get(&self.id())?))
    }

    fn shared(self) -> Option<Shared> {
        self.package()?.shared()
    }

    /// The bindings that open one shared scope are one thing.
    pub(crate) fn identity(self) -> Identity<BindingId> {
        self.shared().map_or(Identity::Alone(self.id()), |shared| Identity::Shared(shared.identity))
    }
}
