//! Deciding what a declaration means when its scope has that name already.

use std::error::Error;
use std::fmt;

use text_size::TextRange;

use super::Builder;
use crate::describe::{BindingId, BindingIdx, Declaration, Language, ScopeIdx};
use crate::store::Succession;
use crate::table::Binding;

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
    pub(super) builder: &'b mut Builder<'t, L>,
    pub(super) declaration: Declaration<L>,
    pub(super) scope: ScopeIdx,
    pub(super) earlier: BindingIdx,
}

impl<L: Language> Redeclaration<'_, '_, L> {
    /// Where the name is written in the new declaration.
    pub fn range(&self) -> TextRange {
        self.declaration.range
    }

    /// The data of the new declaration.
    pub fn data(&self) -> &L::Data {
        &self.declaration.data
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
        self.builder.bind(self.declaration, self.scope, Succession::Shadows)
    }

    /// Makes a new binding beside the earlier one. A lookup finds the newest, and
    /// [`Binding::overloads`] leads from it to the rest.
    pub fn overload(self) -> BindingId {
        self.builder.bind(self.declaration, self.scope, Succession::Overloads)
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
