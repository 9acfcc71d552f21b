//! Noting uses and declarations, in the symbol table and in the log, as far as each is kept.

use sympool_scope::{BindingId, ScopeId};
use sympool_workspace::Usage;

use super::{Parsed, Parser};
use crate::log::{Identity, Mark};
use crate::stream::Name;
use crate::types::Type;
use crate::{Entity, Meaning, NameKind, Namespace, ScopeKind};

impl Parser<'_> {
    /// Notes a use of a binding that was found in some other way than by [`refer`](Self::refer).
    #[inline]
    pub(super) fn refer_to(&mut self, binding: BindingId, name: Name) -> Mark {
        if self.keep.table {
            self.table.refer_to(binding, name.range);
        }
        if self.keep.log { self.log_use(name, self.table[binding]) } else { Mark::NONE }
    }

    /// Notes a use of whatever the name means here, if anything.
    #[inline]
    pub(super) fn refer(&mut self, namespace: Namespace, name: Name) -> Mark {
        if self.keep.table {
            let _ = self.table.refer(namespace, name.symbol, name.range);
        }
        if !self.keep.log {
            return Mark::NONE;
        }
        match self.find(namespace, name) {
            Some(binding) => self.log_use(name, *binding.data()),
            None => self.log_entry(name, None, NameKind::Unknown, Usage::Read),
        }
    }

    /// Notes a use that has no entity.
    #[cold]
    pub(super) fn unresolved(&mut self, name: Name, kind: NameKind) -> Mark {
        if self.keep.table {
            self.outcome.unresolved.push((name, kind));
        }
        self.log_unknown(name, kind, Usage::Read)
    }

    /// Logs a use whose entity is not known, or not yet.
    pub(super) fn log_unknown(&mut self, name: Name, kind: NameKind, usage: Usage) -> Mark {
        if self.keep.log { self.log_entry(name, None, kind, usage) } else { Mark::NONE }
    }

    #[inline]
    fn log_entry(
        &mut self,
        name: Name,
        entity: Option<Entity>,
        kind: NameKind,
        usage: Usage,
    ) -> Mark {
        self.log.add(name, self.text.token(name.range).map(|(_, token)| token), entity, kind, usage)
    }

    /// The operators around it may yet change what it is used for.
    #[inline]
    fn log_use(&mut self, name: Name, meaning: Meaning) -> Mark {
        let usage = match meaning.kind {
            NameKind::Variable | NameKind::Parameter | NameKind::Member => {
                match self.types.get(meaning.ty) {
                    Type::Array(..) => Usage::Address,
                    _ => Usage::Read,
                }
            }
            NameKind::Function | NameKind::Builtin => Usage::Address,
            NameKind::Enumerator => Usage::Read,
            _ => Usage::Mention,
        };
        self.log_entry(name, Some(meaning.entity), meaning.kind, usage)
    }

    /// Logs one declaration of a binding.
    #[inline]
    pub(super) fn log_declaration(
        &mut self,
        name: Name,
        binding: BindingId,
        defines: bool,
    ) -> Mark {
        if !self.keep.log {
            return Mark::NONE;
        }
        let meaning = self.table[binding];
        let usage = if defines { Usage::Definition } else { Usage::Declaration };
        let mark = self.log_entry(name, Some(meaning.entity), meaning.kind, usage);
        let facts = self.log.facts_mut(meaning.entity);
        if defines && facts.first_definition == Mark::NONE {
            facts.first_definition = mark;
        }
        if facts.first_declaration == Mark::NONE {
            let home = self
                .levels
                .iter()
                .map(|level| level.kind)
                .rfind(|&kind| kind != ScopeKind::Members);
            facts.first_declaration = mark;
            facts.is_local = !meaning.linked && home != Some(ScopeKind::File);
            facts.is_in_prototype =
                meaning.kind == NameKind::Parameter && home == Some(ScopeKind::Prototype);
            facts.identity = match meaning.kind {
                NameKind::Struct | NameKind::Union | NameKind::Enum => Identity::Definition,
                _ if meaning.linked && meaning.enabled().is_none() => Identity::Name,
                _ => Identity::AnyDeclaration,
            };
        } else {
            self.log.repeats.push(mark);
        }
        mark
    }

    /// Parses something whose value is never worked out.
    #[inline]
    pub(super) fn unevaluated<T>(
        &mut self,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        let from = self.log.now();
        let parsed = parse(self);
        self.log.unevaluate(from);
        parsed
    }

    /// The parameters in a scope turn out to be those of a definition.
    pub(super) fn log_defined_parameters(&mut self, scope: ScopeId) {
        if self.keep.log {
            for binding in self.table.table().scope(scope).bindings() {
                self.log.facts_mut(binding.data().entity).is_in_prototype = false;
            }
        }
    }
}
