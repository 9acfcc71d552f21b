//! Declarators and parameter lists.

use sympool_scope::ScopeId;

use super::attribute::Attributes;
use super::scopes::declaration;
use super::specifier::Specifiers;
use super::{Parsed, Parser};
use crate::keyword::{Keyword, Storage};
use crate::stream::Name;
use crate::types::{Qualifiers, Scalar, Ty, Type};
use crate::{Kind, NameKind, Namespace, ScopeKind};

/// Whether a declarator has a name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Naming {
    Named,
    Optional,
    Abstract,
}

pub(super) struct Declarator {
    pub(super) name: Option<Name>,
    pub(super) ty: Ty,
    /// Set when the name itself is declared as a function, so that a body may follow.
    pub(super) parameters: Option<Parameters>,
    pub(super) attributes: Attributes,
}

#[derive(Clone, Copy)]
pub(super) struct Parameters {
    pub(super) scope: Option<ScopeId>,
    /// `None` for `()` and for a K&R list of names.
    pub(super) prototype: Option<Ty>,
}

/// One step from a type to the one that is derived from it.
#[derive(Clone, Copy)]
pub(super) enum Derivation {
    Pointer(Qualifiers),
    Array(Option<u32>),
    Function(Parameters),
}

impl Parser<'_> {
    /// A declarator reads from its name outwards. So on the way in, each `*` and each `(`, as `None`,
    /// waits in `openers`; on the way out they join the suffixes in `derivations`.
    pub(super) fn declarator(
        &mut self,
        specifiers: &Specifiers,
        naming: Naming,
    ) -> Parsed<Declarator> {
        let (openers, derivations) = (self.openers.len(), self.derivations.len());
        let mut attributes = specifiers.attributes;
        let name = self.declarator_prefix(naming, &mut attributes)?;
        loop {
            self.declarator_suffixes(&mut attributes)?;
            let Some(opener) = self.openers.get(openers..).and_then(<[_]>::last).copied() else {
                break;
            };
            self.openers.pop();
            match opener {
                Some(pointer) => self.derivations.push(pointer),
                None => self.expect(Kind::RightParen)?,
            }
        }
        if naming == Naming::Named && self.eat_keyword(Keyword::Asm) {
            self.skip_parentheses()?;
            attributes |= self.attributes()?;
        }

        let parameters = match self.derivations.get(derivations) {
            Some(&Derivation::Function(parameters)) => Some(parameters),
            _ => None,
        };
        let mut ty = if attributes.changes_type { self.types.unknown } else { specifiers.ty };
        for derivation in self.derivations.drain(derivations..).rev() {
            ty = match derivation {
                Derivation::Pointer(qualifiers) => self.types.pointer_to(ty).with(qualifiers),
                Derivation::Array(length) => self.types.array_of(ty, length),
                Derivation::Function(parameters) => {
                    self.types.intern(Type::Function(ty.unqualified(), parameters.prototype))
                }
            };
        }
        Ok(Declarator { name, ty, parameters, attributes })
    }

    fn declarator_prefix(
        &mut self,
        naming: Naming,
        attributes: &mut Attributes,
    ) -> Parsed<Option<Name>> {
        loop {
            self.qualifiers(attributes)?;
            // `^` is a pointer to one of Clang's blocks, which Apple's headers declare.
            if self.eat(Kind::Star) || self.eat(Kind::Caret) {
                let qualifiers = self.qualifiers(attributes)?;
                self.openers.push(Some(Derivation::Pointer(qualifiers)));
            } else if self.eat(Kind::LeftParen) {
                *attributes |= self.attributes()?;
                let at_parameters = |parser: &Self| match parser.token.keyword {
                    // A calling convention comes before the `*` of a pointer to a function.
                    Some(Keyword::Qualifier(_)) => parser.peek().kind != Kind::Star,
                    Some(_) => true,
                    None => {
                        parser.at(Kind::RightParen)
                            || parser.at(Kind::Ellipsis)
                            || parser.at_declaration()
                    }
                };
                if naming != Naming::Named && at_parameters(self) {
                    self.function_suffix(attributes)?;
                    return Ok(None);
                }
                self.openers.push(None);
            } else {
                return match naming {
                    Naming::Named => self.expect_name("a name").map(Some),
                    Naming::Optional => Ok(self.eat_name()),
                    Naming::Abstract => Ok(None),
                };
            }
        }
    }

    #[inline]
    fn qualifiers(&mut self, attributes: &mut Attributes) -> Parsed<Qualifiers> {
        let mut qualifiers = Qualifiers::NONE;
        loop {
            *attributes |= self.attributes()?;
            match self.token.keyword {
                Some(Keyword::Qualifier(qualifier)) => qualifiers = qualifiers | qualifier.bits(),
                Some(Keyword::Atomic) => qualifiers = qualifiers | Qualifiers::ATOMIC,
                _ => return Ok(qualifiers),
            }
            self.bump();
        }
    }

    fn declarator_suffixes(&mut self, attributes: &mut Attributes) -> Parsed {
        loop {
            *attributes |= self.attributes()?;
            if self.eat(Kind::LeftParen) {
                self.function_suffix(attributes)?;
            } else if self.eat(Kind::LeftBracket) {
                let length = self.array_length()?;
                self.derivations.push(Derivation::Array(length));
            } else {
                return Ok(());
            }
        }
    }

    fn array_length(&mut self) -> Parsed<Option<u32>> {
        self.qualifiers(&mut Attributes::default())?;
        if self.eat_keyword(Keyword::Storage(Storage::Static)) {
            self.qualifiers(&mut Attributes::default())?;
        }
        if self.at(Kind::Star) && self.peek().kind == Kind::RightBracket {
            self.bump();
        }
        let length = match self.function {
            _ if self.at(Kind::RightBracket) => None,
            Some(_) => self.assignment()?.value(),
            None => self.unevaluated(Self::assignment)?.value(),
        };
        self.expect(Kind::RightBracket)?;
        Ok(length.and_then(|length| length.try_into().ok()))
    }

    /// The rest of a parameter list, after its `(`.
    fn function_suffix(&mut self, attributes: &mut Attributes) -> Parsed {
        self.enter(ScopeKind::Prototype);
        let prototype = if self.at(Kind::RightParen) {
            (self.dialect.standard.year() >= 2023).then_some(self.types.void)
        } else if self.at_identifier_list() {
            self.identifier_list()?;
            None
        } else {
            Some(self.nested(Self::parameter_list)?)
        };
        self.expect(Kind::RightParen)?;
        // These can name the parameters.
        *attributes |= self.attributes()?;
        let scope = self.leave();
        self.derivations.push(Derivation::Function(Parameters { scope, prototype }));
        Ok(())
    }

    fn at_identifier_list(&self) -> bool {
        matches!(self.peek().kind, Kind::Comma | Kind::RightParen)
            && self.token.name().is_some()
            && !self.at_type()
    }

    fn identifier_list(&mut self) -> Parsed {
        loop {
            let name = self.expect_name("the name of a parameter")?;
            let meaning = self.fresh(NameKind::Parameter, self.types.scalar(Scalar::Int));
            let binding = self.declare_ordinary(name, meaning);
            self.log_declaration(name, binding, true);
            if !self.eat(Kind::Comma) {
                return Ok(());
            }
        }
    }

    fn parameter_list(&mut self) -> Parsed<Ty> {
        let mut list = self.types.void;
        let mut earlier_are_forward = false;
        loop {
            if self.eat(Kind::Ellipsis) {
                return Ok(self.types.intern(Type::Parameters(list, self.types.void)));
            }
            let specifiers = self.required_specifiers("a parameter")?;
            let declarator = self.declarator(&specifiers, Naming::Optional)?;
            let ty = self.declare_parameter(&declarator, earlier_are_forward);
            if ty != self.types.void {
                list = self.types.intern(Type::Parameters(list, ty));
            }
            // GCC's `f(int n; char a[n], int n)` declares a parameter ahead of its place.
            let goes_on = self.peek().keyword.is_some() || self.starts_type(self.peek());
            if self.at(Kind::Semicolon) && goes_on && !self.ends_line() {
                (list, earlier_are_forward) = (self.types.void, true);
                self.bump();
            } else if !self.eat(Kind::Comma) {
                return Ok(list);
            }
        }
    }

    /// Declares a parameter and returns its type as callers see it. With `may_repeat`, a parameter
    /// of that name may be there already, and this gives it its type.
    pub(super) fn declare_parameter(&mut self, declarator: &Declarator, may_repeat: bool) -> Ty {
        let passed = self.types.decay(declarator.ty);
        let Some(name) = declarator.name else { return passed };
        let ty = if passed == declarator.ty.unqualified() { declarator.ty } else { passed };
        let meaning = self.fresh(NameKind::Parameter, ty);
        let home = self.home();
        let repeats = may_repeat
            && self.find(Namespace::Ordinary, name).is_some_and(|earlier| {
                earlier.data().kind == NameKind::Parameter && earlier.scope().id() == home
            });
        let binding = if repeats {
            let declared = self.table.declare(declaration(Namespace::Ordinary, name, meaning));
            declared.unwrap_or_else(|again| again.merge_with(|earlier, new| earlier.ty = new.ty))
        } else {
            self.declare_ordinary(name, meaning)
        };
        self.log_declaration(name, binding, true);
        passed
    }
}
