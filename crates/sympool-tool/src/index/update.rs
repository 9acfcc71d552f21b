//! Bringing an index up to date. It only adds blobs, until its last step puts a new catalog in the place of the old.

use std::collections::BTreeMap;
use std::io;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, PoisonError, RwLock};

use rustc_hash::{FxHashMap, FxHashSet};
use sympool_intern::Pool;
use sympool_workspace::{catch_panic, map_in_order, map_on_threads, thread_count};

use super::catalog::{Catalog, PieceRuns, Run, StoredSegment, StoredUnit, from_runs};
use super::database::{Database, damage, hash};
use super::inputs::Input;
use super::segment::{self, Encoded, Segment};
use super::sink::{InputNumbers, Made, Numbers, PieceNumbers};
use super::{Event, Indexer, Inputs, Sink, Unit};
use crate::Disk;
use crate::disk::LONGEST_FILE;

/// How many paths a thread looks at in one go.
const PATHS_PER_BATCH: usize = 512;

/// How many units for each thread may wait to be written.
const LEAD: usize = 16;

/// What is no longer as a catalog has it.
pub(super) struct Changes {
    has_other_settings: bool,
    /// The numbers of the inputs that have other texts.
    changed: Vec<u32>,
    /// Those that were touched, and have the same.
    renewed: Vec<(u32, Input)>,
    jobs: usize,
}

struct Update<'a> {
    database: &'a Database,
    catalog: Catalog,
    inputs: Arc<Inputs>,
    jobs: usize,
    /// By number: whether any unit that stays has that input.
    kept_inputs: Vec<bool>,
}

impl Changes {
    pub(super) fn since(
        catalog: &Catalog,
        indexer: &dyn Indexer,
        jobs: Option<NonZeroUsize>,
    ) -> Changes {
        let jobs = thread_count(jobs);
        let has_other_settings = catalog.settings != hash(indexer.settings().as_bytes());
        let mut changes =
            Changes { has_other_settings, changed: Vec::new(), renewed: Vec::new(), jobs };

        let (all, now): (Vec<_>, _) =
            (catalog.inputs.iter().collect(), Inputs::new(Disk::new(LONGEST_FILE)));
        let examine = |batch: &[(&u32, &Input)]| -> Vec<(u32, Option<Input>)> {
            let touched = batch.iter().filter(|(_, input)| !input.is_untouched());
            touched.map(|&(&number, input)| (number, now.renewed(input))).collect()
        };
        let touched = map_on_threads(all.chunks(PATHS_PER_BATCH).collect(), jobs, examine);
        for (number, renewed) in touched.into_iter().flatten() {
            match renewed {
                // One that is too new for its stamp to count is not worth an update.
                Some(input) if input == catalog.inputs[&number] => {}
                Some(input) => changes.renewed.push((number, input)),
                None => changes.changed.push(number),
            }
        }
        changes
    }

    pub(super) fn are_none(&self) -> bool {
        !self.has_other_settings && self.changed.is_empty() && self.renewed.is_empty()
    }

    pub(super) fn apply(
        self,
        mut catalog: Catalog,
        database: &Database,
        indexer: &mut dyn Indexer,
        tell: &mut dyn FnMut(Event<'_>),
    ) -> io::Result<()> {
        let mut unused: FxHashSet<i64> = catalog.blobs().collect();
        database.remove_after(unused.iter().copied().max().unwrap_or(0))?;
        catalog.inputs.extend(self.renewed);
        if self.has_other_settings || !self.changed.is_empty() {
            let inputs = Arc::new(Inputs::new(Disk::new(LONGEST_FILE)));
            let mut update =
                Update { database, catalog, inputs, jobs: self.jobs, kept_inputs: Vec::new() };
            update.run(&self.changed, indexer, tell)?;
            catalog = update.catalog;
        }
        for id in catalog.blobs() {
            unused.remove(&id);
        }
        database.commit(catalog.encode(), unused.into_iter())
    }
}

impl Update<'_> {
    fn run(
        &mut self,
        changed: &[u32],
        indexer: &mut dyn Indexer,
        tell: &mut dyn FnMut(Event<'_>),
    ) -> io::Result<()> {
        self.catalog.settings = hash(indexer.settings().as_bytes());
        let plan = indexer.plan(&self.inputs).map_err(io::Error::other)?;
        let paths_of_plan = self.inputs.paths();
        let has_dropped = self.drop_stale_units(&plan, changed)?;

        let mut met: FxHashSet<u64> = self.catalog.units.keys().copied().collect();
        let missing: Vec<(usize, &Unit)> =
            plan.iter().enumerate().filter(|(_, unit)| met.insert(unit.recipe)).collect();
        let pieces = if missing.is_empty() && !has_dropped {
            PieceNumbers::default()
        } else {
            self.stored_pieces()?
        };
        let numbers =
            Numbers { inputs: Mutex::new(self.kept_input_numbers()), pieces: RwLock::new(pieces) };
        self.make(missing, &numbers, indexer, tell)?;

        let mut input_numbers = numbers.inputs.into_inner().unwrap_or_else(PoisonError::into_inner);
        for path in &paths_of_plan {
            input_numbers.number(path);
        }
        self.take_inputs(input_numbers);
        if has_dropped {
            self.purge(
                numbers.pieces.into_inner().unwrap_or_else(PoisonError::into_inner).segments,
            )?;
        }
        Ok(())
    }

    /// Drops the units that the plan lacks or that have an input which has changed, and tells whether there were any.
    fn drop_stale_units(&mut self, plan: &[Unit], changed: &[u32]) -> io::Result<bool> {
        let count = self.catalog.units.len();
        // Any file may read otherwise in another encoding.
        if self.catalog.encoding != self.inputs.encoding() {
            self.catalog.encoding = self.inputs.encoding();
            self.catalog.units.clear();
        }
        let planned: FxHashSet<u64> = plan.iter().map(|unit| unit.recipe).collect();
        self.kept_inputs =
            vec![
                false;
                self.catalog.inputs.last_key_value().map_or(0, |(&last, _)| last as usize + 1)
            ];
        let mut kept = BTreeMap::new();
        for (recipe, unit) in std::mem::take(&mut self.catalog.units) {
            let runs: Vec<Run> = self.database.read_value(unit.inputs)?;
            let has_changed = from_runs(&runs).any(|run| {
                let first = changed.partition_point(|&number| (number as usize) < run.start);
                changed.get(first).is_some_and(|&number| (number as usize) < run.end)
            });
            if planned.contains(&recipe) && !has_changed {
                for run in from_runs(&runs) {
                    self.kept_inputs.get_mut(run).ok_or_else(damage)?.fill(true);
                }
                kept.insert(recipe, unit);
            }
        }
        self.catalog.units = kept;
        Ok(self.catalog.units.len() < count)
    }

    /// Forgets the inputs that no unit has any more.
    fn kept_input_numbers(&mut self) -> InputNumbers {
        self.catalog.inputs.retain(|&number, _| self.kept_inputs[number as usize]);
        let by_path = self
            .catalog
            .inputs
            .iter()
            .map(|(&number, input)| (input.path.clone(), (number, false)))
            .collect();
        InputNumbers {
            by_path,
            next: self.catalog.inputs.last_key_value().map_or(0, |(last, _)| last + 1),
        }
    }

    fn take_inputs(&mut self, numbers: InputNumbers) {
        for (path, (number, _)) in numbers.by_path.into_iter().filter(|&(_, (_, is_used))| is_used)
        {
            let input = self.inputs.input(path);
            match self.catalog.inputs.get_mut(&number) {
                Some(kept) => kept.merge(input),
                None => _ = self.catalog.inputs.insert(number, input),
            }
        }
    }

    fn stored_pieces(&self) -> io::Result<PieceNumbers> {
        let mut segments = FxHashMap::default();
        for (&number, segment) in &self.catalog.segments {
            let words = |bytes: &[u8]| {
                Some(bytes.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word)).collect())
            };
            segments.insert(number, self.database.read(segment.fingerprints, words)?);
        }
        Ok(PieceNumbers::of(segments))
    }

    fn make(
        &mut self,
        units: Vec<(usize, &Unit)>,
        numbers: &Numbers,
        indexer: &dyn Indexer,
        tell: &mut dyn FnMut(Event<'_>),
    ) -> io::Result<()> {
        let (mut done, total) = (0, units.len());
        let work = |(index, unit)| {
            let mut sink = Sink::new(numbers);
            // It may have claimed pieces that it has not given, so the update cannot go on.
            catch_panic(|| indexer.record(index, &mut sink)).map(|()| (unit, sink.finish()))
        };
        let outcome = map_in_order(units, self.jobs, LEAD * self.jobs, work, |ready, _| {
            for made in ready.drain(..) {
                let made = made
                    .map_err(|panic| io::Error::other(format!("the front end panicked: {panic}")));
                if let Err(error) = made.and_then(|(unit, made)| {
                    self.database.together(|| self.write(unit, made, numbers))
                }) {
                    return ControlFlow::Break(error);
                }
                done += 1;
                tell(Event::Progress { done, total });
            }
            ControlFlow::Continue(())
        });
        outcome.break_value().map_or(Ok(()), Err)
    }

    fn write(&mut self, unit: &Unit, made: Made, numbers: &Numbers) -> io::Result<()> {
        for (number, encoded) in made.segments {
            let fingerprints =
                numbers.pieces.read().unwrap_or_else(PoisonError::into_inner).segments[&number]
                    .clone();
            self.write_segment(number, &encoded, &fingerprints)?;
        }
        let (inputs, pieces) = (self.database.add(&made.inputs)?, self.database.add(&made.pieces)?);
        self.catalog.units.insert(
            unit.recipe,
            StoredUnit { name: unit.name.clone(), error: made.error, inputs, pieces },
        );
        Ok(())
    }

    fn write_segment(
        &mut self,
        number: u32,
        encoded: &Encoded,
        fingerprints: &[u64],
    ) -> io::Result<()> {
        let fingerprints: Vec<u8> =
            fingerprints.iter().flat_map(|word| word.to_le_bytes()).collect();
        let segment = StoredSegment {
            terms: self.database.add(&encoded.terms)?,
            fingerprints: self.database.add(&fingerprints)?,
            records: self.database.add(&encoded.records)?,
        };
        self.catalog.segments.insert(number, segment);
        Ok(())
    }

    /// Marks the pieces that some unit has, and writes each segment again that has others.
    fn purge(&mut self, segments: FxHashMap<u32, Vec<u64>>) -> io::Result<()> {
        let mut marks: FxHashMap<u32, Vec<bool>> =
            segments.iter().map(|(&number, all)| (number, vec![false; all.len()])).collect();
        for unit in self.catalog.units.values() {
            for (number, runs) in self.database.read_value::<PieceRuns>(unit.pieces)? {
                let marks = marks.get_mut(&number).ok_or_else(damage)?;
                for run in from_runs(&runs) {
                    marks.get_mut(run).ok_or_else(damage)?.fill(true);
                }
            }
        }
        for (number, fingerprints) in segments {
            let marks = &marks[&number];
            let kept: Vec<u64> = fingerprints
                .iter()
                .zip(marks)
                .map(|(&it, &is_marked)| if is_marked { it } else { 0 })
                .collect();
            if kept == fingerprints {
                continue;
            }
            let old = self.catalog.segments.remove(&number).ok_or_else(damage)?;
            // One that this update has made has no such piece, so no blob is left that no catalog names.
            if marks.contains(&true) {
                let (mut pool, mut records) = (Pool::new(), Vec::new());
                self.database.read(old.records, |bytes| {
                    Segment::parse(bytes)?.visit(&|_| true, &mut pool, &mut |piece, record, _| {
                        records.push((piece, record))
                    })
                })?;
                records.retain(|&(piece, _)| marks.get(piece as usize) == Some(&true));
                self.write_segment(number, &segment::encode(&records, &pool), &kept)?;
            }
        }
        Ok(())
    }
}
