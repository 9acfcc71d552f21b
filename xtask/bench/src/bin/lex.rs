//! Lexing into a buffer on one thread, beside logos with string-interner filling a vector.

use std::hash::BuildHasher;
use std::hint::black_box;
use std::ops::Range;

use logos::Logos;
use string_interner::StringInterner;
use string_interner::backend::{Backend, BucketBackend, BufferBackend, StringBackend};
use sympool::lex::{Instructions, Interner, Lexer, TokenBuffer, TokenKind, Trivia};
use sympool::ops::syntax::SyntaxKind;
use sympool::{InternError, Pool, Predefined, Symbol, c};
use sympool_bench::corpus::{self, Corpus};
use sympool_bench::{Race, ops_source, report_at_least, report_at_most};

trait Language: TokenKind + for<'source> Logos<'source, Extras = ()> {}
impl<K: TokenKind + for<'source> Logos<'source, Extras = ()>> Language for K {}

const NEW: &str = "sympool, TokenBuffer::new";
const SCALAR: &str = "sympool, the same with no vectors";
const ITERATOR: &str = "sympool, Lexer into new vectors";

/// Gives every name the same symbol, to time the scanner alone.
struct Nowhere(Symbol);

impl Interner for Nowhere {
    type Symbol = Symbol;
    fn intern_name(&mut self, _: &str, _: Range<usize>) -> Result<Symbol, InternError> {
        Ok(self.0)
    }
    fn starts_with(&self, _: Predefined) -> bool {
        true
    }
    fn index_of(_: Symbol) -> usize {
        usize::MAX
    }
}

fn lexer<'a, K: Language, I: Interner>(text: &'a str, interner: &'a mut I) -> Lexer<'a, 'a, K, I> {
    Lexer::new(text, interner).expect("the file is below 4 GiB")
}

#[inline(never)]
fn into_new_buffers<K: Language>(files: &[String], pool: &mut Pool, has_vectors: bool) {
    for text in files {
        let lexer = lexer(text, pool);
        let lexer = if has_vectors { lexer } else { lexer.with_instructions(None) };
        black_box(TokenBuffer::<K>::new(lexer).expect("the pool has no limits"));
    }
}

/// The plainest way to fill a buffer, which no other may be slower than.
#[inline(never)]
fn by_iterator<K: Language>(files: &[String], pool: &mut Pool) {
    for text in files {
        let (mut kinds, mut places) = (Vec::new(), Vec::new());
        for token in &mut lexer::<K, _>(text, pool) {
            if !token.kind.is_trivia() {
                kinds.push(token.kind);
                places.push((token.range, token.symbol));
            }
        }
        black_box((kinds, places));
    }
}

#[inline(never)]
fn into_one_buffer<K: Language, I: Interner>(
    files: &[String],
    mut interner: I,
    instructions: Instructions,
    tokens: &mut TokenBuffer<K, I::Symbol>,
) -> I {
    for text in files {
        let mut lexer = lexer(text, &mut interner).with_instructions(Some(instructions));
        lexer.fill(tokens, Trivia::Skip).expect("the pool has no limits");
        black_box(&tokens);
    }
    interner
}

/// The loop that a user of logos would write, with nothing of ours in it. It tells no keywords and normalizes no names.
#[inline(never)]
fn by_hand<K: Language, S>(
    files: &[String],
    tokens: &mut Vec<(K, u32, u32, Option<S>)>,
    mut intern: impl FnMut(&str) -> S,
) {
    for text in files {
        tokens.clear();
        let mut lexer = K::lexer(text);
        while let Some(kind) = lexer.next() {
            let (kind, span) = (kind.unwrap_or(K::ERROR), lexer.span());
            if !kind.is_trivia() {
                let symbol = kind.is_name().then(|| intern(lexer.slice()));
                tokens.push((kind, span.start as u32, span.end as u32, symbol));
            }
        }
        black_box(&tokens);
    }
}

/// The peer keeps its vector from file to file and from round to round, which is its best.
fn add_peer<'a, K: Language + 'a, B: Backend + 'a, H: BuildHasher + Default>(
    race: &mut Race<'a>,
    name: &str,
    files: &'a [String],
) {
    let mut tokens = Vec::new();
    race.add(format!("string-interner {name}"), move || {
        let mut interner = StringInterner::<B, H>::new();
        by_hand::<K, _>(files, &mut tokens, |name| interner.get_or_intern(name));
        interner
    });
}

fn compare<K: Language>(corpus: &Corpus, target: f64) {
    type Fold = foldhash::fast::RandomState;
    type Fx = rustc_hash::FxBuildHasher;
    let files = &corpus.files;
    let pool = || Pool::with_predefined(K::KEYWORDS);
    let mut race = Race::new();
    add_peer::<K, StringBackend, Fold>(&mut race, "string, foldhash", files);
    add_peer::<K, StringBackend, Fx>(&mut race, "string, Fx", files);
    add_peer::<K, BufferBackend, Fold>(&mut race, "buffer, foldhash", files);
    add_peer::<K, BufferBackend, Fx>(&mut race, "buffer, Fx", files);
    add_peer::<K, BucketBackend, Fold>(&mut race, "bucket, foldhash", files);
    add_peer::<K, BucketBackend, Fx>(&mut race, "bucket, Fx", files);
    race.add_prepared(NEW, pool, |pool| into_new_buffers::<K>(files, pool, true));
    race.add_prepared(SCALAR, pool, |pool| into_new_buffers::<K>(files, pool, false));
    race.add_prepared(ITERATOR, pool, |pool| by_iterator::<K>(files, pool));
    for (name, set) in Instructions::available() {
        let (mut tokens, mut unnamed) = Default::default();
        race.add(format!("sympool, one buffer, {name}"), move || {
            into_one_buffer::<K, _>(files, pool(), set, &mut tokens)
        });
        race.add(format!("sympool, scanner alone, {name}"), move || {
            into_one_buffer::<K, _>(files, Nowhere(pool().intern("")), set, &mut unnamed)
        });
    }
    let timings = race.run(corpus.rounds);
    let peer = timings.fastest_peer();
    println!("\nlexing {}: {} bytes", corpus.name, corpus.bytes());
    for timing in &timings.0 {
        let speed = corpus.bytes() as f64 / 1e6 / timing.seconds;
        println!("  {:<44} {speed:>7.0} MB/s {:>6.2}x", timing.name, peer.seconds / timing.seconds);
    }
    let ratio = peer.seconds / timings.seconds(NEW);
    report_at_least(&format!("TokenBuffer::new against {}", peer.name), ratio, target);
    let ratio = timings.seconds(ITERATOR) / timings.seconds(SCALAR);
    report_at_least("no vectors against the iterator", ratio, 1.0);
}

/// What it costs to set up for blocks, on pieces of real C in a pool that has their names.
fn compare_small_sources(corpus: &Corpus) {
    let pieces = corpus.files[0].as_bytes().chunks_exact(200);
    let files: Vec<String> =
        pieces.map(|piece| String::from_utf8_lossy(piece).into_owned()).collect();
    let mut pool = Pool::new();
    by_iterator::<c::Kind>(&files, &mut pool);
    let timings = Race::new()
        .add_prepared(NEW, || pool.clone(), |pool| into_new_buffers::<c::Kind>(&files, pool, true))
        .add_prepared(ITERATOR, || pool.clone(), |pool| by_iterator::<c::Kind>(&files, pool))
        .run(corpus.rounds);
    println!("\nlexing {} in sources of 200 bytes", corpus.name);
    timings.print(files.len(), "source");
    report_at_most(
        "time over the iterator's",
        timings.seconds(NEW) / timings.seconds(ITERATOR),
        1.2,
    );
}

fn main() {
    let preprocessed = Corpus::preprocessed_sqlite();
    compare::<c::Kind>(&Corpus::sqlite(), 2.0);
    compare::<c::Kind>(&preprocessed, 2.0);
    if corpus::linux().is_some() {
        compare::<c::Kind>(&Corpus::drivers(), 1.8);
    }
    let files = vec![ops_source::program(100_000)];
    compare::<SyntaxKind>(&Corpus { name: "generated .ops", files, rounds: 31 }, 1.5);
    compare_small_sources(&preprocessed);
}
