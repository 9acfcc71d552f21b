//! Attributes in all three spellings.

use std::ops::BitOrAssign;

use sympool_workspace::Usage;

use super::{Parsed, Parser};
use crate::keyword::Keyword;
use crate::names::Enabled;
use crate::stream::Name;
use crate::text::Text;
use crate::{Kind, NameKind, Namespace, ScopeKind};

/// What attributes say that bears on types.
#[derive(Clone, Copy, Default)]
pub(super) struct Attributes {
    /// The type is a vector, or has another size than its words say.
    pub(super) changes_type: bool,
    pub(super) changes_layout: bool,
    pub(super) is_overloadable: bool,
    /// It defines the name as another for some function or object.
    pub(super) is_alias: bool,
    pub(super) enabled: Enabled,
}

impl BitOrAssign for Attributes {
    #[inline]
    fn bitor_assign(&mut self, other: Attributes) {
        self.changes_type |= other.changes_type;
        self.changes_layout |= other.changes_layout;
        self.is_overloadable |= other.is_overloadable;
        self.is_alias |= other.is_alias;
        self.enabled = self.enabled.max(other.enabled);
    }
}

/// What stands between an attribute's parentheses.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Arguments {
    Expressions,
    /// A word of the attribute's own, such as `printf`, then expressions.
    WordFirst,
    /// Such a word, then a type, then more words.
    WordThenType,
    /// Expressions over the function's parameters.
    OverParameters,
    /// A member of the same record, perhaps a later one.
    Member,
    /// Locks, each of them an expression over members, parameters or anything else in scope.
    Locks,
    /// Parameters, by their names or their numbers.
    Parameters,
    /// A string that holds the name of a function or an object, perhaps a later one.
    Symbol,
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
        | "annotate"
        | "annotate_type"
        | "assume"
        | "assume_aligned"
        | "cleanup"
        | "constructor"
        | "copy"
        | "destructor"
        | "diagnose_as_builtin"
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
        | "preferred_type"
        | "regparm"
        | "sentinel"
        | "vec_type_hint"
        | "vector_size"
        | "warn_if_not_aligned" => Arguments::Expressions,
        "access"
        | "argument_with_type_tag"
        | "format"
        | "ownership_holds"
        | "ownership_returns"
        | "ownership_takes"
        | "pointer_with_type_tag" => Arguments::WordFirst,
        "type_tag_for_datatype" => Arguments::WordThenType,
        "alias" | "ifunc" | "weakref" => Arguments::Symbol,
        "callback" => Arguments::Parameters,
        "guarded_by" | "pt_guarded_by" | "acquired_after" | "acquired_before" | "lock_returned" => {
            Arguments::Locks
        }
        _ if ["_capability", "lock_function", "locks_required", "locks_excluded"]
            .iter()
            .any(|end| attribute.ends_with(end))
            && attribute != "shared_capability" =>
        {
            Arguments::Locks
        }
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
                    found |= self.in_parentheses(Self::declspec)?;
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
        let value = if self.at(Kind::LeftParen) {
            self.in_parentheses(|parser| parser.attribute_arguments(arguments_of(name)))?
        } else {
            None
        };
        Ok(Attributes {
            enabled: match value {
                _ if name != "enable_if" => Enabled::Plainly,
                Some(0) => Enabled::Never,
                Some(_) => Enabled::Always,
                None => Enabled::Perhaps,
            },
            changes_type: matches!(name, "altivec" | "mode" | "vector_size" | "matrix_type")
                || name.ends_with("vector_type"),
            changes_layout: matches!(name, "packed" | "aligned"),
            is_overloadable: name == "overloadable",
            is_alias: matches!(name, "alias" | "ifunc"),
        })
    }

    /// Microsoft's attributes have no commas between them, and only `align` takes an expression.
    fn declspec(&mut self) -> Parsed<Attributes> {
        let mut found = Attributes::default();
        while self.before(Kind::RightParen) {
            if self.at(Kind::LeftParen) {
                self.skip_parentheses()?;
                continue;
            }
            let word = self.bump().range;
            if self.text(word) == "align" && self.at(Kind::LeftParen) {
                self.in_parentheses(Self::expression)?;
                found.changes_layout = true;
            }
        }
        Ok(found)
    }

    /// It returns the value of the first argument, if that is a constant.
    fn attribute_arguments(&mut self, arguments: Arguments) -> Parsed<Option<i64>> {
        let scope = self.innermost_kind();
        let mut has_more = match arguments {
            Arguments::Expressions | Arguments::Locks | Arguments::Parameters => {
                !self.at(Kind::RightParen)
            }
            Arguments::WordFirst | Arguments::WordThenType => {
                self.eat(Kind::Identifier) && self.eat(Kind::Comma)
            }
            Arguments::OverParameters => scope == Some(ScopeKind::Prototype),
            Arguments::Member => scope == Some(ScopeKind::Members),
            Arguments::Symbol => {
                self.symbol_in_string();
                false
            }
            Arguments::Opaque => false,
        };
        let mut first = None;
        while has_more {
            let value = self.attribute_argument(arguments)?;
            first.get_or_insert(value);
            has_more = arguments != Arguments::WordThenType && self.eat(Kind::Comma);
        }
        self.skip_to_closing_parenthesis();
        Ok(first.flatten())
    }

    /// Text that came preprocessed has never had names inside its strings, and is left so.
    fn symbol_in_string(&mut self) {
        let is_wanted =
            (self.keep.table || self.keep.log) && matches!(self.text, Text::Expanded(_));
        if is_wanted && self.at(Kind::String) && self.peek().kind == Kind::RightParen {
            let (range, inside) = (self.token.range, self.text(self.token.range).trim_matches('"'));
            self.aliased.extend(self.stream.intern(inside).map(|symbol| Name { symbol, range }));
        }
    }

    /// Such a string may also hold a name that only the assembler knows.
    pub(super) fn refer_to_aliased(&mut self) {
        for name in std::mem::take(&mut self.aliased) {
            if self.find(Namespace::Ordinary, name).is_some_and(|target| target.data().linked) {
                self.refer(Namespace::Ordinary, name);
            }
        }
    }

    /// An undeclared name that may be a word of the attribute, or a parameter yet to come, ends the arguments.
    fn attribute_argument(&mut self, arguments: Arguments) -> Parsed<Option<i64>> {
        while arguments == Arguments::Locks
            && matches!(self.token.kind, Kind::Bang | Kind::Amp | Kind::Star)
        {
            self.bump();
        }
        if let Some(name) = self.token.name() {
            let scope = self.innermost_kind();
            let is_declared = self.find(Namespace::Ordinary, name).is_some();
            let is_lock = arguments == Arguments::Locks;
            let is_member =
                is_lock && (!is_declared || self.find(Namespace::Member, name).is_some());
            if scope == Some(ScopeKind::Members) && (is_member || arguments == Arguments::Member) {
                if self.keep.table {
                    self.table.refer_later(Namespace::Member, name.symbol, name.range);
                }
                if self.keep.log {
                    let mark = self.log_unknown(name, NameKind::Member, Usage::Mention);
                    self.awaited_members.push((name, mark));
                }
                return Ok(None);
            }
            let may_be_absent = is_lock || arguments == Arguments::Parameters;
            if may_be_absent && !is_declared {
                return Ok(None);
            }
        }
        Ok(self.type_or_argument()?.value())
    }
}
