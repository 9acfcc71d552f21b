//! Calls, written out or as operation strings, and their arguments.

use sympool_diagnostics::{Severity, TextRange};
use sympool_intern::Symbol;
use sympool_scope::{BindingId, Unresolved};

use super::Resolver;
use crate::analysis::entity::{Arity, Namespace, Sense};
use crate::analysis::module::{Constant, Operand, Step};
use crate::analysis::report;
use crate::syntax::ast::{Call, Expression, Literal, Sequence, Token};
use crate::syntax::literal;
use crate::value::small_integer;

/// A call whose arguments are being added to the module's operands.
struct OpenCall {
    binding: BindingId,
    callable: u32,
    arity: Arity,
    callee: TextRange,
    first_operand: u32,
}

impl<'a> Resolver<'a> {
    pub(super) fn call(&mut self, call: Call<'a>) {
        let is_broken = self.has_syntax_errors && call.is_broken();
        if is_broken {
            let names = call.arguments().filter_map(|argument| match argument {
                Expression::Name(name) => Some(name),
                Expression::Literal(_) => None,
            });
            let callee = call.callee().filter(|_| call.may_be_other_statement());
            self.doubts.excused.extend(names.chain(callee).filter_map(Token::symbol));
        }
        let open = call.callee().and_then(|name| {
            let binding = self.callee(name)?;
            self.open_call(binding, name.range())
        });
        for argument in call.arguments() {
            let operand = self.operand(argument);
            self.module.operands.push(operand);
        }
        if let Some(open) = open {
            self.close_call(open, !is_broken, None);
        }
    }

    pub(super) fn sequence(&mut self, sequence: Sequence<'a>) {
        let Some(string) = sequence.string().filter(|string| literal::is_closed(string.text()))
        else {
            return;
        };
        let mut open: Option<OpenCall> = None;
        // After an unknown character, nobody can tell which call the next arguments belong to.
        let mut is_certain = true;
        let mut end = string.range().start();
        for (character, range) in string.characters() {
            let binding = character.ok().and_then(|character| self.character(character, range));
            match binding.map(|binding| (binding, self.sense(binding))) {
                None => is_certain = false,
                Some((binding, Sense::Callable(..))) => {
                    if let Some(previous) = open.take() {
                        let whole = TextRange::new(previous.callee.start(), end);
                        self.close_call(previous, is_certain, Some(whole));
                    }
                    (open, is_certain) = (self.open_call(binding, range), true);
                }
                Some((_, Sense::Value(operand))) if open.is_some() => {
                    self.module.operands.push(operand)
                }
                Some((binding, Sense::Value(_))) => {
                    if std::mem::replace(&mut is_certain, false) {
                        let (place, declared) = (self.span(range), self.declaration_span(binding));
                        self.diagnostics.push_with(Severity::Error, || {
                            report::missing_operation(place, declared)
                        });
                    }
                }
            }
            end = range.end();
        }
        if let Some(last) = open {
            let whole = TextRange::new(last.callee.start(), end);
            self.close_call(last, is_certain, Some(whole));
        }
    }

    #[inline]
    pub(super) fn operand(&mut self, expression: Expression<'a>) -> Operand {
        let name = match expression {
            Expression::Literal(literal) => return self.literal(literal),
            Expression::Name(name) => name,
        };
        let symbol = name.symbol();
        let binding =
            symbol.and_then(|symbol| self.refer(Namespace::Value, symbol, name.range()).ok());
        match binding.map(|binding| self.sense(binding)) {
            Some(Sense::Value(operand)) => operand,
            _ => Operand::Invalid,
        }
    }

    #[inline]
    fn literal(&mut self, literal: Literal<'a>) -> Operand {
        let text = &self.source.text()[literal.range()];
        if let Some(integer) = small_integer(text) {
            let constant = || Constant { value: integer.into(), character: None };
            let add = || self.module.add_constant(constant());
            return Operand::Constant(*self.integers.entry(integer).or_insert_with(add));
        }
        if let Some(&index) = self.literals.get(text) {
            return Operand::Constant(index);
        }
        let Some(value) = literal.value() else { return Operand::Invalid };
        let index = self.module.add_constant(Constant { value, character: None });
        self.literals.insert(text, index);
        Operand::Constant(index)
    }

    fn callee(&mut self, name: Token<'a>) -> Option<BindingId> {
        let symbol = name.symbol()?;
        if self.front_end.options.inference
            && matches!(
                self.builder.lookup(Namespace::Callable, symbol),
                Err(Unresolved::Undeclared | Unresolved::Unknowable)
            )
        {
            self.infer_operation(symbol, name.range());
        }
        self.refer(Namespace::Callable, symbol, name.range()).ok()
    }

    /// Imports may offer a character twice. That is checked for the whole program at once, and is
    /// no error if they agree on its meaning.
    #[inline]
    fn character(&mut self, character: char, range: TextRange) -> Option<BindingId> {
        let symbol = self.intern_character(character, range)?;
        match self.refer(Namespace::Character, symbol, range) {
            Ok(binding) => Some(binding),
            Err(Unresolved::Ambiguous(bindings)) => bindings.first().copied(),
            Err(_) => None,
        }
    }

    #[inline(always)]
    fn refer(
        &mut self,
        namespace: Namespace,
        name: Symbol,
        range: TextRange,
    ) -> Result<BindingId, Unresolved> {
        let resolved = self.builder.refer(namespace, name, range);
        self.doubts.has_unresolved |= resolved.is_err();
        resolved
    }

    #[inline]
    fn open_call(&mut self, binding: BindingId, callee: TextRange) -> Option<OpenCall> {
        let Sense::Callable(callable, arity) = self.sense(binding) else { return None };
        let first_operand = self.module.operands.len() as u32;
        Some(OpenCall { binding, callable, arity, callee, first_operand })
    }

    /// `in_string` is the whole call, if it is part of an operation string.
    #[inline]
    fn close_call(&mut self, call: OpenCall, checks_count: bool, in_string: Option<TextRange>) {
        let operands = call.first_operand..self.module.operands.len() as u32;
        let count = operands.len() as u32;
        if checks_count && !call.arity.accepts(count) {
            self.wrong_count(&call, count, in_string);
        }
        self.steps.push(Step { callable: call.callable, operands, range: call.callee });
    }

    #[cold]
    fn wrong_count(&mut self, call: &OpenCall, count: u32, in_string: Option<TextRange>) {
        let binding = self.builder.table().binding(call.binding);
        let written = self.pool.resolve(binding.name());
        let module = self.foreign_module(binding.file().id()).unwrap_or(&self.module);
        let operation = match binding.data().sense {
            Sense::Callable(index, _) => module.operation_name(index),
            Sense::Value(_) => None,
        };
        let place = self.span(in_string.unwrap_or(call.callee));
        let declared = self.declaration_span(call.binding);
        let name = operation.unwrap_or(written);
        self.diagnostics.push_with(Severity::Error, || {
            report::argument_count(name, call.arity, count, place, declared)
        });
    }
}
