//! The type of an expression from those of its operands, and its value if it is an integer constant.

use super::{Scalar, Ty, Type, Types, character_units};
use crate::Kind;
use crate::log::Mark;

/// What is known of an expression. It is two plain numbers, so that it is returned in registers.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Operand {
    /// Arrays and functions have not decayed, and qualifiers are still there.
    pub(crate) ty: Ty,
    /// A constant, or else [`NO_VALUE`] above a mark.
    value: i64,
}

/// The upper half of what is no value. A constant that happens to have it is not worked out, which is no error.
const NO_VALUE: i64 = (i32::MIN + 0x5EED_1E55) as i64;

impl Operand {
    #[inline]
    pub(crate) fn new(ty: Ty, value: Option<i64>) -> Operand {
        match value {
            Some(value) if value >> 32 != NO_VALUE => Operand { ty, value },
            _ => Operand::marked(ty, Mark::NONE),
        }
    }

    /// An expression that stands for what is named at an entry of the log.
    #[inline]
    pub(crate) fn marked(ty: Ty, mark: Mark) -> Operand {
        Operand { ty, value: NO_VALUE << 32 | i64::from(mark.0) }
    }

    /// The value, if this is an integer constant.
    #[inline]
    pub(crate) fn value(self) -> Option<i64> {
        (self.value >> 32 != NO_VALUE).then_some(self.value)
    }

    #[inline]
    pub(crate) fn mark(self) -> Mark {
        if self.value().is_none() { Mark(self.value as u32) } else { Mark::NONE }
    }

    /// The same with a mark, unless it is a constant.
    #[inline]
    pub(crate) fn with_mark(self, mark: Mark) -> Operand {
        if self.value().is_none() { Operand::marked(self.ty, mark) } else { self }
    }
}

impl From<Ty> for Operand {
    #[inline]
    fn from(ty: Ty) -> Operand {
        Operand::new(ty, None)
    }
}

impl Types {
    #[inline]
    pub(crate) fn constant(&self, scalar: Scalar, value: Option<i64>) -> Operand {
        Operand::new(self.scalar(scalar), value.and_then(|value| self.machine.wrap(scalar, value)))
    }

    pub(crate) fn truth(&self, value: Option<bool>) -> Operand {
        Operand::new(self.scalar(Scalar::Int), value.map(i64::from))
    }

    pub(crate) fn size(&self, bytes: Option<u64>) -> Operand {
        self.constant(self.machine.size, bytes.map(|bytes| bytes as i64))
    }

    pub(crate) fn number(&mut self, text: &str) -> Operand {
        if let &[digit] = text.as_bytes() {
            return self.constant(Scalar::Int, Some((digit - b'0').into()));
        }
        match self.machine.of_number(text) {
            Some((scalar, value)) => Operand::new(self.scalar(scalar), value),
            None => {
                // GNU C's imaginary constants have an `i` or a `j` among their suffixes.
                let part = self.machine.of_number(&text.replacen(['i', 'I', 'j', 'J'], "", 1));
                part.map_or(self.unknown, |(part, _)| self.intern(Type::Complex(part))).into()
            }
        }
    }

    pub(crate) fn character(&self, text: &str) -> Operand {
        let value = match character_units(text)[..] {
            [only] if only < 0x80 => Some(only.into()),
            _ => None,
        };
        self.constant(self.machine.of_characters(text), value)
    }

    /// The number that `__builtin_classify_type` gives a value of this type.
    pub(crate) fn class(&self, ty: Ty) -> Option<i64> {
        Some(match self.get(ty) {
            Type::Scalar(scalar) if scalar >= Scalar::Float => 8,
            // The compilers differ.
            Type::Scalar(Scalar::Bool) => return None,
            Type::Scalar(_) | Type::Enum(_) => 1,
            Type::Pointer(_) | Type::Array(..) | Type::Function(..) => 5,
            Type::Complex(_) => 9,
            Type::Record(record) => 12 + i64::from(self.record(record).is_union),
            _ => return None,
        })
    }

    pub(crate) fn points_to_function(&self, ty: Ty) -> bool {
        self.target(ty).is_some_and(|target| matches!(self.get(target), Type::Function(..)))
    }

    pub(crate) fn cast(&self, ty: Ty, operand: Operand) -> Operand {
        let value = operand.value().and_then(|value| match self.get(ty) {
            // Only `(void *)0` is still a null pointer constant.
            Type::Pointer(target) => (target == self.void && value == 0).then_some(0),
            _ => self.machine.wrap(self.as_scalar(ty)?, value),
        });
        Operand::new(ty.unqualified(), value)
    }

    pub(crate) fn unary(&mut self, operator: Kind, operand: Operand) -> Operand {
        let (ty, value) = (operand.ty, operand.value());
        let value = match operator {
            Kind::Star => return self.target(ty).unwrap_or(self.unknown).into(),
            Kind::Amp => return self.pointer_to(ty).into(),
            Kind::Bang if self.is_unknown(ty) => return ty.into(),
            Kind::Bang => return self.truth(value.map(|value| value == 0)),
            Kind::Plus => value,
            Kind::Minus => value.map(i64::wrapping_neg),
            Kind::Tilde => value.map(|value| !value),
            _ => return ty.unqualified().into(),
        };
        match self.promoted(ty) {
            Some(scalar) => self.constant(scalar, value),
            None => ty.unqualified().into(),
        }
    }

    pub(crate) fn binary(&mut self, operator: Kind, left: Operand, right: Operand) -> Operand {
        use Kind::*;
        if let AmpAmp | PipePipe = operator {
            let decisive = operator == PipePipe;
            let truth = |operand: Operand| operand.value().map(|value| value != 0);
            return self.truth(
                truth(left).and_then(|l| if l == decisive { Some(l) } else { truth(right) }),
            );
        }
        let compares = operator.compares();
        if let (Some(l), Some(r)) = (self.promoted(left.ty), self.promoted(right.ty)) {
            let shifts = matches!(operator, LessLess | GreaterGreater);
            let common = if shifts { l } else { self.machine.common(l, r) };
            let value = left
                .value()
                .zip(right.value())
                .and_then(|(l, r)| self.fold(operator, common, l, r));
            return self.constant(if compares { Scalar::Int } else { common }, value);
        }
        if compares {
            // Comparing vectors gives a vector.
            let unknown = self.is_unknown(left.ty) || self.is_unknown(right.ty);
            return if unknown { self.unknown.into() } else { self.truth(None) };
        }
        match (self.target(left.ty), self.target(right.ty)) {
            (Some(_), Some(_)) => self.scalar(self.machine.difference),
            (Some(_), None) => self.decay(left.ty),
            (None, Some(_)) => self.decay(right.ty),
            (None, None) => self.common(left.ty, right.ty).unwrap_or(self.unknown),
        }
        .into()
    }

    pub(crate) fn conditional(
        &mut self,
        test: Operand,
        then: Operand,
        otherwise: Operand,
    ) -> Operand {
        let (left, right) = (self.decay(then.ty), self.decay(otherwise.ty));
        if let Some(common) = self.common(left, right) {
            let value = test
                .value()
                .and_then(|test| if test != 0 { then.value() } else { otherwise.value() });
            return self.cast(common, Operand::new(common, value));
        }
        match (self.get(left), self.get(right)) {
            (Type::Pointer(_), Type::Pointer(_)) if then.value() == Some(0) => right,
            (Type::Pointer(_), Type::Pointer(_)) if otherwise.value() == Some(0) => left,
            (Type::Pointer(l), Type::Pointer(r)) => {
                let void = [l, r].into_iter().any(|target| target.unqualified() == self.void);
                let target = match void {
                    // The `void *` may be a null pointer constant that was not worked out.
                    true if self.as_record(l).or(self.as_record(r)).is_some() => {
                        if l.unqualified() == self.void { r } else { l }
                    }
                    true => self.void,
                    false if self.is_unknown(l) => r,
                    false => l,
                };
                self.pointer_to(target.with(l.qualifiers() | r.qualifiers()))
            }
            (Type::Pointer(_) | Type::Record(_), _) => left,
            (_, Type::Pointer(_) | Type::Record(_) | Type::Unknown | Type::Void) => right,
            _ => left,
        }
        .into()
    }

    /// The usual arithmetic conversions, with complex types.
    fn common(&mut self, left: Ty, right: Ty) -> Option<Ty> {
        let split = |ty: Ty| match self.get(ty) {
            Type::Complex(part) => Some((part, true)),
            _ => Some((self.as_scalar(ty)?, false)),
        };
        let ((left, left_complex), (right, right_complex)) = (split(left)?, split(right)?);
        let part = self.machine.common(left, right);
        Some(if left_complex || right_complex {
            self.intern(Type::Complex(part))
        } else {
            self.scalar(part)
        })
    }

    fn fold(&self, operator: Kind, scalar: Scalar, left: i64, right: i64) -> Option<i64> {
        let widen = |value: i64| -> Option<i128> {
            let value = self.machine.wrap(scalar, value)?;
            Some(if scalar.is_unsigned() { (value as u64).into() } else { value.into() })
        };
        let shift = u32::try_from(right).ok().filter(|&bits| bits < 64);
        let value = match operator {
            Kind::LessLess => widen(left)? << shift?,
            Kind::GreaterGreater => widen(left)? >> shift?,
            _ => arithmetic(operator, widen(left)?, widen(right)?)?,
        };
        Some(value as i64)
    }
}

/// A binary operator that converts both operands to one type, on their values in that type.
#[inline]
pub(crate) fn arithmetic(operator: Kind, left: i128, right: i128) -> Option<i128> {
    Some(match operator {
        Kind::Plus => left + right,
        Kind::Minus => left - right,
        Kind::Star => left.wrapping_mul(right),
        Kind::Slash => left.checked_div(right)?,
        Kind::Percent => left.checked_rem(right)?,
        Kind::Amp => left & right,
        Kind::Pipe => left | right,
        Kind::Caret => left ^ right,
        Kind::Less => (left < right).into(),
        Kind::Greater => (left > right).into(),
        Kind::LessEqual => (left <= right).into(),
        Kind::GreaterEqual => (left >= right).into(),
        Kind::EqualEqual => (left == right).into(),
        Kind::BangEqual => (left != right).into(),
        _ => return None,
    })
}
