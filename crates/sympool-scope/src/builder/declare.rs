//! Making bindings.

use super::Builder;
use crate::contents::{BindingRecord, Mode, Name, ROOT, ReferenceRecord, Relation, Target};
use crate::id::Stamp;
use crate::slots::Key;
use crate::{BindingId, Declaration, Language, Redeclaration, ScopeId};

/// The place in a name's chain where a new binding of some scope belongs.
struct Place {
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
    /// If [`Declaration::in_scope`] was given a stale scope, or one of another file.
    #[inline(always)]
    #[track_caller]
    pub fn declare(
        &mut self,
        declaration: Declaration<L>,
    ) -> Result<BindingId, Redeclaration<'_, 't, L>> {
        // Nearly every name goes into the current scope and is new there. That needs no search.
        let scope = self.current;
        if declaration.scope.is_none() {
            let stamp = self.table.stamp;
            let contents = &mut self.table.newest;
            let head = self.chains.head_mut(declaration.namespace, declaration.name);
            let hides = head.map(Key);
            if hides.is_none_or(|key| contents.bindings[key].scope != scope) {
                contents.touch();
                let record = declaration.into_record(stamp, scope, hides, Relation::First);
                let key = contents.add_binding(record);
                *head = Some(key.0);
                return Ok(BindingId { file: self.file.slot, key, stamp });
            }
        }
        let scope = declaration.scope.map_or(scope, |scope| self.own_scope(scope));
        match self.earlier(scope, (declaration.namespace, declaration.name)) {
            None => Ok(self.bind(declaration, scope, Relation::First)),
            Some(earlier) => Err(Redeclaration { builder: self, declaration, scope, earlier }),
        }
    }

    /// The newest binding of a name in one scope, open or closed.
    #[inline(never)]
    fn earlier(&self, scope: Key, name: Name<L>) -> Option<Key> {
        let Some(place) = self.place(scope, name) else {
            return self.contents().newest(scope, name);
        };
        place.before.filter(|&key| {
            let binding = &self.contents().bindings[key];
            binding.scope == scope && binding.name == name.1
        })
    }

    #[inline(never)]
    pub(crate) fn bind(
        &mut self,
        new: Declaration<L>,
        scope: Key,
        relation: Relation,
    ) -> BindingId {
        let Declaration { namespace, name, .. } = new;
        let place = self.place(scope, (namespace, name));
        let hides = match &place {
            Some(place) => place.before,
            None => self.contents().newest(scope, (namespace, name)),
        };
        self.detours += u64::from(scope != self.current);
        let stamp = self.table.stamp;
        let contents = self.contents_mut();
        let key = contents.add_binding(new.into_record(stamp, scope, hides, relation));
        match place {
            Some(Place { after: Some(inner), .. }) => contents.bindings[inner].hides = Some(key),
            Some(Place { after: None, .. }) => self.chains.set_head(namespace, name, Some(key)),
            None => {}
        }
        BindingId { file: self.file.slot, key, stamp }
    }

    /// Records `new` as one more declaration of the binding `earlier`.
    pub(crate) fn merge(&mut self, new: &Declaration<L>, earlier: Key) -> BindingId {
        self.detours += 1;
        let stamp = self.table.stamp;
        let contents = self.contents_mut();
        let binding = &mut contents.bindings[earlier];
        binding.exported |= new.exported && binding.scope == ROOT;
        binding.visible_from = binding.visible_from.min(new.visible_from);
        contents.references.push(ReferenceRecord {
            stamp,
            namespace: new.namespace,
            name: new.name,
            range: new.range,
            scope: binding.scope,
            mode: Mode::Merged,
            target: Target::Local(earlier),
        });
        self.file().binding(earlier).id()
    }

    #[track_caller]
    fn own_scope(&self, scope: ScopeId) -> Key {
        let file = self.table.scope(scope).file().id();
        assert!(file == self.file, "{scope:?} is not in the file that is being built");
        scope.key
    }

    /// Where a binding of `scope` goes in the chain of `name`. A closed scope is on no chain.
    #[inline]
    fn place(&self, scope: Key, name: Name<L>) -> Option<Place> {
        let mut place = Place { after: None, before: self.chains.head(name.0, name.1) };
        if scope == self.current {
            return Some(place);
        }
        let contents = self.contents();
        let depth = contents.scopes[scope].depth;
        self.open.get(depth as usize).filter(|open| open.key == scope)?;
        while let Some(key) = place.before {
            let binding = &contents.bindings[key];
            if contents.scopes[binding.scope].depth <= depth {
                break;
            }
            place = Place { after: Some(key), before: binding.hides };
        }
        Some(place)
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
            exported: exported && scope == ROOT,
            used: false,
            data,
        }
    }
}
