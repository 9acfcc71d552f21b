//! Random interleavings of the pool's operations, checked against a map and against `string-interner`.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::{BuildHasherDefault, DefaultHasher, Hasher};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use fastrand::Rng;
use string_interner::backend::StringBackend;
use string_interner::{StringInterner, Symbol as _};
use sympool_intern::{Pool, PoolBuilder, SharedPool, Symbol, predefined};

predefined! { mod keyword { IF = "if", EMPTY = "" } }

#[derive(Default)]
struct Colliding;

impl Hasher for Colliding {
    fn write(&mut self, _: &[u8]) {}
    fn finish(&self) -> u64 {
        0
    }
}

/// Panics at every seventh call, so that each kind of operation meets it sooner or later.
#[derive(Default)]
struct Panicking(DefaultHasher);

thread_local!(static FUSE: std::cell::Cell<Option<u32>> = const { std::cell::Cell::new(None) });

impl Hasher for Panicking {
    fn write(&mut self, bytes: &[u8]) {
        self.0.write(bytes);
    }
    fn finish(&self) -> u64 {
        if FUSE.replace(FUSE.get().map(|calls| (calls + 1) % 7)) == Some(6) {
            resume_unwind(Box::new("the hasher panics"));
        }
        self.0.finish()
    }
}

/// Names of every length around the word sizes, which differ in one place or only in trailing NULs.
fn name(random: &mut Rng, variety: usize) -> String {
    let mut shape = Rng::with_seed(random.usize(..variety) as u64);
    let filler = shape.choice(['a', '\0']).unwrap();
    let mut characters = vec![filler; shape.usize(..42)];
    if !characters.is_empty() {
        let position = shape.usize(..characters.len());
        characters[position] = shape.choice(['a', 'b', '\0', 'é']).unwrap();
    }
    characters.into_iter().collect()
}

struct Model {
    pool: Pool,
    live: BTreeMap<String, Symbol>,
    issued: BTreeSet<Symbol>,
    log: Vec<Symbol>,
}

impl Model {
    fn record(&mut self, name: &str, symbol: Symbol) {
        self.log.push(symbol);
        match self.live.insert(name.to_owned(), symbol) {
            Some(earlier) => assert_eq!(earlier, symbol, "{name:?} changed its symbol"),
            None => assert!(self.issued.insert(symbol), "{symbol:?} came back"),
        }
    }

    fn keep(&mut self, roots: &[Symbol]) {
        self.live.retain(|_, symbol| roots.contains(symbol) || keyword::ALL.contains(*symbol));
    }

    fn step(&mut self, random: &mut Rng, variety: usize, builder: &PoolBuilder) {
        let text = name(random, variety);
        match random.u32(..100) {
            0..40 => {
                let symbol = self.pool.intern(&text);
                self.record(&text, symbol);
            }
            40..55 => {
                let source = format!("é{text}{}", "a".repeat(random.usize(..20)));
                let symbol = self.pool.try_intern_range(&source, 2..2 + text.len()).unwrap();
                self.record(&text, symbol);
            }
            55..60 => {
                let names: Vec<String> =
                    (0..random.usize(..150)).map(|_| name(random, variety)).collect();
                let names: Vec<&str> = names.iter().map(String::as_str).collect();
                let mut symbols = Vec::new();
                let outcome =
                    catch_unwind(AssertUnwindSafe(|| self.pool.intern_all(&names, &mut symbols)));
                assert!(outcome.is_err() || symbols.len() == names.len());
                names.iter().zip(symbols).for_each(|(name, symbol)| self.record(name, symbol));
            }
            60..83 => assert_eq!(self.pool.get(&text), self.live.get(&text).copied()),
            83..93 => {
                let mut roots: Vec<Symbol> =
                    self.live.values().copied().filter(|_| random.bool()).collect();
                // Stale roots must not keep the names that took over their slots.
                roots.extend(
                    self.issued.iter().filter(|&&symbol| !self.pool.contains(symbol)).take(20),
                );
                let before = self.live.len();
                let report = self.pool.purge(&roots);
                self.keep(&roots);
                assert_eq!(
                    (report.kept, report.freed),
                    (self.live.len(), before - self.live.len())
                );
            }
            93..95 => {
                self.pool.clear();
                self.keep(&[]);
            }
            95 => self.pool.shrink_to_fit(),
            96 => self.pool = self.pool.clone(),
            97 => self.pool = builder.clone().load_image(&self.pool.to_image()).unwrap(),
            _ => {
                let shared = SharedPool::from(self.pool.clone());
                let names: Vec<String> =
                    (0..random.usize(..40)).map(|_| name(random, variety)).collect();
                let symbols: Vec<Symbol> = names.iter().map(|name| shared.intern(name)).collect();
                assert!(symbols.iter().map(|&symbol| &shared[symbol]).eq(&names));
                assert!(
                    self.issued
                        .iter()
                        .all(|&old| shared.try_resolve(old) == self.pool.try_resolve(old))
                );
                self.pool = shared.into();
                names.iter().zip(symbols).for_each(|(name, symbol)| self.record(name, symbol));
            }
        }
    }

    fn check_everything(&self) {
        let expected: BTreeMap<Symbol, &str> =
            self.live.iter().map(|(name, &symbol)| (symbol, &**name)).collect();
        assert!(self.pool.iter().eq(expected.clone()));
        assert!(
            self.issued
                .iter()
                .all(|symbol| self.pool.try_resolve(*symbol) == expected.get(symbol).copied())
        );
        assert_eq!(self.pool.stats().text_bytes, self.live.keys().map(String::len).sum::<usize>());
    }
}

fn run(builder: PoolBuilder, seed: u64, variety: usize, fuse: Option<u32>) -> (Model, usize) {
    let builder = builder.predefined(keyword::ALL);
    let mut model =
        Model { pool: builder.clone().build(), live: [].into(), issued: [].into(), log: vec![] };
    model.record("if", keyword::IF);
    model.record("", keyword::EMPTY);
    let (mut random, mut panics) = (Rng::with_seed(seed), 0);
    FUSE.set(fuse);
    for step in 0..4000 {
        if let Err(panic) =
            catch_unwind(AssertUnwindSafe(|| model.step(&mut random, variety, &builder)))
        {
            assert_eq!(
                panic.downcast_ref(),
                Some(&"the hasher panics"),
                "seed {seed}, step {step}"
            );
            panics += 1;
        }
        assert_eq!(model.pool.len(), model.live.len(), "seed {seed}, step {step}");
        if step % 100 == 99 {
            model.check_everything();
        }
    }
    assert!(model.pool.stats().retired_slots > 0, "the run never spent a slot's generations");
    (model, panics)
}

#[test]
fn the_pool_follows_the_model_and_its_symbols_ignore_the_hasher() {
    for (seed, variety) in [(1, 12), (2, 100), (3, 3000)] {
        let (standard, _) = run(Pool::builder(), seed, variety, None);
        let (colliding, _) = run(
            Pool::builder().hasher(BuildHasherDefault::<Colliding>::new()),
            seed,
            variety,
            None,
        );
        let (counting, _) = run(Pool::builder().count_hits(true), seed, variety, None);
        assert!(standard.log == colliding.log && standard.log == counting.log);
    }
}

#[test]
fn a_hasher_that_panics_leaves_the_pool_whole() {
    let (_, panics) =
        run(Pool::builder().hasher(BuildHasherDefault::<Panicking>::new()), 4, 100, Some(0));
    assert!(panics > 100);
}

#[test]
fn a_growing_pool_numbers_names_as_string_interner_does() {
    let (mut pool, mut peer) = (Pool::new(), StringInterner::<StringBackend>::new());
    let mut random = Rng::with_seed(5);
    for _ in 0..100_000 {
        let name = format!("{}{}", name(&mut random, 500), random.u32(..100));
        assert_eq!(pool.intern(&name).index(), peer.get_or_intern(&name).to_usize());
    }
    assert!(Pool::try_from(&peer).unwrap().iter().eq(&pool));
    assert!(pool.stats().mean_probe_length < 1.5);
}
