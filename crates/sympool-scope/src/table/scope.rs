//! What is stored of one scope, open or closed.

use std::fmt;
use std::iter::successors;

use sympool_intern::Symbol;
use text_size::TextRange;

use super::{Binding, File, view_traits};
use crate::describe::{BindingIdx, Edge, Language, Name, ScopeId, ScopeIdx};
use crate::store::{Edges, ScopeExtras, ScopeRecord};

/// A view of one scope.
///
/// ```
/// # use sympool_intern::Pool;
/// # use sympool_scope::*;
/// # struct Toy;
/// # impl Language for Toy { type Namespace = (); type ScopeKind = (); type Data = (); }
/// # let at = |start: u32, end: u32| TextRange::new(start.into(), end.into());
/// # let mut pool = Pool::new();
/// # let (point, x) = (pool.intern("Point"), pool.intern("x"));
/// # let mut table = SymbolTable::<Toy>::new();
/// # let file = table.add_file(());
/// // struct Point { x }
/// let mut builder = table.build(file);
/// builder.declare(Declaration::new((), point, at(7, 12), ())).unwrap();
/// let members = builder.enter_scope((), 13.into());
/// builder.declare(Declaration::new((), x, at(15, 16), ())).unwrap();
/// builder.leave_scope(18.into());
/// builder.finish();
///
/// let members = table.scope(members);
/// assert!(members.get((), x).is_some());
/// assert!(members.get((), point).is_none());
/// assert!(members.lookup((), point).is_ok());
/// ```
pub struct Scope<'t, L: Language> {
    pub(crate) file: File<'t, L>,
    pub(crate) idx: ScopeIdx,
    pub(crate) record: &'t ScopeRecord<L>,
}

view_traits!(Scope);

/// The two sets of a scope's bindings. Each may have a name that the other has too.
#[derive(Clone, Copy)]
pub(crate) enum Shelf {
    Ordinary,
    /// Those that are seen only from outside.
    Outward,
}

impl<'t, L: Language> Scope<'t, L> {
    /// The handle of this scope.
    #[inline]
    pub fn id(self) -> ScopeId {
        ScopeId { file: self.file.id.slot, idx: self.idx, stamp: self.record.stamp }
    }

    /// The file that holds this scope.
    #[inline]
    pub fn file(self) -> File<'t, L> {
        self.file
    }

    /// What opened this scope.
    #[inline]
    pub fn kind(self) -> L::ScopeKind {
        self.record.kind
    }

    /// The text that this scope covers. One that was never left, such as the outermost, ends at
    /// `u32::MAX`. Of several [`ranges`](Self::ranges), it is the one in which the scope was last entered.
    #[inline]
    pub fn range(self) -> TextRange {
        self.record.range
    }

    /// All the text that this scope [covers](crate::Builder::cover), in order.
    pub fn ranges(self) -> impl Iterator<Item = TextRange> {
        let mut ranges = self.extras().map_or(Vec::new(), |extras| extras.ranges().to_vec());
        ranges.push(self.range());
        ranges.sort_by_key(|range| range.start());
        ranges.into_iter()
    }

    /// The binding whose members this scope [holds](crate::Builder::enter_scope_of).
    pub fn owner(self) -> Option<Binding<'t, L>> {
        self.file.table.try_binding(self.extras()?.owner?)
    }

    /// The number of scopes around this one.
    #[inline]
    pub fn depth(self) -> usize {
        self.record.depth as usize
    }

    /// The scope directly around this one.
    #[inline]
    pub fn parent(self) -> Option<Self> {
        self.record.parent.get().map(|idx| self.file.scope(idx))
    }

    /// This scope and those around it, innermost first.
    #[inline]
    pub fn ancestors(self) -> impl Iterator<Item = Self> {
        successors(Some(self), |scope| scope.parent())
    }

    /// The scopes directly inside this one.
    pub fn children(self) -> impl Iterator<Item = Self> {
        self.file.index().children.of(self.idx).map(move |idx| self.file.scope(idx))
    }

    /// The bindings of this scope, in order of declaration, without those that are
    /// [only exported](crate::Declaration::exported_only).
    #[inline]
    pub fn bindings(self) -> impl Iterator<Item = Binding<'t, L>> {
        let file = self.file;
        file.contents.bindings_in(self.idx).map(move |(idx, record)| Binding { file, idx, record })
    }

    /// The newest binding of a name in this scope alone, exported or not. Unlike
    /// [`member_of`](Self::member_of), it follows no alias and no edge.
    #[inline]
    pub fn get(self, namespace: L::Namespace, name: Symbol) -> Option<Binding<'t, L>> {
        self.file
            .contents
            .newest(self.idx, Name::new(namespace, name))
            .map(|idx| self.file.binding(idx))
    }

    #[inline]
    pub(crate) fn extras(self) -> Option<&'t ScopeExtras<L>> {
        self.record.extras.as_deref()
    }

    pub(crate) fn edges(self) -> &'t [Edge] {
        self.extras().map_or(&[], ScopeExtras::edges)
    }

    #[inline]
    pub(crate) fn edge_lists(self) -> Option<&'t Edges<L::Namespace>> {
        self.extras()?.edges.as_deref()
    }

    /// Whether an edge adds to its members.
    pub(crate) fn passes_on(self) -> bool {
        self.edge_lists().is_some_and(|edges| edges.any_passed_on())
    }

    /// Its bindings that are members, and then those that are seen only from outside.
    pub(crate) fn members(self) -> impl Iterator<Item = Binding<'t, L>> {
        self.all_bindings().filter(|binding| binding.is_member())
    }

    /// Its bindings, and then those that are seen only from outside.
    pub(crate) fn all_bindings(self) -> impl Iterator<Item = Binding<'t, L>> {
        let mut outward: Vec<BindingIdx> = Vec::new();
        if let Some(rare) = self.extras().and_then(|extras| extras.rare.as_ref()) {
            for &newest in rare.outward.values() {
                outward.extend(self.file.binding(newest).with_earlier().map(|it| it.idx));
            }
            outward.sort_unstable();
        }
        self.bindings().chain(outward.into_iter().map(move |idx| self.file.binding(idx)))
    }

    /// The newest binding of a name on one shelf.
    #[inline]
    pub(crate) fn newest(self, name: Name<L::Namespace>, shelf: Shelf) -> Option<Binding<'t, L>> {
        let idx = match shelf {
            Shelf::Ordinary => self.file.contents.newest(self.idx, name),
            Shelf::Outward => self.file.contents.newest_outward(self.idx, name),
        };
        Some(self.file.binding(idx?))
    }

    /// The bindings of a name on one shelf, newest first.
    pub(crate) fn namesakes(
        self,
        name: Name<L::Namespace>,
        shelf: Shelf,
    ) -> impl Iterator<Item = Binding<'t, L>> {
        self.namesakes_from(None, name, shelf)
    }

    /// The same, from `start` on if that is one of them.
    #[inline]
    pub(crate) fn namesakes_from(
        self,
        start: Option<Binding<'t, L>>,
        name: Name<L::Namespace>,
        shelf: Shelf,
    ) -> impl Iterator<Item = Binding<'t, L>> {
        let first = match start {
            Some(start) if start.scope() == self && start.full_name() == name => Some(start),
            _ => self.newest(name, shelf),
        };
        successors(first, |binding| binding.earlier_namesake())
    }

    /// Whether either shelf has the name.
    pub(crate) fn declares(self, name: Name<L::Namespace>) -> bool {
        self.newest(name, Shelf::Ordinary).is_some() || self.newest(name, Shelf::Outward).is_some()
    }
}

impl<L: Language> fmt::Debug for Scope<'_, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scope")
            .field("id", &self.id())
            .field("kind", &self.kind())
            .field("range", &self.range())
            .finish()
    }
}
