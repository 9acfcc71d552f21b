//! The shared pool and quarks, under real threads.

use std::collections::HashSet;
use std::sync::Barrier;
use std::thread;

use sympool_intern::{InternError, Pool, Quark, SharedPool, Symbol, quark};

const THREADS: usize = 6;

fn race<R: Send>(work: impl Fn(usize) -> R + Sync) -> Vec<R> {
    let (start, work) = (&Barrier::new(THREADS), &work);
    thread::scope(|scope| {
        let spawn = |thread| {
            scope.spawn(move || {
                start.wait();
                work(thread)
            })
        };
        (0..THREADS)
            .map(spawn)
            .collect::<Vec<_>>()
            .into_iter()
            .map(|thread| thread.join().unwrap())
            .collect()
    })
}

#[test]
fn racing_threads_agree_on_every_symbol_across_purges() {
    let mut pool = SharedPool::new();
    let mut stale: Vec<Symbol> = Vec::new();
    for round in 0..4 {
        let names: Vec<String> =
            (0..15_000).map(|n| format!("{}{}", "x".repeat(n % 30), n + round * 3000)).collect();
        let seen = race(|thread| {
            let mut order: Vec<usize> = (0..names.len()).collect();
            if thread % 2 == 1 {
                fastrand::Rng::with_seed(thread as u64).shuffle(&mut order);
            }
            let mut symbols = vec![None; names.len()];
            for position in order {
                let symbol = pool.intern(&names[position]);
                assert_eq!(
                    (&pool[symbol], pool.get(&names[position])),
                    (&*names[position], Some(symbol))
                );
                symbols[position] = Some(symbol);
            }
            symbols.into_iter().flatten().collect::<Vec<Symbol>>()
        });
        assert!(seen.iter().all(|symbols| *symbols == seen[0]));
        assert!(!stale.iter().any(|&symbol| pool.contains(symbol)));

        let (dropped, kept) = seen[0].split_at(7000);
        assert_eq!(pool.purge(kept).kept, kept.len());
        assert!(kept.iter().map(|&symbol| &pool[symbol]).eq(&names[7000..]));
        stale.extend(dropped);
    }
}

#[test]
fn limits_are_exact_under_a_race() {
    let mut pool = SharedPool::from(Pool::builder().max_names(1000).build());
    let results = race(|thread| {
        (0..500).map(|n| pool.try_intern(&format!("{thread}-{n}"))).collect::<Vec<_>>()
    });
    let results: HashSet<_> =
        results.concat().into_iter().map(|result| result.map_err(|e| e.to_string())).collect();
    assert_eq!(results.len(), 1001);
    assert!(results.contains(&Err(InternError::TooManyEntries { limit: 1000 }.to_string())));
    assert_eq!((pool.len(), pool.with_pool(|pool| pool.stats().refusals)), (1000, 2000));
}

#[test]
fn a_shared_pool_survives_a_panic_while_it_is_lent() {
    let mut pool = SharedPool::new();
    let first = pool.intern("first");
    let panic = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
        pool.with_pool(|pool| {
            pool.intern("second");
            panic!("while lent")
        })
    }));
    assert!(panic.is_err());
    let third = pool.intern("third");
    assert_eq!((&pool[first], &pool[third], pool.len()), ("first", "third", 3));
}

#[test]
fn quarks_are_shared_and_static_ones_are_not_copied() {
    static TEXT: &str = "a static quark";
    assert!(std::ptr::eq(Quark::from_static(TEXT).as_str(), TEXT));
    assert_eq!(race(|_| quark!("raced")), [Quark::new("raced"); THREADS]);
    assert!(Quark::new("zz") > Quark::new("aa"));
    assert_eq!(format!("{:>6}", Quark::new("aa")), "    aa");
    assert_eq!(serde_json::to_string(&Quark::new("aa")).unwrap(), "\"aa\"");
    assert_eq!(serde_json::from_str::<Quark>("\"z\\u007a\"").unwrap(), Quark::new("zz"));
}

#[test]
fn a_threads_cache_never_answers_for_a_purged_name_or_another_pool() {
    let mut pool = SharedPool::new();
    let purged = pool.intern("name");
    pool.intern("other");
    // A clone has the same hash seed, so its names take the same lines of the cache.
    let mut twin = pool.with_pool(|pool| pool.clone());
    twin.clear();
    twin.intern("first");
    let twin = SharedPool::from(twin);
    for name in ["name", "name\0", "other", "name"] {
        assert_eq!((&pool[pool.intern(name)], &twin[twin.intern(name)]), (name, name));
    }
    pool.purge(&());
    assert_ne!(pool.intern("name"), purged);
}

#[test]
fn prefetching_adds_no_name_and_changes_no_symbol() {
    let names: Vec<String> = (0..20_000).map(|n| "x".repeat(n % 40) + &n.to_string()).collect();
    let (shared, mut plain) = (SharedPool::new(), Pool::new());
    for batch in names.chunks(100) {
        shared.prefetch(batch.iter().chain(&names[..3]).map(String::as_bytes));
        shared.prefetch([&b""[..], b"\xFF"]);
        assert_eq!(shared.len(), plain.len());
        for name in batch {
            assert_eq!(shared.intern(name), plain.intern(name));
        }
    }
}
