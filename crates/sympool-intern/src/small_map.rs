//! A map for records with few fields.

use alloc::vec::Vec;
use core::fmt;

use crate::{Symbol, Trace, Tracer};

/// A map from symbols that takes memory in line with its entries alone: one array, sorted by symbol.
///
/// Finding a key is a binary search, and inserting one moves the entries after it, so it suits records of up to a
/// few hundred fields. Two maps with the same entries are equal and hash alike, so records can be interned in a
/// [`ValuePool`](crate::ValuePool).
///
/// ```
/// # use sympool_intern::{Pool, SmallSymbolMap};
/// let mut pool = Pool::new();
/// let (x, y) = (pool.intern("x"), pool.intern("y"));
/// let mut point: SmallSymbolMap<i32> = [(y, 4), (x, 0)].into_iter().collect();
/// assert_eq!(point.insert(x, 3), Some(0));
/// assert!(point.iter().eq([(x, &3), (y, &4)]));
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct SmallSymbolMap<V> {
    entries: Vec<(Symbol, V)>,
}

impl<V> SmallSymbolMap<V> {
    /// An empty map.
    pub const fn new() -> Self {
        SmallSymbolMap { entries: Vec::new() }
    }

    /// The value for `key`.
    pub fn get(&self, key: Symbol) -> Option<&V> {
        self.position(key).ok().map(|position| &self.entries[position].1)
    }

    /// The value for `key`, to change.
    pub fn get_mut(&mut self, key: Symbol) -> Option<&mut V> {
        self.position(key).ok().map(|position| &mut self.entries[position].1)
    }

    /// Whether `key` has a value.
    pub fn contains_key(&self, key: Symbol) -> bool {
        self.position(key).is_ok()
    }

    /// Sets the value for `key`, and returns the one it had.
    pub fn insert(&mut self, key: Symbol, value: V) -> Option<V> {
        match self.position(key) {
            Ok(position) => Some(core::mem::replace(&mut self.entries[position].1, value)),
            Err(position) => {
                self.entries.insert(position, (key, value));
                None
            }
        }
    }

    /// Takes out the value for `key`.
    pub fn remove(&mut self, key: Symbol) -> Option<V> {
        self.position(key).ok().map(|position| self.entries.remove(position).1)
    }

    /// The entries, by symbol.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Symbol, &V)> + DoubleEndedIterator {
        self.entries.iter().map(|(key, value)| (*key, value))
    }

    /// The number of entries.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether there are no entries.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    fn position(&self, key: Symbol) -> Result<usize, usize> {
        self.entries.binary_search_by_key(&key, |&(stored, _)| stored)
    }
}

impl<V> Default for SmallSymbolMap<V> {
    fn default() -> Self {
        SmallSymbolMap::new()
    }
}

impl<V: fmt::Debug> fmt::Debug for SmallSymbolMap<V> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_map().entries(self.iter()).finish()
    }
}

/// Of two entries with one key, the later stays.
impl<V> FromIterator<(Symbol, V)> for SmallSymbolMap<V> {
    fn from_iter<I: IntoIterator<Item = (Symbol, V)>>(entries: I) -> Self {
        let mut entries: Vec<(Symbol, V)> = entries.into_iter().collect();
        entries.reverse();
        entries.sort_by_key(|&(key, _)| key);
        entries.dedup_by_key(|&mut (key, _)| key);
        entries.shrink_to_fit();
        SmallSymbolMap { entries }
    }
}

impl<V: Trace> Trace for SmallSymbolMap<V> {
    fn trace(&self, tracer: &mut Tracer<'_>) {
        self.entries.trace(tracer);
    }
}
