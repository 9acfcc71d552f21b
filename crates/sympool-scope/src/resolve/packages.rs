//! The other parts of a shared scope that are worth asking for a name.
//!
//! For a scope that is shared everywhere, the registry has them. For one that is shared by import, they are in the asking
//! file's [`view`].

mod large_view;
mod registered;
mod view;

use std::hash::Hash;

use smallvec::SmallVec;

pub(crate) use self::registered::Registered;
use crate::describe::{Language, Name, Sharing};
use crate::store::{FileOrder, Fingerprint, NameFilter, Shared, Topic};
use crate::table::{File, Scope};

type Parts<'t, L> = SmallVec<[Scope<'t, L>; 8]>;

/// A name that is looked for, and during a trial the other under which it may be stored.
#[derive(Clone, Copy)]
pub(crate) struct Wanted<N> {
    pub(crate) name: Name<N>,
    pub(crate) stored_as: Option<Name<N>>,
}

impl<N: Copy + Hash> Wanted<N> {
    pub(super) fn names(self) -> impl Iterator<Item = Name<N>> {
        [self.name].into_iter().chain(self.stored_as)
    }
}

/// What a file must hold for its part of a scope to be worth asking. With no name, every part is.
fn topics<N: Copy + Hash>(scope: Fingerprint, wanted: Option<Wanted<N>>) -> SmallVec<[Topic; 3]> {
    let Some(wanted) = wanted else { return SmallVec::from_slice(&[Topic::part(scope)]) };
    wanted.names().map(|name| Topic::member(scope, name)).chain([Topic::edges(scope)]).collect()
}

fn filter<N: Copy + Hash>(wanted: Wanted<N>) -> NameFilter {
    let mut filter = NameFilter::default();
    for name in wanted.names() {
        filter.add(name.symbol);
    }
    filter
}

impl<'t, L: Language> Scope<'t, L> {
    /// The other parts of this scope that `asker` sees, its own first. With a name, those that cannot offer it may be
    /// left out.
    pub(crate) fn other_parts(
        self,
        asker: File<'t, L>,
        wanted: Option<Wanted<L::Namespace>>,
    ) -> Parts<'t, L> {
        let mut parts = Parts::new();
        let Some(Shared { sharing, identity }) = self.shared() else { return parts };
        parts.extend(asker.parts_of(identity));
        match sharing {
            Sharing::Imported => asker.add_imported_parts(identity, wanted, &mut parts),
            Sharing::Everywhere => asker.add_open_parts(identity, wanted, &mut parts),
        }
        parts.retain(|part| *part != self);
        parts
    }
}

impl<'t, L: Language> File<'t, L> {
    fn add_open_parts(
        self,
        identity: Fingerprint,
        wanted: Option<Wanted<L::Namespace>>,
        parts: &mut Parts<'t, L>,
    ) {
        let mut holders: SmallVec<[FileOrder; 4]> = SmallVec::new();
        for topic in topics(identity, wanted) {
            holders.extend(self.table.registry.holders(topic));
        }
        holders.sort_unstable();
        holders.dedup();
        for holder in holders.into_iter().filter(|holder| holder.slot != self.id.slot) {
            let theirs = self.table.pinned_file(holder.slot).parts_of(identity);
            parts.extend(theirs.filter(|part| part.sharing() == Some(Sharing::Everywhere)));
        }
    }
}
