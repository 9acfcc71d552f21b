//! Deferred references, which wait until a scope that has their name closes.

use super::Builder;
use crate::describe::{BindingIdx, Language, Name, Numbered, ReferenceId, Rule, Use};
use crate::store::{Contents, Link, Mode, ROOT, Target};

/// A scope is swept if it holds at least so many references, and no more than so many for each of its bindings.
const LARGE_SCOPE: u64 = 4096;
const REFERENCES_PER_BINDING: u64 = 64;

/// How often, on average, a file's references may be swept.
const MOST_SWEEPS: u64 = 4;

impl<L: Language> Builder<'_, L> {
    #[inline(always)]
    pub(super) fn defer(&mut self, usage: Use<L>) -> ReferenceId {
        let Use { namespace, name, .. } = usage;
        self.detours += 1;
        self.has_deferred = true;
        self.seals.note_deferred(namespace, name);
        let id = self.push(usage, self.current, Mode::Deferred, Target::Free);
        let head = self.waiting.head_mut(namespace, name);
        self.table.newest.references[id.idx].wait_after(head.get());
        head.set(id.idx);
        id
    }

    /// Resolves the references, made in the current scope, that wait for one of its names.
    #[inline(always)]
    pub(super) fn resolve_waiting(&mut self) {
        if self.is_worth_a_sweep() {
            self.swept += self.references_in_scope();
            return self.sweep_waiting();
        }
        let mut next = self.contents().scopes[self.current].first.get();
        while let Some(idx) = next {
            let binding = &self.contents().bindings[idx];
            let (namespace, name) = (binding.namespace, binding.name);
            next = binding.next.get();
            if self.chains.head(namespace, name) == Some(idx) {
                self.stop_waiting(Name::new(namespace, name), Some(idx));
            }
        }
    }

    /// Gives a binding of the current scope, or none, to the references that were made in it and wait for a name.
    #[inline]
    pub(super) fn stop_waiting(&mut self, name: Name<L::Namespace>, binding: Option<BindingIdx>) {
        let Name { namespace, symbol: name } = name;
        let start = self.references_start();
        let mut next = self.waiting.head(namespace, name);
        if next.is_none_or(|idx| idx.number() < start) {
            return;
        }
        let scope = self.current;
        let Contents { scopes, bindings, references, .. } = self.contents_mut();
        let is_skipped =
            binding.is_some() && Rule::Skipped.holds::<L>(scopes[scope].kind, namespace);
        let (mut passed, mut is_read) = (Vec::new(), false);
        while let Some(idx) = next.filter(|idx| idx.number() >= start) {
            let reference = &mut references[idx];
            next = reference.waits_after();
            if is_skipped && reference.scope != scope {
                passed.push(idx);
            } else {
                // A purged symbol shares its chain with the name that took over its slot.
                let found = binding.filter(|_| reference.name == name);
                reference.set_target(found.map_or(Target::Free, Target::Local));
                is_read |= found.is_some() && reference.access.reads();
            }
        }
        for idx in passed.into_iter().rev() {
            references[idx].wait_after(next);
            next = Some(idx);
        }
        if let Some(binding) = binding {
            bindings[binding].used |= is_read;
        }
        self.waiting.set_head(namespace, name, Link::new(next));
    }

    /// Does the same in one pass over the references. In the outermost scope it ends all waiting.
    #[inline(never)]
    pub(super) fn sweep_waiting(&mut self) {
        self.table.touch();
        let (scope, start) = (self.current, self.references_start());
        let Contents { scopes, bindings, references, .. } = &mut self.table.newest;
        let kind = scopes[scope].kind;
        for reference in references.values_from(start).filter(|reference| reference.is_waiting()) {
            let (namespace, name) = (reference.namespace, reference.name);
            let is_skipped = reference.scope != scope && Rule::Skipped.holds::<L>(kind, namespace);
            let is_it = |&idx: &BindingIdx| bindings[idx].scope == scope;
            let binding = self.chains.head(namespace, name).filter(is_it).filter(|_| !is_skipped);
            if binding.is_none() && scope != ROOT {
                continue;
            }
            // The first of a name that is met tells what is left of its chain.
            let before = reference.waits_after();
            if before.is_none_or(|idx| idx.number() < start) {
                self.waiting.set_head(namespace, name, Link::new(before));
            }
            let binding = binding.filter(|&idx| bindings[idx].name == name);
            reference.set_target(binding.map_or(Target::Free, Target::Local));
            if let Some(binding) = binding {
                bindings[binding].used |= reference.access.reads();
            }
        }
    }

    /// The references of a large scope lie far apart, so a sweep beats following their chains. Nested scopes sweep the
    /// same ones again, which is why there is a budget.
    #[inline(always)]
    fn is_worth_a_sweep(&self) -> bool {
        let contents = self.contents();
        let (scope, span) = (&contents.scopes[self.current], self.references_in_scope());
        span >= LARGE_SCOPE
            && u64::from(scope.len) * REFERENCES_PER_BINDING >= span
            && self.swept + span <= MOST_SWEEPS * u64::from(contents.references.len())
            && L::rules(scope.kind).iter().all(|&(_, rule)| rule != Rule::Skipped)
    }

    /// How many were made since the current scope was last entered.
    #[inline(always)]
    fn references_in_scope(&self) -> u64 {
        u64::from(self.contents().references.len() - self.references_start())
    }

    #[inline(always)]
    fn references_start(&self) -> u32 {
        self.open.last().map_or(0, |scope| scope.references_start)
    }
}
