//! Random interleavings of the pool's operations, checked against a map and against `string-interner`.

#![allow(clippy::incompatible_msrv, reason = "tests are built with the pinned Rust")]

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
                for (name, symbol) in names.iter().zip(symbols) {
                    self.record(name, symbol);
                }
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
                for (name, symbol) in names.iter().zip(symbols) {
                    self.record(name, symbol);
                }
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

/// The rule for symbols, with no care for cost: each name takes the lowest index that is free and not spent.
#[derive(Default)]
struct LongLife {
    generations: Vec<u32>,
    reusable: BTreeSet<usize>,
    live: BTreeMap<Symbol, String>,
    issued: u64,
}

impl LongLife {
    fn add(&mut self, intern: impl FnOnce(&str) -> Symbol) {
        let index = self.reusable.pop_first().unwrap_or(self.generations.len());
        self.generations.resize(self.generations.len().max(index + 1), 0);
        self.generations[index] += 1;
        let name = format!("n{}", self.issued);
        let symbol = intern(&name);
        assert_eq!(symbol.to_bits(), (index as u32) << 6 | self.generations[index]);
        self.live.insert(symbol, name);
        self.issued += 1;
    }

    /// Returns the survivors.
    fn keep(&mut self, mut survives: impl FnMut(Symbol) -> bool) -> Vec<Symbol> {
        let freed = self.live.extract_if(.., |&symbol, _| !survives(symbol));
        let indices = freed.map(|(symbol, _)| symbol.index());
        self.reusable.extend(indices.filter(|&index| self.generations[index] < 63));
        self.live.keys().copied().collect()
    }

    fn check(&self, pool: &Pool, random: &mut Rng) {
        assert!(pool.iter().eq(self.live.iter().map(|(&symbol, name)| (symbol, &**name))));
        assert!(self.live.iter().all(|(&symbol, name)| pool.get(name) == Some(symbol)));
        for _ in 0..200 {
            let bits = random.u32(..self.generations.len() as u32 + 2) << 6 | random.u32(1..64);
            let symbol = Symbol::from_bits(bits).unwrap();
            assert_eq!(pool.try_resolve(symbol), self.live.get(&symbol).map(|name| &**name));
        }
        let stats = pool.stats();
        assert_eq!(
            stats.retired_slots,
            self.generations.len() - self.live.len() - self.reusable.len()
        );
        assert_eq!(stats.names_left, (63 << 26) - self.issued);
    }
}

#[test]
fn through_peaks_and_retirement_symbols_follow_the_rule_and_cost_follows_the_live_names() {
    for seed in 0..3 {
        let mut model = LongLife::default();
        let mut pool = Pool::new();
        let mut random = Rng::with_seed(seed);
        let mut versions = BTreeSet::new();
        for round in 0..700 {
            let is_peak = round % 150 == 20 * seed + 10;
            let count = if is_peak { random.usize(5000..12_000) } else { random.usize(..500) };
            if random.u8(..5) == 0 {
                let shared = SharedPool::from(pool);
                for _ in 0..count {
                    model.add(|name| shared.intern(name));
                }
                assert!(model.live.iter().all(|(&symbol, name)| shared[symbol] == *name));
                pool = shared.into();
            } else {
                for _ in 0..count {
                    model.add(|name| pool.intern(name));
                }
            }
            if random.u8(..10) == 0 {
                model.check(&pool, &mut random);
            }

            // A few names live long, wherever they are. Of the others, any share survives a purge.
            let share = random.choice([0, 0, 0, 3, 50, 90]).unwrap();
            let lives_long = |symbol: Symbol| symbol.to_bits().wrapping_mul(0x9E37_79B9) < 1 << 22;
            let roots = model
                .keep(|symbol| lives_long(symbol) && round % 250 != 0 || random.u8(..100) < share);
            pool.purge(&roots);
            let reserved = pool.stats().reserved_bytes;
            assert!(
                reserved <= 150 * roots.len() + 8000 + model.reusable.len(),
                "{reserved} bytes"
            );

            match if round == 0 { 0 } else { random.u8(..30) } {
                0 | 1 => {
                    let image = pool.to_image();
                    versions.insert(image[8]);
                    pool = Pool::builder().load_image(&image).unwrap();
                    assert_eq!(pool.to_image(), image);
                }
                2 => pool = serde_json::from_str(&serde_json::to_string(&pool).unwrap()).unwrap(),
                3 => pool = postcard::from_bytes(&postcard::to_allocvec(&pool).unwrap()).unwrap(),
                4 => {
                    pool = Pool::builder()
                        .load_image(&pool.freeze().child().freeze().to_image())
                        .unwrap()
                }
                5 => pool.shrink_to_fit(),
                _ => continue,
            }
            model.check(&pool, &mut random);
        }
        assert!(versions.into_iter().eq([1, 2]));
        assert!(pool.stats().retired_slots > 2000);
    }
}

#[test]
fn a_purge_is_due_before_a_limit_refuses_what_would_fit() {
    let mut random = Rng::with_seed(6);
    for _ in 0..60 {
        let (max_names, max_bytes) = (random.usize(1..300), random.usize(40..6000));
        let mut pool = SharedPool::from(
            Pool::builder().max_names(max_names).max_text_bytes(max_bytes).build(),
        );
        let is_shared = random.bool();
        let (most_live, mut live, mut live_bytes) = (random.usize(..max_names), Vec::new(), 0);
        for number in 0..600 {
            let name = format!("{number:width$}", width = random.usize(..40));
            let (symbol, is_due) = if is_shared {
                (pool.try_intern(&name).unwrap(), pool.should_purge())
            } else {
                pool.with_pool(|pool| (pool.try_intern(&name).unwrap(), pool.should_purge()))
            };
            // The live names always leave room for one more.
            if live.len() < most_live && live_bytes + name.len() + 40 <= max_bytes && random.bool()
            {
                live.push(symbol);
                live_bytes += name.len();
            }
            if is_due {
                pool.purge(&live);
                assert!(!pool.should_purge());
            }
        }
    }
}
