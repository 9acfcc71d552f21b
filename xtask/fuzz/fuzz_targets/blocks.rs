//! Any text has the same tokens and symbols by blocks, with each instruction set, as one token at a time.

#![no_main]

use std::fmt::Debug;

use libfuzzer_sys::fuzz_target;
use logos::Logos;
use sympool::Pool;
use sympool::lex::{Instructions, Lexer, TokenBuffer, TokenKind, Trivia};

fn check<K: TokenKind + PartialEq + Debug + for<'source> Logos<'source, Extras = ()>>(text: &str) {
    // Some pools are small enough to refuse names.
    let pool = || Pool::builder().max_names(text.len() % 7 * 50).build();
    let (mut expected_pool, mut batch) = (pool(), TokenBuffer::default());
    let mut single = Lexer::<K>::new(text, &mut expected_pool).unwrap();
    let all: Vec<_> = single.by_ref().collect();
    for (name, instructions) in Instructions::available() {
        for trivia in [Trivia::Keep, Trivia::Skip] {
            let (mut pool, mut found) = (pool(), Vec::new());
            let mut lexer =
                Lexer::<K>::new(text, &mut pool).unwrap().with_instructions(Some(instructions));
            while lexer.next_batch(&mut batch, trivia) {
                found.extend(batch.iter());
            }
            let expected =
                all.iter().filter(|token| trivia == Trivia::Keep || !token.kind.is_trivia());
            assert_eq!(found, Vec::from_iter(expected.copied()), "{name}");
            assert_eq!(lexer.refusal(), single.refusal());
            assert!(pool.iter().eq(single.interner().iter()));
        }
    }
}

fuzz_target!(|bytes: &[u8]| {
    // Blocks stop short of the end of a text, so a short one is also tried with more after it.
    let text = String::from_utf8_lossy(bytes);
    for text in [&text, format!("{text}{}", " ;".repeat(40)).as_str()] {
        check::<sympool::c::Kind>(text);
        check::<sympool::ops::syntax::SyntaxKind>(text);
    }
});
