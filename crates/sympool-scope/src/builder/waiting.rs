//! Deferred references, which wait until a scope that has their name closes.

use super::Builder;
use crate::contents::{Contents, Mode, Name, ROOT, Target};
use crate::slots::Key;
use crate::{Language, ReferenceId, Rule, Use};

impl<L: Language> Builder<'_, L> {
    #[inline(always)]
    pub(super) fn defer(&mut self, usage: Use<L>) -> ReferenceId {
        let Use { namespace, name, .. } = usage;
        self.detours += 1;
        self.has_deferred = true;
        self.seals.note_deferred(namespace, name);
        let id = self.push(usage, self.current, Mode::Deferred, Target::Free);
        let before = self.waiting.head_mut(namespace, name).replace(id.key.0);
        self.table.newest.references[id.key].wait_after(before.map(Key));
        id
    }

    /// Resolves the references, made in the current scope, that wait for one of its names.
    #[inline(always)]
    pub(super) fn resolve_waiting(&mut self) {
        let mut next = self.contents().scopes[self.current].first_binding();
        while let Some(key) = next {
            let binding = &self.contents().bindings[key];
            let (namespace, name) = (binding.namespace, binding.name);
            next = binding.next;
            if self.chains.head(namespace, name) == Some(key) {
                self.stop_waiting((namespace, name), Some(key));
            }
        }
    }

    /// Gives a binding of the current scope, or none, to the references that were made in it and wait for a name.
    #[inline]
    pub(super) fn stop_waiting(&mut self, (namespace, name): Name<L>, binding: Option<Key>) {
        let start = self.open.last().map_or(0, |scope| scope.references_start);
        let mut next = self.waiting.head(namespace, name);
        if next.is_none_or(|key| key.index() < start) {
            return;
        }
        let scope = self.current;
        let Contents { scopes, bindings, references, .. } = self.contents_mut();
        let is_skipped =
            binding.is_some() && Rule::Skipped.holds::<L>(scopes[scope].kind, namespace);
        let (mut passed, mut is_read) = (Vec::new(), false);
        while let Some(key) = next.filter(|key| key.index() >= start) {
            let reference = &mut references[key];
            next = reference.waits_after();
            // A purged symbol shares its chain with the name that took over its slot.
            if is_skipped && reference.scope != scope || reference.name != name {
                passed.push(key);
            } else {
                reference.set_target(binding.map_or(Target::Free, Target::Local));
                is_read |= reference.access.reads();
            }
        }
        for key in passed.into_iter().rev() {
            references[key].wait_after(next.replace(key));
        }
        if let Some(binding) = binding {
            bindings[binding].used |= is_read;
        }
        self.waiting.set_head(namespace, name, next);
    }

    /// Ends all waiting, in the outermost scope. Its references lie far apart, so one pass beats following chains.
    pub(super) fn resolve_last_waiting(&mut self) {
        self.table.touch();
        let Contents { scopes, bindings, references, .. } = &mut self.table.newest;
        let kind = scopes[ROOT].kind;
        for reference in references.values_mut().filter(|reference| reference.is_waiting()) {
            let (namespace, name) = (reference.namespace, reference.name);
            if reference.waits_after().is_none() {
                self.waiting.set_head(namespace, name, None);
            }
            let is_skipped = reference.scope != ROOT && Rule::Skipped.holds::<L>(kind, namespace);
            let head = self.chains.head(namespace, name);
            let binding = head.filter(|&key| !is_skipped && bindings[key].name == name);
            reference.set_target(binding.map_or(Target::Free, Target::Local));
            if let Some(binding) = binding {
                bindings[binding].used |= reference.access.reads();
            }
        }
    }
}
