//! Symbols and pools through serde.

use alloc::string::String;
use alloc::vec::Vec;

use serde::de::{Error, Unexpected};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::id::LAST_GENERATION;
use crate::slots::{MAX_LENGTH, Slot};
use crate::store::{Settings, Store};
use crate::{Pool, Symbol};

const VERSION: u32 = 1;

/// As its [bits](Symbol::to_bits), which mean something only beside their pool.
impl Serialize for Symbol {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_u32(self.to_bits())
    }
}

impl<'de> Deserialize<'de> for Symbol {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Symbol, D::Error> {
        let bits = u32::deserialize(deserializer)?;
        Symbol::from_bits(bits)
            .ok_or_else(|| Error::invalid_value(Unexpected::Unsigned(bits.into()), &"a symbol"))
    }
}

/// A stored format: see docs/formats.md.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Pool")]
struct SavedPool<Text> {
    #[serde(deserialize_with = "known_version")]
    version: u32,
    predefined: u32,
    /// For each index: the generation of its present or last name, and that name if it is live.
    slots: Vec<(u8, Option<Text>)>,
}

/// Every symbol keeps its value, and stale ones stay stale. Settings, pins and counters are not stored.
impl Serialize for Pool {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let slots =
            self.store.history().map(|(slot, name)| (slot.generation() as u8, name)).collect();
        SavedPool { version: VERSION, predefined: self.store.predefined() as u32, slots }
            .serialize(serializer)
    }
}

/// The pool is validated. It has the predefined names that were stored: see [`Pool::has_predefined`].
impl<'de> Deserialize<'de> for Pool {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Pool, D::Error> {
        let saved = SavedPool::<String>::deserialize(deserializer)?;
        let mut text = String::new();
        let mut slots = Vec::with_capacity(saved.slots.len());
        for (index, (generation, name)) in saved.slots.into_iter().enumerate() {
            let generation = u32::from(generation);
            if !(1..=LAST_GENERATION).contains(&generation) {
                return Err(Error::custom(format_args!(
                    "slot {index} has the impossible generation {generation}"
                )));
            }
            slots.push(match name {
                None => Slot::vacant(generation),
                Some(name) if name.len() > MAX_LENGTH => {
                    return Err(Error::custom(format_args!(
                        "the name in slot {index} is above the maximum length"
                    )));
                }
                Some(name) => {
                    text.push_str(&name);
                    Slot::live(name.len(), generation)
                }
            });
        }
        let store = Store::restore(
            Settings::default(),
            slots.into_iter(),
            &text,
            saved.predefined as usize,
        );
        store.map(Pool::from_store).map_err(Error::custom)
    }
}

/// Checked as soon as it is read, since the fields after it may be laid out differently in another version.
fn known_version<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u32, D::Error> {
    match u32::deserialize(deserializer)? {
        VERSION => Ok(VERSION),
        other => Err(Error::custom(format_args!(
            "the pool has format version {other}; this release reads {VERSION}"
        ))),
    }
}
