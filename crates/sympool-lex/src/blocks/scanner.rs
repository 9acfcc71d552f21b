//! Finds a batch of tokens, by turns with the kernel and with `logos`. It interns nothing.

use fearless_simd::{Simd, dispatch};

use super::codes::Codes;
use super::kernel::{BLOCK, Block, WINDOW};
use super::rules::Rules;
use super::{Blocks, CODES, Instructions};
use crate::buffer::Place;
use crate::lexer::next_token;
use crate::{TokenKind, Trivia};

/// The most tokens in a batch. They and their text stay in the processor's first cache until their names are interned.
pub(crate) const BATCH: usize = 512;

/// Writes tokens over the start of two slices of one length: a multiple of 64, and at most `BATCH`.
pub(crate) struct Scanner<'a, 'source, K: TokenKind, S> {
    lexer: &'a mut logos::Lexer<'source, K>,
    kinds: &'a mut [K],
    places: &'a mut [Place<S>],
    trivia: Trivia,
    batch: Batch,
}

/// What was written.
#[derive(Default)]
pub(crate) struct Batch {
    pub(crate) len: usize,
    /// A bit for each token that `logos` lexed.
    pub(crate) hard: [u64; BATCH / 64],
    pub(crate) is_last: bool,
}

impl<'a, 'source, K: TokenKind, S> Scanner<'a, 'source, K, S> {
    const BLOCKS: Blocks<K> = match K::BLOCKS {
        Some(blocks) => blocks,
        None => Blocks::names(K::ERROR, "", ""),
    };
    const RULES: &'static Rules = &Rules::of(&Self::BLOCKS.patterns);
    const CODES: &'static Codes = &Codes::of(&Self::BLOCKS.patterns);
    const KINDS: [K; CODES] = Self::BLOCKS.kinds;

    /// Leaves `lexer` after the last token. Most trivia that are not wanted are left out, but not all.
    pub(crate) fn scan(
        instructions: Instructions,
        lexer: &'a mut logos::Lexer<'source, K>,
        kinds: &'a mut [K],
        places: &'a mut [Place<S>],
        trivia: Trivia,
    ) -> Batch {
        let mut scanner = Scanner { lexer, kinds, places, trivia, batch: Batch::default() };
        dispatch!(instructions.0, simd => scanner.run(simd));
        scanner.batch
    }

    #[inline(always)]
    fn run(&mut self, simd: impl Simd) {
        let source = self.lexer.source().as_bytes();
        let space = const { Self::BLOCKS.space_kind() };
        let keeps_space = space.is_some_and(|kind| self.is_needed(kind));
        let mut offset = self.lexer.span().end;
        while self.batch.len + BLOCK <= self.kinds.len() && !self.batch.is_last {
            if let Some(window) = source[offset..].first_chunk() {
                let block = Block::classify(simd, Self::RULES, window, keeps_space);
                self.write(&block, window, offset as u32);
                offset += block.length as usize;
                if !block.is_before_hard {
                    continue;
                }
            }
            offset = self.lex_hard(offset);
        }
        self.move_to(offset);
    }

    #[inline(always)]
    fn write(&mut self, block: &Block, window: &[u8; WINDOW], offset: u32) {
        let (mut starts, mut ends) = (block.starts, block.ends);
        let (first, count) = (self.batch.len, starts.count_ones() as usize);
        let kinds = &mut self.kinds[first..][..count];
        let places = &mut self.places[first..][..count];
        let kind_of_code = &Self::KINDS;
        for index in 0..count {
            let (start, end) = (starts.trailing_zeros(), ends.trailing_zeros());
            (starts, ends) = (starts & starts.wrapping_sub(1), ends & ends.wrapping_sub(1));
            let text = window[start as usize..].first_chunk().expect("the window is long enough");
            let mut code = Self::CODES.by_start(text);
            if Self::CODES.has_words {
                code = Self::CODES.word_or(text, end - start, code);
            }
            kinds[index] = kind_of_code[usize::from(code)];
            places[index] = Place { start: offset + start, end: offset + end, symbol: None };
        }
        self.batch.len += count;
    }

    /// Lexes the token at `offset` with `logos`, and any more that no block could start with. Returns where they end.
    #[inline(never)]
    fn lex_hard(&mut self, offset: usize) -> usize {
        self.move_to(offset);
        loop {
            let Some((kind, range)) = next_token(self.lexer) else {
                self.batch.is_last = true;
                break;
            };
            if self.is_needed(kind) {
                let index = self.batch.len;
                (self.kinds[index], self.places[index]) = (kind, Place::new(range, None));
                self.batch.hard[index / 64] |= 1 << (index % 64);
                self.batch.len += 1;
            }
            let rest = self.lexer.remainder().as_bytes();
            if self.batch.len == self.kinds.len() || Self::may_start_block(rest) {
                break;
            }
        }
        self.lexer.span().end
    }

    /// A block that has only white space before a hard token is wasted, as it would be between the lines of a comment.
    #[inline(always)]
    fn may_start_block(rest: &[u8]) -> bool {
        let Some(window) = rest.first_chunk::<WINDOW>() else { return false };
        let first = window.iter().find(|&&byte| !Self::RULES.is_space(byte));
        first.is_none_or(|&byte| Self::RULES.opens(byte))
    }

    /// A name is interned even if it is then dropped.
    #[inline(always)]
    fn is_needed(&self, kind: K) -> bool {
        self.trivia.keeps(kind) || kind.is_name()
    }

    #[inline(always)]
    fn move_to(&mut self, offset: usize) {
        self.lexer.bump(offset - self.lexer.span().end);
    }
}
