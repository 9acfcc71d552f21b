//! Interning real identifier streams from an empty pool, and resolving them again.

use serde_json::json;
use sympool::Pool;
use sympool_bench::corpus::{Corpus, DRIVERS};
use sympool_bench::interners::{
    BASELINE, BATCHED, Filling, Interner, SYMPOOL, Visitor, fill, visit_all, visit_peers,
};
use sympool_bench::{Race, report_at_least, report_at_most, root};

struct Resolving<'a>(Race<'a>, &'a [&'a str]);

/// Interning with the symbols thrown away.
struct Discarding<'a>(Race<'a>, &'a [&'a str]);

impl Visitor for Discarding<'_> {
    fn visit<I: Interner>(&mut self, name: &str) {
        let names = self.1;
        self.0.add(name, move || {
            let mut interner = I::empty();
            for name in names {
                interner.intern(name);
            }
            interner
        });
    }
}

impl Visitor for Resolving<'_> {
    fn visit<I: Interner>(&mut self, name: &str) {
        let mut symbols = Vec::new();
        let interner = fill::<I>(self.1, &mut symbols);
        assert!(symbols.iter().map(|&symbol| interner.resolve(symbol)).eq(self.1.iter().copied()));
        // A caller wants the text, so each contender reads its length and its first byte.
        let touch = |text: &str| text.len() + usize::from(text.as_bytes()[0]);
        self.0.add(name, move || {
            symbols.iter().map(|&symbol| touch(interner.resolve(symbol))).sum::<usize>()
        });
    }
}

fn main() {
    let mut results = Vec::new();
    for corpus in Corpus::all() {
        let names = corpus.identifiers();
        let distinct = Pool::from_iter(&names).len();
        println!("\ninterning {}: {} identifiers, {distinct} distinct", corpus.name, names.len());
        let mut race = Filling(Race::new(), &names);
        race.add_batched();
        visit_all(&mut race);
        let timings = race.0.run(corpus.rounds);
        timings.print(names.len(), "name");
        let (peer, is_large) = (timings.fastest_peer(), corpus.name == DRIVERS);
        for (ours, target) in [
            (SYMPOOL, if is_large { 1.5 } else { 1.3 }),
            (BATCHED, if is_large { 2.0 } else { 1.3 }),
        ] {
            report_at_least(
                &format!("{ours} against {}", peer.name),
                peer.seconds / timings.seconds(ours),
                target,
            );
        }
        let bars = timings
            .0
            .iter()
            .map(|timing| json!([timing.name, timing.seconds * 1e9 / names.len() as f64]));
        results.push(json!([corpus.name, bars.collect::<Vec<_>>()]));

        println!("\nthe same, discarding the symbols");
        let mut race = Discarding(Race::new(), &names);
        visit_all(&mut race);
        let timings = race.0.run(corpus.rounds);
        timings.print(names.len(), "name");
        let peer = timings.fastest_peer();
        println!("{SYMPOOL} against {}: {:.2}", peer.name, peer.seconds / timings.seconds(SYMPOOL));

        println!("\nresolving {}", corpus.name);
        let mut race = Resolving(Race::new(), &names);
        race.visit::<Pool>(SYMPOOL);
        visit_peers::<foldhash::fast::RandomState>(&mut race, "foldhash");
        let timings = race.0.run(2 * corpus.rounds + 1);
        timings.print(names.len(), "name");
        report_at_most(
            "time over string-interner's",
            timings.seconds(SYMPOOL) / timings.seconds(BASELINE),
            1.2,
        );
    }
    // `cargo xtask chart` draws these.
    std::fs::write(root().join("target/intern.json"), json!(results).to_string())
        .expect("target/ is writable");
}
