//! Cutting a unit into pieces that other units are likely to have too, and working out their fingerprints.
//!
//! A fingerprint must cover all that the piece's records say. A written name needs no hashing, since its place and the
//! version of its file say what it is.

use std::ops::Range;

use sympool_intern::{SharedPool, Symbol};
use sympool_workspace::Usage;
use xxhash_rust::xxh3::xxh3_64;

use super::Recording;
use super::keys::Known;
use super::places::{Spot, Whereabouts};
use super::records::{keeps_site, meaning_of_note};
use crate::NameKind;
use crate::log::Section;
use crate::preprocessor::{Note, Noted};
use crate::text::index_at;

/// A [`Stretch`] can be two pieces. Pasted names often hold a `__COUNTER__`, which differs from unit to unit.
pub(super) enum Piece {
    Written(Stretch),
    Pasted(Stretch),
    /// Every identifier of the file of this reading, be it examined or not.
    Words(u32),
}

/// One declaration of the file's scope with the macros in it, or else some macros between declarations.
#[derive(Clone)]
pub(super) struct Stretch {
    pub(super) entries: Range<usize>,
    pub(super) extents: Range<usize>,
    pub(super) notes: Range<usize>,
}

#[derive(Default)]
pub(super) struct Pieces {
    pub(super) all: Vec<Piece>,
    pub(super) fingerprints: Vec<u64>,
}

struct Cutter<'a> {
    recording: &'a Recording<'a>,
    pool: &'a SharedPool,
    pieces: Pieces,
    /// What the fingerprints of the stretch under way are the hashes of.
    written: Vec<[[u8; 8]; 2]>,
    pasted: Vec<[[u8; 8]; 2]>,
}

/// What the notes of one stretch between declarations have in common.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Group {
    Reading(u32),
    UnexpandedMacro(u32),
}

/// The second word beside a detail of a use, where the use itself has its [`Known`].
const PASTED_NAME: u64 = 1;
const SITE: u64 = 2;
const EXTENT: u64 = 3;

impl Recording<'_> {
    pub(super) fn cut_into_pieces(&self, pool: &SharedPool) -> Pieces {
        let (notes, mut next) = (self.notes(), 0);
        let mut take_notes_before = |end: u32| {
            let first = next;
            next += notes[first..].iter().take_while(|noted| noted.at < end).count();
            first..next
        };
        let mut cutter = Cutter {
            recording: self,
            pool,
            pieces: Pieces::default(),
            written: Vec::new(),
            pasted: Vec::new(),
        };
        for Section { range, entries, extents } in self.log.sections.iter().cloned() {
            cutter.add_loose_notes(take_notes_before(index_at(range.start()) + 1));
            let notes = take_notes_before(index_at(range.end()) + 1);
            cutter.add_stretch(Stretch { entries, extents, notes });
        }
        cutter.add_loose_notes(take_notes_before(u32::MAX));
        for (index, reading) in (0..).zip(&self.files.readings) {
            if !reading.is_repeat && !reading.is_of_flags {
                cutter.pieces.add(Piece::Words(index), reading.version);
            }
        }
        cutter.pieces
    }
}

impl Pieces {
    fn add(&mut self, piece: Piece, fingerprint: u64) {
        self.all.push(piece);
        self.fingerprints.push(fingerprint);
    }
}

impl Cutter<'_> {
    /// A stretch ends with its file. Which macros are never expanded differs from unit to unit, so the body of each is
    /// a stretch of its own.
    fn add_loose_notes(&mut self, notes: Range<usize>) {
        let (mut first, mut group) = (notes.start, None);
        for index in notes.clone() {
            let noted = &self.recording.notes()[index];
            let place = self.recording.locate_token(noted.token);
            let own_group = match noted.note {
                Note::UnexpandedUse { owner, .. } => Group::UnexpandedMacro(owner),
                _ => Group::Reading(place.outermost.reading),
            };
            if group.replace(own_group).is_some_and(|last| last != own_group) {
                self.finish(Stretch { entries: 0..0, extents: 0..0, notes: first..index });
                first = index;
            }
            self.add_note(index, noted, place);
        }
        self.finish(Stretch { entries: 0..0, extents: 0..0, notes: first..notes.end });
    }

    fn add_stretch(&mut self, stretch: Stretch) {
        let Recording { log, keys, .. } = self.recording;
        for (index, entry) in stretch.entries.clone().zip(&log.entries[stretch.entries.clone()]) {
            let place = self.recording.locate(entry);
            let known = entry.entity.map_or(Known::default(), |entity| keys.of_entity(entity));
            self.add_use(place, entry.name.symbol, entry.kind, entry.usage, known);
            if entry.usage.declares()
                && let Some(&key) = keys.repeated_entries.get(&index)
            {
                self.add(place, key, 0);
            }
            if let Some(holder) = entry.stored_in {
                let name = log.name_of(holder).map_or(0, |name| self.hash_of(name));
                self.add(place, name, keys.of_entity(holder).0);
            }
        }
        for (index, noted) in
            stretch.notes.clone().zip(&self.recording.notes()[stretch.notes.clone()])
        {
            self.add_note(index, noted, self.recording.locate_token(noted.token));
        }
        self.finish(stretch);
    }

    #[inline(always)]
    fn add_note(&mut self, index: usize, noted: &Noted, place: Whereabouts) {
        let Some((id, usage)) = meaning_of_note(noted.note) else { return };
        let keys = &self.recording.keys;
        self.add_use(
            place,
            noted.name,
            NameKind::Macro,
            usage,
            id.map_or(Known::default(), |id| keys.of_macro(id)),
        );
        if usage.declares()
            && let Some(&key) = keys.repeated_notes.get(&index)
        {
            self.add(place, key, 0);
        }
    }

    #[inline(always)]
    fn add_use(
        &mut self,
        place: Whereabouts,
        name: Symbol,
        kind: NameKind,
        usage: Usage,
        known: Known,
    ) {
        self.add(place, self.word(place.written, (kind as u32) << 8 | usage as u32), known.0);
        if place.is_pasted {
            self.add(place, self.hash_of(name), PASTED_NAME);
        } else if keeps_site(usage) && place.written != place.outermost {
            self.add(place, self.word(place.outermost, 0), SITE);
        }
    }

    #[inline(always)]
    fn add(&mut self, place: Whereabouts, first: u64, second: u64) {
        let half = if place.is_pasted { &mut self.pasted } else { &mut self.written };
        half.push([first.to_le_bytes(), second.to_le_bytes()]);
    }

    /// Makes pieces of all that was added since the last call. Both halves lie within the stretch's extents.
    fn finish(&mut self, stretch: Stretch) {
        let recording = self.recording;
        let (has_written, has_pasted) = (!self.written.is_empty(), !self.pasted.is_empty());
        for extent in &recording.log.extents[stretch.extents.clone()] {
            let owner = &recording.log.entries[extent.declaration.0 as usize];
            let place = recording.locate(owner);
            let spot = recording.locate_extent(extent.range).unwrap_or(place.written);
            let name = if place.is_pasted {
                self.hash_of(owner.name.symbol)
            } else {
                self.word(place.written, 0)
            };
            let key = owner.entity.map_or(0, |entity| recording.keys.of_entity(entity).0);
            let words = [[self.word(spot, spot.range.len().into()), EXTENT], [name, key]]
                .map(|pair| pair.map(u64::to_le_bytes));
            self.written.extend(words);
            if has_pasted {
                self.pasted.extend(words);
            }
        }
        if has_pasted {
            self.pieces.add(
                Piece::Pasted(stretch.clone()),
                xxh3_64(self.pasted.as_flattened().as_flattened()),
            );
        }
        if has_written {
            self.pieces
                .add(Piece::Written(stretch), xxh3_64(self.written.as_flattened().as_flattened()));
        }
        self.written.clear();
        self.pasted.clear();
    }

    #[inline(always)]
    fn word(&self, spot: Spot, details: u32) -> u64 {
        self.recording.reading(spot).version
            ^ (u64::from(details) << 32 | u64::from(u32::from(spot.range.start())))
    }

    fn hash_of(&self, name: Symbol) -> u64 {
        xxh3_64(self.pool[name].as_bytes())
    }
}
