//! Checks a declaration against the `logos` enum that it describes.

use std::fmt::Debug;
use std::iter;

use logos::Logos;
use sympool_intern::Pool;

use super::Instructions;
use super::samples::Samples;
use crate::{Lexer, Token, TokenBuffer, TokenKind, Trivia};

/// How many characters a report quotes of a token, and of the text on each side of its start.
const QUOTED: usize = 20;

/// Checks, for a test, that [`K::BLOCKS`](TokenKind::BLOCKS) changes no token and no symbol.
///
/// It lexes `sources` with `logos` alone and by blocks: with and without trivia, and with each instruction set that
/// runs here. It does the same with generated text, which is the same on every run, and in which the declared tokens,
/// other characters and tokens from `sources` run into each other. So give it an example of each kind of token that
/// is not declared. It does not compare the lexer's extras.
///
/// See [`Blocks`](crate::Blocks) for an example.
///
/// # Panics
///
/// At the first token that differs, with its place and both readings of it. Also if `K` declares no blocks, or if a
/// source cannot be lexed.
#[track_caller]
pub fn assert_blocks_agree<K>(sources: &[&str])
where
    K: TokenKind + PartialEq + Debug + for<'source> Logos<'source, Extras: Default>,
{
    let blocks = K::BLOCKS.expect("the language declares its `TokenKind::BLOCKS`");
    let mut samples = Samples::new(&blocks);
    for (index, source) in sources.iter().enumerate() {
        for text in [source, samples.padded(source).as_str()] {
            if let Some(difference) = first_difference::<K>(text) {
                panic!("blocks and logos disagree in sources[{index}], {difference}");
            }
        }
        samples.learn(source);
    }
    if let Some(difference) = samples.texts().iter().find_map(|text| first_difference::<K>(text)) {
        panic!("blocks and logos disagree in generated text, {difference}");
    }
}

/// A token, and the name that its symbol stands for.
type Reading<'a, K> = (Token<K>, Option<&'a str>);

/// A source as one way of lexing sees it.
struct Lexed<K> {
    tokens: TokenBuffer<K>,
    pool: Pool,
}

impl<K: TokenKind + for<'source> Logos<'source, Extras: Default>> Lexed<K> {
    fn new(source: &str, instructions: Option<Instructions>, trivia: Trivia) -> Lexed<K> {
        let (mut tokens, mut pool) = (TokenBuffer::default(), Pool::with_predefined(K::KEYWORDS));
        Lexer::new(source, &mut pool)
            .and_then(|lexer| lexer.with_instructions(instructions).fill(&mut tokens, trivia))
            .unwrap_or_else(|error| panic!("{error}"));
        Lexed { tokens, pool }
    }

    /// It ends with `None`, so that a missing token is a difference.
    fn readings(&self) -> impl Iterator<Item = Option<Reading<'_, K>>> {
        let read = |token: Token<K>| Some((token, token.symbol.map(|symbol| &self.pool[symbol])));
        self.tokens.iter().map(read).chain([None])
    }
}

fn first_difference<K>(source: &str) -> Option<String>
where
    K: TokenKind + PartialEq + Debug + for<'source> Logos<'source, Extras: Default>,
{
    // A declaration is checked even on a processor that would not use it.
    let mut sets = Vec::from_iter(Instructions::available());
    if sets.is_empty() {
        sets.push(("emulated", Instructions::baseline()));
    }
    for trivia in [Trivia::Keep, Trivia::Skip] {
        let by_logos = Lexed::<K>::new(source, None, trivia);
        for &(name, instructions) in &sets {
            let by_blocks = Lexed::<K>::new(source, Some(instructions), trivia);
            for (expected, found) in iter::zip(by_logos.readings(), by_blocks.readings()) {
                if expected != found {
                    return Some(format!("{} ({name})", describe(source, [expected, found])));
                }
            }
        }
    }
    None
}

fn describe<K: Debug>(source: &str, readings: [Option<Reading<'_, K>>; 2]) -> String {
    let start = readings.iter().flatten().map(|(token, _)| token.range.start()).min();
    let (before, after) = source.split_at(start.map_or(0, usize::from));
    let line = before.matches('\n').count() + 1;
    let line_so_far = before.rsplit('\n').next().unwrap_or_default();
    let column = line_so_far.chars().count() + 1;
    let before = String::from_iter(line_so_far.chars().skip((column - 1).saturating_sub(QUOTED)));
    let quote = |text: &str| String::from_iter(text.chars().take(QUOTED));
    let [expected, found] = readings.map(|reading| {
        let Some((Token { kind, range, .. }, name)) = reading else {
            return "no more tokens".to_owned();
        };
        let respelled = name.filter(|&name| name != &source[range]);
        let interned =
            respelled.map_or_else(String::new, |name| format!(", interned as {:?}", quote(name)));
        format!("{kind:?} {:?} at {range:?}{interned}", quote(&source[range]))
    });
    format!(
        "line {line}, column {column}, between {before:?} and {:?}\n  logos:  {expected}\n  blocks: {found}",
        quote(after)
    )
}
