//! What is stored of one file.

use std::fmt;

use text_size::{TextRange, TextSize};

use super::{Binding, Reference, Scope, SymbolTable, view_traits};
use crate::describe::{BindingIdx, Edge, FileId, Import, Language, ReferenceIdx, ScopeIdx};
use crate::store::{Contents, Index, Mode, ROOT, Target};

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
        self.contents.scopes.iter().map(move |(idx, record)| Scope { file: self, idx, record })
    }

    /// Every binding, in order of declaration.
    pub fn bindings(self) -> impl Iterator<Item = Binding<'t, L>> {
        self.contents.bindings.iter().map(move |(idx, record)| Binding { file: self, idx, record })
    }

    /// The [declarations](Binding::declarations) of every binding: the first of each, and then the others.
    pub fn declarations(self) -> impl Iterator<Item = (Binding<'t, L>, TextRange)> {
        let merged = self.contents.references.iter().filter_map(move |(idx, record)| {
            let (Mode::Merged, Target::Local(binding)) = (record.mode, record.target()) else {
                return None;
            };
            let binding = self.binding(binding);
            (!binding.is_first_declaration(self.reference(idx))).then_some((binding, record.range))
        });
        self.bindings().map(|binding| (binding, binding.range())).chain(merged)
    }

    /// Every reference, in the order in which they were recorded.
    pub fn references(self) -> impl Iterator<Item = Reference<'t, L>> {
        let uses =
            self.contents.references.iter().filter(|(_, record)| record.mode != Mode::Merged);
        uses.map(move |(idx, record)| Reference { file: self, idx, record })
    }

    /// The innermost scope at an offset.
    pub fn scope_at(self, offset: TextSize) -> Scope<'t, L> {
        self.scope(self.index().scope_at(offset))
    }

    /// The binding whose name is declared at an offset. A cursor just after the name counts.
    pub fn binding_at(self, offset: TextSize) -> Option<Binding<'t, L>> {
        self.index().declarations.at(offset).map(|idx| self.binding(idx))
    }

    /// The imports, in the order in which they were made.
    pub fn imports(self) -> impl Iterator<Item = &'t Import<L>> {
        self.contents.imports().iter()
    }

    /// The file that this one is [nested in](crate::Builder::nest_in).
    pub fn parent(self) -> Option<Self> {
        self.table.try_file(self.contents.parent()?)
    }

    pub(crate) fn has_nested_files(self) -> bool {
        self.table.slot(self.id.slot).is_some_and(|slot| !slot.nested.is_empty())
    }

    pub(crate) fn import_of(self, edge: &Edge) -> Option<&'t Import<L>> {
        self.contents.imports().get(edge.import? as usize)
    }

    pub(crate) fn index(self) -> &'t Index {
        self.contents.index.get_or_init(|| {
            self.table.note_question();
            Box::new(Index::new(self.contents))
        })
    }

    #[inline]
    pub(crate) fn scope(self, idx: ScopeIdx) -> Scope<'t, L> {
        Scope { file: self, idx, record: &self.contents.scopes[idx] }
    }

    #[inline]
    pub(crate) fn binding(self, idx: BindingIdx) -> Binding<'t, L> {
        Binding { file: self, idx, record: &self.contents.bindings[idx] }
    }

    #[inline]
    pub(crate) fn reference(self, idx: ReferenceIdx) -> Reference<'t, L> {
        Reference { file: self, idx, record: &self.contents.references[idx] }
    }
}

impl<L: Language> fmt::Debug for File<'_, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("File").field("id", &self.id).finish_non_exhaustive()
    }
}
