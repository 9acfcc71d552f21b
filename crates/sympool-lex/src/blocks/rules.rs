//! Compiles a declaration into the tables by which the kernel finds where tokens start and end.

use super::byte_set::{ByteSet, NibbleTable};
use super::pairs::{Buckets, PairSet, PairTables};
use super::{FIRST_FIXED, Patterns};

/// The longest fixed token that may look like a name.
pub(super) const MAX_WORD_BYTES: usize = 15;

/// Whatever the tables cannot say exactly is `hard`, which costs time and never changes a token.
pub(super) struct Rules {
    pub(super) name_rest: NibbleTable,
    pub(super) number_first: NibbleTable,
    pub(super) number_rest: NibbleTable,
    pub(super) hard_after_number: NibbleTable,
    pub(super) space: NibbleTable,
    /// The bytes that start a declared token whatever follows them.
    pub(super) openers: NibbleTable,
    /// The bytes that are a fixed token when written twice. Each would take a whole bucket of `joined`.
    pub(super) doubled: NibbleTable,
    /// The other fixed tokens of two bytes.
    pub(super) joined: PairTables,
    pub(super) hard: PairTables,
}

/// How a fixed token is found.
pub(super) enum Shape {
    Single(u8),
    Pair(u8, u8),
    /// As a name, which is then looked up.
    Word,
    /// By `logos`.
    Other,
}

impl Shape {
    pub(super) const fn of(text: &[u8], patterns: &Patterns) -> Shape {
        let in_runs = patterns.names.rest.union(patterns.numbers.first).union(patterns.space);
        let marks = ByteSet::ASCII.without(in_runs);
        match *text {
            [only] if marks.contains(only) => Shape::Single(only),
            [first, second] if marks.contains(first) && marks.contains(second) => {
                Shape::Pair(first, second)
            }
            [first, ..] if patterns.names.first.contains(first) && text.len() <= MAX_WORD_BYTES => {
                let mut rest = text;
                while let [byte, after @ ..] = rest {
                    if !patterns.names.rest.contains(*byte) {
                        return Shape::Other;
                    }
                    rest = after;
                }
                Shape::Word
            }
            _ => Shape::Other,
        }
    }
}

impl Rules {
    pub(super) const fn of(patterns: &Patterns) -> Rules {
        let mut openers = patterns.names.first.union(patterns.numbers.first).union(patterns.space);
        let mut pairs = PairSet::EMPTY;
        let mut code = FIRST_FIXED;
        while let Some(text) = patterns.fixed(code) {
            match Shape::of(text, patterns) {
                Shape::Single(byte) => openers = openers.union(ByteSet::of(byte)),
                Shape::Pair(first, second) => pairs.insert(first, second),
                Shape::Word | Shape::Other => {}
            }
            code += 1;
        }

        let mut doubled = ByteSet::EMPTY;
        let mut joined = Buckets::EMPTY;
        let mut hard = patterns.hard;
        code = FIRST_FIXED;
        while let Some(text) = patterns.fixed(code) {
            match Shape::of(text, patterns) {
                Shape::Pair(first, second) if first == second => {
                    doubled = doubled.union(ByteSet::of(first));
                }
                Shape::Pair(first, second) => {
                    if !joined.insert_within(&pairs, first, second) {
                        hard.insert(first, second);
                    }
                }
                Shape::Other => make_hard(text, &pairs, &mut hard),
                Shape::Single(_) | Shape::Word => {}
            }
            code += 1;
        }

        Rules {
            name_rest: patterns.names.rest.nibble_table(),
            number_first: patterns.numbers.first.nibble_table(),
            number_rest: patterns.numbers.rest.nibble_table(),
            hard_after_number: patterns.hard_after_number.union(patterns.names.rest).nibble_table(),
            space: patterns.space.nibble_table(),
            openers: openers.nibble_table(),
            doubled: doubled.nibble_table(),
            joined: joined.tables(),
            hard: Buckets::covering(&hard).tables(),
        }
    }

    /// Whether the kernel can do anything with a block that starts with this byte.
    #[inline]
    pub(super) fn opens(&self, byte: u8) -> bool {
        has(&self.openers, byte)
    }

    #[inline(always)]
    pub(super) fn is_space(&self, byte: u8) -> bool {
        has(&self.space, byte)
    }
}

#[inline(always)]
fn has(set: &NibbleTable, byte: u8) -> bool {
    u32::from(set[usize::from(byte % 16)]) >> (byte / 16) & 1 != 0
}

/// Sends a fixed token to `logos`, and as few others with it as may be.
const fn make_hard(token: &[u8], pairs: &PairSet, hard: &mut PairSet) {
    match *token {
        [first, second, third, ..] if pairs.contains(first, second) => {
            // The kernel already stops at two pairs that overlap.
            if !pairs.contains(second, third) {
                hard.insert(second, third);
            }
        }
        [first, second, ..] => hard.insert(first, second),
        [only] => hard.insert_all(ByteSet::of(only), ByteSet::ASCII),
        [] => {}
    }
}
