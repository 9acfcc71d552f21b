//! Which records each command lists.

use clap::Args;
use rustc_hash::FxHashSet;
use sympool_intern::Symbol;
use sympool_workspace::{Found, Questions, Record, Thing, Usage};

use super::rows::{Asking, Naming, Rows};
use super::{About, Filter, Question, Verb};
use crate::symbols::note_absence;
use crate::{Console, Failure};

#[derive(Clone, Copy)]
enum Listed {
    Definitions,
    Places,
    Writes,
    Calls,
    Callees,
}

impl<Inputs: Args> Question<Inputs> {
    /// Nothing is printed before the whole answer is known, so after a failure it can be asked again.
    pub(crate) fn answer(
        &self,
        questions: &dyn Questions,
        naming: Naming<'_>,
        console: &mut Console,
    ) -> Result<(), Failure> {
        let mut asking = Asking::new(questions, naming);
        let (About { what, filter, .. }, listed) = match &self.0 {
            Verb::Definition(about) => (about, Listed::Definitions),
            Verb::References { about, only } if only.0.writes => (about, Listed::Writes),
            Verb::References { about, .. } => (about, Listed::Places),
            Verb::Callers(about) => (about, Listed::Calls),
            Verb::Callees(about) => (about, Listed::Callees),
            Verb::Unused { name, filter, .. } => {
                return asking.print_unused(name, &filter.0, console);
            }
            #[cfg(feature = "scip")]
            Verb::Scip { .. } => return asking.write_scip(console),
        };
        asking.print_answer(what, listed, &filter.0, console)
    }
}

impl Asking<'_> {
    fn print_answer(
        &mut self,
        what: &str,
        listed: Listed,
        filter: &Filter,
        console: &mut Console,
    ) -> Result<(), Failure> {
        let Found { mut things, mut doubts, .. } = self.select(what)?;
        things.retain(|thing| self.has_kind(thing.head().noun, filter));
        if things.is_empty() {
            note_absence(what, console);
        }
        let all = things.iter().flat_map(|thing| &thing.records);
        let records: Vec<Record> = match listed {
            Listed::Definitions => {
                let definitions = things.iter().flat_map(Thing::definitions);
                definitions.map(|&record| at_its_place(record)).collect()
            }
            Listed::Places => things.iter().flat_map(|thing| &thing.places).copied().collect(),
            Listed::Writes => all.filter(|record| record.usage.writes()).copied().collect(),
            Listed::Calls => all.filter(|record| record.usage == Usage::Call).copied().collect(),
            Listed::Callees => self.inquiry.callees(&things).map_err(Failure::new)?,
        };
        if filter.is_certain || matches!(listed, Listed::Callees) {
            doubts.clear();
        } else if !things.is_empty() && things.iter().all(|thing| thing.head().is_local) {
            let files: FxHashSet<Symbol> =
                things.iter().map(|thing| thing.head().place.file).collect();
            doubts.retain(|doubt| files.contains(&doubt.place.file));
        }

        let (certain, doubtful): (Rows, Rows) =
            (self.rows(records, filter)?, self.rows(doubts, filter)?);
        self.print(&certain, console)?;
        self.print(&doubtful, console)?;
        match doubtful.len() {
            0 => {}
            1 => console.note("the last place has that spelling, but what it means is not known"),
            count => console.note(&format!(
                "the last {count} places have that spelling, but what they mean is not known"
            )),
        }
        Ok(())
    }

    pub(super) fn has_kind(&self, noun: Symbol, filter: &Filter) -> bool {
        filter.kinds.is_empty()
            || filter.kinds.iter().any(|kind| *kind == self.inquiry.pool()[noun])
    }
}

fn at_its_place(mut record: Record) -> Record {
    record.via = None;
    record
}
