//! A progress bar for work that turns out to be long.

use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

/// Work that is done sooner than this shows no bar.
const PATIENCE: Duration = Duration::from_millis(200);

/// A bar on standard error, if that is a terminal. It appears once the work has taken a moment, and goes when this is
/// dropped.
///
/// ```
/// let (mut progress, mut lines) = (sympool_tool::Progress::start(), Vec::new());
/// for done in 1..=3 {
///     progress.set(done, 3);
///     progress.suspend(|| lines.push(format!("file {done} is sound")));
/// }
/// assert_eq!(lines.len(), 3);
/// ```
#[derive(Debug)]
pub struct Progress {
    start: Instant,
    bar: Option<ProgressBar>,
}

impl Progress {
    /// Notes that the work starts now.
    pub fn start() -> Progress {
        Progress { start: Instant::now(), bar: None }
    }

    /// Says how many steps are done, and of how many.
    pub fn set(&mut self, done: usize, total: usize) {
        if self.bar.is_none() && done < total && self.start.elapsed() > PATIENCE {
            let style = ProgressStyle::with_template("{wide_bar} {percent}%");
            self.bar = Some(ProgressBar::new(0).with_style(style.expect("the template is valid")));
        }
        if let Some(bar) = &self.bar {
            bar.update(|state| {
                state.set_len(total as u64);
                state.set_pos(done as u64);
            });
        }
    }

    /// Takes the bar away while `print` runs.
    pub fn suspend<R>(&self, print: impl FnOnce() -> R) -> R {
        match &self.bar {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
    }
}
