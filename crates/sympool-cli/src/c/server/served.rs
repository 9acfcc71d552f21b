//! Through which unit each open document is read.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::Path;
use std::sync::Arc;

use sympool::diagnostics::Source;
use sympool::tool::Failure;
use sympool::tool::index::Snapshot;
use sympool::workspace::path_to_name;

use super::analysis::Analysis;
use crate::c::build::{Build, Unit, distance};
use crate::c::notes::Notes;
use crate::c::{UnitFlags, database};

/// How many units are tried for a header before it is read alone.
const MOST_TRIED: usize = 4;

pub(super) struct Served {
    build: Build,
    units: Vec<Unit>,
    /// For each open file that is no unit: the one that includes it, if one was found.
    includers: HashMap<String, Option<Unit>>,
}

impl Served {
    /// What is wrong with the database goes into the notes.
    pub(super) fn new(database: Option<&Path>, given: &UnitFlags, notes: &Arc<Notes>) -> Served {
        let build = Build::new(given, None, Arc::clone(notes));
        let note = |failure: Failure| notes.add(failure.to_string());
        let mut units = Vec::new();
        if let Some(path) = database {
            build.inputs.watch(path);
            for mut compilation in database::read(path).map_err(note).unwrap_or_default() {
                compilation.file = compilation.place.clone();
                units.extend(build.unit_of_compilation(&compilation).map_err(note).ok().flatten());
            }
        }
        Served { build, units, includers: HashMap::new() }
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
        if let Some(own) = self.units.iter().find(|unit| path_to_name(&unit.path) == name) {
            return analyse(own);
        }
        self.includers.retain(|file, _| open.contains_key(file));
        let mut nearest: Vec<&Unit> = self.units.iter().collect();
        nearest.sort_by_cached_key(|unit| distance(&unit.path, name.as_ref()));
        let candidates: Vec<Unit> = match self.includers.remove(name) {
            Some(known) => known.into_iter().collect(),
            None => {
                let known: Option<HashSet<&str>> =
                    index.and_then(|it| it.units_with(name).ok()).map(HashSet::from_iter);
                let may_include = |unit: &&&Unit| {
                    known.as_ref().is_none_or(|it| it.contains(&*path_to_name(&unit.path)))
                };
                nearest
                    .iter()
                    .filter(may_include)
                    .take(MOST_TRIED)
                    .map(|&unit| unit.clone())
                    .collect()
            }
        };
        for unit in candidates {
            let analysis = analyse(&unit);
            if analysis.sources.contains_key(name) {
                self.includers.insert(name.to_owned(), Some(unit));
                return analysis;
            }
        }

        self.includers.insert(name.to_owned(), None);
        let alone = match nearest.first() {
            Some(&unit) => Ok(Unit { path: name.into(), ..unit.clone() }),
            None => self.build.unit_of_file(name.into()),
        };
        let mut analysis = alone.map_or_else(
            |failure| Analysis::of_failure(&failure, name, open),
            |unit| analyse(&unit),
        );
        analysis.has_own_unit = false;
        analysis
    }
}
