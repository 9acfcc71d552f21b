//! What the table stores for one binding.

use sympool_intern::Symbol;
use text_size::{TextRange, TextSize};

use super::Link;
use crate::describe::{Bindings, Language, Name, ScopeIdx, Stamp};

pub(crate) struct BindingRecord<L: Language> {
    pub(crate) stamp: Stamp,
    pub(crate) namespace: L::Namespace,
    pub(crate) name: Symbol,
    pub(crate) range: TextRange,
    pub(crate) visible_from: TextSize,
    pub(crate) scope: ScopeIdx,
    /// The next binding of the same scope.
    pub(crate) next: Link<Bindings>,
    /// The next link in this name's chain. One that leads out of the scope holds only while the
    /// scope is open.
    pub(crate) hides: Link<Bindings>,
    pub(crate) relation: Succession,
    /// As declared. It counts only in a scope that can have members.
    pub(crate) exported: bool,
    /// Whether the builder resolved a read to it.
    pub(crate) used: bool,
    /// Whether its file's extras have details of it.
    pub(crate) detailed: bool,
    pub(crate) data: L::Data,
}

/// How a binding stands to the one of the same name before it in its scope.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename = "Relation")
)]
pub(crate) enum Succession {
    First,
    Shadows,
    Overloads,
}

impl<L: Language> BindingRecord<L> {
    #[inline(always)]
    pub(crate) fn full_name(&self) -> Name<L::Namespace> {
        Name::new(self.namespace, self.name)
    }
}
