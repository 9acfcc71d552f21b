//! The keys by which entities are known in other units: their kind alone, or a hash of where they are declared.

use rustc_hash::FxHashMap;
use sympool_intern::Symbol;
use xxhash_rust::xxh3::xxh3_64;

use super::Recording;
use super::places::Whereabouts;
use crate::log::{Identity, Mark};
use crate::preprocessor::Note;
use crate::text::Text;
use crate::{Entity, NameKind};

#[derive(Default)]
pub(super) struct Keys {
    /// By the number of each. Zero stands for one that goes by its name.
    entities: Vec<u64>,
    macros: Vec<u64>,
    /// The keys of the declarations, and of the definitions of macros, that repeat an earlier one: by their indices.
    pub(super) repeated_entries: FxHashMap<usize, u64>,
    pub(super) repeated_notes: FxHashMap<usize, u64>,
}

/// How often each declaration was met, as when a macro repeats its argument or a file is read twice.
type Turns = FxHashMap<(u64, Symbol), u64>;

impl Keys {
    #[inline]
    pub(super) fn of_entity(&self, entity: Entity, kind: NameKind) -> u64 {
        or_by_name(self.entities[entity.0 as usize], kind)
    }

    #[inline]
    pub(super) fn of_macro(&self, id: u32) -> u64 {
        or_by_name(self.macros[id as usize], NameKind::Macro)
    }
}

#[inline]
fn or_by_name(key: u64, kind: NameKind) -> u64 {
    if key == 0 { kind as u64 } else { key }
}

/// A key that differs from another by a number. Only those of one name must differ, so 56 bits are plenty.
#[inline]
pub(super) fn derived(key: u64, number: u64) -> u64 {
    const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
    key.wrapping_add(number.wrapping_mul(ODD)) & (u64::MAX >> 8)
}

impl Recording<'_> {
    pub(super) fn find_keys(&self) -> Keys {
        let mut keys = Keys { entities: vec![0; self.log.entity_count() + 1], ..Keys::default() };
        let mut turns =
            Turns::with_capacity_and_hasher(self.log.entity_count(), Default::default());
        for (index, entry) in self.log.entries.iter().enumerate() {
            let Some(entity) = entry.entity.filter(|_| entry.usage.declares()) else { continue };
            let (facts, mark) = (self.log.facts(entity), Mark(index as u32));
            let anchor = match facts.identity {
                Identity::Name => continue,
                Identity::Definition if facts.first_definition != Mark::NONE => {
                    facts.first_definition
                }
                _ => facts.first_declaration,
            };
            if mark != anchor && facts.identity == Identity::Definition {
                continue;
            }
            let hash = self.hash_of(self.locate(entry.name.range), entry.kind);
            let key = next_turn(&mut turns, hash, entry.name.symbol);
            if mark == anchor {
                keys.entities[entity.0 as usize] = key;
            } else {
                keys.repeated_entries.insert(index, key);
            }
        }

        let Text::Expanded(expansion) = self.text else { return keys };
        keys.macros = vec![0; expansion.lives.len()];
        for (index, noted) in expansion.notes.iter().enumerate() {
            let Note::Definition { id, .. } = noted.note else { continue };
            let place = self.locate_token(noted.token);
            let hash = self.hash_of(place, NameKind::Macro);
            let key = match self.reading(place.written).is_only {
                true => derived(hash, 0),
                false => next_turn(&mut turns, hash, noted.name),
            };
            match &mut keys.macros[id as usize] {
                first @ 0 => *first = key,
                _ => _ = keys.repeated_notes.insert(index, key),
            }
        }
        keys
    }

    #[inline]
    fn hash_of(&self, place: Whereabouts, kind: NameKind) -> u64 {
        let Whereabouts { written, outermost, .. } = place;
        let [first, second] =
            [written, outermost].map(|spot| u64::from(u32::from(spot.range.start())));
        let words = [
            self.reading(written).id,
            self.reading(outermost).id,
            first << 32 | second,
            kind as u64,
        ];
        xxh3_64(words.map(u64::to_le_bytes).as_flattened())
    }
}

#[inline]
fn next_turn(turns: &mut Turns, hash: u64, name: Symbol) -> u64 {
    let turn = turns.entry((hash, name)).or_default();
    *turn += 1;
    derived(hash, *turn - 1)
}
