//! C's scopes on top of the symbol table.
//!
//! Most scopes of real code declare nothing. So a scope is only a [`Level`] here until its first
//! declaration, and the table holds just those that have one.

use sympool_scope::{Binding, Declaration, ScopeId, TextSize};

use super::Parser;
use crate::names::Detail;
use crate::stream::Name;
use crate::types::Ty;
use crate::{C, Entity, Meaning, NameKind, Namespace, ScopeKind};

pub(super) struct Level {
    pub(super) kind: ScopeKind,
    start: TextSize,
    opened: Option<ScopeId>,
}

impl Level {
    pub(super) fn opened(kind: ScopeKind, scope: ScopeId) -> Level {
        Level { kind, start: TextSize::new(0), opened: Some(scope) }
    }
}

impl Parser<'_> {
    /// Starts a scope at the current token.
    #[inline]
    pub(super) fn enter(&mut self, kind: ScopeKind) {
        self.enter_at(kind, self.token.range.start());
    }

    #[inline]
    pub(super) fn enter_at(&mut self, kind: ScopeKind, start: TextSize) {
        self.levels.push(Level { kind, start, opened: None });
    }

    /// Ends the innermost scope after the previous token, and returns it if the table has it.
    #[inline]
    pub(super) fn leave(&mut self) -> Option<ScopeId> {
        let scope = self.levels.pop()?.opened?;
        self.table.leave_scope(self.previous_end);
        Some(scope)
    }

    #[inline]
    pub(super) fn leave_down_to(&mut self, levels: usize) {
        while self.levels.len() > levels {
            self.leave();
        }
    }

    /// Starts the scope of a function definition, which goes on from that of its parameters.
    pub(super) fn enter_function(&mut self, parameters: Option<ScopeId>) -> ScopeId {
        match parameters {
            Some(scope) => {
                self.log_defined_parameters(scope);
                self.table.reenter_scope(scope);
                self.table.set_scope_kind(ScopeKind::Function);
                self.levels.push(Level::opened(ScopeKind::Function, scope));
            }
            None => self.enter(ScopeKind::Function),
        }
        self.open_innermost()
    }

    pub(super) fn leave_function(&mut self) {
        // A nested function can complete types that outlive it, so it goes with the one around it.
        if !self.keep.table && self.function.is_none() {
            self.levels.pop();
            self.table.discard_scope();
        } else {
            self.leave();
        }
    }

    /// Puts the innermost scope into the table, if it is not there yet.
    #[inline]
    pub(super) fn open_innermost(&mut self) -> ScopeId {
        let level = self.levels.last_mut().expect("the file's level is never left");
        *level.opened.get_or_insert_with(|| self.table.enter_scope(level.kind, level.start))
    }

    pub(super) fn innermost_kind(&self) -> Option<ScopeKind> {
        self.levels.last().map(|level| level.kind)
    }

    /// The scope that takes ordinary names and tags. Those declared among members belong to the
    /// scope around the record, which was opened before it.
    #[inline]
    pub(super) fn home(&mut self) -> ScopeId {
        let innermost = self.open_innermost();
        let home = self.levels.iter().rfind(|level| level.kind != ScopeKind::Members);
        home.and_then(|level| level.opened).unwrap_or(innermost)
    }

    #[inline(always)]
    pub(super) fn find(&self, namespace: Namespace, name: Name) -> Option<Binding<'_, C>> {
        self.table.lookup(namespace, name.symbol).ok()
    }

    /// The meaning of a name that stands for a new entity.
    #[inline]
    pub(super) fn fresh(&mut self, kind: NameKind, ty: Ty) -> Meaning {
        self.entities += 1;
        if self.keep.log {
            self.log.add_entity();
        }
        let entity = Entity::at_index(self.entities as usize - 1);
        Meaning { entity, kind, ty, defined: false, linked: false, detail: Detail::None }
    }
}

#[inline]
pub(super) fn declaration(namespace: Namespace, name: Name, meaning: Meaning) -> Declaration<C> {
    Declaration::new(namespace, name.symbol, name.range, meaning)
}
