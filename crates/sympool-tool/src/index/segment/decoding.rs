//! Reading a segment. Whatever the bytes are, the worst outcome is `None`.

use sympool_diagnostics::{TextRange, TextSize};
use sympool_intern::{Pool, Symbol};
use sympool_workspace::{Place, Record, ThingId};

use super::*;

pub(in crate::index) struct Segment<'a> {
    /// Each text with its group of records.
    texts: Vec<(&'a str, &'a [u8])>,
    /// The texts that have been put into the pool.
    symbols: Vec<Option<Symbol>>,
    /// These have texts by their indices.
    files: Vec<usize>,
    classes: Vec<(Usage, Kind, usize, u64)>,
    ids: Vec<(usize, u64)>,
}

/// Takes the index of a piece, one of its records, and the pool that has its texts.
type Take<'a> = &'a mut dyn FnMut(u32, Record, &Pool);

struct Bytes<'a>(&'a [u8]);

/// What stays from one record of a group to the next, as it is written.
#[derive(Default)]
struct Last {
    class: usize,
    key: u64,
    piece: u32,
    file: usize,
    start: u32,
    within: usize,
    site_file: usize,
    site_start: u32,
}

impl<'a> Segment<'a> {
    pub(in crate::index) fn parse(bytes: &'a [u8]) -> Option<Segment<'a>> {
        let mut bytes = Bytes(bytes);
        let lens = bytes.list(|bytes| Some((bytes.index()?, bytes.index()?)))?;
        let text_len = lens.iter().try_fold(0_usize, |sum, len| sum.checked_add(len.0))?;
        let mut all_text = str::from_utf8(bytes.0.split_off(..text_len)?).ok()?;
        let files = bytes.list(Bytes::index)?;
        let classes = bytes.list(|bytes| {
            Some((
                *USAGES.get(bytes.index()?)?,
                *KINDS.get(bytes.index()?)?,
                bytes.index()?,
                bytes.number()?,
            ))
        })?;
        let ids = bytes.list(|bytes| Some((bytes.index()?, bytes.number()?)))?;
        let mut texts = Vec::with_capacity(lens.len());
        for (text_len, group_len) in lens {
            let text;
            (text, all_text) = all_text.split_at_checked(text_len)?;
            texts.push((text, bytes.0.split_off(..group_len)?));
        }
        Some(Segment { symbols: vec![None; texts.len()], texts, files, classes, ids })
    }

    /// Hands over the records in the groups whose names are wanted.
    pub(in crate::index) fn visit(
        &mut self,
        is_wanted: &dyn Fn(&str) -> bool,
        pool: &mut Pool,
        take: Take<'_>,
    ) -> Option<()> {
        for group in 0..self.texts.len() {
            let (name, records) = self.texts[group];
            if !records.is_empty() && is_wanted(name) {
                let (mut bytes, mut last) = (Bytes(records), Last::default());
                while !bytes.0.is_empty() {
                    let record = self.record(group, &mut bytes, &mut last, pool)?;
                    take(last.piece, record, pool);
                }
            }
        }
        Some(())
    }

    fn record(
        &mut self,
        group: usize,
        bytes: &mut Bytes<'_>,
        last: &mut Last,
        pool: &mut Pool,
    ) -> Option<Record> {
        let mask = bytes.number()?;
        let has = |field: u64| mask & field != 0;
        last.start = bytes.difference(last.start)?;
        if has(CLASS) {
            last.class = bytes.index()?;
        }
        if has(KEY) {
            last.key = bytes.number()?;
        }
        if has(PIECE) {
            last.piece = bytes.difference(last.piece)?;
        }
        if has(FILE) {
            last.file = bytes.index()?;
        }
        if has(WITHIN) {
            last.within = bytes.index()?;
        }
        if has(SITE_FILE) {
            last.site_file = bytes.index()?;
        }

        let name = self.symbol(group, pool)?;
        let (usage, kind, noun, flags) = *self.classes.get(last.class)?;
        let place =
            Place { file: self.file(last.file, pool)?, range: TextRange::empty(last.start.into()) };
        let mut record = Record::new(name, place, usage, kind, self.symbol(noun, pool)?);
        record.is_tentative = flags & IS_TENTATIVE != 0;
        record.is_local = flags & IS_LOCAL != 0;
        record.is_pasted = flags & IS_PASTED != 0;
        record.is_library = flags & IS_LIBRARY != 0;
        if last.within > 0 {
            record.within = Some(self.id(last.within - 1, pool)?);
        }
        if has(SITE) {
            last.site_start = bytes.difference(last.site_start)?;
            let range = range(last.site_start, bytes.index()?)?;
            record.via = Some(Place { file: self.file(last.site_file, pool)?, range });
        }
        if has(EXTENT) {
            let start = bytes.difference(record.site().range.start().into())?;
            record.extent = Some(range(start, bytes.index()?)?);
        }
        record.place.range = range(
            last.start,
            if has(LENGTH) { bytes.index()? } else { self.texts[group].0.len() },
        )?;
        if has(CONTAINER) {
            record.container = Some(self.symbol(bytes.index()?, pool)?);
        } else if flags & IS_CONTAINED != 0 {
            record.container = record.within.map(|it| it.name);
        }
        if has(STORED_IN) {
            record.stored_in = Some(self.id(bytes.index()?, pool)?);
        }
        if has(SAME_AS) {
            record.same_as = Some(bytes.number()?);
        }
        let mut thing = ThingId { name, key: last.key };
        if has(NAMES) {
            record.name = self.symbol(bytes.index()?, pool)?;
            thing.name = self.symbol(bytes.index()?, pool)?;
        }
        record.thing = (flags & HAS_THING != 0).then_some(thing);
        Some(record)
    }

    #[inline]
    fn symbol(&mut self, text: usize, pool: &mut Pool) -> Option<Symbol> {
        let known = self.symbols.get_mut(text)?;
        if known.is_none() {
            *known = pool.try_intern(self.texts[text].0).ok();
        }
        *known
    }

    fn file(&mut self, index: usize, pool: &mut Pool) -> Option<Symbol> {
        self.symbol(*self.files.get(index)?, pool)
    }

    fn id(&mut self, index: usize, pool: &mut Pool) -> Option<ThingId> {
        let (name, key) = *self.ids.get(index)?;
        Some(ThingId { name: self.symbol(name, pool)?, key })
    }
}

fn range(start: u32, len: usize) -> Option<TextRange> {
    let end = start.checked_add(len.try_into().ok()?)?;
    Some(TextRange::new(TextSize::new(start), TextSize::new(end)))
}

impl Bytes<'_> {
    #[inline]
    fn number(&mut self) -> Option<u64> {
        let mut number = 0;
        for shift in (0..u64::BITS).step_by(7) {
            let byte = *self.0.split_off_first()?;
            number |= u64::from(byte & 0x7F) << shift;
            if byte < 0x80 {
                return Some(number);
            }
        }
        None
    }

    #[inline]
    fn index(&mut self) -> Option<usize> {
        self.number()?.try_into().ok()
    }

    #[inline]
    fn difference(&mut self, base: u32) -> Option<u32> {
        let number = self.number()?;
        let size = u32::try_from(number >> 1).ok()?;
        if number & 1 == 0 { base.checked_add(size) } else { base.checked_sub(size) }
    }

    /// Each item takes at least a byte.
    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let count = self.index().filter(|&count| count <= self.0.len())?;
        let mut items = Vec::with_capacity(count);
        for _ in 0..count {
            items.push(item(self)?);
        }
        Some(items)
    }
}
