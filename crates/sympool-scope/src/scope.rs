//! Questions about one scope, open or closed.

use std::fmt;
use std::ops::ControlFlow;

use rustc_hash::FxHashSet;
use sympool_intern::Symbol;
use text_size::{TextRange, TextSize};

use crate::contents::{END_OF_TEXT, Name, ROOT, ScopeRecord};
use crate::id::view_traits;
use crate::import::Selection;
use crate::slots::Key;
use crate::{Binding, File, FileId, Language, ScopeId, Unresolved};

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
    /// `u32::MAX`.
    #[inline]
    pub fn range(self) -> TextRange {
        self.record.range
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
        std::iter::successors(Some(self), |scope| scope.parent())
    }

    /// The scopes directly inside this one.
    pub fn children(self) -> impl Iterator<Item = Self> {
        self.file.index().children.of(self.key).map(move |key| self.file.scope(key))
    }

    /// The bindings of this scope, in order of declaration.
    #[inline]
    pub fn bindings(self) -> impl Iterator<Item = Binding<'t, L>> {
        let file = self.file;
        file.contents.bindings_in(self.key).map(move |(key, record)| Binding { file, key, record })
    }

    /// The newest binding of a name in this scope alone, as for the member in `a.b`.
    #[inline]
    pub fn get(self, namespace: L::Namespace, name: Symbol) -> Option<Binding<'t, L>> {
        self.file.contents.newest(self.key, (namespace, name)).map(|key| self.file.binding(key))
    }

    /// Looks for a name in this scope, those around it and the imports, whatever the order of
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
        self.lookup_before(END_OF_TEXT, (namespace, name))
    }

    pub(crate) fn lookup_before(
        self,
        offset: TextSize,
        name: Name<L>,
    ) -> Result<Binding<'t, L>, Unresolved> {
        match self.file.contents.visible_from(self.key, name, offset) {
            Some(key) => Ok(self.file.binding(key)),
            None => self.file.imported(name),
        }
    }

    pub(crate) fn visible_before(
        self,
        offset: TextSize,
        namespace: L::Namespace,
    ) -> impl Iterator<Item = (Symbol, Binding<'t, L>)> {
        let mut seen = FxHashSet::default();
        let mut names = Vec::new();
        let _ = self.walk_names(offset, namespace, &mut |step| {
            names.extend(step.filter(|&(name, _)| seen.insert(name)));
            ControlFlow::Continue(())
        });
        names.into_iter().filter_map(move |(name, scope)| {
            let scope = self.file.scope(scope);
            Some((name, scope.lookup_before(offset, (namespace, name)).ok()?))
        })
    }

    /// Visits the names that may be visible, nearest first, each with the scope to look it up from.
    ///
    /// Each step that yields no name is reported as `None`, so that the caller can bound the work.
    pub(crate) fn walk_names(
        self,
        offset: TextSize,
        namespace: L::Namespace,
        visit: &mut dyn FnMut(Option<(Symbol, Key)>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        for scope in self.ancestors() {
            visit(None)?;
            for Binding { record, .. } in scope.bindings() {
                let visible = record.namespace == namespace && record.visible_from <= offset;
                visit(visible.then_some((record.name, scope.key)))?;
            }
        }
        self.file
            .walk_offered_names(false, namespace, &mut |name| visit(name.map(|name| (name, ROOT))))
    }
}

impl<L: Language> File<'_, L> {
    /// Visits the names that this file exports if `exports` is set, and else those that it imports.
    pub(crate) fn walk_offered_names(
        self,
        exports: bool,
        namespace: L::Namespace,
        visit: &mut dyn FnMut(Option<Symbol>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let mut seen: FxHashSet<FileId> = FxHashSet::default();
        let mut pending = vec![(self, exports)];
        while let Some((file, exports)) = pending.pop() {
            for Binding { record, .. } in file.root().bindings().take_while(|_| exports) {
                visit((record.exported && record.namespace == namespace).then_some(record.name))?;
            }
            for import in file.imports() {
                let counts = import.exported || !exports;
                match import.selection {
                    Selection::One { namespace: of, alias, .. } => {
                        visit((counts && of == namespace).then_some(alias))?;
                    }
                    Selection::All | Selection::Prelude => {
                        visit(None)?;
                        if counts && seen.insert(import.source) {
                            pending.extend(
                                self.table.try_file(import.source).map(|file| (file, true)),
                            );
                        }
                    }
                }
            }
        }
        ControlFlow::Continue(())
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
