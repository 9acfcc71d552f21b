//! Keeping to the rules of the open scopes. For a language with none, the compiler removes all of this.

use std::iter::successors;

use sympool_intern::Symbol;

use super::{Builder, USUAL_DEPTH};
use crate::contents::{Name, ROOT};
use crate::slots::Key;
use crate::{Language, Rule};

/// The open sealed scopes, for each namespace that has had one.
pub(super) struct Seals<N>(Vec<Lane<N>>);

struct Lane<N> {
    namespace: N,
    /// Outermost first, each with the length that `deferred` had when it was entered.
    open: Vec<(Key, usize)>,
    /// The names of the deferred references that were made inside them.
    deferred: Vec<Symbol>,
}

impl<N> Default for Seals<N> {
    fn default() -> Self {
        Seals(Vec::new())
    }
}

impl<N: Copy + Eq> Seals<N> {
    #[inline(always)]
    pub(super) fn note_deferred(&mut self, namespace: N, name: Symbol) {
        if let Some(lane) = self.0.iter_mut().find(|lane| lane.namespace == namespace)
            && !lane.open.is_empty()
        {
            lane.deferred.push(name);
        }
    }

    pub(super) fn shrink(&mut self) {
        self.0.retain(|lane| lane.open.capacity().max(lane.deferred.capacity()) <= USUAL_DEPTH);
    }

    fn open(&mut self, namespace: N, scope: Key) {
        let lane = match self.0.iter().position(|lane| lane.namespace == namespace) {
            Some(lane) => &mut self.0[lane],
            None => self.0.push_mut(Lane { namespace, open: Vec::new(), deferred: Vec::new() }),
        };
        lane.open.push((scope, lane.deferred.len()));
    }

    /// Gives the names that references inside the scope may still be waiting for.
    fn close(&mut self, scope: Key, mut give: impl FnMut((N, Symbol))) {
        for lane in &mut self.0 {
            while let Some((_, start)) = lane.open.pop_if(|seal| seal.0 == scope) {
                lane.deferred.drain(start..).for_each(|name| give((lane.namespace, name)));
            }
        }
    }

    fn innermost(&self, namespace: N) -> Option<Key> {
        Some(self.0.iter().find(|lane| lane.namespace == namespace)?.open.last()?.0)
    }
}

impl<L: Language> Builder<'_, L> {
    /// For a scope that has just become the current one.
    #[inline(always)]
    pub(super) fn start_rules(&mut self, kind: L::ScopeKind) {
        for &(namespace, rule) in L::rules(kind) {
            self.table.newest.is_plain &= rule == Rule::Joined;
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
            let mut sealed: Vec<Name<L>> = Vec::new();
            self.seals.close(self.current, |name| sealed.push(name));
            sealed.into_iter().for_each(|name| self.stop_waiting(name, None));
        }
    }

    /// The deferred references so far were made under other rules, so the resolver has the last word on them.
    pub(super) fn change_rules(&mut self, kind: L::ScopeKind) {
        self.seals.close(self.current, |_| {});
        self.start_rules(kind);
        self.extend().contest();
    }

    /// The first binding on a chain that can be seen from the current scope.
    pub(super) fn first_let_through(&self, head: Key) -> Option<Key> {
        let contents = self.contents();
        let namespace = contents.bindings[head].namespace;
        let seal = self.seals.innermost(namespace).unwrap_or(ROOT);
        let chain = successors(Some(head), |&key| contents.bindings[key].hides);
        // A scope comes after those around it.
        chain.take_while(|&key| contents.bindings[key].scope >= seal).find(|&key| {
            let scope = contents.bindings[key].scope;
            scope == self.current
                || !Rule::Skipped.holds::<L>(contents.scopes[scope].kind, namespace)
        })
    }
}
