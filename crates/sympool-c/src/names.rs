//! What C keeps in the symbol table.

use std::fmt;
use std::num::NonZeroU32;

use sympool_intern::{Trace, Tracer};
use sympool_scope::Language;
use sympool_workspace::Kind;

use crate::types::{RecordId, Ty};

/// C as a [`Language`] of the symbol table.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct C;

impl Language for C {
    type Namespace = Namespace;
    type ScopeKind = ScopeKind;
    type Data = Meaning;
}

/// C's kinds of name, which never hide each other.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Namespace {
    /// Objects, functions, typedefs and enumerators.
    Ordinary,
    /// The names after `struct`, `union` and `enum`.
    Tag,
    /// The targets of `goto`.
    Label,
    /// The members of a struct or union.
    Member,
    /// Macros, and their parameters.
    Macro,
}

/// What opened a scope. It displays in lower case.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ScopeKind {
    /// The translation unit.
    File,
    /// The parameters, labels and outermost block of a function definition.
    Function,
    /// The parameters of any other function declarator.
    Prototype,
    /// A compound statement, or the body of a statement.
    Block,
    /// An `if`, a `switch` or a loop, with its body.
    Statement,
    /// The members of a struct or union.
    Members,
    /// The parameters of a macro.
    Macro,
}

/// What a name stands for. It displays in lower case, with `-` between words.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NameKind {
    /// An object other than a parameter.
    Variable,
    /// A parameter of a function or of a prototype.
    Parameter,
    /// A function, be it declared or only called.
    Function,
    /// A typedef name.
    Typedef,
    /// An enumeration constant.
    Enumerator,
    /// The tag of a struct.
    Struct,
    /// The tag of a union.
    Union,
    /// The tag of an enumeration.
    Enum,
    /// A member of a struct or union.
    Member,
    /// A label.
    Label,
    /// A function that compilers provide, such as `__builtin_expect`.
    Builtin,
    /// A type that compilers provide under a name, such as `__builtin_va_list`.
    BuiltinType,
    /// An ordinary name that is not declared.
    Unknown,
    /// A macro, or a name that a directive takes for one.
    Macro,
    /// A parameter of a macro.
    MacroParameter,
}

/// One thing that a program names, shared by all of its declarations and uses.
///
/// It can span several bindings: an `extern` in a block is a binding of its own, and the same entity
/// as the definition in the file.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Entity(NonZeroU32);

impl Entity {
    /// They are numbered from 1.
    #[inline]
    pub(crate) fn at_index(index: usize) -> Entity {
        Entity(NonZeroU32::MIN.saturating_add(index as u32))
    }

    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

impl From<Entity> for u32 {
    /// A number that tells the entities of one [`Analysis`](crate::Analysis), or of one [`Index`](crate::Index), apart.
    fn from(entity: Entity) -> u32 {
        entity.0.get()
    }
}

/// The data of a binding.
#[derive(Clone, Copy)]
pub struct Meaning {
    pub(crate) entity: Entity,
    pub(crate) kind: NameKind,
    pub(crate) ty: Ty,
    /// Whether it has had its body or initializer, which it can have only once.
    pub(crate) defined: bool,
    /// Whether declarations in other scopes can be of the same entity.
    pub(crate) linked: bool,
    pub(crate) detail: Detail,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Detail {
    None,
    /// The value of an enumerator or a `constexpr` object.
    Constant(i64),
    /// The place of a member among the fields of its record.
    Field(RecordId, u32),
    /// A function with Clang's `overloadable` attribute.
    Overloadable(Enabled),
    /// A label declared by `__label__`.
    LocalLabel,
}

/// What Clang's `enable_if` says of a function. Of several, the last in this order decides.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Enabled {
    /// It has no such attribute.
    #[default]
    Plainly,
    Always,
    /// It depends on the arguments.
    Perhaps,
    Never,
}

impl Meaning {
    /// What the name stands for.
    pub fn kind(&self) -> NameKind {
        self.kind
    }

    /// The thing that is named.
    pub fn entity(&self) -> Entity {
        self.entity
    }

    /// Set for a function that can be overloaded.
    pub(crate) fn enabled(&self) -> Option<Enabled> {
        if let Detail::Overloadable(enabled) = self.detail { Some(enabled) } else { None }
    }
}

impl fmt::Debug for Meaning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Meaning");
        fields.field("kind", &self.kind).field("entity", &self.entity).finish_non_exhaustive()
    }
}

impl NameKind {
    /// In the order of their discriminants.
    pub(crate) const ALL: [NameKind; 15] = {
        use NameKind::*;
        [
            Variable,
            Parameter,
            Function,
            Typedef,
            Enumerator,
            Struct,
            Union,
            Enum,
            Member,
            Label,
            Builtin,
            BuiltinType,
            Unknown,
            Macro,
            MacroParameter,
        ]
    };

    pub(crate) fn for_editor(self) -> Kind {
        match self {
            NameKind::Variable | NameKind::Unknown => Kind::Variable,
            NameKind::Parameter | NameKind::MacroParameter => Kind::Parameter,
            NameKind::Function | NameKind::Builtin => Kind::Function,
            NameKind::Typedef | NameKind::Struct | NameKind::Union | NameKind::BuiltinType => {
                Kind::Type
            }
            NameKind::Enumerator => Kind::Variant,
            NameKind::Enum => Kind::Enum,
            NameKind::Member => Kind::Field,
            NameKind::Label => Kind::Label,
            NameKind::Macro => Kind::Macro,
        }
    }

    pub(crate) fn is_type(self) -> bool {
        matches!(self, NameKind::Typedef | NameKind::BuiltinType)
    }

    /// The word that this kind displays as.
    pub fn as_str(self) -> &'static str {
        match self {
            NameKind::Variable => "variable",
            NameKind::Parameter => "parameter",
            NameKind::Function => "function",
            NameKind::Typedef => "typedef",
            NameKind::Enumerator => "enumerator",
            NameKind::Struct => "struct",
            NameKind::Union => "union",
            NameKind::Enum => "enum",
            NameKind::Member => "member",
            NameKind::Label => "label",
            NameKind::Builtin => "builtin",
            NameKind::BuiltinType => "builtin-type",
            NameKind::Unknown => "unknown",
            NameKind::Macro => "macro",
            NameKind::MacroParameter => "macro-parameter",
        }
    }
}

impl fmt::Display for NameKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl ScopeKind {
    /// The word that this kind displays as.
    pub fn as_str(self) -> &'static str {
        match self {
            ScopeKind::File => "file",
            ScopeKind::Function => "function",
            ScopeKind::Prototype => "prototype",
            ScopeKind::Block => "block",
            ScopeKind::Statement => "statement",
            ScopeKind::Members => "members",
            ScopeKind::Macro => "macro",
        }
    }
}

impl fmt::Display for ScopeKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl Trace for ScopeKind {
    fn trace(&self, _: &mut Tracer<'_>) {}
}

impl Trace for Meaning {
    fn trace(&self, _: &mut Tracer<'_>) {}
}
