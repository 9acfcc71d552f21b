//! Lexing many tokens at once, into a buffer.

use std::array;
use std::num::NonZeroU64;

use text_size::TextSize;

use crate::blocks::{BATCH, Batch, Instructions, Scanner};
use crate::buffer::Place;
use crate::namer::Namer;
use crate::{Interner, LexError, Lexer, TokenBuffer, TokenKind, Trivia};

/// Few sources have more tokens for their length than this gives, so a buffer seldom has to move.
const BYTES_PER_TOKEN: usize = 4;
/// Past this many tokens a buffer grows as it is filled, since a huge source may be one comment.
const MAX_RESERVED: usize = 1 << 22;

impl<K: TokenKind, I: Interner> Lexer<'_, '_, K, I> {
    /// Puts all the tokens that are left into a buffer, in place of those that it had. Using one buffer for many
    /// sources spares allocating its memory again.
    ///
    /// ```
    /// # use logos::Logos;
    /// # use sympool_intern::Pool;
    /// # use sympool_lex::{Lexer, TokenBuffer, TokenKind, Trivia};
    /// # #[derive(Logos, Clone, Copy, Debug, PartialEq)]
    /// # enum Kind { #[regex("[a-z]+")] Name, #[regex(" +")] Space, Error }
    /// # impl TokenKind for Kind {
    /// #     const ERROR: Kind = Kind::Error;
    /// #     fn is_name(self) -> bool { self == Kind::Name }
    /// #     fn is_trivia(self) -> bool { self == Kind::Space }
    /// # }
    /// let (mut pool, mut tokens) = (Pool::new(), TokenBuffer::<Kind>::default());
    /// for (source, count) in [("one two three", 3), ("four", 1)] {
    ///     Lexer::new(source, &mut pool)?.fill(&mut tokens, Trivia::Skip)?;
    ///     assert_eq!(tokens.len(), count);
    /// }
    /// # Ok::<(), sympool_lex::LexError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the interner has refused a name. The buffer is filled all the same, with an error token for that name.
    pub fn fill(
        &mut self,
        tokens: &mut TokenBuffer<K, I::Symbol>,
        trivia: Trivia,
    ) -> Result<(), LexError> {
        self.refill(tokens, trivia, usize::MAX);
        self.refusal().map_or(Ok(()), Err)
    }

    /// Puts the next few hundred tokens into a buffer, in place of those that it had, and returns false if there were
    /// none left. It is as quick as [`fill`](Lexer::fill), in memory that does not grow with the source.
    ///
    /// Ask for the [`refusal`](Lexer::refusal) at the end.
    ///
    /// ```
    /// # use logos::Logos;
    /// # use sympool_intern::Pool;
    /// # use sympool_lex::{Lexer, TokenBuffer, TokenKind, Trivia};
    /// # #[derive(Logos, Clone, Copy, Debug, PartialEq)]
    /// # enum Kind { #[regex("[a-z]+")] Name, #[regex(" +")] Space, Error }
    /// # impl TokenKind for Kind {
    /// #     const ERROR: Kind = Kind::Error;
    /// #     fn is_name(self) -> bool { self == Kind::Name }
    /// #     fn is_trivia(self) -> bool { self == Kind::Space }
    /// # }
    /// let (source, mut pool) = ("word ".repeat(10_000), Pool::new());
    /// let (mut lexer, mut batch) = (Lexer::<Kind>::new(&source, &mut pool)?, TokenBuffer::default());
    /// let mut count = 0;
    /// while lexer.next_batch(&mut batch, Trivia::Skip) {
    ///     count += batch.len();
    /// }
    /// assert_eq!((count, lexer.refusal()), (10_000, None));
    /// # Ok::<(), sympool_lex::LexError>(())
    /// ```
    pub fn next_batch(&mut self, tokens: &mut TokenBuffer<K, I::Symbol>, trivia: Trivia) -> bool {
        self.refill(tokens, trivia, BATCH / 2);
        !tokens.is_empty()
    }

    /// Chooses the vector code, or none. This is for the benchmarks and the tests alone.
    #[doc(hidden)]
    pub fn with_instructions(self, instructions: Option<Instructions>) -> Self {
        Lexer { instructions, ..self }
    }

    /// Stops once there are `enough` tokens.
    #[inline]
    fn refill(&mut self, tokens: &mut TokenBuffer<K, I::Symbol>, trivia: Trivia, enough: usize) {
        // The last batch may go past `enough`.
        let most = enough.saturating_add(BATCH).min(MAX_RESERVED);
        tokens.restart(self.expected_tokens().min(most), TextSize::of(self.source()));
        if const { K::BLOCKS.is_some() }
            && let Some(instructions) = self.instructions
        {
            self.refill_by_blocks(instructions, tokens, trivia, enough);
        } else {
            self.refill_one_by_one(tokens, trivia, enough);
        }
    }

    #[inline]
    fn refill_one_by_one(
        &mut self,
        tokens: &mut TokenBuffer<K, I::Symbol>,
        trivia: Trivia,
        enough: usize,
    ) {
        tokens.truncate(0);
        for token in self {
            if trivia.keeps(token.kind) {
                tokens.push(token);
                if tokens.len() == enough {
                    break;
                }
            }
        }
    }

    /// The old tokens are written over, which is quicker than clearing their memory first.
    fn refill_by_blocks(
        &mut self,
        instructions: Instructions,
        tokens: &mut TokenBuffer<K, I::Symbol>,
        trivia: Trivia,
        enough: usize,
    ) {
        let (mut len, mut has_ended) = (0, false);
        while len < enough && !has_ended {
            let (kinds, places) = tokens.room(len..len + self.expected_tokens().min(BATCH));
            let batch = Scanner::scan(instructions, &mut self.scanner, kinds, places, trivia);
            self.intern_names(&batch, kinds, places);
            len += keep_wanted(&mut kinds[..batch.len], places, trivia);
            has_ended = batch.is_last;
        }
        tokens.truncate(len);
    }

    /// A guess at the room that the rest of the source needs. It is a multiple of 64, and never zero.
    fn expected_tokens(&self) -> usize {
        (self.scanner.remainder().len() / BYTES_PER_TOKEN + 64).next_multiple_of(64)
    }

    /// Finding the names by a mask spares a branch on the kind of each token.
    fn intern_names(&mut self, batch: &Batch, kinds: &mut [K], places: &mut [Place<I::Symbol>]) {
        let (kinds, places) = (kinds.as_chunks_mut::<64>().0, places.as_chunks_mut::<64>().0);
        for run in 0..batch.len.div_ceil(64) {
            let (kinds, places) = (&mut kinds[run], &mut places[run]);
            let written = u64::MAX >> (64 * (run + 1)).saturating_sub(batch.len);
            let names = names_among(kinds) & written;
            // A declared token is ASCII, and is its own spelling.
            let intern = if K::FOLD_CASE || names & batch.hard[run] != 0 {
                intern_run::<K, I, true>
            } else {
                intern_run::<K, I, false>
            };
            intern(self.source(), &mut self.namer, self.interner, names, kinds, places);
        }
    }
}

/// Interns the tokens that have a bit in `names`. As a function of its own it keeps its state in registers.
#[inline(never)]
fn intern_run<K: TokenKind, I: Interner, const MAY_RESPELL: bool>(
    source: &str,
    namer: &mut Namer,
    interner: &mut I,
    names: u64,
    kinds: &mut [K; 64],
    places: &mut [Place<I::Symbol>; 64],
) {
    let text =
        |place: &Place<I::Symbol>| &source.as_bytes()[place.start as usize..place.end as usize];
    interner.prefetch(set_bits(names).map(|index| text(&places[index])));
    for index in set_bits(names) {
        let (kind, place) = (&mut kinds[index], &mut places[index]);
        let span = place.start as usize..place.end as usize;
        let text = MAY_RESPELL.then(|| &source[span.clone()]);
        place.symbol = namer.name(interner, kind, source, span, text);
    }
}

/// The positions of the bits that are set, lowest first.
#[inline(always)]
fn set_bits(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = NonZeroU64::new(bits)?.trailing_zeros();
        bits &= bits - 1;
        Some(lowest as usize)
    })
}

/// A bit for each kind that is a name.
#[inline(always)]
fn names_among<K: TokenKind>(kinds: &[K; 64]) -> u64 {
    let flags: [u8; 64] = array::from_fn(|index| u8::from(kinds[index].is_name()));
    // The product gathers the lowest bits of eight bytes in its highest.
    let gather = |flags: [u8; 8]| {
        (u64::from_le_bytes(flags).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8
    };
    u64::from_le_bytes(array::from_fn(|index| gather(flags.as_chunks().0[index])))
}

/// Moves the tokens that are wanted to the front, and counts them. Few languages have any others by now.
#[inline]
fn keep_wanted<K: TokenKind, S: Copy>(
    kinds: &mut [K],
    places: &mut [Place<S>],
    trivia: Trivia,
) -> usize {
    if kinds.iter().fold(true, |all, &kind| all & trivia.keeps(kind)) {
        return kinds.len();
    }
    let mut kept = 0;
    for index in 0..kinds.len() {
        (kinds[kept], places[kept]) = (kinds[index], places[index]);
        kept += usize::from(trivia.keeps(kinds[kept]));
    }
    kept
}
