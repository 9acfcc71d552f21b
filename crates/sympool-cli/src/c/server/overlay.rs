//! The records of the open documents, over those of the index.

use std::collections::{BTreeSet, HashMap};
use std::io;

use sympool::diagnostics::{Source, TextSize};
use sympool::workspace::{Questions, Record, ThingId, Wanted};
use sympool::{Pool, Symbol};

use super::CServer;

/// What stays of a declaration while the text around it is edited.
#[derive(PartialEq, Eq, Hash)]
struct Likeness {
    name: Symbol,
    noun: Symbol,
    container: Option<Symbol>,
    file: Symbol,
}

impl CServer {
    /// The text of a file as the open documents have read it.
    pub(super) fn live_source(&self, file: &str) -> Option<&Source> {
        self.open
            .get(file)
            .or_else(|| self.analyses.values().find_map(|analysis| analysis.sources.get(file)))
    }

    pub(super) fn give_records(
        &self,
        wanted: Wanted<'_>,
        pool: &mut Pool,
        take: &mut dyn FnMut(Record),
    ) -> io::Result<()> {
        let own = match wanted {
            Wanted::InFile(file) | Wanted::Near { file, .. } => self.analyses.get(file),
            _ => None,
        };
        let mut live = Vec::new();
        for analysis in own.map_or_else(|| self.analyses.values().collect(), |own| vec![own]) {
            let text = |symbol: Symbol| &analysis.pool[symbol];
            let records = analysis.records.iter().filter(|record| wanted.takes(record, text));
            live.extend(
                records.map(|record| record.translated(|symbol| pool.intern(text(symbol)))),
            );
        }
        for &record in &live {
            take(record);
        }
        let Some(index) = self.snapshot().filter(|_| own.is_none()) else { return Ok(()) };

        let mut stored = Vec::new();
        index.records(wanted, pool, &mut |record| stored.push(record))?;
        let mut edited: HashMap<Symbol, bool> = HashMap::new();
        let mut is_edited = |file: Symbol| {
            let differs = |now: &Source| {
                index.source(&pool[file]).is_none_or(|then| then.text() != now.text())
            };
            *edited
                .entry(file)
                .or_insert_with(|| self.live_source(&pool[file]).is_some_and(differs))
        };
        let outdated: Vec<Record> = stored
            .extract_if(.., |it| is_edited(it.place.file) || is_edited(it.site().file))
            .collect();
        let moved = moved_things(&outdated, &live);
        for mut record in stored {
            record.thing = record.thing.map(|id| moved.get(&id).copied().unwrap_or(id));
            take(record);
        }
        Ok(())
    }
}

/// A thing's key goes by the place of its declaration, which an edit moves. This gives the new id for each old one.
fn moved_things(old: &[Record], new: &[Record]) -> HashMap<ThingId, ThingId> {
    let (old, new) = (declarations(old), declarations(new));
    let mut moved = HashMap::new();
    for (likeness, before) in old {
        if let Some(after) = new.get(&likeness).filter(|after| after.len() == before.len()) {
            moved.extend(before.iter().zip(after).map(|(before, after)| (before.1, after.1)));
        }
    }
    moved
}

fn declarations(records: &[Record]) -> HashMap<Likeness, BTreeSet<(TextSize, ThingId)>> {
    let mut all: HashMap<Likeness, BTreeSet<(TextSize, ThingId)>> = HashMap::new();
    for record in records.iter().filter(|record| record.usage.declares() && !record.is_local) {
        let (Record { name, noun, container, .. }, site) = (*record, record.site());
        let likeness = Likeness { name, noun, container, file: site.file };
        all.entry(likeness).or_default().extend(record.thing.map(|id| (site.range.start(), id)));
    }
    all
}
