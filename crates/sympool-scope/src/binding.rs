//! Questions about one binding.

use std::fmt;
use std::iter::{once, successors};

use sympool_intern::Symbol;
use text_size::TextRange;

use crate::contents::{BindingRecord, Mode, Relation};
use crate::id::view_traits;
use crate::slots::Key;
use crate::{BindingId, File, Language, Reference, Scope};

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
pub struct Binding<'t, L: Language> {
    pub(crate) file: File<'t, L>,
    pub(crate) key: Key,
    pub(crate) record: &'t BindingRecord<L>,
}

view_traits!(Binding);

impl<'t, L: Language> Binding<'t, L> {
    /// The handle of this binding.
    #[inline]
    pub fn id(self) -> BindingId {
        BindingId { file: self.file.id.slot, key: self.key, stamp: self.record.stamp }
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

    /// Whether files that import this binding's file can see it.
    #[inline]
    pub fn is_exported(self) -> bool {
        self.record.exported
    }

    /// Where the name is written in its first declaration, and in each that was merged into it.
    pub fn declarations(self) -> impl Iterator<Item = TextRange> {
        let merged = self.mentions().filter(|mention| mention.record.mode == Mode::Merged);
        once(self.range()).chain(merged.map(Reference::range))
    }

    /// Every reference to this binding: those in its own file, then those in others.
    pub fn references(self) -> impl Iterator<Item = Reference<'t, L>> {
        let local = self.mentions().filter(|mention| mention.record.mode != Mode::Merged);
        let linked = self.file.with_viewers().flat_map(move |file| {
            let keys = file.links().by_target.get(&self.id()).into_iter().flatten();
            keys.map(move |&key| file.reference(key))
        });
        local.chain(linked)
    }

    /// This binding and the earlier ones that it [overloads](crate::Redeclaration::overload), newest
    /// first.
    pub fn overloads(self) -> impl Iterator<Item = Self> {
        successors(Some(self), |Binding { file, record, .. }| {
            record
                .hides
                .filter(|_| record.relation == Relation::Overloads)
                .map(|key| file.binding(key))
        })
    }

    /// The binding that the name would mean here without this one and its overloads, for a lint
    /// against shadowing.
    pub fn shadowed(self) -> Option<Self> {
        let oldest = self.overloads().last()?;
        if let Some(earlier) = self.file.contents.namesakes(oldest.key).nth(1) {
            return Some(self.file.binding(earlier));
        }
        let name = (self.namespace(), self.name());
        match self.scope().parent() {
            Some(parent) => parent.lookup_before(self.range().start(), name).ok(),
            None => self.file.imported(name).ok().filter(|&imported| imported != self),
        }
    }

    fn mentions(self) -> impl Iterator<Item = Reference<'t, L>> {
        self.file.index().mentions.of(self.key).map(move |key| self.file.reference(key))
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
