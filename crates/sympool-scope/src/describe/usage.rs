//! Describing a use of a name.

use std::fmt;

use sympool_intern::Symbol;
use text_size::TextRange;

use super::{Language, Place, ScopeId};

/// A use of a name, for [`Builder::record`](crate::Builder::record). A path is one use for each segment.
///
/// ```
/// # use sympool_intern::Pool;
/// # use sympool_scope::*;
/// # struct Toy;
/// # impl Language for Toy { type Namespace = (); type ScopeKind = (); type Data = (); }
/// # let at = |start: u32, end: u32| TextRange::new(start.into(), end.into());
/// # let mut pool = Pool::new();
/// # let (a, f) = (pool.intern("a"), pool.intern("f"));
/// # let mut table = SymbolTable::<Toy>::new();
/// # let file = table.add_file(());
/// // a::f(); mod a { pub fn f }
/// let mut builder = table.build(file);
/// let first = builder.record(Use::new((), a, at(0, 1)));
/// let last = builder.record(Use::new((), f, at(3, 4)).member_of(first).access(Access::Call));
/// let module = builder.declare(Declaration::new((), a, at(12, 13), ()).hoisted()).unwrap();
/// builder.enter_scope_of(module, (), 14.into());
/// let function = builder.declare(Declaration::new((), f, at(23, 24), ()).exported()).unwrap();
/// builder.finish();
///
/// assert_eq!(table.reference(last).binding().unwrap().id(), function);
/// assert_eq!(table.reference(last).access(), Access::Call);
/// ```
#[must_use = "a use has no effect until it is passed to `Builder::record`"]
pub struct Use<L: Language> {
    pub(crate) namespace: L::Namespace,
    pub(crate) name: Symbol,
    pub(crate) range: TextRange,
    pub(crate) access: Access,
    pub(crate) tag: u32,
    pub(crate) in_order: bool,
    pub(crate) route: Option<Route>,
}

/// How a reference is looked up, if not simply from its scope outwards.
#[derive(Debug, Clone, Copy, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Route {
    pub(crate) start: Start,
    pub(crate) skipped: u8,
    pub(crate) optional: bool,
}

#[derive(Debug, Clone, Copy, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) enum Start {
    #[default]
    Here,
    Outwards(ScopeId),
    Member(Place),
}

impl<L: Language> Use<L> {
    /// A read of `name`, which is written at `range` and looked up from the current scope outwards. Its declaration
    /// may come later, as with [`Builder::refer_later`](crate::Builder::refer_later).
    #[inline]
    pub fn new(namespace: L::Namespace, name: Symbol, range: TextRange) -> Self {
        Use { namespace, name, range, access: Access::Read, tag: 0, in_order: false, route: None }
    }

    /// Says what the use does with the binding.
    #[inline]
    pub fn access(self, access: Access) -> Self {
        Use { access, ..self }
    }

    /// Keeps a number of your own with the reference, such as the index of its node.
    #[inline]
    pub fn tag(self, tag: u32) -> Self {
        Use { tag, ..self }
    }

    /// Sees only what its file has declared before it, as [`Builder::refer`](crate::Builder::refer) does. Together
    /// with any of the methods below, "before" goes by [offsets](crate::Declaration::visible_from).
    #[inline]
    pub fn in_order(self) -> Self {
        Use { in_order: true, ..self }
    }

    /// Looks among the members of a place, such as the segment before this one.
    pub fn member_of(mut self, place: impl Into<Place>) -> Self {
        self.route.get_or_insert_default().start = Start::Member(place.into());
        self
    }

    /// Looks nowhere, and leaves the use to the language: the `c` of `a.b[i].c`, or the label of an argument. It is
    /// [unknowable](crate::Unresolved::Unknowable) until it gets an answer in a workspace.
    pub fn open(self) -> Self {
        self.member_of(Place::Unknown)
    }

    /// Looks from another scope of this file outwards, as Python's `global` and `nonlocal` do.
    pub fn starting_at(mut self, scope: ScopeId) -> Self {
        self.route.get_or_insert_default().start = Start::Outwards(scope);
        self
    }

    /// Passes over the bindings that have any of these [marks](crate::Declaration::marked), and over aliases of them.
    pub fn skipping(mut self, marks: u8) -> Self {
        self.route.get_or_insert_default().skipped |= marks;
        self
    }

    /// Makes this one of several readings of the same text, as Rust's `use a::b` has one for each namespace.
    ///
    /// If it finds nothing, an [alias](crate::Declaration::alias_of) of it binds nothing, and otherwise that
    /// is seen no further than its [limit](crate::Reference::limit). The text is
    /// [unresolved](crate::File::unresolved_references), once, if no reading at its range finds anything.
    pub fn optional(mut self) -> Self {
        self.route.get_or_insert_default().optional = true;
        self
    }
}

impl<L: Language> fmt::Debug for Use<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Use")
            .field("namespace", &self.namespace)
            .field("name", &self.name)
            .field("range", &self.range)
            .finish_non_exhaustive()
    }
}

/// What a reference does with its binding. A binding that nothing reads is [unused](crate::File::unused_bindings).
///
/// ```
/// use sympool_scope::Access;
///
/// assert!(Access::Update.reads() && Access::Update.writes());
/// assert!(Access::Call.reads() && !Access::Write.reads());
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Access {
    /// `x`
    Read,
    /// `x = 1`
    Write,
    /// `x += 1`
    Update,
    /// `x()`
    Call,
}

impl Access {
    /// Whether the binding's value is needed.
    #[inline]
    pub fn reads(self) -> bool {
        self != Access::Write
    }

    /// Whether the binding's value is changed.
    #[inline]
    pub fn writes(self) -> bool {
        matches!(self, Access::Write | Access::Update)
    }
}

impl Start {
    pub(crate) fn place(self) -> Option<Place> {
        if let Start::Member(place) = self { Some(place) } else { None }
    }
}
