//! What is kept of each declaration. This is all that one file reads of another.

use sympool::scope::ReferenceId;
use sympool::{Symbol, Trace};

use crate::builtins::Builtin;
use crate::elementary::Elementary;

// The marks of a binding.
pub(crate) const PRIVATE: u8 = 1;
pub(crate) const PUBLIC: u8 = 2;
/// No bare name finds it.
pub(crate) const EXTERNAL: u8 = 4;
/// It hides no type.
pub(crate) const VARIABLE: u8 = 8;

/// What a name stands for.
#[derive(Debug, Hash, Trace)]
#[expect(missing_docs, reason = "the names say it all")]
pub enum Meaning {
    /// The `a` of `import {a} from`.
    Import,
    /// The `m` of `import * as m from`.
    Module,
    Contract(Contract),
    // These three have the directives `using … global` for them.
    Struct(Vec<Using>),
    Enum(Vec<Using>),
    ValueType(Vec<Using>, Elementary),
    Variant,
    Callable(Callable),
    Variable(VariableKind, Variable),
    AssemblyFunction,
    Builtin(#[trace(skip)] Builtin),
}

#[derive(Debug, Hash, Trace)]
pub struct Contract {
    pub(crate) is_interface: bool,
    pub(crate) is_library: bool,
    pub(crate) bases: Vec<ReferenceId>,
}

#[derive(Debug, Hash, Trace)]
pub struct Callable {
    pub(crate) kind: CallableKind,
    pub(crate) has_body: bool,
    pub(crate) signature: Signature,
}

#[derive(Clone, Copy, Debug, PartialEq, Hash, Trace)]
pub(crate) enum CallableKind {
    Function,
    Modifier,
    Event,
    Error,
    /// `constructor`, `receive` or `fallback`.
    Special,
}

#[derive(Clone, Debug, Hash, Trace)]
pub(crate) struct Signature {
    pub(crate) parameters: Vec<Variable>,
    pub(crate) returns: Vec<Variable>,
}

#[derive(Clone, Copy, Debug, PartialEq, Hash, Trace)]
pub enum VariableKind {
    Constant,
    State,
    Field,
    Parameter,
    Local,
    Assembly,
}

#[derive(Clone, Debug, Default, Hash, Trace)]
pub struct Variable {
    pub(crate) name: Option<Symbol>,
    pub(crate) written: Written,
    pub(crate) location: Location,
}

/// A type as it is written, with its names not yet resolved.
#[derive(Clone, Debug, Default, Hash, Trace)]
pub(crate) enum Written {
    #[default]
    Unknown,
    Elementary(Elementary),
    Named(ReferenceId),
    Array(Box<Written>, Length),
    Mapping(Box<Written>, Box<Written>),
    Function(Box<Signature>),
}

#[derive(Clone, Copy, Debug, PartialEq, Hash, Trace)]
pub(crate) enum Length {
    Dynamic,
    Fixed(u64),
    /// It is fixed by an expression, which nothing here works out.
    Computed,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Hash, Trace)]
pub(crate) enum Location {
    /// Also that of the types which have none.
    #[default]
    Memory,
    Storage,
    Calldata,
}

/// One library or function of a `using` directive.
#[derive(Clone, Debug, Hash, Trace)]
pub struct Using {
    pub(crate) path: ReferenceId,
    /// The `+` of `add as +`.
    pub(crate) operator: Option<Symbol>,
    /// `None` is for `*`.
    pub(crate) target: Option<Written>,
}

impl Meaning {
    pub(crate) fn is(&self, kind: CallableKind) -> bool {
        matches!(self, Meaning::Callable(callable) if callable.kind == kind)
    }

    pub(crate) fn can_be_overloaded(&self) -> bool {
        self.is(CallableKind::Function) || self.is(CallableKind::Event)
    }

    pub(crate) fn is_in_assembly(&self) -> bool {
        matches!(self, Meaning::AssemblyFunction | Meaning::Variable(VariableKind::Assembly, _))
    }
}

impl Written {
    /// The name of the type, or of what an array or a mapping holds.
    pub(crate) fn innermost_name(&self) -> Option<ReferenceId> {
        match self {
            Written::Named(path) => Some(*path),
            Written::Array(inner, _) | Written::Mapping(_, inner) => inner.innermost_name(),
            Written::Unknown | Written::Elementary(_) | Written::Function(_) => None,
        }
    }
}
