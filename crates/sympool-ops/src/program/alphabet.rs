//! Picks characters for the operations and values that have none.
//!
//! Every pick is one UTF-16 unit, as OpString needs, and is never a digit, white space, a quote, a
//! backslash, or a control or combining character.

use std::cmp::Reverse;

use unicode_normalization::char::is_combining_mark;
use unicode_normalization::{IsNormalized, is_nfc_quick};

/// Something that needs a character.
pub(super) struct Need {
    pub(super) is_operation: bool,
    pub(super) uses: u64,
}

/// A character for each need, if there are enough. The needs are in order of first use.
pub(super) fn pick(needs: &[Need], is_taken: impl Fn(char) -> bool) -> Option<Vec<char>> {
    let is_free = |character: &char| !is_taken(*character);
    let punctuation = ('!'..='~').filter(|c| c.is_ascii_punctuation() && !"\"'`\\".contains(*c));
    let mut punctuation = punctuation.filter(is_free);
    let (mut upper, mut lower) = (('A'..='Z').filter(is_free), ('a'..='z').filter(is_free));
    let ascii_count = punctuation.clone().chain(upper.clone()).chain(lower.clone()).count();

    let mut by_uses: Vec<usize> = (0..needs.len()).collect();
    by_uses.sort_by_key(|&need| Reverse(needs[need].uses));
    let (common, rare) = by_uses.split_at_mut(ascii_count.min(needs.len()));
    common.sort_unstable();

    let mut picked: Vec<Option<char>> = vec![None; needs.len()];
    for &need in common.iter() {
        picked[need] = if needs[need].is_operation { upper.next() } else { lower.next() };
    }
    let mut other_ascii = punctuation.by_ref().chain(upper).chain(lower);
    for &need in common.iter() {
        picked[need] = picked[need].or_else(|| other_ascii.next());
    }
    for (&need, character) in rare.iter().zip(wide_characters().filter(is_free)) {
        picked[need] = Some(character);
    }
    picked.into_iter().collect()
}

/// The letters beyond ASCII, shortest in UTF-8 first, and then the Private Use Area.
fn wide_characters() -> impl Iterator<Item = char> {
    let is_safe = |&letter: &char| {
        let looks_like_quote = matches!(letter, '\u{2b0}'..='\u{2ff}' | '\u{7f4}' | '\u{7f5}');
        let is_blank = matches!(letter, '\u{115f}' | '\u{1160}' | '\u{3164}' | '\u{ffa0}');
        let survives_normalizing = is_nfc_quick([letter].into_iter()) == IsNormalized::Yes;
        letter.is_alphabetic()
            && unicode_ident::is_xid_start(letter)
            && survives_normalizing
            && !(letter.is_numeric() || is_combining_mark(letter) || looks_like_quote || is_blank)
    };
    ('\u{c0}'..='\u{ffff}').filter(is_safe).chain('\u{e000}'..='\u{f8ff}')
}
