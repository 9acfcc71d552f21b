//! Pools and maps that are old, full or nearly spent.

use std::collections::BTreeMap;

use fastrand::Rng;
use serde_json::json;
use sympool_intern::{BytePool, InternError, Pool, SharedPool, Symbol, SymbolMap, ValuePool};

const SLOTS: u32 = 1 << 26;

/// An empty pool of any kind whose first slots are retired.
fn aged<P: serde::de::DeserializeOwned>(retired: u32) -> P {
    let saved = json!({ "version": 2, "predefined": 0, "runs": [[63, retired, null]] });
    serde_json::from_value(saved).unwrap()
}

fn fill(pool: &mut Pool, names: usize) -> Vec<Symbol> {
    (0..names).map(|number| pool.intern(&number.to_string())).collect()
}

#[test]
fn a_past_peak_and_retired_slots_leave_next_to_nothing() {
    let mut pool: Pool = aged(50_000_000);
    let survivors: Vec<Symbol> = fill(&mut pool, 100_000).into_iter().step_by(10_000).collect();
    pool.purge(&survivors);
    assert!(pool.stats().reserved_bytes < 3000 && pool.to_image().len() < 400);
    assert!(serde_json::to_string(&pool).unwrap().len() < 500);

    let mut fresh = Pool::new();
    let mapping = fresh.absorb(&pool).unwrap();
    assert!(survivors.iter().all(|&old| fresh[mapping[old]] == pool[old]));
}

#[test]
fn clearing_for_each_request_takes_no_more_and_more_memory() {
    let mut pool = Pool::new();
    for _ in 0..3000 {
        fill(&mut pool, 20);
        assert!(pool.stats().reserved_bytes < 10_000);
        pool.clear();
    }
    assert_eq!(pool.stats().retired_slots, 3000 / 63 * 20);
}

#[test]
fn a_pool_warns_before_it_is_worn_out_and_its_names_can_move_on() {
    assert_eq!(aged::<Pool>(SLOTS / 8 * 7 - 1).wear(), None);
    let wear = aged::<Pool>(SLOTS / 8 * 7).wear().unwrap();
    assert_eq!(
        wear.to_string(),
        "the pool is wearing out: it can take 528482304 more names, and hold 8388608 at once; \
         move the live ones to a new pool"
    );
    assert_eq!(aged::<BytePool>(SLOTS / 8 * 7).wear(), Some(wear));
    assert_eq!(aged::<SharedPool>(SLOTS / 8 * 7).wear(), Some(wear));

    let mut pool: Pool = aged(SLOTS - 3);
    let kept = pool.intern("kept");
    let mut taken = 0;
    let error = loop {
        match pool.try_intern(&taken.to_string()) {
            Ok(_) => taken += 1,
            Err(error) => break error,
        }
        if pool.should_purge() {
            pool.purge(&kept);
        }
    };
    assert_eq!((taken, error), (2 * 63, InternError::WornOut));
    assert_eq!(pool.wear().map(|wear| (wear.names_left, wear.max_names)), Some((62, 1)));
    assert_eq!(SharedPool::from(pool.clone()).try_intern("x"), Err(InternError::WornOut));

    let mut next = Pool::new();
    let kept = next.absorb(&pool).unwrap()[kept];
    assert_eq!((&next[kept], next.wear()), ("kept", None));
}

#[test]
fn a_pool_of_values_wears_out_too() {
    let saved = json!({ "version": 1, "runs": [[63, SLOTS - 1, null]] });
    let mut pool: ValuePool<u8> = serde_json::from_value(saved).unwrap();
    let last = pool.intern(1);
    assert!(pool.should_purge() && pool.wear().is_some());
    assert_eq!(
        (pool.try_intern(2), pool.purge(&last).kept, pool[last]),
        (Err(InternError::WornOut), 1, 1)
    );
}

#[test]
fn a_limit_makes_purges_due_but_not_all_the_time() {
    let run = |live: usize| {
        let mut pool = Pool::builder().max_names(5000).build();
        let roots = fill(&mut pool, live);
        for number in 0..50_000 {
            let _ = pool.try_intern(&format!("passing{number}"));
            if pool.should_purge() {
                pool.purge(&roots);
            }
        }
        (pool.stats().purges, pool.stats().refusals)
    };
    assert_eq!(run(10), (20, 0));
    assert_eq!(run(3000), (50, 0));
    let (purges, refusals) = run(5000);
    assert!(purges < 30 && refusals == 50_000, "{purges} purges");
}

#[test]
fn a_refusal_makes_a_purge_due_only_if_it_was_for_want_of_room() {
    let mut pool = Pool::builder().max_names(1).max_length(5).build();
    let only = pool.intern("only");
    pool.purge(&only);
    let shared = SharedPool::from(pool.clone());
    for (name, is_due) in [("too long", false), ("fits", true)] {
        assert!(pool.try_intern(name).is_err() && shared.try_intern(name).is_err());
        assert_eq!([pool.should_purge(), shared.should_purge()], [is_due; 2]);
    }
    assert!(Pool::from(shared).should_purge());
    assert!(Pool::builder().max_names(1).load_image(&pool.to_image()).unwrap().should_purge());
}

#[test]
fn weights_bound_what_passing_values_hold() {
    let mut pool = ValuePool::new();
    let kept = pool.intern(vec![0_u8]);
    for byte in 0..=255 {
        let blob = pool.intern(vec![byte; 100_000]);
        pool.set_weight(blob, 7);
        pool.set_weight(blob, pool[blob].len());
        if pool.should_purge() {
            assert_eq!(pool.purge(&kept).freed_bytes, 3 * (100_000 + size_of::<Vec<u8>>()));
        }
    }
    assert_eq!(pool.len(), 2);
}

#[test]
fn a_map_follows_a_model_wherever_its_keys_lie() {
    let mut random = Rng::with_seed(1);
    let mut map = SymbolMap::new();
    let mut model: BTreeMap<usize, (Symbol, u32)> = BTreeMap::new();
    for _ in 0..60 {
        let spread = random.choice([50, 20_000, 100_000, SLOTS]).unwrap();
        for value in 0..random.u32(..4000) {
            let key = Symbol::from_bits(random.u32(..spread) << 6 | random.u32(1..3)).unwrap();
            let stored = model.get(&key.index()).copied();
            let expected = stored.filter(|entry| entry.0 == key).map(|entry| entry.1);
            assert_eq!(map.get(key).copied(), expected);
            match random.u8(..4) {
                0 => {
                    assert_eq!(map.remove(key), expected);
                    if expected.is_some() {
                        model.remove(&key.index());
                    }
                    continue;
                }
                _ if stored.is_some_and(|entry| entry.0 > key) => continue,
                1 => *map.get_or_insert_with(key, || 0) = value,
                _ => assert_eq!(map.insert(key, value), expected),
            }
            model.insert(key.index(), (key, value));
        }
        if random.u8(..5) == 0 {
            let mut seen = Vec::new();
            map.retain(|key, value| {
                seen.push(key);
                *value % 64 == 0
            });
            assert!(model.values().map(|entry| entry.0).eq(seen));
            model.retain(|_, entry| entry.1 % 64 == 0);
        }
        assert_eq!(map.len(), model.len());
        assert!(map.iter().map(|(key, &value)| (key, value)).eq(model.values().copied()));
        assert!(
            map.iter_mut()
                .rev()
                .map(|(key, value)| (key, *value))
                .eq(model.values().rev().copied())
        );
    }
}

#[test]
fn a_map_keeps_its_far_keys_and_values_alive() {
    let mut pool: Pool = aged(1_000_000);
    let map = SymbolMap::from_iter([(pool.intern("key"), pool.intern("value"))]);
    pool.intern("garbage");
    assert_eq!(pool.purge(&map).kept, 2);
}
