//! Where the tokens of a unit are written.

use rustc_hash::FxHashMap;
use sympool_diagnostics::{Site, Source, TextRange, TextSize};
use sympool_intern::{SharedPool, Symbol};
use sympool_workspace::Place;
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use super::Recording;
use crate::log::Entry;
use crate::preprocessor::{Expansion, MADE, Provenance, Token};
use crate::text::{Text, index_at, token_at};
use crate::{Kind, NameKind};

/// What the records of a unit need from the pool.
pub(crate) struct Files {
    pub(super) readings: Vec<Reading>,
    /// In the order of [`NameKind::ALL`].
    pub(super) nouns: [Symbol; NameKind::ALL.len()],
}

/// One time that a file was read.
pub(super) struct Reading {
    pub(super) name: Symbol,
    pub(super) source: Source,
    /// A hash of its name.
    pub(super) id: u64,
    /// A hash of its name, of its text, and of whether it is the system's.
    pub(super) version: u64,
    pub(super) is_system: bool,
    /// It is the text of a flag, or of the compiler's macros.
    pub(super) is_of_flags: bool,
    /// The unit has read the file before.
    pub(super) is_repeat: bool,
    /// The unit reads it only this once.
    pub(super) is_only: bool,
}

/// A range in the text of a reading.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Spot {
    pub(super) reading: u32,
    pub(super) range: TextRange,
}

/// Where one token is.
#[derive(Clone, Copy)]
pub(super) struct Whereabouts {
    pub(super) written: Spot,
    /// For a token of a macro's body, the use outside any macro that led to it. Otherwise the same.
    pub(super) outermost: Spot,
    pub(super) is_pasted: bool,
}

impl Files {
    pub(crate) fn new(text: Text<'_>, pool: &SharedPool) -> Files {
        let reading = |source: &Source, text_hash: u64, provenance: Provenance| {
            let is_system = provenance == Provenance::System;
            let is_of_flags = provenance == Provenance::Flags;
            let id = xxh3_64(source.name().as_bytes());
            let version = xxh3_64_with_seed(&text_hash.to_le_bytes(), id ^ u64::from(is_system));
            let (name, source) = (pool.intern(source.name()), source.clone());
            Reading {
                name,
                source,
                id,
                version,
                is_system,
                is_of_flags,
                is_repeat: false,
                is_only: true,
            }
        };
        let mut readings: Vec<Reading> = match text {
            Text::Plain(source) => {
                vec![reading(source, xxh3_64(source.text().as_bytes()), Provenance::User)]
            }
            Text::Expanded(expansion) => (expansion.readings.iter())
                .map(|it| reading(&it.file.source, it.file.hash(), it.provenance))
                .collect(),
        };
        let mut firsts: FxHashMap<Symbol, usize> = FxHashMap::default();
        for index in 0..readings.len() {
            let first = *firsts.entry(readings[index].name).or_insert(index);
            if first != index {
                readings[first].is_only = false;
                (readings[index].is_only, readings[index].is_repeat) = (false, true);
            }
        }
        Files { readings, nouns: NameKind::ALL.map(|kind| pool.intern(kind.as_str())) }
    }

    pub(crate) fn sources(&self) -> impl Iterator<Item = (Symbol, Source)> {
        self.readings.iter().filter(|it| !it.is_repeat).map(|it| (it.name, it.source.clone()))
    }

    pub(crate) fn nouns(&self) -> [Symbol; NameKind::ALL.len()] {
        self.nouns
    }
}

impl Recording<'_> {
    #[inline(always)]
    pub(super) fn locate(&self, entry: &Entry) -> Whereabouts {
        let Some(token) = entry.token else {
            let written = Spot { reading: 0, range: entry.name.range };
            return Whereabouts { written, outermost: written, is_pasted: false };
        };
        self.locate_token(token)
    }

    /// Where a token of the preprocessor's is. Of a string, that is its inside.
    #[inline(always)]
    pub(super) fn locate_token(&self, token: Token) -> Whereabouts {
        let expansion = self.expansion();
        let site = Site { origin: token.origin, range: token.range() };
        let mut written = spot(expansion, site);
        if token.has(MADE) || self.reading(written).is_of_flags {
            let outermost = spot(expansion, expansion.origins.outermost(site));
            return Whereabouts { written: outermost, outermost, is_pasted: true };
        }
        if token.kind == Kind::String {
            let quote = TextSize::new(1);
            written.range = TextRange::new(site.range.start() + quote, site.range.end() - quote);
        }
        let outermost = match expansion.origins.used_at(token.origin) {
            Some(_) => spot(expansion, expansion.origins.outermost(site)),
            None => written,
        };
        Whereabouts { written, outermost, is_pasted: false }
    }

    /// The text outside all macros from which a range of the parser's came, if it is in one file.
    pub(super) fn locate_extent(&self, range: TextRange) -> Option<Spot> {
        let Text::Expanded(expansion) = self.text else { return Some(Spot { reading: 0, range }) };
        let first = token_at(expansion, range.start())?;
        let last = token_at(expansion, range.end())?;
        let start = self.locate_token(first).outermost;
        let end = spot(expansion, expansion.after(index_at(range.end()), last));
        (start.reading == end.reading)
            .then(|| Spot { range: start.range.cover(end.range), ..start })
    }

    #[inline]
    pub(super) fn reading(&self, spot: Spot) -> &Reading {
        &self.files.readings[spot.reading as usize]
    }

    pub(super) fn place(&self, spot: Spot) -> Place {
        Place { file: self.reading(spot).name, range: spot.range }
    }
}

#[inline]
fn spot(expansion: &Expansion, site: Site) -> Spot {
    Spot { reading: expansion.origins.reading(site.origin) as u32, range: site.range }
}
