//! The names that a query could be for: completions, and candidates for a suggestion.

use std::ops::ControlFlow;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use sympool_intern::Symbol;

use super::{Origin, Query, Resolver};
use crate::describe::{Edge, Language, Name, PRELUDE_RANK, Reach, Rule, ScopeId, Sharing};
use crate::remember::Failure;
use crate::store::Shared;
use crate::table::{Binding, Scope};

/// Is given each name with the query to ask for it, and `None` for each step that yields no name, so that it can bound
/// the work. The query changes only at such a step.
type Visitor<'v, 't, L> = &'v mut dyn FnMut(Option<Symbol>, &Query<'t, L>) -> ControlFlow<()>;

/// A name that may turn out to resolve.
struct Offer {
    rank: u8,
    name: Symbol,
    /// The position of its query in a list of them.
    query: usize,
}

impl<'t, L: Language> Query<'t, L> {
    /// Each name that this query would resolve if it were spelled so, with its binding: those of the lowest rank first,
    /// and otherwise the nearest. A name is looked up only when its turn comes.
    pub(crate) fn alternatives(
        self,
        mut rank: impl FnMut(Symbol) -> u8,
    ) -> impl Iterator<Item = (Symbol, Binding<'t, L>)> {
        let mut queries: Vec<Query<'t, L>> = Vec::new();
        let mut offers: Vec<Offer> = Vec::new();
        let mut may_have_changed = true;
        let _ = self.walk_names(&mut |name, query| {
            if let Some(name) = name {
                if may_have_changed {
                    queries.push(*query);
                }
                offers.push(Offer { rank: rank(name), name, query: queries.len() - 1 });
            }
            may_have_changed = name.is_none();
            ControlFlow::Continue(())
        });
        offers.sort_by_key(|offer| offer.rank);
        let mut met = FxHashSet::default();
        let firsts = offers.into_iter().filter(move |offer| met.insert(offer.name));
        firsts.filter_map(move |Offer { name, query, .. }| {
            Some((name, queries[query].answer(name).ok()?.target))
        })
    }

    /// Visits every name that might resolve, nearest first. Only a search can tell which do.
    pub(crate) fn walk_names(self, visit: Visitor<'_, 't, L>) -> ControlFlow<()> {
        let mut walk = NameWalk {
            query: Query { chained: None, ..self },
            resolver: Resolver::new(self.viewer.file.table),
            pending: Vec::new(),
            met: FxHashSet::default(),
            visit,
        };
        match self.origin {
            Origin::Outwards(start) | Origin::Past(start) => walk.outwards(start),
            // The table does not know what the language chose among. What no bare name finds is taken for a member.
            Origin::Chosen(Some(chosen)) if !self.viewer.has_in_sight(chosen) => {
                if !chosen.is_member() {
                    for binding in chosen.scope().bindings() {
                        walk.move_to(Origin::Chosen(Some(binding)))?;
                        walk.name(Some(binding.full_name()))?;
                    }
                }
                walk.move_to(Origin::Member(chosen.scope().id().into()))?;
                walk.pending.push(Pending::Members(chosen.scope()));
                walk.pending_members()
            }
            Origin::Chosen(_) => walk.outwards(self.viewer),
            Origin::Member(place) => {
                walk.pending.extend(walk.resolver.scope_of(place).map(Pending::Members));
                walk.pending_members()
            }
        }
    }
}

impl<'t, L: Language> Scope<'t, L> {
    fn has_in_sight(self, binding: Binding<'t, L>) -> bool {
        match Query::new(self, binding.namespace()).answer(binding.name()) {
            Ok(found) => found.direct.is_beside(binding) || found.target.is_beside(binding),
            Err(failure) => matches!(failure, Failure::Ambiguous(_)),
        }
    }
}

struct NameWalk<'v, 't, L: Language> {
    query: Query<'t, L>,
    resolver: Resolver<'t, 't, L>,
    /// The scopes whose members are still to be visited, the next one last.
    pending: Vec<Pending<'t, L>>,
    met: FxHashSet<ScopeId>,
    visit: Visitor<'v, 't, L>,
}

enum Pending<'t, L: Language> {
    Members(Scope<'t, L>),
    /// The members of a large package, which are listed once for all who ask.
    Names(Arc<[Symbol]>),
}

impl<'t, L: Language> NameWalk<'_, 't, L> {
    fn outwards(&mut self, start: Scope<'t, L>) -> ControlFlow<()> {
        let Query { namespace, viewer, up_to, .. } = self.query;
        for scope in start.ancestors() {
            // No scope further in has the names that are first met here.
            self.move_to(Origin::Outwards(scope))?;
            if scope == viewer || !Rule::Skipped.holds::<L>(scope.kind(), namespace) {
                for binding in scope.bindings() {
                    self.name((binding.record.visible_from <= up_to).then(|| binding.full_name()))?;
                }
                self.edges(scope, |edge| edge.reach != Reach::Outside)?;
                self.add_other_parts(scope);
            }
            if Rule::Sealed.holds::<L>(scope.kind(), namespace) {
                self.edges(scope.file.root(), |edge| edge.rank == PRELUDE_RANK)?;
                return self.pending_members();
            }
            self.pending_members()?;
        }
        ControlFlow::Continue(())
    }

    fn move_to(&mut self, origin: Origin<'t, L>) -> ControlFlow<()> {
        self.query.origin = origin;
        self.name(None)
    }

    fn pending_members(&mut self) -> ControlFlow<()> {
        let mut packages = FxHashSet::default();
        while let Some(next) = self.pending.pop() {
            let scope = match next {
                Pending::Members(scope) => scope,
                Pending::Names(names) => {
                    for &name in names.iter() {
                        (self.visit)(Some(name), &self.query)?;
                    }
                    continue;
                }
            };
            if !self.met.insert(scope.id()) {
                continue;
            }
            for binding in scope.all_bindings() {
                self.name(binding.is_member().then(|| binding.full_name()))?;
            }
            self.edges(scope, Edge::is_passed_on)?;
            if scope.shared().is_some_and(|it| packages.insert((it.identity, it.sharing))) {
                self.add_other_parts(scope);
            }
        }
        ControlFlow::Continue(())
    }

    fn edges(&mut self, scope: Scope<'t, L>, counts: impl Fn(&Edge) -> bool) -> ControlFlow<()> {
        for edge in scope.edges() {
            if !counts(edge) {
                self.name(None)?;
                continue;
            }
            let alias = scope.file.import_of(edge).and_then(|import| import.alias());
            self.name(alias)?;
            if alias.is_none() {
                self.pending.extend(self.resolver.scope_of(edge.target).map(Pending::Members));
            }
        }
        ControlFlow::Continue(())
    }

    fn name(&mut self, name: Option<Name<L::Namespace>>) -> ControlFlow<()> {
        let name = name.filter(|name| name.namespace == self.query.namespace);
        (self.visit)(name.map(|name| name.symbol), &self.query)
    }

    fn add_other_parts(&mut self, scope: Scope<'t, L>) {
        let Some(Shared { sharing, identity }) = scope.shared() else { return };
        let viewer = self.query.viewer.file;
        let parts = if sharing == Sharing::Everywhere
            && let Some(names) =
                viewer.table.members_of_large_package(identity, self.query.namespace)
        {
            self.pending.push(Pending::Names(names));
            viewer.parts_of(identity).filter(|&part| part != scope).collect()
        } else {
            scope.other_parts(viewer, None)
        };
        self.pending.extend(parts.into_iter().rev().map(Pending::Members));
    }
}
