//! Finding which records of different units speak of one thing.

use rustc_hash::{FxHashMap, FxHashSet};
use sympool_intern::Symbol;

use super::{Place, Record, ThingId};
use crate::Kind;

/// A name and a noun. A tentative thing can only be one that has the same.
type Sort = (Symbol, Symbol);

/// The keys that stand for one thing. Each leads to a smaller one, so the last does not depend on any order.
#[derive(Default)]
struct Links(FxHashMap<ThingId, u64>);

/// What a tentative thing may be.
#[derive(Clone, Copy, PartialEq)]
enum Candidates {
    One(ThingId),
    Several,
}

/// Gives all the records of one thing the same id. For each name, it needs all the records that there are.
///
/// Keys are one where a record says that they are the [same](Record::same_as). A [tentative](Record::is_tentative)
/// thing is the one that other records mean at any of its places, or else the only one with its name and noun that is
/// not local. Those that are left over are one for each name. And a macro that is known at a place is not also unknown
/// there, so that record goes.
pub fn join_records(records: &mut Vec<Record>) {
    let mut links = Links::default();
    for record in records.iter() {
        if let (Some(thing), Some(key)) = (record.thing, record.same_as) {
            links.join(thing, ThingId { key, ..thing });
        }
    }
    if !links.0.is_empty() {
        for thing in records.iter_mut().filter_map(|record| record.thing.as_mut()) {
            *thing = links.last(*thing);
        }
    }
    settle_tentative(records);
    drop_unknown_macros(records);
}

impl Links {
    fn join(&mut self, one: ThingId, other: ThingId) {
        let (one, other) = (self.last(one), self.last(other));
        if one != other {
            self.0.insert(one.max(other), one.min(other).key);
        }
    }

    /// It also halves the way there.
    fn last(&mut self, mut thing: ThingId) -> ThingId {
        while let Some(&next) = self.0.get(&thing) {
            let after = self.0.get(&ThingId { key: next, ..thing }).copied().unwrap_or(next);
            self.0.insert(thing, after);
            thing.key = after;
        }
        thing
    }
}

impl Candidates {
    fn add(&mut self, more: Candidates) {
        if *self != more {
            *self = Candidates::Several;
        }
    }
}

fn settle_tentative(records: &mut [Record]) {
    let tentative = |record: &Record| record.thing.filter(|_| record.is_tentative);
    let sort = |record: &Record| (record.name, record.noun);
    let sorts: FxHashSet<Sort> = records.iter().filter(|it| it.is_tentative).map(sort).collect();
    if sorts.is_empty() {
        return;
    }

    let mut by_sort: FxHashMap<Sort, Candidates> = FxHashMap::default();
    let mut by_place: FxHashMap<(Sort, Place), Candidates> = FxHashMap::default();
    for record in records.iter().filter(|it| !it.is_tentative && !it.is_local) {
        if let Some(firm) = record.thing.filter(|_| sorts.contains(&sort(record))) {
            let firm = Candidates::One(firm);
            by_sort.entry(sort(record)).or_insert(firm).add(firm);
            by_place.entry((sort(record), record.place)).or_insert(firm).add(firm);
        }
    }
    let mut by_thing: FxHashMap<ThingId, Candidates> = FxHashMap::default();
    for record in records.iter() {
        if let Some(thing) = tentative(record)
            && let Some(&here) = by_place.get(&(sort(record), record.place))
        {
            by_thing.entry(thing).or_insert(here).add(here);
        }
    }

    let meant = |thing: ThingId, sort: Sort| match by_thing.get(&thing).or(by_sort.get(&sort)) {
        Some(&Candidates::One(firm)) => Some(firm),
        _ => None,
    };
    let mut left_over: FxHashMap<Sort, ThingId> = FxHashMap::default();
    for record in records.iter() {
        if let Some(thing) = tentative(record).filter(|&it| meant(it, sort(record)).is_none()) {
            let least = left_over.entry(sort(record)).or_insert(thing);
            *least = thing.min(*least);
        }
    }
    for record in records {
        if let Some(thing) = tentative(record) {
            record.thing = meant(thing, sort(record)).or_else(|| Some(left_over[&sort(record)]));
        }
    }
}

fn drop_unknown_macros(records: &mut Vec<Record>) {
    let is_unknown = |record: &Record| record.kind == Kind::Macro && record.thing.is_none();
    let spot = |record: &Record| (record.name, record.place);
    let mut unknown: FxHashSet<(Symbol, Place)> =
        records.iter().filter(|it| is_unknown(it)).map(spot).collect();
    for known in records.iter().filter(|it| it.kind == Kind::Macro && it.thing.is_some()) {
        unknown.remove(&spot(known));
    }
    records.retain(|record| !is_unknown(record) || unknown.contains(&spot(record)));
}
