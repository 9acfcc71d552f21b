//! A side table indexed by symbol.

use alloc::vec::Vec;
use core::fmt;
use core::ops::Index;

use crate::{Symbol, Trace, Tracer};

/// A map from the symbols of one pool that finds a key with one array read.
///
/// It takes memory in line with the highest [index](Symbol::index) among its keys, so it suits tables about many of
/// a pool's names. For a few fields there is [`SmallSymbolMap`](crate::SmallSymbolMap).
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
    entries: Vec<Option<(Symbol, V)>>,
    len: usize,
}

impl<V> SymbolMap<V> {
    /// An empty map.
    pub const fn new() -> Self {
        SymbolMap { entries: Vec::new(), len: 0 }
    }

    /// The value for `key`.
    #[inline]
    pub fn get(&self, key: Symbol) -> Option<&V> {
        let (stored, value) = self.entries.get(key.index())?.as_ref()?;
        (*stored == key).then_some(value)
    }

    /// The value for `key`, to change.
    #[inline]
    pub fn get_mut(&mut self, key: Symbol) -> Option<&mut V> {
        let (stored, value) = self.entries.get_mut(key.index())?.as_mut()?;
        (*stored == key).then_some(value)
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
        self.make_room(key);
        let previous = self.entries[key.index()].replace((key, value));
        self.len += usize::from(previous.is_none());
        previous.map(|(_, value)| value)
    }

    /// The value for `key`, which `make` supplies if there is none.
    ///
    /// # Panics
    ///
    /// As for [`insert`](SymbolMap::insert).
    #[inline]
    #[track_caller]
    pub fn get_or_insert_with(&mut self, key: Symbol, make: impl FnOnce() -> V) -> &mut V {
        self.make_room(key);
        let (_, value) = self.entries[key.index()].get_or_insert_with(|| {
            let value = make();
            self.len += 1;
            (key, value)
        });
        value
    }

    /// Takes out the value for `key`.
    #[inline]
    pub fn remove(&mut self, key: Symbol) -> Option<V> {
        let (_, value) =
            self.entries.get_mut(key.index())?.take_if(|(stored, _)| *stored == key)?;
        self.len -= 1;
        Some(value)
    }

    /// Keeps the entries that `keep` accepts. `map.retain(|key, _| pool.contains(key))` drops the stale ones.
    pub fn retain(&mut self, mut keep: impl FnMut(Symbol, &mut V) -> bool) {
        for entry in &mut self.entries {
            let removed = entry.take_if(|(key, value)| !keep(*key, value));
            self.len -= usize::from(removed.is_some());
        }
    }

    /// Removes every entry.
    pub fn clear(&mut self) {
        self.len = 0;
        self.entries.clear();
    }

    /// The entries, by index.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (Symbol, &V)> {
        self.entries.iter().flatten().map(|(key, value)| (*key, value))
    }

    /// The entries, by index, to change.
    pub fn iter_mut(&mut self) -> impl DoubleEndedIterator<Item = (Symbol, &mut V)> {
        self.entries.iter_mut().flatten().map(|(key, value)| (*key, value))
    }

    /// The number of entries.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no entries.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Leaves the place for `key` empty, or holding `key`.
    #[inline]
    #[track_caller]
    fn make_room(&mut self, key: Symbol) {
        match self.entries.get_mut(key.index()) {
            None => self.entries.resize_with(key.index() + 1, || None),
            Some(Some((stored, _))) if *stored != key => {
                assert!(
                    *stored < key,
                    "{key:?} is stale: it was purged, and {stored:?} has taken over its index"
                );
                self.len -= 1;
                self.entries[key.index()] = None;
            }
            Some(_) => {}
        }
    }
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
        self.entries.trace(tracer);
    }
}
