//! The ways to say which token is wanted.

use crate::{Parser, Syntax};

/// What a token may be: a kind, an exact text, an array of either, or a pair of patterns.
///
/// A text suits punctuation, which can then share one kind, and words that are keywords only in some places.
pub trait Pattern<K: Syntax>: Copy {
    /// Whether the parser is at such a token.
    fn matches(self, parser: &Parser<'_, K>) -> bool;

    /// The words for it in a message, one for each choice.
    fn choices(self) -> Vec<String>;

    /// The only text that matches, which a fix can then put in.
    fn spelling(&self) -> Option<&str> {
        None
    }
}

impl<K: Syntax> Pattern<K> for K {
    #[inline]
    fn matches(self, parser: &Parser<'_, K>) -> bool {
        parser.kind() == self
    }

    fn choices(self) -> Vec<String> {
        vec![self.description()]
    }

    fn spelling(&self) -> Option<&str> {
        self.fixed_text()
    }
}

impl<K: Syntax> Pattern<K> for &str {
    #[inline]
    fn matches(self, parser: &Parser<'_, K>) -> bool {
        // Most texts differ in their first byte, which spares a call to compare them.
        let text = parser.bytes();
        text.first() == self.as_bytes().first() && text == self.as_bytes()
    }

    fn choices(self) -> Vec<String> {
        vec![format!("`{self}`")]
    }

    fn spelling(&self) -> Option<&str> {
        Some(self)
    }
}

impl<K: Syntax, P: Pattern<K>, const N: usize> Pattern<K> for [P; N] {
    #[inline]
    fn matches(self, parser: &Parser<'_, K>) -> bool {
        self.into_iter().any(|pattern| pattern.matches(parser))
    }

    fn choices(self) -> Vec<String> {
        self.into_iter().flat_map(P::choices).collect()
    }
}

impl<K: Syntax, P: Pattern<K>, Q: Pattern<K>> Pattern<K> for (P, Q) {
    #[inline]
    fn matches(self, parser: &Parser<'_, K>) -> bool {
        self.0.matches(parser) || self.1.matches(parser)
    }

    fn choices(self) -> Vec<String> {
        [self.0.choices(), self.1.choices()].concat()
    }
}
