//! Declaring and finding ordinary names: what counts as the same entity, and what is a conflict.

use sympool_scope::{Binding, BindingId, ScopeId};

use super::Parser;
use super::scopes::declaration;
use crate::names::Detail;
use crate::report::Earlier;
use crate::stream::Name;
use crate::text::{Text, index_at};
use crate::types::Type;
use crate::{Entity, Meaning, NameKind, Namespace, builtin};

/// No more overloads of one name than this are compared with a declaration or a call.
pub(super) const MOST_OVERLOADS: usize = 256;

/// An earlier declaration of a name with linkage.
#[derive(Clone, Copy)]
pub(super) struct Linked {
    entity: Entity,
    earlier: Earlier,
}

impl Parser<'_> {
    /// Declares an object, a function, a typedef or an enumerator.
    pub(super) fn declare_ordinary(&mut self, name: Name, mut new: Meaning) -> BindingId {
        let home = self.home();
        let elsewhere = if new.linked { self.link(name, &mut new) } else { None };
        let declaration = declaration(Namespace::Ordinary, name, new).in_scope(home);
        let again = match self.table.declare(declaration) {
            Ok(binding) => {
                if let Some(earlier) = elsewhere {
                    self.report.conflicting_kind(name, new.kind, earlier);
                }
                return binding;
            }
            Err(again) => again,
        };

        let (old, earlier) = (*again.earlier().data(), Earlier::from(again.earlier()));
        let class =
            |kind: NameKind| if kind == NameKind::Parameter { NameKind::Variable } else { kind };
        if earlier.is_implicit() {
            again.shadow()
        } else if class(old.kind) != class(new.kind) {
            self.report.conflicting_kind(name, new.kind, earlier);
            again.shadow()
        } else if old.enabled().or(new.enabled()).is_some() {
            let overloads = again.earlier().overloads().take(MOST_OVERLOADS);
            let enabled = new.enabled().unwrap_or_default();
            let is_same = |other: &&Meaning| {
                other.ty == new.ty && other.enabled().unwrap_or_default() == enabled
            };
            let entity = overloads.map(Binding::data).find(is_same).map(Meaning::entity);
            let binding = again.overload();
            self.table[binding].entity = entity.unwrap_or(self.fresh(new.kind, new.ty).entity);
            self.table[binding].detail = Detail::Overloadable(enabled);
            binding
        } else if old.linked && new.linked
            || matches!(new.kind, NameKind::Typedef | NameKind::Function)
        {
            if old.defined && new.defined {
                self.report.redefinition(name, earlier);
            }
            let binding = again.merge();
            self.table[binding].ty = self.types.composite(old.ty, new.ty);
            self.table[binding].defined |= new.defined;
            binding
        } else if new.kind == NameKind::Enumerator && old.defined && !new.defined {
            // C23 lets a whole enumeration be repeated.
            again.merge()
        } else {
            self.report.redefinition(name, earlier);
            again.shadow()
        }
    }

    /// Gives a name with linkage the entity of its earlier declarations, be they in sight or not.
    /// Returns one of those if it is of another kind.
    fn link(&mut self, name: Name, new: &mut Meaning) -> Option<Earlier> {
        let in_block = self.levels.len() > 1;
        let visible = self.find(Namespace::Ordinary, name);
        let with_linkage = visible.filter(|binding| binding.data().linked).or_else(|| {
            let outermost = visible?.file().root().get(Namespace::Ordinary, name.symbol)?;
            outermost.data().linked.then_some(outermost)
        });
        let known = match with_linkage {
            Some(binding) => {
                new.ty = self.types.composite(binding.data().ty, new.ty);
                Some(Linked { entity: binding.data().entity, earlier: binding.into() })
            }
            None => self.linked.get(&name.symbol).copied(),
        };
        match known {
            Some(known) if known.earlier.kind == new.kind => new.entity = known.entity,
            Some(known) => return Some(known.earlier).filter(|earlier| !earlier.is_implicit()),
            None if in_block => {
                let earlier = Earlier { kind: new.kind, range: name.range };
                self.linked.insert(name.symbol, Linked { entity: new.entity, earlier });
            }
            None => {}
        }
        None
    }

    /// Declares a builtin in the file's scope, on its first use.
    pub(super) fn declare_builtin(&mut self, name: Name, kind: NameKind) -> Meaning {
        let ty = match kind {
            NameKind::BuiltinType if self.spelling(name) == "size_t" => {
                Type::Scalar(self.types.machine.size)
            }
            NameKind::BuiltinType => builtin::type_of(self.spelling(name), name.symbol),
            _ => Type::Unknown,
        };
        let ty = self.types.intern(ty);
        let meaning = self.fresh(kind, ty);
        self.declare_implicitly(name, meaning, self.table.file().root().id())
    }

    /// What a name means that is used in an expression and was never declared.
    #[cold]
    pub(super) fn undeclared_operand(&mut self, name: Name, is_called: bool) -> Option<Meaning> {
        let spelling = self.spelling(name);
        if builtin::is_function(spelling)
            || self.dialect.has_microsoft_words && builtin::is_microsoft_function(spelling)
        {
            return Some(self.declare_builtin(name, NameKind::Builtin));
        }
        if !is_called {
            self.undeclared(name, false);
            return None;
        }
        let mut meaning =
            Meaning { linked: true, ..self.fresh(NameKind::Function, self.types.unknown) };
        if !self.linked.contains_key(&name.symbol) && !self.text.is_in_doubt(name.range) {
            let similar = self.similar_name(name);
            self.report.implicit_function(name, similar);
        }
        self.link(name.unwritten(), &mut meaning);
        let home = self.home();
        Some(self.declare_implicitly(name, meaning, home))
    }

    /// Reports a name, unless that was done before in this function.
    #[cold]
    pub(super) fn undeclared(&mut self, name: Name, is_type: bool) {
        if !self.text.is_in_doubt(name.range) && self.reported.insert(name.symbol) {
            let similar = self.similar_name(name);
            self.report.undeclared(name, is_type, similar);
        }
    }

    fn similar_name(&mut self, name: Name) -> Option<String> {
        let (pool, scope) = (self.stream.pool(), self.table.scope());
        let declared = self.suggester.for_lookup_in(pool, scope, Namespace::Ordinary, name.symbol);
        let similar = match self.text {
            Text::Plain(_) => declared?,
            Text::Expanded(expansion) => {
                // A macro that is not defined here stands as the name itself, so that the search pays for passing it.
                let now = index_at(name.range.start());
                let macros = expansion.lives.iter().rev();
                let macros = macros.map(|life| {
                    if (life.since..life.until).contains(&now) { life.name } else { name.symbol }
                });
                self.suggester.among_in(pool, name.symbol, declared.into_iter().chain(macros))?
            }
        };
        Some(pool.resolve(similar).to_owned())
    }

    fn declare_implicitly(&mut self, name: Name, meaning: Meaning, scope: ScopeId) -> Meaning {
        let declaration =
            declaration(Namespace::Ordinary, name.unwritten(), meaning).in_scope(scope);
        self.table.declare(declaration).unwrap_or_else(|again| again.shadow());
        meaning
    }
}
