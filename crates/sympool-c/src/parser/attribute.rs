//! Attributes in all three spellings, and `asm`.

use std::ops::BitOrAssign;

use super::{Keep, Parsed, Parser};
use crate::keyword::Keyword;
use crate::{Kind, Namespace, ScopeKind};

/// What attributes say that bears on types.
#[derive(Clone, Copy, Default)]
pub(super) struct Attributes {
    /// The type is a vector, or has another size than its words say.
    pub(super) changes_type: bool,
    pub(super) changes_layout: bool,
    pub(super) is_overloadable: bool,
}

impl BitOrAssign for Attributes {
    #[inline]
    fn bitor_assign(&mut self, other: Attributes) {
        self.changes_type |= other.changes_type;
        self.changes_layout |= other.changes_layout;
        self.is_overloadable |= other.is_overloadable;
    }
}

/// What stands between an attribute's parentheses.
enum Arguments {
    Expressions,
    /// A word of the attribute's own, such as `printf`, then expressions.
    WordFirst,
    /// Expressions over the function's parameters.
    OverParameters,
    /// A member of the same record, perhaps a later one.
    Member,
    /// Nothing that names a declaration, or an attribute that is not known.
    Opaque,
}

fn arguments_of(attribute: &str) -> Arguments {
    match attribute {
        "address_space"
        | "align_value"
        | "aligned"
        | "alloc_align"
        | "alloc_size"
        | "assume"
        | "assume_aligned"
        | "cleanup"
        | "constructor"
        | "copy"
        | "destructor"
        | "ext_vector_type"
        | "format_arg"
        | "malloc"
        | "matrix_type"
        | "min_vector_width"
        | "neon_polyvector_type"
        | "neon_vector_type"
        | "nonnull"
        | "pass_dynamic_object_size"
        | "pass_object_size"
        | "patchable_function_entry"
        | "regparm"
        | "sentinel"
        | "vector_size"
        | "warn_if_not_aligned" => Arguments::Expressions,
        "format" | "access" => Arguments::WordFirst,
        "enable_if" | "diagnose_if" => Arguments::OverParameters,
        "counted_by" | "counted_by_or_null" | "sized_by" | "sized_by_or_null" => Arguments::Member,
        _ => Arguments::Opaque,
    }
}

impl Parser<'_> {
    #[inline]
    pub(super) fn at_attribute(&self) -> bool {
        matches!(self.token.keyword, Some(Keyword::Attribute | Keyword::Declspec))
            || self.at(Kind::LeftBracket) && self.peek().kind == Kind::LeftBracket
    }

    /// Parses any number of attributes.
    #[inline]
    pub(super) fn attributes(&mut self) -> Parsed<Attributes> {
        if self.at_attribute() {
            self.nested(Self::attribute_groups)
        } else {
            Ok(Attributes::default())
        }
    }

    fn attribute_groups(&mut self) -> Parsed<Attributes> {
        let mut found = Attributes::default();
        while self.at_attribute() {
            let close = match self.bump().keyword {
                Some(Keyword::Declspec) => {
                    self.skip_parentheses()?;
                    continue;
                }
                Some(_) => {
                    self.expect(Kind::LeftParen)?;
                    self.expect(Kind::LeftParen)?;
                    Kind::RightParen
                }
                None => {
                    self.bump();
                    Kind::RightBracket
                }
            };
            while self.at(Kind::Identifier) || self.at(Kind::Comma) {
                if !self.eat(Kind::Comma) {
                    found |= self.attribute()?;
                }
            }
            self.expect(close)?;
            self.expect(close)?;
        }
        Ok(found)
    }

    fn attribute(&mut self) -> Parsed<Attributes> {
        let mut word = self.bump().range;
        let mut is_known_vendor = true;
        if self.at(Kind::ColonColon) && self.peek().kind == Kind::Identifier {
            is_known_vendor =
                matches!(self.text(word).trim_matches('_'), "gnu" | "clang" | "Clang");
            self.bump();
            word = self.bump().range;
        }
        let name = if is_known_vendor { self.text(word).trim_matches('_') } else { "" };
        if self.at(Kind::LeftParen) {
            self.in_parentheses(|parser| parser.attribute_arguments(arguments_of(name)))?;
        }
        Ok(Attributes {
            changes_type: matches!(name, "mode" | "vector_size" | "matrix_type")
                || name.ends_with("vector_type"),
            changes_layout: matches!(name, "packed" | "aligned"),
            is_overloadable: name == "overloadable",
        })
    }

    fn attribute_arguments(&mut self, arguments: Arguments) -> Parsed {
        let has_expressions = match arguments {
            Arguments::Expressions => !self.at(Kind::RightParen),
            Arguments::WordFirst => self.eat(Kind::Identifier) && self.eat(Kind::Comma),
            Arguments::OverParameters => self.innermost_kind() == Some(ScopeKind::Prototype),
            Arguments::Member => {
                let among_members = self.innermost_kind() == Some(ScopeKind::Members);
                if let Some(name) =
                    self.eat_name().filter(|_| among_members && self.keep == Keep::Everything)
                {
                    self.table.refer_later(Namespace::Member, name.symbol, name.range);
                }
                false
            }
            Arguments::Opaque => false,
        };
        if has_expressions {
            self.type_or_expression()?;
        }
        self.skip_to_closing_parenthesis();
        Ok(())
    }

    /// `asm goto ("…" : outputs : inputs : clobbers : labels);`
    pub(super) fn asm_statement(&mut self) -> Parsed {
        self.bump();
        while matches!(
            self.token.keyword,
            Some(Keyword::Qualifier(_) | Keyword::Inline | Keyword::Goto)
        ) {
            self.bump();
        }
        self.expect(Kind::LeftParen)?;
        let mut section: usize = 0;
        while self.before(Kind::RightParen) {
            match self.token.kind {
                Kind::Colon => section += 1,
                Kind::ColonColon => section += 2,
                Kind::String | Kind::Comma => {}
                // The name of an operand means something to the assembler's text alone.
                Kind::LeftBracket => {
                    self.bump();
                    self.expect(Kind::Identifier)?;
                    self.expect(Kind::RightBracket)?;
                    continue;
                }
                Kind::LeftParen => {
                    self.in_parentheses(Self::expression)?;
                    continue;
                }
                Kind::Identifier if section == 4 => {
                    self.label_use()?;
                    continue;
                }
                _ => break,
            }
            self.bump();
        }
        self.expect(Kind::RightParen)?;
        self.expect_semicolon()
    }
}
