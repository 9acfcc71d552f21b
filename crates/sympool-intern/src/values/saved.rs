//! A pool of values through serde. A stored format: see docs/formats.md.

use alloc::vec::Vec;
use core::hash::Hash;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::ValuePool;
use crate::pace::PurgePace;
use crate::serialization::runs::{Run, from_runs, to_run, version_up_to};
use crate::slots::Slots;

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
#[serde(rename = "ValuePool")]
struct SavedPool<Value> {
    #[serde(deserialize_with = "version_up_to::<VERSION, _>")]
    version: u32,
    /// An entry is its rank by age, its weight and its value.
    runs: Vec<Run<(u32, u32, Value)>>,
}

/// Every id keeps its value, and stale ones stay stale.
impl<T: Serialize> Serialize for ValuePool<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let live = self.slots.live_ids().filter_map(|id| self.slots.get(id));
        let mut entries = live
            .map(|slot| (slot.start() as u32, slot.length() as u32, &self.values[slot.start()].1));
        let mut runs = Vec::new();
        self.slots.history(|stretch| runs.push(to_run(stretch, &mut entries)));
        SavedPool { version: VERSION, runs }.serialize(serializer)
    }
}

/// The pool is validated, but not the ids inside its values.
impl<'de, T: Deserialize<'de> + Hash + Eq> Deserialize<'de> for ValuePool<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut pool = ValuePool::new();
        let mut values = Vec::new();
        let mut weights = 0;
        let runs = SavedPool::<T>::deserialize(deserializer)?.runs;
        let history = from_runs(runs, |(rank, weight, value)| {
            values.push((rank, value));
            weights += u64::from(weight);
            weight as usize
        })?;
        pool.weight = weights.try_into().map_err(|_| Error::custom("the weights are too large"))?;
        let mut hashes = values.iter().map(|(_, value)| pool.hash(value));
        pool.slots =
            Slots::restore(history.iter().copied(), |slot| Some(slot.placed(0, hashes.next()?)))
                .ok_or_else(|| Error::custom("the pool has too many slots"))?;

        let mut values: Vec<_> = pool.slots.live_ids().zip(values).collect();
        values.sort_by_key(|&(_, (rank, _))| rank);
        pool.values = values.into_iter().map(|(id, (_, value))| (id, value)).collect();
        pool.link_slots();
        pool.table.reset(pool.len());
        for (id, value) in &pool.values {
            let hash = pool.slots.get(*id).expect("each value has a slot").hash();
            if pool.find(hash, value).is_some() {
                return Err(Error::custom(format_args!(
                    "slot {} repeats another value",
                    id.index()
                )));
            }
            pool.table.insert(hash, *id);
        }
        pool.pace = PurgePace::loaded(pool.usage());
        Ok(pool)
    }
}
