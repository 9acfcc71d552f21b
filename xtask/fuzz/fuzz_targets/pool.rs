//! Any sequence of the pool's operations agrees with a map, and no symbol is given out twice.

#![no_main]

use std::collections::{BTreeMap, BTreeSet};

use arbitrary::Arbitrary;
use libfuzzer_sys::fuzz_target;
use sympool::{Pool, PoolBuilder, SharedPool, Symbol};

#[derive(Arbitrary, Debug)]
enum Step<'a> {
    Intern(&'a str),
    InternRange(&'a str, u8, u8),
    /// Pieces of one text, so that a short input makes a long batch.
    InternAll(&'a str, Vec<(u8, u8)>),
    Get(&'a str),
    Resolve(u32),
    /// Keeps the names whose place among the live ones has its bit set.
    Purge(u64),
    /// Spends generations.
    Churn(u8),
    /// Adds up to 2,040 names and keeps a few, which leaves them far apart.
    Peak(u8, u8),
    Shrink,
    Reload,
    Share(Vec<&'a str>),
    /// Freezes a copy, and checks a child over it.
    Layer(Vec<&'a str>),
}

struct Model {
    builder: PoolBuilder,
    pool: Pool,
    live: BTreeMap<String, Symbol>,
    issued: BTreeSet<Symbol>,
}

impl Model {
    fn record(&mut self, name: &str, symbol: Option<Symbol>) {
        let Some(symbol) = symbol else {
            return assert!(!self.live.contains_key(name), "a known name was refused");
        };
        match self.live.insert(name.to_owned(), symbol) {
            Some(earlier) => assert_eq!(earlier, symbol),
            None => assert!(self.issued.insert(symbol), "{symbol:?} came back"),
        }
    }

    fn intern(&mut self, name: &str) {
        let symbol = self.pool.try_intern(name).ok();
        self.record(name, symbol);
    }

    fn purge(&mut self, roots: Vec<Symbol>) {
        self.live.retain(|_, symbol| roots.contains(symbol));
        assert_eq!(self.pool.purge(&roots).kept, roots.len());
    }

    fn take(&mut self, step: Step<'_>) {
        let span = |start: u8, length: u8| start as usize..start as usize + length as usize % 40;
        match step {
            Step::Intern(name) => self.intern(name),
            Step::InternRange(text, start, length) => {
                if let Some(name) = text.get(span(start, length)) {
                    let symbol = self.pool.try_intern_range(text, span(start, length)).ok();
                    self.record(name, symbol);
                }
            }
            Step::InternAll(text, pieces) => {
                let names: Vec<&str> = pieces
                    .iter()
                    .filter_map(|&(start, length)| text.get(span(start, length)))
                    .collect();
                let (mut symbols, mut one_by_one) = (Vec::new(), self.pool.clone());
                let outcome = self.pool.try_intern_all(&names, &mut symbols);
                assert_eq!(outcome.is_ok(), symbols.len() == names.len());
                assert!(
                    names
                        .iter()
                        .map_while(|name| one_by_one.try_intern(name).ok())
                        .eq(symbols.clone())
                );
                names
                    .iter()
                    .zip(symbols)
                    .for_each(|(name, symbol)| self.record(name, Some(symbol)));
            }
            Step::Get(name) => assert_eq!(self.pool.get(name), self.live.get(name).copied()),
            Step::Resolve(bits) => {
                if let Some(symbol) = Symbol::from_bits(bits) {
                    let expected = self.live.iter().find(|entry| *entry.1 == symbol);
                    assert_eq!(
                        self.pool.try_resolve(symbol),
                        expected.map(|entry| entry.0.as_str())
                    );
                }
            }
            Step::Purge(mask) => {
                let kept = self
                    .live
                    .values()
                    .enumerate()
                    .filter(|(place, _)| mask >> (place % 64) & 1 != 0);
                self.purge(kept.map(|(_, &symbol)| symbol).collect());
            }
            Step::Churn(rounds) => {
                let roots: Vec<Symbol> = self.live.values().copied().collect();
                for _ in 0..rounds % 70 {
                    self.intern("churn");
                    self.purge(roots.clone());
                }
            }
            Step::Peak(size, spacing) => {
                for number in 0..8 * u32::from(size) {
                    self.intern(&number.to_string());
                }
                self.purge(self.live.values().copied().step_by(usize::from(spacing) + 5).collect());
            }
            Step::Shrink => self.pool.shrink_to_fit(),
            Step::Reload => {
                self.pool = self
                    .builder
                    .clone()
                    .load_image(&self.pool.to_image())
                    .expect("its own image loads");
            }
            Step::Share(names) => {
                let shared = SharedPool::from(std::mem::take(&mut self.pool));
                for name in names {
                    let symbol = shared.try_intern(name).ok();
                    assert!(symbol.is_none_or(|symbol| &shared[symbol] == name));
                    self.record(name, symbol);
                }
                self.pool = shared.into();
            }
            Step::Layer(names) => {
                let mut child = self.pool.clone().freeze().child();
                for name in names {
                    let Ok(symbol) = child.try_intern(name) else { continue };
                    assert_eq!(&child[symbol], name);
                    assert!(
                        self.live
                            .get(name)
                            .map_or(!self.issued.contains(&symbol), |&old| old == symbol)
                    );
                }
                child.clear();
                assert!(child.iter().eq(&self.pool));
            }
        }
    }
}

fuzz_target!(|input: (Option<u8>, bool, Vec<Step<'_>>)| {
    let (max_names, counts_hits, steps) = input;
    let builder = Pool::builder()
        .count_hits(counts_hits)
        .max_names(max_names.map_or(usize::MAX, usize::from));
    let mut model =
        Model { pool: builder.clone().build(), builder, live: [].into(), issued: [].into() };
    for step in steps {
        model.take(step);
    }

    let expected: BTreeMap<Symbol, &str> =
        model.live.iter().map(|(name, &symbol)| (symbol, &**name)).collect();
    assert!(
        model
            .issued
            .iter()
            .all(|symbol| model.pool.try_resolve(*symbol) == expected.get(symbol).copied())
    );
    assert!(model.pool.iter().eq(expected));
});
