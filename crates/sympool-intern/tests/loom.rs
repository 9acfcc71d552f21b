//! Every interleaving and memory ordering of the shared pool's core. Run by `cargo xtask loom`.
//!
//! Under loom a shard's first table has two words and the first segments hold one name, so these few names reach
//! the growth of both.

#![cfg(sympool_loom)]

use std::hash::{BuildHasherDefault, DefaultHasher, Hasher};
use std::sync::Arc;

use loom::thread;
use sympool_intern::{Pool, PoolBuilder, SharedPool};

#[derive(Default)]
struct OneShard;

impl Hasher for OneShard {
    fn write(&mut self, _: &[u8]) {}
    fn finish(&self) -> u64 {
        0
    }
}

/// Runs `scenario` with all names in one shard, and with names spread by a fixed hash.
fn check(settings: fn() -> PoolBuilder, scenario: fn(Arc<SharedPool>)) {
    let share = |builder: PoolBuilder| Arc::new(SharedPool::from(builder.build()));
    loom::model(move || scenario(share(settings().hasher(BuildHasherDefault::<OneShard>::new()))));
    loom::model(move || {
        scenario(share(settings().hasher(BuildHasherDefault::<DefaultHasher>::new())))
    });
}

#[test]
fn racing_threads_agree() {
    check(Pool::builder, |pool| {
        let other = thread::spawn({
            let pool = pool.clone();
            move || [pool.intern("a"), pool.intern("b")]
        });
        let [b, a] = [pool.intern("b"), pool.intern("a")];
        assert_eq!((&pool[a], &pool[b]), ("a", "b"));
        assert_eq!((other.join().unwrap(), pool.len()), ([a, b], 2));
    });
}

#[test]
fn a_reader_never_loses_a_name_to_growth_nor_sees_half_of_one() {
    check(Pool::builder, |pool| {
        let old = pool.intern("old");
        let writer = thread::spawn({
            let pool = pool.clone();
            move || [pool.intern("new"), pool.intern("newer")]
        });
        assert_eq!(pool.get("old"), Some(old));
        let seen = pool.get("new").inspect(|&symbol| assert_eq!(&pool[symbol], "new"));
        let [new, _] = writer.join().unwrap();
        assert!(seen.is_none_or(|seen| seen == new));
    });
}

#[test]
fn only_one_thread_gets_the_last_room() {
    check(
        || Pool::builder().max_names(1),
        |pool| {
            let other = thread::spawn({
                let pool = pool.clone();
                move || pool.try_intern("a").is_ok()
            });
            assert_ne!(pool.try_intern("d").is_ok(), other.join().unwrap());
        },
    );
}

#[test]
fn racing_threads_share_out_the_vacant_slots() {
    loom::model(|| {
        let mut pool = Pool::builder().hasher(BuildHasherDefault::<DefaultHasher>::new()).build();
        pool.extend(["x", "y"]);
        pool.clear();
        let pool = Arc::new(SharedPool::from(pool));
        let other = thread::spawn({
            let pool = pool.clone();
            move || pool.intern("a")
        });
        let b = pool.intern("b");
        assert!(pool.get("a").is_none_or(|a| &pool[a] == "a"));
        let a = other.join().unwrap();
        assert_eq!((&pool[a], &pool[b], a.index() + b.index()), ("a", "b", 1));
    });
}
