//! The one resolver, which every question goes through.
//!
//! A [`Query`] is answered by one search, which asks an oracle where other references lead: the segment before it, and
//! the paths of the aliases and edges that it meets. [`order`] is that oracle. It remembers those answers, needs no
//! stack, and gives cycles an answer that does not depend on which question came first.

mod free;
mod names;
mod order;
mod search;
mod whole;

use rustc_hash::FxHashSet;
use sympool_intern::Symbol;
use text_size::TextSize;

pub(crate) use self::free::FreeNames;
pub(crate) use self::order::Memo;
use self::search::Search;
pub(crate) use self::whole::Answers;
use crate::contents::{END_OF_TEXT, Mode, Target};
use crate::slots::Key;
use crate::usage::Start;
use crate::{
    Binding, BindingId, FileId, Language, Place, Reference, ReferenceId, Scope, ScopeId,
    SymbolTable, Unresolved,
};

pub(crate) type Answer<'t, L> = Result<Found<'t, L>, Unresolved>;

pub(crate) struct Found<'t, L: Language> {
    /// The binding of the name itself.
    pub(crate) direct: Binding<'t, L>,
    /// The end of the aliases that lead on from it.
    pub(crate) target: Binding<'t, L>,
    /// If the query asks for it, the outermost scope from which it could be found the same way, unless any could.
    pub(crate) limit: Option<ScopeId>,
}

/// All of a lookup but the name. `Query::new` is for a bare name that sees the whole of its scopes.
pub(crate) struct Query<'t, L: Language> {
    pub(crate) namespace: L::Namespace,
    /// Where the name is written.
    pub(crate) viewer: Scope<'t, L>,
    /// Whether to answer as for another file, which sees nothing that is private.
    pub(crate) is_stranger: bool,
    pub(crate) wants_limit: bool,
    /// Whether no fault elsewhere may make the answer unknowable. In a tangle, two broken imports would excuse each
    /// other, and neither would be reported.
    pub(crate) is_tangled: bool,
    pub(crate) origin: Origin<'t, L>,
    /// What the viewer's file shows only from a later offset is not seen.
    pub(crate) horizon: TextSize,
    pub(crate) skipped: u8,
    /// What the builder found on the chain of this name. It went by the order of calls, and so overrules offsets.
    pub(crate) chained: Option<(Symbol, Option<Key>)>,
    /// The reference that asks, if an alias or an edge rests on it.
    pub(crate) support: Option<Reference<'t, L>>,
}

pub(crate) enum Origin<'t, L: Language> {
    Outwards(Scope<'t, L>),
    /// Outwards, without the scope's own bindings.
    Past(Scope<'t, L>),
    Member(Place),
    Chosen(Option<Binding<'t, L>>),
}

/// A rename to try out: these bindings and references are spelled `new`, and no longer `old`.
pub(crate) struct Respelling {
    pub(crate) old: Symbol,
    pub(crate) new: Symbol,
    pub(crate) bindings: FxHashSet<BindingId>,
    pub(crate) references: FxHashSet<ReferenceId>,
    /// The file and the [`Edge::import`](crate::Edge) of each import among those references.
    pub(crate) imports: FxHashSet<(FileId, Option<u32>)>,
}

pub(crate) struct Resolver<'t, 'r, L: Language> {
    table: &'t SymbolTable<L>,
    /// A trial has answers of its own.
    trial: Option<(&'r Respelling, &'r Memo)>,
}

/// An edge of the asking file: its scope, and its index there.
pub(crate) type EdgeKey = (Key, u32);

impl<'t: 'r, 'r, L: Language> Resolver<'t, 'r, L> {
    pub(crate) fn new(table: &'t SymbolTable<L>) -> Self {
        Resolver { table, trial: None }
    }

    pub(crate) fn trying(table: &'t SymbolTable<L>, trial: (&'r Respelling, &'r Memo)) -> Self {
        Resolver { table, trial: Some(trial) }
    }

    pub(crate) fn answer(self, reference: Reference<'t, L>) -> Answer<'t, L> {
        if reference.is_support() {
            self.settled(reference)
        } else if self.trial.is_none() {
            self.query(reference).answer(reference.name())
        } else {
            self.search(reference, false, &mut |other| self.settled(other))
        }
    }

    /// The scope that holds the members of a place.
    pub(crate) fn reach(self, place: Place) -> Result<Scope<'t, L>, Unresolved> {
        search::reach(self.table, place, false, &mut |reference| self.settled(reference))
    }

    pub(crate) fn query(self, reference: Reference<'t, L>) -> Query<'t, L> {
        let Reference { file, record, .. } = reference;
        let mut query = Query::new(reference.scope(), record.namespace);
        query.horizon = record.horizon();
        query.support = reference.is_support().then_some(reference);
        // A scope that is opened again may declare a name after the builder gave up waiting for it.
        let is_chained = record.mode == Mode::Immediate || !file.contents.is_contested;
        match record.target() {
            Target::Local(key) if record.mode == Mode::Direct => {
                query.origin = Origin::Chosen(Some(file.binding(key)));
            }
            Target::Local(key) => query.chained = is_chained.then_some((record.name, Some(key))),
            Target::Free => query.chained = is_chained.then_some((record.name, None)),
            Target::Imported(index) => {
                query.origin =
                    Origin::Member(file.contents.imports()[index as usize].source.into());
            }
            Target::Foreign(index) => {
                let id = file.contents.foreign[index as usize];
                query.origin = Origin::Chosen(self.table.try_binding(id));
            }
            Target::Routed => {
                let route = reference.route();
                (query.skipped, query.wants_limit) = (route.skipped, route.optional);
                query.origin = match route.start {
                    Start::Here => query.origin,
                    Start::Outwards(scope) => {
                        self.table.try_scope(scope).map_or(Origin::Chosen(None), Origin::Outwards)
                    }
                    Start::Member(place) => Origin::Member(place),
                };
            }
        }
        query
    }

    fn search(
        self,
        reference: Reference<'t, L>,
        is_tangled: bool,
        oracle: &mut dyn FnMut(Reference<'t, L>) -> Answer<'t, L>,
    ) -> Answer<'t, L> {
        let respelling = self.trial.map(|trial| trial.0);
        let respelled =
            respelling.filter(|respelling| respelling.references.contains(&reference.id()));
        let name = respelled.map_or(reference.name(), |respelling| respelling.new);
        let mut query = Query { is_tangled, ..self.query(reference) };
        // If what the builder found is renamed without this reference, what that hid is no longer ruled out.
        if let (Some(respelling), None, Some((_, Some(key)))) =
            (respelling, respelled, query.chained)
            && respelling.bindings.contains(&reference.file.binding(key).id())
        {
            query.chained = None;
        }
        Search::new(query, name, respelling, oracle, None).run()
    }
}

impl<'t, L: Language> Found<'t, L> {
    fn new(direct: Binding<'t, L>, target: Binding<'t, L>) -> Self {
        Found { direct, target, limit: None }
    }
}

impl<'t, L: Language> Query<'t, L> {
    pub(crate) fn new(viewer: Scope<'t, L>, namespace: L::Namespace) -> Self {
        Query {
            namespace,
            viewer,
            is_stranger: false,
            wants_limit: false,
            is_tangled: false,
            origin: Origin::Outwards(viewer),
            horizon: END_OF_TEXT,
            skipped: 0,
            chained: None,
            support: None,
        }
    }

    pub(crate) fn binding(self, name: Symbol) -> Result<Binding<'t, L>, Unresolved> {
        self.answer(name).map(|found| found.target)
    }

    pub(crate) fn answer(self, name: Symbol) -> Answer<'t, L> {
        if self.is_free() {
            return self.answer_free(name);
        }
        let resolver = Resolver::new(self.viewer.file.table);
        Search::new(self, name, None, &mut |reference| resolver.settled(reference), None).run()
    }
}

/// `derive` would ask for `L: Copy`.
macro_rules! copy {
    ($($name:ident<$($life:lifetime),*>),*) => {$(
        impl<L: Language> Clone for $name<$($life,)* L> {
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<L: Language> Copy for $name<$($life,)* L> {}
    )*};
}

use copy;

copy!(Found<'_>, Query<'_>, Origin<'_>, Resolver<'_, '_>);
