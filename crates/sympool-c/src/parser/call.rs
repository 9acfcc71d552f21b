//! Arguments, and the builtins whose types depend on them.

use super::{Parsed, Parser};
use crate::Kind;
use crate::builtin::{self, Yields};
use crate::stream::Name;
use crate::types::{Operand, Scalar};

impl Parser<'_> {
    /// Parses `(a, b)`.
    #[inline]
    pub(super) fn arguments(&mut self, mut each: impl FnMut(Operand)) -> Parsed {
        self.list(|parser| parser.assignment().map(&mut each))
    }

    #[inline]
    fn list(&mut self, mut item: impl FnMut(&mut Self) -> Parsed) -> Parsed {
        self.in_parentheses(|parser| {
            if !parser.at(Kind::RightParen) {
                item(parser)?;
                while parser.eat(Kind::Comma) {
                    item(parser)?;
                }
            }
            Ok(())
        })
    }

    /// An argument of a builtin, which may be a type.
    pub(super) fn type_or_argument(&mut self) -> Parsed<Operand> {
        if self.at_type() { self.type_name().map(Operand::from) } else { self.assignment() }
    }

    pub(super) fn builtin_call(&mut self, name: Name) -> Parsed<Operand> {
        let (mut first, mut named) = (None, None);
        self.list(|parser| {
            let is_type = parser.at_type();
            let argument = parser.type_or_argument()?;
            first.get_or_insert(argument);
            named = named.or(is_type.then_some(argument.ty));
            Ok(())
        })?;
        let ty = match builtin::yields(self.spelling(name)) {
            Yields::NamedType => named,
            Yields::FirstArgument => first.map(|first| self.types.decay(first.ty)),
            Yields::FirstTarget => first.and_then(|first| self.types.target(first.ty)),
            Yields::Constancy => {
                return Ok(self.types.truth(first.and_then(|first| first.value()).map(|_| true)));
            }
            Yields::Class => {
                let class = first.and_then(|first| self.types.class(first.ty));
                return Ok(self.types.constant(Scalar::Int, class));
            }
            Yields::Address => first.map(|first| self.types.pointer_to(first.ty)),
            Yields::Scalar(scalar) => Some(self.types.scalar(scalar)),
            Yields::Size => Some(self.types.scalar(self.types.machine.size)),
            Yields::Unknown => None,
        };
        Ok(ty.unwrap_or(self.types.unknown).unqualified().into())
    }
}
