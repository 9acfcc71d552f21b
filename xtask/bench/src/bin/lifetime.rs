//! What age costs in time: an old pool beside a young one, and a cleared pool beside a new one. The `memory` suite has
//! what it costs in space.

use std::hint::black_box;

use sympool::{Pool, SharedPool, Symbol};
use sympool_bench::corpus::Corpus;
use sympool_bench::long_life::{LIVE, PASSING, Process};
use sympool_bench::{Race, report_at_most};

fn main() {
    clearing();
    after_a_peak();
    let old = purging();
    working_in(&old);
}

fn clearing() {
    let names: Vec<String> = (0..100).map(|number| format!("field{number}")).collect();
    let cleared = |requests: usize| {
        let mut pool = Pool::new();
        for _ in 0..requests {
            pool.extend(&names);
            pool.clear();
        }
    };
    let timings = Race::new()
        .add("10,000 requests, clearing", || cleared(10_000))
        .add("80,000 requests, clearing", || cleared(80_000))
        .add("80,000 requests, a new pool each", || {
            for _ in 0..80_000 {
                drop(black_box(Pool::from_iter(&names)));
            }
        })
        .run(7);
    println!("\nrequests of 100 names");
    timings.print(1, "run");
    let [few, many, new] = [0, 1, 2].map(|contender| timings.0[contender].seconds);
    report_at_most("time of a request among 80,000 over one among 10,000", many / 8.0 / few, 1.2);
    report_at_most("clearing over a new pool", many / new, 2.0);
}

/// Each borrow settles a name that takes a vacant slot.
fn after_a_peak() {
    const BORROWS: usize = 1000;
    let after = |peak: usize| {
        let mut pool = Pool::from_iter((0..peak).map(|number| number.to_string()));
        let kept: Vec<Symbol> = pool.iter().map(|(symbol, _)| symbol).step_by(peak / 100).collect();
        pool.purge(&kept);
        println!(
            "after a peak of {peak} names, 100 survivors hold {} bytes",
            pool.stats().reserved_bytes
        );
        pool
    };
    println!();
    let (small, large) = (after(5000), after(5_000_000));
    let borrow = |pool: &mut SharedPool| {
        for number in 0..BORROWS {
            pool.intern(&format!("new{number}"));
            pool.with_pool(|_| ());
        }
    };
    let timings = Race::new()
        .add_prepared("a small peak", || SharedPool::from(small.clone()), borrow)
        .add_prepared("a large peak", || SharedPool::from(large.clone()), borrow)
        .run(31);
    timings.print(BORROWS, "mutable borrow");
    let ratio = timings.seconds("a large peak") / timings.seconds("a small peak");
    report_at_most("a shared pool's borrow, the large over the small", ratio, 2.0);
}

/// Returns the old pool.
fn purging() -> Pool {
    let [early, late] = [10_000_000, PASSING].map(|names| {
        let mut process = Process::start();
        process.run_until(names, || ());
        process.run_up_to_a_purge();
        process
    });
    let mut race = Race::new();
    for (name, process) in [("after 10 million", &early), ("after 500 million", &late)] {
        let purge = |pool: &mut Pool| pool.purge(&(&process.map, &process.table));
        race.add_prepared(name, || process.pool.clone(), purge);
    }
    println!("\na purge with {LIVE} live names, and one passing name in a million");
    let timings = race.run(201);
    timings.print(1, "purge");
    let ratio = timings.seconds("after 500 million") / timings.seconds("after 10 million");
    report_at_most("the late over the early", ratio, 2.0);

    let mut pool = late.pool.clone();
    pool.purge(&(&late.map, &late.table));
    report_at_most("the image after 500 million, MB", pool.to_image().len() as f64 / 1e6, 1.0);
    pool
}

/// All the new names of the old pool are beyond its array of slots.
fn working_in(old: &Pool) {
    let corpus = Corpus::sqlite();
    let names = corpus.identifiers();
    let intern =
        |pool: &mut Pool| names.iter().map(|name| pool.intern(name)).collect::<Vec<Symbol>>();
    let young = Pool::from_iter(old.iter().map(|(_, name)| name));
    let mut race = Race::new();
    for (age, pool) in [("young", &young), ("old", old)] {
        race.add_prepared(format!("intern, {age}"), || pool.clone(), intern);
        let mut filled = pool.clone();
        let symbols = intern(&mut filled);
        race.add(format!("resolve, {age}"), move || {
            symbols.iter().map(|&symbol| filled.resolve(symbol).len()).sum::<usize>()
        });
    }
    println!("\nthe identifiers of {}", corpus.name);
    let timings = race.run(51);
    timings.print(names.len(), "name");
    for action in ["intern", "resolve"] {
        let ratio = timings.seconds(&format!("{action}, old"))
            / timings.seconds(&format!("{action}, young"));
        println!("{action}, the old pool over the young: {ratio:.2}");
    }
}
