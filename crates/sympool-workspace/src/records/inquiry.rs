//! From records to things.

use std::cmp::Ordering;
use std::{fmt, io};

use rustc_hash::{FxHashMap, FxHashSet};
use sympool_diagnostics::{Source, Span, TextSize};
use sympool_intern::{Pool, Symbol};

use super::{Place, Record, ThingId, Usage, Wanted, join_records};
use crate::{Kind, Questions};

/// Asks for [records](Questions::records), and sorts them into things. It has the pool of their texts.
///
/// ```
/// # use sympool_ops::{Options, analysis::OpsFrontEnd};
/// # let my_language = OpsFrontEnd::new(Options::new());
/// # use sympool_diagnostics::Source;
/// use sympool_workspace::{Inquiry, Usage, Wanted, Workspace};
///
/// let mut workspace = Workspace::new(my_language);
/// workspace.open(Source::new("a.ops", "op dot(); def twice() { dot(); }"));
/// workspace.update(&std::collections::HashMap::new());
///
/// let mut inquiry = Inquiry::new(&workspace);
/// let found = inquiry.things(Wanted::Named("dot"))?;
/// let call = found.things[0].records[1];
/// assert_eq!((call.usage, &inquiry.pool()[call.within.unwrap().name]), (Usage::Call, "twice"));
/// assert_eq!(inquiry.span(call.place).unwrap().location().to_string(), "a.ops:1:25");
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct Inquiry<'q, Q: ?Sized> {
    questions: &'q Q,
    pool: Pool,
    sources: FxHashMap<Symbol, Option<Source>>,
}

/// How much of a thing is needed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reach {
    /// What is [found on reading one file](Wanted::Near), which may be quicker to get.
    Near,
    /// All its records.
    All,
}

/// Some things, and what else has their names.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Found {
    /// By the file and the offset of their [heads](Thing::head).
    pub things: Vec<Thing>,
    /// The places that may mean one of them: where a name is unresolved or [unexamined](Usage::Unexamined).
    pub doubts: Vec<Record>,
}

/// One thing that a program names.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Thing {
    /// What its records share.
    pub id: ThingId,
    /// By file and offset. There is at least one, and there may be several for one place.
    pub records: Vec<Record>,
    /// One record for each of those places, with all that is done there. A macro's body is within that macro.
    pub places: Vec<Record>,
}

impl<'q, Q: Questions + ?Sized> Inquiry<'q, Q> {
    /// An inquiry that has asked nothing yet.
    pub fn new(questions: &'q Q) -> Inquiry<'q, Q> {
        Inquiry { questions, pool: Pool::new(), sources: FxHashMap::default() }
    }

    /// The texts of all the records that it has given.
    pub fn pool(&self) -> &Pool {
        &self.pool
    }

    /// A place with its text, unless that is no longer to be had.
    pub fn span(&mut self, place: Place) -> Option<Span> {
        let read = || self.questions.source(&self.pool[place.file]);
        Some(self.sources.entry(place.file).or_insert_with(read).as_ref()?.span(place.range))
    }

    /// Hands over some records as they come.
    ///
    /// # Errors
    ///
    /// When they cannot be read.
    pub fn visit(&mut self, wanted: Wanted<'_>, mut take: impl FnMut(Record)) -> io::Result<()> {
        self.questions.records(wanted, &mut self.pool, &mut take)
    }

    /// The things that some records lead to. Each is whole if all the records of its name are wanted.
    ///
    /// # Errors
    ///
    /// When they cannot be read.
    pub fn things(&mut self, wanted: Wanted<'_>) -> io::Result<Found> {
        let mut records = Vec::new();
        self.visit(wanted, |record| records.push(record))?;
        join_records(&mut records);
        self.sort(&mut records, |record| record.place);

        let mut found = Found::default();
        let mut numbers: FxHashMap<ThingId, usize> = FxHashMap::default();
        for here in records.chunk_by(is_beside) {
            let (words, names) = here.split_at(here.partition_point(is_word));
            if names.is_empty() {
                found.doubts.push(words[0]);
            }
            let in_macro = words.iter().find_map(|word| word.within);
            for &record in names {
                let Some(id) = record.thing else {
                    add_place(&mut found.doubts, record, in_macro);
                    continue;
                };
                let number = *numbers.entry(id).or_insert(found.things.len());
                if number == found.things.len() {
                    found.things.push(Thing { id, records: Vec::new(), places: Vec::new() });
                }
                found.things[number].records.push(record);
                add_place(&mut found.things[number].places, record, in_macro);
            }
        }
        found.things.sort_by_cached_key(|thing| {
            let place = thing.head().place;
            (&self.pool[place.file], place.range.start())
        });
        Ok(found)
    }

    /// What the name at an offset of a file leads to. In a macro's body, that can be several things.
    ///
    /// # Errors
    ///
    /// When the records cannot be read.
    pub fn things_at(&mut self, file: &str, offset: TextSize, reach: Reach) -> io::Result<Found> {
        let (symbol, mut here) = (self.pool.intern(file), Vec::new());
        self.visit(Wanted::InFile(file), |record| {
            if record.place.file == symbol && record.place.range.contains_inclusive(offset) {
                here.push(record);
            }
        })?;
        let rank = |it: &Record| (it.place.range.contains(offset), !it.is_pasted, it.usage);
        let Some(best) = here.iter().copied().max_by_key(rank) else { return Ok(Found::default()) };
        let is_best = |record: &Record| (record.name, record.place) == (best.name, best.place);
        here.retain(|record| is_best(record) && !is_word(record));

        let name = self.pool[best.thing.map_or(best.name, |thing| thing.name)].to_owned();
        let is_local = !here.is_empty() && here.iter().all(|it| it.is_local && it.via.is_none());
        let mut found = self.things(if reach == Reach::Near || is_local {
            Wanted::Near { name: &name, file }
        } else {
            Wanted::Named(&name)
        })?;
        found.things.retain(|thing| thing.records.iter().any(is_best));
        Ok(found)
    }

    /// What is called in the definitions of some things, and the functions that are stored in them. A macro that only
    /// another macro uses is left out.
    ///
    /// # Errors
    ///
    /// When the records cannot be read.
    pub fn callees(&mut self, things: &[Thing]) -> io::Result<Vec<Record>> {
        let ids: FxHashSet<ThingId> = things.iter().map(|thing| thing.id).collect();
        let is_ours = |id: Option<ThingId>| id.is_some_and(|id| ids.contains(&id));
        let mut calls = Vec::new();
        let mut take = |record: Record| {
            let is_nested =
                record.kind == Kind::Macro && (record.via.is_some() || record.is_pasted);
            let is_call = record.usage == Usage::Call && !is_nested;
            if is_call && is_ours(record.within) || is_ours(record.stored_in) {
                calls.push(record);
            }
        };
        if ids.iter().all(|id| id.name == things[0].id.name) {
            let Some(thing) = things.first() else { return Ok(Vec::new()) };
            let name = self.pool[thing.id.name].to_owned();
            self.visit(Wanted::Inside(&name), &mut take)?;
        } else {
            self.visit(Wanted::Matching(&|_| true), &mut take)?;
        }
        self.sort(&mut calls, Record::site);
        Ok(calls)
    }

    /// The declarations of some things, each by file and offset. Those of one name are not joined.
    pub(crate) fn declarations(
        &mut self,
        ids: &[ThingId],
    ) -> io::Result<FxHashMap<ThingId, Vec<Record>>> {
        let names: FxHashSet<String> = ids.iter().map(|id| self.pool[id.name].to_owned()).collect();
        let mut all: FxHashMap<ThingId, Vec<Record>> =
            ids.iter().map(|&id| (id, Vec::new())).collect();
        self.visit(Wanted::Matching(&|name| names.contains(name)), |record| {
            if let Some(id) = record.thing.filter(|_| record.usage.declares()) {
                all.entry(id).and_modify(|known| known.push(record));
            }
        })?;
        for declarations in all.values_mut() {
            self.sort(declarations, Record::site);
        }
        Ok(all)
    }

    /// Sorts by a place of each, and so that the order depends on nothing but the records.
    pub fn sort(&self, records: &mut [Record], place: impl Fn(&Record) -> Place) {
        let text = |symbol: Symbol| &self.pool[symbol];
        let by_text = |one: Symbol, other: Symbol| {
            if one == other { Ordering::Equal } else { text(one).cmp(text(other)) }
        };
        let by_place = |one: Place, other: Place| {
            by_text(one.file, other.file).then(one.range.start().cmp(&other.range.start()))
        };
        let rest = |it: &Record| {
            let key = |id: Option<ThingId>| id.map(|id| (id.key, text(id.name)));
            (!is_word(it), key(it.thing), it.usage, key(it.within), key(it.stored_in))
        };
        records.sort_unstable_by(|one, other| {
            by_place(place(one), place(other))
                .then_with(|| by_text(one.name, other.name))
                .then_with(|| rest(one).cmp(&rest(other)))
                .then_with(|| by_place(one.site(), other.site()))
        });
    }
}

impl Thing {
    /// The record that stands for it: its first definition, or else its first declaration, or else its first use.
    pub fn head(&self) -> &Record {
        let with = |usage: Usage| self.records.iter().find(|record| record.usage == usage);
        with(Usage::Definition).or(with(Usage::Declaration)).unwrap_or(&self.records[0])
    }

    /// Its definitions, or if it has none, its declarations.
    pub fn definitions(&self) -> impl Iterator<Item = &Record> {
        let usage = self.head().usage;
        self.records.iter().filter(move |record| usage.declares() && record.usage == usage)
    }
}

/// Keeps one record for each name at a place. They must come in order.
fn add_place(places: &mut Vec<Record>, record: Record, in_macro: Option<ThingId>) {
    match places.last_mut().filter(|last| is_beside(last, &record)) {
        Some(last) => {
            last.usage = last.usage.and(record.usage);
            last.stored_in = last.stored_in.or(record.stored_in);
        }
        None => places.push(Record {
            within: in_macro.or(record.within),
            via: None,
            extent: None,
            ..record
        }),
    }
}

fn is_word(record: &Record) -> bool {
    record.usage == Usage::Unexamined
}

fn is_beside(one: &Record, other: &Record) -> bool {
    let spot = |it: &Record| (it.name, it.place.file, it.place.range.start());
    spot(one) == spot(other)
}

impl<Q: ?Sized> fmt::Debug for Inquiry<'_, Q> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Inquiry").field("texts", &self.pool.len()).finish_non_exhaustive()
    }
}
