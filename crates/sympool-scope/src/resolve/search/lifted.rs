//! Lifted edges, whose members seem to a bare name to be declared in a scope further out.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Search, Side, Visit};
use crate::describe::{Edge, Language, ScopeId};
use crate::remember::Identity;
use crate::resolve::used_edges::Credit;
use crate::table::Scope;

/// The targets of the lifted edges that a search has passed.
pub(super) struct Lifted<'t, L: Language> {
    /// Those that are still to be asked, under the scope in which their members seem to be.
    waiting: FxHashMap<ScopeId, Vec<(Scope<'t, L>, Credit)>>,
    met: FxHashSet<Identity<ScopeId>>,
}

impl<L: Language> Default for Lifted<'_, L> {
    fn default() -> Self {
        Lifted { waiting: FxHashMap::default(), met: FxHashSet::default() }
    }
}

impl<L: Language> Lifted<'_, L> {
    pub(super) fn is_empty(&self) -> bool {
        self.waiting.is_empty()
    }
}

impl<'t, L: Language> Search<'t, '_, L> {
    /// Puts off the target of a lifted edge, and the targets of its own, until the search has gone out far enough.
    pub(super) fn lift(&mut self, edge: &'t Edge, credit: Credit, visit: &Visit<'t, L>) {
        let mut pending = vec![edge];
        while let Some(edge) = pending.pop() {
            let Some(target) = self.target_of(edge) else { continue };
            if !self.lifted.met.insert(target.identity()) {
                continue;
            }
            let landing = match visit.scope.common_ancestor(target) {
                Some(scope) if scope.file == visit.scope.file => scope,
                _ => visit.scope.file.root(),
            };
            self.lifted.waiting.entry(landing.id()).or_default().push((target, credit));
            let others = target.other_parts(self.home(), Some(self.wanted(visit.name)));
            for part in others.into_iter().chain([target]) {
                let lifted = part.edges().iter().filter(|edge| edge.lifted);
                pending
                    .extend(lifted.filter(|edge| self.applies(part, edge, visit, Side::Outside)));
            }
        }
    }

    /// Lists the bindings that seem to be declared in the scope of a visit.
    pub(super) fn list_lifted(&mut self, visit: &Visit<'t, L>) {
        if self.lifted.is_empty() {
            return;
        }
        for (target, credit) in self.lifted.waiting.remove(&visit.scope.id()).unwrap_or_default() {
            let own = self.own(target, visit, Side::Outside);
            self.list_own(own, credit);
            for part in target.other_parts(self.home(), Some(self.wanted(visit.name))) {
                let credit = if credit == Credit::Nothing {
                    self.credit_for_part(target, part)
                } else {
                    credit
                };
                let own = self.own(part, visit, Side::Outside);
                self.list_own(own, credit);
            }
        }
    }
}
