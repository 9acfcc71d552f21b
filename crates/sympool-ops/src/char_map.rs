//! A map from characters in which an ASCII key is one array read.

use rustc_hash::FxHashMap;

#[derive(Clone, Debug)]
pub(crate) struct CharMap<T> {
    ascii: Box<[Option<T>; 128]>,
    wide: FxHashMap<char, T>,
}

impl<T> CharMap<T> {
    #[inline]
    pub(crate) fn get(&self, key: char) -> Option<&T> {
        match self.ascii.get(key as usize) {
            Some(slot) => slot.as_ref(),
            None => self.wide.get(&key),
        }
    }

    pub(crate) fn insert(&mut self, key: char, value: T) -> Option<T> {
        match self.ascii.get_mut(key as usize) {
            Some(slot) => slot.replace(value),
            None => self.wide.insert(key, value),
        }
    }

    pub(crate) fn remove(&mut self, key: char) -> Option<T> {
        match self.ascii.get_mut(key as usize) {
            Some(slot) => slot.take(),
            None => self.wide.remove(&key),
        }
    }

    /// The entries in the order of their characters.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (char, &T)> {
        let ascii = ('\0'..).zip(self.ascii.iter());
        let mut wide: Vec<(char, &T)> =
            self.wide.iter().map(|(&key, value)| (key, value)).collect();
        wide.sort_unstable_by_key(|&(key, _)| key);
        ascii.filter_map(|(key, slot)| Some((key, slot.as_ref()?))).chain(wide)
    }
}

impl<T> Default for CharMap<T> {
    fn default() -> CharMap<T> {
        CharMap { ascii: Box::new(std::array::from_fn(|_| None)), wide: FxHashMap::default() }
    }
}
