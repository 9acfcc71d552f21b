//! Works through a session's units on all threads, and reports on each in their order.

use std::num::NonZeroUsize;
use std::ops::ControlFlow;

use sympool::c::{Options, Project};
use sympool::diagnostics::{Diagnostic, SeenDiagnostics, Source};
use sympool::tool::{Console, Failure, Progress};
use sympool::workspace::{map_in_order, thread_count};

use super::build::{Prepared, Unit};
use super::facts::Answer;
use super::session::Session;

/// How many units for each thread may wait to be reported on.
const LEAD: usize = 8;

/// What was found in one unit.
type Outcome<T> = Result<(Vec<Diagnostic>, Option<T>), Failure>;

/// What the user has been told.
#[derive(Default)]
struct Reported {
    diagnostics: SeenDiagnostics,
    has_noted_absence: bool,
}

impl Session {
    /// It calls `before_each` just before it reports on a unit.
    pub(crate) fn check(
        self,
        jobs: Option<NonZeroUsize>,
        console: &mut Console,
        before_each: impl FnMut(&mut Console) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let work = |project: &Project, source: &Source, options: &Options| {
            (project.check(source, options), ())
        };
        self.run_with(jobs, console, work, before_each, |(), _| Ok(()))
    }

    /// Gives `take` what else the work has found in each unit for which it could be done.
    pub(super) fn run<T: Send>(
        &self,
        jobs: Option<NonZeroUsize>,
        console: &mut Console,
        work: impl Fn(&Project, &Source, &Options) -> (Vec<Diagnostic>, T) + Sync,
        take: impl FnMut(T, &mut Console) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        self.run_with(jobs, console, work, |_| Ok(()), take)
    }

    fn run_with<T: Send>(
        &self,
        jobs: Option<NonZeroUsize>,
        console: &mut Console,
        work: impl Fn(&Project, &Source, &Options) -> (Vec<Diagnostic>, T) + Sync,
        mut before_each: impl FnMut(&mut Console) -> Result<(), Failure>,
        mut take: impl FnMut(T, &mut Console) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let work = |unit: &Unit| -> Outcome<T> {
            let Prepared { input, mut diagnostics } =
                self.build.prepare(unit, self.build.source(unit)?)?;
            let Some((source, options)) = input else { return Ok((diagnostics, None)) };
            let (found, value) = work(&self.project, &source, &options);
            diagnostics.extend(found);
            Ok((diagnostics, Some(value)))
        };
        let mut reported = Reported::default();
        let mut report = |unit: &Unit, outcome: Outcome<T>| {
            before_each(console)?;
            let outcome = outcome.and_then(|(diagnostics, value)| {
                reported.report(self.build.answer(unit).as_deref(), diagnostics, console)?;
                value.map_or(Ok(()), |value| take(value, console))
            });
            console.recover(outcome)
        };

        let jobs = thread_count(jobs);
        let mut progress = Progress::start();
        let mut done = 0;
        let outcome =
            map_in_order(self.units.iter().collect(), jobs, LEAD * jobs, work, |ready, _| {
                for outcome in ready.drain(..) {
                    if let Err(failure) = progress.suspend(|| report(&self.units[done], outcome)) {
                        return ControlFlow::Break(failure);
                    }
                    done += 1;
                    progress.set(done, self.units.len());
                }
                ControlFlow::Continue(())
            });
        outcome.break_value().map_or(Ok(()), Err)
    }
}

impl Reported {
    /// A file that came preprocessed has no `answer`.
    fn report(
        &mut self,
        answer: Option<&Answer>,
        mut diagnostics: Vec<Diagnostic>,
        console: &mut Console,
    ) -> Result<(), Failure> {
        if answer.is_some() {
            diagnostics.retain(|diagnostic| self.diagnostics.insert(diagnostic));
        }
        console.report(&diagnostics)?;
        if let Some(Answer::Absent(name)) = answer
            && diagnostics.iter().any(Diagnostic::is_error)
            && !std::mem::replace(&mut self.has_noted_absence, true)
        {
            console.note(&format!(
                "there is no C compiler `{name}`, so its headers and macros are not known"
            ));
        }
        Ok(())
    }
}
