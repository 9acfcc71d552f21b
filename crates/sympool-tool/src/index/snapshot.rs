//! An index as one update has left it.

use std::cell::{Cell, OnceCell};
use std::path::Path;
use std::{fmt, io};

use rustc_hash::FxHashMap;
use sympool_diagnostics::Source;
use sympool_intern::Pool;
use sympool_workspace::{Change, Depth, Questions, Record, Traits, Wanted, Work};

use super::Inputs;
use super::catalog::{Catalog, Run, from_runs};
use super::database::{Database, is_damage};
use super::segment::{Segment, has_term, term_of};
use crate::Disk;
use crate::question::note_on_errors;

/// An [`Index`](super::Index) as one update has left it, whatever happens to it afterwards. It answers the
/// [`Questions`] that records can answer. Files are named by their real paths.
///
/// The database cannot use its free room again while a snapshot lives, so keep none for long.
pub struct Snapshot {
    database: Database,
    pub(super) catalog: Catalog,
    /// Tells it from the snapshots of other updates.
    pub(super) edition: u64,
    traits: Traits,
    files: Inputs,
    /// The hash of each file's text, by its name.
    texts: OnceCell<FxHashMap<String, u64>>,
    is_damaged: Cell<bool>,
    is_outdated: Cell<bool>,
}

impl Snapshot {
    pub(super) fn open(folder: &Path, traits: Traits) -> io::Result<Option<Snapshot>> {
        let Some(database) = Database::open_to_read(folder)? else { return Ok(None) };
        let Some((bytes, edition)) = database.root()? else { return Ok(None) };
        let (catalog, files) = (Catalog::decode(&bytes)?, Inputs::new(Disk::new(Source::MAX_LEN)));
        if let Some(label) = &catalog.encoding {
            files.set_encoding(label);
        }
        Ok(Some(Snapshot {
            database,
            catalog,
            edition,
            traits,
            files,
            texts: OnceCell::new(),
            is_damaged: Cell::new(false),
            is_outdated: Cell::new(false),
        }))
    }

    /// The number of units.
    pub fn unit_count(&self) -> usize {
        self.catalog.units.len()
    }

    /// Says that some units have errors, if any has. Their records may be incomplete.
    pub fn gaps(&self) -> Option<String> {
        let faulty =
            self.catalog.units.values().filter_map(|unit| Some((&unit.name, unit.error.as_ref()?)));
        let (_, first) = faulty.clone().min()?;
        if self.unit_count() == 1 {
            return Some(note_on_errors(None, first));
        }
        let share = format!("{} of {} units have", faulty.count(), self.unit_count());
        Some(note_on_errors(Some(&share), first))
    }

    /// Whether a file was read for it.
    pub fn has_file(&self, file: &str) -> bool {
        self.texts().contains_key(file)
    }

    /// The names of the units that have read a file, in no order.
    ///
    /// # Errors
    ///
    /// When the index cannot be read.
    pub fn units_with(&self, file: &str) -> io::Result<Vec<&str>> {
        let inputs = self
            .catalog
            .inputs
            .iter()
            .filter(|(_, input)| input.name() == file && input.look.text.is_some());
        let numbers: Vec<usize> = inputs.map(|(&number, _)| number as usize).collect();
        let mut names = Vec::new();
        for unit in self.catalog.units.values().filter(|_| !numbers.is_empty()) {
            let runs: Vec<Run> = self.noting_damage(self.database.read_value(unit.inputs))?;
            if from_runs(&runs).any(|run| numbers.iter().any(|number| run.contains(number))) {
                names.push(unit.name.as_str());
            }
        }
        Ok(names)
    }

    /// Whether a question has come upon damage. The index should then be [discarded](super::Index::discard).
    pub fn is_damaged(&self) -> bool {
        self.is_damaged.get()
    }

    /// Whether a file's text was asked for, and is no longer the one that was indexed.
    pub(super) fn is_outdated(&self) -> bool {
        self.is_outdated.get()
    }

    fn texts(&self) -> &FxHashMap<String, u64> {
        self.texts.get_or_init(|| {
            let inputs = self.catalog.inputs.values();
            inputs.filter_map(|input| Some((input.name().to_owned(), input.look.text?))).collect()
        })
    }

    fn give_records(
        &self,
        wanted: Wanted<'_>,
        pool: &mut Pool,
        take: &mut dyn FnMut(Record),
    ) -> io::Result<()> {
        let term = term_of(wanted);
        let is_group_wanted = |group: &str| match wanted {
            Wanted::Named(name) | Wanted::Near { name, .. } => group == name,
            Wanted::Matching(matches) => matches(group),
            _ => true,
        };
        let is_by_name =
            matches!(wanted, Wanted::Named(_) | Wanted::Near { .. } | Wanted::Matching(_));
        let mut offer = |_: u32, record: Record, pool: &Pool| {
            if is_by_name || wanted.takes(&record, |symbol| &pool[symbol]) {
                take(record);
            }
        };
        for segment in self.catalog.segments.values() {
            let is_needed = match term {
                Some(term) => {
                    self.database.read(segment.terms, |terms| Some(has_term(terms, term)))?
                }
                None => true,
            };
            if is_needed {
                self.database.read(segment.records, |bytes| {
                    Segment::parse(bytes)?.visit(&is_group_wanted, pool, &mut offer)
                })?;
            }
        }
        Ok(())
    }

    fn noting_damage<T>(&self, outcome: io::Result<T>) -> io::Result<T> {
        if outcome.as_ref().is_err_and(is_damage) {
            self.is_damaged.set(true);
        }
        outcome.map_err(|error| {
            io::Error::new(error.kind(), format!("cannot read the index: {error}"))
        })
    }
}

impl Questions for Snapshot {
    fn traits(&self) -> Traits {
        self.traits.clone()
    }

    fn note(&mut self, _: Change<'_>) {}

    fn catch_up(&mut self, _: Depth, _: Work<'_>) -> Option<Vec<String>> {
        Some(Vec::new())
    }

    /// It is read from the disk, and is `None` if it has changed since.
    fn source(&self, file: &str) -> Option<Source> {
        let source = self.texts().get(file).and_then(|&text| self.files.load_unchanged(file, text));
        if source.is_none() && self.catalog.inputs.values().any(|input| input.name() == file) {
            self.is_outdated.set(true);
        }
        source
    }

    fn records(
        &self,
        wanted: Wanted<'_>,
        pool: &mut Pool,
        take: &mut dyn FnMut(Record),
    ) -> io::Result<()> {
        self.noting_damage(self.give_records(wanted, pool, take))
    }
}

impl fmt::Debug for Snapshot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Snapshot").field("units", &self.unit_count()).finish_non_exhaustive()
    }
}
