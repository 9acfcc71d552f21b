//! The types of expressions, and which of them turn into which.

use super::{Binding, Typer, declared_in};
use crate::Meaning;
use crate::body::Number;
use crate::elementary::Elementary;
use crate::meaning::{Length, Location, Signature, Variable, VariableKind, Written};

#[derive(Clone, Default, PartialEq)]
pub(super) enum Type<'w> {
    /// The cause is reported elsewhere, so nothing is wrong with a value of this type.
    #[default]
    Unknown,
    Elementary(Elementary),
    Number(Number),
    Text {
        length: usize,
    },
    /// A contract, a struct, an enum or a value type.
    Declared(Binding<'w>),
    Array(Box<Type<'w>>, Length),
    Mapping(Box<Type<'w>>, Box<Type<'w>>),
    Function(Function<'w>),
    Tuple(Vec<Type<'w>>),
    /// A type in the place of a value.
    Static(Box<Type<'w>>),
    /// `type(T)`
    Metadata(Box<Type<'w>>),
    Module,
    /// `super` in this contract.
    Super(Binding<'w>),
    /// `msg`, `abi` and the like.
    Group(Binding<'w>),
}

#[derive(Clone, Default, PartialEq)]
pub(super) struct Function<'w> {
    pub(super) parameters: Vec<Value<'w>>,
    pub(super) returns: Vec<Value<'w>>,
}

#[derive(Clone, Default, PartialEq)]
pub(super) struct Value<'w> {
    pub(super) of: Type<'w>,
    pub(super) location: Location,
}

impl<'w> Type<'w> {
    pub(super) fn in_memory(self) -> Value<'w> {
        Value { of: self, location: Location::Memory }
    }

    pub(super) fn returning(returns: Vec<Value<'w>>) -> Type<'w> {
        Type::Function(Function { parameters: Vec::new(), returns })
    }

    /// Like `==`, but a length that was not worked out may be any.
    pub(super) fn is_same(&self, other: &Type<'w>) -> bool {
        match (self, other) {
            (Type::Array(left, left_length), Type::Array(right, right_length)) => {
                let may_be_equal = match (left_length, right_length) {
                    (Length::Computed, Length::Fixed(_)) | (Length::Fixed(_), Length::Computed) => {
                        true
                    }
                    _ => left_length == right_length,
                };
                may_be_equal && left.is_same(right)
            }
            _ => self == other,
        }
    }

    /// The type that a literal takes if nothing asks for another.
    pub(super) fn settled(self) -> Type<'w> {
        match self {
            Type::Number(number) => {
                let sized = |bits: u16| {
                    if number.value < 0.0 {
                        Elementary::Signed { bits }
                    } else {
                        Elementary::Unsigned { bits }
                    }
                };
                let smallest = (8..=256).step_by(8).map(sized).find(|&it| holds(it, number));
                smallest.map_or(Type::Unknown, Type::Elementary)
            }
            Type::Text { .. } => Type::Elementary(Elementary::String),
            other => other,
        }
    }
}

impl<'w> Typer<'_, 'w> {
    pub(super) fn resolve(&self, written: &Written) -> Type<'w> {
        match written {
            Written::Unknown => Type::Unknown,
            Written::Elementary(elementary) => Type::Elementary(*elementary),
            Written::Named(path) => match self.reference(*path).binding() {
                Ok(binding) if is_type(binding) => Type::Declared(binding),
                _ => Type::Unknown,
            },
            Written::Array(element, length) => {
                Type::Array(Box::new(self.resolve(element)), *length)
            }
            Written::Mapping(key, value) => {
                Type::Mapping(Box::new(self.resolve(key)), Box::new(self.resolve(value)))
            }
            Written::Function(signature) => Type::Function(self.function(signature)),
        }
    }

    pub(super) fn variable(&self, variable: &Variable) -> Value<'w> {
        Value { of: self.resolve(&variable.written), location: variable.location }
    }

    pub(super) fn function(&self, signature: &Signature) -> Function<'w> {
        Function {
            parameters: signature.parameters.iter().map(|it| self.variable(it)).collect(),
            returns: signature.returns.iter().map(|it| self.variable(it)).collect(),
        }
    }

    /// What a name is in an expression.
    pub(super) fn value_of(&self, binding: Binding<'w>) -> Value<'w> {
        let of = match binding.data() {
            Meaning::Variable(VariableKind::State, variable) => {
                return Value { of: self.resolve(&variable.written), location: Location::Storage };
            }
            Meaning::Variable(_, variable) => return self.variable(variable),
            Meaning::Callable(callable) => Type::Function(self.function(&callable.signature)),
            Meaning::Variant => binding.scope().owner().map_or(Type::Unknown, Type::Declared),
            Meaning::Module => Type::Module,
            Meaning::Builtin(builtin) => return self.builtin(binding, *builtin, &Value::default()),
            _ if is_type(binding) => Type::Static(Box::new(Type::Declared(binding))),
            _ => Type::Unknown,
        };
        of.in_memory()
    }

    /// What a member of a contract is from outside. A variable is a function, with a parameter for each index.
    pub(super) fn outer_type(&self, member: Binding<'w>) -> Function<'w> {
        let mut of = match member.data() {
            Meaning::Callable(callable) => return self.function(&callable.signature),
            Meaning::Variable(_, variable) => self.resolve(&variable.written),
            _ => return Function::default(),
        };
        let mut parameters = Vec::new();
        loop {
            let (index, inner) = match of {
                Type::Mapping(key, value) => (*key, *value),
                Type::Array(element, _) => (Type::Elementary(Elementary::UINT), *element),
                _ => break,
            };
            parameters.push(index.in_memory());
            of = inner;
        }
        let returns = match of {
            Type::Declared(structure) if matches!(structure.data(), Meaning::Struct(_)) => {
                let mut fields = Vec::new();
                for field in declared_in(structure, None) {
                    let value = self.value_of(field);
                    if !matches!(value.of, Type::Array(..) | Type::Mapping(..)) {
                        fields.push(value);
                    }
                }
                fields
            }
            other => vec![other.in_memory()],
        };
        Function { parameters, returns }
    }

    /// Whether a value can be passed for a parameter. Anything can be copied into memory.
    pub(super) fn fits(&mut self, value: &Value<'w>, parameter: &Value<'w>) -> bool {
        let is_in_place =
            parameter.location == Location::Memory || parameter.location == value.location;
        value.of == Type::Unknown || is_in_place && self.converts(&value.of, &parameter.of)
    }

    pub(super) fn converts(&mut self, from: &Type<'w>, to: &Type<'w>) -> bool {
        match (from, to) {
            (Type::Unknown, _) | (_, Type::Unknown) => true,
            (Type::Number(number), Type::Elementary(to)) => holds(*to, *number),
            (Type::Text { .. }, Type::Elementary(Elementary::String | Elementary::Bytes)) => true,
            (Type::Text { length }, Type::Elementary(Elementary::FixedBytes { length: room })) => {
                *length <= usize::from(*room)
            }
            (Type::Elementary(from), Type::Elementary(to)) => widens(*from, *to),
            (Type::Declared(from), Type::Declared(to))
                if matches!(from.data(), Meaning::Contract(_)) =>
            {
                let lineage = self.lineage(*from);
                !lineage.is_complete || lineage.contracts.contains(&to.id())
            }
            _ => from.is_same(to),
        }
    }

    /// The type of `a + b`, or of `c ? a : b`.
    pub(super) fn common(&mut self, left: Type<'w>, right: Type<'w>) -> Type<'w> {
        if left == Type::Unknown || right == Type::Unknown {
            return Type::Unknown;
        }
        let left = left.settled();
        if self.converts(&right, &left) { left } else { right.settled() }
    }
}

pub(super) fn is_type(binding: Binding<'_>) -> bool {
    matches!(
        binding.data(),
        Meaning::Contract(_) | Meaning::Struct(_) | Meaning::Enum(_) | Meaning::ValueType(..)
    )
}

fn widens(from: Elementary, to: Elementary) -> bool {
    match (from, to) {
        (Elementary::Unsigned { bits: from }, Elementary::Unsigned { bits: to })
        | (Elementary::Signed { bits: from }, Elementary::Signed { bits: to })
        | (Elementary::FixedBytes { length: from }, Elementary::FixedBytes { length: to }) => {
            from <= to
        }
        _ => from == to,
    }
}

fn holds(elementary: Elementary, Number { value, hex_digits }: Number) -> bool {
    // A large `f64` cannot tell `2**n - 1` from `2**n`.
    let is_below = |bits: u16| {
        let limit = 2_f64.powi(bits.into());
        value < limit || value == limit && limit - 1.0 == limit
    };
    match elementary {
        Elementary::Unsigned { bits } => value >= 0.0 && is_below(bits),
        Elementary::Signed { bits } => {
            value >= -(2_f64.powi(i32::from(bits) - 1)) && is_below(bits - 1)
        }
        Elementary::FixedBytes { length } => value == 0.0 || hex_digits == 2 * usize::from(length),
        Elementary::FixedPoint => true,
        Elementary::Address | Elementary::Bool | Elementary::String | Elementary::Bytes => false,
    }
}
