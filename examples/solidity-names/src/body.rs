//! What is kept of a file's code, until its uses are answered: the expressions, with no statements around them.

use sympool::Trace;
use sympool::scope::{BindingId, ReferenceId};

use crate::elementary::Elementary;
use crate::meaning::{Using, Written};

/// The expressions of a file.
#[derive(Debug, Default, Trace)]
pub struct Bodies {
    /// Those outside any contract.
    pub(crate) outside: Body,
    pub(crate) contracts: Vec<(BindingId, Body)>,
}

#[derive(Debug, Default, Trace)]
pub(crate) struct Body {
    pub(crate) usings: Vec<Using>,
    /// An expression whose type does not matter to the one around it, such as an index, is listed by itself.
    pub(crate) expressions: Vec<Expression>,
}

#[derive(Debug, Trace)]
pub(crate) enum Expression {
    Unknown,
    /// Any value of this type.
    Of(Elementary),
    Number(Number),
    Text {
        length: usize,
    },
    /// A type in the place of a value, as in `uint(x)`.
    Type(Written),
    New(Written),
    /// `type(T)`
    Metadata(Written),
    Name(ReferenceId),
    Member(Box<Expression>, ReferenceId),
    Index(Box<Expression>),
    Call(Box<Expression>, Vec<Argument>),
    Tuple(Vec<Expression>),
    Array(Vec<Expression>),
    /// The two branches of `?:`.
    Either(Vec<Expression>),
    /// It has one operand or two, and a use of its sign if a type can define that.
    Operation(Operation, Option<ReferenceId>, Vec<Expression>),
}

#[derive(Debug, Trace)]
pub(crate) struct Argument {
    pub(crate) label: Option<ReferenceId>,
    pub(crate) value: Expression,
}

/// A literal number. Its value only tells which types can hold it, so it need not be exact.
#[derive(Clone, Copy, Debug, PartialEq, Trace)]
pub(crate) struct Number {
    pub(crate) value: f64,
    /// 0 unless it is written in hexadecimal.
    pub(crate) hex_digits: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Trace)]
pub(crate) enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    ShiftLeft,
    ShiftRight,
    And,
    Or,
    Negate,
    Invert,
    /// Any whose result is a `bool`.
    Test,
}

impl Body {
    /// Lists an expression whose type nothing needs, or only those of its parts that have uses to answer.
    pub(crate) fn add(&mut self, expression: Expression) {
        match expression {
            Expression::Name(_)
            | Expression::Member(..)
            | Expression::Call(..)
            | Expression::Operation(_, Some(_), _) => {
                self.expressions.push(expression);
            }
            Expression::Index(sequence) => self.add(*sequence),
            Expression::Tuple(parts)
            | Expression::Array(parts)
            | Expression::Either(parts)
            | Expression::Operation(_, None, parts) => {
                for part in parts {
                    self.add(part);
                }
            }
            _ => {}
        }
    }
}

impl Expression {
    pub(crate) fn is_literal(&self) -> bool {
        matches!(self, Expression::Of(_) | Expression::Number(_) | Expression::Text { .. })
    }
}
