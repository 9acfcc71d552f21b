//! Entering, leaving and discarding scopes.

use std::mem;

use text_size::{TextRange, TextSize};

use super::{Builder, OpenScope};
use crate::contents::{Contents, END_OF_TEXT, Mode, ScopeRecord, Target};
use crate::slots::Key;
use crate::{Language, Scope, ScopeId};

impl<L: Language> Builder<'_, L> {
    /// The innermost open scope.
    #[inline]
    pub fn scope(&self) -> Scope<'_, L> {
        self.file().scope(self.current.key)
    }

    /// The innermost open scope whose kind `accept` picks, the current one included.
    #[inline]
    pub fn enclosing_scope(&self, mut accept: impl FnMut(L::ScopeKind) -> bool) -> Option<ScopeId> {
        self.scope().ancestors().find(|scope| accept(scope.kind())).map(Scope::id)
    }

    /// Opens a scope that starts at offset `start`, inside the current one.
    #[inline]
    pub fn enter_scope(&mut self, kind: L::ScopeKind, start: TextSize) -> ScopeId {
        let (stamp, depth) = (self.table.stamp, self.outer.len() as u32 + 1);
        let mut record = ScopeRecord::new(stamp, kind, Some(self.current.key), depth, start);
        let contents = self.contents_mut();
        record.bindings_start = contents.bindings.len();
        record.references_start = contents.references.len();
        let references_start = record.references_start;
        let key = contents.scopes.push(record);
        self.outer.push(mem::replace(&mut self.current, OpenScope { key, references_start }));
        ScopeId { file: self.file.slot, key, stamp }
    }

    /// Opens a closed scope again, with its bindings: for a second pass, or for a function's body
    /// that continues the scope of its parameters. Its range grows to where it is next left.
    ///
    /// # Panics
    ///
    /// Unless the scope lies directly inside the current one.
    #[track_caller]
    pub fn reenter_scope(&mut self, scope: ScopeId) {
        let parent = self.table.scope(scope).parent();
        assert!(parent == Some(self.scope()), "{scope:?} is not directly inside the current scope");

        let contents = &mut self.table.slot_mut(self.file.slot).contents;
        contents.touch();
        let record = &mut contents.scopes[scope.key];
        record.range = TextRange::new(record.range.start(), END_OF_TEXT);
        let mut next = record.first_binding();
        while let Some(key) = next {
            let binding = &mut contents.bindings[key];
            binding.hides = self.chains.head(binding.namespace, binding.name);
            self.chains.set_head(binding.namespace, binding.name, Some(key));
            next = binding.next;
        }
        let open = OpenScope { key: scope.key, references_start: contents.references.len() };
        self.outer.push(mem::replace(&mut self.current, open));
    }

    /// Changes the kind of the current scope, for when a parser learns late what it is in: the
    /// parameters of a prototype turn out to start a definition.
    pub fn set_scope_kind(&mut self, kind: L::ScopeKind) {
        let key = self.current.key;
        self.contents_mut().scopes[key].kind = kind;
    }

    /// Closes the current scope, which ends just before offset `end`, and resolves the deferred
    /// references to its bindings. The scope can still be asked.
    ///
    /// # Panics
    ///
    /// In the outermost scope, which [`finish`](Self::finish) closes.
    #[inline]
    #[track_caller]
    pub fn leave_scope(&mut self, end: TextSize) {
        let key = self.close_current_scope();
        let range = &mut self.contents_mut().scopes[key].range;
        *range = TextRange::new(range.start(), end.max(range.start()));
    }

    /// Closes the current scope and forgets it, with the scopes, bindings and references inside, as
    /// a batch compiler does after each function. Their ids go stale, their memory is used again,
    /// and the next purge can free their names.
    ///
    /// Deferred references that are still unresolved move to the scope around, and outer bindings
    /// that were used stay marked as used.
    ///
    /// ```
    /// # use sympool_intern::Pool;
    /// # use sympool_scope::*;
    /// # struct Toy;
    /// # impl Language for Toy { type Namespace = (); type ScopeKind = (); type Data = (); }
    /// # let mut pool = Pool::new();
    /// # let mut table = SymbolTable::<Toy>::new();
    /// # let file = table.add_file(());
    /// # let mut builder = table.build(file);
    /// let local = pool.intern("local");
    /// builder.enter_scope((), 0.into());
    /// builder.declare(Declaration::new((), local, TextRange::default(), ())).unwrap();
    /// builder.discard_scope();
    ///
    /// pool.purge(&builder);
    /// assert_eq!(pool.get("local"), None);
    /// ```
    ///
    /// # Panics
    ///
    /// In the outermost scope.
    #[inline]
    #[track_caller]
    pub fn discard_scope(&mut self) {
        let key = self.close_current_scope();
        let parent = self.current.key;
        discard(self.contents_mut(), key, parent);
        // What takes over the freed slots must not answer to the old ids.
        self.table.next_stamp();
    }

    #[inline]
    #[track_caller]
    fn close_current_scope(&mut self) -> Key {
        let parent = self.outer.pop().expect("the outermost scope is closed by `finish` alone");
        self.unwind_current_scope();
        mem::replace(&mut self.current, parent).key
    }

    /// Takes the current scope's bindings off their chains.
    #[inline]
    pub(super) fn unwind_current_scope(&mut self) {
        if !self.waiting.is_empty() {
            self.resolve_waiting();
        }
        let scope = self.current.key;
        let contents = &self.table.slot(self.file.slot).contents;
        for (_, binding) in contents.bindings_in(scope) {
            // Of several bindings of one name, only the oldest links to what lies outside.
            if binding.hides.is_none_or(|hidden| contents.bindings[hidden].scope != scope) {
                self.chains.set_head(binding.namespace, binding.name, binding.hides);
            }
        }
    }
}

/// Removes a closed scope and all that is in it. All of that is newer than the scope.
fn discard<L: Language>(contents: &mut Contents<L>, scope: Key, parent: Key) {
    let Contents { scopes, bindings, references, .. } = contents;
    let ScopeRecord { bindings_start, references_start, .. } = scopes[scope];

    scopes.remove(scope);
    for key in (scope.index() + 1..scopes.len()).map(Key::new) {
        let Some(record) = scopes.get(key) else { continue };
        if record.parent.is_some_and(|parent| scopes.get(parent).is_none()) {
            scopes.remove(key);
        } else {
            // A survivor may be entered again, and then fill slots that are freed below.
            let record = &mut scopes[key];
            record.bindings_start = record.bindings_start.min(bindings_start);
            record.references_start = record.references_start.min(references_start);
        }
    }
    scopes.reclaim_down_to(scope.index());

    bindings.retain_from(bindings_start, |binding| scopes.get(binding.scope).is_some());
    references.retain_from(references_start, |reference| {
        let inside = scopes.get(reference.scope).is_none();
        match reference.target {
            Target::Free if inside && reference.mode == Mode::Deferred => {
                reference.scope = parent;
                true
            }
            Target::Local(binding) => !inside && bindings.get(binding).is_some(),
            _ => !inside,
        }
    });
}
