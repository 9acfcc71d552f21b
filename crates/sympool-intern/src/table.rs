//! The hash table that every single-threaded pool shares: from a 32-bit hash to the ids that may have it.
//!
//! It stores whole hashes, so growing and purging never read the text and never call a hasher.

use alloc::vec;
use alloc::vec::Vec;

use crate::id::Id;
use crate::marks::{Marks, SetBits};
use crate::simd::{equal_lanes, prefetch};

const LANES: usize = 8;

/// Never zero, which marks an empty lane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Hash32(u32);

impl Hash32 {
    /// The multiplication spreads hashers that are weak in their high bits, which choose the bucket.
    #[inline(always)]
    pub(crate) fn new(hash: u64) -> Hash32 {
        Hash32((hash.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as u32 | 1)
    }

    #[cfg(feature = "std")]
    #[inline(always)]
    pub(crate) fn bits(self) -> u32 {
        self.0
    }
}

/// One cache line. Lanes fill from the first.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, align(64))]
struct Bucket {
    hashes: [u32; LANES],
    ids: [Option<Id>; LANES],
}

impl Bucket {
    #[inline(always)]
    fn is_full(&self) -> bool {
        self.hashes[LANES - 1] != 0
    }
}

/// An entry is in the first bucket, from its home on, that had room. Nothing is ever removed in place, so a search
/// ends at the first bucket that is not full, and the load limit ensures that there is one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Table {
    buckets: Vec<Bucket>,
    len: usize,
}

impl Table {
    /// The first id with this hash in its home bucket, which is nearly always the one sought.
    #[inline(always)]
    pub(crate) fn first_candidate(&self, hash: Hash32) -> Option<Id> {
        let bucket = self.buckets.get(self.home(hash))?;
        *bucket.ids.get(equal_lanes(&bucket.hashes, hash.0).trailing_zeros() as usize)?
    }

    #[inline]
    pub(crate) fn find(&self, hash: Hash32, mut is_match: impl FnMut(Id) -> bool) -> Option<Id> {
        let mut position = self.home(hash);
        loop {
            let bucket = self.buckets.get(position)?;
            for lane in SetBits(equal_lanes(&bucket.hashes, hash.0).into()) {
                if let Some(id) = bucket.ids[lane % LANES].filter(|&id| is_match(id)) {
                    return Some(id);
                }
            }
            if !bucket.is_full() {
                return None;
            }
            position = self.after(position);
        }
    }

    /// Adds an entry that is not there yet.
    #[inline]
    pub(crate) fn insert(&mut self, hash: Hash32, id: Id) {
        self.reserve(1);
        let mut position = self.home(hash);
        while self.buckets[position].is_full() {
            position = self.after(position);
        }
        let bucket = &mut self.buckets[position];
        let lane = equal_lanes(&bucket.hashes, 0).trailing_zeros() as usize % LANES;
        (bucket.hashes[lane], bucket.ids[lane]) = (hash.0, Some(id));
        self.len += 1;
    }

    #[inline(always)]
    pub(crate) fn prefetch(&self, hash: Hash32) {
        if let Some(bucket) = self.buckets.get(self.home(hash)) {
            prefetch(bucket);
        }
    }

    #[inline]
    pub(crate) fn reserve(&mut self, additional: usize) {
        if self.len + additional > self.capacity() {
            self.resize(buckets_for(self.len + additional).max(self.buckets.len() * 2).max(4));
        }
    }

    /// Drops the entries that are not marked, and shrinks to leave room for half as many again.
    pub(crate) fn retain(&mut self, marks: &Marks) {
        let kept = marks.len();
        let bucket_count = buckets_for(kept + kept / 2).min(self.buckets.len());
        self.rebuild(bucket_count, |id| marks.contains(id.index()));
    }

    pub(crate) fn shrink_to_fit(&mut self) {
        self.resize(buckets_for(self.len));
    }

    pub(crate) fn reserved_bytes(&self) -> usize {
        self.buckets.capacity() * size_of::<Bucket>()
    }

    pub(crate) fn load(&self) -> f64 {
        self.len as f64 / (self.buckets.len() * LANES).max(1) as f64
    }

    /// How many buckets a search for each entry reads.
    pub(crate) fn probe_lengths(&self) -> impl Iterator<Item = usize> {
        self.buckets.iter().enumerate().flat_map(move |(position, bucket)| {
            let hashes = bucket.hashes.iter().take_while(|&&hash| hash != 0);
            hashes.map(move |&hash| {
                (position + self.buckets.len() - self.home(Hash32(hash))) % self.buckets.len() + 1
            })
        })
    }

    fn capacity(&self) -> usize {
        self.buckets.len() * 13 / 2
    }

    /// Scaling in place of masking allows any number of buckets, and keeps entries in order of hash, so that a
    /// rebuild reads and writes memory in sequence.
    #[inline(always)]
    fn home(&self, hash: Hash32) -> usize {
        ((u64::from(hash.0) * self.buckets.len() as u64) >> 32) as usize
    }

    #[inline(always)]
    fn after(&self, position: usize) -> usize {
        if position + 1 == self.buckets.len() { 0 } else { position + 1 }
    }

    #[cold]
    fn resize(&mut self, bucket_count: usize) {
        self.rebuild(bucket_count, |_| true);
    }

    fn rebuild(&mut self, bucket_count: usize, keep: impl Fn(Id) -> bool) {
        const RUN: usize = 32;
        let mut rebuilt = Table { buckets: vec![Bucket::default(); bucket_count], len: 0 };
        let mut filled = vec![0_u8; bucket_count];
        // Which lanes stay is unpredictable, so they are gathered without a branch and placed afterwards.
        let mut gathered = [(0, None); RUN * LANES];
        for run in self.buckets.chunks(RUN) {
            let mut count = 0;
            for bucket in run {
                for (&hash, &id) in bucket.hashes.iter().zip(&bucket.ids) {
                    gathered[count % (RUN * LANES)] = (hash, id);
                    count += usize::from(id.is_some() & keep(id.unwrap_or(Id::new(0, 1))));
                }
            }
            for &(hash, id) in &gathered[..count] {
                let mut position = rebuilt.home(Hash32(hash));
                while usize::from(filled[position]) >= LANES {
                    position = rebuilt.after(position);
                }
                let (bucket, lane) =
                    (&mut rebuilt.buckets[position], usize::from(filled[position]));
                (bucket.hashes[lane], bucket.ids[lane]) = (hash, id);
                filled[position] += 1;
            }
            rebuilt.len += count;
        }
        *self = rebuilt;
    }
}

/// The inverse of [`Table::capacity`]: at most 13 lanes of 16 are used.
fn buckets_for(entries: usize) -> usize {
    (entries * 2).div_ceil(13)
}
