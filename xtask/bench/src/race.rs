//! Times contenders in turn, round after round, so that a slow spell of the machine falls on all of them.

use std::hint::black_box;
use std::time::{Duration, Instant};

/// The contenders for one measurement.
#[derive(Default)]
pub struct Race<'a> {
    contenders: Vec<(String, Box<dyn FnMut() -> Duration + 'a>)>,
}

impl<'a> Race<'a> {
    pub fn new() -> Self {
        Race::default()
    }

    /// Adds a contender. Dropping its result is not timed.
    pub fn add<R>(
        &mut self,
        name: impl Into<String>,
        mut work: impl FnMut() -> R + 'a,
    ) -> &mut Self {
        self.add_prepared(name, || (), move |()| work())
    }

    /// Adds a contender whose input is made anew for each round, outside the timing.
    pub fn add_prepared<I, R>(
        &mut self,
        name: impl Into<String>,
        mut prepare: impl FnMut() -> I + 'a,
        mut work: impl FnMut(&mut I) -> R + 'a,
    ) -> &mut Self {
        self.add_self_timed(name, move || {
            let mut input = prepare();
            let start = Instant::now();
            let _result = black_box(work(black_box(&mut input)));
            start.elapsed()
        })
    }

    /// Adds a contender that reports its own time.
    pub fn add_self_timed(
        &mut self,
        name: impl Into<String>,
        work: impl FnMut() -> Duration + 'a,
    ) -> &mut Self {
        self.contenders.push((name.into(), Box::new(work)));
        self
    }

    /// Runs each contender `rounds` times, in a new order each round, and takes the medians.
    pub fn run(&mut self, rounds: usize) -> Timings {
        let mut samples = vec![Vec::new(); self.contenders.len()];
        let mut order: Vec<usize> = (0..self.contenders.len()).collect();
        let mut random = fastrand::Rng::with_seed(0);
        for _ in 0..rounds {
            random.shuffle(&mut order);
            for &index in &order {
                samples[index].push(self.contenders[index].1());
            }
        }
        let timings = self.contenders.iter().zip(samples).map(|((name, _), mut samples)| {
            samples.sort();
            Timing { name: name.clone(), seconds: samples[samples.len() / 2].as_secs_f64() }
        });
        Timings(timings.collect())
    }
}

/// A contender's median time.
#[derive(Clone, Debug)]
pub struct Timing {
    pub name: String,
    pub seconds: f64,
}

/// The result of a race, in the order in which the contenders were added.
#[derive(Debug)]
pub struct Timings(pub Vec<Timing>);

impl Timings {
    /// The median of the contender with this name.
    pub fn seconds(&self, name: &str) -> f64 {
        self.0.iter().find(|timing| timing.name == name).expect("a contender has this name").seconds
    }

    /// The fastest of those whose name does not start with `sympool`.
    pub fn fastest_peer(&self) -> &Timing {
        let peers = self.0.iter().filter(|timing| !timing.name.starts_with("sympool"));
        peers.min_by(|left, right| left.seconds.total_cmp(&right.seconds)).expect("a peer ran")
    }

    /// Prints each median, whole and divided among `items`.
    pub fn print(&self, items: usize, item_name: &str) {
        for Timing { name, seconds } in &self.0 {
            println!(
                "  {name:<44} {:>10.3} ms {:>9.2} ns/{item_name}",
                seconds * 1e3,
                seconds * 1e9 / items as f64
            );
        }
    }
}

/// Prints how a measured figure stands against the least that is wanted.
pub fn report_at_least(what: &str, figure: f64, target: f64) {
    println!(
        "{what}: {figure:.2} (target at least {target}: {})",
        if figure >= target { "met" } else { "MISSED" }
    );
}

/// Prints how a measured figure stands against the most that is allowed.
pub fn report_at_most(what: &str, figure: f64, target: f64) {
    println!(
        "{what}: {figure:.2} (target at most {target}: {})",
        if figure <= target { "met" } else { "MISSED" }
    );
}
