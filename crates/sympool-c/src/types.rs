//! C's types, as far as names need them: to find the record in `a->b`, the branch of a `_Generic`,
//! and the object that an initializer fills.

mod operand;
mod record;
mod scalar;
mod string;
mod target;

use std::iter::successors;
use std::num::NonZeroU32;
use std::ops::BitOr;

use sympool_intern::{Symbol, ValuePool};

pub(crate) use self::operand::{Operand, arithmetic};
pub(crate) use self::record::{Field, Layout, Record, RecordId};
pub(crate) use self::scalar::{Scalar, integer_parts};
pub(crate) use self::string::{StringLength, character_units};
pub(crate) use self::target::Target;

/// How many levels of arrays and records inside each other are followed to learn a size or the next
/// object to initialize. Beyond that the answer is "unknown", which is never an error.
pub(crate) const DEEPEST_AGGREGATE: usize = 64;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Qualifiers(u8);

impl Qualifiers {
    pub(crate) const NONE: Qualifiers = Qualifiers(0);
    pub(crate) const CONST: Qualifiers = Qualifiers(1);
    pub(crate) const VOLATILE: Qualifiers = Qualifiers(2);
    pub(crate) const RESTRICT: Qualifiers = Qualifiers(4);
    pub(crate) const ATOMIC: Qualifiers = Qualifiers(8);
    /// No qualifier of C, but lost in the same places: a bit-field whose values all fit in `int`.
    pub(crate) const NARROW: Qualifiers = Qualifiers(16);
}

impl BitOr for Qualifiers {
    type Output = Qualifiers;

    fn bitor(self, other: Qualifiers) -> Qualifiers {
        Qualifiers(self.0 | other.0)
    }
}

/// A qualified type. Types are interned, so two are the same exactly when these are equal.
///
/// The low bits are its qualifiers, and the rest is its index in the pool, plus one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Ty(NonZeroU32);

const QUALIFIER_BITS: u32 = 5;

impl Ty {
    /// A pool has at most 2^26 values, so the index fits.
    #[inline]
    fn at(index: usize) -> Ty {
        const FIRST: NonZeroU32 = NonZeroU32::new(1 << QUALIFIER_BITS).unwrap();
        Ty(FIRST.saturating_add((index as u32) << QUALIFIER_BITS))
    }

    #[inline]
    fn index(self) -> usize {
        (self.0.get() >> QUALIFIER_BITS) as usize - 1
    }

    #[inline]
    pub(crate) fn qualifiers(self) -> Qualifiers {
        Qualifiers((self.0.get() % (1 << QUALIFIER_BITS)) as u8)
    }

    #[inline]
    pub(crate) fn with(self, qualifiers: Qualifiers) -> Ty {
        Ty(self.0 | u32::from(qualifiers.0))
    }

    #[inline]
    pub(crate) fn unqualified(self) -> Ty {
        Ty::at(self.index())
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Type {
    /// The type of an error, or one that is not modelled, such as a vector. Nothing is ever reported
    /// about a value of it.
    Unknown,
    Void,
    Scalar(Scalar),
    Complex(Scalar),
    /// A type of some compiler, such as `__float128`, of which only its name is known.
    Builtin(Symbol),
    NullPointer,
    Pointer(Ty),
    /// The qualifiers of the elements are kept on the array.
    Array(Ty, Option<u32>),
    /// The result, and the parameters if there is a prototype.
    Function(Ty, Option<Ty>),
    /// A list of parameters: those before the last, or `void`, and the last. `...` is a last `void`.
    Parameters(Ty, Ty),
    Record(RecordId),
    /// An index into [`Types::enums`].
    Enum(u32),
}

pub(crate) struct Types {
    pub(crate) machine: Target,
    pool: ValuePool<Type>,
    /// Follows the pool, which is never purged, index by index.
    entries: Vec<Entry>,
    scalars: [Ty; Scalar::ALL.len()],
    pub(crate) unknown: Ty,
    pub(crate) void: Ty,
    records: Vec<Record>,
    /// The integer type under each enumeration.
    enums: Vec<Scalar>,
}

struct Entry {
    of: Type,
    /// The pointers to it and to its `const` form, which `&` and every decay would else look up.
    pointers: [Option<Ty>; 2],
}

impl Types {
    pub(crate) fn new(machine: Target) -> Types {
        let first = Ty::at(0);
        let mut types = Types {
            machine,
            pool: ValuePool::new(),
            entries: Vec::new(),
            scalars: Scalar::ALL.map(|_| first),
            unknown: first,
            void: first,
            records: Vec::new(),
            enums: Vec::new(),
        };
        types.unknown = types.intern(Type::Unknown);
        types.void = types.intern(Type::Void);
        types.scalars = Scalar::ALL.map(|scalar| types.intern(Type::Scalar(scalar)));
        types
    }

    /// A type that does not fit in the pool any more is unknown.
    pub(crate) fn intern(&mut self, of: Type) -> Ty {
        let Ok(id) = self.pool.try_intern(of) else { return self.unknown };
        if id.index() == self.entries.len() {
            self.entries.push(Entry { of, pointers: [None; 2] });
        }
        Ty::at(id.index())
    }

    #[inline]
    pub(crate) fn get(&self, ty: Ty) -> Type {
        self.entries[ty.index()].of
    }

    #[inline]
    pub(crate) fn scalar(&self, scalar: Scalar) -> Ty {
        self.scalars[scalar as usize]
    }

    pub(crate) fn is_unknown(&self, ty: Ty) -> bool {
        ty.index() == self.unknown.index()
    }

    pub(crate) fn pointer_to(&mut self, target: Ty) -> Ty {
        let form = usize::from(target.qualifiers().0);
        if let Some(&Some(pointer)) = self.entries[target.index()].pointers.get(form) {
            return pointer;
        }
        let pointer = self.intern(Type::Pointer(target));
        if let Some(known) = self.entries[target.index()].pointers.get_mut(form) {
            *known = Some(pointer);
        }
        pointer
    }

    pub(crate) fn array_of(&mut self, element: Ty, length: Option<u32>) -> Ty {
        self.intern(Type::Array(element.unqualified(), length)).with(element.qualifiers())
    }

    pub(crate) fn new_enum(&mut self) -> Ty {
        self.enums.push(Scalar::UnsignedInt);
        self.intern(Type::Enum(self.enums.len() as u32 - 1))
    }

    pub(crate) fn set_underlying(&mut self, enumeration: Ty, scalar: Scalar) {
        if let Type::Enum(index) = self.get(enumeration) {
            self.enums[index as usize] = scalar;
        }
    }

    /// The real arithmetic type that `ty` is or stands on.
    #[inline]
    pub(crate) fn as_scalar(&self, ty: Ty) -> Option<Scalar> {
        match self.get(ty) {
            Type::Scalar(scalar) => Some(scalar),
            Type::Enum(index) => Some(self.enums[index as usize]),
            _ => None,
        }
    }

    /// The type that an operand has in arithmetic, after the integer promotions.
    #[inline]
    pub(crate) fn promoted(&self, ty: Ty) -> Option<Scalar> {
        let is_narrow = ty.qualifiers() | Qualifiers::NARROW == ty.qualifiers();
        self.as_scalar(ty)
            .map(|scalar| if is_narrow { Scalar::Int } else { self.machine.promoted(scalar) })
    }

    /// The type of the value of an expression: an array or a function becomes a pointer.
    #[inline]
    pub(crate) fn decay(&mut self, ty: Ty) -> Ty {
        match self.get(ty) {
            Type::Array(element, _) => self.pointer_to(element.with(ty.qualifiers())),
            Type::Function(..) => self.pointer_to(ty),
            _ => ty.unqualified(),
        }
    }

    /// The type of `*x`, where that has one.
    #[inline]
    pub(crate) fn target(&self, ty: Ty) -> Option<Ty> {
        match self.get(ty) {
            Type::Pointer(target) => Some(target),
            Type::Array(element, _) => Some(element.with(ty.qualifiers())),
            Type::Function(..) => Some(ty),
            _ => None,
        }
    }

    /// The type of `x()`.
    pub(crate) fn result(&self, callee: Ty) -> Ty {
        match self.target(callee).map(|function| self.get(function)) {
            Some(Type::Function(result, _)) => result.unqualified(),
            _ => self.unknown,
        }
    }

    /// The parameters of a function, last first.
    pub(crate) fn parameters(&self, function: Ty) -> impl Iterator<Item = Ty> {
        let link = |list: Ty| match self.get(list) {
            Type::Parameters(earlier, last) => Some((earlier, last)),
            _ => None,
        };
        let list = if let Type::Function(_, list) = self.get(function) { list } else { None };
        successors(list.and_then(link), move |&(earlier, _)| link(earlier)).map(|link| link.1)
    }

    /// The fuller of two types that were declared for one entity.
    pub(crate) fn composite(&self, earlier: Ty, new: Ty) -> Ty {
        match (self.get(earlier), self.get(new)) {
            (Type::Array(..), Type::Array(_, None)) => earlier,
            (Type::Function(_, Some(_)), Type::Function(_, None)) => earlier,
            _ => new,
        }
    }

    /// Whether two types are compatible, unless that hangs on an unknown one.
    pub(crate) fn compatible(&self, left: Ty, right: Ty) -> Option<bool> {
        let mut pending = vec![(left, right)];
        // Types share their parts, so following every path could take exponential time.
        for _ in 0..DEEPEST_AGGREGATE * 4 {
            let Some((left, right)) = pending.pop() else { return Some(true) };
            match (self.get(left), self.get(right)) {
                (Type::Unknown, _) | (_, Type::Unknown) => return None,
                _ if left.qualifiers() != right.qualifiers() => return Some(false),
                (Type::Pointer(left), Type::Pointer(right)) => pending.push((left, right)),
                _ if left == right => {}
                (Type::Array(left, n), Type::Array(right, m))
                    if n.zip(m).is_none_or(|(n, m)| n == m) =>
                {
                    pending.push((left, right));
                }
                (Type::Function(left, p), Type::Function(right, q)) => {
                    pending.extend(p.zip(q).into_iter().chain([(left, right)]));
                }
                (Type::Parameters(p, left), Type::Parameters(q, right)) => {
                    pending.extend([(p, q), (left, right)]);
                }
                (Type::Enum(_), Type::Scalar(_)) | (Type::Scalar(_), Type::Enum(_))
                    if self.as_scalar(left) == self.as_scalar(right) => {}
                _ => return Some(false),
            }
        }
        None
    }

    pub(crate) fn layout(&self, mut ty: Ty) -> Option<Layout> {
        let (machine, mut count) = (&self.machine, 1_u64);
        for _ in 0..DEEPEST_AGGREGATE {
            let element = match self.get(ty) {
                Type::Array(element, length) => {
                    (ty, count) = (element, count.checked_mul(length?.into())?);
                    continue;
                }
                Type::Scalar(_) | Type::Enum(_) => {
                    machine.layout(machine.size_of(self.as_scalar(ty)?))
                }
                Type::Complex(part) => Layout {
                    size: 2 * machine.size_of(part),
                    ..machine.layout(machine.size_of(part))
                },
                Type::Pointer(_) | Type::NullPointer => machine.layout(machine.pointer.into()),
                Type::Void | Type::Function(..) => machine.layout(1),
                Type::Record(record) => self.record(record).layout()?,
                Type::Unknown | Type::Builtin(_) | Type::Parameters(..) => return None,
            };
            return Some(Layout { size: element.size.checked_mul(count)?, ..element });
        }
        None
    }
}
