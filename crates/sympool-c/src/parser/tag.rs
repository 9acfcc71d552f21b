//! Tags, and the bodies of enumerations.

use super::scopes::declaration;
use super::{Parsed, Parser};
use crate::log::Mark;
use crate::names::Detail;
use crate::report::Earlier;
use crate::stream::Name;
use crate::types::{Scalar, Ty};
use crate::{Kind, Meaning, NameKind, Namespace};

/// What a mention of a tag does.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mention {
    /// `struct S *p` names the visible tag, and declares one only if there is none.
    Use,
    /// `struct S;` declares the tag in this very scope.
    Declaration,
    /// `struct S { … }`
    Definition,
}

/// The type that a tag names.
struct Tagged {
    ty: Ty,
    /// The type had a body already, and another follows.
    is_repeated: bool,
    declaration: Mark,
}

impl Parser<'_> {
    pub(super) fn record_specifier(&mut self, is_union: bool) -> Parsed<Ty> {
        let keyword = self.bump().range;
        let mut attributes = self.attributes()?;
        let kind = if is_union { NameKind::Union } else { NameKind::Struct };
        let tagged = match self.eat_name() {
            Some(name) => self.tag(name, kind, self.mention()),
            None if self.at(Kind::LeftBrace) => Tagged {
                ty: self.types.new_record(is_union, keyword, false),
                is_repeated: false,
                declaration: Mark::NONE,
            },
            None => return Err(self.expected("a tag or `{`")),
        };
        if let Some(first) = self.types.as_record(tagged.ty).filter(|_| self.at(Kind::LeftBrace)) {
            let original = tagged.is_repeated.then_some(first);
            let again = tagged.is_repeated.then(|| self.types.new_record(is_union, keyword, true));
            let record = again.and_then(|ty| self.types.as_record(ty)).unwrap_or(first);
            self.unevaluated(|parser| parser.record_body(record, original))?;
            self.log.add_extent(tagged.declaration, keyword.start(), self.previous_end);
            attributes |= self.attributes()?;
            if attributes.changes_layout {
                self.types.record_mut(record).forget_layout();
            }
        }
        Ok(tagged.ty)
    }

    pub(super) fn enum_specifier(&mut self) -> Parsed<Ty> {
        let keyword = self.bump().range;
        let mut attributes = self.attributes()?;
        let name = self.eat_name();
        // Otherwise the colon is that of a bit-field or of a `_Generic` association.
        let fixed = if self.at(Kind::Colon) && self.starts_type(self.peek()) {
            self.bump();
            let underlying = self.specifiers()?.ty;
            self.types.as_scalar(underlying)
        } else {
            None
        };
        let tagged = match name {
            Some(name) => self.tag(name, NameKind::Enum, self.mention()),
            None if self.at(Kind::LeftBrace) => {
                Tagged { ty: self.types.new_enum(), is_repeated: false, declaration: Mark::NONE }
            }
            None => return Err(self.expected("a tag or `{`")),
        };
        if let Some(fixed) = fixed {
            self.types.set_underlying(tagged.ty, fixed);
        }
        if self.at(Kind::LeftBrace) {
            let (least, greatest) =
                self.unevaluated(|parser| parser.enumerators(&tagged, fixed.is_some()))?;
            self.log.add_extent(tagged.declaration, keyword.start(), self.previous_end);
            attributes |= self.attributes()?;
            let machine = &self.types.machine;
            let smallest = if attributes.changes_layout || machine.has_short_enums {
                Scalar::SignedChar
            } else {
                Scalar::Int
            };
            let holds_all = |&scalar: &Scalar| {
                scalar.is_unsigned() == (least >= 0)
                    && [least, greatest]
                        .iter()
                        .all(|&value| machine.wrap(scalar, value) == Some(value))
            };
            let fitting = Scalar::ALL[smallest as usize..].iter().copied().find(holds_all);
            self.types.set_underlying(tagged.ty, fixed.or(fitting).unwrap_or(Scalar::Long));
        }
        Ok(tagged.ty)
    }

    /// Returns the least and the greatest of the values that are known, and of zero.
    fn enumerators(&mut self, enumeration: &Tagged, is_fixed: bool) -> Parsed<(i64, i64)> {
        self.bump();
        let mut next = Some(0);
        let mut least = 0;
        let mut greatest = 0;
        while self.before(Kind::RightBrace) {
            let name = self.expect_name("an enumerator")?;
            self.attributes()?;
            let value =
                if self.eat(Kind::Equal) { self.constant_expression()?.value() } else { next };
            let is_int = !is_fixed
                && value
                    .is_none_or(|value| self.types.machine.wrap(Scalar::Int, value) == Some(value));
            let ty = if is_int { self.types.scalar(Scalar::Int) } else { enumeration.ty };
            let detail = value.map_or(Detail::None, Detail::Constant);
            let defined = !enumeration.is_repeated;
            let meaning = Meaning { detail, defined, ..self.fresh(NameKind::Enumerator, ty) };
            let binding = self.declare_ordinary(name, meaning);
            self.log_declaration(name, binding, true);

            next = value.map(|value| value.wrapping_add(1));
            (least, greatest) = (least.min(value.unwrap_or(0)), greatest.max(value.unwrap_or(0)));
            if !self.eat(Kind::Comma) {
                break;
            }
        }
        self.expect(Kind::RightBrace)?;
        Ok((least, greatest))
    }

    /// What the tag before the current token does.
    fn mention(&self) -> Mention {
        match self.token.kind {
            Kind::LeftBrace => Mention::Definition,
            Kind::Semicolon => Mention::Declaration,
            _ => Mention::Use,
        }
    }

    fn tag(&mut self, name: Name, kind: NameKind, mention: Mention) -> Tagged {
        let visible = self.find(Namespace::Tag, name);
        let visible = visible.map(|tag| (*tag.data(), Earlier::from(tag), tag.scope().id()));
        if let Some((meaning, earlier, _)) = visible.filter(|_| mention == Mention::Use) {
            if meaning.kind != kind {
                self.report.conflicting_kind(name, kind, earlier);
            }
            self.refer(Namespace::Tag, name);
            return Tagged { ty: meaning.ty, is_repeated: false, declaration: Mark::NONE };
        }

        let home = self.home();
        let same = match visible {
            Some((meaning, earlier, scope)) if scope == home && meaning.kind != kind => {
                self.report.conflicting_kind(name, kind, earlier);
                None
            }
            Some((meaning, earlier, scope)) if scope == home => Some((meaning, earlier)),
            _ => None,
        };
        let ty = match same {
            Some((meaning, _)) => meaning.ty,
            None if kind == NameKind::Enum => self.types.new_enum(),
            None => self.types.new_record(kind == NameKind::Union, name.range, true),
        };
        let defined = mention == Mention::Definition;
        let repeated = same.filter(|(meaning, _)| meaning.defined && defined);
        // C23 lets a definition be repeated.
        if let Some((_, earlier)) = repeated
            && self.dialect.standard.year() < 2023
        {
            self.report.redefinition(name, earlier);
        }
        let meaning = Meaning { defined, ..self.fresh(kind, ty) };
        let binding =
            match self.table.declare(declaration(Namespace::Tag, name, meaning).in_scope(home)) {
                Err(again) if same.is_some() => again.merge_with(|tag, _| tag.defined |= defined),
                Err(again) => again.shadow(),
                Ok(binding) => binding,
            };
        let declaration = self.log_declaration(name, binding, defined);
        Tagged { ty, is_repeated: repeated.is_some(), declaration }
    }
}
