//! From a token that is a name to its symbol and its final kind.

use std::ops::Range;

use sympool_intern::{InternError, Pool, Predefined, Symbol};

use crate::spelling::Speller;
use crate::token::range_of;
use crate::{Interner, LexError, TokenKind};

pub(crate) struct Namer {
    speller: Speller,
    /// The keywords alone, when the interner does not start with them.
    keywords: Option<Box<Pool>>,
    refusal: Option<LexError>,
}

impl Namer {
    pub(crate) fn new(keywords: Predefined, interner: &impl Interner) -> Namer {
        let keywords =
            (!interner.starts_with(keywords)).then(|| Box::new(Pool::with_predefined(keywords)));
        Namer { speller: Speller::default(), keywords, refusal: None }
    }

    pub(crate) fn refusal(&self) -> Option<LexError> {
        self.refusal
    }

    /// Interns the token at `span`, and changes its kind if it is a keyword or is refused.
    ///
    /// `text` is its text, or `None` if that is known to be its own spelling.
    #[inline(always)]
    pub(crate) fn name<K: TokenKind, I: Interner>(
        &mut self,
        interner: &mut I,
        kind: &mut K,
        source: &str,
        span: Range<usize>,
        text: Option<&str>,
    ) -> Option<I::Symbol> {
        let (source, name) = match text.and_then(|text| self.speller.respell(*kind, text)) {
            Some(name) => (name, 0..name.len()),
            None => (source, span.clone()),
        };
        let symbol = match interner.intern_name(source, name.clone()) {
            Ok(symbol) => symbol,
            Err(cause) => {
                self.refuse(span, cause);
                *kind = K::ERROR;
                return None;
            }
        };
        let count = K::KEYWORDS.names().len();
        if count == 0 || kind.is_quoted_name() {
            return Some(symbol);
        }
        let keyword = match &self.keywords {
            None => Some(I::index_of(symbol))
                .filter(|&index| index < count)
                .map(|index| K::KEYWORDS.symbol(index)),
            Some(keywords) => look_up(keywords, &source[name]),
        };
        *kind = keyword.and_then(K::keyword).unwrap_or(*kind);
        Some(symbol)
    }

    #[cold]
    fn refuse(&mut self, span: Range<usize>, cause: InternError) {
        self.refusal.get_or_insert(LexError::NameRefused { range: range_of(span), cause });
    }
}

#[inline(never)]
fn look_up(keywords: &Pool, name: &str) -> Option<Symbol> {
    keywords.get(name)
}
