//! Cutting a unit into pieces that other units are likely to have too.

use std::ops::Range;

use sympool_intern::Resolve;
use xxhash_rust::xxh3::xxh3_64;

use super::Recording;
use super::places::{Spot, Whereabouts};
use super::records::{Use, keeps_site};
use crate::log::Section;
use crate::preprocessor::{Note, Noted};
use crate::text::index_at;

/// Each [`Stretch`] is two pieces. Pasted names often hold a `__COUNTER__`, which differs from unit to unit.
#[derive(Clone)]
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

/// The bytes that a fingerprint is the hash of.
#[derive(Default)]
struct Digest(Vec<u8>);

impl Recording<'_> {
    pub(super) fn cut_into_pieces(&self) -> Vec<Piece> {
        let (notes, mut next) = (self.notes(), 0);
        let mut take_notes_before = |end: u32| {
            let first = next;
            next += notes[first..].iter().take_while(|noted| noted.at < end).count();
            first..next
        };
        let mut pieces = Vec::new();
        for Section { range, entries, extents } in self.log.sections.iter().cloned() {
            self.add_loose_notes(take_notes_before(index_at(range.start()) + 1), &mut pieces);
            let notes = take_notes_before(index_at(range.end()) + 1);
            self.add_stretch(Stretch { entries, extents, notes }, &mut pieces);
        }
        self.add_loose_notes(take_notes_before(u32::MAX), &mut pieces);
        for (index, reading) in self.files.readings.iter().enumerate() {
            if !reading.is_repeat && self.has_words(index) {
                pieces.push(Piece::Words(index as u32));
            }
        }
        pieces
    }

    /// Which macros are never expanded differs from unit to unit, so the body of each is a stretch of its own.
    fn add_loose_notes(&self, notes: Range<usize>, pieces: &mut Vec<Piece>) {
        let group = |noted: &Noted| match noted.note {
            Note::UnexpandedUse { owner, .. } => (true, owner),
            _ => (false, self.locate_token(noted.token).outermost.reading),
        };
        let mut first = notes.start;
        for run in self.notes()[notes].chunk_by(|one, next| group(one) == group(next)) {
            self.add_stretch(
                Stretch { entries: 0..0, extents: 0..0, notes: first..first + run.len() },
                pieces,
            );
            first += run.len();
        }
    }

    fn add_stretch(&self, stretch: Stretch, pieces: &mut Vec<Piece>) {
        let entries = self.log.entries[stretch.entries.clone()].iter();
        let has_pasted = entries.into_iter().any(|entry| self.text.is_unwritten(entry.name.range))
            || self.notes()[stretch.notes.clone()]
                .iter()
                .any(|noted| self.locate_token(noted.token).is_pasted);
        pieces.push(Piece::Written(stretch.clone()));
        pieces.extend(has_pasted.then_some(Piece::Pasted(stretch)));
    }

    /// One for each piece. Pieces with the same fingerprint have the same records, in any unit and in any process.
    /// `pool` is the project's.
    pub fn fingerprints(&self, pool: &dyn Resolve) -> Vec<u64> {
        let mut fingerprints = Vec::with_capacity(self.pieces.len());
        let [mut written, mut pasted] = [Digest::default(), Digest::default()];
        for piece in &self.pieces {
            fingerprints.push(match piece {
                Piece::Written(stretch) => {
                    self.digest(stretch, pool, &mut written, &mut pasted);
                    xxh3_64(&written.0)
                }
                // It comes straight after the other half.
                Piece::Pasted(_) => xxh3_64(&pasted.0),
                Piece::Words(reading) => self.files.readings[*reading as usize].version,
            });
        }
        fingerprints
    }

    /// A written name is not hashed, since its place and the version of its file say what it is.
    fn digest(
        &self,
        stretch: &Stretch,
        pool: &dyn Resolve,
        written: &mut Digest,
        pasted: &mut Digest,
    ) {
        let hash_of = |name| xxh3_64(pool.try_resolve(name).unwrap_or_default().as_bytes());
        written.0.clear();
        pasted.0.clear();
        // Both halves lie within these.
        for extent in &self.log.extents[stretch.extents.clone()] {
            let owner = self.use_of_entry(extent.declaration.0 as usize);
            let spot = self.locate_extent(extent.range).unwrap_or(owner.place.written);
            written
                .add(self.word(spot, u32::from(spot.range.len())), owner.key.unwrap_or_default());
            written.add(
                self.word(owner.place.written, 0),
                if owner.place.is_pasted { hash_of(owner.name) } else { 0 },
            );
        }
        pasted.0.extend_from_slice(&written.0);
        pasted.add(0, 0);

        self.for_each_use(stretch, |found: Use| {
            let Whereabouts { written: spot, outermost, is_pasted } = found.place;
            let digest = if is_pasted { &mut *pasted } else { &mut *written };
            let flags = [found.is_tentative, found.is_local, found.key.is_some()];
            let flags = flags.into_iter().fold(0, |all, flag| all << 1 | u8::from(flag));
            let details = u32::from_le_bytes([found.usage as u8, found.kind as u8, flags, 0]);
            digest.add(self.word(spot, details), found.key.unwrap_or_default());
            if spot != outermost && keeps_site(found.usage) {
                digest.add(self.word(outermost, 0), 1);
            }
            if is_pasted {
                digest.add(hash_of(found.name), 2);
            }
            if let Some(key) = found.same_as {
                digest.add(key, 3);
            }
            if let Some(holder) = found.stored_in {
                digest.add(hash_of(holder.name), holder.key);
            }
        });
    }

    #[inline]
    fn word(&self, spot: Spot, details: u32) -> u64 {
        self.reading(spot).version
            ^ (u64::from(details) << 32 | u64::from(u32::from(spot.range.start())))
    }
}

impl Digest {
    #[inline]
    fn add(&mut self, first: u64, second: u64) {
        self.0.extend_from_slice([first.to_le_bytes(), second.to_le_bytes()].as_flattened());
    }
}
