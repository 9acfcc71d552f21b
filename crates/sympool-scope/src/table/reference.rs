//! What is stored of one use of a name.

use std::fmt;
use std::iter::successors;

use sympool_intern::Symbol;
use text_size::TextRange;

use super::{Binding, File, Scope, view_traits};
use crate::describe::{Access, Language, Place, ReferenceId, ReferenceIdx, Route};
use crate::store::{Mode, ReferenceRecord, Target};

/// A view of one use of a name. [`File`] has an example.
pub struct Reference<'t, L: Language> {
    pub(crate) file: File<'t, L>,
    pub(crate) idx: ReferenceIdx,
    pub(crate) record: &'t ReferenceRecord<L>,
}

view_traits!(Reference);

impl<'t, L: Language> Reference<'t, L> {
    /// The handle of this reference.
    #[inline]
    pub fn id(self) -> ReferenceId {
        ReferenceId { file: self.file.id.slot, idx: self.idx, stamp: self.record.stamp }
    }

    /// The file in which the name is used.
    #[inline]
    pub fn file(self) -> File<'t, L> {
        self.file
    }

    /// The scope in which the name is used.
    #[inline]
    pub fn scope(self) -> Scope<'t, L> {
        self.file.scope(self.record.scope)
    }

    /// The namespace of the name.
    #[inline]
    pub fn namespace(self) -> L::Namespace {
        self.record.namespace
    }

    /// The name as it is written here, which need not be the binding's after an alias.
    #[inline]
    pub fn name(self) -> Symbol {
        self.record.name
    }

    /// Where the name is written.
    #[inline]
    pub fn range(self) -> TextRange {
        self.record.range
    }

    /// What the use does with its binding.
    #[inline]
    pub fn access(self) -> Access {
        self.record.access
    }

    /// The number that the use was [tagged](crate::Use::tag) with, or 0.
    #[inline]
    pub fn tag(self) -> u32 {
        self.record.tag
    }

    /// The segment before this one in its path.
    pub fn qualifier(self) -> Option<Self> {
        let Place::Path(before) = self.route().start.place()? else { return None };
        self.file.table.try_reference(before)
    }

    /// Whether it is looked up from a scope outwards, and not among the members of something.
    pub fn is_bare(self) -> bool {
        let is_direct = self.record.mode == Mode::Direct
            || matches!(self.record.target(), Target::Imported(_) | Target::Foreign(_));
        !is_direct && self.route().start.place().is_none()
    }

    /// The marks of the bindings that it [passes over](crate::Use::skipping).
    #[doc(hidden)]
    pub fn skipped_marks(self) -> u8 {
        self.route().skipped
    }

    /// The binding that the builder found, if that is the whole answer.
    #[inline(always)]
    pub(crate) fn settled(self) -> Option<Binding<'t, L>> {
        let Target::Local(idx) = self.record.target() else { return None };
        Some(self.file.binding(idx)).filter(|binding| binding.is_final())
    }

    #[inline]
    pub(crate) fn route(self) -> Route {
        if self.record.target() != Target::Routed {
            return Route::default();
        }
        self.file
            .contents
            .route(self.file.id.slot, self.idx)
            .expect("a routed reference has a route")
    }

    pub(crate) fn is_defining(self) -> bool {
        self.record.is_defining()
    }

    /// This segment and those before it.
    pub(crate) fn segments(self) -> impl Iterator<Item = Self> {
        successors(Some(self), |segment| segment.qualifier())
    }

    /// The optional uses at this one's range, in order, or this one alone.
    pub(crate) fn readings(self) -> Vec<Self> {
        if !self.route().optional || self.range().is_empty() {
            return vec![self];
        }
        let here = self.file.index().references.all_at(self.range());
        here.map(|idx| self.file.reference(idx)).filter(|it| it.route().optional).collect()
    }
}

impl<L: Language> fmt::Debug for Reference<'_, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reference")
            .field("id", &self.id())
            .field("namespace", &self.namespace())
            .field("name", &self.name())
            .field("range", &self.range())
            .finish()
    }
}
