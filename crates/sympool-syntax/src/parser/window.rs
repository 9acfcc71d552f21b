//! The tokens around the parser's place: some that lie ahead, and all to which it may go back.

use sympool_diagnostics::{TextRange, TextSize};
use sympool_intern::{LentPool, Symbol};
use sympool_lex::{Lexer, Token, TokenBuffer, Trivia};

use crate::Syntax;

/// How many tokens after the current one are always at hand, unless the text ends.
pub(super) const MAX_LOOKAHEAD: usize = 256;

/// A sign that the text lacks, and that the parser reads as if it were there.
#[derive(Clone, Copy, Default)]
pub(crate) struct Repair {
    /// Its index in [`Syntax::SIGNS`].
    pub(super) sign: u8,
    /// Whether it stands before the place at which the error shows.
    pub(super) is_guess: bool,
}

/// A token, with its fields laid out so that `repair` takes no room.
///
/// The parser copies these whole. Reading one in a piece after it was written field by field would stall the processor.
#[derive(Clone, Copy)]
pub(super) struct Slot<K> {
    pub(super) kind: K,
    /// Empty only for a repair and for the end. A repair lies where the token before it ends.
    pub(super) range: TextRange,
    pub(super) symbol: Option<Symbol>,
    /// What it stands for, if it is a repair.
    pub(super) repair: Repair,
}

/// A token's *position* is how many come before it in the text, repairs included.
pub(super) struct Window<'a, K: Syntax> {
    pub(super) lexer: Lexer<'a, 'a, K, LentPool<'a>>,
    batch: TokenBuffer<K>,
    /// Once all is lexed, the last is of the kind [`Syntax::END`].
    slots: Vec<Slot<K>>,
    /// The position of the first slot.
    dropped: usize,
    /// That of the current token among the slots.
    index: usize,
    /// The index at which more must be lexed.
    refill_at: usize,
    /// How many callers may yet go back. While any may, no slot is dropped.
    pub(super) holds: usize,
    /// The repairs whose offsets the lexer has yet to pass, the last one first.
    planned: Vec<(TextSize, K, Repair)>,
}

impl<'a, K: Syntax> Window<'a, K> {
    /// `planned` is in the order of the text.
    pub(super) fn new(
        text: &'a str,
        pool: &'a mut LentPool<'a>,
        mut planned: Vec<(TextSize, K, Repair)>,
    ) -> Window<'a, K> {
        planned.reverse();
        let mut window = Window {
            lexer: Lexer::new(text, pool).expect("a source is shorter than the lexer's limit"),
            batch: TokenBuffer::default(),
            slots: Vec::new(),
            dropped: 0,
            index: 0,
            refill_at: 0,
            holds: 0,
            planned,
        };
        window.refill();
        window
    }

    #[inline]
    pub(super) fn position(&self) -> usize {
        self.dropped + self.index
    }

    #[inline]
    pub(super) fn current(&self) -> Slot<K> {
        self.slots[self.index]
    }

    /// The tokens after the current one, without the end.
    #[inline]
    pub(super) fn ahead(&self) -> impl Iterator<Item = Token<K>> {
        let slots = self.slots[self.index + 1..].iter().take(MAX_LOOKAHEAD);
        slots.map(Slot::token).take_while(|token| token.kind != K::END)
    }

    #[inline]
    pub(super) fn kind_ahead(&self, distance: usize) -> K {
        self.slots.get(self.index + distance).map_or(K::END, |slot| slot.kind)
    }

    /// The tokens that are still held, from the one before the current backwards, each with its text.
    pub(super) fn behind(&self) -> impl Iterator<Item = (&'a str, TextRange)> {
        let slots = self.slots[..self.index].iter().rev();
        slots.map(|slot| (self.text_of(slot), slot.range))
    }

    /// The text of a token at some distance, even if it is a repair.
    pub(super) fn text_ahead(&self, distance: usize) -> &'a str {
        self.slots.get(self.index + distance).map_or("", |slot| self.text_of(slot))
    }

    /// The current token must not be the end.
    #[inline]
    pub(super) fn advance(&mut self) {
        self.index += 1;
        if self.index >= self.refill_at {
            self.refill();
        }
    }

    /// The position must have been reached since the oldest hold.
    #[inline]
    pub(super) fn go_back(&mut self, position: usize) {
        self.index = position - self.dropped;
    }

    /// How many tokens have been lexed from a position on.
    pub(super) fn count_from(&self, position: usize) -> usize {
        self.dropped + self.slots.len() - position
    }

    /// Whether the end of the text is at a position.
    pub(super) fn ends_at(&self, position: usize) -> bool {
        self.slots.get(position - self.dropped).is_some_and(|slot| slot.kind == K::END)
    }

    /// Puts a repair before the token at a position, which is not before the current one.
    pub(super) fn insert(&mut self, position: usize, kind: K, repair: Repair) {
        let index = position - self.dropped;
        let offset = index.checked_sub(1).map_or(0.into(), |before| self.slots[before].range.end());
        let range = TextRange::empty(offset);
        self.slots.insert(index, Slot { kind, range, symbol: None, repair });
    }

    /// Takes back an [`insert`](Window::insert).
    pub(super) fn remove(&mut self, position: usize) {
        self.slots.remove(position - self.dropped);
        self.refill_at = self.refill_at.min(self.refill_point());
    }

    fn text_of(&self, slot: &Slot<K>) -> &'a str {
        if slot.range.is_empty() && slot.kind != K::END {
            K::SIGNS[usize::from(slot.repair.sign)]
        } else {
            &self.lexer.source()[slot.range]
        }
    }

    fn is_complete(&self) -> bool {
        self.slots.last().is_some_and(|slot| slot.kind == K::END)
    }

    fn refill_point(&self) -> usize {
        if self.is_complete() { usize::MAX } else { self.slots.len().saturating_sub(MAX_LOOKAHEAD) }
    }

    #[inline(never)]
    fn refill(&mut self) {
        if self.holds == 0 {
            self.slots.drain(..self.index);
            self.dropped += std::mem::take(&mut self.index);
        }
        while self.index >= self.refill_point() {
            self.lex_batch();
        }
        self.refill_at = self.refill_point();
    }

    fn lex_batch(&mut self) {
        let text = self.lexer.source();
        if self.lexer.next_batch(&mut self.batch, Trivia::Skip) {
            self.slots.extend(self.batch.iter().map(|token| Slot {
                kind: token.kind.refined(text, token.range),
                range: token.range,
                symbol: token.symbol,
                repair: Repair::default(),
            }));
        } else {
            self.slots.push(Slot::end(TextSize::of(text)));
        }
        let reached = self.slots.last().map_or(0.into(), |slot| slot.range.start());
        while let Some((offset, kind, repair)) = self.planned.pop_if(|(at, ..)| *at <= reached) {
            let index = self.slots.partition_point(|slot| slot.range.start() < offset);
            self.insert(self.dropped + index, kind, repair);
        }
    }
}

impl<K: Syntax> Slot<K> {
    pub(super) fn end(offset: TextSize) -> Slot<K> {
        Slot {
            kind: K::END,
            range: TextRange::empty(offset),
            symbol: None,
            repair: Repair::default(),
        }
    }

    #[inline]
    pub(super) fn token(&self) -> Token<K> {
        Token::new(self.kind, self.range, self.symbol)
    }
}

#[test]
fn a_slot_is_as_small_as_a_token() {
    assert_eq!(size_of::<Slot<u16>>(), size_of::<Token<u16>>());
}
