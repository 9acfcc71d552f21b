//! The names that a query could be for: completions, and candidates for a suggestion.

use std::ops::ControlFlow;

use rustc_hash::FxHashSet;
use sympool_intern::Symbol;

use super::{Origin, Query, Resolver};
use crate::contents::Name;
use crate::edge::PRELUDE_RANK;
use crate::place::Reach;
use crate::{Binding, Edge, Language, Rule, Scope, ScopeId};

/// Is given each name with the query to ask for it, and `None` for each step that yields no name, so that it can bound
/// the work.
type Visitor<'v, 't, L> = &'v mut dyn FnMut(Option<(Symbol, Query<'t, L>)>) -> ControlFlow<()>;

impl<'t, L: Language> Query<'t, L> {
    /// Each name that this query would resolve if it were spelled so, nearest first, with its binding.
    pub(crate) fn alternatives(self) -> impl Iterator<Item = (Symbol, Binding<'t, L>)> {
        let (mut seen, mut queries) = (FxHashSet::default(), Vec::new());
        let _ = self.walk_names(&mut |step| {
            queries.extend(step.filter(|step| seen.insert(step.0)));
            ControlFlow::Continue(())
        });
        queries.into_iter().filter_map(|(name, query)| Some((name, query.binding(name).ok()?)))
    }

    /// Visits every name that might resolve, nearest first. Only a search can tell which do.
    pub(crate) fn walk_names(self, visit: Visitor<'_, 't, L>) -> ControlFlow<()> {
        let mut walk =
            NameWalk { query: Query { chained: None, ..self }, seen: FxHashSet::default(), visit };
        let start = match self.origin {
            Origin::Outwards(start) | Origin::Past(start) => start,
            Origin::Member(place) => {
                return walk.members(walk.resolver().reach(place).into_iter().collect());
            }
            // The table does not know what the language chose among.
            Origin::Chosen(_) => self.viewer,
        };
        for scope in start.ancestors() {
            // No scope further in has the names that are first met here.
            walk.query.origin = Origin::Outwards(scope);
            let holds = |rule: Rule| rule.holds::<L>(scope.kind(), self.namespace);
            let mut pending = Vec::new();
            (walk.visit)(None)?;
            if scope == self.viewer || !holds(Rule::Skipped) {
                walk.bindings(
                    scope
                        .bindings()
                        .map(|b| Some(b).filter(|b| b.record.visible_from <= self.horizon)),
                )?;
                walk.edges(scope, &mut pending, |edge| edge.reach != Reach::Outside)?;
                pending.extend(walk.other_parts(scope));
            }
            if holds(Rule::Sealed) {
                walk.edges(scope.file.root(), &mut pending, |edge| edge.rank == PRELUDE_RANK)?;
                return walk.members(pending);
            }
            walk.members(pending)?;
        }
        ControlFlow::Continue(())
    }
}

struct NameWalk<'v, 't, L: Language> {
    query: Query<'t, L>,
    seen: FxHashSet<ScopeId>,
    visit: Visitor<'v, 't, L>,
}

impl<'t, L: Language> NameWalk<'_, 't, L> {
    fn members(&mut self, mut pending: Vec<Scope<'t, L>>) -> ControlFlow<()> {
        let mut shared = FxHashSet::default();
        while let Some(scope) = pending.pop() {
            if self.seen.insert(scope.id()) {
                self.bindings(scope.all_bindings().map(|b| Some(b).filter(|b| b.is_member())))?;
                self.edges(scope, &mut pending, Edge::is_passed_on)?;
                if scope
                    .shared()
                    .is_some_and(|scope| shared.insert((scope.identity, scope.sharing)))
                {
                    pending.extend(self.other_parts(scope));
                }
            }
        }
        ControlFlow::Continue(())
    }

    fn bindings(
        &mut self,
        mut bindings: impl Iterator<Item = Option<Binding<'t, L>>>,
    ) -> ControlFlow<()> {
        bindings.try_for_each(|binding| self.name(binding.map(Binding::full_name)))
    }

    fn edges(
        &mut self,
        scope: Scope<'t, L>,
        pending: &mut Vec<Scope<'t, L>>,
        counts: impl Fn(&Edge) -> bool,
    ) -> ControlFlow<()> {
        for edge in scope.edges() {
            let alias = scope.file.import_of(edge).and_then(|import| import.alias());
            self.name(alias.filter(|_| counts(edge)))?;
            if alias.is_none() && counts(edge) {
                pending.extend(self.resolver().reach(edge.target));
            }
        }
        ControlFlow::Continue(())
    }

    fn name(&mut self, name: Option<Name<L>>) -> ControlFlow<()> {
        let name = name.filter(|name| name.0 == self.query.namespace);
        (self.visit)(name.map(|name| (name.1, self.query)))
    }

    fn other_parts(&self, scope: Scope<'t, L>) -> impl Iterator<Item = Scope<'t, L>> + use<'t, L> {
        scope.other_parts(self.query.viewer.file, None).into_iter().rev().map(|part| part.0)
    }

    fn resolver(&self) -> Resolver<'t, 't, L> {
        Resolver::new(self.query.viewer.file.table)
    }
}
