//! Making bindings.

use super::Builder;
use crate::contents::{BindingRecord, Mode, Name, ROOT, ReferenceRecord, Relation, Target};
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
    #[inline]
    #[track_caller]
    pub fn declare(
        &mut self,
        declaration: Declaration<L>,
    ) -> Result<BindingId, Redeclaration<'_, 't, L>> {
        let scope = declaration.scope.map_or(self.current.key, |scope| self.own_scope(scope));
        let name = (declaration.namespace, declaration.name);
        let earlier = self.place(scope, name).map_or_else(
            || self.contents().newest(scope, name),
            |place| {
                place.before.filter(|&key| {
                    let binding = &self.contents().bindings[key];
                    binding.scope == scope && binding.name == declaration.name
                })
            },
        );
        match earlier {
            None => Ok(self.bind(declaration, scope, Relation::First)),
            Some(earlier) => Err(Redeclaration { builder: self, declaration, scope, earlier }),
        }
    }

    #[inline]
    pub(crate) fn bind(
        &mut self,
        new: Declaration<L>,
        scope: Key,
        relation: Relation,
    ) -> BindingId {
        let Declaration { namespace, name, range, visible_from, exported, data, .. } = new;
        let place = self.place(scope, (namespace, name));
        let hides = match &place {
            Some(place) => place.before,
            None => self.contents().newest(scope, (namespace, name)),
        };
        let stamp = self.table.stamp;
        let contents = self.contents_mut();
        let key = contents.add_binding(BindingRecord {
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
        });
        match place {
            Some(Place { after: Some(inner), .. }) => contents.bindings[inner].hides = Some(key),
            Some(Place { after: None, .. }) => self.chains.set_head(namespace, name, Some(key)),
            None => {}
        }
        BindingId { file: self.file.slot, key, stamp }
    }

    /// Records `new` as one more declaration of the binding `earlier`.
    pub(crate) fn merge(&mut self, new: &Declaration<L>, earlier: Key) -> BindingId {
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
        if scope == self.current.key {
            return Some(place);
        }
        let contents = self.contents();
        let depth = contents.scopes[scope].depth;
        self.outer.get(depth as usize).filter(|open| open.key == scope)?;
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
