//! Generates text that is likely to show a mistake in a declaration.

use std::collections::{BTreeSet, HashMap};
use std::mem::{self, Discriminant};

use fastrand::Rng;
use logos::Logos;

use super::byte_set::ByteSet;
use super::{Blocks, WINDOW};

/// Parts of tokens that many languages have; then a letter, a symbol, a space, a mark and a digit beyond ASCII.
const FRAGMENTS: &str = "a Z 0 9 0x 1e 1e+ 1e- 1. // /* */ .. -- \\u \"\" r# é → \u{A0} \u{301} 𝟘";
/// What each ASCII character is tried beside.
const NEIGHBOURS: [&str; 5] = ["a", "0", " ", "\"a\"", "'a'"];
const LEARNED_PER_KIND: usize = 3;
const LONGEST_LEARNED: usize = 32;
const RANDOM_CASES: usize = 10_000;
const TEXT_BYTES: usize = 4096;

/// A case is a few pieces run together, and a text is many cases with space between them.
pub(super) struct Samples<K> {
    pieces: BTreeSet<String>,
    /// How many tokens of each kind were taken from the user's sources.
    learned: HashMap<Discriminant<K>, usize>,
    space: char,
    /// A name of one letter.
    name: char,
}

impl<K: for<'source> Logos<'source, Source = str, Extras: Default>> Samples<K> {
    pub(super) fn new(blocks: &Blocks<K>) -> Samples<K> {
        let fixed = blocks.fixed_tokens().map(|(text, _)| text);
        let marks =
            ascii().filter(|mark| mark.is_ascii_punctuation() || mark.is_ascii_whitespace());
        let pieces =
            fixed.chain(FRAGMENTS.split(' ')).map(String::from).chain(marks.map(String::from));
        let last_of = |set: ByteSet| ascii().rfind(|&character| set.contains(character as u8));
        Samples {
            pieces: pieces.collect(),
            learned: HashMap::new(),
            space: last_of(blocks.patterns.space).unwrap_or(' '),
            name: last_of(blocks.patterns.names.first).unwrap_or('z'),
        }
    }

    /// Adds a few short tokens of each kind in `source` to the pieces.
    pub(super) fn learn(&mut self, source: &str) {
        for (kind, span) in K::lexer(source).spanned() {
            let Ok(kind) = kind else { continue };
            let count = self.learned.entry(mem::discriminant(&kind)).or_default();
            let text = &source[span];
            if *count < LEARNED_PER_KIND
                && text.len() <= LONGEST_LEARNED
                && !self.pieces.contains(text)
            {
                self.pieces.insert(text.to_owned());
                *count += 1;
            }
        }
    }

    pub(super) fn texts(&self) -> Vec<String> {
        let (mut texts, mut text) = (Vec::new(), String::new());
        for case in self.cases() {
            text.extend([self.space, self.name, self.space]);
            text += &case;
            if text.len() >= TEXT_BYTES || self.swallows_the_rest(&case) {
                texts.push(self.padded(&text));
                text.clear();
            }
        }
        texts.push(self.padded(&text));
        texts
    }

    /// Blocks stop short of the end of a source. This adds enough space for them to reach all of `text`.
    pub(super) fn padded(&self, text: &str) -> String {
        format!("{text}{}", String::from_iter([self.space; WINDOW]))
    }

    /// Every two pieces, every ASCII character with its neighbours, and random runs of more pieces.
    fn cases(&self) -> impl Iterator<Item = String> {
        let pieces = Vec::from_iter(self.pieces.iter().map(String::as_str));
        let pairs = (self.pieces.iter())
            .flat_map(|first| self.pieces.iter().map(move |second| format!("{first}{second}")));
        let characters = ascii().flat_map(|character| {
            let around =
                move |other| [format!("{other}{character}"), format!("{character}{other}")];
            NEIGHBOURS.into_iter().flat_map(around)
        });
        let mut random = Rng::with_seed(0);
        let runs = (0..RANDOM_CASES).map(move |_| {
            (0..random.u32(3..6))
                .map(|_| pieces[random.u32(..pieces.len() as u32) as usize])
                .collect()
        });
        pairs.chain(characters).chain(runs)
    }

    /// Whether it opens a quote or a comment, which would hide the cases after it.
    fn swallows_the_rest(&self, case: &str) -> bool {
        let text = format!("{case}{}{}", self.space, self.name);
        K::lexer(&text).spanned().last().is_none_or(|(_, span)| span.len() != 1)
    }
}

fn ascii() -> impl DoubleEndedIterator<Item = char> {
    '\0'..='\x7F'
}
