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

/// What is done to a name before it is interned.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Form {
    pub(crate) normalizes: bool,
    pub(crate) folds_case: bool,
}

impl Form {
    #[inline(always)]
    fn may_change(self, name: &str) -> bool {
        let may_change =
            |byte: u8| !byte.is_ascii() || (self.folds_case && byte.is_ascii_uppercase());
        (self.folds_case || self.normalizes) && name.bytes().any(may_change)
    }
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
        let form =
            Form { normalizes: K::NORMALIZE, folds_case: K::FOLD_CASE && !kind.is_quoted_name() };
        if form.may_change(name) {
            Some(canonicalize(name, form, &mut self.canonical))
        } else {
            spelled
        }
    }

    /// `name` in this form, or `None` if it plainly has it.
    #[inline]
    pub(crate) fn canonical(&mut self, name: &str, form: Form) -> Option<&str> {
        form.may_change(name).then(|| canonicalize(name, form, &mut self.canonical))
    }
}

fn canonicalize<'a>(name: &str, form: Form, canonical: &'a mut String) -> &'a str {
    canonical.clear();
    match (form.normalizes, form.folds_case) {
        (_, true) if name.is_ascii() => {
            canonical.push_str(name);
            canonical.make_ascii_lowercase();
        }
        // Folding does not preserve canonical equivalence unless its input is decomposed (Unicode, D145).
        (true, true) => canonical.extend(name.nfd().default_case_fold().nfc()),
        (false, true) => canonical.extend(name.chars().default_case_fold()),
        (_, false) => canonical.extend(name.nfc()),
    }
    canonical
}
