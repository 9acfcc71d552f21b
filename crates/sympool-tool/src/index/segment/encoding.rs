//! Writing a segment.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use sympool_diagnostics::TextSize;
use sympool_intern::{Resolve, Symbol};
use sympool_workspace::{Record, ThingId};

use super::*;

pub(in crate::index) struct Encoded {
    pub(in crate::index) terms: Vec<u8>,
    pub(in crate::index) records: Vec<u8>,
}

type Table<T> = IndexSet<T, FxBuildHasher>;

/// A usage, a kind, a noun and flags.
type Class = (Usage, Kind, Symbol, u64);

#[derive(Default)]
struct Encoder {
    /// The names of the groups come first.
    texts: Table<Symbol>,
    classes: Table<Class>,
    ids: Table<ThingId>,
    files: Table<Symbol>,
    groups: Vec<u8>,
    last: Last,
}

/// What stays from one record of a group to the next.
#[derive(Default)]
struct Last {
    class: Option<Class>,
    key: u64,
    piece: u32,
    file: Option<Symbol>,
    start: TextSize,
    within: Option<ThingId>,
    site_file: Option<Symbol>,
    site_start: TextSize,
}

/// Each record comes with the index of its piece.
pub(in crate::index) fn encode(records: &[(u32, Record)], pool: &dyn Resolve) -> Encoded {
    let text =
        |symbol: Symbol| pool.try_resolve(symbol).expect("the texts of records are in their pool");
    let order = sorted(records);
    let mut encoder = Encoder::default();
    let groups = || order.chunk_by(|one, next| one.0 == next.0);
    encoder.texts.extend(groups().map(|group| group[0].0));
    let mut group_lens = Vec::with_capacity(encoder.texts.len());
    for group in groups() {
        let (name, start) = (group[0].0, encoder.groups.len());
        let name_len = TextSize::of(text(name));
        encoder.last = Last::default();
        let mut previous = None;
        for &(.., index) in group {
            let entry = &records[index as usize];
            if previous.replace(entry) != Some(entry) {
                encoder.add(name, name_len, entry.0, &entry.1);
            }
        }
        group_lens.push(encoder.groups.len() - start);
    }

    let mut terms: Vec<u32> = groups().map(|group| Term::Named.hash(text(group[0].0))).collect();
    terms.extend(encoder.files.iter().map(|&file| Term::InFile.hash(text(file))));
    terms.extend(encoder.ids.iter().map(|id| Term::Inside.hash(text(id.name))));
    terms.sort_unstable();
    terms.dedup();
    Encoded {
        terms: terms.into_iter().flat_map(u32::to_le_bytes).collect(),
        records: encoder.finish(&group_lens, text),
    }
}

/// Each record's group and index, in an order that brings like ones together.
fn sorted(records: &[(u32, Record)]) -> Vec<(Symbol, u64, u64, Usage, u32)> {
    let mut order = Vec::with_capacity(records.len());
    for (index, (piece, record)) in (0..).zip(records) {
        let ThingId { name, key } = record.thing.unwrap_or(ThingId { name: record.name, key: 0 });
        let place = u64::from(*piece) << 32 | u64::from(u32::from(record.place.range.start()));
        order.push((name, key, place, record.usage, index));
        if name != record.name {
            order.push((record.name, key, place, record.usage, index));
        }
    }
    order.sort_unstable();
    order
}

impl Encoder {
    fn add(&mut self, group: Symbol, name_len: TextSize, piece: u32, record: &Record) {
        let is_contained =
            record.container.is_some() && record.container == record.within.map(|it| it.name);
        let (class, range) = (class_of(record, is_contained), record.place.range);
        let thing = record.thing.unwrap_or(ThingId { name: record.name, key: self.last.key });
        let site_file = record.via.map(|via| via.file).or(self.last.site_file);
        let mask = mask([
            (CLASS, self.last.class != Some(class)),
            (KEY, self.last.key != thing.key),
            (PIECE, self.last.piece != piece),
            (FILE, self.last.file != Some(record.place.file)),
            (WITHIN, self.last.within != record.within),
            (SITE_FILE, self.last.site_file != site_file),
            (SITE, record.via.is_some()),
            (EXTENT, record.extent.is_some()),
            (LENGTH, range.len() != name_len),
            (CONTAINER, record.container.is_some() && !is_contained),
            (STORED_IN, record.stored_in.is_some()),
            (SAME_AS, record.same_as.is_some()),
            (NAMES, record.name != group || thing.name != group),
        ]);
        let Encoder { texts, classes, ids, files, groups: out, last } = self;
        let has = |field: u64| mask & field != 0;
        put(out, mask);
        put_difference(out, range.start().into(), last.start.into());
        if has(CLASS) {
            put(out, number(classes, class));
        }
        if has(KEY) {
            put(out, thing.key);
        }
        if has(PIECE) {
            put_difference(out, piece, last.piece);
        }
        if has(FILE) {
            put(out, number(files, record.place.file));
        }
        if has(WITHIN) {
            put(out, record.within.map_or(0, |id| 1 + number(ids, id)));
        }
        if let Some(via) = record.via {
            if has(SITE_FILE) {
                put(out, number(files, via.file));
            }
            put_difference(out, via.range.start().into(), last.site_start.into());
            put(out, u32::from(via.range.len()).into());
            last.site_start = via.range.start();
        }
        if let Some(extent) = record.extent {
            put_difference(out, extent.start().into(), record.site().range.start().into());
            put(out, u32::from(extent.len()).into());
        }
        if has(LENGTH) {
            put(out, u32::from(range.len()).into());
        }
        if let Some(container) = record.container.filter(|_| has(CONTAINER)) {
            put(out, number(texts, container));
        }
        if let Some(id) = record.stored_in {
            put(out, number(ids, id));
        }
        if let Some(key) = record.same_as {
            put(out, key);
        }
        if has(NAMES) {
            put(out, number(texts, record.name));
            put(out, number(texts, thing.name));
        }
        *last = Last {
            class: Some(class),
            key: thing.key,
            piece,
            file: Some(record.place.file),
            start: range.start(),
            within: record.within,
            site_file,
            site_start: last.site_start,
        };
    }

    fn finish<'t>(mut self, group_lens: &[usize], text: impl Fn(Symbol) -> &'t str) -> Vec<u8> {
        let mut tables = Vec::new();
        put(&mut tables, self.files.len() as u64);
        for &file in &self.files {
            put(&mut tables, number(&mut self.texts, file));
        }
        put(&mut tables, self.classes.len() as u64);
        for &(usage, kind, noun, flags) in &self.classes {
            let usage = USAGES.iter().position(|&it| it == usage).expect("every usage is listed");
            let kind = KINDS.iter().position(|&it| it == kind).expect("every kind is listed");
            for field in [usage as u64, kind as u64, number(&mut self.texts, noun), flags] {
                put(&mut tables, field);
            }
        }
        put(&mut tables, self.ids.len() as u64);
        for id in &self.ids {
            put(&mut tables, number(&mut self.texts, id.name));
            put(&mut tables, id.key);
        }

        let mut out = Vec::new();
        put(&mut out, self.texts.len() as u64);
        for (index, &symbol) in self.texts.iter().enumerate() {
            put(&mut out, text(symbol).len() as u64);
            put(&mut out, group_lens.get(index).copied().unwrap_or(0) as u64);
        }
        for &symbol in &self.texts {
            out.extend_from_slice(text(symbol).as_bytes());
        }
        [out, tables, self.groups].concat()
    }
}

fn class_of(record: &Record, is_contained: bool) -> Class {
    let flags = mask([
        (HAS_THING, record.thing.is_some()),
        (IS_TENTATIVE, record.is_tentative),
        (IS_LOCAL, record.is_local),
        (IS_PASTED, record.is_pasted),
        (IS_LIBRARY, record.is_library),
        (IS_CONTAINED, is_contained),
    ]);
    (record.usage, record.kind, record.noun, flags)
}

fn mask<const N: usize>(bits: [(u64, bool); N]) -> u64 {
    bits.into_iter().map(|(bit, is_set)| if is_set { bit } else { 0 }).sum()
}

fn number<T: Eq + std::hash::Hash>(table: &mut Table<T>, value: T) -> u64 {
    table.insert_full(value).0 as u64
}

fn put(out: &mut Vec<u8>, mut number: u64) {
    while number >= 0x80 {
        out.push(number as u8 | 0x80);
        number >>= 7;
    }
    out.push(number as u8);
}

/// The sign is in the lowest bit.
fn put_difference(out: &mut Vec<u8>, number: u32, base: u32) {
    put(out, u64::from(number.abs_diff(base)) << 1 | u64::from(number < base));
}
