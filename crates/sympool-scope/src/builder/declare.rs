//! Making bindings.

use text_size::TextRange;

use super::Builder;
use crate::contents::{BindingRecord, Mode, Name, ReferenceRecord, Relation, Target};
use crate::extras::Details;
use crate::id::Stamp;
use crate::slots::Key;
use crate::{BindingId, Declaration, Language, Redeclaration, ScopeId};

/// The place in a name's chain where a new binding of some scope belongs.
struct Gap {
    /// The last link that lies in a scope further in.
    after: Option<Key>,
    before: Option<Key>,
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
            let hides = head.map(Key);
            if hides.is_none_or(|key| contents.bindings[key].scope != scope) {
                let (extent, marks) = (declaration.extent, declaration.marks);
                let record = declaration.into_record(stamp, scope, hides, Relation::First);
                let key = contents.add_binding(record);
                *head = Some(key.0);
                self.note(key, extent, marks);
                return Ok(BindingId { file: self.file.slot, key, stamp });
            }
        }
        let scope = declaration.scope.map_or(scope, |scope| self.own_scope(scope));
        match self.earlier(
            scope,
            (declaration.namespace, declaration.name),
            declaration.is_outward(),
        ) {
            None => Ok(self.bind(declaration, scope, Relation::First)),
            Some(earlier) => Err(Redeclaration { builder: self, declaration, scope, earlier }),
        }
    }

    /// The newest binding of a name in one scope, open or closed.
    #[inline(never)]
    fn earlier(&self, scope: Key, name: Name<L>, outward: bool) -> Option<Key> {
        if outward {
            return self.contents().newest_outward(scope, name);
        }
        let Some(gap) = self.gap(scope, name) else {
            return self.contents().newest(scope, name);
        };
        gap.before.filter(|&key| {
            let binding = &self.contents().bindings[key];
            binding.scope == scope && binding.name == name.1
        })
    }

    #[inline(never)]
    #[track_caller]
    pub(crate) fn bind(
        &mut self,
        new: Declaration<L>,
        scope: Key,
        relation: Relation,
    ) -> BindingId {
        let Declaration { namespace, name, range, extent, marks, details, .. } = new;
        details.iter().flat_map(|details| details.places()).for_each(|place| self.check(place));
        let outward = new.is_outward();
        let gap = self.gap(scope, (namespace, name)).filter(|_| !outward);
        let hides = match &gap {
            Some(gap) => gap.before,
            None => self.earlier(scope, (namespace, name), outward),
        };
        self.detours += u64::from(scope != self.current);
        let stamp = self.table.stamp;
        let contents = self.contents_mut();
        let record = new.into_record(stamp, scope, hides, relation);
        let key = if outward { contents.add_outward(record) } else { contents.add_binding(record) };
        match gap {
            Some(Gap { after: Some(inner), .. }) => contents.bindings[inner].hides = Some(key),
            Some(Gap { after: None, .. }) => self.chains.set_head(namespace, name, Some(key)),
            None => {}
        }
        if let Some(details) = details {
            self.extend().describe(key, details);
        }
        self.note(key, extent, marks);
        if self.written_in(scope) != scope && !range.is_empty() {
            self.mention(key, range);
        }
        BindingId { file: self.file.slot, key, stamp }
    }

    /// Records `new` as one more declaration of the binding `earlier`.
    #[track_caller]
    pub(crate) fn merge(&mut self, new: &Declaration<L>, earlier: Key) -> BindingId {
        if let Some(details) = new.details {
            details.places().for_each(|place| self.check(place));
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
    fn note(&mut self, key: Key, extent: Option<TextRange>, marks: u8) {
        if marks != 0 {
            self.extend().mark(key, marks);
        }
        if let Some(extent) = extent {
            self.extend().extras_mut().extents.set(key, extent);
        }
    }

    /// Records a place where a binding is declared.
    fn mention(&mut self, key: Key, range: TextRange) {
        self.detours += 1;
        let binding = self.file().binding(key);
        let scope = self.written_in(binding.record.scope);
        let mut record =
            ReferenceRecord::new(self.table.stamp, binding.full_name(), range, scope, Mode::Merged);
        record.set_target(Target::Local(key));
        self.contents_mut().references.push(record);
    }

    /// The current scope if that lies in `scope`, and else `scope`.
    fn written_in(&self, scope: Key) -> Key {
        if scope == self.current || self.is_open(scope) { self.current } else { scope }
    }

    fn is_open(&self, scope: Key) -> bool {
        let depth = self.contents().scopes[scope].depth;
        self.open.get(depth as usize).is_some_and(|open| open.key == scope)
    }

    #[track_caller]
    fn own_scope(&self, scope: ScopeId) -> Key {
        self.check(scope.into());
        scope.key
    }

    /// Where a binding of `scope` goes in the chain of `name`. A closed scope is on no chain.
    #[inline]
    fn gap(&self, scope: Key, name: Name<L>) -> Option<Gap> {
        let mut gap = Gap { after: None, before: self.chains.head(name.0, name.1) };
        if scope == self.current {
            return Some(gap);
        }
        let contents = self.is_open(scope).then(|| self.contents())?;
        let depth = contents.scopes[scope].depth;
        while let Some(key) = gap.before {
            let binding = &contents.bindings[key];
            if contents.scopes[binding.scope].depth <= depth {
                break;
            }
            gap = Gap { after: Some(key), before: binding.hides };
        }
        Some(gap)
    }
}

impl<L: Language> Declaration<L> {
    #[inline(always)]
    fn into_record(
        self,
        stamp: Stamp,
        scope: Key,
        hides: Option<Key>,
        relation: Relation,
    ) -> BindingRecord<L> {
        let Declaration { namespace, name, range, visible_from, exported, data, .. } = self;
        BindingRecord {
            stamp,
            namespace,
            name,
            range,
            visible_from,
            scope,
            next: None,
            hides,
            relation,
            exported,
            used: false,
            detailed: false,
            data,
        }
    }
}
