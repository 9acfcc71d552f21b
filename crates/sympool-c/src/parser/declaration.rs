//! Declarations and function definitions.

use std::mem;

use sympool_scope::{BindingId, ScopeId, TextRange, TextSize};

use super::attribute::Attributes;
use super::declarator::{Declarator, Naming, Parameters};
use super::specifier::Specifiers;
use super::{Function, Parsed, Parser};
use crate::keyword::{Keyword, Storage};
use crate::log::{Identity, Mark};
use crate::names::Detail;
use crate::stream::{END, Name};
use crate::types::{Operand, Type};
use crate::{Kind, Meaning, NameKind, Namespace};

impl Parser<'_> {
    pub(super) fn translation_unit(&mut self) {
        while !self.at(END) {
            if self.at(Kind::RightBrace) {
                self.expected("a declaration");
                self.bump();
            } else {
                let start = self.token.range.start();
                self.recovering(Self::external_declaration);
                if self.keep.log {
                    self.log.end_section(start, self.previous_end);
                }
            }
        }
    }

    fn external_declaration(&mut self) -> Parsed {
        while self.eat_keyword(Keyword::Extension) {}
        match self.token.keyword {
            None if self.at_lost_macro() => self.lost_macro(),
            Some(Keyword::Asm) => self.asm_statement(),
            Some(Keyword::StaticAssert) => self.static_assertion(),
            Some(keyword) if keyword.starts_declaration() => {
                self.declaration(Attributes::default())
            }
            None if matches!(
                self.token.kind,
                Kind::Identifier
                    | Kind::Star
                    | Kind::LeftParen
                    | Kind::LeftBracket
                    | Kind::Semicolon
            ) =>
            {
                self.declaration(Attributes::default())
            }
            _ => Err(self.expected("a declaration")),
        }
    }

    /// Whether a header is missing, and a name in capitals stands where a type should, and is evidently none.
    fn at_lost_macro(&self) -> bool {
        let name = self.token.name().filter(|name| self.text.is_in_doubt(name.range));
        name.is_some_and(|name| {
            matches!(self.peek().kind, Kind::LeftParen | END)
                && !self.spelling(name).contains(char::is_lowercase)
                && self.find(Namespace::Ordinary, name).is_none()
        })
    }

    /// Passes over the use of such a macro. A block after it is taken as a function's.
    #[cold]
    fn lost_macro(&mut self) -> Parsed {
        if let Some(name) = self.eat_name() {
            self.unresolved(name, NameKind::Unknown);
        }
        if self.at(Kind::LeftParen) {
            self.skip_parentheses()?;
        }
        if !self.at(Kind::LeftBrace) {
            return Ok(());
        }
        let scope = self.enter_function(None);
        self.function_body(scope)
    }

    pub(super) fn static_assertion(&mut self) -> Parsed {
        self.bump();
        self.unevaluated(|parser| parser.in_parentheses(Self::expression))?;
        self.expect_semicolon()
    }

    /// Parses a declaration or a function definition, which came after the `leading` attributes.
    pub(super) fn declaration(&mut self, leading: Attributes) -> Parsed {
        // The scope of a nested function's parameters must come to lie in this one.
        self.open_innermost();
        let (mut start, is_outermost) = (self.token.range.start(), self.levels.len() == 1);
        let mut specifiers = self.specifiers()?;
        specifiers.attributes |= leading;
        if self.eat(Kind::Semicolon) || self.lacks_semicolon_after_tag() {
            return Ok(());
        }
        loop {
            let declarator = self.declarator(&specifiers, Naming::Named)?;
            let Some(name) = declarator.name else { return Err(self.expected("a name")) };
            let meaning = self.meaning(&specifiers, &declarator);
            if let Some(parameters) = declarator.parameters.filter(|&p| self.at_function_body(p)) {
                // An inline definition may be followed by the external one.
                let defined = !specifiers.is_inline;
                let linked = self.function.is_none();
                let (_, mark) = self.declare_with(
                    &specifiers,
                    name,
                    Meaning { defined, linked, ..meaning },
                    true,
                );
                let body = self.function_definition(parameters);
                self.log.add_extent(mark, start, self.previous_end);
                return body;
            }
            let mark = self.init_declarator(name, meaning, &specifiers, declarator.attributes)?;
            // What a local variable starts with is part of its function.
            if is_outermost {
                self.log.add_extent(mark, start, self.previous_end);
            }
            if !self.eat(Kind::Comma) {
                return self.expect_semicolon();
            }
            start = self.token.range.start();
        }
    }

    /// Reports `struct S { … }` at the very end of a block or of the text.
    fn lacks_semicolon_after_tag(&mut self) -> bool {
        let last = self
            .previous_end
            .checked_sub(TextSize::new(1))
            .map(|start| TextRange::new(start, self.previous_end));
        let is_lacking = (self.at(END) || self.at(Kind::RightBrace))
            && last.is_some_and(|last| self.text.is_brace(last));
        if is_lacking {
            self.report.missing_semicolon(self.previous_end, self.token.range);
        }
        is_lacking
    }

    fn meaning(&mut self, specifiers: &Specifiers, declarator: &Declarator) -> Meaning {
        let is_function = matches!(self.types.get(declarator.ty), Type::Function(..));
        let (kind, linked) = match specifiers.storage {
            Some(Storage::Typedef) => (NameKind::Typedef, false),
            // `auto` declares a nested function ahead of its definition.
            storage if is_function => (NameKind::Function, storage != Some(Storage::Auto)),
            storage => {
                (NameKind::Variable, storage == Some(Storage::Extern) || self.levels.len() == 1)
            }
        };
        let overloadable = is_function && declarator.attributes.is_overloadable;
        let detail = if overloadable {
            Detail::Overloadable(declarator.attributes.enabled)
        } else {
            Detail::None
        };
        Meaning { linked, detail, ..self.fresh(kind, declarator.ty) }
    }

    fn init_declarator(
        &mut self,
        name: Name,
        meaning: Meaning,
        specifiers: &Specifiers,
        attributes: Attributes,
    ) -> Parsed<Mark> {
        if !self.eat(Kind::Equal) {
            let is_tentative =
                meaning.kind != NameKind::Function && specifiers.storage != Some(Storage::Extern);
            return Ok(self
                .declare_with(specifiers, name, meaning, is_tentative || attributes.is_alias)
                .1);
        }
        let meaning = Meaning { defined: true, ..meaning };
        let ((binding, mark), initialized) = if specifiers.infers {
            // The name is not in scope until its type is known.
            let initialized = self.initializer(self.types.unknown, None);
            let inferred = initialized.as_ref().map_or(self.types.unknown, |operand| operand.ty);
            let ty = self.types.decay(inferred).with(meaning.ty.qualifiers());
            (self.declare_with(specifiers, name, Meaning { ty, ..meaning }, true), initialized?)
        } else {
            let (binding, mark) = self.declare_with(specifiers, name, meaning, true);
            let Meaning { ty, entity, .. } = self.table[binding];
            ((binding, mark), self.initializer(ty, Some(entity))?)
        };
        let declared = &mut self.table[binding];
        if let (Type::Array(element, None), Type::Array(_, length)) =
            (self.types.get(declared.ty), self.types.get(initialized.ty))
        {
            declared.ty = self.types.array_of(element.with(declared.ty.qualifiers()), length);
        }
        if specifiers.storage == Some(Storage::Constexpr) {
            let value = self.types.cast(declared.ty, initialized).value();
            declared.detail = value.map_or(Detail::None, Detail::Constant);
        }
        Ok(mark)
    }

    #[inline]
    fn declare_with(
        &mut self,
        specifiers: &Specifiers,
        name: Name,
        meaning: Meaning,
        defines: bool,
    ) -> (BindingId, Mark) {
        let binding = self.declare_ordinary(name, meaning);
        let mark = self.log_declaration(name, binding, defines);
        let is_internal = matches!(specifiers.storage, Some(Storage::Static | Storage::Constexpr));
        if self.keep.log && is_internal && meaning.linked {
            self.log.facts_mut(self.table[binding].entity).identity = Identity::Definition;
        }
        (binding, mark)
    }

    fn at_function_body(&self, parameters: Parameters) -> bool {
        let lists_names = parameters.prototype.is_none() && parameters.scope.is_some();
        self.at(Kind::LeftBrace) || lists_names && self.at_declaration()
    }

    fn function_definition(&mut self, parameters: Parameters) -> Parsed {
        let scope = self.enter_function(parameters.scope);
        while self.at_declaration() {
            self.old_style_parameters()?;
        }

        self.function_body(scope)
    }

    /// Clang's `^ result (parameters) { … }`, where both of the first parts may be left out.
    pub(super) fn block_literal(&mut self) -> Parsed<Operand> {
        self.bump();
        self.open_innermost();
        let specifiers = self.specifiers()?;
        let parameters = self.declarator(&specifiers, Naming::Abstract)?.parameters;
        let scope = self.enter_function(parameters.and_then(|parameters| parameters.scope));
        self.function_body(scope).map(|()| self.types.unknown.into())
    }

    /// Parses `{ … }` in a function's scope, and leaves that.
    fn function_body(&mut self, scope: ScopeId) -> Parsed {
        let outer = self.function.replace(Function { scope, label_uses: Vec::new() });
        let reported = mem::take(&mut self.reported);
        let body = self.block_items();
        self.reported = reported;
        if let Some(function) = mem::replace(&mut self.function, outer) {
            self.check_labels(function.label_uses);
        }
        self.leave_function();
        body.map(drop)
    }

    /// One declaration between the `)` and the `{` of a K&R definition.
    fn old_style_parameters(&mut self) -> Parsed {
        let specifiers = self.specifiers()?;
        while !self.at(Kind::Semicolon) {
            let declarator = self.declarator(&specifiers, Naming::Named)?;
            self.declare_parameter(&declarator, true);
            if !self.eat(Kind::Comma) {
                break;
            }
        }
        self.expect_semicolon()
    }
}
