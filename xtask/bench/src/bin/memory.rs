//! Heap per name, heap under churn, and the lexer's allocations. Apart from the timed suites, since it counts
//! every allocation.

use std::alloc::System;
use std::collections::HashSet;

use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};
use sympool::c::Kind;
use sympool::lex::Lexer;
use sympool::{Pool, SharedPool, Symbol};
use sympool_bench::corpus::Corpus;
use sympool_bench::interners::{BASELINE, Interner, SYMPOOL, Visitor, fill, visit_peers};
use sympool_bench::long_life::{self, Process};
use sympool_bench::names::NameList;
use sympool_bench::report_at_most;

#[global_allocator]
static HEAP: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

fn held_since(region: &Region<'_, System>) -> usize {
    region.change().bytes_allocated - region.change().bytes_deallocated
}

/// Heap bytes per distinct name, beyond its text.
struct Overheads<'a> {
    names: &'a [&'a str],
    distinct: usize,
    text_bytes: usize,
    rows: Vec<(String, f64)>,
}

impl Overheads<'_> {
    fn measure<R>(&mut self, name: &str, build: impl FnOnce() -> R) {
        let region = Region::new(HEAP);
        let _built = build();
        let overhead = (held_since(&region) - self.text_bytes) as f64 / self.distinct as f64;
        println!("  {name:<44} {overhead:>6.1} bytes/name");
        self.rows.push((name.to_owned(), overhead));
    }

    fn of(&self, name: &str) -> f64 {
        self.rows.iter().find(|row| row.0 == name).expect("it was measured").1
    }
}

impl Visitor for Overheads<'_> {
    fn visit<I: Interner>(&mut self, name: &str) {
        let names = self.names;
        self.measure(name, || fill::<I>(names, &mut Vec::new()));
    }
}

fn compare_overheads(title: &str, names: &[&str]) -> f64 {
    println!("\nheap beyond the text, {title}");
    let stats = Pool::from_iter(names).stats();
    let mut overheads =
        Overheads { names, distinct: stats.names, text_bytes: stats.text_bytes, rows: Vec::new() };
    overheads.visit::<Pool>(SYMPOOL);
    overheads.measure("sympool SharedPool", || {
        let pool = SharedPool::new();
        for name in names {
            pool.intern(name);
        }
        pool
    });
    visit_peers::<foldhash::fast::RandomState>(&mut overheads, "foldhash");
    overheads.of(SYMPOOL) / overheads.of(BASELINE)
}

fn churn() {
    const LIVE: usize = 10_000;
    const ROUND: usize = 5_000;
    const OTHERS: usize = 10_000_000;
    let (mut live, mut stale) = (Vec::with_capacity(LIVE), Vec::<Symbol>::with_capacity(OTHERS));
    let region = Region::new(HEAP);
    let (mut pool, mut peak) = (Pool::new(), 0);
    live.extend((0..LIVE).map(|number| pool.intern(&format!("survivor_{number}"))));
    while stale.len() < OTHERS {
        stale.extend(
            (stale.len()..stale.len() + ROUND)
                .map(|number| pool.intern(&format!("passing_{number}"))),
        );
        peak = peak.max(held_since(&region));
        assert_eq!(pool.purge(&live).freed, ROUND);
    }
    println!(
        "\n{OTHERS} names through a pool of {LIVE}: {} slots retired",
        pool.stats().retired_slots
    );
    report_at_most("most heap held before a purge, MB", peak as f64 / 1e6, 8.0);

    assert!(
        live.iter()
            .enumerate()
            .all(|(number, &symbol)| pool[symbol] == format!("survivor_{number}"))
    );
    live.extend((0..ROUND).map(|number| pool.intern(&format!("newcomer_{number}"))));
    assert!(!stale.iter().any(|&symbol| pool.contains(symbol)));
    assert_eq!(stale.iter().chain(&live).collect::<HashSet<_>>().len(), stale.len() + live.len());
    println!("every survivor is intact; no stale symbol resolves or equals another symbol");
}

fn over_a_long_life() {
    let region = Region::new(HEAP);
    let (mut process, mut peak) = (Process::start(), 0);
    println!("\na pool of {} live names, a map and a symbol table", long_life::LIVE);
    for names in [10_000_000, long_life::PASSING] {
        process.run_until(names, || peak = peak.max(held_since(&region)));
        report_at_most(
            &format!("most heap held while {names} names pass, MB"),
            peak as f64 / 1e6,
            8.0,
        );
    }
}

fn lexer_allocations(text: &str) {
    let mut pool = Pool::new();
    let mut lex = || Lexer::<Kind>::new(text, &mut pool).expect("the file is below 4 GiB").count();
    lex();
    let region = Region::new(HEAP);
    let (tokens, change) = (lex(), region.change());
    println!(
        "\nlexing {tokens} tokens whose names are known: {} allocations",
        change.allocations + change.reallocations
    );
}

fn main() {
    for corpus in Corpus::all() {
        report_at_most(
            "over string-interner's default",
            compare_overheads(corpus.name, &corpus.identifiers()),
            1.0,
        );
    }
    for count in [100_000, 1_000_000, 10_000_000] {
        compare_overheads(&format!("{count} random names"), &NameList::usual(count).slices());
    }
    churn();
    over_a_long_life();
    lexer_allocations(&Corpus::sqlite().files[0]);
}
