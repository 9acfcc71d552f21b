//! Arguments, and the calls whose meaning depends on them.

use super::ordinary::MOST_OVERLOADS;
use super::{Parsed, Parser};
use crate::builtin::{self, Yields};
use crate::stream::Name;
use crate::types::{Operand, Scalar, Ty, Type};
use crate::{Kind, Namespace};

/// How well an argument suits a parameter, best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Exact,
    Promotion,
    Conversion,
    BetweenRealAndComplex,
    Ellipsis,
    None,
}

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
            Yields::Unknown => None,
        };
        Ok(ty.unwrap_or(self.types.unknown).unqualified().into())
    }

    /// A call of a function with Clang's `overloadable` attribute refers to the overload whose worst
    /// argument fits best, and among those to the one whose arguments fit best in sum.
    pub(super) fn overloaded_call(&mut self, name: Name) -> Parsed<Operand> {
        let mut arguments: Vec<Ty> = Vec::new();
        self.arguments(|argument| arguments.push(argument.ty))?;
        arguments.iter_mut().for_each(|argument| *argument = self.types.decay(*argument));

        let overloads =
            self.find(Namespace::Ordinary, name).into_iter().flat_map(|newest| newest.overloads());
        let best = overloads
            .take(MOST_OVERLOADS)
            .min_by_key(|function| self.rank(function.data().ty, &arguments));
        let Some((binding, ty)) = best.map(|function| (function.id(), function.data().ty)) else {
            return Ok(self.types.unknown.into());
        };
        self.refer_to(binding, name);
        Ok(self.types.result(ty).into())
    }

    fn rank(&self, function: Ty, arguments: &[Ty]) -> (Fit, usize) {
        let mut parameters: Vec<Ty> =
            self.types.parameters(function).take(arguments.len() + 2).collect();
        parameters.reverse();
        let is_variadic = parameters.pop_if(|last| *last == self.types.void).is_some();
        let surplus = match arguments.len().checked_sub(parameters.len()) {
            Some(0) => Fit::Exact,
            Some(_) if is_variadic => Fit::Ellipsis,
            _ => Fit::None,
        };
        let fits = arguments
            .iter()
            .zip(parameters)
            .map(|(&argument, parameter)| self.fit(argument, parameter));
        fits.fold((surplus, 0), |(worst, sum), fit| (worst.max(fit), sum + fit as usize))
    }

    fn fit(&self, argument: Ty, parameter: Ty) -> Fit {
        let types = &self.types;
        let promoted = |scalar: Scalar| {
            if scalar == Scalar::Float { Scalar::Double } else { scalar.promoted() }
        };
        match (types.get(argument), types.get(parameter)) {
            _ if argument == parameter => Fit::Exact,
            (Type::Pointer(from), Type::Pointer(to)) if from.with(to.qualifiers()) == to => {
                Fit::Promotion
            }
            (Type::Unknown, _) | (_, Type::Unknown) => Fit::Conversion,
            (Type::Pointer(_), Type::Pointer(_)) | (Type::Complex(_), Type::Complex(_)) => {
                Fit::Conversion
            }
            (from, to) => match (types.as_scalar(argument), types.as_scalar(parameter)) {
                (Some(from), Some(to)) if promoted(from) == to => Fit::Promotion,
                (Some(_), Some(_)) => Fit::Conversion,
                (Some(_), None) if matches!(to, Type::Complex(_)) => Fit::BetweenRealAndComplex,
                (None, Some(_)) if matches!(from, Type::Complex(_)) => Fit::BetweenRealAndComplex,
                _ => Fit::None,
            },
        }
    }
}
