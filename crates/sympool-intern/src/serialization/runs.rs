//! The history of a pool's slots as serde stores it: see docs/formats.md.

use alloc::vec::Vec;

use serde::de::Error;
use serde::{Deserialize, Deserializer};

use crate::id::{LAST_GENERATION, MAX_SLOTS};
use crate::slots::{MAX_LENGTH, Slot, Stretch};

/// A generation, a number of slots, and the entry of a live one.
pub(crate) type Run<Entry> = (u8, u32, Option<Entry>);

/// `entries` gives those of the live slots, by index.
pub(crate) fn to_run<Entry>(
    Stretch { slot, count }: Stretch,
    entries: &mut impl Iterator<Item = Entry>,
) -> Run<Entry> {
    (slot.generation() as u8, count, slot.is_live().then(|| entries.next()).flatten())
}

/// `take` is given each entry in turn, and returns the length for its slot.
pub(crate) fn from_runs<Entry, E: Error>(
    runs: impl IntoIterator<Item = Run<Entry>>,
    mut take: impl FnMut(Entry) -> usize,
) -> Result<Vec<Stretch>, E> {
    let mut index = 0;
    let mut stretches = Vec::new();
    for (generation, count, entry) in runs {
        let fault = |what| Err(E::custom(format_args!("slot {index} {what}")));
        let (generation, length) = (u32::from(generation), entry.map(&mut take));
        if !(1..=LAST_GENERATION).contains(&generation) {
            return fault(format_args!("has the impossible generation {generation}"));
        }
        if !(1..=MAX_SLOTS - index).contains(&(count as usize)) || length.is_some() && count > 1 {
            return fault(format_args!("starts a run of the impossible length {count}"));
        }
        stretches.push(match length {
            Some(length) if length > MAX_LENGTH => {
                return fault(format_args!("holds an entry above the maximum length"));
            }
            Some(length) => Stretch::one(Slot::live(length, generation)),
            None => Stretch::vacant(generation, count),
        });
        index += count as usize;
    }
    Ok(stretches)
}

/// Checked as soon as it is read, since the fields after it may be laid out differently in another version.
pub(crate) fn version_up_to<'de, const NEWEST: u32, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<u32, D::Error> {
    check_version(u32::deserialize(deserializer)?, NEWEST)
}

pub(super) fn check_version<E: Error>(version: u32, newest: u32) -> Result<u32, E> {
    if (1..=newest).contains(&version) {
        return Ok(version);
    }
    Err(E::custom(format_args!(
        "the pool has format version {version}; the newest that this release reads is {newest}"
    )))
}
