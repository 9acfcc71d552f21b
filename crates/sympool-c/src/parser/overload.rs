//! Which function is meant among those with Clang's `overloadable` attribute. Where that is not sure, none is.

use sympool_scope::BindingId;

use super::ordinary::MOST_OVERLOADS;
use super::{Parsed, Parser};
use crate::names::Enabled;
use crate::stream::Name;
use crate::types::{Operand, Scalar, Ty, Type};
use crate::{Entity, Kind, NameKind, Namespace};

/// How well an argument suits a parameter, best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Exact,
    Promotion,
    Conversion,
    BetweenRealAndComplex,
    Ellipsis,
    /// It is no better than a conversion, and may not fit at all.
    Doubtful,
    /// It could be any of these.
    Unknown,
    None,
}

struct Candidate {
    binding: BindingId,
    entity: Entity,
    ty: Ty,
    enabled: Enabled,
    /// One for each argument.
    fits: Vec<Fit>,
}

impl Candidate {
    /// Whether it is surely the better of the two.
    fn beats(&self, other: &Candidate) -> bool {
        let pairs = || self.fits.iter().zip(&other.fits);
        let is_no_worse = |(&ours, &theirs): (&Fit, &Fit)| match theirs {
            Fit::Unknown => ours == Fit::Exact,
            Fit::Doubtful => ours <= Fit::Conversion,
            _ => ours <= theirs,
        };
        let is_better = |(&ours, &theirs): (&Fit, &Fit)| match theirs {
            Fit::Unknown => false,
            Fit::Doubtful => ours < Fit::Conversion,
            _ => ours < theirs,
        };
        let breaks_tie = (self.enabled, other.enabled) == (Enabled::Always, Enabled::Plainly);
        self.enabled != Enabled::Perhaps
            && pairs().all(is_no_worse)
            && (pairs().any(is_better) || breaks_tie)
    }
}

impl Parser<'_> {
    /// Parses the arguments after the name, if there are any, and records what it means.
    pub(super) fn overloaded_use(&mut self, name: Name) -> Parsed<Operand> {
        let mut arguments = self.at(Kind::LeftParen).then(Vec::new);
        if let Some(arguments) = &mut arguments {
            self.arguments(|argument| arguments.push(argument.ty))?;
            for argument in arguments {
                *argument = self.types.decay(*argument);
            }
        }
        let candidates = self.candidates(name, arguments.as_deref());
        let type_of = |candidate: &Candidate| match arguments {
            Some(_) => self.types.result(candidate.ty),
            None => candidate.ty,
        };
        let best =
            candidates.iter().reduce(|best, next| if next.beats(best) { next } else { best });
        let best = best.filter(|best| {
            candidates.iter().all(|other| other.entity == best.entity || best.beats(other))
        });
        let common = candidates
            .first()
            .map(type_of)
            .filter(|&ty| candidates.iter().all(|other| type_of(other) == ty));
        let ty = best.map(type_of).or(common).unwrap_or(self.types.unknown);
        let mark = match best {
            Some(best) => self.refer_to(best.binding, name),
            None => self.unresolved(name, NameKind::Function),
        };
        if arguments.is_none() {
            return Ok(Operand::marked(ty, mark));
        }
        self.log.call(mark);
        Ok(ty.into())
    }

    /// The overloads that cannot be ruled out.
    fn candidates(&self, name: Name, arguments: Option<&[Ty]>) -> Vec<Candidate> {
        let overloads =
            self.find(Namespace::Ordinary, name).into_iter().flat_map(|newest| newest.overloads());
        let candidates = overloads.take(MOST_OVERLOADS).filter_map(|function| {
            let (meaning, binding) = (function.data(), function.id());
            let enabled = Some(meaning.enabled().unwrap_or_default())
                .filter(|&enabled| enabled != Enabled::Never)?;
            let fits =
                arguments.map_or(Some(Vec::new()), |arguments| self.fits(meaning.ty, arguments))?;
            Some(Candidate { binding, entity: meaning.entity, ty: meaning.ty, enabled, fits })
        });
        candidates.collect()
    }

    /// How each argument fits, unless the function cannot take them.
    fn fits(&self, function: Ty, arguments: &[Ty]) -> Option<Vec<Fit>> {
        let mut parameters: Vec<Ty> =
            self.types.parameters(function).take(arguments.len() + 2).collect();
        parameters.reverse();
        let is_variadic = parameters.pop_if(|last| *last == self.types.void).is_some();
        let surplus = arguments
            .len()
            .checked_sub(parameters.len())
            .filter(|&more| more == 0 || is_variadic)?;
        let fits = arguments
            .iter()
            .zip(parameters)
            .map(|(&argument, parameter)| self.fit(argument, parameter));
        let fits: Vec<Fit> = fits.chain(std::iter::repeat_n(Fit::Ellipsis, surplus)).collect();
        (!fits.contains(&Fit::None)).then_some(fits)
    }

    fn fit(&self, argument: Ty, parameter: Ty) -> Fit {
        let types = &self.types;
        let promoted = |scalar: Scalar| {
            if scalar == Scalar::Float { Scalar::Double } else { types.machine.promoted(scalar) }
        };
        match (types.get(argument), types.get(parameter)) {
            (Type::Unknown, _) | (_, Type::Unknown) => Fit::Unknown,
            _ if argument == parameter => Fit::Exact,
            (Type::Pointer(from), Type::Pointer(to))
                if types.is_unknown(from) || types.is_unknown(to) =>
            {
                Fit::Unknown
            }
            (Type::Pointer(from), Type::Pointer(to)) if from.with(to.qualifiers()) == to => {
                Fit::Promotion
            }
            (Type::Pointer(_), Type::Pointer(to)) if to.unqualified() == types.void => {
                Fit::Conversion
            }
            (Type::Complex(_), Type::Complex(_)) => Fit::Conversion,
            // These hang on a value or on rules that are not modelled.
            (Type::Pointer(_) | Type::NullPointer | Type::Builtin(_), _)
            | (_, Type::Pointer(_) | Type::Builtin(_)) => Fit::Doubtful,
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
