//! Questions about one use of a name.

use std::error::Error;
use std::fmt;
use std::iter::successors;

use sympool_intern::Symbol;
use text_size::TextRange;

use crate::contents::{ReferenceRecord, Target};
use crate::id::view_traits;
use crate::resolve::{Query, Resolver};
use crate::slots::Key;
use crate::usage::Route;
use crate::{Access, Binding, BindingId, File, Language, Place, ReferenceId, Scope};

/// A view of one use of a name. [`File`] has an example.
pub struct Reference<'t, L: Language> {
    pub(crate) file: File<'t, L>,
    pub(crate) key: Key,
    pub(crate) record: &'t ReferenceRecord<L>,
}

view_traits!(Reference);

/// Why a name leads to no single binding.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unresolved {
    /// No binding of the name is visible.
    Undeclared,
    /// Imports or edges of the same rank offer these different bindings, which are at least two.
    Ambiguous(Box<[BindingId]>),
    /// This member has the name, but is [exported to](crate::Declaration::exported_to) another place.
    Private(BindingId),
    /// The path leads into a cycle of aliases, or rests on its own result.
    Cyclic,
    /// The name would be in a place that is [unknown](Place::Unknown), or whose own path is unresolved. There is
    /// nothing to report here.
    Unknowable,
}

impl Unresolved {
    /// Whether an optional use has found nothing.
    pub(crate) fn is_absence(&self) -> bool {
        matches!(self, Unresolved::Undeclared | Unresolved::Private(_) | Unresolved::Cyclic)
    }
}

impl<'t, L: Language> Reference<'t, L> {
    /// The handle of this reference.
    #[inline]
    pub fn id(self) -> ReferenceId {
        ReferenceId { file: self.file.id.slot, key: self.key, stamp: self.record.stamp }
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

    /// The binding that the name means, at the end of any aliases. One in another file is found in that file as it is
    /// now.
    ///
    /// # Errors
    ///
    /// If the name leads to no single binding that can be seen from here.
    #[inline]
    pub fn binding(self) -> Result<Binding<'t, L>, Unresolved> {
        let known = || self.file.contents.links.get()?.answers.target(self);
        match self.settled().or_else(known) {
            Some(binding) => Ok(binding),
            None => Resolver::new(self.file.table).answer(self).map(|found| found.target),
        }
    }

    /// Like [`binding`](Self::binding), but stops at the first alias.
    ///
    /// # Errors
    ///
    /// As for `binding`.
    pub fn direct_binding(self) -> Result<Binding<'t, L>, Unresolved> {
        match self.settled() {
            Some(binding) => Ok(binding),
            None => Resolver::new(self.file.table).answer(self).map(|found| found.direct),
        }
    }

    /// The outermost scope from which the name could be found the same way, if the binding or an edge to it is
    /// [exported to](crate::Declaration::exported_to) a place. Rust forbids a re-export that reaches further.
    pub fn limit(self) -> Option<Scope<'t, L>> {
        let query = Query { wants_limit: true, ..Resolver::new(self.file.table).query(self) };
        self.file.table.try_scope(query.answer(self.name()).ok()?.limit?)
    }

    /// The segment before this one in its path.
    pub fn qualifier(self) -> Option<Self> {
        let Place::Path(before) = self.route().start.place()? else { return None };
        self.file.table.try_reference(before)
    }

    /// Whether it is written inside the [extent](Binding::extent) of its own binding, and is not the declared name.
    pub fn is_recursive(self) -> bool {
        self.binding().is_ok_and(|binding| {
            let is_inside =
                binding.file == self.file && binding.extent().contains_range(self.range());
            is_inside && !binding.range().contains_range(self.range())
        })
    }

    /// Each name that would resolve if it were written in place of this one, nearest first, with its binding. These
    /// are the completions for a name that is half typed, in a path or not.
    pub fn alternatives(self) -> impl Iterator<Item = (Symbol, Binding<'t, L>)> {
        Resolver::new(self.file.table).query(self).alternatives()
    }

    /// The binding that the builder found, if that is the whole answer.
    #[inline(always)]
    pub(crate) fn settled(self) -> Option<Binding<'t, L>> {
        let Target::Local(key) = self.record.target() else { return None };
        Some(self.file.binding(key)).filter(|binding| binding.is_final())
    }

    pub(crate) fn route(self) -> Route {
        let is_routed = self.record.target() == Target::Routed;
        is_routed.then(|| self.file.contents.route(self.key)).flatten().unwrap_or_default()
    }

    pub(crate) fn is_support(self) -> bool {
        self.record.is_support()
    }

    /// This segment and those before it.
    pub(crate) fn segments(self) -> impl Iterator<Item = Self> {
        successors(Some(self), |segment| segment.qualifier())
    }

    /// The optional uses at this one's range, in order, or this one alone.
    pub(crate) fn readings(self) -> impl Iterator<Item = Self> {
        let is_alone = !self.route().optional || self.range().is_empty();
        let keys = (!is_alone).then(|| self.file.index().references.all_at(self.range()));
        let readings = keys.into_iter().flatten().map(move |key| self.file.reference(key));
        readings.filter(|reading| reading.route().optional).chain(is_alone.then_some(self))
    }

    /// The first of the readings that say most about this one's text.
    pub(crate) fn best_reading(self) -> Self {
        if !self.route().optional {
            return self;
        }
        let vagueness = |reading: &Self| match reading.binding() {
            Ok(_) => 0,
            Err(Unresolved::Ambiguous(_) | Unresolved::Unknowable) => 1,
            Err(Unresolved::Cyclic) => 2,
            Err(Unresolved::Private(_)) => 3,
            Err(Unresolved::Undeclared) => 4,
        };
        self.readings().min_by_key(vagueness).unwrap_or(self)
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

impl fmt::Display for Unresolved {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Unresolved::Undeclared => f.write_str("the name is not declared"),
            Unresolved::Ambiguous(all) => {
                write!(f, "imports offer {} bindings of the name", all.len())
            }
            Unresolved::Private(_) => f.write_str("the name is private"),
            Unresolved::Cyclic => f.write_str("the name is defined in a cycle"),
            Unresolved::Unknowable => f.write_str("the name would be in a place that is not known"),
        }
    }
}

impl Error for Unresolved {}
