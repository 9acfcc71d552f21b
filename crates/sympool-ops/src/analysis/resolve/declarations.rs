//! `op`, `def` and `let`.

use sympool_diagnostics::{Severity, TextRange};
use sympool_intern::Symbol;
use sympool_scope::{BindingId, Declaration};

use super::Resolver;
use crate::analysis::entity::{Arity, Entity, EntityKind, Ops, ScopeKind, Sense};
use crate::analysis::module::{Callable, Constant, DeclaredCharacter, Operand};
use crate::analysis::report;
use crate::syntax::ast::{Def, Expression, Let, Op, Parameters, Statement, Token};
use crate::table::Meaning;

impl<'a> Resolver<'a> {
    /// The first pass.
    pub(super) fn hoist(&mut self, statement: Statement<'a>) {
        self.doubts.has_hidden_character |= statement.may_hide_character();
        match statement {
            Statement::Import(import) => {
                self.doubts.has_failed_import |= import.path().and_then(Token::unquoted).is_none();
            }
            Statement::Op(op) => self.hoist_op(op),
            Statement::Def(def) => self.hoist_def(def),
            Statement::Let(declaration) => self.hoist_value_character(declaration),
            Statement::Block(_) | Statement::Call(_) | Statement::Sequence(_) => {}
        }
    }

    pub(super) fn op(&mut self, op: Op<'a>) {
        if let Some(parameters) = op.parameters() {
            self.enter_parameters(ScopeKind::Op, parameters);
            self.builder.leave_scope(parameters.range().end());
        }
    }

    pub(super) fn def(&mut self, def: Def<'a>) {
        let outer_steps = std::mem::take(&mut self.steps);
        if let Some(parameters) = def.parameters() {
            self.enter_parameters(ScopeKind::Def, parameters);
        }
        if let Some(body) = def.body() {
            self.block(body);
            // Without its `}`, the body takes in the calls of the `def` that follow it.
            if self.has_syntax_errors && !body.is_closed() {
                self.steps.clear();
            }
        }
        if def.parameters().is_some() {
            self.builder.leave_scope(self.scope_end(def.range()));
        }
        let steps = std::mem::replace(&mut self.steps, outer_steps);
        if let Some(&index) = self.hoisted.get(&def.range().start())
            && let Callable::Def { body, .. } = &mut self.module.callables[index as usize]
        {
            *body = steps;
        }
    }

    pub(super) fn let_statement(&mut self, declaration: Let<'a>) {
        let name = declaration.name().and_then(named);
        if self.has_syntax_errors
            && declaration.is_broken()
            && let Some(Expression::Name(value)) = declaration.value()
        {
            self.doubts.excused.extend(value.symbol());
        }
        let mut operand = declaration.value().map_or(Operand::Invalid, |value| self.operand(value));
        if let Some((character, range)) = declaration.character().and_then(Token::only) {
            let reserved = self.hoisted[&declaration.range().start()];
            if let Operand::Constant(index) = operand {
                let value = self.module.constants[index as usize].value.clone();
                self.module.constants[reserved as usize].value = value.clone();
                let label = name.map(|(symbol, _)| self.pool.resolve(symbol).to_owned());
                let meaning = Meaning::Value(value);
                self.module.characters.push(DeclaredCharacter { character, range, meaning, label });
            }
            operand = Operand::Constant(reserved);
        }
        if let Some(name) = name {
            let extent = declaration.range();
            let value = new_declaration(EntityKind::Value, name, Sense::Value(operand), extent);
            self.declare(value.visible_from(extent.end()).exported(), name.1);
        }
    }

    /// Takes a name that nothing declares for an operation of this file alone.
    pub(super) fn infer_operation(&mut self, name: Symbol, range: TextRange) -> Option<BindingId> {
        let operation =
            Callable::Operation { name: self.pool.resolve(name).into(), character: None };
        let sense = Sense::Callable(self.module.add_callable(operation), Arity::ANY);
        let entity = Entity { kind: EntityKind::Operation, sense, extent: None };
        let declaration = Declaration::new(entity.kind.namespace(), name, range, entity);
        let root = self.builder.file().root().id();
        self.builder.declare(declaration.in_scope(root).hoisted()).ok()
    }

    /// The symbol that stands for a character.
    #[inline]
    pub(super) fn intern_character(&mut self, character: char, range: TextRange) -> Option<Symbol> {
        let known = self.ascii.get(character as usize).copied().flatten();
        known.or_else(|| self.intern_other_character(character, range))
    }

    fn intern_other_character(&mut self, character: char, range: TextRange) -> Option<Symbol> {
        let interned = self.pool.try_intern(character.encode_utf8(&mut [0; 4]));
        if let Some(known) = self.ascii.get_mut(character as usize) {
            *known = interned.ok();
        }
        if let Err(cause) = interned {
            self.diagnostics.push_with(Severity::Error, || {
                report::refused_character(self.source.span(range), cause)
            });
        }
        interned.ok()
    }

    fn hoist_op(&mut self, op: Op<'a>) {
        let named = op.name().and_then(named);
        let name = named.map_or("", |(symbol, _)| self.pool.resolve(symbol)).to_owned();
        let declared = op.character().and_then(Token::only);
        let character = declared.map(|(character, _)| character);
        let index = self.module.add_callable(Callable::Operation { name: name.clone(), character });
        let sense = Sense::Callable(index, arity(op.parameters()));
        if let Some(named) = named {
            self.declare_hoisted(EntityKind::Operation, named, sense, op.range());
        }
        if let Some((character, range)) = declared {
            self.declare_character(character, range, sense, op.range());
            let meaning = Meaning::Operation(name);
            self.module.characters.push(DeclaredCharacter {
                character,
                range,
                meaning,
                label: None,
            });
        }
    }

    fn hoist_def(&mut self, def: Def<'a>) {
        let Some(name) = def.name().and_then(named) else { return };
        let index = self.module.add_callable(Callable::Def { name: name.1, body: Vec::new() });
        self.hoisted.insert(def.range().start(), index);
        let sense = Sense::Callable(index, arity(def.parameters()));
        self.declare_hoisted(EntityKind::Def, name, sense, def.range());
    }

    /// The character is visible before its value is known, so the constant is filled in later.
    fn hoist_value_character(&mut self, declaration: Let<'a>) {
        let Some((character, range)) = declaration.character().and_then(Token::only) else {
            return;
        };
        let constant = Constant { character: Some(character), ..Constant::default() };
        let index = self.module.add_constant(constant);
        self.hoisted.insert(declaration.range().start(), index);
        let sense = Sense::Value(Operand::Constant(index));
        self.declare_character(character, range, sense, declaration.range());
    }

    fn enter_parameters(&mut self, kind: ScopeKind, parameters: Parameters<'a>) {
        self.builder.enter_scope(kind, parameters.range().start());
        for (position, token) in (0..).zip(parameters.names()) {
            if let Some(name) = named(token) {
                let sense = Sense::Value(Operand::Parameter(position));
                self.declare(new_declaration(EntityKind::Parameter, name, sense, name.1), name.1);
            }
        }
    }

    fn declare_character(
        &mut self,
        character: char,
        range: TextRange,
        sense: Sense,
        extent: TextRange,
    ) {
        if let Some(symbol) = self.intern_character(character, range) {
            self.declare_hoisted(EntityKind::Character, (symbol, range), sense, extent);
        }
    }

    fn declare_hoisted(&mut self, kind: EntityKind, name: Named, sense: Sense, extent: TextRange) {
        self.declare(new_declaration(kind, name, sense, extent).hoisted().exported(), name.1);
    }

    fn declare(&mut self, declaration: Declaration<Ops>, range: TextRange) {
        let Err(again) = self.builder.declare(declaration) else { return };
        let (kind, first) = (again.earlier().data().kind(), again.earlier().range());
        // Uses may be meant for either declaration, so neither is held to its parameters.
        let earlier = again.refuse();
        if let Sense::Callable(_, arity) = &mut self.builder[earlier].sense {
            *arity = Arity::ANY;
        }
        let [first, again] = [first, range].map(|range| self.span(range));
        self.diagnostics.push_with(Severity::Error, || report::duplicate(kind, first, again));
    }
}

/// A name and where it is written.
type Named = (Symbol, TextRange);

fn named(name: Token<'_>) -> Option<Named> {
    Some((name.symbol()?, name.range()))
}

fn new_declaration(
    kind: EntityKind,
    name: Named,
    sense: Sense,
    extent: TextRange,
) -> Declaration<Ops> {
    Declaration::new(kind.namespace(), name.0, name.1, Entity { kind, sense, extent: Some(extent) })
}

fn arity(parameters: Option<Parameters<'_>>) -> Arity {
    parameters.filter(|parameters| !parameters.is_broken()).map_or(Arity::ANY, |parameters| Arity {
        required: parameters.names().count() as u32,
        allows_more: parameters.has_rest(),
    })
}
