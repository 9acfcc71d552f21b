//! A side table indexed by symbol.

use alloc::vec::{self, Vec};
use core::fmt;
use core::ops::Index;

use crate::id::Id;
use crate::scattered::Scattered;
use crate::{Symbol, Trace, Tracer};

/// The array may always be this large.
const FREE_BYTES: usize = 32 * 1024;
/// Beyond that it grows up to this many places for each entry.
const PLACES_PER_ENTRY: usize = 8;

/// A map from the symbols of one pool that finds a key with one array read.
///
/// Keys whose [indices](Symbol::index) are too high for so few of them are hashed instead, so its memory follows its
/// entries however old the pool is. For a few fields there is [`SmallSymbolMap`](crate::SmallSymbolMap).
///
/// As a root of a purge it keeps its keys and values alive. If it is left out, keys may go stale. A stale key never
/// answers for the name that takes over its index, and inserting that name drops the stale entry.
///
/// ```
/// # use sympool_intern::{Pool, SymbolMap};
/// let mut pool = Pool::new();
/// let mut uses = SymbolMap::new();
/// let old = pool.intern("old");
/// *uses.get_or_insert_with(old, || 0) += 1;
/// assert_eq!(uses[old], 1);
///
/// pool.clear();
/// let new = pool.intern("new");
/// assert_eq!(new.index(), old.index());
/// assert_eq!(uses.get(new), None);
/// ```
#[derive(Clone)]
pub struct SymbolMap<V> {
    /// By index.
    near: Vec<Option<(Symbol, V)>>,
    /// The entries past the end of `near`.
    far: Scattered<V>,
    /// The number of those at which they are next looked over for moving into `near`.
    far_limit: usize,
    len: usize,
}

impl<V> SymbolMap<V> {
    /// An empty map.
    pub const fn new() -> Self {
        SymbolMap { near: Vec::new(), far: Scattered::new(), far_limit: 0, len: 0 }
    }

    /// The value for `key`.
    #[inline]
    pub fn get(&self, key: Symbol) -> Option<&V> {
        let (stored, value) = match self.near.get(key.index()) {
            Some(entry) => entry.as_ref().map(|(stored, value)| (*stored, value))?,
            None => self.far.get(key.index()).map(|(id, value)| (Symbol(*id), value))?,
        };
        (stored == key).then_some(value)
    }

    /// The value for `key`, to change.
    #[inline]
    pub fn get_mut(&mut self, key: Symbol) -> Option<&mut V> {
        let (stored, value) = self.at_mut(key.index())?;
        (stored == key).then_some(value)
    }

    /// Whether `key` has a value.
    #[inline]
    pub fn contains_key(&self, key: Symbol) -> bool {
        self.get(key).is_some()
    }

    /// Sets the value for `key`, and returns the one it had.
    ///
    /// # Panics
    ///
    /// If `key` was purged and the map holds the name that took over its index.
    #[inline]
    #[track_caller]
    pub fn insert(&mut self, key: Symbol, value: V) -> Option<V> {
        if let Some(stored) = self.get_mut(key) {
            return Some(core::mem::replace(stored, value));
        }
        self.add(key, value);
        None
    }

    /// The value for `key`, which `make` supplies if there is none.
    ///
    /// # Panics
    ///
    /// As for [`insert`](SymbolMap::insert).
    #[inline]
    #[track_caller]
    pub fn get_or_insert_with(&mut self, key: Symbol, make: impl FnOnce() -> V) -> &mut V {
        if !self.contains_key(key) {
            return self.add(key, make());
        }
        self.get_mut(key).expect("the key is there")
    }

    /// Takes out the value for `key`.
    #[inline]
    pub fn remove(&mut self, key: Symbol) -> Option<V> {
        self.get(key)?;
        let value = self.take(key.index());
        self.shrink_if_sparse();
        value
    }

    /// Keeps the entries that `keep` accepts. `map.retain(|key, _| pool.contains(key))` drops the stale ones.
    pub fn retain(&mut self, mut keep: impl FnMut(Symbol, &mut V) -> bool) {
        for entry in &mut self.near {
            let removed = entry.take_if(|(key, value)| !keep(*key, value));
            self.len -= usize::from(removed.is_some());
        }
        let far = sorted(self.far.iter_mut())
            .filter_map(|(key, value)| (!keep(key, value)).then_some(key));
        for key in far.collect::<Vec<Symbol>>() {
            self.take(key.index());
        }
        self.shrink_if_sparse();
    }

    /// Removes every entry.
    pub fn clear(&mut self) {
        *self = SymbolMap::new();
    }

    /// The entries, by index.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (Symbol, &V)> {
        let far = sorted(self.far.entries().iter().map(|(id, value)| (*id, value)));
        self.near.iter().flatten().map(|(key, value)| (*key, value)).chain(far)
    }

    /// The entries, by index, to change.
    pub fn iter_mut(&mut self) -> impl DoubleEndedIterator<Item = (Symbol, &mut V)> {
        let far = sorted(self.far.iter_mut());
        self.near.iter_mut().flatten().map(|(key, value)| (*key, value)).chain(far)
    }

    /// The number of entries.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no entries.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The key that has this index, and its value.
    #[inline]
    pub(crate) fn at_mut(&mut self, index: usize) -> Option<(Symbol, &mut V)> {
        match self.near.get_mut(index) {
            Some(entry) => entry.as_mut().map(|(key, value)| (*key, value)),
            None => self.far.get_mut(index).map(|(id, value)| (Symbol(id), value)),
        }
    }

    /// Adds a key that is not there, in place of any older one with its index.
    #[inline]
    #[track_caller]
    fn add(&mut self, key: Symbol, value: V) -> &mut V {
        if let Some((stored, _)) = self.at_mut(key.index()) {
            assert!(
                stored < key,
                "{key:?} is stale: it was purged, and {stored:?} has taken over its index"
            );
            self.take(key.index());
        }
        if key.index() >= self.near.len() {
            self.extend_near_towards(key.index());
        }
        self.len += 1;
        match self.near.get_mut(key.index()) {
            Some(entry) => &mut entry.insert((key, value)).1,
            None => self.far.push(key.0, value),
        }
    }

    #[inline]
    fn take(&mut self, index: usize) -> Option<V> {
        let value = match self.near.get_mut(index) {
            Some(entry) => entry.take()?.1,
            None => self.far.remove(index)?.1,
        };
        self.len -= 1;
        Some(value)
    }

    /// How long `near` may grow.
    #[inline]
    fn reach(&self) -> usize {
        FREE_BYTES / size_of::<Option<(Symbol, V)>>() + PLACES_PER_ENTRY * self.len
    }

    #[inline]
    fn extend_near_towards(&mut self, index: usize) {
        match self.far.entries().len() {
            0 if index < self.reach() => self.near.resize_with(index + 1, || None),
            far if far >= self.far_limit => self.place_again(Vec::new()),
            _ => {}
        }
    }

    #[inline]
    fn shrink_if_sparse(&mut self) {
        if self.near.len() > 4 * self.reach() {
            let near = core::mem::take(&mut self.near).into_iter().flatten();
            self.place_again(near.map(|(key, value)| (key.0, value)).collect());
        }
    }

    /// Puts `entries` and the far ones in `near` if they are within its reach, and else in `far`.
    #[cold]
    fn place_again(&mut self, mut entries: Vec<(Id, V)>) {
        entries.extend(self.far.take_entries());
        let reach = self.reach();
        let mut far = Vec::new();
        for (id, value) in entries {
            if id.index() < reach {
                self.near.resize_with(self.near.len().max(id.index() + 1), || None);
                self.near[id.index()] = Some((Symbol(id), value));
            } else {
                far.push((id, value));
            }
        }
        self.far_limit = 2 * far.len() + 16;
        self.far = Scattered::from_entries(far);
    }
}

fn sorted<V>(entries: impl Iterator<Item = (Id, V)>) -> vec::IntoIter<(Symbol, V)> {
    let mut entries: Vec<(Symbol, V)> = entries.map(|(id, value)| (Symbol(id), value)).collect();
    entries.sort_by_key(|&(key, _)| key);
    entries.into_iter()
}

impl<V> Default for SymbolMap<V> {
    fn default() -> Self {
        SymbolMap::new()
    }
}

impl<V: fmt::Debug> fmt::Debug for SymbolMap<V> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_map().entries(self.iter()).finish()
    }
}

impl<V: PartialEq> PartialEq for SymbolMap<V> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl<V: Eq> Eq for SymbolMap<V> {}

/// Panics if the key has no value.
impl<V> Index<Symbol> for SymbolMap<V> {
    type Output = V;

    #[inline]
    #[track_caller]
    fn index(&self, key: Symbol) -> &V {
        let Some(value) = self.get(key) else { panic!("{key:?} is not a key of this map") };
        value
    }
}

impl<V> Extend<(Symbol, V)> for SymbolMap<V> {
    fn extend<I: IntoIterator<Item = (Symbol, V)>>(&mut self, entries: I) {
        for (key, value) in entries {
            self.insert(key, value);
        }
    }
}

impl<V> FromIterator<(Symbol, V)> for SymbolMap<V> {
    fn from_iter<I: IntoIterator<Item = (Symbol, V)>>(entries: I) -> Self {
        let mut map = SymbolMap::new();
        map.extend(entries);
        map
    }
}

impl<V: Trace> Trace for SymbolMap<V> {
    fn trace(&self, tracer: &mut Tracer<'_>) {
        self.near.trace(tracer);
        for (id, value) in self.far.entries() {
            Symbol(*id).trace(tracer);
            value.trace(tracer);
        }
    }
}
