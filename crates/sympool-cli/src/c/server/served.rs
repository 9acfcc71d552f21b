//! Through which unit each open document is read.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::Path;
use std::sync::Arc;

use sympool::diagnostics::Source;
use sympool::tool::index::Snapshot;
use sympool::workspace::path_to_name;

use super::analysis::Analysis;
use crate::c::UnitFlags;
use crate::c::build::{Build, Listed, Unit, distance};
use crate::c::notes::Notes;

/// How many units are tried for a header before it is read alone.
const MOST_TRIED: usize = 4;

pub(super) struct Served {
    build: Build,
    units: Vec<Unit>,
    /// The index of the first unit of each file, by that file's name.
    first_units: HashMap<String, usize>,
    /// For each open file that is no unit: the one that includes it, if one was found.
    includers: HashMap<String, Option<Unit>>,
}

impl Served {
    /// What is wrong with the database goes into the notes.
    pub(super) fn new(database: Option<&Path>, given: &UnitFlags, notes: &Arc<Notes>) -> Served {
        let build = Build::new(given, None, Arc::clone(notes));
        let mut listed = Vec::new();
        if let Some(path) = database {
            match build.units_of_database(path) {
                Ok(all) => listed = all,
                Err(failure) => notes.add(failure.to_string()),
            }
        }
        let (mut units, mut first_units) = (Vec::new(), HashMap::new());
        for Listed { path, unit } in listed {
            match unit {
                Ok(unit) => {
                    first_units.entry(path_to_name(&path)).or_insert(units.len());
                    units.push(unit);
                }
                Err(failure) => notes.add(failure.to_string()),
            }
        }
        Served { build, units, first_units, includers: HashMap::new() }
    }

    /// Whether the database, a file of flags or a compiler has changed.
    pub(super) fn is_outdated(&self) -> bool {
        self.build.inputs.have_changed()
    }

    pub(super) fn forget_guesses(&mut self) {
        self.includers.retain(|_, unit| unit.is_some());
    }

    pub(super) fn analyse(
        &mut self,
        name: &str,
        open: &BTreeMap<String, Source>,
        index: Option<&Snapshot>,
    ) -> Analysis {
        let analyse = |unit: &Unit| Analysis::new(&self.build, unit, name, open, index);
        if let Some(&own) = self.first_units.get(name) {
            return analyse(&self.units[own]);
        }
        self.includers.retain(|file, _| open.contains_key(file));
        let candidates: Vec<Unit> = match self.includers.remove(name) {
            Some(known) => known.into_iter().collect(),
            None => self.likely_includers(name, index),
        };
        for unit in candidates {
            let analysis = analyse(&unit);
            if analysis.sources.contains_key(name) {
                self.includers.insert(name.to_owned(), Some(unit));
                return analysis;
            }
        }

        self.includers.insert(name.to_owned(), None);
        let nearest = self.units.iter().min_by_key(|unit| distance(&unit.path, name.as_ref()));
        let alone = match nearest {
            Some(unit) => Ok(unit.for_file(name.as_ref())),
            None => self.build.unit_of_file(name.into()),
        };
        let mut analysis = match alone {
            Ok(unit) => analyse(&unit),
            Err(failure) => Analysis::of_failure(&failure, name, open),
        };
        analysis.has_own_unit = false;
        analysis
    }

    /// The nearest few of the units that have read a file, or of all if the index cannot tell.
    fn likely_includers(&self, name: &str, index: Option<&Snapshot>) -> Vec<Unit> {
        let mut units: Vec<&Unit> = self.units.iter().collect();
        if let Some(Ok(readers)) = index.map(|index| index.units_with(name)) {
            let readers: HashSet<&str> = HashSet::from_iter(readers);
            units.retain(|unit| readers.contains(&*path_to_name(&unit.path)));
        }
        units.sort_by_cached_key(|unit| distance(&unit.path, name.as_ref()));
        units.into_iter().take(MOST_TRIED).cloned().collect()
    }
}
