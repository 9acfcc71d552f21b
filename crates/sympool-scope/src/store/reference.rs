//! What the table stores for one use of a name.

use sympool_intern::Symbol;
use text_size::{TextRange, TextSize};

use super::{END_OF_TEXT, Link};
use crate::describe::{
    Access, BindingIdx, Language, Name, Numbered, ReferenceIdx, ScopeIdx, Stamp,
};

pub(crate) struct ReferenceRecord<L: Language> {
    pub(crate) stamp: Stamp,
    pub(crate) namespace: L::Namespace,
    pub(crate) name: Symbol,
    pub(crate) range: TextRange,
    pub(crate) scope: ScopeIdx,
    pub(crate) mode: Mode,
    pub(crate) access: Access,
    pub(crate) tag: u32,
    /// A [`Target`] is kept as its variant and its number, with two flags beside the variant. That leaves no padding.
    bits: u8,
    number: u32,
}

mod bits {
    pub(super) const LOCAL: u8 = 0;
    pub(super) const FREE: u8 = 1;
    pub(super) const IMPORTED: u8 = 2;
    pub(super) const FOREIGN: u8 = 3;
    pub(super) const ROUTED: u8 = 4;
    /// Free so far. The number is a link to the reference before it that waits for the same name.
    pub(super) const WAITING: u8 = 5;
    /// Routed from its own scope outwards. The number is the marks to skip.
    pub(super) const SKIPPING: u8 = 6;
    /// Routed to a member of the reference with this number.
    pub(super) const SEGMENT: u8 = 7;
    pub(super) const VARIANT: u8 = 7;

    /// No reference has this number, so a segment after it is open.
    pub(super) const NO_REFERENCE: u32 = u32::MAX;

    pub(super) const DEFINING: u8 = 8;
    pub(super) const OF_EDGE: u8 = 16;
}

/// How a reference found its binding.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) enum Mode {
    Immediate,
    Deferred,
    /// The language or an import chose the binding, so no scope can come between.
    Direct,
    /// Not a use, but a declaration with the scope where it is written: a later one that was merged into the binding,
    /// or the first if that is written in a scope further in.
    Merged,
}

#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) enum Target {
    Local(#[cfg_attr(feature = "serde", serde(with = "crate::describe::one_based"))] BindingIdx),
    /// Nothing on the name's chain. The edges are asked each time, so the answer is never out of date.
    Free,
    /// What the import with this index names.
    Imported(u32),
    /// An index into the file's `foreign`.
    Foreign(u32),
    /// Where its route leads.
    Routed,
}

/// The commonest routes, which fit in a record. The others are in the file's extras.
#[derive(Clone, Copy)]
pub(super) enum ShortRoute {
    Skipping(u8),
    MemberOf(ReferenceIdx),
    Open,
}

impl<L: Language> ReferenceRecord<L> {
    /// A free read with no tag.
    #[inline(always)]
    pub(crate) fn new(
        stamp: Stamp,
        name: Name<L::Namespace>,
        range: TextRange,
        scope: ScopeIdx,
        mode: Mode,
    ) -> Self {
        ReferenceRecord {
            stamp,
            namespace: name.namespace,
            name: name.symbol,
            range,
            scope,
            mode,
            access: Access::Read,
            tag: 0,
            bits: bits::FREE,
            number: 0,
        }
    }

    #[inline(always)]
    pub(crate) fn full_name(&self) -> Name<L::Namespace> {
        Name::new(self.namespace, self.name)
    }

    #[inline(always)]
    pub(crate) fn target(&self) -> Target {
        match self.bits & bits::VARIANT {
            bits::LOCAL => Target::Local(BindingIdx::with_number(self.number)),
            bits::IMPORTED => Target::Imported(self.number),
            bits::FOREIGN => Target::Foreign(self.number),
            bits::ROUTED | bits::SKIPPING | bits::SEGMENT => Target::Routed,
            _ => Target::Free,
        }
    }

    #[inline(always)]
    pub(crate) fn set_target(&mut self, target: Target) {
        match target {
            Target::Local(binding) => self.set(bits::LOCAL, binding.number()),
            Target::Free => self.set(bits::FREE, 0),
            Target::Imported(index) => self.set(bits::IMPORTED, index),
            Target::Foreign(index) => self.set(bits::FOREIGN, index),
            Target::Routed => self.set(bits::ROUTED, 0),
        }
    }

    #[inline(always)]
    pub(super) fn short_route(&self) -> Option<ShortRoute> {
        match self.bits & bits::VARIANT {
            bits::SKIPPING => Some(ShortRoute::Skipping(self.number as u8)),
            bits::SEGMENT if self.number == bits::NO_REFERENCE => Some(ShortRoute::Open),
            bits::SEGMENT => Some(ShortRoute::MemberOf(ReferenceIdx::with_number(self.number))),
            _ => None,
        }
    }

    pub(super) fn set_short_route(&mut self, route: ShortRoute) {
        match route {
            ShortRoute::Skipping(marks) => self.set(bits::SKIPPING, marks.into()),
            ShortRoute::MemberOf(before) => self.set(bits::SEGMENT, before.number()),
            ShortRoute::Open => self.set(bits::SEGMENT, bits::NO_REFERENCE),
        }
    }

    /// Whether it is a member of an unknown place, so that no lookup can find it.
    #[inline(always)]
    pub(crate) fn is_open(&self) -> bool {
        matches!(self.short_route(), Some(ShortRoute::Open))
    }

    #[inline(always)]
    pub(crate) fn wait_after(&mut self, before: Option<ReferenceIdx>) {
        self.set(bits::WAITING, Link::new(before).bits);
    }

    #[inline(always)]
    pub(crate) fn is_waiting(&self) -> bool {
        self.bits & bits::VARIANT == bits::WAITING
    }

    #[inline(always)]
    pub(crate) fn waits_after(&self) -> Option<ReferenceIdx> {
        debug_assert!(self.is_waiting());
        Link::from_bits(self.number).get()
    }

    /// Whether it is in the path of an alias, an edge, a binding's members or a limit. Other lookups need the answers
    /// of such references, so only they can form a cycle.
    #[inline(always)]
    pub(crate) fn is_defining(&self) -> bool {
        self.bits & bits::DEFINING != 0
    }

    /// Whether it is in the path of an edge's target.
    pub(crate) fn defines_edge(&self) -> bool {
        self.bits & bits::OF_EDGE != 0
    }

    /// Tells whether that is news.
    pub(super) fn make_defining(&mut self, of_edge: bool) -> bool {
        let before = self.bits;
        self.bits |= if of_edge { bits::DEFINING | bits::OF_EDGE } else { bits::DEFINING };
        self.bits != before
    }

    /// The offset up to which this reference sees what its file declares. A deferred one sees it all.
    pub(crate) fn sees_up_to(&self) -> TextSize {
        if self.mode == Mode::Deferred { END_OF_TEXT } else { self.range.start() }
    }

    #[inline(always)]
    fn set(&mut self, variant: u8, number: u32) {
        self.bits = self.bits & !bits::VARIANT | variant;
        self.number = number;
    }
}
