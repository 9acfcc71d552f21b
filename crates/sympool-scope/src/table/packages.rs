//! Scopes that are open in many files.

use la_arena::Idx;
use smallvec::SmallVec;

use super::{Binding, File, Scope, Shelf, SymbolTable};
use crate::describe::{BindingId, Language, Name, Numbered, Reach, ScopeId, Sharing};
use crate::remember::Identity;
use crate::store::{
    FileOrder, Fingerprint, Fingerprinter, Holding, Member, Names, ROOT, Roster, RosterPart,
    Shared, Succession, Topic,
};

/// The identity of all outermost scopes.
const OUTERMOST: Fingerprint = [0; 2];

impl<L: Language> SymbolTable<L> {
    /// The parts of a shared scope in the whole table, by file.
    pub(crate) fn parts(&self, identity: Fingerprint) -> impl Iterator<Item = Scope<'_, L>> {
        self.holders(Topic::part(identity)).flat_map(move |file| file.parts_of(identity))
    }

    /// The files that have a part of any of some shared scopes.
    pub(crate) fn sharers<'t>(
        &'t self,
        scopes: &[Fingerprint],
    ) -> impl Iterator<Item = File<'t, L>> {
        scopes.iter().flat_map(|&scope| self.holders(Topic::part(scope)))
    }

    pub(crate) fn holders(&self, topic: Topic) -> impl Iterator<Item = File<'_, L>> {
        self.registry.holders(topic).filter_map(|holder| self.file_in_slot(holder.slot))
    }
}

impl<'t, L: Language> File<'t, L> {
    /// In no order that means anything.
    pub(crate) fn shared_scopes(self) -> impl Iterator<Item = (Scope<'t, L>, Shared)> {
        let parts = self.contents.extras.iter().flat_map(|extras| &extras.parts);
        parts.filter_map(move |&(_, idx)| Some((self.scope(idx), self.scope(idx).shared()?)))
    }

    /// `None` if it shares no scope.
    pub(crate) fn roster(self) -> Option<&'t Roster<L::Namespace>> {
        let extras = self.contents.extras.as_ref().filter(|extras| !extras.parts.is_empty())?;
        Some(extras.roster.get_or_init(|| {
            if self.is_unfinished() {
                self.table.note_question();
            }
            self.make_roster()
        }))
    }

    /// The shared scopes, in the order in which they were first entered, each with its members.
    pub(crate) fn roster_parts(
        self,
    ) -> impl Iterator<Item = (&'t RosterPart, &'t [Member<L::Namespace>])> {
        let parts = |roster: &'t Roster<L::Namespace>| {
            roster.parts.iter().map(|part| (part, roster.members_of(part)))
        };
        self.roster().into_iter().flat_map(parts)
    }

    /// The scopes that this file shares with all others.
    pub(crate) fn open_scopes(self) -> impl Iterator<Item = Fingerprint> {
        let open = self.shared_scopes().filter(|(_, shared)| shared.sharing == Sharing::Everywhere);
        open.map(|(_, shared)| shared.identity)
    }

    pub(crate) fn parts_of(self, identity: Fingerprint) -> impl Iterator<Item = Scope<'t, L>> {
        let all = (identity, ROOT)..=(identity, Idx::with_number(u32::MAX));
        let parts = self.contents.extras.as_ref().map(|extras| extras.parts.range(all));
        parts.unwrap_or_default().map(move |&(_, idx)| self.scope(idx))
    }

    pub(crate) fn order(self) -> FileOrder {
        let slot = self.id.slot;
        FileOrder { rank: self.table.slot(slot).map_or(0, |slot| slot.rank), slot }
    }

    /// What the registry lists of this file.
    pub(super) fn holdings(self) -> Vec<Holding> {
        let mut holdings = Vec::new();
        for (part, members) in self.roster_parts() {
            let Shared { sharing, identity } = part.shared;
            holdings.push(Holding::of(Topic::part(identity)));
            if sharing == Sharing::Imported {
                continue;
            }
            if part.passes_on {
                holdings.push(Holding::of(Topic::edges(identity)));
            }
            for member in members.iter().map(|member| self.binding(member.binding)) {
                let mut holding = Holding::of(Topic::member(identity, member.full_name()));
                if member.is_plain_member() {
                    holding.plain = Some(member.idx);
                } else if member.reach() == Reach::Everywhere {
                    holding.opens = member.package_identity();
                }
                holdings.push(holding);
            }
        }
        holdings
    }

    fn make_roster(self) -> Roster<L::Namespace> {
        let mut scopes: SmallVec<[(Scope<'t, L>, Shared); 8]> = self.shared_scopes().collect();
        scopes.sort_unstable_by_key(|(scope, _)| scope.idx);
        let mut parts = Vec::with_capacity(scopes.len());
        let mut members =
            Vec::with_capacity(scopes.iter().map(|(it, _)| it.record.len as usize).sum());
        for (scope, shared) in scopes {
            let (start, mut names) = (members.len() as u32, Names::default());
            for binding in scope.members() {
                let name = binding.full_name();
                let is_package = binding.package().is_some_and(|it| it.parent() == Some(scope))
                    && scope.namesakes(name, Shelf::Ordinary).eq([binding])
                    && scope.newest(name, Shelf::Outward).is_none();
                let is_outward = binding.reach() == Reach::Outside;
                let member = Member { name, binding: binding.idx, is_outward, is_package };
                names.add(&member);
                members.push(member);
            }
            let (passes_on, members) = (scope.passes_on(), start..members.len() as u32);
            parts.push(RosterPart { scope: scope.idx, shared, passes_on, names, members });
        }
        Roster { parts: parts.into(), members: members.into() }
    }
}

impl<L: Language> Scope<'_, L> {
    /// Whether it is [one part](crate::Builder::share_scope) of a package.
    #[doc(hidden)]
    pub fn is_shared(self) -> bool {
        self.shared().is_some()
    }

    #[inline]
    pub(crate) fn shared(self) -> Option<Shared> {
        self.extras()?.shared
    }

    pub(crate) fn sharing(self) -> Option<Sharing> {
        Some(self.shared()?.sharing)
    }

    pub(crate) fn identity(self) -> Identity<ScopeId> {
        self.shared().map_or(Identity::Alone(self.id()), |shared| Identity::Shared(shared.identity))
    }

    /// What stands for this scope's qualified name, if its owner has this one. The scope around is shared, or
    /// outermost.
    pub(crate) fn fingerprint(self, owner: Option<Name<L::Namespace>>) -> Fingerprint {
        let Some(parent) = self.parent() else { return OUTERMOST };
        let mut hash = Fingerprinter::new();
        hash.add((parent.shared().map_or(OUTERMOST, |outer| outer.identity), owner));
        hash.finish()
    }

    pub(crate) fn shared_as(self, sharing: Sharing) -> Shared {
        Shared { sharing, identity: self.fingerprint(self.owner().map(Binding::full_name)) }
    }

    /// This scope and, if it is shared, its other parts in the whole table, by file.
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
    #[inline]
    pub(crate) fn package(self) -> Option<Scope<'t, L>> {
        Some(self.file.scope(*self.file.contents.extras.as_ref()?.packages.get(&self.id())?))
    }

    /// Whether it is the first of its name in its scope, is exported everywhere, and is no alias and no package.
    pub(crate) fn is_plain_member(self) -> bool {
        self.record.relation == Succession::First
            && self.reach() == Reach::Everywhere
            && self.details().alias_of.is_none()
            && self.package().is_none()
    }

    pub(crate) fn package_identity(self) -> Option<Fingerprint> {
        Some(self.package()?.shared()?.identity)
    }

    /// The bindings that open one shared scope are one thing.
    pub(crate) fn identity(self) -> Identity<BindingId> {
        self.package_identity().map_or(Identity::Alone(self.id()), Identity::Shared)
    }
}
