//! Declaring a name, and deciding what it means when its scope has that name already.

use std::error::Error;
use std::fmt;

use sympool_intern::Symbol;
use text_size::{TextRange, TextSize};

use crate::contents::Relation;
use crate::slots::Key;
use crate::{Binding, BindingId, Builder, Language, ScopeId};

/// A name to bind, for [`Builder::declare`].
#[must_use = "a declaration binds nothing until it is passed to `Builder::declare`"]
pub struct Declaration<L: Language> {
    pub(crate) namespace: L::Namespace,
    pub(crate) name: Symbol,
    pub(crate) range: TextRange,
    pub(crate) visible_from: TextSize,
    pub(crate) scope: Option<ScopeId>,
    pub(crate) exported: bool,
    pub(crate) data: L::Data,
}

impl<L: Language> Declaration<L> {
    /// Declares `name`, which is written at `range`, in the current scope and from there on.
    #[inline]
    pub fn new(namespace: L::Namespace, name: Symbol, range: TextRange, data: L::Data) -> Self {
        let visible_from = range.start();
        Declaration { namespace, name, range, visible_from, scope: None, exported: false, data }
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
    /// in JavaScript. [`Builder::enclosing_scope`] finds one by its kind.
    #[inline]
    pub fn in_scope(mut self, scope: ScopeId) -> Self {
        self.scope = Some(scope);
        self
    }

    /// Offers the binding to files that import this one. Only the outermost scope can export, and
    /// elsewhere this has no effect.
    #[inline]
    pub fn exported(mut self) -> Self {
        self.exported = true;
        self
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
    /// that binding. [`Binding::declarations`] lists each place.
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
