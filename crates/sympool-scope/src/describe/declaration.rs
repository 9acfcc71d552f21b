//! Describing a declaration.

use std::fmt;

use sympool_intern::Symbol;
use text_size::{TextRange, TextSize};

use super::{Language, Place, Reach, ReferenceId, ScopeId};

/// A name to bind, for [`Builder::declare`](crate::Builder::declare).
#[must_use = "a declaration binds nothing until it is passed to `Builder::declare`"]
pub struct Declaration<L: Language> {
    pub(crate) namespace: L::Namespace,
    pub(crate) name: Symbol,
    pub(crate) range: TextRange,
    pub(crate) visible_from: TextSize,
    pub(crate) scope: Option<ScopeId>,
    pub(crate) exported: bool,
    pub(crate) marks: u8,
    pub(crate) extent: Option<TextRange>,
    pub(crate) details: Option<Details>,
    pub(crate) data: L::Data,
}

/// What few bindings have, and so is stored apart from them.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Details {
    pub(crate) alias_of: Option<ReferenceId>,
    pub(crate) members: Option<Place>,
    /// [`Reach::Inside`] leaves it to the binding's `exported`.
    pub(crate) reach: Reach,
}

impl Details {
    pub(crate) fn places(self) -> impl Iterator<Item = Place> {
        [self.alias_of.map(Place::Path), self.members, self.reach.place()].into_iter().flatten()
    }
}

impl<L: Language> Declaration<L> {
    /// Declares `name`, which is written at `range`, in the current scope and from there on.
    #[inline]
    pub fn new(namespace: L::Namespace, name: Symbol, range: TextRange, data: L::Data) -> Self {
        Declaration {
            namespace,
            name,
            range,
            visible_from: range.start(),
            scope: None,
            exported: false,
            marks: 0,
            extent: None,
            details: None,
            data,
        }
    }

    /// Sets the offset from which questions such as [`File::lookup_at`](crate::File::lookup_at) see
    /// the binding: the end of the statement, for a `let` whose value cannot use its own name.
    ///
    /// The builder's own lookups go by the order of calls, not by offsets.
    #[inline]
    pub fn visible_from(mut self, offset: TextSize) -> Self {
        self.visible_from = offset;
        self
    }

    /// Makes the binding visible at every offset of its scope.
    ///
    /// Either declare it before you walk the scope, or make the references to it with
    /// [`Builder::refer_later`](crate::Builder::refer_later).
    #[inline]
    pub fn hoisted(self) -> Self {
        self.visible_from(TextSize::new(0))
    }

    /// Declares into another scope of the same file, open or closed, as for a label in C or a `var`
    /// in JavaScript. [`Builder::enclosing_scope`](crate::Builder::enclosing_scope) finds one by its kind.
    /// A rename keeps the name apart from those of the scopes in between.
    #[inline]
    pub fn in_scope(mut self, scope: ScopeId) -> Self {
        self.scope = Some(scope);
        self
    }

    /// Makes the binding a member of its scope, which paths, edges and imports can find.
    ///
    /// This has no effect in a scope that nothing can lead to: one that is not the outermost, has no
    /// [owner](crate::Builder::enter_scope_of), is not shared, and is no [`Place`].
    #[inline]
    #[doc(alias = "public")]
    pub fn exported(mut self) -> Self {
        self.exported = true;
        self
    }

    /// Makes the binding a member for what is written within one place, as with `private` or Rust's `pub(in …)`. For
    /// the rest it is [private](crate::Unresolved::Private).
    #[doc(alias("private", "visibility"))]
    pub fn exported_to(mut self, place: impl Into<Place>) -> Self {
        self.details.get_or_insert_default().reach = Reach::Within(place.into());
        self
    }

    /// Makes the binding a member that no bare name finds, like the `y` of JavaScript's `export { x as y }`. It does
    /// not redeclare the scope's other bindings, and comes before them as a member.
    pub fn exported_only(mut self) -> Self {
        self.details.get_or_insert_default().reach = Reach::Outside;
        self
    }

    /// Makes the binding another name for what a reference of this file leads to.
    ///
    /// Questions look through an alias. If its path is broken they stop at the alias, so the fault is reported once.
    /// An alias that is written at the same range as that reference, like `import { k }`, is renamed with its target.
    ///
    /// ```
    /// # use sympool_intern::Pool;
    /// # use sympool_scope::*;
    /// # struct Toy;
    /// # impl Language for Toy { type Namespace = (); type ScopeKind = (); type Data = (); }
    /// # let at = |start: u32, end: u32| TextRange::new(start.into(), end.into());
    /// # let mut pool = Pool::new();
    /// # let (k, m) = (pool.intern("k"), pool.intern("m"));
    /// let mut table = SymbolTable::<Toy>::new();
    /// let (main, library) = (table.add_file(()), table.add_file(()));
    /// let target = table.build(library).declare(Declaration::new((), k, at(0, 1), ()).exported()).unwrap();
    ///
    /// // import { k as m } from library; m
    /// let mut builder = table.build(main);
    /// let path = builder.record(Use::new((), k, at(9, 10)).member_of(library));
    /// builder.declare(Declaration::new((), m, at(14, 15), ()).alias_of(path)).unwrap();
    /// assert_eq!(builder.refer((), m, at(32, 33)), Ok(target));
    /// ```
    pub fn alias_of(mut self, path: ReferenceId) -> Self {
        self.details.get_or_insert_default().alias_of = Some(path);
        self
    }

    /// Gives the binding the members of a place: a module that is another file, or a variable of a declared type. For
    /// a scope that follows, use [`Builder::enter_scope_of`](crate::Builder::enter_scope_of).
    pub fn with_members(mut self, place: impl Into<Place>) -> Self {
        self.details.get_or_insert_default().members = Some(place.into());
        self
    }

    /// Sets some of eight bits whose meaning is yours, such as "is a field". A [use](crate::Use::skipping) or an
    /// [edge](crate::Edge::skipping) can pass over the bindings that have one.
    pub fn marked(mut self, marks: u8) -> Self {
        self.marks |= marks;
        self
    }

    /// Says where the whole definition is written. A use in there is [recursive](crate::Reference::is_recursive).
    #[inline]
    pub fn extent(mut self, extent: TextRange) -> Self {
        self.extent = Some(extent);
        self
    }

    #[inline(always)]
    pub(crate) fn is_outward(&self) -> bool {
        self.details.is_some_and(|details| details.reach == Reach::Outside)
    }
}

impl<L: Language> fmt::Debug for Declaration<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Declaration")
            .field("namespace", &self.namespace)
            .field("name", &self.name)
            .field("range", &self.range)
            .finish_non_exhaustive()
    }
}
