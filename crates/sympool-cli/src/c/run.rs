//! Works through a session's units on all threads, and reports on each in their order.

use std::num::NonZeroUsize;

use sympool::c::{Options, Project};
use sympool::diagnostics::{Diagnostic, SeenDiagnostics, Source};
use sympool::tool::{Console, Failure, Progress};

use super::session::{Prepared, Session, Unit};
use crate::parallel;

/// What was found in one unit.
type Outcome<T> = Result<(Vec<Diagnostic>, Option<T>), Failure>;

pub(crate) struct Results<'a, T> {
    units: &'a [Unit],
    outcomes: &'a mut dyn Iterator<Item = Outcome<T>>,
    done: usize,
    progress: Progress,
    reported: Reported,
}

/// What the user has been told.
#[derive(Default)]
struct Reported {
    diagnostics: SeenDiagnostics,
    has_noted_absence: bool,
}

impl Session {
    /// `consume` reports on the units as it comes to them.
    pub(crate) fn check(
        self,
        jobs: Option<NonZeroUsize>,
        consume: impl FnOnce(&mut Results<'_, ()>) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        self.run(jobs, |project, source, options| (project.check(source, options), ()), consume)
    }

    pub(super) fn run<T: Send>(
        &self,
        jobs: Option<NonZeroUsize>,
        work: impl Fn(&Project, &Source, &Options) -> (Vec<Diagnostic>, T) + Sync,
        consume: impl FnOnce(&mut Results<'_, T>) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let work = |unit: &Unit| {
            let Prepared { input, mut diagnostics } = self.prepare(unit)?;
            let (found, value) =
                input.map(|(source, options)| work(&self.project, &source, &options)).unzip();
            diagnostics.extend(found.into_iter().flatten());
            Ok((diagnostics, value))
        };
        parallel::stream(&self.units, parallel::thread_count(jobs), work, |outcomes| {
            let (progress, reported) = (Progress::start(), Reported::default());
            consume(&mut Results { units: &self.units, outcomes, done: 0, progress, reported })
        })
    }
}

impl<T> Results<'_, T> {
    /// Reports on the next unit.
    pub(crate) fn report_next(&mut self, console: &mut Console) -> Result<(), Failure> {
        self.take_next(console, |_, _| Ok(())).map(drop)
    }

    /// Reports on all units, and gives `take` what else the work found in each for which it could be done.
    pub(crate) fn take_all(
        &mut self,
        console: &mut Console,
        mut take: impl FnMut(T, &mut Console) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        while self.take_next(console, &mut take)? {}
        Ok(())
    }

    fn take_next(
        &mut self,
        console: &mut Console,
        take: impl FnOnce(T, &mut Console) -> Result<(), Failure>,
    ) -> Result<bool, Failure> {
        let Some(outcome) = self.outcomes.next() else { return Ok(false) };
        let unit = &self.units[self.done];
        self.done += 1;
        self.progress.set(self.done, self.units.len());
        self.progress.suspend(|| {
            let outcome = outcome.and_then(|(diagnostics, value)| {
                self.reported.report(unit, diagnostics, console)?;
                value.map_or(Ok(()), |value| take(value, console))
            });
            console.recover(outcome).map(|()| true)
        })
    }
}

impl Reported {
    fn report(
        &mut self,
        unit: &Unit,
        mut diagnostics: Vec<Diagnostic>,
        console: &mut Console,
    ) -> Result<(), Failure> {
        if !unit.came_preprocessed() {
            diagnostics.retain(|diagnostic| self.diagnostics.insert(diagnostic));
        }
        console.report(&diagnostics)?;
        let absent =
            unit.absent_compiler().filter(|_| diagnostics.iter().any(Diagnostic::is_error));
        if let Some(name) = absent.filter(|_| !std::mem::replace(&mut self.has_noted_absence, true))
        {
            console.note(&format!(
                "there is no C compiler `{name}`, so its headers and macros are not known"
            ));
        }
        Ok(())
    }
}
