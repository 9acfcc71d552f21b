//! Looking names up, and recording their uses.

use sympool_intern::Symbol;
use text_size::TextRange;

use super::Builder;
use crate::describe::{
    BindingId, Import, Language, Name, ReferenceId, Route, ScopeIdx, Start, Unresolved, Use,
};
use crate::resolve::{Chained, Query};
use crate::store::{Mode, ROOT, ReferenceRecord, Target, Trust};
use crate::table::Binding;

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
        match self.head(Name::new(namespace, name)) {
            Some(binding) if self.contents().trust == Trust::Full => Ok(binding),
            None if self.contents().extras.is_none() => Err(Unresolved::Undeclared),
            _ => {
                // If the call wrote the result itself, no caller could keep that in registers.
                let Binding { file, idx, .. } = self.search(Name::new(namespace, name))?;
                Ok(file.binding(idx))
            }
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
        let chained = self.chained(Name::new(namespace, name)).map(Binding::id);
        let target = chained.map_or(Target::Free, |binding| Target::Local(binding.idx));
        let id = self.push(Use::new(namespace, name, range), self.current, Mode::Immediate, target);
        match chained {
            Some(binding) if self.contents().trust == Trust::Full => Ok(binding),
            None if self.contents().extras.is_none() => Err(Unresolved::Undeclared),
            _ => self.file().reference(id.idx).binding().map(Binding::id),
        }
    }

    /// Records a use of a name that may be declared further on.
    ///
    /// It resolves to the newest binding in the innermost scope around it that has the name when it
    /// closes, or else through the imports. Ask [`Reference::binding`](crate::Reference::binding)
    /// once the file is finished.
    #[doc(alias = "forward reference")]
    pub fn refer_later(
        &mut self,
        namespace: L::Namespace,
        name: Symbol,
        range: TextRange,
    ) -> ReferenceId {
        self.record(Use::new(namespace, name, range))
    }

    /// Records any use of a name: a write or a call, or a segment of a path. [`Use`] has an example.
    ///
    /// # Panics
    ///
    /// If the use was given a scope or a reference that is stale, or of another file.
    #[inline(always)]
    #[track_caller]
    pub fn record(&mut self, usage: Use<L>) -> ReferenceId {
        if let Some(route) = usage.route {
            self.record_routed(usage, route)
        } else if usage.in_order {
            let chained = self.chained(Name::new(usage.namespace, usage.name));
            let target = chained.map_or(Target::Free, |binding| Target::Local(binding.idx));
            self.push(usage, self.current, Mode::Immediate, target)
        } else {
            self.defer(usage)
        }
    }

    /// Records a use of a binding that the language found by itself, in any file: the member in
    /// `a.b`, or one of several overloads.
    ///
    /// If the binding is in another file and that file is built again, the reference is unresolved
    /// until this one is built again too.
    ///
    /// # Panics
    ///
    /// If the id is stale, or in a [`Draft`](crate::Draft), of another file.
    #[inline]
    #[track_caller]
    pub fn refer_to(&mut self, binding: BindingId, range: TextRange) -> ReferenceId {
        let found = self.table.binding(binding);
        let usage = Use::new(found.namespace(), found.name(), range);
        let target = if binding.file == self.file.slot {
            Target::Local(binding.idx)
        } else {
            self.table.add_direct_user(binding.file, self.file);
            let foreign = &mut self.contents_mut().foreign;
            foreign.push(binding);
            Target::Foreign(foreign.len() as u32 - 1)
        };
        self.push(usage, self.current, Mode::Direct, target)
    }

    /// Makes names that another file exports visible in the whole of this one.
    ///
    /// The other file need not be built yet, and may import this one. See [`Import`] for which name
    /// wins.
    pub fn import(&mut self, import: Import<L>) {
        let index = self.contents().imports().len() as u32;
        self.extend().extras_mut().imports.push(import);
        self.connect(ROOT, import.edge(index), import.alias());
        if let Some(name) = import.original() {
            let usage = Use::new(name.namespace, name.symbol, import.range());
            self.push(usage, ROOT, Mode::Direct, Target::Imported(index));
        }
    }

    #[track_caller]
    fn record_routed(&mut self, usage: Use<L>, route: Route) -> ReferenceId {
        match route.start {
            Start::Here => {}
            Start::Outwards(scope) => self.check(scope.into()),
            Start::Member(place) => self.check(place),
        }
        let mode = if usage.in_order { Mode::Immediate } else { Mode::Deferred };
        let id = self.push(usage, self.current, mode, Target::Routed);
        self.extend().add_route(id.idx, route);
        id
    }

    #[inline(always)]
    fn head(&self, name: Name<L::Namespace>) -> Option<Binding<'_, L>> {
        let idx = self.chains.head(name.namespace, name.symbol)?;
        // A purged symbol shares its index with the name that took over its slot.
        let record =
            self.contents().bindings.get(idx).filter(|record| record.name == name.symbol)?;
        Some(Binding { file: self.file(), idx, record })
    }

    /// The innermost binding of a name that the rules of the open scopes let through.
    #[inline(always)]
    fn chained(&self, name: Name<L::Namespace>) -> Option<Binding<'_, L>> {
        let head = self.head(name)?;
        if self.contents().trust == Trust::Full {
            return Some(head);
        }
        Some(self.file().binding(self.first_let_through(head.idx)?))
    }

    #[cold]
    #[inline(never)]
    fn search(&self, name: Name<L::Namespace>) -> Result<Binding<'_, L>, Unresolved> {
        let chained = self.chained(name);
        if let Some(binding) = chained.filter(|binding| binding.is_final()) {
            return Ok(binding);
        }
        let chained =
            Some(Chained { name: name.symbol, binding: chained.map(|binding| binding.idx) });
        Query { chained, ..Query::new(self.scope(), name.namespace) }.binding(name.symbol)
    }

    #[inline(always)]
    pub(super) fn push(
        &mut self,
        usage: Use<L>,
        scope: ScopeIdx,
        mode: Mode,
        target: Target,
    ) -> ReferenceId {
        let stamp = self.table.stamp;
        let contents = self.contents_mut();
        if let Target::Local(binding) = target {
            contents.bindings[binding].used |= usage.access.reads();
        }
        let idx = contents.references.push_with(|| {
            let mut record = ReferenceRecord::new(
                stamp,
                Name::new(usage.namespace, usage.name),
                usage.range,
                scope,
                mode,
            );
            (record.access, record.tag) = (usage.access, usage.tag);
            record.set_target(target);
            record
        });
        ReferenceId { file: self.file.slot, idx, stamp }
    }
}
