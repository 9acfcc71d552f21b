//! Purging a million names, beside the only way to free names from string-interner: building it again.

use std::hash::BuildHasher;
use std::rc::Rc;

use string_interner::StringInterner;
use string_interner::backend::{Backend, BufferBackend, StringBackend};
use sympool::{Pool, Symbol, Trace};
use sympool_bench::interners::fill;
use sympool_bench::names::NameList;
use sympool_bench::{Race, report_at_most};

const COUNT: usize = 1_000_000;

/// A random half, and the same half for every contender.
fn half<T>(mut symbols: Vec<T>) -> Vec<T> {
    let mut random = fastrand::Rng::with_seed(2);
    symbols.retain(|_| random.bool());
    symbols
}

/// The peer reserves its room first, and is not charged for rewriting the symbols that its user holds.
fn add_rebuild<B: Backend + 'static, H: BuildHasher + Default + 'static>(
    race: &mut Race<'_>,
    name: &str,
    names: &[&str],
) {
    let mut symbols = Vec::new();
    let old = fill::<StringInterner<B, H>>(names, &mut symbols);
    let survivors = half(symbols);
    race.add(name, move || {
        let mut new = StringInterner::<B, H>::with_capacity(survivors.len());
        new.extend(survivors.iter().filter_map(|&symbol| old.resolve(symbol)));
        new
    });
}

#[derive(Trace)]
struct Rung(Symbol, Option<[Rc<Rung>; 2]>);

/// Shows what the tracer's unsafe code is worth: with `--safe`, each rung doubles the time.
fn shared_nodes() {
    const RUNGS: usize = 22;
    let mut pool = Pool::new();
    let name = pool.intern("name");
    let ladder = (0..RUNGS).fold(Rc::new(Rung(name, None)), |below, _| {
        Rc::new(Rung(name, Some([below.clone(), below])))
    });
    println!("\npurging with a ladder of {RUNGS} shared nodes as the root");
    Race::new().add("sympool", || pool.purge(&ladder)).run(5).print(RUNGS, "node");
}

fn main() {
    shared_nodes();
    type Fold = foldhash::fast::RandomState;
    type Fx = rustc_hash::FxBuildHasher;
    let list = NameList::usual(COUNT);
    let names = list.slices();
    let mut symbols = Vec::new();
    let pool = fill::<Pool>(&names, &mut symbols);
    let roots = half(symbols);

    // Once slots have been used again, the text is out of order and has to be copied.
    let (mut reused, mut symbols) = (pool.clone(), Vec::new());
    reused.purge(&roots);
    reused.intern_all(&names, &mut symbols);
    fastrand::Rng::with_seed(3).shuffle(&mut symbols);
    let mut reused_roots = half(symbols);
    reused_roots.sort();

    let mut race = Race::new();
    race.add_prepared(
        "sympool",
        || pool.clone(),
        |pool| assert_eq!(pool.purge(&roots).kept, roots.len()),
    );
    race.add_prepared(
        "sympool, after an earlier purge",
        || reused.clone(),
        |pool| assert_eq!(pool.purge(&reused_roots).kept, reused_roots.len()),
    );
    add_rebuild::<StringBackend, Fold>(&mut race, "string-interner string, foldhash", &names);
    add_rebuild::<StringBackend, Fx>(&mut race, "string-interner string, Fx", &names);
    add_rebuild::<BufferBackend, Fold>(&mut race, "string-interner buffer, foldhash", &names);
    add_rebuild::<BufferBackend, Fx>(&mut race, "string-interner buffer, Fx", &names);
    let timings = race.run(21);
    println!("\npurging {COUNT} names, {} of them live", roots.len());
    timings.print(COUNT, "name");
    let peer = timings.fastest_peer();
    for ours in ["sympool", "sympool, after an earlier purge"] {
        report_at_most(
            &format!("{ours}: time over {}", peer.name),
            timings.seconds(ours) / peer.seconds,
            0.5,
        );
    }
}
