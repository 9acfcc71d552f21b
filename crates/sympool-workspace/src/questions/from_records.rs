//! The default answers, which are worked out from the records.

use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::BTreeSet;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use sympool_diagnostics::{Span, TextRange};

use super::{Calls, Item, Mention, Questions};
use crate::editor::{CommentMarks, declaration_without_body};
use crate::paths::last_segment;
use crate::{Hover, Inquiry, Kind, Place, Reach, Record, Thing, ThingId, Usage, Wanted, words};

/// No editor can be told why an answer is empty. Whoever has the records knows of the failure, and can leave a note.
fn things_at<Q: Questions + ?Sized>(
    inquiry: &mut Inquiry<'_, Q>,
    place: &Span,
    reach: Reach,
) -> Vec<Thing> {
    let found = inquiry.things_at(place.source().name(), place.range().start(), reach);
    found.unwrap_or_default().things
}

/// It looks further only if the file's own reading has no definition.
fn defined_at<Q: Questions + ?Sized>(inquiry: &mut Inquiry<'_, Q>, place: &Span) -> Vec<Thing> {
    let near = things_at(inquiry, place, Reach::Near);
    if near.iter().all(|thing| thing.head().usage == Usage::Definition) {
        near
    } else {
        things_at(inquiry, place, Reach::All)
    }
}

fn spans<'r, Q: Questions + ?Sized>(
    inquiry: &mut Inquiry<'_, Q>,
    records: impl Iterator<Item = &'r Record>,
    place: impl Fn(&Record) -> Place,
) -> Vec<Span> {
    let mut records: Vec<Record> = records.copied().collect();
    inquiry.sort(&mut records, &place);
    records.dedup_by_key(|record| place(record));
    records.iter().filter_map(|record| inquiry.span(place(record))).collect()
}

/// What a macro declares is shown at the use of that macro.
fn item<Q: Questions + ?Sized>(inquiry: &mut Inquiry<'_, Q>, declaration: &Record) -> Option<Item> {
    let span = inquiry.span(declaration.site()).filter(|_| declaration.usage.declares())?;
    let extent = declaration.extent.map_or(span.range(), |extent| extent.cover(span.range()));
    Some(Item {
        container: declaration.container.map_or("", |name| &inquiry.pool()[name]).to_owned(),
        extent: span.source().span(extent).range(),
        ..Item::new(&inquiry.pool()[declaration.name], declaration.kind, span)
    })
}

fn is_listed(record: &Record) -> bool {
    record.usage.declares()
        && !record.is_local
        && !matches!(record.kind, Kind::Parameter | Kind::Label)
}

fn mention(record: &Record) -> Mention {
    Mention {
        is_declaration: record.usage.declares(),
        is_write: record.usage.declares() || record.usage.writes(),
        ..Mention::new(record.place.range, record.kind)
    }
}

/// Those that lead somewhere, by their sites.
fn records_in<Q: Questions + ?Sized>(inquiry: &mut Inquiry<'_, Q>, file: &str) -> Vec<Record> {
    let mut records = Vec::new();
    let _ = inquiry.visit(Wanted::InFile(file), |record| records.push(record));
    records.retain(|record| record.thing.is_some());
    inquiry.sort(&mut records, Record::site);
    records
}

/// One for each place in a file, from the record that says most.
fn mentions_among<Q: Questions + ?Sized>(
    inquiry: &Inquiry<'_, Q>,
    mut records: Vec<Record>,
    file: &str,
) -> Vec<Mention> {
    records.retain(|record| !record.is_pasted && &inquiry.pool()[record.place.file] == file);
    records.sort_by_key(|record| (record.place.range.start(), Reverse(record.usage)));
    records.dedup_by_key(|record| record.place.range.start());
    records.iter().map(mention).collect()
}

pub(super) fn mentions(questions: &(impl Questions + ?Sized), file: &str) -> Vec<Mention> {
    let mut inquiry = Inquiry::new(questions);
    let records = records_in(&mut inquiry, file);
    mentions_among(&inquiry, records, file)
}

pub(super) fn highlights(questions: &(impl Questions + ?Sized), place: &Span) -> Vec<Mention> {
    let mut inquiry = Inquiry::new(questions);
    let things = things_at(&mut inquiry, place, Reach::Near);
    let records = things.into_iter().flat_map(|thing| thing.places).collect();
    mentions_among(&inquiry, records, place.source().name())
}

pub(super) fn outline(
    questions: &(impl Questions + ?Sized),
    file: &str,
) -> Vec<(Item, Option<usize>)> {
    let mut inquiry = Inquiry::new(questions);
    let mut records = records_in(&mut inquiry, file);
    records.retain(|record| is_listed(record) && &inquiry.pool()[record.site().file] == file);
    // Of what a macro has named, only functions are of interest.
    records.retain(|it| {
        it.via.is_none() && !it.is_pasted || it.kind.is_callable() && it.usage == Usage::Definition
    });
    records.dedup_by_key(|record| (record.name, record.site()));
    let extent = |record: &Record| record.extent.unwrap_or(record.site().range);
    records.sort_by_key(|record| (extent(record).start(), Reverse(extent(record).end())));

    let (mut items, mut numbers) = (Vec::new(), FxHashMap::<ThingId, usize>::default());
    for record in &records {
        let Some(item) = item(&mut inquiry, record) else { continue };
        let parent = record.within.and_then(|id| numbers.get(&id).copied());
        numbers.extend(record.thing.map(|id| (id, items.len())));
        items.push((Item { container: String::new(), ..item }, parent));
    }
    items
}

pub(super) fn search(
    questions: &(impl Questions + ?Sized),
    query: &str,
    limit: usize,
) -> Vec<Item> {
    let separators = questions.traits().separators.iter();
    let (owner, name) =
        separators.filter_map(|it| query.rsplit_once(it)).next().unwrap_or(("", query));
    let (mut inquiry, mut records) = (Inquiry::new(questions), Vec::new());
    // Some of the best names will turn out to be local, or to be in other containers.
    let names = best_names(&mut inquiry, name, limit.saturating_mul(4));
    let _ = inquiry.visit(Wanted::Matching(&|it| names.contains(it)), |record| {
        if record.usage == Usage::Definition && is_listed(&record) {
            records.push(record);
        }
    });
    let pool = inquiry.pool();
    records
        .retain(|it| words::distance(it.container.map_or("", |name| &pool[name]), owner).is_some());
    records.sort_by_cached_key(|record| {
        let (text, site) = (&pool[record.name], record.site());
        (words::distance(text, name), text.len(), text, &pool[site.file], site.range.start())
    });
    records.dedup_by_key(|record| (record.name, record.site()));
    records.iter().take(limit).filter_map(|record| item(&mut inquiry, record)).collect()
}

/// It reads no record, since a short query matches most of them.
fn best_names<Q: Questions + ?Sized>(
    inquiry: &mut Inquiry<'_, Q>,
    typed: &str,
    count: usize,
) -> FxHashSet<String> {
    let best: RefCell<BTreeSet<(u8, usize, String)>> = RefCell::default();
    let offer = |name: &str| {
        let Some(distance) = words::distance(name, typed) else { return false };
        let mut best = best.borrow_mut();
        let is_better = |worst: &(u8, usize, String)| {
            (distance, name.len(), name) < (worst.0, worst.1, worst.2.as_str())
        };
        if best.len() < count || best.last().is_some_and(is_better) {
            best.insert((distance, name.len(), name.to_owned()));
        }
        if best.len() > count {
            best.pop_last();
        }
        false
    };
    let _ = inquiry.visit(Wanted::Matching(&offer), drop);
    best.into_inner().into_iter().map(|(.., name)| name).collect()
}

pub(super) fn definitions(questions: &(impl Questions + ?Sized), place: &Span) -> Vec<Span> {
    let mut inquiry = Inquiry::new(questions);
    let things = defined_at(&mut inquiry, place);
    spans(&mut inquiry, things.iter().flat_map(Thing::definitions), |record| record.place)
}

pub(super) fn item_at(questions: &(impl Questions + ?Sized), place: &Span) -> Option<Item> {
    let mut inquiry = Inquiry::new(questions);
    let things = defined_at(&mut inquiry, place);
    item(&mut inquiry, things.first()?.head())
}

pub(super) fn references(
    questions: &(impl Questions + ?Sized),
    place: &Span,
    with_declarations: bool,
) -> Option<Vec<Span>> {
    let mut inquiry = Inquiry::new(questions);
    let things = things_at(&mut inquiry, place, Reach::All);
    let places = things.iter().flat_map(|thing| &thing.places);
    let wanted = places.filter(|record| with_declarations || !record.usage.declares());
    (!things.is_empty()).then(|| spans(&mut inquiry, wanted, |record| record.place))
}

/// Where each function is stored in the member or the variable at a place.
pub(super) fn stores(questions: &(impl Questions + ?Sized), place: &Span) -> Vec<Span> {
    let mut inquiry = Inquiry::new(questions);
    let mut things = things_at(&mut inquiry, place, Reach::All);
    things.retain(|thing| !thing.head().kind.is_callable());
    let records = inquiry.callees(&things).unwrap_or_default();
    spans(&mut inquiry, records.iter().filter(|it| it.stored_in.is_some()), Record::site)
}

pub(super) fn callers(questions: &(impl Questions + ?Sized), place: &Span) -> Vec<Calls> {
    let mut inquiry = Inquiry::new(questions);
    let things = things_at(&mut inquiry, place, Reach::All);
    let mut calls: Vec<Record> = things.into_iter().flat_map(|thing| thing.records).collect();
    calls.retain(|record| record.usage == Usage::Call);
    inquiry.sort(&mut calls, Record::site);
    grouped(&mut inquiry, &calls, |call| call.within)
}

pub(super) fn callees(questions: &(impl Questions + ?Sized), place: &Span) -> Vec<Calls> {
    let mut inquiry = Inquiry::new(questions);
    let things = things_at(&mut inquiry, place, Reach::All);
    let calls = inquiry.callees(&things).unwrap_or_default();
    let mut all = grouped(&mut inquiry, &calls, |call| call.thing);
    all.retain(|calls| calls.item.kind != Kind::File);
    all
}

/// Sorted calls, by the thing at their `other` end. Where that is declared nowhere, the call's file stands in.
fn grouped<Q: Questions + ?Sized>(
    inquiry: &mut Inquiry<'_, Q>,
    calls: &[Record],
    other: impl Fn(&Record) -> Option<ThingId>,
) -> Vec<Calls> {
    let mut groups: IndexMap<_, Vec<Record>, FxBuildHasher> = IndexMap::default();
    for call in calls {
        groups.entry((call.site().file, other(call))).or_default().push(*call);
    }
    let ids: Vec<ThingId> = groups.keys().filter_map(|&(_, id)| id).collect();
    let declarations = inquiry.declarations(&ids).unwrap_or_default();

    let mut all = Vec::new();
    for ((file, id), calls) in groups {
        let places = spans(inquiry, calls.iter(), Record::site);
        let Some(source) = places.first().map(Span::source) else { continue };
        // One name can have a definition in each of several programs.
        let known = id.and_then(|id| declarations.get(&id)).into_iter().flatten();
        let best = known.min_by_key(|it| (Reverse(it.usage), it.site().file != file));
        let whole_file = || {
            Item::new(last_segment(source.name()), Kind::File, source.span(TextRange::default()))
        };
        all.push(Calls::new(
            best.and_then(|it| item(inquiry, it)).unwrap_or_else(whole_file),
            places,
        ));
    }
    all
}

pub(super) fn hover(questions: &(impl Questions + ?Sized), place: &Span) -> Option<Hover> {
    let (mut inquiry, traits) = (Inquiry::new(questions), questions.traits());
    let thing = things_at(&mut inquiry, place, Reach::Near).into_iter().next()?;
    let is_here = |it: &&Record| {
        &inquiry.pool()[it.place.file] == place.source().name()
            && it.place.range.contains_inclusive(place.range().start())
    };
    let (range, head) = (thing.places.iter().find(is_here)?.place.range, thing.head());
    let Some(item) = item(&mut inquiry, head) else {
        return Some(Hover::new(
            range,
            format!("{} {}", &inquiry.pool()[head.noun], &inquiry.pool()[head.name]),
        ));
    };
    let marks = CommentMarks { line: traits.line_comment, block: traits.block_comment };
    let (code, documentation) = declaration_without_body(&item, marks);
    Some(Hover { documentation, ..Hover::new(range, code) })
}
