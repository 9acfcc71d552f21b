//! Questions about one file.

use std::fmt;

use sympool_intern::Symbol;
use text_size::{TextRange, TextSize};

use crate::contents::{Contents, Mode, ROOT, Target};
use crate::id::view_traits;
use crate::index::Index;
use crate::resolve::{Origin, Query};
use crate::slots::Key;
use crate::{Binding, Edge, FileId, Import, Language, Reference, Scope, SymbolTable, Unresolved};

/// A view of one file of a [`SymbolTable`].
///
/// ```
/// # use sympool_intern::Pool;
/// # use sympool_scope::*;
/// # struct Toy;
/// # impl Language for Toy { type Namespace = (); type ScopeKind = (); type Data = (); }
/// # let at = |start: u32, end: u32| TextRange::new(start.into(), end.into());
/// # let mut pool = Pool::new();
/// # let (a, b) = (pool.intern("a"), pool.intern("b"));
/// # let mut table = SymbolTable::<Toy>::new();
/// # let id = table.add_file(());
/// // let a; let b; a;
/// let mut builder = table.build(id);
/// builder.declare(Declaration::new((), a, at(4, 5), ())).unwrap();
/// builder.declare(Declaration::new((), b, at(11, 12), ())).unwrap();
/// builder.refer((), a, at(14, 15)).unwrap();
/// builder.finish();
///
/// let file = table.file(id);
/// let completions: Vec<_> = file.visible_at(7.into(), ()).map(|(name, _)| name).collect();
/// assert_eq!(completions, [a]);
/// let definition = file.reference_at(14.into()).unwrap().binding().unwrap();
/// assert_eq!(definition.range(), at(4, 5));
/// ```
pub struct File<'t, L: Language> {
    pub(crate) table: &'t SymbolTable<L>,
    pub(crate) id: FileId,
    pub(crate) contents: &'t Contents<L>,
}

view_traits!(File);

impl<'t, L: Language> File<'t, L> {
    /// The handle of this file.
    #[inline]
    pub fn id(self) -> FileId {
        self.id
    }

    /// The outermost scope.
    #[inline]
    pub fn root(self) -> Scope<'t, L> {
        self.scope(ROOT)
    }

    /// Every scope, in the order in which they were first entered.
    pub fn scopes(self) -> impl Iterator<Item = Scope<'t, L>> {
        self.contents.scopes.iter().map(move |(key, record)| Scope { file: self, key, record })
    }

    /// Every binding, in order of declaration.
    pub fn bindings(self) -> impl Iterator<Item = Binding<'t, L>> {
        self.contents.bindings.iter().map(move |(key, record)| Binding { file: self, key, record })
    }

    /// The [declarations](Binding::declarations) of every binding: the first of each, and then the others.
    pub fn declarations(self) -> impl Iterator<Item = (Binding<'t, L>, TextRange)> {
        let merged = self.contents.references.iter().filter_map(move |(key, record)| {
            let (Mode::Merged, Target::Local(binding)) = (record.mode, record.target()) else {
                return None;
            };
            let binding = self.binding(binding);
            (!binding.is_first_declaration(self.reference(key))).then_some((binding, record.range))
        });
        self.bindings().map(|binding| (binding, binding.range())).chain(merged)
    }

    /// Every reference, in the order in which they were recorded.
    pub fn references(self) -> impl Iterator<Item = Reference<'t, L>> {
        let uses =
            self.contents.references.iter().filter(|(_, record)| record.mode != Mode::Merged);
        uses.map(move |(key, record)| Reference { file: self, key, record })
    }

    /// The references to report: those that lead to no binding, or to several. One that is
    /// [unknowable](Unresolved::Unknowable) is left out, since its cause lies elsewhere.
    pub fn unresolved_references(self) -> impl Iterator<Item = Reference<'t, L>> {
        // The builder has settled nothing in such a file.
        if self.contents.is_contested {
            self.links();
        }
        let is_cyclic = |reading: &Reference<'t, L>| reading.binding() == Err(Unresolved::Cyclic);
        self.references().filter(move |&reference| match reference.binding() {
            Ok(_) | Err(Unresolved::Unknowable) => false,
            Err(Unresolved::Ambiguous(_)) => true,
            Err(Unresolved::Cyclic) => reference.readings().find(is_cyclic) == Some(reference),
            Err(_) => reference.best_reading() == reference,
        })
    }

    /// The innermost scope at an offset.
    pub fn scope_at(self, offset: TextSize) -> Scope<'t, L> {
        self.scope(self.index().scope_at(offset))
    }

    /// The binding whose name is declared at an offset. A cursor just after the name counts.
    pub fn binding_at(self, offset: TextSize) -> Option<Binding<'t, L>> {
        self.index().declarations.at(offset).map(|key| self.binding(key))
    }

    /// The reference that is written at an offset. A cursor just after the name counts.
    pub fn reference_at(self, offset: TextSize) -> Option<Reference<'t, L>> {
        self.index().references.at(offset).map(|key| self.reference(key).best_reading())
    }

    /// What a name would mean if it were written at an offset.
    ///
    /// # Errors
    ///
    /// If no binding of the name is visible there, or several imports offer one.
    pub fn lookup_at(
        self,
        offset: TextSize,
        namespace: L::Namespace,
        name: Symbol,
    ) -> Result<Binding<'t, L>, Unresolved> {
        Query { horizon: offset, ..Query::new(self.scope_at(offset), namespace) }.binding(name)
    }

    /// Each name that [`lookup_at`](Self::lookup_at) would resolve at an offset, with its binding:
    /// innermost first, imports last. The name differs from the binding's after an alias.
    pub fn visible_at(
        self,
        offset: TextSize,
        namespace: L::Namespace,
    ) -> impl Iterator<Item = (Symbol, Binding<'t, L>)> {
        Query { horizon: offset, ..Query::new(self.scope_at(offset), namespace) }.alternatives()
    }

    /// What another file gets if it imports a name from this one, as for `module.name`.
    ///
    /// # Errors
    ///
    /// If this file does not export the name, or passes on several bindings of it.
    pub fn export(
        self,
        namespace: L::Namespace,
        name: Symbol,
    ) -> Result<Binding<'t, L>, Unresolved> {
        let origin = Origin::Member(self.id.into());
        Query { origin, is_stranger: true, ..Query::new(self.root(), namespace) }.binding(name)
    }

    /// The imports, in the order in which they were made.
    pub fn imports(self) -> impl Iterator<Item = &'t Import<L>> {
        self.contents.imports().iter()
    }

    /// The file that this one is [nested in](crate::Builder::nest_in).
    pub fn parent(self) -> Option<Self> {
        self.table.try_file(self.contents.extras.as_ref()?.parent?)
    }

    pub(crate) fn import_of(self, edge: &Edge) -> Option<&'t Import<L>> {
        self.contents.imports().get(edge.import? as usize)
    }

    pub(crate) fn supports(self) -> impl Iterator<Item = Reference<'t, L>> {
        let references = self.contents.extras.iter().flat_map(|_| self.contents.references.iter());
        references
            .filter(|(_, record)| record.is_support())
            .map(move |(key, _)| self.reference(key))
    }

    pub(crate) fn index(self) -> &'t Index {
        self.contents.index.get_or_init(|| {
            self.table.note_question();
            Box::new(Index::new(self.contents))
        })
    }

    #[inline]
    pub(crate) fn scope(self, key: Key) -> Scope<'t, L> {
        Scope { file: self, key, record: &self.contents.scopes[key] }
    }

    #[inline]
    pub(crate) fn binding(self, key: Key) -> Binding<'t, L> {
        Binding { file: self, key, record: &self.contents.bindings[key] }
    }

    #[inline]
    pub(crate) fn reference(self, key: Key) -> Reference<'t, L> {
        Reference { file: self, key, record: &self.contents.references[key] }
    }
}

impl<L: Language> fmt::Debug for File<'_, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("File").field("id", &self.id).finish_non_exhaustive()
    }
}
