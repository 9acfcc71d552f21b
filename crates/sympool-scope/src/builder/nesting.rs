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
        self.file().scope(self.current)
    }

    /// The innermost open scope whose kind `accept` picks, the current one included.
    #[inline]
    pub fn enclosing_scope(&self, mut accept: impl FnMut(L::ScopeKind) -> bool) -> Option<ScopeId> {
        self.scope().ancestors().find(|scope| accept(scope.kind())).map(Scope::id)
    }

    /// Opens a scope that starts at offset `start`, inside the current one.
    #[inline(always)]
    pub fn enter_scope(&mut self, kind: L::ScopeKind, start: TextSize) -> ScopeId {
        let (stamp, depth) = (self.table.stamp, self.open.len() as u32);
        let (parent, detours) = (Some(self.current), self.detours);
        let contents = self.contents_mut();
        let (bindings_start, references_start) =
            (contents.bindings.len(), contents.references.len());
        let key = contents.scopes.push_with(|| {
            let mut record = ScopeRecord::new(stamp, kind, parent, depth, start);
            (record.bindings_start, record.references_start) = (bindings_start, references_start);
            record
        });
        self.open.push(OpenScope { key, references_start, detours });
        self.current = key;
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

        let contents = &mut self.table.newest;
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
        let references_start = contents.references.len();
        self.open.push(OpenScope { key: scope.key, references_start, detours: self.detours });
        self.current = scope.key;
        self.detours += 1;
    }

    /// Changes the kind of the current scope, for when a parser learns late what it is in: the
    /// parameters of a prototype turn out to start a definition.
    pub fn set_scope_kind(&mut self, kind: L::ScopeKind) {
        let key = self.current;
        self.contents_mut().scopes[key].kind = kind;
    }

    /// Closes the current scope, which ends just before offset `end`, and resolves the deferred
    /// references to its bindings. The scope can still be asked.
    ///
    /// # Panics
    ///
    /// In the outermost scope, which [`finish`](Self::finish) closes.
    #[inline(always)]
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
    #[inline(always)]
    #[track_caller]
    pub fn discard_scope(&mut self) {
        let is_plain = self.open.last().is_some_and(|scope| scope.detours == self.detours);
        let key = self.close_current_scope();
        let parent = self.current;
        let contents = self.contents_mut();
        if is_plain {
            let ScopeRecord { bindings_start, references_start, .. } = contents.scopes[key];
            contents.scopes.truncate(key.index());
            contents.bindings.truncate(bindings_start);
            contents.references.truncate(references_start);
        } else {
            discard(contents, key, parent);
        }
        // What takes over the freed slots must not answer to the old ids.
        self.table.next_stamp();
    }

    #[inline(always)]
    #[track_caller]
    fn close_current_scope(&mut self) -> Key {
        let [.., OpenScope { key: parent, .. }, _] = self.open[..] else {
            panic!("the outermost scope is closed by `finish` alone");
        };
        self.unwind_current_scope();
        self.open.truncate(self.open.len() - 1);
        mem::replace(&mut self.current, parent)
    }

    /// Takes the current scope's bindings off their chains.
    #[inline(always)]
    pub(super) fn unwind_current_scope(&mut self) {
        if !self.waiting.is_empty() {
            self.resolve_waiting();
        }
        let scope = self.current;
        let contents = &self.table.newest;
        let mut next = contents.scopes[scope].first_binding();
        while let Some(key) = next {
            let binding = &contents.bindings[key];
            // Of several bindings of one name, only the oldest links to what lies outside.
            if binding.hides.is_none_or(|hidden| contents.bindings[hidden].scope != scope) {
                self.chains.set_head(binding.namespace, binding.name, binding.hides);
            }
            next = binding.next;
        }
    }
}

/// Removes a closed scope and all that is in it. All of that is newer than the scope.
#[inline(never)]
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
