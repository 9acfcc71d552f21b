//! What the table stores for one use of a name.

use std::num::NonZeroU32;

use sympool_intern::Symbol;
use text_size::{TextRange, TextSize};

use super::{END_OF_TEXT, Name};
use crate::id::Stamp;
use crate::slots::Key;
use crate::{Access, Language};

pub(crate) struct ReferenceRecord<L: Language> {
    pub(crate) stamp: Stamp,
    pub(crate) namespace: L::Namespace,
    pub(crate) name: Symbol,
    pub(crate) range: TextRange,
    pub(crate) scope: Key,
    pub(crate) mode: Mode,
    pub(crate) access: Access,
    pub(crate) tag: u32,
    /// A [`Target`] and a flag in two fields, which leaves no padding.
    aim: u8,
    index: u32,
}

mod aim {
    pub(super) const LOCAL: u8 = 0;
    pub(super) const FREE: u8 = 1;
    pub(super) const IMPORTED: u8 = 2;
    pub(super) const FOREIGN: u8 = 3;
    pub(super) const ROUTED: u8 = 4;
    /// Free so far. The index is the key of the reference before it that waits for the same name, or 0.
    pub(super) const WAITING: u8 = 5;
    pub(super) const SUPPORT: u8 = 8;
}

/// How a reference found its binding.
#[derive(Clone, Copy, PartialEq, Eq)]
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
    Local(Key),
    /// Nothing on the name's chain. The edges are asked each time, so the answer is never out of date.
    Free,
    /// What the import with this index names.
    Imported(u32),
    /// An index into the file's `foreign`.
    Foreign(u32),
    /// Where its route in the file's extras leads.
    Routed,
}

impl<L: Language> ReferenceRecord<L> {
    /// A free read with no tag.
    #[inline(always)]
    pub(crate) fn new(
        stamp: Stamp,
        (namespace, name): Name<L>,
        range: TextRange,
        scope: Key,
        mode: Mode,
    ) -> Self {
        let (access, tag, aim, index) = (Access::Read, 0, aim::FREE, 0);
        ReferenceRecord { stamp, namespace, name, range, scope, mode, access, tag, aim, index }
    }

    #[inline(always)]
    pub(crate) fn target(&self) -> Target {
        match self.aim & !aim::SUPPORT {
            aim::LOCAL => Target::Local(Key::new(self.index)),
            aim::IMPORTED => Target::Imported(self.index),
            aim::FOREIGN => Target::Foreign(self.index),
            aim::ROUTED => Target::Routed,
            _ => Target::Free,
        }
    }

    #[inline(always)]
    pub(crate) fn set_target(&mut self, target: Target) {
        let (aim, index) = match target {
            Target::Local(key) => (aim::LOCAL, key.index()),
            Target::Free => (aim::FREE, 0),
            Target::Imported(index) => (aim::IMPORTED, index),
            Target::Foreign(index) => (aim::FOREIGN, index),
            Target::Routed => (aim::ROUTED, 0),
        };
        (self.aim, self.index) = (self.aim & aim::SUPPORT | aim, index);
    }

    #[inline(always)]
    pub(crate) fn wait_after(&mut self, before: Option<Key>) {
        (self.aim, self.index) =
            (self.aim & aim::SUPPORT | aim::WAITING, before.map_or(0, |key| key.0.get()));
    }

    #[inline(always)]
    pub(crate) fn is_waiting(&self) -> bool {
        self.aim & !aim::SUPPORT == aim::WAITING
    }

    /// Whether an alias, an edge or a binding's members rest on it. Only such references can form a cycle.
    #[inline(always)]
    pub(crate) fn is_support(&self) -> bool {
        self.aim & aim::SUPPORT != 0
    }

    pub(crate) fn make_support(&mut self) {
        self.aim |= aim::SUPPORT;
    }

    /// For a reference that is waiting.
    #[inline(always)]
    pub(crate) fn waits_after(&self) -> Option<Key> {
        NonZeroU32::new(self.index).map(Key)
    }

    /// The offset at which this reference sees bindings. A deferred one sees them all.
    pub(crate) fn horizon(&self) -> TextSize {
        if self.mode == Mode::Deferred { END_OF_TEXT } else { self.range.start() }
    }
}
