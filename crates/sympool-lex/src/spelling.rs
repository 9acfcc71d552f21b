//! From a name as it was typed to the one form in which it is interned.

use caseless::Caseless;
use unicode_normalization::UnicodeNormalization;

use crate::TokenKind;

/// Buffers that are reused from one name to the next.
#[derive(Debug, Default)]
pub(crate) struct Speller {
    spelled: String,
    canonical: String,
}

impl Speller {
    /// The name that the token stands for, or `None` if that is `text` itself.
    #[inline(always)]
    pub(crate) fn respell<'a, K: TokenKind>(
        &'a mut self,
        kind: K,
        text: &'a str,
    ) -> Option<&'a str> {
        self.spelled.clear();
        let spelled = kind.spelling(text, &mut self.spelled);
        let name = spelled.unwrap_or(text);
        let folds_case = K::FOLD_CASE && !kind.is_quoted_name();
        let may_change = |byte: u8| !byte.is_ascii() || (folds_case && byte.is_ascii_uppercase());
        if (folds_case || K::NORMALIZE) && name.bytes().any(may_change) {
            canonicalize(name, K::NORMALIZE, folds_case, &mut self.canonical);
            return Some(&self.canonical);
        }
        spelled
    }
}

fn canonicalize(name: &str, normalizes: bool, folds_case: bool, canonical: &mut String) {
    canonical.clear();
    match (normalizes, folds_case) {
        (_, true) if name.is_ascii() => {
            canonical.push_str(name);
            canonical.make_ascii_lowercase();
        }
        // Folding does not preserve canonical equivalence unless its input is decomposed (Unicode, D145).
        (true, true) => canonical.extend(name.nfd().default_case_fold().nfc()),
        (false, true) => canonical.extend(name.chars().default_case_fold()),
        (_, false) => canonical.extend(name.nfc()),
    }
}
