//! Where the records of one unit go.

use std::fmt;
use std::ops::Range;
use std::sync::{Mutex, PoisonError, RwLock};

use rustc_hash::FxHashMap;
use sympool_intern::Resolve;
use sympool_workspace::Record;

use super::catalog::{self, PieceRuns, to_runs};
use super::segment::{self, Encoded};

/// Takes what an [`Indexer`](super::Indexer) has found in one unit.
pub struct Sink<'a> {
    numbers: &'a Numbers,
    inputs: Vec<u32>,
    /// Each run as its segment, and the indices there.
    pieces: Vec<(u32, Range<u32>)>,
    segments: Vec<(u32, Encoded)>,
    error: Option<String>,
}

/// The numbers of inputs and of pieces, for all threads.
pub(super) struct Numbers {
    pub(super) inputs: Mutex<InputNumbers>,
    pub(super) pieces: RwLock<PieceNumbers>,
}

#[derive(Default)]
pub(super) struct InputNumbers {
    /// Each also says whether this update has used it.
    pub(super) by_path: FxHashMap<String, (u32, bool)>,
    pub(super) next: u32,
}

#[derive(Default)]
pub(super) struct PieceNumbers {
    by_fingerprint: FxHashMap<u64, (u32, u32)>,
    /// The fingerprints of each segment.
    pub(super) segments: FxHashMap<u32, Vec<u64>>,
    next_segment: u32,
}

/// A unit, ready to be written.
pub(super) struct Made {
    pub(super) inputs: Vec<u8>,
    pub(super) pieces: Vec<u8>,
    pub(super) segments: Vec<(u32, Encoded)>,
    pub(super) error: Option<String>,
}

impl<'a> Sink<'a> {
    pub(super) fn new(numbers: &'a Numbers) -> Sink<'a> {
        Sink { numbers, inputs: Vec::new(), pieces: Vec::new(), segments: Vec::new(), error: None }
    }

    /// Has the unit made again when what is at any of these paths changes, appears or goes.
    pub fn depend_on<'p>(&mut self, paths: impl IntoIterator<Item = &'p str>) {
        let mut numbers = self.numbers.inputs.lock().unwrap_or_else(PoisonError::into_inner);
        self.inputs.extend(paths.into_iter().map(|path| numbers.number(path)));
    }

    /// Gives the unit a piece for each fingerprint. Pieces with the same one must have the same records, in any process.
    ///
    /// `fill` gives the records of the piece of an index, and is called only for those that are not stored yet. Their
    /// symbols are those of `texts`, and their files have the names that the [`Inputs`](super::Inputs) gave.
    pub fn add_pieces(
        &mut self,
        fingerprints: &[u64],
        texts: &dyn Resolve,
        mut fill: impl FnMut(usize, &mut dyn FnMut(Record)),
    ) {
        let unknown = self.take_known(fingerprints);
        if unknown.is_empty() {
            return;
        }
        let (number, claimed) = self.claim(fingerprints, unknown);
        if claimed.is_empty() {
            return;
        }
        let mut records = Vec::new();
        for (piece, &index) in (0..).zip(&claimed) {
            fill(index, &mut |record| records.push((piece, record)));
        }
        self.segments.push((number, segment::encode(&records, texts)));
    }

    /// Notes that the unit has an error, so that its records may be incomplete. The first is told to the user.
    pub fn note_error(&mut self, error: impl fmt::Display) {
        self.error.get_or_insert_with(|| error.to_string());
    }

    /// Gives the indices of the others.
    fn take_known(&mut self, fingerprints: &[u64]) -> Vec<usize> {
        let known = self.numbers.pieces.read().unwrap_or_else(PoisonError::into_inner);
        let mut unknown = Vec::new();
        // Pieces mostly come in the order in which they were stored, and looking in the large table is slow.
        let (mut segment, mut next, mut stored): (u32, usize, &[u64]) = (0, 0, &[]);
        for (index, &fingerprint) in fingerprints.iter().enumerate() {
            if stored.get(next) != Some(&not_zero(fingerprint)) {
                let Some(&found) = known.by_fingerprint.get(&not_zero(fingerprint)) else {
                    unknown.push(index);
                    continue;
                };
                (segment, next, stored) = (found.0, found.1 as usize, &known.segments[&found.0]);
            }
            add_piece(&mut self.pieces, (segment, next as u32));
            next += 1;
        }
        unknown
    }

    /// Makes a segment of those pieces that no other thread has taken meanwhile, and gives their indices.
    fn claim(&mut self, fingerprints: &[u64], mut unknown: Vec<usize>) -> (u32, Vec<usize>) {
        let mut known = self.numbers.pieces.write().unwrap_or_else(PoisonError::into_inner);
        let (number, mut claimed) = (known.next_segment, Vec::new());
        unknown.retain(|&index| {
            let fingerprint = not_zero(fingerprints[index]);
            let free = (number, claimed.len() as u32);
            let piece = *known.by_fingerprint.entry(fingerprint).or_insert(free);
            add_piece(&mut self.pieces, piece);
            if piece == free {
                claimed.push(fingerprint);
            }
            piece == free
        });
        if !claimed.is_empty() {
            known.segments.insert(number, claimed);
            known.next_segment += 1;
        }
        (number, unknown)
    }

    pub(super) fn finish(mut self) -> Made {
        self.inputs.sort_unstable();
        self.pieces.sort_unstable_by_key(|(segment, run)| (*segment, run.start));
        let by_segment = self.pieces.chunk_by(|one, next| one.0 == next.0);
        let pieces: PieceRuns = by_segment
            .map(|same| (same[0].0, to_runs(same.iter().map(|run| run.1.clone()))))
            .collect();
        let inputs =
            catalog::encode(&to_runs(self.inputs.into_iter().map(|number| number..number + 1)));
        Made {
            inputs,
            pieces: catalog::encode(&pieces),
            segments: self.segments,
            error: self.error,
        }
    }
}

impl InputNumbers {
    pub(super) fn number(&mut self, path: &str) -> u32 {
        if let Some((number, is_used)) = self.by_path.get_mut(path) {
            *is_used = true;
            return *number;
        }
        self.by_path.insert(path.to_owned(), (self.next, true));
        self.next += 1;
        self.next - 1
    }
}

impl PieceNumbers {
    pub(super) fn of(segments: FxHashMap<u32, Vec<u64>>) -> PieceNumbers {
        let mut by_fingerprint = FxHashMap::default();
        by_fingerprint.reserve(segments.values().map(Vec::len).sum());
        for (&number, fingerprints) in &segments {
            let pieces = (0..).zip(fingerprints).filter(|&(_, &fingerprint)| fingerprint != 0);
            by_fingerprint
                .extend(pieces.map(|(index, &fingerprint)| (fingerprint, (number, index))));
        }
        let next_segment = segments.keys().max().map_or(0, |last| last.wrapping_add(1));
        PieceNumbers { by_fingerprint, segments, next_segment }
    }
}

fn add_piece(runs: &mut Vec<(u32, Range<u32>)>, (segment, index): (u32, u32)) {
    match runs.last_mut() {
        Some((last, run)) if (*last, run.end) == (segment, index) => run.end += 1,
        _ => runs.push((segment, index..index + 1)),
    }
}

/// Zero stands for a piece that is gone.
fn not_zero(fingerprint: u64) -> u64 {
    fingerprint.max(1)
}

impl fmt::Debug for Sink<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sink").field("error", &self.error).finish_non_exhaustive()
    }
}
