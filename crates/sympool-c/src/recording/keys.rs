//! The keys by which entities are known in other units: their kind alone, or a hash of where they are declared.

use rustc_hash::FxHashMap;
use sympool_intern::Symbol;
use xxhash_rust::xxh3::xxh3_64;

use super::Recording;
use super::places::Whereabouts;
use crate::log::{Entry, Facts, Identity, Mark};
use crate::preprocessor::Note;
use crate::text::Text;
use crate::{Entity, NameKind};

#[derive(Default)]
pub(super) struct Keys {
    /// By the index of each.
    entities: Vec<Known>,
    macros: Vec<u64>,
    /// The keys of the declarations, and of the definitions of macros, that repeat an earlier one: by their indices.
    pub(super) repeated_entries: FxHashMap<usize, u64>,
    pub(super) repeated_notes: FxHashMap<usize, u64>,
}

/// All that a record says of its entity: flags in the highest byte, and below them a key, or zero if it goes by its name.
#[derive(Clone, Copy, Default)]
pub(super) struct Known(pub(super) u64);

/// Only the keys of one name must differ, so 56 bits are plenty.
const KEY: u64 = u64::MAX >> 8;
pub(super) const IS_LOCAL: u64 = 1 << 56;
pub(super) const IS_TENTATIVE: u64 = 1 << 57;
pub(super) const IS_IN_PROTOTYPE: u64 = 1 << 58;
/// It is set for every entity, so that none is as if there were none.
const IS_ENTITY: u64 = 1 << 59;

/// How often each declaration was met, as when a macro repeats its argument or a file is read twice.
type Turns = FxHashMap<u64, u32>;

impl Keys {
    #[inline]
    pub(super) fn of_entity(&self, entity: Entity) -> Known {
        self.entities[entity.index()]
    }

    #[inline]
    pub(super) fn of_macro(&self, id: u32) -> Known {
        Known(self.macros[id as usize] | IS_ENTITY)
    }
}

impl Known {
    /// For what goes by its name, it is the kind.
    pub(super) fn key(self, kind: NameKind) -> u64 {
        if self.0 & KEY == 0 { kind as u64 } else { self.0 & KEY }
    }

    pub(super) fn has(self, flag: u64) -> bool {
        self.0 & flag != 0
    }
}

/// A key that differs from another by a number.
#[inline]
pub(super) fn derived(key: u64, number: u64) -> u64 {
    const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
    key.wrapping_add(number.wrapping_mul(ODD)) & KEY
}

impl Recording<'_> {
    pub(super) fn find_keys(&self) -> Keys {
        let (mut keys, all) = (Keys::default(), self.log.all_facts());
        let mut turns = Turns::with_capacity_and_hasher(all.len(), Default::default());
        for facts in all {
            let anchor = self.anchor(facts);
            let key = anchor.map_or(0, |entry| self.key_of(entry, &mut turns));
            keys.entities.push(Known(key | flags(facts, anchor)));
        }
        for &mark in &self.log.repeats {
            let entry = &self.log.entries[mark.0 as usize];
            if entry
                .entity
                .is_some_and(|entity| self.log.facts(entity).identity == Identity::AnyDeclaration)
            {
                keys.repeated_entries.insert(mark.0 as usize, self.key_of(entry, &mut turns));
            }
        }

        let Text::Expanded(expansion) = self.text else { return keys };
        keys.macros = vec![0; expansion.lives.len()];
        for (index, noted) in expansion.notes.iter().enumerate() {
            let Note::Definition { id, .. } = noted.note else { continue };
            let place = self.locate_token(noted.token);
            let hash = self.hash_of(place, NameKind::Macro);
            let key = if self.reading(place.written).is_only {
                derived(hash, 0)
            } else {
                next_turn(&mut turns, hash, noted.name)
            };
            match &mut keys.macros[id as usize] {
                first @ 0 => *first = key,
                _ => _ = keys.repeated_notes.insert(index, key),
            }
        }
        keys
    }

    /// The declaration by whose place an entity is known, unless it goes by its name.
    #[inline]
    fn anchor(&self, facts: &Facts) -> Option<&Entry> {
        let entry = self.log.get(match facts.identity {
            Identity::Name => Mark::NONE,
            Identity::Definition if facts.first_definition != Mark::NONE => facts.first_definition,
            _ => facts.first_declaration,
        })?;
        // A member of a repeated record has become the entity of the first.
        std::ptr::eq(self.log.facts(entry.entity?), facts).then_some(entry)
    }

    #[inline]
    fn key_of(&self, declaration: &Entry, turns: &mut Turns) -> u64 {
        next_turn(
            turns,
            self.hash_of(self.locate(declaration), declaration.kind),
            declaration.name.symbol,
        )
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
fn flags(facts: &Facts, anchor: Option<&Entry>) -> u64 {
    let is_tag = anchor
        .is_some_and(|it| matches!(it.kind, NameKind::Struct | NameKind::Union | NameKind::Enum));
    let flags = [
        (IS_ENTITY, true),
        (IS_LOCAL, facts.is_local),
        (IS_TENTATIVE, is_tag && !facts.is_local && facts.first_definition == Mark::NONE),
        (IS_IN_PROTOTYPE, facts.is_in_prototype),
    ];
    flags.into_iter().map(|(flag, is_set)| if is_set { flag } else { 0 }).sum()
}

#[inline]
fn next_turn(turns: &mut Turns, hash: u64, name: Symbol) -> u64 {
    // The names that one use of a macro pastes all have its place.
    let turn = turns.entry(hash.wrapping_add(name.index() as u64)).or_default();
    *turn += 1;
    derived(hash, u64::from(*turn - 1))
}
