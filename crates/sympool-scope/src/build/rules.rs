//! Keeping to the rules of the open scopes. For a language with none, the compiler removes all of this.

use std::iter::successors;

use super::Builder;
use crate::describe::{BindingIdx, Language, Rule};
use crate::store::{ROOT, Trust};

impl<L: Language> Builder<'_, L> {
    /// For a scope that has just become the current one.
    #[inline(always)]
    pub(super) fn start_rules(&mut self, kind: L::ScopeKind) {
        for &(namespace, rule) in L::rules(kind) {
            if rule != Rule::Joined {
                self.table.newest.lower_trust(Trust::UnlessAlias);
            }
            if rule == Rule::Sealed {
                self.seals.open(namespace, self.current);
            }
        }
    }

    /// For the current scope, when it has resolved what it can. What its seals hold in waits no longer.
    #[inline(always)]
    pub(super) fn end_rules(&mut self) {
        let scope = self.table.newest.scopes.get(self.current);
        if scope.is_some_and(|scope| !L::rules(scope.kind).is_empty()) {
            for name in self.seals.close(self.current) {
                self.stop_waiting(name, None);
            }
        }
    }

    /// The deferred references so far were made under other rules, so the resolver has the last word on them.
    pub(super) fn change_rules(&mut self, kind: L::ScopeKind) {
        self.seals.close(self.current);
        self.start_rules(kind);
        self.extend().lower_trust(Trust::None);
    }

    /// The first binding on a chain that can be seen from the current scope.
    pub(super) fn first_let_through(&self, head: BindingIdx) -> Option<BindingIdx> {
        let contents = self.contents();
        let namespace = contents.bindings[head].namespace;
        let seal = self.seals.innermost(namespace).unwrap_or(ROOT);
        let chain = successors(Some(head), |&idx| contents.bindings[idx].hides.get());
        // A scope comes after those around it.
        chain.take_while(|&idx| contents.bindings[idx].scope >= seal).find(|&idx| {
            let scope = contents.bindings[idx].scope;
            scope == self.current
                || !Rule::Skipped.holds::<L>(contents.scopes[scope].kind, namespace)
        })
    }
}
