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
use sympool_bench::corpus::Corpus;
use sympool_bench::{Race, ops_source, report_at_least, report_at_most};

trait Language: TokenKind + for<'source> Logos<'source, Extras = ()> {}
impl<K: TokenKind + for<'source> Logos<'source, Extras = ()>> Language for K {}

const NEW: &str = "sympool, TokenBuffer::new";
const REUSED: &str = "sympool, one buffer for all files";
const ONE_BY_ONE: &str = "sympool, without vectors";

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
fn into_new_buffers<K: Language>(files: &[String], pool: &mut Pool) {
    for text in files {
        black_box(TokenBuffer::<K>::new(lexer(text, pool)).expect("the pool has no limits"));
    }
}

#[inline(never)]
fn into_one_buffer<K: Language, I: Interner>(
    files: &[String],
    mut interner: I,
    instructions: Option<Instructions>,
    tokens: &mut TokenBuffer<K, I::Symbol>,
) -> I {
    for text in files {
        let mut lexer = lexer(text, &mut interner).with_instructions(instructions);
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
    race.add_prepared(NEW, pool, |pool| into_new_buffers::<K>(files, pool));
    let sets = Instructions::available().map(|(name, set)| (name, Some(set)));
    for (name, set) in sets.chain([("no vectors", None)]) {
        let (mut tokens, mut unnamed) = Default::default();
        race.add(format!("sympool, {name}"), move || {
            into_one_buffer::<K, _>(files, pool(), set, &mut tokens)
        });
        race.add(format!("sympool, {name}, no interning"), move || {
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
    report_at_least(&format!("{NEW} against {}", peer.name), peer.seconds / timings.seconds(NEW), target);
}

fn main() {
    let only = std::env::args().nth(1).unwrap_or("sipo".into());
    if only.contains('s') { compare::<c::Kind>(&Corpus::sqlite(), 2.0); }
    if only.contains('p') { compare::<c::Kind>(&Corpus::preprocessed_sqlite(), 2.0); }
    if only.contains('i') && sympool_bench::corpus::linux().is_some() {
        compare::<c::Kind>(&Corpus::drivers(), 1.8);
    }
    let ops = Corpus { name: "generated .ops", files: vec![ops_source::program(100_000)], rounds: 31 };
    if only.contains('o') { compare::<SyntaxKind>(&ops, 1.5); }
}
