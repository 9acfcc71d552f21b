//! The records of some pieces as bytes, grouped by name so that one name is read without the others.
//!
//! All numbers are in LEB128. A segment has five parts:
//!
//! | part | holds |
//! | --- | --- |
//! | texts | their count; for each, its length and that of its group of records; then all their bytes |
//! | files | their count, and the text of each |
//! | classes | their count; for each, a usage, a kind, the text of a noun, and flags |
//! | ids | their count; for each thing that records are within or stored in, the text of its name and its key |
//! | groups | for each record, a mask, its start less that of the last, and the fields that the mask names |
//!
//! A field that the mask does not name is as in the last record, or else absent.

mod decoding;
mod encoding;

use sympool_workspace::{Kind, Usage, Wanted};
use xxhash_rust::xxh3::xxh3_64_with_seed;

pub(super) use self::decoding::Segment;
pub(super) use self::encoding::{Encoded, encode};

/// The fields that stay as they are until they are named again.
const CLASS: u64 = 1;
const KEY: u64 = 1 << 1;
const PIECE: u64 = 1 << 2;
const FILE: u64 = 1 << 3;
const WITHIN: u64 = 1 << 4;
const SITE_FILE: u64 = 1 << 5;
/// The fields of one record. The rare ones come last, since the first seven bits take one byte.
const SITE: u64 = 1 << 6;
const EXTENT: u64 = 1 << 7;
const LENGTH: u64 = 1 << 8;
const CONTAINER: u64 = 1 << 9;
const STORED_IN: u64 = 1 << 10;
const SAME_AS: u64 = 1 << 11;
/// It is written under another name than its thing's, and so is in the groups of both.
const NAMES: u64 = 1 << 12;

/// The flags of a class.
const HAS_THING: u64 = 1;
const IS_TENTATIVE: u64 = 1 << 1;
const IS_LOCAL: u64 = 1 << 2;
const IS_PASTED: u64 = 1 << 3;
const IS_LIBRARY: u64 = 1 << 4;
/// Its container has the name of what it is within.
const IS_CONTAINED: u64 = 1 << 5;

const USAGES: [Usage; 9] = {
    use Usage::*;
    [Unexamined, Mention, Read, Address, Write, Update, Call, Declaration, Definition]
};

const KINDS: [Kind; 18] = {
    use Kind::*;
    [
        Module, Type, Enum, Interface, Function, Method, Macro, Variable, Constant, Field, Variant,
        Parameter, Label, Operator, Keyword, Snippet, File, Folder,
    ]
};

/// A question that a segment has records for.
#[derive(Clone, Copy)]
enum Term {
    Named,
    InFile,
    Inside,
}

impl Term {
    fn hash(self, text: &str) -> u32 {
        xxh3_64_with_seed(text.as_bytes(), self as u64) as u32
    }
}

/// The hash that a segment has among its terms if it has any of these records, for a question that has one.
pub(super) fn term_of(wanted: Wanted<'_>) -> Option<u32> {
    match wanted {
        Wanted::Named(name) | Wanted::Near { name, .. } => Some(Term::Named.hash(name)),
        Wanted::InFile(file) => Some(Term::InFile.hash(file)),
        Wanted::Inside(name) => Some(Term::Inside.hash(name)),
        _ => None,
    }
}

pub(super) fn has_term(terms: &[u8], term: u32) -> bool {
    terms.as_chunks().0.binary_search_by_key(&term, |&bytes| u32::from_le_bytes(bytes)).is_ok()
}

#[cfg(test)]
mod tests {
    use sympool_diagnostics::TextRange;
    use sympool_intern::Pool;
    use sympool_workspace::{Place, Record, ThingId};

    use super::*;

    fn any_record(random: &mut fastrand::Rng, pool: &mut Pool) -> Record {
        let mut other = random.fork();
        let mut text = || pool.intern(["a", "é", "long name", ""][other.usize(..4)]);
        let range = |random: &mut fastrand::Rng| {
            TextRange::at(random.u32(..1 << 31).into(), random.u32(..3).into())
        };
        let usage = USAGES[random.usize(..USAGES.len())];
        let kind = KINDS[random.usize(..KINDS.len())];
        let mut record =
            Record::new(text(), Place { file: text(), range: range(random) }, usage, kind, text());
        for id in [&mut record.thing, &mut record.within, &mut record.stored_in] {
            *id = random
                .bool()
                .then(|| ThingId { name: text(), key: [0, 1, u64::MAX][random.usize(..3)] });
        }
        for flag in [
            &mut record.is_tentative,
            &mut record.is_local,
            &mut record.is_pasted,
            &mut record.is_library,
        ] {
            *flag = random.bool();
        }
        record.container = random.bool().then(&mut text);
        record.same_as = random.bool().then(|| random.u64(..));
        record.extent = random.bool().then(|| range(random));
        record.via = random.bool().then(|| Place { file: text(), range: range(random) });
        record
    }

    #[test]
    fn any_records_come_back_and_any_bytes_are_safe_to_read() {
        let (mut random, mut pool) = (fastrand::Rng::with_seed(0), Pool::new());
        for _ in 0..200 {
            let records: Vec<(u32, Record)> =
                (0..20).map(|_| (random.u32(..3), any_record(&mut random, &mut pool))).collect();
            let Encoded { terms, records: mut bytes } = encode(&records, &pool);
            let mut read = Vec::new();
            Segment::parse(&bytes)
                .unwrap()
                .visit(&|_| true, &mut pool, &mut |piece, record, _| read.push((piece, record)))
                .unwrap();
            assert!(
                records.iter().all(|it| read.contains(it))
                    && read.iter().all(|it| records.contains(it))
            );
            for (_, record) in &records {
                let questions =
                    [Wanted::Named(&pool[record.name]), Wanted::InFile(&pool[record.site().file])];
                assert!(
                    questions.into_iter().all(|wanted| has_term(&terms, term_of(wanted).unwrap()))
                );
            }

            let index = random.usize(..bytes.len());
            bytes[index] = random.u8(..);
            Segment::parse(&bytes)
                .and_then(|mut segment| segment.visit(&|_| true, &mut pool, &mut |_, _, _| {}));
        }
    }
}
