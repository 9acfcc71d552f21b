//! Declaring a name, and deciding what it means when its scope has that name already.

use std::error::Error;
use std::fmt;

use sympool_intern::Symbol;
use text_size::{TextRange, TextSize};

use crate::contents::Relation;
use crate::extras::Details;
use crate::place::Reach;
use crate::slots::Key;
use crate::{Binding, BindingId, Builder, Language, Place, ReferenceId, ScopeId};

/// A name to bind, for [`Builder::declare`].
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

impl<L: Language> Declaration<L> {
    /// Declares `name`, which is written at `range`, in the current scope and from there on.
    #[inline]
    pub fn new(namespace: L::Namespace, name: Symbol, range: TextRange, data: L::Data) -> Self {
        let visible_from = range.start();
        let (scope, exported, extent, details) = (None, false, None, None);
        Declaration {
            namespace,
            name,
            range,
            visible_from,
            scope,
            exported,
            marks: 0,
            extent,
            details,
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
    /// [`Builder::refer_later`].
    #[inline]
    pub fn hoisted(self) -> Self {
        self.visible_from(TextSize::new(0))
    }

    /// Declares into another scope of the same file, open or closed, as for a label in C or a `var`
    /// in JavaScript. [`Builder::enclosing_scope`] finds one by its kind. A rename keeps the name apart from
    /// those of the scopes in between.
    #[inline]
    pub fn in_scope(mut self, scope: ScopeId) -> Self {
        self.scope = Some(scope);
        self
    }

    /// Makes the binding a member of its scope, which paths, edges and imports can find.
    ///
    /// This has no effect in a scope that nothing can lead to: one that is not the outermost, has no
    /// [owner](Builder::enter_scope_of), is not shared, and is no [`Place`].
    #[inline]
    pub fn exported(mut self) -> Self {
        self.exported = true;
        self
    }

    /// Makes the binding a member for what is written within one place, as with `private` or Rust's `pub(in …)`. For
    /// the rest it is [private](crate::Unresolved::Private).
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
    /// a scope that follows, use [`Builder::enter_scope_of`].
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

/// A declaration of a name that its scope already binds. The language decides what that means.
///
/// Nothing has changed yet: dropping this is the same as [`refuse`](Self::refuse).
///
/// ```
/// # use sympool_intern::Pool;
/// # use sympool_scope::*;
/// # struct Toy;
/// # impl Language for Toy { type Namespace = (); type ScopeKind = (); type Data = &'static str; }
/// # let f = Pool::new().intern("f");
/// # let mut table = SymbolTable::<Toy>::new();
/// # let file = table.add_file(());
/// # let mut builder = table.build(file);
/// let mut declare = |signature| {
///     match builder.declare(Declaration::new((), f, TextRange::default(), signature)) {
///         Ok(binding) => binding,
///         Err(again) if *again.earlier().data() == signature => again.merge(),
///         Err(again) => again.overload(),
///     }
/// };
/// let first = declare("f(int)");
/// assert_eq!(declare("f(int)"), first);
/// let last = declare("f(char)");
///
/// let all: Vec<_> = builder.table().binding(last).overloads().map(|f| *f.data()).collect();
/// assert_eq!(all, ["f(char)", "f(int)"]);
/// ```
pub struct Redeclaration<'b, 't, L: Language> {
    pub(crate) builder: &'b mut Builder<'t, L>,
    pub(crate) declaration: Declaration<L>,
    pub(crate) scope: Key,
    pub(crate) earlier: Key,
}

impl<L: Language> Redeclaration<'_, '_, L> {
    /// Where the name is written in the new declaration.
    pub fn range(&self) -> TextRange {
        self.declaration.range
    }

    /// The newest binding of the name in that scope.
    pub fn earlier(&self) -> Binding<'_, L> {
        self.builder.file().binding(self.earlier)
    }

    /// Leaves the table as it was, and returns the earlier binding.
    pub fn refuse(self) -> BindingId {
        self.earlier().id()
    }

    /// Takes this for one more declaration of the earlier binding, which keeps its data, and returns
    /// that binding. [`Binding::declarations`] lists each place. The binding gains the exports and marks of the new
    /// declaration, and its members and extent if it has none. It does not become an alias.
    pub fn merge(self) -> BindingId {
        self.merge_with(|_, _| {})
    }

    /// Like [`merge`](Self::merge), and lets `combine` fold the new data into the earlier.
    pub fn merge_with(self, combine: impl FnOnce(&mut L::Data, L::Data)) -> BindingId {
        let id = self.builder.merge(&self.declaration, self.earlier);
        combine(&mut self.builder[id], self.declaration.data);
        id
    }

    /// Makes a new binding that hides the earlier one from here on.
    pub fn shadow(self) -> BindingId {
        self.builder.bind(self.declaration, self.scope, Relation::Shadows)
    }

    /// Makes a new binding beside the earlier one. A lookup finds the newest, and
    /// [`Binding::overloads`] leads from it to the rest.
    pub fn overload(self) -> BindingId {
        self.builder.bind(self.declaration, self.scope, Relation::Overloads)
    }
}

impl<L: Language> fmt::Debug for Redeclaration<'_, '_, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Redeclaration")
            .field("declaration", &self.declaration)
            .field("earlier", &self.earlier())
            .finish()
    }
}

impl<L: Language> fmt::Display for Redeclaration<'_, '_, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (here, earlier) = (self.declaration.range, self.earlier().range());
        write!(f, "the name at {here:?} is already declared in its scope, at {earlier:?}")
    }
}

impl<L: Language> Error for Redeclaration<'_, '_, L> {}
