//! All of a lookup but the name.

use sympool_intern::Symbol;
use text_size::TextSize;

use super::{Answer, Audience, Resolver};
use crate::describe::{BindingIdx, Language, Place, Start, Unresolved};
use crate::store::{END_OF_TEXT, Mode, Target, Trust};
use crate::table::{Binding, Reference, Scope, copy};

pub(crate) struct Query<'t, L: Language> {
    pub(crate) namespace: L::Namespace,
    /// Where the name is written.
    pub(crate) viewer: Scope<'t, L>,
    pub(crate) audience: Audience<'t, L>,
    pub(crate) origin: Origin<'t, L>,
    /// What the viewer's file shows only from a later offset is not seen.
    pub(crate) up_to: TextSize,
    /// The marks of the bindings to pass over.
    pub(crate) skipped: u8,
    pub(crate) wants_limit: bool,
    pub(crate) chained: Option<Chained>,
    /// The reference that asks, if it is a defining one.
    pub(crate) asker: Option<Reference<'t, L>>,
}

pub(crate) enum Origin<'t, L: Language> {
    Outwards(Scope<'t, L>),
    /// Outwards, without the scope's own bindings.
    Past(Scope<'t, L>),
    Member(Place),
    /// The language chose this binding, or one that is gone.
    Chosen(Option<Binding<'t, L>>),
}

/// What the builder found on the chain of a name. It went by the order of calls, and so overrules offsets: no other
/// binding of the name is seen before this one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Chained {
    pub(crate) name: Symbol,
    pub(crate) binding: Option<BindingIdx>,
}

copy!(Query<'_>, Origin<'_>);

impl<'t, L: Language> Query<'t, L> {
    /// For a bare name that sees the whole of its scopes.
    pub(crate) fn new(viewer: Scope<'t, L>, namespace: L::Namespace) -> Self {
        Query {
            namespace,
            viewer,
            audience: Audience::of(viewer),
            origin: Origin::Outwards(viewer),
            up_to: END_OF_TEXT,
            skipped: 0,
            wants_limit: false,
            chained: None,
            asker: None,
        }
    }

    pub(crate) fn of(reference: Reference<'t, L>) -> Self {
        let Reference { file, record, .. } = reference;
        let mut query = Query::new(reference.scope(), record.namespace);
        query.up_to = record.sees_up_to();
        if reference.is_defining() {
            query.asker = Some(reference);
        }
        // A scope that is opened again may declare a name after the builder gave up waiting for it.
        let is_chained = record.mode == Mode::Immediate || file.contents.trust > Trust::None;
        let chained = |binding| is_chained.then_some(Chained { name: record.name, binding });
        match record.target() {
            Target::Local(binding) if record.mode == Mode::Direct => {
                query.origin = Origin::Chosen(Some(file.binding(binding)));
            }
            Target::Local(binding) => query.chained = chained(Some(binding)),
            Target::Free => query.chained = chained(None),
            Target::Imported(index) => {
                let source = file.contents.imports()[index as usize].source;
                query.origin = Origin::Member(source.into());
            }
            Target::Foreign(index) => {
                let id = file.contents.foreign[index as usize];
                query.origin = Origin::Chosen(file.table.try_binding(id));
            }
            Target::Routed => {
                let route = reference.route();
                query.skipped = route.skipped;
                query.wants_limit = route.optional;
                query.origin = match route.start {
                    Start::Here => query.origin,
                    Start::Outwards(scope) => {
                        file.table.try_scope(scope).map_or(Origin::Chosen(None), Origin::Outwards)
                    }
                    Start::Member(place) => Origin::Member(place),
                };
            }
        }
        query
    }

    pub(crate) fn binding(self, name: Symbol) -> Result<Binding<'t, L>, Unresolved> {
        Ok(self.answer(name)?.target)
    }

    pub(crate) fn answer(self, name: Symbol) -> Answer<'t, L> {
        Resolver::new(self.viewer.file.table).answer_query(&self, name)
    }

    /// Whether the builder found that no scope of the file has the name.
    pub(super) fn is_unchained(&self) -> bool {
        self.chained.is_some_and(|chained| chained.binding.is_none())
    }

    /// Whether the asker is a segment of this path. A path does not see the alias or the edge that it defines.
    pub(super) fn is_asked_by(&self, path: Reference<'t, L>) -> bool {
        let Some(asker) = self.asker else { return false };
        // A segment comes after those before it.
        let mut segments = path.segments().take_while(|segment| segment.idx >= asker.idx);
        asker.file == path.file && segments.any(|segment| segment == asker)
    }
}
