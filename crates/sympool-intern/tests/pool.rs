//! The pool's promises, one at a time.

use std::panic::{AssertUnwindSafe, catch_unwind};

use sympool_intern::{
    InternError, Pool, Predefined, SmallSymbolMap, Symbol, SymbolMap, Trace, Tracer,
};

fn numbered(pool: &mut Pool, prefix: &str, count: usize) -> Vec<Symbol> {
    (0..count).map(|number| pool.intern(&format!("{prefix}{number}"))).collect()
}

#[test]
fn handles_are_four_bytes_and_pools_cross_threads() {
    use sympool_intern::{
        BytePool, ByteSymbol, FrozenPool, PinnedSymbol, Quark, SharedPool, ValueId,
    };
    fn is_shareable<T: Send + Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe>() {}
    is_shareable::<(Pool, BytePool, SharedPool, FrozenPool, PinnedSymbol)>();
    assert_eq!(
        size_of::<(Option<Symbol>, Option<ByteSymbol>, Option<ValueId<String>>, Option<Quark>)>(),
        16
    );
}

#[test]
#[should_panic(expected = "Symbol(0v1) is not in this pool: it was purged")]
fn resolving_a_purged_symbol_says_why() {
    let mut pool = Pool::new();
    let symbol = pool.intern("gone");
    pool.clear();
    pool.intern("next");
    pool.resolve(symbol);
}

#[test]
#[should_panic(expected = "the predefined name \"a\" is listed twice")]
fn predefined_names_must_differ() {
    Pool::with_predefined(Predefined::new(&["a", "b", "a"]));
}

#[test]
fn no_forged_symbol_resolves_in_a_vacant_or_retired_slot() {
    let mut pool = Pool::new();
    for _ in 0..63 {
        pool.intern("spent");
        pool.clear();
    }
    let symbols = numbered(&mut pool, "é", 4);
    pool.purge(&symbols[2]);
    let live: Vec<_> =
        (0..1000).filter_map(Symbol::from_bits).filter(|&symbol| pool.contains(symbol)).collect();
    assert_eq!((live, pool.stats().retired_slots), (vec![symbols[2]], 1));
}

#[test]
fn a_purge_gives_the_memory_back() {
    let mut pool = Pool::new();
    let kept = numbered(&mut pool, "kept", 10);
    numbered(&mut pool, "a_name_that_goes_", 50_000);
    let before = pool.stats().reserved_bytes;
    assert!(pool.should_purge());
    pool.purge(&kept);
    assert!(!pool.should_purge());
    assert!(pool.stats().reserved_bytes < before / 25, "{:?} after {before}", pool.stats());
}

#[test]
fn a_trace_that_panics_changes_nothing() {
    struct Faulty;
    impl Trace for Faulty {
        fn trace(&self, _: &mut Tracer<'_>) {
            panic!("faulty");
        }
    }
    let mut pool = Pool::from_iter(["a", "b"]);
    let before = pool.stats();
    assert!(catch_unwind(AssertUnwindSafe(|| pool.purge(&Faulty))).is_err());
    assert_eq!(pool.stats(), before);
}

#[test]
fn each_limit_refuses_with_its_name_and_a_purge_gives_room_back() {
    let mut pool =
        Pool::builder().max_names(3).max_text_bytes(9).min_length(2).max_length(4).build();
    let kept = [pool.intern("aaaa"), pool.intern("bbb")];
    assert_eq!(pool.try_intern("x"), Err(InternError::TooShort { length: 1, limit: 2 }));
    assert_eq!(pool.try_intern("xxxxx"), Err(InternError::TooLong { length: 5, limit: 4 }));
    assert_eq!(pool.try_intern("xxx"), Err(InternError::TooManyBytes { limit: 9 }));
    pool.intern("cc");
    assert_eq!(pool.try_intern("dd"), Err(InternError::TooManyEntries { limit: 3 }));
    assert_eq!((pool.len(), pool.stats().refusals, pool.try_intern("bbb")), (3, 4, Ok(kept[1])));

    let preloaded = pool.preload("far above every limit").unwrap();
    assert_eq!(pool.try_intern("far above every limit"), Ok(preloaded));
    pool.purge(&kept);
    let mut symbols = Vec::new();
    assert!(pool.try_intern_all(&["dd", "aaaa", "ee", "bbb"], &mut symbols).is_err());
    assert_eq!((symbols, pool.len()), (vec![pool.get("dd").unwrap(), kept[0]], 3));
}

#[test]
fn the_longest_name_fits_and_a_longer_one_is_refused() {
    const LIMIT: usize = (1 << 26) - 1;
    let text = "x".repeat(LIMIT + 1);
    let mut pool = Pool::builder().max_length(usize::MAX).build();
    assert_eq!(
        pool.try_intern(&text),
        Err(InternError::TooLong { length: LIMIT + 1, limit: LIMIT })
    );
    let symbol = pool.intern(&text[1..]);
    assert_eq!(pool.resolve(symbol).len(), LIMIT);
}

#[test]
fn pins_of_one_name_share_a_count() {
    let mut pool = Pool::new();
    let symbol = pool.intern("pinned");
    let guards = [pool.pin(symbol), pool.pin(symbol)];
    let last = guards[0].clone();
    assert_eq!((last.count(), pool.pin_count(symbol)), (3, 3));
    drop(guards);
    pool.clear();
    assert!(pool.contains(symbol));
    std::thread::spawn(move || drop(last)).join().unwrap();
    assert_eq!((pool.pin_count(symbol), pool.purge(&()).freed), (0, 1));
}

#[test]
fn layers_keep_the_base_and_its_stale_symbols() {
    let mut base = Pool::new();
    let symbols = numbered(&mut base, "base", 4);
    base.purge(&[symbols[0], symbols[2]]);
    let base = base.freeze();

    let (mut child, mut sibling) = (base.child(), base.child());
    assert_eq!(child.stats().reserved_bytes, 0);
    let own = numbered(&mut child, "own", 3);
    assert_eq!((child.insert("base2"), sibling.get("own0")), (Ok((symbols[2], false)), None));
    sibling.intern("other");
    assert_eq!(child.purge(&own[1]).freed, 2);

    let grandchild = child.clone().freeze().child();
    let loaded = Pool::builder().load_image(&child.to_image()).unwrap();
    for mut pool in [child, grandchild, loaded] {
        assert!(pool.iter().eq([(symbols[0], "base0"), (symbols[2], "base2"), (own[1], "own1")]));
        numbered(&mut pool, "later", 10);
        assert!(
            ![symbols[1], symbols[3], own[0], own[2]].iter().any(|&stale| pool.contains(stale))
        );
    }
    assert_eq!((base.len(), sibling.len()), (2, 3));
}

#[test]
fn absorbing_in_order_equals_interning_in_order() {
    let parts = [&["c", "a"][..], &["a", "d", "c"], &["b"]];
    let mut whole = Pool::new();
    for part in parts.map(Pool::from_iter) {
        let mapping = whole.absorb(&part).unwrap();
        assert!(part.iter().all(|(symbol, name)| &whole[mapping[symbol]] == name));
    }
    assert!(whole.iter().eq(&Pool::from_iter(parts.concat())));
}

#[test]
fn a_symbol_map_tells_a_stale_key_from_its_successor() {
    let mut pool = Pool::new();
    let old = pool.intern("old");
    let mut map = SymbolMap::from_iter([(old, 1)]);
    assert_eq!(pool.purge(&map).freed, 0);
    pool.clear();
    let new = pool.intern("new");
    assert_eq!(
        (map.remove(new), map.insert(new, 2), map.get(old), map.len()),
        (None, None, None, 1)
    );
    assert!(catch_unwind(AssertUnwindSafe(|| map.insert(old, 3))).is_err());
    assert_eq!(map[new], 2);
    map.retain(|_, value| *value != 2);
    assert_eq!((map.len(), &map), (0, &SymbolMap::new()));
}

#[test]
fn small_maps_are_equal_whatever_the_order_of_insertion() {
    let keys = numbered(&mut Pool::new(), "field", 3);
    let collected = SmallSymbolMap::from_iter([(keys[2], 0), (keys[0], 1), (keys[2], 2)]);
    let mut built = SmallSymbolMap::new();
    assert_eq!([1, 2, 0].map(|position| built.insert(keys[position], position.max(1))), [None; 3]);
    assert_eq!((built.remove(keys[1]), built.get(keys[1])), (Some(1), None));
    assert_eq!(built, collected);
}

#[test]
fn short_codes_are_shortest_and_round_trip() {
    let symbols = numbered(&mut Pool::new(), "", 3845);
    let codes = [0, 10, 61, 62, 3843, 3844].map(|index| symbols[index].to_short_code().to_string());
    assert_eq!(codes, ["0", "a", "Z", "10", "ZZ", "100"]);
    let mut random = fastrand::Rng::with_seed(1);
    for symbol in
        (0..10_000).map(|_| random.u32(..)).chain([u32::MAX]).filter_map(Symbol::from_bits)
    {
        assert_eq!(Symbol::from_short_code(&symbol.to_short_code()), Some(symbol));
    }
    assert_eq!(
        ["", "00", "01", "a-", "é", "4GFfc3", "ZZZZZZ"].map(Symbol::from_short_code),
        [None; 7]
    );
}

mod sets {
    sympool_intern::predefined! {
        #[allow(non_upper_case_globals)]
        pub mod keyword { IF = "if", None = "None", position = "position" }
    }
}
sympool_intern::predefined! { mod builtin extends crate::sets::keyword { INT = "int" } }
sympool_intern::predefined! { #[cfg(any())] mod absent extends builtin { GONE = "gone" } }

#[test]
fn predefined_sets_extend_each_other() {
    sympool_intern::predefined! { mod library extends builtin { PRINT = "print" } }
    let mut pool = Pool::with_predefined(library::ALL);
    pool.clear();
    assert_eq!(
        [sets::keyword::None, builtin::INT, library::PRINT].map(|name| &pool[name]),
        ["None", "int", "print"]
    );
    assert!(pool.has_predefined(sets::keyword::ALL) && !builtin::ALL.contains(library::PRINT));
}
