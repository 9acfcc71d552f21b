//! Entering and leaving scopes.

use std::mem;

use text_size::{TextRange, TextSize};

use super::Builder;
use crate::describe::{Language, ScopeId, ScopeIdx};
use crate::store::{END_OF_TEXT, Link, OpenScope, ScopeRecord};
use crate::table::Scope;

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
    #[doc(alias = "push_scope")]
    pub fn enter_scope(&mut self, kind: L::ScopeKind, start: TextSize) -> ScopeId {
        let (stamp, depth) = (self.table.stamp, self.open.len() as u32);
        let (parent, detours) = (Some(self.current), self.detours);
        let contents = self.contents_mut();
        let bindings_start = contents.bindings.len();
        let references_start = contents.references.len();
        let idx = contents.scopes.push_with(|| {
            let mut record = ScopeRecord::new(stamp, kind, parent, depth, start);
            (record.bindings_start, record.references_start) = (bindings_start, references_start);
            record
        });
        self.open.push(OpenScope { idx, references_start, detours });
        self.current = idx;
        self.start_rules(kind);
        ScopeId { file: self.file.slot, idx, stamp }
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

        self.table.touch();
        let contents = &mut self.table.newest;
        let record = &mut contents.scopes[scope.idx];
        record.range = TextRange::new(record.range.start(), END_OF_TEXT);
        let mut next = record.first.get();
        while let Some(idx) = next {
            let binding = &mut contents.bindings[idx];
            binding.hides = Link::new(self.chains.head(binding.namespace, binding.name));
            self.chains.set_head(binding.namespace, binding.name, Link::to(idx));
            next = binding.next.get();
        }
        let references_start = contents.references.len();
        self.open.push(OpenScope { idx: scope.idx, references_start, detours: self.detours });
        self.current = scope.idx;
        self.start_rules(self.scope().kind());
        self.detours += 1;
    }

    /// Changes the kind of the current scope, for when a parser learns late what it is in: the
    /// parameters of a prototype turn out to start a definition.
    pub fn set_scope_kind(&mut self, kind: L::ScopeKind) {
        let idx = self.current;
        let before = mem::replace(&mut self.contents_mut().scopes[idx].kind, kind);
        if L::rules(before) != L::rules(kind) {
            self.change_rules(kind);
        }
    }

    /// Closes the current scope, which ends just before offset `end`, and resolves the deferred
    /// references to its bindings. The scope can still be asked.
    ///
    /// # Panics
    ///
    /// In the outermost scope, which [`finish`](Self::finish) closes.
    #[inline(always)]
    #[track_caller]
    #[doc(alias("pop_scope", "exit_scope"))]
    pub fn leave_scope(&mut self, end: TextSize) {
        let idx = self.close_current_scope();
        let range = &mut self.contents_mut().scopes[idx].range;
        *range = TextRange::new(range.start(), end.max(range.start()));
    }

    #[inline(always)]
    #[track_caller]
    pub(super) fn close_current_scope(&mut self) -> ScopeIdx {
        let [.., OpenScope { idx: parent, .. }, _] = self.open[..] else {
            panic!("the outermost scope is closed by `finish` alone");
        };
        self.unwind_current_scope();
        self.open.truncate(self.open.len() - 1);
        mem::replace(&mut self.current, parent)
    }

    /// Takes the current scope's bindings off their chains.
    #[inline(always)]
    pub(super) fn unwind_current_scope(&mut self) {
        if self.has_deferred {
            self.resolve_waiting();
        }
        self.end_rules();
        let scope = self.current;
        let contents = &self.table.newest;
        let mut next = contents.scopes[scope].first.get();
        while let Some(idx) = next {
            let binding = &contents.bindings[idx];
            // Of several bindings of one name, only the oldest links to what lies outside.
            if binding.hides.get().is_none_or(|hidden| contents.bindings[hidden].scope != scope) {
                self.chains.set_head(binding.namespace, binding.name, binding.hides);
            }
            next = binding.next.get();
        }
    }
}
