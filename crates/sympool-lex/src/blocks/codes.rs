//! Compiles a declaration into the tables that tell the kind of a token which the kernel has cut out.
//!
//! They give a code, which is an index into the declaration's kinds. That keeps them small, and free of its type.

use std::hint::select_unpredictable;

use super::byte_set::ByteSet;
use super::rules::{MAX_WORD_BYTES, Shape};
use super::{CODES, FIRST_FIXED, NAME, NUMBER, Patterns, SPACE};

/// How many bytes are read at the start of a token. One more than a word can have tells it from a longer name.
pub(super) const LOOKUP_BYTES: usize = MAX_WORD_BYTES + 1;
const SLOT_BITS: u32 = 11;

pub(super) struct Codes {
    /// By a token's second byte, which may belong to the next token, and then by its first.
    by_start: [[u8; 256]; 128],
    /// The fixed tokens that look like names, in a hash table so sparse that a search seldom takes a branch.
    slots: [u8; 1 << SLOT_BITS],
    /// For the code of such a word: its key, and the code of another in the same slot, or `NAME`.
    keys: [u128; CODES],
    next: [u8; CODES],
    pub(super) has_words: bool,
}

impl Codes {
    pub(super) const fn of(patterns: &Patterns) -> Codes {
        let mut by_first = [NAME; 256];
        set_all(&mut by_first, patterns.numbers.first, NUMBER);
        set_all(&mut by_first, patterns.space, SPACE);
        let mut code = FIRST_FIXED;
        while let Some(text) = patterns.fixed(code) {
            if let Shape::Single(byte) = Shape::of(text, patterns) {
                by_first[byte as usize] = code;
            }
            code += 1;
        }

        let mut codes = Codes {
            by_start: [by_first; _],
            slots: [NAME; _],
            keys: [u128::MAX; _],
            next: [NAME; _],
            has_words: false,
        };
        code = FIRST_FIXED;
        while let Some(text) = patterns.fixed(code) {
            match Shape::of(text, patterns) {
                Shape::Pair(first, second) => {
                    codes.by_start[second as usize][first as usize] = code
                }
                Shape::Word => codes.add_word(text, code),
                Shape::Single(_) | Shape::Other => {}
            }
            code += 1;
        }
        codes
    }

    /// The code of the token that `text` starts with, taking a word for a name.
    #[inline(always)]
    pub(super) fn by_start(&self, text: &[u8; LOOKUP_BYTES]) -> u8 {
        // A token that is followed by a byte beyond ASCII is never looked up, so the mask changes nothing.
        self.by_start.as_flattened()[usize::from(u16::from_le_bytes([text[0], text[1]]) & 0x7FFF)]
    }

    /// The code of the word in the first `length` bytes of `text`, or else `otherwise`.
    #[inline(always)]
    pub(super) fn word_or(&self, text: &[u8; LOOKUP_BYTES], length: u32, otherwise: u8) -> u8 {
        let key = key(text, length);
        let mut code = self.slots[slot(key)];
        while self.next[usize::from(code)] != NAME && self.keys[usize::from(code)] != key {
            code = self.next[usize::from(code)];
        }
        select_unpredictable(self.keys[usize::from(code)] == key, code, otherwise)
    }

    const fn add_word(&mut self, text: &[u8], code: u8) {
        let mut padded = [0; LOOKUP_BYTES];
        padded.split_at_mut(text.len()).0.copy_from_slice(text);
        let key = key(&padded, text.len() as u32);
        self.keys[code as usize] = key;
        self.next[code as usize] = std::mem::replace(&mut self.slots[slot(key)], code);
        self.has_words = true;
    }
}

const fn set_all(codes: &mut [u8; 256], mut bytes: ByteSet, code: u8) {
    while let Some(byte) = bytes.pop() {
        codes[byte as usize] = code;
    }
}

/// The bytes past `length` become `0xFF`, which no declared token has.
#[inline(always)]
const fn key(text: &[u8; LOOKUP_BYTES], length: u32) -> u128 {
    u128::from_le_bytes(*text) | u128::MAX.unbounded_shl(8 * length)
}

#[inline(always)]
const fn slot(key: u128) -> usize {
    let folded = key as u64 ^ (key >> 64) as u64;
    (folded.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - SLOT_BITS)) as usize
}
