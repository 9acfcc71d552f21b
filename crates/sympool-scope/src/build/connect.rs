//! Tying scopes to bindings, to other scopes and to other files.

use text_size::{TextRange, TextSize};

use super::Builder;
use crate::describe::{
    BindingId, Details, Edge, FileId, Language, Name, Place, ScopeId, ScopeIdx, Sharing,
};
use crate::store::{Contents, END_OF_TEXT, ROOT, Trust};
use crate::table::Binding;

impl<L: Language> Builder<'_, L> {
    /// Opens a scope that holds the members of a binding: the body of a module, a class or an enum. [`Use`](crate::Use)
    /// has an example.
    ///
    /// A binding can own several scopes, as when a function is defined twice. Its members are those of the first.
    ///
    /// # Panics
    ///
    /// If the binding is stale, or of another file.
    #[track_caller]
    pub fn enter_scope_of(
        &mut self,
        owner: BindingId,
        kind: L::ScopeKind,
        start: TextSize,
    ) -> ScopeId {
        let idx = self.own_binding(owner).idx;
        let id = self.enter_scope(kind, start);
        let contents = self.extend();
        contents.scope_extras_mut(id.idx).owner = Some(owner);
        contents.describe(idx, Details { members: Some(id.into()), ..Details::default() });
        id
    }

    /// Opens a closed scope again at offset `start`, like a namespace in C++. Unlike with
    /// [`reenter_scope`](Self::reenter_scope), the text since it was left does not become part of it.
    ///
    /// # Panics
    ///
    /// Unless the scope lies directly inside the current one.
    #[track_caller]
    pub fn reopen_scope(&mut self, scope: ScopeId, start: TextSize) {
        let before = self.table.scope(scope).range();
        self.reenter_scope(scope);
        self.cover(before);
        let contents = self.extend();
        contents.scopes[scope.idx].range = TextRange::new(start, END_OF_TEXT);
        contents.lower_trust(Trust::None);
    }

    /// Makes the current scope cover one more range, apart from the text between entering and leaving it. In Python,
    /// the first iterable of a comprehension lies in the middle of its scope, and does not belong to it.
    ///
    /// ```
    /// # use sympool_scope::*;
    /// # struct Toy;
    /// # impl Language for Toy { type Namespace = (); type ScopeKind = (); type Data = (); }
    /// # let mut table = SymbolTable::<Toy>::new();
    /// # let file = table.add_file(());
    /// # let mut builder = table.build(file);
    /// // [x for x in xs if x]
    /// builder.enter_scope((), 14.into());
    /// builder.cover(TextRange::new(0.into(), 12.into()));
    /// builder.leave_scope(20.into());
    /// builder.finish();
    /// assert_eq!([1, 12, 18].map(|at| table.file(file).scope_at(at.into()).depth()), [1, 0, 1]);
    /// ```
    pub fn cover(&mut self, range: TextRange) {
        let scope = self.current;
        self.extend().scope_extras_mut(scope).rare_mut().ranges.push(range);
    }

    /// Gives the current scope an edge. It also serves the references that are already recorded. [`Edge`] has an
    /// example.
    ///
    /// # Panics
    ///
    /// If the edge was given a scope or a reference that is stale, or of another file.
    #[track_caller]
    pub fn add_edge(&mut self, edge: Edge) {
        self.add_edge_to(self.scope().id(), edge);
    }

    /// Like [`add_edge`](Self::add_edge), for any scope of this file, such as the outermost.
    ///
    /// ```
    /// # use sympool_intern::Pool;
    /// # use sympool_scope::*;
    /// # struct Toy;
    /// # impl Language for Toy { type Namespace = (); type ScopeKind = (); type Data = (); }
    /// # let (mut pool, mut table, range) = (Pool::new(), SymbolTable::<Toy>::new(), TextRange::default());
    /// # let (main, library) = (table.add_file(()), table.add_file(()));
    /// let name = pool.intern("helper");
    /// let helper = table.build(library).declare(Declaration::new((), name, range, ()).exported()).unwrap();
    ///
    /// let mut builder = table.build(main);
    /// let outermost = builder.scope().id();
    /// builder.enter_scope((), 0.into());
    /// builder.add_edge_to(outermost, Edge::new(library, range));
    /// builder.finish();
    /// assert_eq!(table.scope(outermost).lookup((), name).unwrap().id(), helper);
    /// ```
    ///
    /// # Panics
    ///
    /// If the scope is stale, or of another file, or the edge was given such a scope or reference.
    #[track_caller]
    pub fn add_edge_to(&mut self, scope: ScopeId, edge: Edge) {
        self.check(scope.into());
        for place in edge.places() {
            self.check(place);
        }
        self.connect(scope.idx, edge, None);
    }

    /// Makes the current scope one with the shared scopes of the same qualified name in other files: a package. What
    /// any part exports is found from every part.
    ///
    /// The bindings that own the parts count as one. The scopes around become shared too, except the outermost: share
    /// that as well for a package to be found by its bare name.
    ///
    /// ```
    /// # use sympool_intern::Pool;
    /// # use sympool_scope::*;
    /// # struct Toy;
    /// # impl Language for Toy { type Namespace = (); type ScopeKind = (); type Data = (); }
    /// # let mut pool = Pool::new();
    /// # let [shapes, circle, square] = ["shapes", "circle", "square"].map(|name| pool.intern(name));
    /// # let (mut table, range) = (SymbolTable::<Toy>::new(), TextRange::default());
    /// let [first, second] = [circle, square].map(|name| {
    ///     let file = table.add_file(());
    ///     let mut builder = table.build(file);
    ///     let package = builder.declare(Declaration::new((), shapes, range, ())).unwrap();
    ///     builder.enter_scope_of(package, (), 0.into());
    ///     builder.share_scope(Sharing::Everywhere);
    ///     builder.declare(Declaration::new((), name, range, ()).exported()).unwrap()
    /// });
    /// assert_eq!(table.binding(first).scope().lookup((), square).unwrap().id(), second);
    /// ```
    #[doc(alias("package", "namespace"))]
    pub fn share_scope(&mut self, sharing: Sharing) {
        let around = self
            .scope()
            .ancestors()
            .skip(1)
            .take_while(|outer| outer.depth() > 0 && outer.shared().is_none());
        let around: Vec<ScopeIdx> = around.map(|outer| outer.idx).collect();
        for idx in around.into_iter().rev().chain([self.current]) {
            let shared = self.file().scope(idx).shared_as(sharing);
            self.extend().share(idx, shared);
        }
        self.forget_edges();
    }

    /// Says that this file lies inside another, as the file of a Rust module does. What is
    /// [exported to](crate::Declaration::exported_to) that file, or to one that it lies in, can then be seen from here.
    ///
    /// ```
    /// # use sympool_intern::Pool;
    /// # use sympool_scope::*;
    /// # struct Toy;
    /// # impl Language for Toy { type Namespace = (); type ScopeKind = (); type Data = (); }
    /// # let (mut table, helper, range) = (SymbolTable::<Toy>::new(), Pool::new().intern("helper"), TextRange::default());
    /// // In lib.rs: mod inner; fn helper. In inner.rs: super::helper
    /// let (library, inner) = (table.add_file(()), table.add_file(()));
    /// table.build(library).declare(Declaration::new((), helper, range, ()).exported_to(library)).unwrap();
    /// let mut builder = table.build(inner);
    /// let call = builder.record(Use::new((), helper, range).member_of(library));
    /// assert!(matches!(builder.table().reference(call).binding(), Err(Unresolved::Private(_))));
    /// builder.nest_in(library);
    /// assert!(builder.table().reference(call).binding().is_ok());
    /// ```
    pub fn nest_in(&mut self, parent: FileId) {
        self.extend().extras_mut().parent = Some(parent);
        self.forget_edges();
    }

    /// Does for a binding what [`Declaration::exported`](crate::Declaration::exported) does for a new one.
    ///
    /// # Panics
    ///
    /// If the binding is stale, or of another file.
    #[track_caller]
    pub fn export(&mut self, binding: BindingId) {
        let idx = self.own_binding(binding).idx;
        self.contents_mut().bindings[idx].exported = true;
    }

    /// Sets the [extent](crate::Declaration::extent) of a binding, for a parser that learns it at the end.
    ///
    /// # Panics
    ///
    /// If the binding is stale, or of another file.
    #[track_caller]
    pub fn set_extent(&mut self, binding: BindingId, extent: TextRange) {
        let idx = self.own_binding(binding).idx;
        self.extend().extras_mut().extents.set(idx, extent);
    }

    pub(super) fn connect(
        &mut self,
        scope: ScopeIdx,
        edge: Edge,
        only: Option<Name<L::Namespace>>,
    ) {
        if let Place::File(source) = edge.target {
            self.table.add_user(source, self.file);
            if scope != ROOT {
                self.inner_edge_targets.push(source);
            }
        }
        self.extend().add_edge(scope, edge, only);
        self.forget_edges();
    }

    /// Comes after each change to what the file sees of others.
    fn forget_edges(&mut self) {
        if let Some(memory) = self.table.memory.unfinished.get_mut() {
            memory.forget_edges();
        }
    }

    /// The contents, to add to their extras.
    pub(super) fn extend(&mut self) -> &mut Contents<L> {
        self.detours += 1;
        self.contents_mut()
    }

    /// An id of another file would go stale when that is built again, where a path follows it.
    #[track_caller]
    pub(super) fn check(&self, place: Place) {
        let file = match place {
            Place::Scope(scope) => self.table.scope(scope).file(),
            Place::Path(path) => self.table.reference(path).file(),
            Place::File(_) | Place::Unknown => return,
        };
        assert!(file.id == self.file, "{place:?} is not in the file that is being built");
    }

    #[track_caller]
    fn own_binding(&self, id: BindingId) -> Binding<'_, L> {
        let binding = self.table.binding(id);
        assert!(id.file == self.file.slot, "{id:?} is not in the file that is being built");
        binding
    }
}
