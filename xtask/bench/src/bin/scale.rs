//! Pools of growing size, and names built to be alike. Names that are all new are the worst case for a pool.

use std::fmt::Write;

use sympool::Pool;
use sympool_bench::interners::{BATCHED, Filling, SYMPOOL, Visitor, visit_peers};
use sympool_bench::names::NameList;
use sympool_bench::{Race, report_at_most};

fn sizes() {
    for (count, rounds) in [(100_000, 21), (1_000_000, 5), (10_000_000, 3)] {
        println!("\ninterning {count} random names of 8 to 24 bytes");
        let list = NameList::usual(count);
        let names = list.slices();
        let mut race = Filling(Race::new(), &names);
        race.visit::<Pool>(SYMPOOL);
        race.add_batched();
        visit_peers::<foldhash::fast::RandomState>(&mut race, "foldhash");
        race.0.run(rounds).print(count, "name");
    }
}

/// The one case here in which no name is new.
fn known_names() {
    const COUNT: usize = 1_000_000;
    let list = NameList::usual(COUNT);
    let mut names = list.slices();
    let pool = Pool::from_iter(&names);
    fastrand::Rng::with_seed(2).shuffle(&mut names);
    let prepare = || (pool.clone(), Vec::with_capacity(COUNT));
    println!("\ninterning {COUNT} names that the pool has, in random order");
    Race::new()
        .add_prepared(SYMPOOL, prepare, |(pool, symbols)| {
            symbols.extend(names.iter().map(|name| pool.intern(name)))
        })
        .add_prepared(BATCHED, prepare, |(pool, symbols)| pool.intern_all(&names, symbols))
        .run(5)
        .print(COUNT, "name");
}

/// Seven digits of the number at `position`, in a name that is otherwise constant.
fn counters(count: usize, length: usize, position: usize) -> NameList {
    let (before, after) = ("x".repeat(position), "x".repeat(length - 7 - position));
    NameList::new(count, |number, text| {
        write!(text, "{before}{number:07}{after}").expect("a string takes it")
    })
}

/// Every name that differs from a constant one in a single byte.
fn one_byte_apart(length: usize) -> NameList {
    NameList::new(length * 64, |number, text| {
        text.extend((0..length).map(|at| {
            if at == number / 64 { char::from(b'0' + (number % 64) as u8) } else { 'x' }
        }));
    })
}

/// The time for `alike` over the time for as many random names of the same length.
fn slowdown(alike: &NameList) -> f64 {
    let alike = alike.slices();
    let random = NameList::random(alike.len(), alike[0].len()..=alike[0].len());
    let random = random.slices();
    let timings = Race::new()
        .add("alike", || Pool::from_iter(&alike))
        .add("random", || Pool::from_iter(&random))
        .run(9);
    timings.seconds("alike") / timings.seconds("random")
}

fn main() {
    const COUNT: usize = 200_000;
    sizes();
    known_names();
    println!("\nnames built to be alike: time over that of random names");
    let mut worst: f64 = 0.0;
    for length in [8, 16, 24, 32, 64, 256] {
        let shapes = [
            ("shared prefix", counters(COUNT, length, length - 7)),
            ("shared suffix", counters(COUNT, length, 0)),
            ("counter inside", counters(COUNT, length, (length - 7) / 2)),
            ("one byte apart", one_byte_apart(length)),
        ];
        let ratios = shapes.map(|(shape, names)| (shape, slowdown(&names)));
        println!(
            "  {length:>3} bytes: {}",
            ratios.map(|(shape, ratio)| format!("{shape} {ratio:.2}")).join(", ")
        );
        worst = ratios.iter().fold(worst, |worst, &(_, ratio)| worst.max(ratio));
    }
    report_at_most("worst", worst, 3.0);
}
