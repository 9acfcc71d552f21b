//! Names for scopes and bindings that outlast an edit which other files cannot see.
//!
//! Building a file again numbers its items anew. If its outline is as it was, each item that others can reach has a
//! counterpart, and takes over its pin. So what others remember need not be dropped, nor even visited.

use std::marker::PhantomData;
use std::num::NonZeroU32;

use la_arena::Idx;
use rustc_hash::FxHashMap;

use crate::describe::{Bindings, Numbered, Scopes};

/// It holds until its file is removed, or is built again with another outline.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Pin<K> {
    /// The slot of the file.
    pub(crate) file: u32,
    /// Plus one, so that an `Option` of a pin is no larger.
    number: NonZeroU32,
    kind: PhantomData<fn() -> K>,
}

/// How a file's pins differ from its indices. Until it has been built again with the same outline, they do not.
#[derive(Default)]
pub(crate) struct Pins {
    pub(crate) scopes: Renumbering<Scopes>,
    pub(crate) bindings: Renumbering<Bindings>,
}

pub(crate) struct Renumbering<K> {
    /// Earlier builds had all their pins below this. An item that took over none has its own number plus this.
    base: u32,
    taken_over: FxHashMap<Idx<K>, u32>,
    heirs: FxHashMap<u32, Idx<K>>,
}

impl<K> Pin<K> {
    #[inline]
    pub(crate) fn new(file: u32, idx: Idx<K>, renumbering: Option<&Renumbering<K>>) -> Pin<K> {
        let number = renumbering.map_or(idx.number(), |it| it.number_of(idx));
        Pin { file, number: NonZeroU32::MIN.saturating_add(number), kind: PhantomData }
    }

    #[inline]
    pub(crate) fn idx(self, renumbering: Option<&Renumbering<K>>) -> Idx<K> {
        let number = self.number.get() - 1;
        match renumbering {
            None => Idx::with_number(number),
            Some(it) if number >= it.base => Idx::with_number(number - it.base),
            Some(it) => *it.heirs.get(&number).expect("others remember only what they can reach"),
        }
    }
}

impl<K> Renumbering<K> {
    /// For the next build, in which `after` are the counterparts of `before`. The lengths are those of the two arenas.
    /// It gives `None` when the numbers run out.
    pub(crate) fn next(
        &self,
        [before, after]: [&[Idx<K>]; 2],
        [len_before, len_after]: [u32; 2],
    ) -> Option<Renumbering<K>> {
        assert_eq!(before.len(), after.len(), "equal outlines have equally many items");
        let mut next = Renumbering { base: self.base.checked_add(len_before)?, ..Self::default() };
        next.base.checked_add(len_after)?;
        for (&old, &new) in before.iter().zip(after) {
            next.taken_over.insert(new, self.number_of(old));
            next.heirs.insert(self.number_of(old), new);
        }
        Some(next)
    }

    fn number_of(&self, idx: Idx<K>) -> u32 {
        self.taken_over.get(&idx).copied().unwrap_or(self.base + idx.number())
    }
}

impl<K> Default for Renumbering<K> {
    fn default() -> Self {
        Renumbering { base: 0, taken_over: FxHashMap::default(), heirs: FxHashMap::default() }
    }
}
