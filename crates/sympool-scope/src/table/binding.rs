//! What is stored of one binding.

use std::fmt;
use std::iter::{once, successors};

use sympool_intern::Symbol;
use text_size::TextRange;

use super::{File, Reference, Scope, view_traits};
use crate::describe::{BindingId, BindingIdx, Details, Language, Name, Numbered, Place, Reach};
use crate::store::{BindingRecord, Mode, ROOT, Succession, Trust};

/// A view of one binding: a name that a scope gives a meaning.
///
/// ```
/// # use sympool_intern::Pool;
/// # use sympool_scope::*;
/// # struct Toy;
/// # impl Language for Toy { type Namespace = (); type ScopeKind = (); type Data = (); }
/// # let at = |start: u32, end: u32| TextRange::new(start.into(), end.into());
/// # let x = Pool::new().intern("x");
/// # let mut table = SymbolTable::<Toy>::new();
/// # let file = table.add_file(());
/// // let x; x + x
/// let mut builder = table.build(file);
/// let id = builder.declare(Declaration::new((), x, at(4, 5), ())).unwrap();
/// builder.refer((), x, at(7, 8)).unwrap();
/// builder.refer((), x, at(11, 12)).unwrap();
/// builder.finish();
///
/// let uses: Vec<_> = table.binding(id).references().map(Reference::range).collect();
/// assert_eq!(uses, [at(7, 8), at(11, 12)]);
/// ```
#[doc(alias("definition", "symbol"))]
pub struct Binding<'t, L: Language> {
    pub(crate) file: File<'t, L>,
    pub(crate) idx: BindingIdx,
    pub(crate) record: &'t BindingRecord<L>,
}

view_traits!(Binding);

impl<'t, L: Language> Binding<'t, L> {
    /// The handle of this binding.
    #[inline]
    pub fn id(self) -> BindingId {
        BindingId { file: self.file.id.slot, idx: self.idx, stamp: self.record.stamp }
    }

    /// The file that declares this binding.
    #[inline]
    pub fn file(self) -> File<'t, L> {
        self.file
    }

    /// The scope that holds this binding.
    #[inline]
    pub fn scope(self) -> Scope<'t, L> {
        self.file.scope(self.record.scope)
    }

    /// The namespace of the name.
    #[inline]
    pub fn namespace(self) -> L::Namespace {
        self.record.namespace
    }

    /// The name that is bound.
    #[inline]
    pub fn name(self) -> Symbol {
        self.record.name
    }

    /// Where the name is written in its first declaration.
    #[inline]
    pub fn range(self) -> TextRange {
        self.record.range
    }

    /// What the language knows about this binding.
    #[inline]
    pub fn data(self) -> &'t L::Data {
        &self.record.data
    }

    /// Whether it is a member that any file can see.
    #[inline]
    pub fn is_exported(self) -> bool {
        self.reach().is_exported()
    }

    /// Whether it is a member of its scope: exported, if only [to a place](crate::Declaration::exported_to).
    pub fn is_member(self) -> bool {
        // The first is quicker, since details are kept apart.
        self.is_plainly_exported() || self.details().reach != Reach::Inside
    }

    /// Whether only its own file can see it, with the files that are [nested in](crate::Builder::nest_in) that.
    pub fn is_confined(self) -> bool {
        !self.is_member() || self.confinement().is_some()
    }

    /// The [marks](crate::Declaration::marked) that it was given.
    pub fn marks(self) -> u8 {
        let Some(extras) = &self.file.contents.extras else { return 0 };
        extras.marks.get(self.idx.number() as usize).copied().unwrap_or(0)
    }

    /// Where its whole definition is written: the [extent](crate::Declaration::extent) that it was given, or else
    /// its name with the first text of the scope that it owns.
    pub fn extent(self) -> TextRange {
        let body = || self.owned_scope().and_then(|scope| scope.ranges().next());
        self.given_extent()
            .unwrap_or_else(|| body().map_or(self.range(), |body| body.cover(self.range())))
    }

    /// The scope that holds its members, if that was [entered](crate::Builder::enter_scope_of) for it.
    pub fn owned_scope(self) -> Option<Scope<'t, L>> {
        let Place::Scope(scope) = self.details().members? else { return None };
        self.file.table.try_scope(scope).filter(|scope| scope.owner() == Some(self))
    }

    /// The names of the owners of the scopes around it in its file, outermost first, and then its own.
    ///
    /// ```
    /// # use sympool_intern::Pool;
    /// # use sympool_scope::*;
    /// # struct Toy;
    /// # impl Language for Toy { type Namespace = (); type ScopeKind = (); type Data = (); }
    /// # let mut pool = Pool::new();
    /// # let (point, x) = (pool.intern("Point"), pool.intern("x"));
    /// # let mut table = SymbolTable::<Toy>::new();
    /// # let (file, range) = (table.add_file(()), TextRange::default());
    /// # let mut builder = table.build(file);
    /// let class = builder.declare(Declaration::new((), point, range, ())).unwrap();
    /// builder.enter_scope_of(class, (), 0.into());
    /// let field = builder.declare(Declaration::new((), x, range, ())).unwrap();
    /// assert_eq!(builder.table().binding(field).qualified_name(), [point, x]);
    /// ```
    pub fn qualified_name(self) -> Vec<Symbol> {
        let owners = self.scope().ancestors().filter_map(Scope::owner);
        let mut names: Vec<Symbol> = once(self).chain(owners).map(Binding::name).collect();
        names.reverse();
        names
    }

    /// The reference that this binding is an [alias of](crate::Declaration::alias_of), if it is one.
    pub fn alias_of(self) -> Option<Reference<'t, L>> {
        self.file.table.try_reference(self.details().alias_of?)
    }

    /// Where the name is written in its first declaration, and in each that was merged into it.
    pub fn declarations(self) -> impl Iterator<Item = TextRange> {
        let merged = self.written().filter(move |&at| !self.is_first_declaration(at));
        once(self.range()).chain(merged.map(Reference::range))
    }

    /// This binding and the earlier ones that it [overloads](crate::Redeclaration::overload), newest
    /// first.
    pub fn overloads(self) -> impl Iterator<Item = Self> {
        successors(Some(self), |binding| {
            if binding.record.relation == Succession::Overloads {
                binding.earlier_namesake()
            } else {
                None
            }
        })
    }

    /// Whether another binding is this one, or has its name in its scope, as an overload does.
    pub(crate) fn is_beside(self, other: Self) -> bool {
        self.full_name() == other.full_name() && self.scope().identity() == other.scope().identity()
    }

    /// The binding of the same name before this one in its scope.
    #[inline]
    pub(crate) fn earlier_namesake(self) -> Option<Self> {
        Some(self.file.binding(self.file.contents.earlier_namesake(self.idx)?))
    }

    /// This binding and those of the same name before it in its scope, newest first.
    pub(crate) fn with_earlier(self) -> impl Iterator<Item = Self> {
        successors(Some(self), |binding| binding.earlier_namesake())
    }

    /// Whether a lookup that the builder ended at this binding needs no resolver.
    #[inline(always)]
    pub(crate) fn is_final(self) -> bool {
        let trust = self.file.contents.trust;
        trust == Trust::Full || trust == Trust::UnlessAlias && self.details().alias_of.is_none()
    }

    pub(crate) fn given_extent(self) -> Option<TextRange> {
        self.file.contents.extras.as_ref()?.extents.get(self.idx)
    }

    pub(crate) fn full_name(self) -> Name<L::Namespace> {
        self.record.full_name()
    }

    #[inline]
    pub(crate) fn details(self) -> Details {
        let extras = self.file.contents.extras.as_ref().filter(|_| self.record.detailed);
        extras.and_then(|extras| extras.details.get(&self.idx)).copied().unwrap_or_default()
    }

    #[inline]
    pub(crate) fn reach(self) -> Reach {
        let reach = self.details().reach;
        if reach != Reach::Outside && self.is_plainly_exported() {
            Reach::Everywhere
        } else {
            reach
        }
    }

    /// Whether it was declared as exported, in a scope that can have members.
    #[inline]
    fn is_plainly_exported(self) -> bool {
        self.record.exported && (self.record.scope == ROOT || self.scope().extras().is_some())
    }

    /// The scope that it is exported to, if that is this file's alone.
    pub(crate) fn confinement(self) -> Option<Scope<'t, L>> {
        let scope = match self.reach().place()? {
            Place::Scope(scope) => self.file.table.try_scope(scope)?,
            Place::File(file) if file == self.file.id => self.file.root(),
            _ => return None,
        };
        scope.shared().is_none().then_some(scope)
    }

    /// The declarations that have a record of their own, which tells the scope where each is written.
    pub(crate) fn written(self) -> impl Iterator<Item = Reference<'t, L>> {
        self.mentions().filter(|mention| mention.record.mode == Mode::Merged)
    }

    /// Whether one of the [`written`](Self::written) records only tells the scope of the first declaration.
    pub(crate) fn is_first_declaration(self, at: Reference<'t, L>) -> bool {
        at.record.scope != self.record.scope && at.range() == self.range() && !at.range().is_empty()
    }

    pub(crate) fn mentions(self) -> impl Iterator<Item = Reference<'t, L>> {
        self.file.index().mentions.of(self.idx).map(move |idx| self.file.reference(idx))
    }
}

impl<L: Language> fmt::Debug for Binding<'_, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Binding")
            .field("id", &self.id())
            .field("namespace", &self.namespace())
            .field("name", &self.name())
            .field("range", &self.range())
            .finish_non_exhaustive()
    }
}
