//! Declaration specifiers, and telling a type from an expression.

use super::attribute::Attributes;
use super::declarator::Naming;
use super::{Parsed, Parser};
use crate::keyword::{Basic, Keyword, Storage};
use crate::stream::{LOOKAHEAD, Name, Token};
use crate::types::{Qualifiers, Scalar, Ty, Type};
use crate::{Kind, NameKind, Namespace, builtin};

#[derive(Clone, Copy)]
pub(super) struct Specifiers {
    pub(super) ty: Ty,
    pub(super) storage: Option<Storage>,
    pub(super) is_inline: bool,
    /// The type is that of the initializer.
    pub(super) infers: bool,
    /// The type is a struct or union that was defined here, without a tag.
    pub(super) is_untagged_record: bool,
    pub(super) attributes: Attributes,
}

/// The words of a type so far, which may come in any order.
#[derive(Default)]
struct Words {
    named: Option<Ty>,
    base: Option<Basic>,
    sign: Option<Basic>,
    longs: u8,
    is_short: bool,
    is_complex: bool,
}

impl Words {
    fn add(&mut self, word: Basic) {
        match word {
            Basic::Long => self.longs = self.longs.saturating_add(1),
            Basic::LongLong => self.longs = 2,
            Basic::Short => self.is_short = true,
            Basic::Complex => self.is_complex = true,
            Basic::Signed | Basic::Unsigned => self.sign = Some(word),
            _ if self.base == Some(Basic::Other) => {}
            _ => self.base = Some(word),
        }
    }

    /// Whether there is a type, `_Complex` apart, so that a typedef name after it is being declared.
    fn has_type(&self) -> bool {
        self.named.is_some() || self.base.or(self.sign).is_some() || self.longs > 0 || self.is_short
    }

    fn scalar(&self) -> Scalar {
        let scalar = match (self.base, self.longs) {
            (Some(Basic::Bool), _) => Scalar::Bool,
            (Some(Basic::Char), _) if self.sign.is_some() => Scalar::SignedChar,
            (Some(Basic::Char), _) => Scalar::Char,
            (Some(Basic::Int128), _) => Scalar::Int128,
            (Some(Basic::Float), _) => Scalar::Float,
            (Some(Basic::Double), 0) => Scalar::Double,
            (Some(Basic::Double), _) => Scalar::LongDouble,
            _ if self.is_short => Scalar::Short,
            _ if self.is_complex && !self.has_type() => Scalar::Double,
            (_, 0) => Scalar::Int,
            (_, 1) => Scalar::Long,
            _ => Scalar::LongLong,
        };
        if self.sign == Some(Basic::Unsigned) { scalar.to_unsigned() } else { scalar }
    }
}

impl Parser<'_> {
    /// Parses any number of specifiers. With no type among them, it is `int`.
    pub(super) fn specifiers(&mut self) -> Parsed<Specifiers> {
        let mut found = Specifiers {
            ty: self.types.unknown,
            storage: None,
            is_inline: false,
            infers: false,
            is_untagged_record: false,
            attributes: Attributes::default(),
        };
        let (mut words, mut qualifiers) = (Words::default(), Qualifiers::NONE);
        loop {
            let keyword = self.token.keyword;
            match keyword {
                Some(Keyword::Basic(word)) => words.add(word),
                Some(Keyword::Qualifier(qualifier)) => qualifiers = qualifiers | qualifier.bits(),
                Some(Keyword::Atomic) if self.peek().kind != Kind::LeftParen => {
                    qualifiers = qualifiers | Qualifiers::ATOMIC;
                }
                Some(Keyword::Storage(Storage::Auto)) if self.dialect.standard.year() >= 2023 => {
                    found.infers = true
                }
                Some(Keyword::Storage(Storage::Other)) => {}
                Some(Keyword::Storage(Storage::Static)) if found.storage.is_some() => {}
                Some(Keyword::Storage(storage)) => found.storage = Some(storage),
                Some(Keyword::AutoType) => {
                    (found.infers, words.named) = (true, Some(self.types.unknown))
                }
                Some(Keyword::Inline) => found.is_inline = true,
                Some(Keyword::Inert | Keyword::Extension) => {}
                _ if self.compound_specifier(&mut found, &mut words)? => continue,
                _ => break,
            }
            self.bump();
        }

        found.infers &= !words.has_type() || words.named == Some(self.types.unknown);
        found.ty = match (words.named, words.base) {
            (Some(named), None) => named,
            (None, None) if found.infers => self.types.unknown,
            (_, Some(Basic::Void)) => self.types.void,
            (_, Some(Basic::Other)) => self.types.unknown,
            _ if words.is_complex => self.types.intern(Type::Complex(words.scalar())),
            _ => self.types.scalar(words.scalar()),
        }
        .with(qualifiers);
        Ok(found)
    }

    /// Parses a specifier that is more than one keyword, and tells whether there was one.
    fn compound_specifier(&mut self, found: &mut Specifiers, words: &mut Words) -> Parsed<bool> {
        if let Some(name) = self.token.name() {
            if self.is_vector_word(name, words.base) {
                words.add(Basic::Other);
                self.bump();
                return Ok(true);
            }
            // C23's `auto T = 1` declares `T`, even if that is a type so far.
            let is_declared = words.has_type() || found.infers && self.peek().kind == Kind::Equal;
            let named = if is_declared { None } else { self.typedef_name(name) };
            words.named = named.or(words.named);
            return Ok(named.is_some());
        }
        match self.token.keyword {
            Some(keyword @ (Keyword::Struct | Keyword::Union)) => {
                let ty =
                    self.nested(|parser| parser.record_specifier(keyword == Keyword::Union))?;
                let record = self.types.as_record(ty).map(|record| self.types.record(record));
                found.is_untagged_record = record.is_some_and(|record| !record.is_tagged);
                words.named = Some(ty);
            }
            Some(Keyword::Enum) => words.named = Some(self.nested(Self::enum_specifier)?),
            Some(
                keyword @ (Keyword::Typeof
                | Keyword::TypeofUnqual
                | Keyword::Atomic
                | Keyword::BitInt
                | Keyword::Alignas),
            ) => {
                self.bump();
                let ty =
                    self.unevaluated(|parser| parser.in_parentheses(Self::type_or_expression))?;
                // The record may be an enclosing one, which must not become its own anonymous member.
                found.is_untagged_record &= keyword == Keyword::Alignas;
                match keyword {
                    Keyword::Typeof => words.named = Some(ty),
                    Keyword::TypeofUnqual => words.named = Some(ty.unqualified()),
                    Keyword::Atomic => words.named = Some(ty.with(Qualifiers::ATOMIC)),
                    Keyword::BitInt => words.named = Some(self.types.unknown),
                    _ => found.attributes.changes_layout = true,
                }
            }
            _ if self.at_attribute() => found.attributes |= self.attributes()?,
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Takes the current name as a type, if it is one or was evidently meant as one.
    fn typedef_name(&mut self, name: Name) -> Option<Ty> {
        let ty = match self.find(Namespace::Ordinary, name) {
            Some(binding) => binding.data().kind.is_type().then_some(binding.data().ty)?,
            None if self.is_builtin_type(name) => {
                self.declare_builtin(name, NameKind::BuiltinType).ty
            }
            None if self.looks_like_type() => {
                self.undeclared(name, true);
                self.types.unknown
            }
            None => return None,
        };
        self.refer(Namespace::Ordinary, name);
        self.bump();
        Some(ty)
    }

    /// Whether the current name, which is undeclared, is followed by what only follows a type.
    #[cold]
    fn looks_like_type(&self) -> bool {
        let next = self.peek();
        let declares =
            |keyword: Keyword| keyword.starts_declaration() && keyword != Keyword::Attribute;
        next.kind == Kind::Star || next.name().is_some() || next.keyword.is_some_and(declares)
    }

    #[inline]
    pub(super) fn at_type(&self) -> bool {
        self.starts_type(self.token)
    }

    /// Whether a token can start a type name.
    #[inline]
    pub(super) fn starts_type(&self, token: Token) -> bool {
        self.is_type_name(token, || false) || token.keyword.is_some_and(Keyword::starts_type)
    }

    /// Whether a declaration starts here, where a statement could too.
    #[inline]
    pub(super) fn at_declaration(&self) -> bool {
        self.is_type_name(self.token, || self.looks_like_type())
            || self.token.keyword.is_some_and(Keyword::starts_declaration)
    }

    /// Whether the current `(` starts a cast or a compound literal.
    #[inline]
    pub(super) fn at_parenthesized_type(&self) -> bool {
        self.is_type_name(self.peek(), || self.looks_like_cast())
            || self.peek().keyword.is_some_and(Keyword::starts_declaration)
    }

    /// Whether a token is a name that stands for a type. `guess` answers for an undeclared one.
    #[inline]
    fn is_type_name(&self, token: Token, guess: impl FnOnce() -> bool) -> bool {
        token.name().is_some_and(|name| match self.find(Namespace::Ordinary, name) {
            Some(binding) => binding.data().kind.is_type(),
            None => self.is_builtin_type(name) || self.is_vector_word(name, None) || guess(),
        })
    }

    /// AltiVec's `vector`, and after it `bool` and `pixel`, are keywords only where a type needs them.
    #[inline]
    fn is_vector_word(&self, name: Name, base: Option<Basic>) -> bool {
        self.dialect.has_vector_word
            && match self.spelling(name) {
                "vector" => base.is_none() && self.find(Namespace::Ordinary, name).is_none(),
                "bool" | "pixel" => base == Some(Basic::Other),
                _ => false,
            }
    }

    fn is_builtin_type(&self, name: Name) -> bool {
        let spelling = self.spelling(name);
        builtin::is_type(spelling) || self.dialect.is_msvc && spelling == "size_t"
    }

    /// Whether the undeclared name after the current `(` is followed by `*)` or by `) operand`.
    #[cold]
    fn looks_like_cast(&self) -> bool {
        let stars =
            (1..LOOKAHEAD - 1).take_while(|&n| self.stream.peek(n).kind == Kind::Star).count();
        let after = self.stream.peek(stars + 2);
        self.stream.peek(stars + 1).kind == Kind::RightParen
            && (stars > 0 || after.name().is_some() || after.kind == Kind::Number)
    }

    pub(super) fn type_name(&mut self) -> Parsed<Ty> {
        self.nested(|parser| {
            let specifiers = parser.required_specifiers("a type")?;
            Ok(parser.declarator(&specifiers, Naming::Abstract)?.ty)
        })
    }

    /// Specifiers where there must be some, so that any undeclared name is meant as a type.
    pub(super) fn required_specifiers(&mut self, what: &str) -> Parsed<Specifiers> {
        let start = self.token.range;
        let mut specifiers = self.specifiers()?;
        if self.token.range == start {
            let undeclared = |name: &Name| self.find(Namespace::Ordinary, *name).is_none();
            let name = self.token.name().filter(undeclared).ok_or_else(|| self.expected(what))?;
            self.undeclared(name, true);
            self.refer(Namespace::Ordinary, name);
            self.bump();
            specifiers.ty = self.types.unknown;
        }
        Ok(specifiers)
    }

    pub(super) fn type_or_expression(&mut self) -> Parsed<Ty> {
        if self.at_type() { self.type_name() } else { Ok(self.expression()?.ty) }
    }
}
