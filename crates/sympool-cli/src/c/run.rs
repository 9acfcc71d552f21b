//! Works through a session's units on all threads, and reports on each in their order.

use std::num::NonZeroUsize;
use std::time::{Duration, Instant};

use indicatif::ProgressBar;
use sympool::c::{Options, Project};
use sympool::diagnostics::{Diagnostic, SeenDiagnostics, Source};
use sympool::tool::{Console, Failure};

use super::session::{Prepared, Session, Unit};
use crate::parallel::{self, progress_bar};

/// A run that is over sooner shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(200);

/// What was found in one unit.
type Outcome<T> = Result<(Vec<Diagnostic>, Option<T>), Failure>;

pub(crate) struct Results<'a, T> {
    units: &'a [Unit],
    outcomes: &'a mut dyn Iterator<Item = Outcome<T>>,
    done: usize,
    reported: SeenDiagnostics,
    has_noted_absence: bool,
    start: Instant,
    bar: Option<ProgressBar>,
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
            let (units, reported, start) =
                (&self.units, SeenDiagnostics::default(), Instant::now());
            let mut results = Results {
                units,
                outcomes,
                done: 0,
                reported,
                has_noted_absence: false,
                start,
                bar: None,
            };
            let outcome = consume(&mut results);
            results.bar.inspect(ProgressBar::finish_and_clear);
            outcome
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
        if self.start.elapsed() > PATIENCE && self.units.len() > 1 {
            self.bar
                .get_or_insert_with(|| progress_bar(self.units.len()))
                .set_position(self.done as u64);
        }
        let bar = self.bar.clone().unwrap_or_else(ProgressBar::hidden);
        bar.suspend(|| {
            let outcome = outcome.and_then(|(diagnostics, value)| {
                self.report(unit, diagnostics, console)?;
                value.map_or(Ok(()), |value| take(value, console))
            });
            console.recover(outcome).map(|()| true)
        })
    }

    fn report(
        &mut self,
        unit: &Unit,
        mut diagnostics: Vec<Diagnostic>,
        console: &mut Console,
    ) -> Result<(), Failure> {
        if !unit.came_preprocessed() {
            diagnostics.retain(|diagnostic| self.reported.insert(diagnostic));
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
