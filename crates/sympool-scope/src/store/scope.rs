//! What the table stores for one scope.

use rustc_hash::FxHashMap;
use text_size::{TextRange, TextSize};

use super::sync::OnceLock;
use super::{END_OF_TEXT, Link, ScopeExtras};
use crate::describe::{BindingIdx, Bindings, Language, Name, ScopeIdx, Scopes, Stamp};

/// The newest binding of each name.
pub(super) type ByName<N> = FxHashMap<Name<N>, BindingIdx>;

pub(crate) struct ScopeRecord<L: Language> {
    pub(crate) stamp: Stamp,
    pub(crate) kind: L::ScopeKind,
    pub(crate) parent: Link<Scopes>,
    pub(crate) range: TextRange,
    pub(crate) depth: u32,
    /// No binding or reference of this scope, or of one inside it, has a lower number than these.
    pub(crate) bindings_start: u32,
    pub(crate) references_start: u32,
    /// The ends of the list of its bindings, and how long that is.
    pub(crate) first: Link<Bindings>,
    pub(super) last: Link<Bindings>,
    pub(crate) len: u32,
    /// Made when a long scope is first searched.
    pub(super) by_name: OnceLock<Box<ByName<L::Namespace>>>,
    /// Only a scope that has these, or is outermost, can have members.
    pub(crate) extras: Option<Box<ScopeExtras<L>>>,
}

impl<L: Language> ScopeRecord<L> {
    #[inline]
    pub(crate) fn new(
        stamp: Stamp,
        kind: L::ScopeKind,
        parent: Option<ScopeIdx>,
        depth: u32,
        start: TextSize,
    ) -> Self {
        ScopeRecord {
            stamp,
            kind,
            parent: Link::new(parent),
            range: TextRange::new(start, END_OF_TEXT),
            depth,
            bindings_start: 0,
            references_start: 0,
            first: Link::NONE,
            last: Link::NONE,
            len: 0,
            by_name: OnceLock::new(),
            extras: None,
        }
    }

    /// Kept out of line, since few scopes have a map and every declaration passes by.
    #[inline(never)]
    pub(super) fn add_to_map(&mut self, name: Name<L::Namespace>, binding: BindingIdx) {
        if let Some(by_name) = self.by_name.get_mut() {
            by_name.insert(name, binding);
        }
    }
}
