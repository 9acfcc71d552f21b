//! The type of each expression. Its uses are answered on the way.

use sympool::scope::{ReferenceId, Unresolved};

use super::members::global_usings;
use super::overloads::{Candidate, Passed};
use super::types::{Type, Value};
use super::{Typer, declared_in};
use crate::Meaning;
use crate::body::{Argument, Expression, Number, Operation};
use crate::builtins::Builtin;
use crate::elementary::Elementary;
use crate::meaning::{Length, Location};

impl<'w> Typer<'_, 'w> {
    pub(super) fn expression(&mut self, expression: &Expression) -> Value<'w> {
        // Most names are variables, of which a lookup knows all.
        if let Expression::Name(usage) = expression
            && let Ok(binding) = self.reference(*usage).binding()
            && let Meaning::Variable(..) = binding.data()
        {
            return self.value_of(binding);
        }
        let of = match expression {
            Expression::Name(_) | Expression::Member(..) => {
                return self
                    .named(expression, None)
                    .map_or(Value::default(), |picked| picked.value);
            }
            Expression::Index(sequence) => return self.expression(sequence).element(),
            Expression::Call(callee, arguments) => return self.call(callee, arguments),
            Expression::Either(branches) => return self.either(branches),
            Expression::Unknown => Type::Unknown,
            Expression::Of(elementary) => Type::Elementary(*elementary),
            Expression::Number(number) => Type::Number(*number),
            Expression::Text { length } => Type::Text { length: *length },
            Expression::Type(written) => Type::Static(Box::new(self.resolve(written))),
            Expression::New(written) => Type::returning(vec![self.resolve(written).in_memory()]),
            Expression::Metadata(written) => Type::Metadata(Box::new(self.resolve(written))),
            Expression::Tuple(components) => Type::Tuple(self.types_of(components)),
            Expression::Array(elements) => self.array(elements),
            Expression::Operation(operation, sign, operands) => {
                self.operation(*operation, *sign, operands)
            }
        };
        of.in_memory()
    }

    fn types_of(&mut self, expressions: &[Expression]) -> Vec<Type<'w>> {
        expressions.iter().map(|expression| self.expression(expression).of).collect()
    }

    /// What a name or a member means, given its arguments if it is called.
    fn named(
        &mut self,
        expression: &Expression,
        arguments: Option<&[Passed<'w>]>,
    ) -> Option<Candidate<'w>> {
        match expression {
            Expression::Name(usage) => {
                let candidates = self.in_sight(self.reference(*usage));
                self.pick(self.reference(*usage), candidates, arguments)
            }
            Expression::Member(receiver, usage) => {
                let receiver = self.expression(receiver);
                self.member(&receiver, *usage, arguments)
            }
            _ => None,
        }
    }

    fn member(
        &mut self,
        receiver: &Value<'w>,
        usage: ReferenceId,
        arguments: Option<&[Passed<'w>]>,
    ) -> Option<Candidate<'w>> {
        let reference = self.reference(usage);
        if receiver.of == Type::Module {
            return self.pick(reference, self.overloads(reference), arguments);
        }
        if self.answers.wants_offer(usage) {
            let all = self.members(receiver, None).candidates;
            self.answers.offer(usage, all.iter().map(|member| (member.name(), member.binding)));
        }
        let members = self.members(receiver, Some(reference.name()));
        if members.candidates.is_empty() {
            let cause =
                if members.is_complete { Unresolved::Undeclared } else { Unresolved::Unknowable };
            self.answers.set(usage, Err(cause));
        }
        // Only functions give way to one another by their arguments.
        if members.candidates.len() > 1 && members.candidates.iter().any(Candidate::is_field) {
            let all = members.candidates.iter().map(|member| member.binding.id()).collect();
            self.answers.set(usage, Err(Unresolved::Ambiguous(all)));
            return None;
        }
        self.pick(reference, members.candidates, arguments)
    }

    fn call(&mut self, callee: &Expression, arguments: &[Argument]) -> Value<'w> {
        let mut passed = Vec::with_capacity(arguments.len());
        for Argument { label, value } in arguments {
            passed.push(Passed {
                label: label.map(|label| self.reference(label)),
                value: self.expression(value),
            });
        }
        let called = match callee {
            Expression::Name(_) | Expression::Member(..) => {
                let Some(picked) = self.named(callee, Some(&passed)) else {
                    return Value::default();
                };
                self.labels(picked.binding, picked.is_attached, &passed);
                if matches!(picked.binding.data(), Meaning::Builtin(Builtin::Decode)) {
                    return passed
                        .pop()
                        .map_or(Type::Unknown, |types| decoded(types.value.of))
                        .in_memory();
                }
                picked.value.of
            }
            _ => {
                if let Expression::New(written) = callee
                    && let Type::Declared(contract) = self.resolve(written)
                    && let Some(name) = self.answers.pool().get("constructor")
                    && let Some(constructor) = declared_in(contract, Some(name)).pop()
                {
                    self.labels(constructor, false, &passed);
                }
                self.expression(callee).of
            }
        };
        result(called, &passed)
    }

    fn either(&mut self, branches: &[Expression]) -> Value<'w> {
        let mut values = branches.iter().map(|branch| self.expression(branch));
        let first = values.next().unwrap_or_default();
        let second = values.next().unwrap_or_default();
        let location =
            if first.location == second.location { first.location } else { Location::Memory };
        Value { of: self.common(first.of.settled(), second.of.settled()), location }
    }

    fn array(&mut self, elements: &[Expression]) -> Type<'w> {
        let mut types = self.types_of(elements).into_iter();
        let mut element = types.next().unwrap_or_default().settled();
        for next in types {
            element = self.common(element, next);
        }
        Type::Array(Box::new(element), Length::Fixed(elements.len() as u64))
    }

    fn operation(
        &mut self,
        operation: Operation,
        sign: Option<ReferenceId>,
        operands: &[Expression],
    ) -> Type<'w> {
        let mut types = operands.iter().map(|operand| self.expression(operand).of);
        let left = types.next().unwrap_or_default();
        let right = types.next();
        if let Some(sign) = sign {
            self.defined_operator(sign, &left, operands.len());
        }
        match (operation, left, right) {
            (Operation::Test, ..) => Type::Elementary(Elementary::Bool),
            (_, Type::Number(only), None) => Type::Number(fold(operation, only.value, 0.0)),
            (_, Type::Number(left), Some(Type::Number(right))) => {
                Type::Number(fold(operation, left.value, right.value))
            }
            (Operation::Power | Operation::ShiftLeft | Operation::ShiftRight, left, right) => {
                match left {
                    Type::Number(_) if right == Some(Type::Unknown) => Type::Unknown,
                    Type::Number(left) if left.value < 0.0 => {
                        Type::Elementary(Elementary::Signed { bits: 256 })
                    }
                    Type::Number(_) => Type::Elementary(Elementary::UINT),
                    left => left,
                }
            }
            (_, left, Some(right)) => self.common(left, right),
            (_, only, None) => only,
        }
    }

    /// `-` may have one function for one operand, and another for two.
    fn defined_operator(&mut self, sign: ReferenceId, operand: &Type<'w>, count: usize) {
        for using in global_usings(operand) {
            if using.operator == Some(self.reference(sign).name())
                && let Ok(function) = self.reference(using.path).binding()
                && let Meaning::Callable(callable) = function.data()
                && callable.signature.parameters.len() == count
            {
                self.answers.set(sign, Ok(function));
            }
        }
    }
}

impl<'w> Value<'w> {
    /// The value of `self[i]`.
    pub(super) fn element(self) -> Value<'w> {
        let of = match self.of {
            Type::Array(element, _) => *element,
            Type::Mapping(_, value) => *value,
            Type::Elementary(Elementary::Bytes | Elementary::FixedBytes { .. }) => {
                Type::Elementary(Elementary::FixedBytes { length: 1 })
            }
            Type::Static(element) => Type::Static(Box::new(Type::Array(element, Length::Dynamic))),
            _ => Type::Unknown,
        };
        Value { of, location: self.location }
    }
}

/// What comes of calling a function, or of converting to a type.
fn result<'w>(called: Type<'w>, passed: &[Passed<'w>]) -> Value<'w> {
    match called {
        Type::Function(mut function) if function.returns.len() == 1 => function.returns.remove(0),
        Type::Function(function) => {
            Type::Tuple(function.returns.into_iter().map(|it| it.of).collect()).in_memory()
        }
        // Text and bytes turn into each other where they lie.
        Type::Static(of) => match (&*of, passed) {
            (Type::Elementary(Elementary::Bytes | Elementary::String), [only]) => {
                Value { of: *of, location: only.value.location }
            }
            _ => of.in_memory(),
        },
        _ => Value::default(),
    }
}

/// The result of `abi.decode`, from its last argument.
fn decoded(types: Type<'_>) -> Type<'_> {
    match types {
        Type::Static(of) => *of,
        Type::Tuple(all) => Type::Tuple(all.into_iter().map(decoded).collect()),
        _ => Type::Unknown,
    }
}

/// An operation on literals is a literal.
fn fold(operation: Operation, left: f64, right: f64) -> Number {
    let value = match operation {
        Operation::Add => left + right,
        Operation::Subtract => left - right,
        Operation::Multiply => left * right,
        Operation::Divide => left / right,
        Operation::Remainder => left % right,
        Operation::Power => left.powf(right),
        Operation::ShiftLeft => left * right.exp2(),
        Operation::ShiftRight => (left / right.exp2()).floor(),
        // These two have about the size of the true result.
        Operation::And => left.min(right),
        Operation::Or => left.max(right),
        Operation::Negate => -left,
        Operation::Invert => -left - 1.0,
        Operation::Test => unreachable!("a test gives no number"),
    };
    Number { value, hex_digits: 0 }
}
