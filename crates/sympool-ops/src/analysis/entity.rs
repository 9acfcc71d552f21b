//! What `.ops` keeps in the symbol table.

use std::fmt;

use sympool_diagnostics::TextRange;
use sympool_intern::{Trace, Tracer};
use sympool_scope::Language;

use super::module::Operand;

/// The `.ops` language, as the symbol table knows it.
#[derive(Clone, Copy, Debug)]
pub enum Ops {}

impl Language for Ops {
    type Namespace = Namespace;
    type ScopeKind = ScopeKind;
    type Data = Entity;
}

/// A declared name or character. Its data is an [`Entity`].
pub type Binding<'a> = sympool_scope::Binding<'a, Ops>;

/// The three kinds of names, which never clash with each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Namespace {
    /// Operations and `def`s.
    Callable,
    /// `let`s and parameters.
    Value,
    /// The characters of operation strings. Each is interned as a name of its own.
    Character,
}

/// What opened a scope. It displays as a lower-case word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ScopeKind {
    /// A file.
    File,
    /// The parameters of an operation.
    Op,
    /// The parameters of a `def`, around its body.
    Def,
    /// A block.
    Block,
}

impl fmt::Display for ScopeKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            ScopeKind::File => "file",
            ScopeKind::Op => "op",
            ScopeKind::Def => "def",
            ScopeKind::Block => "block",
        })
    }
}

/// What a name stands for. It displays as a lower-case word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EntityKind {
    /// An operation.
    Operation,
    /// A `def`.
    Def,
    /// A value that a `let` or the host names.
    Value,
    /// A parameter.
    Parameter,
    /// The character of an operation or a value.
    Character,
}

impl EntityKind {
    pub(super) fn as_str(self) -> &'static str {
        match self {
            EntityKind::Operation => "operation",
            EntityKind::Def => "def",
            EntityKind::Value => "value",
            EntityKind::Parameter => "parameter",
            EntityKind::Character => "character",
        }
    }

    /// The kind of a name's binding, or else the kind that its place calls for.
    pub(super) fn of(namespace: Namespace, binding: Option<Binding<'_>>) -> EntityKind {
        let expected = match namespace {
            Namespace::Callable => EntityKind::Operation,
            Namespace::Value => EntityKind::Value,
            Namespace::Character => EntityKind::Character,
        };
        binding.map_or(expected, |binding| binding.data().kind)
    }

    pub(super) fn namespace(self) -> Namespace {
        match self {
            EntityKind::Operation | EntityKind::Def => Namespace::Callable,
            EntityKind::Value | EntityKind::Parameter => Namespace::Value,
            EntityKind::Character => Namespace::Character,
        }
    }
}

impl fmt::Display for EntityKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

/// What is known about a [`Binding`].
#[derive(Clone, Copy, Debug, Hash)]
pub struct Entity {
    pub(super) kind: EntityKind,
    pub(super) sense: Sense,
    pub(super) extent: Option<TextRange>,
}

impl Entity {
    /// What kind of thing it is.
    pub fn kind(&self) -> EntityKind {
        self.kind
    }

    /// The whole of its declaration. What the host provides or inference made has none.
    pub fn extent(&self) -> Option<TextRange> {
        self.extent
    }
}

/// What a use turns into. The indices are those of the module that declares the entity.
#[derive(Clone, Copy, Debug, Hash)]
pub(super) enum Sense {
    Callable(u32, Arity),
    Value(Operand),
}

#[derive(Clone, Copy, Debug, Hash)]
pub(super) struct Arity {
    pub(super) required: u32,
    pub(super) allows_more: bool,
}

impl Arity {
    pub(super) const ANY: Arity = Arity { required: 0, allows_more: true };

    pub(super) fn accepts(self, count: u32) -> bool {
        count == self.required || (count > self.required && self.allows_more)
    }
}

impl Trace for Entity {
    fn trace(&self, _: &mut Tracer<'_>) {}
}

impl Trace for ScopeKind {
    fn trace(&self, _: &mut Tracer<'_>) {}
}
