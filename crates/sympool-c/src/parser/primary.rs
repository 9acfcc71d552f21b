//! Names, literals, and the forms that a keyword starts.

use super::{Parsed, Parser};
use crate::keyword::Keyword;
use crate::names::Detail;
use crate::stream::Name;
use crate::types::{Operand, Qualifiers, Scalar, StringLength, Type};
use crate::{Kind, NameKind, Namespace};

impl Parser<'_> {
    pub(super) fn primary(&mut self) -> Parsed<Operand> {
        if let Some(name) = self.token.name() {
            return self.name_operand(name);
        }
        let text = self.text(self.token.range);
        let operand = match self.token.kind {
            Kind::Number => self.types.number(text),
            Kind::Character => self.types.character(text),
            Kind::String => return Ok(self.string()),
            Kind::LeftParen if self.peek().kind == Kind::LeftBrace => {
                let last = self.in_parentheses(Self::block)?;
                return Ok(self.types.decay(last.unwrap_or(self.types.void)).into());
            }
            Kind::LeftParen => return self.in_parentheses(Self::expression),
            Kind::AmpAmp => {
                self.bump();
                self.label_use()?;
                return Ok(self.types.pointer_to(self.types.void).into());
            }
            Kind::Caret => return self.block_literal(),
            _ => return self.keyword_operand(),
        };
        self.bump();
        Ok(operand)
    }

    #[inline]
    fn name_operand(&mut self, name: Name) -> Parsed<Operand> {
        let meaning = match self.find(Namespace::Ordinary, name) {
            Some(binding) => Some(*binding.data()),
            None => self.undeclared_operand(name, self.peek().kind == Kind::LeftParen),
        };
        if meaning.is_some_and(|meaning| meaning.kind.is_type()) {
            self.refer(Namespace::Ordinary, name);
            return Err(self.expected("an expression"));
        }
        self.bump();
        if meaning.is_some_and(|meaning| meaning.enabled().is_some()) {
            return self.overloaded_use(name);
        }
        let mark = self.refer(Namespace::Ordinary, name);
        match meaning {
            Some(meaning) if meaning.kind == NameKind::Builtin && self.at(Kind::LeftParen) => {
                self.log.call(mark);
                self.builtin_call(name)
            }
            Some(meaning) => {
                let value =
                    if let Detail::Constant(value) = meaning.detail { Some(value) } else { None };
                Ok(Operand::new(meaning.ty, value).with_mark(mark))
            }
            None => Ok(Operand::marked(self.types.unknown, mark)),
        }
    }

    /// Adjacent strings are one.
    fn string(&mut self) -> Operand {
        let (mut element, mut length) = (Scalar::Char, Some(StringLength::default()));
        while self.at(Kind::String) {
            let range = self.bump().range;
            let text = self.text(range);
            let is_char8 = text.starts_with("u8") && self.dialect.standard.year() >= 2023;
            element = element.max(if is_char8 {
                Scalar::UnsignedChar
            } else {
                self.types.machine.of_characters(text)
            });
            length = length.and_then(|length| length.and(text));
        }
        let length = length.map(|length| length.in_units_of(self.types.machine.size_of(element)));
        self.types.array_of(self.types.scalar(element), length).into()
    }

    fn keyword_operand(&mut self) -> Parsed<Operand> {
        let inside: fn(&mut Self) -> Parsed<Operand> = match self.token.keyword {
            Some(Keyword::Generic) => Self::generic_selection,
            Some(Keyword::Offsetof) => Self::offsetof,
            Some(Keyword::ChooseExpr) => Self::chosen_expression,
            Some(Keyword::TypesCompatible) => Self::types_compatible,
            Some(Keyword::HasAttribute) => Self::has_attribute,
            Some(Keyword::Available) => Self::availability,
            keyword => {
                let operand = keyword.and_then(|keyword| self.keyword_constant(keyword));
                let operand = operand.ok_or_else(|| self.expected("an expression"))?;
                self.bump();
                return Ok(operand);
            }
        };
        self.bump();
        self.in_parentheses(inside)
    }

    fn keyword_constant(&mut self, keyword: Keyword) -> Option<Operand> {
        let types = &mut self.types;
        Some(match keyword {
            Keyword::True => types.constant(Scalar::Bool, Some(1)),
            Keyword::False => types.constant(Scalar::Bool, Some(0)),
            Keyword::Nullptr => types.intern(Type::NullPointer).into(),
            Keyword::FunctionName => {
                types.array_of(types.scalar(Scalar::Char).with(Qualifiers::CONST), None).into()
            }
            _ => return None,
        })
    }

    fn generic_selection(&mut self) -> Parsed<Operand> {
        let controlling = if self.at_type() {
            self.type_name()?
        } else {
            let operand = self.unevaluated(Self::assignment)?;
            self.types.decay(operand.ty)
        };
        let (mut matched, mut default) = (None, None);
        // The associations that cannot be ruled out, because a type is not known.
        let mut possible: Vec<Operand> = Vec::new();
        while self.eat(Kind::Comma) {
            let ty =
                if self.eat_keyword(Keyword::Default) { None } else { Some(self.type_name()?) };
            self.expect(Kind::Colon)?;
            let operand = self.assignment()?;
            match ty.map(|ty| self.types.compatible(controlling, ty)) {
                None => default = Some(operand),
                Some(Some(true)) => matched = Some(operand),
                Some(Some(false)) => {}
                Some(None) => possible.push(operand),
            }
        }
        possible.extend(default);
        Ok(matched.unwrap_or_else(|| self.one_of(&possible)))
    }

    fn chosen_expression(&mut self) -> Parsed<Operand> {
        let test = self.assignment()?;
        self.expect(Kind::Comma)?;
        let first = self.assignment()?;
        self.expect(Kind::Comma)?;
        let second = self.assignment()?;
        Ok(match test.value() {
            Some(0) => second,
            Some(_) => first,
            None => self.one_of(&[first, second]),
        })
    }

    /// What is known of an expression that is one of these.
    fn one_of(&self, operands: &[Operand]) -> Operand {
        match operands {
            [only] => *only,
            [first, rest @ ..] if rest.iter().all(|other| other.ty == first.ty) => first.ty.into(),
            _ => self.types.unknown.into(),
        }
    }

    fn types_compatible(&mut self) -> Parsed<Operand> {
        let left = self.type_name()?;
        self.expect(Kind::Comma)?;
        let right = self.type_name()?;
        Ok(self.types.truth(self.types.compatible(left.unqualified(), right.unqualified())))
    }

    fn has_attribute(&mut self) -> Parsed<Operand> {
        self.type_or_argument()?;
        self.skip_to_closing_parenthesis();
        Ok(self.types.truth(None))
    }

    /// The words in `__builtin_available(macOS 12, *)` are no names.
    fn availability(&mut self) -> Parsed<Operand> {
        self.skip_to_closing_parenthesis();
        Ok(self.types.scalar(Scalar::Bool).into())
    }

    fn offsetof(&mut self) -> Parsed<Operand> {
        let (mut ty, mut offset) = (self.type_name()?, Some(0));
        let add = |offset: Option<u64>, more: Option<u64>| offset?.checked_add(more?);
        self.expect(Kind::Comma)?;
        loop {
            let name = self.expect_name("the name of a member")?;
            let (member, _) = self.unevaluated(|parser| Ok(parser.member(ty, name, true)))?;
            offset = match (self.types.as_record(ty), member.map(|member| member.detail)) {
                (Some(outer), Some(Detail::Field(owner, place))) => {
                    add(offset, self.types.offset_in(outer, (owner, place)))
                }
                _ => None,
            };
            ty = member.map_or(self.types.unknown, |member| member.ty);
            while self.eat(Kind::LeftBracket) {
                let index = self.expression()?.value().zip(self.types.target(ty));
                self.expect(Kind::RightBracket)?;
                ty = self.types.target(ty).unwrap_or(self.types.unknown);
                let bytes = index.and_then(|(index, element)| {
                    self.types.layout(element)?.size.checked_mul(index.try_into().ok()?)
                });
                offset = add(offset, bytes);
            }
            // GCC reads `a->b` as `a[0].b`.
            if self.eat(Kind::Arrow) {
                ty = self.types.target(ty).unwrap_or(self.types.unknown);
            } else if !self.eat(Kind::Dot) {
                return Ok(self.types.size(offset));
            }
        }
    }
}
