//! What an index consists of.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::LazyLock;
use std::{env, io};

use serde::{Deserialize, Serialize};

use super::database::{Blob, damage};
use super::inputs::Input;

/// Any other build of the program may have another format, or give other records for the same files.
static VERSION: LazyLock<String> = LazyLock::new(|| {
    let program = env::current_exe().and_then(|path| path.metadata()).ok();
    format!("{} {:?}", env!("CARGO_PKG_VERSION"), program.map(|it| (it.len(), it.modified().ok())))
});

#[derive(Default, Deserialize, Serialize)]
pub(super) struct Catalog {
    /// A hash of the indexer's.
    pub(super) settings: u64,
    /// That of the files which are in no form of Unicode, if the plan has named one.
    pub(super) encoding: Option<String>,
    pub(super) inputs: BTreeMap<u32, Input>,
    /// By their recipes.
    pub(super) units: BTreeMap<u64, StoredUnit>,
    pub(super) segments: BTreeMap<u32, StoredSegment>,
}

#[derive(Deserialize, Serialize)]
pub(super) struct StoredUnit {
    pub(super) name: String,
    /// Its first error.
    pub(super) error: Option<String>,
    /// The [runs](Run) of its inputs' numbers, and those of its pieces in each segment.
    pub(super) inputs: Blob,
    pub(super) pieces: Blob,
}

#[derive(Clone, Copy, Deserialize, Serialize)]
pub(super) struct StoredSegment {
    /// Sorted hashes that tell which questions it has records for.
    pub(super) terms: Blob,
    /// One for each piece, and zero for one that is gone.
    pub(super) fingerprints: Blob,
    pub(super) records: Blob,
}

/// Numbers that follow one another: how many are passed over after the last run, and how many are in this.
pub(super) type Run = (u32, u32);

/// The pieces of a unit, by segment.
pub(super) type PieceRuns = Vec<(u32, Vec<Run>)>;

impl Catalog {
    pub(super) fn encode(&self) -> Vec<u8> {
        encode(&(&*VERSION, self))
    }

    pub(super) fn decode(bytes: &[u8]) -> io::Result<Catalog> {
        let (written_by, rest): (&str, &[u8]) =
            postcard::take_from_bytes(bytes).map_err(|_| damage())?;
        if written_by != *VERSION {
            return Err(io::Error::new(io::ErrorKind::InvalidData, "it is of another version"));
        }
        postcard::from_bytes(rest).map_err(|_| damage())
    }

    /// The ids of all that it names.
    pub(super) fn blobs(&self) -> impl Iterator<Item = i64> {
        let of_units = self.units.values().flat_map(|unit| [unit.inputs, unit.pieces]);
        let of_segments =
            self.segments.values().flat_map(|it| [it.terms, it.fingerprints, it.records]);
        of_units.chain(of_segments).map(|blob| blob.id)
    }
}

pub(super) fn encode(value: &impl Serialize) -> Vec<u8> {
    postcard::to_stdvec(value).expect("all lengths are known")
}

/// The ranges must come by their starts. They may overlap.
pub(super) fn to_runs(ranges: impl Iterator<Item = Range<u32>>) -> Vec<Run> {
    let (mut runs, mut end): (Vec<Run>, u32) = (Vec::new(), 0);
    for range in ranges {
        match runs.last_mut() {
            Some((_, len)) if range.start <= end => *len += range.end.saturating_sub(end),
            _ => runs.push((range.start - end, range.end - range.start)),
        }
        end = end.max(range.end);
    }
    runs
}

pub(super) fn from_runs(runs: &[Run]) -> impl Iterator<Item = Range<usize>> {
    runs.iter().scan(0_usize, |end, &(gap, len)| {
        let start = end.saturating_add(gap as usize);
        *end = start.saturating_add(len as usize);
        Some(start..*end)
    })
}
