//! The text of a pool's names, end to end in one buffer, and the slots that say where each is.

use alloc::vec::Vec;
use core::marker::PhantomData;

use crate::growth::reserve_gently;
use crate::hasher::{COVERED_BYTES, Key, NameHasher};
use crate::head::{HEAD_BYTES, Head};
use crate::id::Id;
use crate::marks::Marks;
use crate::simd::prefetch;
use crate::slots::{MAX_LENGTH, Slot, Slots, Stretch};
use crate::table::Hash32;

/// Follows the last name, so that a whole head can be read at the start of any name.
const PADDING: [u8; HEAD_BYTES] = [0; HEAD_BYTES];
/// Copying this many bytes, and overwriting the excess later, is quicker than a call to copy fewer.
const WINDOW: usize = 32;
pub(crate) const MAX_TEXT_BYTES: usize = u32::MAX as usize - HEAD_BYTES;

/// Every live slot covers a range of `text` that holds a copy of one whole `T`. Only this module changes either.
#[derive(Debug)]
pub(crate) struct Entries<T: ?Sized> {
    slots: Slots,
    text: Vec<u8>,
    /// Whether the names lie in the order of their slots' positions.
    is_in_slot_order: bool,
    holds: PhantomData<T>,
}

impl<T: ?Sized> Clone for Entries<T> {
    fn clone(&self) -> Self {
        Entries { slots: self.slots.clone(), text: self.text.clone(), ..*self }
    }
}

impl<T: ?Sized + AsRef<[u8]>> Entries<T> {
    pub(crate) fn starting_at(first_index: usize) -> Self {
        Entries {
            slots: Slots::starting_at(first_index),
            text: Vec::new(),
            is_in_slot_order: true,
            holds: PhantomData,
        }
    }

    #[inline(always)]
    pub(crate) fn slots(&self) -> &Slots {
        &self.slots
    }

    pub(crate) fn text_bytes(&self) -> usize {
        self.text.len().saturating_sub(PADDING.len())
    }

    #[inline]
    pub(crate) fn bytes(&self, id: Id) -> Option<&[u8]> {
        self.slots.get(id).map(|slot| &self.text[slot.start()..][..slot.length()])
    }

    /// Whether the live `id` has the text of `key`.
    #[inline(always)]
    pub(crate) fn matches(&self, id: Id, key: &Key<'_>) -> bool {
        let length = key.bytes.len();
        let Some(slot) = self.slots.at(id.index()) else { return false };
        if slot.length() != length {
            return false;
        }
        let window = &self.text[slot.start()..slot.start() + length.max(HEAD_BYTES)];
        match (window.first_chunk(), window.last_chunk()) {
            (Some(first), Some(last)) if length <= COVERED_BYTES => {
                let kept = length.min(HEAD_BYTES);
                (Head::of_window(first, kept).0 ^ key.head.0)
                    | (Head::of_window(last, kept).0 ^ key.tail.0)
                    == 0
            }
            _ => window == key.bytes,
        }
    }

    #[inline(always)]
    pub(crate) fn prefetch_text(&self, index: usize) {
        prefetch(&self.text, self.slots.at(index).map_or(0, Slot::start));
    }

    /// Stores a name that the limits have admitted.
    #[inline]
    pub(crate) fn push(&mut self, name: &T, hash: Hash32) -> Id {
        let (bytes, start) = (name.as_ref(), self.text_bytes());
        assert!(bytes.len() <= MAX_LENGTH && bytes.len() <= MAX_TEXT_BYTES - start);
        self.reserve_text(bytes.len());
        self.text.truncate(start);
        self.text.extend_from_slice(bytes);
        self.text.extend_from_slice(&PADDING);
        let (id, is_last) = self.slots.occupy(start, bytes.len(), hash);
        self.is_in_slot_order &= is_last;
        id
    }

    /// Frees the names that are not marked, and leaves the others in slot order in a buffer of their exact size.
    pub(crate) fn sweep(&mut self, marks: &Marks) {
        let kept_bytes = self.text_bytes() - self.slots.sweep(marks);
        if self.is_in_slot_order {
            self.slide_down(marks);
        } else {
            self.copy_out(marks, kept_bytes);
        }
        self.text.extend_from_slice(&PADDING);
        self.text.shrink_to_fit();
        self.is_in_slot_order = true;
    }

    /// Needs no fresh memory, but only works if the names are in slot order.
    fn slide_down(&mut self, marks: &Marks) {
        let (text, mut end) = (&mut self.text, 0);
        self.slots.relocate_all(
            marks,
            #[inline(always)]
            |slot| {
                let (start, length) = (slot.start(), slot.length());
                // A window must not land on text that is yet to be moved.
                if length <= WINDOW && end + WINDOW <= start && start + WINDOW <= text.len() {
                    text.copy_within(start..start + WINDOW, end);
                } else {
                    text.copy_within(start..start + length, end);
                }
                end += length;
                end - length
            },
        );
        text.truncate(end);
    }

    fn copy_out(&mut self, marks: &Marks, kept_bytes: usize) {
        let mut text = Vec::with_capacity(kept_bytes + PADDING.len());
        self.slots.relocate_all(
            marks,
            #[inline(always)]
            |slot| {
                let (old, start) = (&self.text[slot.start()..], text.len());
                match old.first_chunk::<WINDOW>() {
                    Some(window)
                        if slot.length() <= WINDOW && start + WINDOW <= text.capacity() =>
                    {
                        text.extend_from_slice(window);
                        text.truncate(start + slot.length());
                    }
                    _ => text.extend_from_slice(&old[..slot.length()]),
                }
                start
            },
        );
        self.text = text;
    }

    pub(crate) fn reserve(&mut self, names: usize, text_bytes: usize) {
        self.slots.reserve(names);
        self.reserve_text(text_bytes);
    }

    pub(crate) fn shrink_to_fit(&mut self) {
        self.slots.shrink_to_fit();
        self.text.shrink_to_fit();
    }

    pub(crate) fn reserved_bytes(&self) -> usize {
        self.slots.reserved_bytes() + self.text.capacity()
    }

    #[inline]
    fn reserve_text(&mut self, bytes: usize) {
        let padding = if self.text.is_empty() { PADDING.len() } else { 0 };
        reserve_gently(&mut self.text, bytes + padding);
    }
}

/// What a pool can store. `Entries` relies on each part of a cut being a whole `Self`.
pub(crate) trait Text: AsRef<[u8]> {
    fn cut(&self, at: usize) -> Option<(&Self, &Self)>;
}

impl Text for str {
    #[inline]
    fn cut(&self, at: usize) -> Option<(&str, &str)> {
        self.split_at_checked(at)
    }
}

impl Text for [u8] {
    #[inline]
    fn cut(&self, at: usize) -> Option<(&[u8], &[u8])> {
        self.split_at_checked(at)
    }
}

impl<T: ?Sized + Text> Entries<T> {
    /// Rebuilds entries from the history of their slots, whose starts and hashes are ignored, and the live names end
    /// to end. Returns `None` unless the lengths cut `text` into whole characters, with none left.
    pub(crate) fn restore(
        history: impl Iterator<Item = Stretch> + Clone,
        text: &T,
        hasher: &NameHasher,
    ) -> Option<Self> {
        let (bytes, mut rest) = (text.as_ref(), text);
        if bytes.len() > MAX_TEXT_BYTES {
            return None;
        }
        let padded = [bytes, &PADDING].concat();
        let slots = Slots::restore(history, |slot| {
            let start = bytes.len() - rest.as_ref().len();
            let (_, after) = rest.cut(slot.length())?;
            rest = after;
            let window = &padded[start..start + slot.length().max(HEAD_BYTES)];
            Some(slot.placed(start, hasher.hash_window(window, slot.length())))
        })?;
        rest.as_ref().is_empty().then_some(Entries {
            slots,
            text: padded,
            is_in_slot_order: true,
            holds: PhantomData,
        })
    }
}

impl Entries<str> {
    /// For the ids that take one read.
    #[inline]
    pub(crate) fn near_text(&self, id: Id) -> Option<&str> {
        self.slots.get_near(id).map(|slot| self.text_in(slot))
    }

    /// For the others.
    #[inline]
    pub(crate) fn far_text(&self, id: Id) -> Option<&str> {
        self.slots.get_far(id).map(|slot| self.text_in(slot))
    }

    /// `slot` is the one that an id occupies in `self.slots`.
    #[cfg(not(sympool_safe))]
    #[allow(unsafe_code)]
    #[inline]
    fn text_in(&self, slot: Slot) -> &str {
        // SAFETY: an id's generation is never zero, so it only occupies a live slot. By the invariant on
        // `Entries`, a live slot's range lies inside `text` and holds a whole `str`.
        unsafe {
            core::str::from_utf8_unchecked(
                self.text.get_unchecked(slot.start()..slot.start() + slot.length()),
            )
        }
    }

    #[cfg(sympool_safe)]
    #[inline]
    fn text_in(&self, slot: Slot) -> &str {
        core::str::from_utf8(&self.text[slot.start()..][..slot.length()]).expect("a str was stored")
    }
}
