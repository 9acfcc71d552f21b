//! Whether what is exported to one place can be seen from another.

use std::iter::successors;

use rustc_hash::FxHashSet;

use crate::describe::Language;
use crate::table::{Scope, copy};

/// Who is asking for a member. The viewer must be able to see it, and so must each edge on the way, since an edge does
/// not get around privacy. So this is the innermost scope around all of those, if any is.
pub(crate) struct Audience<'t, L: Language>(Option<Scope<'t, L>>);

copy!(Audience<'_>);

impl<'t, L: Language> Audience<'t, L> {
    /// It sees nothing that is private.
    pub(crate) const ANYONE: Self = Audience(None);

    pub(super) fn of(viewer: Scope<'t, L>) -> Self {
        Audience(Some(viewer))
    }

    pub(super) fn scope(self) -> Option<Scope<'t, L>> {
        self.0
    }

    /// This audience and an edge that is written in a scope.
    pub(super) fn with(self, scope: Scope<'t, L>) -> Self {
        Audience(self.0.and_then(|own| own.common_ancestor(scope)))
    }

    pub(super) fn is_within(self, place: Scope<'t, L>) -> bool {
        let Some(own) = self.0 else { return false };
        own.surroundings().any(|scope| scope.identity() == place.identity())
    }

    /// The audiences that a viewer belongs to, from the widest to the viewer alone.
    pub(super) fn widest_first(viewer: Scope<'t, L>) -> Vec<Self> {
        let mut all: Vec<Self> = viewer.surroundings().map(Audience::of).collect();
        all.push(Audience::ANYONE);
        all.reverse();
        all
    }
}

impl<L: Language> Scope<'_, L> {
    /// The innermost scope around this one that is also around `other`.
    pub(super) fn common_ancestor(self, other: Self) -> Option<Self> {
        if self.may_be_around_other_files() || other.may_be_around_other_files() {
            let around: FxHashSet<_> = other.surroundings().map(Scope::identity).collect();
            return self.surroundings().find(|scope| around.contains(&scope.identity()));
        }
        if self.file != other.file {
            return None;
        }
        // A scope comes after its parent, so the later of the two is not around the other.
        let (mut left, mut right) = (self, other);
        while left.idx != right.idx {
            let later = if left.idx > right.idx { &mut left } else { &mut right };
            *later = later.parent().expect("the root is the earliest scope");
        }
        Some(left)
    }

    /// Whether its surroundings may be those of a scope in another file too.
    fn may_be_around_other_files(self) -> bool {
        let extras = self.file.contents.extras.as_ref();
        extras.is_some_and(|file| !file.parts.is_empty() || file.parent.is_some())
    }

    /// This scope and those around it, and then the outermost scope of each file that this one is nested in.
    fn surroundings(self) -> impl Iterator<Item = Self> {
        // Files may claim to be nested in one another.
        let mut met = FxHashSet::default();
        let files = successors(self.file.parent(), move |file| {
            let parent = file.parent()?;
            met.insert(file.id).then_some(parent)
        });
        self.ancestors().chain(files.map(|file| file.root()))
    }
}
