//! The pools of text and of bytes through serde. A stored format: see docs/formats.md.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;
use core::ops::Deref;

use serde::de::value::MapAccessDeserializer;
use serde::de::{Error, MapAccess, SeqAccess, Visitor};
use serde::ser::SerializeStruct;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::runs::{Run, check_version, from_runs, to_run, version_up_to};
use crate::entries::Text;
use crate::store::{Settings, Store};
use crate::{BytePool, FrozenPool, Pool};

const VERSION: u32 = 2;

/// Version 1 has `slots`, and version 2 has `runs` in their place.
#[derive(Deserialize)]
#[serde(bound = "Name: Deserialize<'de>")]
struct SavedPool<Name> {
    #[serde(deserialize_with = "version_up_to::<VERSION, _>")]
    version: u32,
    predefined: u32,
    /// For each index: the generation of its present or last name, and that name if it is live.
    #[serde(default, deserialize_with = "present")]
    slots: Option<Vec<(u8, Option<Name>)>>,
    #[serde(default, deserialize_with = "present")]
    runs: Option<Vec<Run<Name>>>,
}

/// Every symbol keeps its value, and stale ones stay stale. Settings, pins and counters are not stored.
impl Serialize for Pool {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serialize_store(&self.store, self.iter().map(|(_, name)| name), serializer)
    }
}

/// The pool is validated. It has the predefined names that were stored: see [`Pool::has_predefined`].
impl<'de> Deserialize<'de> for Pool {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Pool, D::Error> {
        let saved = SavedPool::<String>::read(deserializer)?;
        saved.restore(|text, name| text.push_str(name)).map(Pool::from_store)
    }
}

/// As a [`Pool`] is, with each entry as a sequence of bytes.
impl Serialize for BytePool {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serialize_store(&self.store, self.iter().map(|(_, bytes)| bytes), serializer)
    }
}

impl<'de> Deserialize<'de> for BytePool {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<BytePool, D::Error> {
        let saved = SavedPool::<Vec<u8>>::read(deserializer)?;
        saved.restore(|text, bytes| text.extend_from_slice(bytes)).map(BytePool::from_store)
    }
}

/// As the [`Pool`] that it converts to.
#[cfg(feature = "std")]
impl Serialize for crate::SharedPool {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.to_pool().serialize(serializer)
    }
}

#[cfg(feature = "std")]
impl<'de> Deserialize<'de> for crate::SharedPool {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Pool::deserialize(deserializer).map(Self::from)
    }
}

/// As a [`Pool`] with its names.
impl Serialize for FrozenPool {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Pool::serialize(self, serializer)
    }
}

impl<'de> Deserialize<'de> for FrozenPool {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Pool::deserialize(deserializer).map(Pool::freeze)
    }
}

fn serialize_store<'a, T: ?Sized + Text + Serialize + 'a, S: Serializer>(
    store: &Store<T>,
    mut names: impl Iterator<Item = &'a T>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let (has_runs, mut runs) = (store.is_mostly_vacant(), Vec::new());
    store.history(|stretch| runs.push(to_run(stretch, &mut names)));
    let mut fields = serializer.serialize_struct("Pool", 3)?;
    fields.serialize_field("version", &if has_runs { VERSION } else { 1 })?;
    fields.serialize_field("predefined", &(store.predefined() as u32))?;
    if has_runs {
        fields.serialize_field("runs", &runs)?;
    } else {
        let slots = runs
            .into_iter()
            .flat_map(|(generation, count, name)| (0..count).map(move |_| (generation, name)));
        fields.serialize_field("slots", &slots.collect::<Vec<_>>())?;
    }
    fields.end()
}

impl<'de, Name: Deserialize<'de>> SavedPool<Name> {
    fn read<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        const FIELDS: &[&str] = &["version", "predefined", "slots", "runs"];
        deserializer.deserialize_struct("Pool", FIELDS, PoolVisitor(PhantomData))
    }
}

impl<Name: Default + Deref<Target: Text>> SavedPool<Name> {
    fn restore<E: Error>(
        self,
        append: impl Fn(&mut Name, &Name::Target),
    ) -> Result<Store<Name::Target>, E> {
        let mut text = Name::default();
        let take = |name: Name| {
            append(&mut text, &name);
            name.as_ref().len()
        };
        let history = if self.version == 1 {
            let slots = self.slots.ok_or_else(|| E::missing_field("slots"))?;
            from_runs(slots.into_iter().map(|(generation, name)| (generation, 1, name)), take)?
        } else {
            from_runs(self.runs.ok_or_else(|| E::missing_field("runs"))?, take)?
        };
        let predefined = self.predefined as usize;
        Store::restore(Settings::default(), history.iter().copied(), &*text, predefined)
            .map_err(E::custom)
    }
}

/// The field is stored as it is, not as an option.
fn present<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
    field: D,
) -> Result<Option<T>, D::Error> {
    T::deserialize(field).map(Some)
}

/// In a format without the names of fields, only the version says what the third one is.
struct PoolVisitor<Name>(PhantomData<Name>);

impl<'de, Name: Deserialize<'de>> Visitor<'de> for PoolVisitor<Name> {
    type Value = SavedPool<Name>;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a pool")
    }

    fn visit_map<A: MapAccess<'de>>(self, fields: A) -> Result<Self::Value, A::Error> {
        SavedPool::deserialize(MapAccessDeserializer::new(fields))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut fields: A) -> Result<Self::Value, A::Error> {
        let mut number = |name| fields.next_element()?.ok_or_else(|| Error::missing_field(name));
        let version = check_version(number("version")?, VERSION)?;
        let predefined = number("predefined")?;
        let (slots, runs) = match version {
            1 => (fields.next_element()?, None),
            _ => (None, fields.next_element()?),
        };
        Ok(SavedPool { version, predefined, slots, runs })
    }
}
