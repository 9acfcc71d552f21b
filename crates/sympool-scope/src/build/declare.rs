//! Making bindings.

use text_size::TextRange;

use super::{Builder, Redeclaration};
use crate::describe::{
    BindingId, BindingIdx, Declaration, Details, Language, Name, ScopeId, ScopeIdx, Stamp,
};
use crate::store::{BindingRecord, Link, Mode, ReferenceRecord, Succession, Target};

/// The place in a name's chain where a new binding of some scope belongs.
struct Gap {
    /// The last link that lies in a scope further in.
    after: Option<BindingIdx>,
    before: Option<BindingIdx>,
}

impl<'t, L: Language> Builder<'t, L> {
    /// Binds a name. It shadows any binding of that name in the scopes around.
    ///
    /// # Errors
    ///
    /// If the same scope already binds the name in that namespace. The [`Redeclaration`] shows the
    /// earlier binding, and can merge with it, shadow it, overload it or refuse.
    ///
    /// # Panics
    ///
    /// If the declaration was given a scope or a reference that is stale, or of another file.
    #[inline(always)]
    #[track_caller]
    #[doc(alias("define", "bind"))]
    pub fn declare(
        &mut self,
        declaration: Declaration<L>,
    ) -> Result<BindingId, Redeclaration<'_, 't, L>> {
        // Nearly every name goes into the current scope and is new there. That needs no search.
        let scope = self.current;
        if declaration.scope.is_none() && declaration.details.is_none() {
            self.table.touch();
            let stamp = self.table.stamp;
            let contents = &mut self.table.newest;
            let head = self.chains.head_mut(declaration.namespace, declaration.name);
            let hides = head.get();
            if hides.is_none_or(|idx| contents.bindings[idx].scope != scope) {
                let (extent, marks) = (declaration.extent, declaration.marks);
                let record = declaration.into_record(stamp, scope, hides, Succession::First);
                let idx = contents.add_binding(record);
                head.set(idx);
                self.note(idx, extent, marks);
                return Ok(BindingId { file: self.file.slot, idx, stamp });
            }
        }
        let scope = declaration.scope.map_or(scope, |scope| self.own_scope(scope));
        let name = Name::new(declaration.namespace, declaration.name);
        match self.earlier(scope, name, declaration.is_outward()) {
            None => Ok(self.bind(declaration, scope, Succession::First)),
            Some(earlier) => Err(Redeclaration { builder: self, declaration, scope, earlier }),
        }
    }

    /// The newest binding of a name in one scope, open or closed.
    #[inline(never)]
    fn earlier(
        &self,
        scope: ScopeIdx,
        name: Name<L::Namespace>,
        outward: bool,
    ) -> Option<BindingIdx> {
        if outward {
            return self.contents().newest_outward(scope, name);
        }
        let Some(gap) = self.gap(scope, name) else {
            return self.contents().newest(scope, name);
        };
        gap.before.filter(|&idx| {
            let binding = &self.contents().bindings[idx];
            binding.scope == scope && binding.name == name.symbol
        })
    }

    #[inline(never)]
    #[track_caller]
    pub(super) fn bind(
        &mut self,
        new: Declaration<L>,
        scope: ScopeIdx,
        relation: Succession,
    ) -> BindingId {
        let Declaration { namespace, name, range, extent, marks, details, .. } = new;
        for place in details.into_iter().flat_map(Details::places) {
            self.check(place);
        }
        let outward = new.is_outward();
        let gap = self.gap(scope, Name::new(namespace, name)).filter(|_| !outward);
        let hides = match &gap {
            Some(gap) => gap.before,
            None => self.earlier(scope, Name::new(namespace, name), outward),
        };
        self.detours += u64::from(scope != self.current);
        let stamp = self.table.stamp;
        let contents = self.contents_mut();
        let record = new.into_record(stamp, scope, hides, relation);
        let idx = if outward { contents.add_outward(record) } else { contents.add_binding(record) };
        match gap {
            Some(Gap { after: Some(inner), .. }) => contents.bindings[inner].hides = Link::to(idx),
            Some(Gap { after: None, .. }) => self.chains.set_head(namespace, name, Link::to(idx)),
            None => {}
        }
        if let Some(details) = details {
            self.extend().describe(idx, details);
        }
        self.note(idx, extent, marks);
        if self.written_in(scope) != scope && !range.is_empty() {
            self.mention(idx, range);
        }
        BindingId { file: self.file.slot, idx, stamp }
    }

    /// Records `new` as one more declaration of the binding `earlier`.
    #[track_caller]
    pub(super) fn merge(&mut self, new: &Declaration<L>, earlier: BindingIdx) -> BindingId {
        if let Some(details) = new.details {
            for place in details.places() {
                self.check(place);
            }
            self.extend().describe(earlier, Details { alias_of: None, ..details });
        }
        let extent = new.extent.filter(|_| self.file().binding(earlier).given_extent().is_none());
        self.note(earlier, extent, new.marks);
        let binding = &mut self.contents_mut().bindings[earlier];
        binding.exported |= new.exported;
        binding.visible_from = binding.visible_from.min(new.visible_from);
        self.mention(earlier, new.range);
        self.file().binding(earlier).id()
    }

    #[inline(always)]
    fn note(&mut self, idx: BindingIdx, extent: Option<TextRange>, marks: u8) {
        if marks != 0 {
            self.extend().mark(idx, marks);
        }
        if let Some(extent) = extent {
            self.extend().extras_mut().extents.set(idx, extent);
        }
    }

    /// Records a place where a binding is declared.
    fn mention(&mut self, idx: BindingIdx, range: TextRange) {
        self.detours += 1;
        let binding = self.file().binding(idx);
        let scope = self.written_in(binding.record.scope);
        let mut record =
            ReferenceRecord::new(self.table.stamp, binding.full_name(), range, scope, Mode::Merged);
        record.set_target(Target::Local(idx));
        self.contents_mut().references.push(record);
    }

    /// The current scope if that lies in `scope`, and else `scope`.
    fn written_in(&self, scope: ScopeIdx) -> ScopeIdx {
        if scope == self.current || self.is_open(scope) { self.current } else { scope }
    }

    fn is_open(&self, scope: ScopeIdx) -> bool {
        let depth = self.contents().scopes[scope].depth;
        self.open.get(depth as usize).is_some_and(|open| open.idx == scope)
    }

    #[track_caller]
    fn own_scope(&self, scope: ScopeId) -> ScopeIdx {
        self.check(scope.into());
        scope.idx
    }

    /// Where a binding of `scope` goes in the chain of `name`. A closed scope is on no chain.
    #[inline]
    fn gap(&self, scope: ScopeIdx, name: Name<L::Namespace>) -> Option<Gap> {
        let mut gap = Gap { after: None, before: self.chains.head(name.namespace, name.symbol) };
        if scope == self.current {
            return Some(gap);
        }
        if !self.is_open(scope) {
            return None;
        }
        let contents = self.contents();
        let depth = contents.scopes[scope].depth;
        while let Some(idx) = gap.before {
            let binding = &contents.bindings[idx];
            if contents.scopes[binding.scope].depth <= depth {
                break;
            }
            gap = Gap { after: Some(idx), before: binding.hides.get() };
        }
        Some(gap)
    }
}

impl<L: Language> Declaration<L> {
    #[inline(always)]
    fn into_record(
        self,
        stamp: Stamp,
        scope: ScopeIdx,
        hides: Option<BindingIdx>,
        relation: Succession,
    ) -> BindingRecord<L> {
        let Declaration { namespace, name, range, visible_from, exported, data, .. } = self;
        BindingRecord {
            stamp,
            namespace,
            name,
            range,
            visible_from,
            scope,
            next: Link::NONE,
            hides: Link::new(hides),
            relation,
            exported,
            used: false,
            detailed: false,
            data,
        }
    }
}
