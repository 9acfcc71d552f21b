//! Two threads interning into one empty interner, each taking half of an identifier stream.

use std::hash::BuildHasher;
use std::hint::black_box;
use std::process::Command;
use std::time::{Duration, Instant};
use std::{env, thread};

use sympool::SharedPool;
use sympool_bench::corpus::{Corpus, SQLITE};
use sympool_bench::{Race, report_at_least};

fn on_two_threads<S>(names: &[&str], intern: impl Fn(&str) -> S + Sync) {
    let work = |half: &[&str]| {
        for name in half {
            black_box(intern(name));
        }
    };
    let (first, second) = names.split_at(names.len() / 2);
    thread::scope(|scope| {
        scope.spawn(|| work(first));
        work(second);
    });
}

fn add_peers<'a, H: BuildHasher + Default + Clone + Send + Sync + 'a>(
    race: &mut Race<'a>,
    hasher: &str,
    names: &'a [&str],
) {
    race.add_prepared(
        format!("lasso ThreadedRodeo, {hasher}"),
        || lasso::ThreadedRodeo::<lasso::Spur, H>::with_hasher(H::default()),
        |rodeo| on_two_threads(names, |name| rodeo.get_or_intern(name)),
    );
    race.add_prepared(
        format!("inturn, {hasher}"),
        || inturn::sync::Interner::<inturn::Symbol, H>::with_hasher(H::default()),
        |interner| on_two_threads(names, |name| interner.intern(name)),
    );
    race.add_prepared(
        format!("symbol_table, {hasher}"),
        || {
            symbol_table::SymbolTable::<{ symbol_table::DEFAULT_N_SHARDS }, H>::with_hasher(
                H::default(),
            )
        },
        |table| on_two_threads(names, |name| table.intern(name)),
    );
}

/// ustr's table is global and cannot be emptied safely, so each of its rounds is a new run of this program.
fn time_ustr_in_child(corpus: &str) -> Duration {
    let output =
        Command::new(env::current_exe().expect("this program has a path")).arg(corpus).output();
    let nanoseconds = String::from_utf8_lossy(&output.expect("it runs").stdout).trim().parse();
    Duration::from_nanos(nanoseconds.expect("it prints its time"))
}

fn time_ustr(corpus: &Corpus) {
    let names = corpus.identifiers();
    ustr::ustr("setting up its table is not timed");
    let start = Instant::now();
    on_two_threads(&names, ustr::ustr);
    println!("{}", start.elapsed().as_nanos());
}

fn time_resolving(names: &[&str], rounds: usize) {
    let pool = SharedPool::new();
    let symbols: Vec<_> = names.iter().map(|name| pool.intern(name)).collect();
    let resolve_all =
        || symbols.iter().map(|&symbol| usize::from(pool[symbol].as_bytes()[0])).sum::<usize>();
    Race::new()
        .add("sympool, resolving on one thread", resolve_all)
        .run(rounds)
        .print(names.len(), "name");
}

fn main() {
    if let Some(name) = env::args().nth(1) {
        return time_ustr(&if name == SQLITE { Corpus::sqlite() } else { Corpus::drivers() });
    }
    for corpus in Corpus::all() {
        let names = corpus.identifiers();
        let mut race = Race::new();
        race.add_prepared("sympool", SharedPool::new, |pool| {
            on_two_threads(&names, |name| pool.intern(name))
        });
        add_peers::<foldhash::fast::RandomState>(&mut race, "foldhash", &names);
        add_peers::<rustc_hash::FxBuildHasher>(&mut race, "Fx", &names);
        race.add_self_timed("ustr", || time_ustr_in_child(corpus.name));
        let timings = race.run(corpus.rounds);
        println!("\ntwo threads on {}", corpus.name);
        timings.print(names.len(), "name");
        let peer = timings.fastest_peer();
        report_at_least(
            &format!("sympool against {}", peer.name),
            peer.seconds / timings.seconds("sympool"),
            1.2,
        );
        time_resolving(&names, corpus.rounds);
    }
}
