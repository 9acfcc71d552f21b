//! Hashes that are long enough to stand for what was hashed.

use std::hash::{DefaultHasher, Hash, Hasher};

pub(crate) type Fingerprint = [u64; 2];

pub(crate) struct Fingerprinter([DefaultHasher; 2]);

impl Fingerprinter {
    pub(crate) fn new() -> Fingerprinter {
        let mut halves = [DefaultHasher::new(), DefaultHasher::new()];
        halves[1].write_u8(1);
        Fingerprinter(halves)
    }

    pub(crate) fn add(&mut self, value: impl Hash) {
        for half in &mut self.0 {
            value.hash(half);
        }
    }

    pub(crate) fn finish(&self) -> Fingerprint {
        self.0.each_ref().map(Hasher::finish)
    }
}
