//! Values for some of the items of an arena, for values that come in the order of their items, or nearly.

use crate::slots::Key;

/// Sorted by key.
pub(crate) struct Keyed<T>(Vec<(Key, T)>);

impl<T> Default for Keyed<T> {
    fn default() -> Self {
        Keyed(Vec::new())
    }
}

impl<T: Copy> Keyed<T> {
    pub(crate) fn get(&self, key: Key) -> Option<T> {
        Some(self.0[self.find(key).ok()?].1)
    }

    #[inline]
    pub(crate) fn set(&mut self, key: Key, value: T) {
        if self.0.last().is_none_or(|last| last.0 < key) {
            return self.0.push((key, value));
        }
        match self.find(key) {
            Ok(index) => self.0[index].1 = value,
            Err(index) => self.0.insert(index, (key, value)),
        }
    }

    /// Removes the values from an index on whose keys `keep` turns down.
    pub(crate) fn retain_from(&mut self, start: u32, keep: impl Fn(Key) -> bool) {
        let first = self.0.partition_point(|entry| entry.0.index() < start);
        self.0.extract_if(first.., |entry| !keep(entry.0)).for_each(drop);
    }

    pub(crate) fn values(&self) -> impl Iterator<Item = T> {
        self.0.iter().map(|entry| entry.1)
    }

    pub(crate) fn shrink_to_fit(&mut self) {
        self.0.shrink_to_fit();
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn find(&self, key: Key) -> Result<usize, usize> {
        self.0.binary_search_by_key(&key, |entry| entry.0)
    }
}
