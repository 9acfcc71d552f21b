//! Looking names up, and recording their uses.

use std::collections::hash_map::Entry;

use sympool_intern::Symbol;
use text_size::TextRange;

use super::Builder;
use crate::contents::{Mode, Name, ROOT, ReferenceRecord, Target};
use crate::slots::Key;
use crate::{Binding, BindingId, Import, Language, ReferenceId, Unresolved};

impl<L: Language> Builder<'_, L> {
    /// Finds what a name means here, without recording a use: the innermost binding declared so
    /// far, or else what the imports offer.
    ///
    /// # Errors
    ///
    /// If nothing binds the name, or several imports do.
    #[inline(always)]
    pub fn lookup(
        &self,
        namespace: L::Namespace,
        name: Symbol,
    ) -> Result<Binding<'_, L>, Unresolved> {
        match self.local((namespace, name)) {
            Some(binding) => Ok(binding),
            None => self.imported((namespace, name)),
        }
    }

    /// Records a use of a name, and resolves it at once as [`lookup`](Self::lookup) does.
    ///
    /// # Errors
    ///
    /// If nothing binds the name, or several imports do. The reference is recorded all the same, and
    /// resolves as soon as an imported file exports the name.
    #[inline]
    pub fn refer(
        &mut self,
        namespace: L::Namespace,
        name: Symbol,
        range: TextRange,
    ) -> Result<BindingId, Unresolved> {
        let name = (namespace, name);
        let local = self.local(name).map(Binding::id);
        let target = local.map_or(Target::Free, |binding| Target::Local(binding.key));
        self.record(self.current, name, range, Mode::Immediate, target);
        local.map_or_else(|| self.imported(name).map(Binding::id), Ok)
    }

    /// Records a use of a name that may be declared further on.
    ///
    /// It resolves to the newest binding in the innermost scope around it that has the name when it
    /// closes, or else through the imports. Ask [`Reference::binding`](crate::Reference::binding)
    /// once the file is finished.
    pub fn refer_later(
        &mut self,
        namespace: L::Namespace,
        name: Symbol,
        range: TextRange,
    ) -> ReferenceId {
        let name = (namespace, name);
        self.detours += 1;
        let id = self.record(self.current, name, range, Mode::Deferred, Target::Free);
        self.waiting.entry(name).or_default().push(id.key);
        id
    }

    /// Records a use of a binding that the language found by itself, in any file: the member in
    /// `a.b`, or one of several overloads.
    ///
    /// If the binding is in another file and that file is built again, the reference is unresolved
    /// until this one is built again too.
    ///
    /// # Panics
    ///
    /// If the id is stale.
    #[inline]
    #[track_caller]
    pub fn refer_to(&mut self, binding: BindingId, range: TextRange) -> ReferenceId {
        let found = self.table.binding(binding);
        let name = (found.namespace(), found.name());
        let target = if binding.file == self.file.slot {
            Target::Local(binding.key)
        } else {
            self.table.slot_mut(binding.file).users.insert(self.file.slot);
            let foreign = &mut self.contents_mut().foreign;
            foreign.push(binding);
            Target::Foreign(foreign.len() as u32 - 1)
        };
        self.record(self.current, name, range, Mode::Direct, target)
    }

    /// Makes names that another file exports visible in the whole of this one.
    ///
    /// The other file need not be built yet, and may import this one. See [`Import`] for which name
    /// wins.
    pub fn import(&mut self, import: Import<L>) {
        self.detours += 1;
        let source = self.table.try_file(import.source());
        let offered = self.contents().imports.directory_entries(&import, source);
        if source.is_some() {
            self.table.slot_mut(import.source().slot).users.insert(self.file.slot);
        }
        let index = self.contents_mut().imports.push(import, offered);
        if let Some(name) = import.original() {
            self.record(ROOT, name, import.range(), Mode::Direct, Target::Imported(index));
        }
    }

    /// Resolves the references, made in the current scope, that wait for one of its names.
    #[inline(never)]
    pub(super) fn resolve_waiting(&mut self) {
        let contents = &mut self.table.newest;
        contents.touch();
        let references_start = self.open.last().map_or(0, |scope| scope.references_start);
        let mut next = contents.scopes[self.current].first_binding();
        while let Some(key) = next {
            let binding = &mut contents.bindings[key];
            next = binding.next;
            if self.chains.head(binding.namespace, binding.name) != Some(key) {
                continue;
            }
            let Entry::Occupied(mut entry) = self.waiting.entry((binding.namespace, binding.name))
            else {
                continue;
            };
            let made_here = |key: &mut Key| key.index() >= references_start;
            while let Some(reference) = entry.get_mut().pop_if(made_here) {
                contents.references[reference].target = Target::Local(key);
                binding.used = true;
            }
            if entry.get().is_empty() {
                entry.remove();
            }
        }
    }

    #[inline(always)]
    fn local(&self, (namespace, name): Name<L>) -> Option<Binding<'_, L>> {
        let key = self.chains.head(namespace, name)?;
        // A purged symbol shares its index with the name that took over its slot.
        let record = self.contents().bindings.get(key).filter(|record| record.name == name)?;
        Some(Binding { file: self.file(), key, record })
    }

    #[inline(always)]
    fn imported(&self, name: Name<L>) -> Result<Binding<'_, L>, Unresolved> {
        if self.contents().imports.is_empty() {
            return Err(Unresolved::Undeclared);
        }
        // If the call wrote the result itself, no caller could keep that in registers.
        let Binding { file, key, .. } = self.file().imported(name)?;
        Ok(file.binding(key))
    }

    #[inline]
    fn record(
        &mut self,
        scope: Key,
        (namespace, name): Name<L>,
        range: TextRange,
        mode: Mode,
        target: Target,
    ) -> ReferenceId {
        let stamp = self.table.stamp;
        let contents = self.contents_mut();
        if let Target::Local(binding) = target {
            contents.bindings[binding].used = true;
        }
        let record = ReferenceRecord { stamp, namespace, name, range, scope, mode, target };
        let key = contents.references.push(record);
        ReferenceId { file: self.file.slot, key, stamp }
    }
}
