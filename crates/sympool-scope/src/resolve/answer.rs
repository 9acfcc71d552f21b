//! What a lookup gives.

use crate::describe::{Language, Place, ScopeId};
use crate::remember::{Failure, Kept, KeptFound};
use crate::table::{Binding, SymbolTable, copy};

pub(crate) type Answer<'t, L> = Result<Found<'t, L>, Failure>;

pub(crate) struct Found<'t, L: Language> {
    /// The binding of the name itself.
    pub(crate) direct: Binding<'t, L>,
    /// The end of the aliases that lead on from it.
    pub(crate) target: Binding<'t, L>,
    /// If the query asks for it, the outermost scope from which it could be found the same way, unless any could.
    pub(crate) limit: Option<ScopeId>,
}

copy!(Found<'_>);

impl<'t, L: Language> Found<'t, L> {
    /// A binding that leads no further.
    pub(crate) fn itself(binding: Binding<'t, L>) -> Self {
        Found { direct: binding, target: binding, limit: None }
    }
}

impl<L: Language> SymbolTable<L> {
    pub(super) fn keep(&self, answer: &Answer<'_, L>) -> Kept {
        match answer {
            Ok(found) => Ok(KeptFound {
                direct: found.direct.pin(),
                target: found.target.pin(),
                limit: found.limit.map(|scope| self.scope(scope).pin()),
            }),
            Err(failure) => Err(failure.map(|binding| self.binding(binding).pin())),
        }
    }

    pub(super) fn restore(&self, kept: &Kept) -> Answer<'_, L> {
        match kept {
            Ok(found) => Ok(Found {
                direct: self.pinned_binding(found.direct),
                target: self.pinned_binding(found.target),
                limit: found.limit.map(|scope| self.pinned_scope(scope).id()),
            }),
            Err(failure) => Err(failure.map(|binding| self.pinned_binding(binding).id())),
        }
    }
}

impl<L: Language> Binding<'_, L> {
    /// Where its members are, for a binding that aliases end at. If it is an alias itself, its path is broken.
    pub(crate) fn members_place(self) -> Result<Place, Failure> {
        let details = self.details();
        match (details.members, details.alias_of) {
            (Some(place), _) => Ok(place),
            (None, Some(_)) => Err(Failure::Unknowable),
            (None, None) => Err(Failure::Undeclared),
        }
    }
}
