//! Values for some of the items of an arena, for values that come in the order of their items, or nearly.

use la_arena::Idx;

use crate::describe::Numbered;

/// Sorted by index.
pub(crate) struct Keyed<K, T>(Vec<(Idx<K>, T)>);

impl<K, T> Default for Keyed<K, T> {
    fn default() -> Self {
        Keyed(Vec::new())
    }
}

impl<K, T: Copy> Keyed<K, T> {
    pub(crate) fn get(&self, idx: Idx<K>) -> Option<T> {
        let (_, value) = self.0[self.find(idx).ok()?];
        Some(value)
    }

    #[inline]
    pub(crate) fn set(&mut self, idx: Idx<K>, value: T) {
        if self.0.last().is_none_or(|&(last, _)| last < idx) {
            return self.0.push((idx, value));
        }
        match self.find(idx) {
            Ok(position) => self.0[position] = (idx, value),
            Err(position) => self.0.insert(position, (idx, value)),
        }
    }

    /// Removes the values from number `start` on whose items `keep` turns down.
    pub(crate) fn retain_from(&mut self, start: u32, keep: impl Fn(Idx<K>) -> bool) {
        let first = self.0.partition_point(|(idx, _)| idx.number() < start);
        self.0.extract_if(first.., |(idx, _)| !keep(*idx)).for_each(drop);
    }

    pub(crate) fn values(&self) -> impl Iterator<Item = T> {
        self.0.iter().map(|&(_, value)| value)
    }

    pub(crate) fn shrink_to_fit(&mut self) {
        self.0.shrink_to_fit();
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn find(&self, idx: Idx<K>) -> Result<usize, usize> {
        self.0.binary_search_by_key(&idx, |&(idx, _)| idx)
    }
}
