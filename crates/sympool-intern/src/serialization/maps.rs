//! `SymbolMap` and `SmallSymbolMap` through serde, as maps from symbols.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use serde::de::{Error, MapAccess, Visitor};
use serde::ser::SerializeMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{SmallSymbolMap, Symbol, SymbolMap};

impl<V: Serialize> Serialize for SymbolMap<V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        // Some formats need the length, which the iterator does not know.
        let mut map = serializer.serialize_map(Some(self.len()))?;
        self.iter().try_for_each(|(key, value)| map.serialize_entry(&key, value))?;
        map.end()
    }
}

/// Of two entries with one key, the later stays. Two keys with one index are an error.
impl<'de, V: Deserialize<'de>> Deserialize<'de> for SymbolMap<V> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut map = SymbolMap::new();
        for (key, value) in deserializer.deserialize_map(EntriesVisitor(PhantomData))? {
            if let Some((other, _)) = map.at_mut(key.index()).filter(|&(other, _)| other != key) {
                return Err(Error::custom(format_args!(
                    "the keys {other:?} and {key:?} share an index, which no two keys of a map do"
                )));
            }
            map.insert(key, value);
        }
        Ok(map)
    }
}

impl<V: Serialize> Serialize for SmallSymbolMap<V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter())
    }
}

/// Of two entries with one key, the later stays.
impl<'de, V: Deserialize<'de>> Deserialize<'de> for SmallSymbolMap<V> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(EntriesVisitor(PhantomData)).map(Self::from_iter)
    }
}

struct EntriesVisitor<V>(PhantomData<V>);

impl<'de, V: Deserialize<'de>> Visitor<'de> for EntriesVisitor<V> {
    type Value = Vec<(Symbol, V)>;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a map from symbols")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        core::iter::from_fn(|| map.next_entry().transpose()).collect()
    }
}
