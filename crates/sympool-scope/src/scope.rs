//! Questions about one scope, open or closed.

use std::fmt;
use std::iter::successors;

use sympool_intern::Symbol;
use text_size::TextRange;

use crate::contents::{Name, ScopeRecord};
use crate::edges::Edges;
use crate::extras::ScopeExtras;
use crate::id::view_traits;
use crate::resolve::{Origin, Query};
use crate::slots::Key;
use crate::{Binding, Edge, File, Language, ScopeId, Unresolved};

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
    pub(crate) key: Key,
    pub(crate) record: &'t ScopeRecord<L>,
}

view_traits!(Scope);

impl<'t, L: Language> Scope<'t, L> {
    /// The handle of this scope.
    #[inline]
    pub fn id(self) -> ScopeId {
        ScopeId { file: self.file.id.slot, key: self.key, stamp: self.record.stamp }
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
        let mut ranges = self.extras().map_or(Vec::new(), |extras| extras.ranges.clone());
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
        self.record.parent.map(|key| self.file.scope(key))
    }

    /// This scope and those around it, innermost first.
    #[inline]
    pub fn ancestors(self) -> impl Iterator<Item = Self> {
        successors(Some(self), |scope| scope.parent())
    }

    /// The scopes directly inside this one.
    pub fn children(self) -> impl Iterator<Item = Self> {
        self.file.index().children.of(self.key).map(move |key| self.file.scope(key))
    }

    /// The bindings of this scope, in order of declaration, without those that are
    /// [only exported](crate::Declaration::exported_only).
    #[inline]
    pub fn bindings(self) -> impl Iterator<Item = Binding<'t, L>> {
        let file = self.file;
        file.contents.bindings_in(self.key).map(move |(key, record)| Binding { file, key, record })
    }

    /// The newest binding of a name in this scope alone, exported or not. It follows no alias and no edge, as
    /// [`member_of`](Self::member_of) does.
    #[inline]
    pub fn get(self, namespace: L::Namespace, name: Symbol) -> Option<Binding<'t, L>> {
        self.file.contents.newest(self.key, (namespace, name)).map(|key| self.file.binding(key))
    }

    /// Looks for a name in this scope, those around it and their edges, whatever the order of
    /// declaration. [`File::lookup_at`] respects that order.
    ///
    /// # Errors
    ///
    /// If nothing binds the name, or several imports do.
    pub fn lookup(
        self,
        namespace: L::Namespace,
        name: Symbol,
    ) -> Result<Binding<'t, L>, Unresolved> {
        Query::new(self, namespace).binding(name)
    }

    /// What `owner.name` would mean if it were written in this scope. A type checker can ask this for the type of a
    /// value, and record the answer with [`Builder::refer_to`](crate::Builder::refer_to).
    ///
    /// ```
    /// # use sympool_intern::Pool;
    /// # use sympool_scope::*;
    /// # struct Toy;
    /// # impl Language for Toy { type Namespace = (); type ScopeKind = (); type Data = (); }
    /// # let mut pool = Pool::new();
    /// # let [account, name, pin] = ["Account", "name", "pin"].map(|name| pool.intern(name));
    /// # let mut table = SymbolTable::<Toy>::new();
    /// # let (file, range) = (table.add_file(()), TextRange::default());
    /// // class Account { public name; private pin }
    /// let mut builder = table.build(file);
    /// let class = builder.declare(Declaration::new((), account, range, ())).unwrap();
    /// let body = builder.enter_scope_of(class, (), 0.into());
    /// builder.declare(Declaration::new((), name, range, ()).exported()).unwrap();
    /// let secret = builder.declare(Declaration::new((), pin, range, ()).exported_to(body)).unwrap();
    /// builder.finish();
    ///
    /// let (outside, class) = (table.file(file).root(), table.binding(class));
    /// assert_eq!(outside.member_of(class, (), pin), Err(Unresolved::Private(secret)));
    /// assert_eq!(outside.members_of(class, ()).count(), 1);
    /// assert_eq!(table.scope(body).members_of(class, ()).count(), 2);
    /// ```
    ///
    /// # Errors
    ///
    /// If `owner` has no such member that can be seen from here, or several.
    pub fn member_of(
        self,
        owner: Binding<'t, L>,
        namespace: L::Namespace,
        name: Symbol,
    ) -> Result<Binding<'t, L>, Unresolved> {
        self.query_into(owner, namespace)?.binding(name)
    }

    /// Each name that [`member_of`](Self::member_of) would resolve, with its binding: the completions after a `.`.
    pub fn members_of(
        self,
        owner: Binding<'t, L>,
        namespace: L::Namespace,
    ) -> impl Iterator<Item = (Symbol, Binding<'t, L>)> {
        self.query_into(owner, namespace).into_iter().flat_map(Query::alternatives)
    }

    fn query_into(
        self,
        owner: Binding<'t, L>,
        namespace: L::Namespace,
    ) -> Result<Query<'t, L>, Unresolved> {
        let origin = Origin::Member(owner.target().members_place()?);
        Ok(Query { origin, ..Query::new(self, namespace) })
    }

    pub(crate) fn extras(self) -> Option<&'t ScopeExtras<L>> {
        self.file.contents.extras.as_ref()?.scopes.get(&self.key)
    }

    pub(crate) fn edges(self) -> &'t [Edge] {
        self.extras().map_or(&[], ScopeExtras::edges)
    }

    pub(crate) fn edge_index(self) -> Option<&'t Edges<L>> {
        self.extras()?.edges.as_deref()
    }

    /// Whether an edge adds to its members.
    pub(crate) fn passes_on(self) -> bool {
        self.edge_index().is_some_and(|edges| edges.any_member)
    }

    /// Its bindings, and then those that are seen only from outside.
    pub(crate) fn all_bindings(self) -> impl Iterator<Item = Binding<'t, L>> {
        let newest = self.extras().into_iter().flat_map(|extras| extras.outward.values());
        let mut outward: Vec<Key> =
            newest.flat_map(|&key| self.file.contents.namesakes(key)).collect();
        outward.sort_unstable();
        self.bindings().chain(outward.into_iter().map(move |key| self.file.binding(key)))
    }

    /// The bindings of a name, newest first: those that are seen only from outside, or the others.
    pub(crate) fn namesakes(
        self,
        name: Name<L>,
        outward: bool,
    ) -> impl Iterator<Item = Binding<'t, L>> {
        let contents = self.file.contents;
        let newest = if outward {
            contents.newest_outward(self.key, name)
        } else {
            contents.newest(self.key, name)
        };
        newest
            .into_iter()
            .flat_map(|key| contents.namesakes(key))
            .map(move |key| self.file.binding(key))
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
