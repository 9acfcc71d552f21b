//! A small cache of the short names that were interned lately.
//!
//! Source code repeats itself, so this answers most lookups with one read, where the table takes four in a chain.

use alloc::vec;
use alloc::vec::Vec;

use crate::head::{HEAD_BYTES, Head};
use crate::hints::select_unpredictable;
use crate::id::Id;

/// More than there are lengths, as the invariant below needs.
const MIN_LINES: usize = 2 * HEAD_BYTES;
/// 160 KiB. More no longer pays for what it pushes out of the processor's caches.
const MAX_LINES: usize = 8192;

#[derive(Clone, Copy, Debug, Default)]
struct Line {
    head: [u8; HEAD_BYTES],
    id: Option<Id>,
}

/// A name has one possible line: the hash of its head plus its length. Names that differ only in trailing NULs
/// share a head but never a line, so a line needs no length. Every id in a line is live.
#[derive(Clone, Debug, Default)]
pub(super) struct HotNames {
    /// None, or a power of two.
    lines: Vec<Line>,
}

/// Where a name would be in the cache.
#[derive(Clone, Copy, Debug)]
pub(crate) struct HotKey {
    pub(crate) head: Head,
    /// Before it is reduced to the number of lines.
    pub(crate) line: usize,
}

impl HotKey {
    #[inline(always)]
    pub(super) fn new(head: Head, hash_of_head: u64, length: usize) -> HotKey {
        HotKey { head, line: (hash_of_head as usize).wrapping_add(length) }
    }
}

impl HotNames {
    pub(super) fn for_capacity(names: usize) -> HotNames {
        let lines = if names == 0 {
            0
        } else {
            (names / 8).clamp(MIN_LINES, MAX_LINES).next_power_of_two()
        };
        HotNames { lines: vec![Line::default(); lines] }
    }

    #[inline(always)]
    pub(super) fn get(&self, key: HotKey) -> Option<Id> {
        let line = self.lines.get(self.position(key))?;
        if line.head == key.head.0.to_le_bytes() { line.id } else { None }
    }

    /// Like `get`, for a caller that will not branch on the answer.
    #[inline(always)]
    pub(super) fn get_without_branch(&self, key: HotKey) -> Option<Id> {
        let line = self.lines.get(self.position(key))?;
        select_unpredictable(u128::from_le_bytes(line.head) == key.head.0, line.id, None)
    }

    #[inline(always)]
    pub(super) fn set(&mut self, key: HotKey, id: Id) {
        self.set_if(true, key, id);
    }

    /// Like `set`, with no branch on the condition.
    #[inline(always)]
    pub(super) fn set_if(&mut self, condition: bool, key: HotKey, id: Id) {
        let (position, mut spare) = (self.position(key), Line::default());
        if let Some(line) = self.lines.get_mut(position) {
            *select_unpredictable(condition, line, &mut spare) =
                Line { head: key.head.0.to_le_bytes(), id: Some(id) };
        }
    }

    pub(super) fn reserved_bytes(&self) -> usize {
        size_of_val(self.lines.as_slice())
    }

    #[inline(always)]
    fn position(&self, key: HotKey) -> usize {
        key.line & self.lines.len().wrapping_sub(1)
    }
}
