//! Lexing C on one thread: logos alone, and with each interner behind it.

use std::hash::BuildHasher;
use std::hint::black_box;

use logos::Logos;
use string_interner::StringInterner;
use string_interner::backend::{Backend, BufferBackend, StringBackend};
use sympool::Pool;
use sympool::c::Kind;
use sympool::lex::{Interner, Lexer};
use sympool_bench::corpus::{Corpus, DRIVERS};
use sympool_bench::{Race, report_at_least};

/// Every contender sums a number from each token, which keeps the work from being optimized away.
#[inline(never)]
fn with_logos_alone(files: &[String]) -> usize {
    let mut sum = 0;
    for text in files {
        for (kind, span) in Kind::lexer(text).spanned() {
            sum += kind.unwrap_or(Kind::Error) as usize + span.end;
        }
    }
    sum
}

#[inline(never)]
fn with_lexer<I: Interner>(files: &[String], mut interner: I) -> I {
    let mut sum = 0;
    for text in files {
        for token in Lexer::<Kind, I>::new(text, &mut interner).expect("the file is below 4 GiB") {
            sum += token.kind as usize
                + usize::from(token.range.end())
                + token.symbol.map_or(0, I::index_of);
        }
    }
    black_box(sum);
    interner
}

/// The loop that a user of string-interner would write, with nothing of ours in it.
#[inline(never)]
fn by_hand<B: Backend, H: BuildHasher + Default>(files: &[String]) -> StringInterner<B, H> {
    let (mut interner, mut sum) = (StringInterner::<B, H>::new(), 0);
    for text in files {
        let mut lexer = Kind::lexer(text);
        while let Some(kind) = lexer.next() {
            sum += kind.unwrap_or(Kind::Error) as usize + lexer.span().end;
            if kind == Ok(Kind::Identifier) {
                sum += string_interner::Symbol::to_usize(interner.get_or_intern(lexer.slice()));
            }
        }
    }
    black_box(sum);
    interner
}

fn main() {
    type Fold = foldhash::fast::RandomState;
    type Fx = rustc_hash::FxBuildHasher;
    const FLOOR: &str = "logos alone";
    for corpus in Corpus::all() {
        let files = &corpus.files;
        let mut timings = Race::new()
            .add(FLOOR, || with_logos_alone(files))
            .add("sympool", || with_lexer(files, Pool::new()))
            .add("string-interner string, foldhash", || by_hand::<StringBackend, Fold>(files))
            .add("string-interner string, Fx", || by_hand::<StringBackend, Fx>(files))
            .add("string-interner buffer, foldhash", || by_hand::<BufferBackend, Fold>(files))
            .add("string-interner buffer, Fx", || by_hand::<BufferBackend, Fx>(files))
            .add("string-interner buffer, through Lexer", || {
                with_lexer(files, StringInterner::<BufferBackend>::new())
            })
            .run(corpus.rounds);
        println!("\nlexing {}: {} bytes", corpus.name, corpus.bytes());
        for timing in &timings.0 {
            println!(
                "  {:<44} {:>7.0} MB/s",
                timing.name,
                corpus.bytes() as f64 / 1e6 / timing.seconds
            );
        }
        timings.0.retain(|timing| timing.name != FLOOR);
        let (peer, target) =
            (timings.fastest_peer(), if corpus.name == DRIVERS { 1.25 } else { 1.1 });
        report_at_least(
            &format!("sympool against {}", peer.name),
            peer.seconds / timings.seconds("sympool"),
            target,
        );
    }
}
