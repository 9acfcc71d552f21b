//! The core that the pools of text and of bytes share: finding a name, and adding it when it is new.

mod audit;
mod batch;
mod hot;
mod purge;
mod restore;

use alloc::sync::Arc;
use core::iter::Chain;
use core::ops::Range;

use self::audit::FreedNames;
pub(crate) use self::hot::HotKey;
use self::hot::HotNames;
use crate::entries::{Entries, MAX_TEXT_BYTES};
use crate::hasher::{Key, NameHasher};
use crate::head::{HEAD_BYTES, Head};
use crate::id::{Id, MAX_SLOTS};
use crate::limits::{InternError, Limits, Usage};
use crate::pace::PurgePace;
use crate::slots::{LiveIds, Slot, Slots};
use crate::stats::Stats;
use crate::table::{Hash32, Table};

#[derive(Clone)]
pub(crate) struct Settings {
    pub(crate) hasher: NameHasher,
    pub(crate) limits: Limits,
    pub(crate) counts_hits: bool,
    pub(crate) audits_purges: bool,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            hasher: NameHasher::default(),
            limits: Limits::BUILT_IN,
            counts_hits: false,
            audits_purges: false,
        }
    }
}

impl Settings {
    /// Whether names may be cached and batched. The options that forbid it cost nothing when they are off, since
    /// they are only looked at once the cache has missed.
    #[inline(always)]
    fn are_plain(&self) -> bool {
        self.hasher.is_standard() && !self.counts_hits
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Counters {
    pub(crate) purges: u64,
    pub(crate) refusals: u64,
    pub(crate) hits: u64,
    pub(crate) bytes_saved: u64,
}

/// `table` holds the id of each live entry once, and no two of them, or of `base`, have the same text.
pub(crate) struct Store<T: ?Sized> {
    hot: HotNames,
    table: Table,
    entries: Entries<T>,
    settings: Settings,
    /// A frozen store with the same hasher, and no base of its own.
    base: Option<Arc<Store<T>>>,
    /// The indices below this are never purged.
    predefined: usize,
    pub(crate) pace: PurgePace,
    freed: FreedNames,
    pub(crate) counters: Counters,
}

impl<T: ?Sized> Clone for Store<T> {
    fn clone(&self) -> Self {
        Store {
            hot: self.hot.clone(),
            table: self.table.clone(),
            entries: self.entries.clone(),
            settings: self.settings.clone(),
            base: self.base.clone(),
            freed: self.freed.clone(),
            ..*self
        }
    }
}

impl<T: ?Sized + AsRef<[u8]>> Store<T> {
    pub(crate) fn new(settings: Settings) -> Self {
        Store {
            hot: HotNames::default(),
            table: Table::default(),
            entries: Entries::starting_at(0),
            settings,
            base: None,
            predefined: 0,
            pace: PurgePace::default(),
            freed: FreedNames::default(),
            counters: Counters::default(),
        }
    }

    pub(crate) fn over(base: Arc<Store<T>>) -> Self {
        let empty = Store::new(base.settings.clone());
        let entries = Entries::starting_at(base.entries.slots().end_index());
        Store { entries, predefined: base.predefined, base: Some(base), ..empty }
    }

    #[inline(always)]
    pub(crate) fn intern(&mut self, name: &T) -> Result<Id, InternError> {
        let bytes = name.as_ref();
        let id = if is_short(bytes.len()) {
            let head = Head::of_short(bytes);
            self.hot.get(self.hot_key(head, bytes.len())).or_else(|| self.intern_short(name, head))
        } else {
            self.intern_general(name)
        };
        id.ok_or_else(|| self.refusal(bytes.len(), self.settings.limits))
    }

    #[inline]
    pub(crate) fn get(&self, bytes: &[u8]) -> Option<Id> {
        self.find(&self.key(bytes))
    }

    /// Interns under the built-in limits alone.
    pub(crate) fn preload(&mut self, name: &T) -> Result<Id, InternError> {
        let key = self.key(name.as_ref());
        let id = self.find(&key).or_else(|| self.add(name, key.hash, Limits::BUILT_IN));
        id.ok_or_else(|| self.refusal(key.bytes.len(), Limits::BUILT_IN))
    }

    /// Adds a name that is new and within the limits.
    #[inline]
    pub(crate) fn add_admitted(&mut self, name: &T, hash: Hash32) -> Id {
        self.reserve_table(1);
        let id = self.entries.push(name, hash);
        self.table.insert(hash, id);
        id
    }

    /// Also says whether the name is new.
    pub(crate) fn insert(&mut self, name: &T) -> Result<(Id, bool), InternError> {
        let before = self.slots().len();
        let id = self.intern(name)?;
        Ok((id, self.slots().len() > before))
    }

    #[inline(always)]
    pub(crate) fn key<'a>(&self, bytes: &'a [u8]) -> Key<'a> {
        self.settings.hasher.key(bytes)
    }

    #[cfg(feature = "std")]
    pub(crate) fn has_standard_hasher(&self) -> bool {
        self.settings.hasher.is_standard()
    }

    /// `None` for a name that no cache takes.
    #[cfg(feature = "std")]
    #[inline(always)]
    pub(crate) fn hot_key_of(&self, bytes: &[u8]) -> Option<HotKey> {
        (is_short(bytes.len()) && self.settings.hasher.is_standard())
            .then(|| self.hot_key(Head::of_short(bytes), bytes.len()))
    }

    #[inline(always)]
    pub(crate) fn find(&self, key: &Key<'_>) -> Option<Id> {
        self.find_own(key).or_else(|| self.base.as_ref()?.find_as_base(*key))
    }

    pub(crate) fn bytes(&self, id: Id) -> Option<&[u8]> {
        self.entries.bytes(id).or_else(|| self.base.as_ref()?.entries.bytes(id))
    }

    /// The live ids by index, the base's included.
    pub(crate) fn live_ids(&self) -> Chain<LiveIds<'_>, LiveIds<'_>> {
        let base = self.base.as_ref().map(|base| base.slots().live_ids());
        base.unwrap_or_default().chain(self.slots().live_ids())
    }

    /// The base's entries, if any, and then this store's own.
    pub(crate) fn layers(&self) -> impl Iterator<Item = &Entries<T>> {
        self.base.iter().map(|base| &base.entries).chain([&self.entries])
    }

    #[inline(always)]
    pub(crate) fn slots(&self) -> &Slots {
        self.entries.slots()
    }

    pub(crate) fn len(&self) -> usize {
        self.layers().map(|entries| entries.slots().len()).sum()
    }

    pub(crate) fn predefined(&self) -> usize {
        self.predefined
    }

    /// Makes every name so far permanent.
    pub(crate) fn seal_predefined(&mut self) {
        self.predefined = self.len();
        self.pace.restart(self.usage(), 0);
    }

    #[cfg(feature = "std")]
    pub(crate) fn limits(&self) -> Limits {
        self.settings.limits
    }

    #[inline]
    pub(crate) fn usage(&self) -> Usage {
        let slots = self.entries.slots();
        Usage {
            names: slots.len(),
            text_bytes: self.entries.text_bytes(),
            lost_slots: slots.lost(),
        }
    }

    pub(crate) fn reserve(&mut self, names: usize, text_bytes: usize) {
        let names = names.min(MAX_SLOTS);
        self.reserve_table(names);
        self.entries.reserve(names, text_bytes.min(MAX_TEXT_BYTES));
    }

    pub(crate) fn shrink_to_fit(&mut self) {
        self.table.rebuild(self.entries.slots(), self.slots().len());
        self.reset_hot_names();
        self.entries.shrink_to_fit();
    }

    pub(crate) fn stats(&self) -> Stats {
        const SLOT_AND_LANE_BYTES: usize = size_of::<Slot>() + 5;
        let Usage { names, text_bytes, .. } = self.usage();
        let reserved_bytes =
            self.hot.reserved_bytes() + self.table.reserved_bytes() + self.entries.reserved_bytes();
        let (total_probes, max_probe_length) = self
            .table
            .probe_lengths(self.entries.slots())
            .fold((0, 0), |(total, max), length| (total + length as u64, length.max(max)));
        Stats {
            names: self.len(),
            predefined: self.predefined,
            text_bytes,
            reserved_bytes,
            wasted_bytes: reserved_bytes
                - self.hot.reserved_bytes()
                - text_bytes
                - names * SLOT_AND_LANE_BYTES,
            load: names as f64 / self.table.lanes().max(1) as f64,
            mean_probe_length: total_probes as f64 / names.max(1) as f64,
            max_probe_length,
            retired_slots: self.slots().retired(),
            names_left: self.slots().ids_left(),
            purges: self.counters.purges,
            refusals: self.counters.refusals,
            hits: self.settings.counts_hits.then_some(self.counters.hits),
            bytes_saved: self.settings.counts_hits.then_some(self.counters.bytes_saved),
        }
    }

    #[inline(always)]
    fn hot_key(&self, head: Head, length: usize) -> HotKey {
        HotKey::new(head, self.settings.hasher.hash_head(head), length)
    }

    fn reset_hot_names(&mut self) {
        self.hot = HotNames::for_capacity(self.table.capacity());
    }

    #[inline(always)]
    fn reserve_table(&mut self, additional: usize) {
        if self.table.reserve(self.entries.slots(), additional) {
            self.reset_hot_names();
        }
    }

    // The functions below return `None` for a refusal, which fits in a register. `refusal` then says why.

    /// For a short name that is not hot, and will be.
    #[inline(never)]
    fn intern_short(&mut self, name: &T, head: Head) -> Option<Id> {
        let bytes = name.as_ref();
        if !self.settings.are_plain() || !is_short(bytes.len()) {
            return self.intern_general(name);
        }
        let hot_key = self.hot_key(head, bytes.len());
        let id = self.intern_key(name, &self.settings.hasher.standard_key(bytes, head))?;
        self.hot.set(hot_key, id);
        Some(id)
    }

    #[inline(never)]
    fn intern_general(&mut self, name: &T) -> Option<Id> {
        self.intern_key(name, &self.key(name.as_ref()))
    }

    #[inline(always)]
    fn intern_key(&mut self, name: &T, key: &Key<'_>) -> Option<Id> {
        let Some(id) = self.find(key) else {
            return self.add(name, key.hash, self.settings.limits);
        };
        if self.settings.counts_hits {
            self.counters.hits += 1;
            self.counters.bytes_saved += key.bytes.len() as u64;
        }
        Some(id)
    }

    #[inline(always)]
    fn find_own(&self, key: &Key<'_>) -> Option<Id> {
        self.table.find(key.hash, |id| self.entries.matches(id, key))
    }

    #[inline(never)]
    fn find_as_base(&self, key: Key<'_>) -> Option<Id> {
        self.find_own(&key)
    }

    #[inline(always)]
    fn add(&mut self, name: &T, hash: Hash32, limits: Limits) -> Option<Id> {
        limits.admit(name.as_ref().len(), self.usage()).ok()?;
        Some(self.add_admitted(name, hash))
    }

    #[cold]
    fn refusal(&mut self, length: usize, limits: Limits) -> InternError {
        let error = limits.admit(length, self.usage()).expect_err("the name was just refused");
        self.counters.refusals += 1;
        self.pace.count_refusals(error.is_for_want_of_room().into());
        error
    }
}

impl Store<str> {
    /// The bytes that follow the name in `source` let its head be read in one piece.
    #[inline(always)]
    #[track_caller]
    pub(crate) fn intern_range(
        &mut self,
        source: &str,
        range: Range<usize>,
    ) -> Result<Id, InternError> {
        let length = range.end.wrapping_sub(range.start);
        let id = match source.as_bytes().get(range.start..).and_then(<[u8]>::first_chunk) {
            Some(window) if is_short(length) => {
                let head = Head::of_window(window, length);
                // Bytes that equal a name are whole characters, so only a miss needs the range checked.
                if let Some(id) = self.hot.get(self.hot_key(head, length)) {
                    return Ok(id);
                }
                self.intern_short(&source[range], head)
            }
            _ => self.intern_general(&source[range]),
        };
        id.ok_or_else(|| self.refusal(length, self.settings.limits))
    }

    /// The compiler can take the tests for a base and for far slots out of a caller's loop. That of a young pool then
    /// has no call in it to keep registers for.
    #[inline]
    pub(crate) fn text(&self, id: Id) -> Option<&str> {
        self.entries.near_text(id).or_else(|| {
            crate::hints::cold_path();
            match &self.base {
                Some(base) => base.entries.near_text(id).or_else(|| self.far_text(id)),
                None if self.slots().has_far() => self.far_text(id),
                None => None,
            }
        })
    }

    #[cold]
    #[inline(never)]
    fn far_text(&self, id: Id) -> Option<&str> {
        self.entries.far_text(id).or_else(|| self.base.as_ref()?.entries.far_text(id))
    }
}

/// Whether a name of this length can be hot.
#[inline(always)]
fn is_short(length: usize) -> bool {
    (1..=HEAD_BYTES).contains(&length)
}
